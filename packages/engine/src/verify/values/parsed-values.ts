// A cell as a table that the user made holds it. Its server reads text, so the cells of both sides go by way of text.
import {
  cellText,
  dayOf,
  isNullAt,
  meansNull,
  parseBoolean,
  parseNumber,
  parseTime,
  zoneOffsets,
  type DataType,
  type Reading,
  type SourceColumn,
} from '@tripline/core';
import type { ParsedType } from '../contract.ts';
import { bytesAt, childIndexes, itemType, jsonbCell, spelledCell } from './column-values.ts';
import {
  DAY_MICROSECONDS,
  NULL,
  bytesValue,
  exactValue,
  textValue,
  wholeValue,
  type Value,
} from './value.ts';

const JSON_TYPE: DataType = { kind: 'json' };
const ARRAY_TOKEN = /"(?:[^"\\]|\\.)*"|[{}]|(?:[^{},"\\\s]|\\.)(?:[^{},"\\]|\\.)*/gs;
const DAY_MS = 86_400_000;
const zones = new Map<string, (instant: number) => number>();

/** Where the clocks change, PostgreSQL takes the later of the two instants that a local time could be. */
function zoneOffset(timeZone: string, localMs: number): number {
  if (/^(Etc\/)?(UTC|GMT)$/.test(timeZone)) return 0;
  const offsetAt = zones.get(timeZone) ?? zoneOffsets(timeZone);
  zones.set(timeZone, offsetAt);
  const [before, after] = [offsetAt(localMs - DAY_MS), offsetAt(localMs + DAY_MS)];
  return before === after || offsetAt(localMs - after) === after ? after : before;
}

function timeOf(text: string, parsed: ParsedType, { dateOrder }: Reading): Value | undefined {
  const dashed = (dateOrder ?? 'ymd') === 'ymd' ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') : text;
  const time = parseTime(parsed.kind === 'time' ? `2000-01-01 ${text}` : dashed);
  const days = time ? dayOf(time, dateOrder) : NaN;
  if (!time || Number.isNaN(days)) return undefined;
  const { microseconds = 0, zoneMinutes } = time;
  if (parsed.kind === 'time') return { kind: 'clock', value: microseconds };
  const timeZone = parsed.kind === 'timestamp' ? parsed.timeZone : undefined;
  const offsetMs =
    zoneMinutes === undefined && timeZone
      ? zoneOffset(timeZone, days * DAY_MS + microseconds / 1000)
      : (zoneMinutes ?? 0) * 60_000;
  const instant = BigInt(days) * DAY_MICROSECONDS + BigInt(microseconds - offsetMs * 1000);
  return wholeValue(instant, parsed.kind === 'date' ? 'date' : 'instant');
}

function arrayOf(text: string, item: ParsedType, reading: Reading): Value {
  const open: Value[][] = [[]];
  for (const [token] of text.slice(text.indexOf('{')).matchAll(ARRAY_TOKEN)) {
    const items = open[open.length - 1];
    if (token === '{') items.push(open[open.push([]) - 1]);
    else if (token === '}') open.length = Math.max(1, open.length - 1);
    else if (/^null\s*$/i.test(token)) items.push(NULL);
    else
      items.push(
        parseText(
          (token.startsWith('"') ? token.slice(1, -1) : token.trim()).replace(/\\(.)/gs, '$1'),
          item,
          reading,
        ),
      );
  }
  return open[0].at(0) ?? textValue(text);
}

function byteaOf(text: string): Value {
  if (text.startsWith('\\x')) return { kind: 'bytes', value: text.slice(2).replace(/\s/g, '').toLowerCase() };
  const unescaped = Buffer.from(text)
    .toString('latin1')
    .replace(/\\(\\|[0-3][0-7]{2})/g, (_, code: string) =>
      code === '\\' ? code : String.fromCharCode(parseInt(code, 8)),
    );
  return bytesValue(Buffer.from(unescaped, 'latin1'));
}

/** Text that cannot be read stays text, and so equals only the same text. */
function parseText(text: string, parsed: ParsedType, reading: Reading): Value {
  const trimmed = text.trim();
  switch (parsed.kind) {
    case 'boolean':
      return { kind: 'boolean', value: parseBoolean(trimmed) ?? Number(/^(on|tr|ye)/i.test(trimmed)) };
    case 'number':
    case 'float': {
      const { decimal = '.' } = reading;
      const plain =
        decimal === '.' && /^-?\d+(\.\d+)?$/.test(trimmed) ? trimmed : parseNumber(trimmed, decimal)?.plain;
      if (plain === undefined) return textValue(text);
      if (parsed.kind !== 'float') return exactValue(plain);
      return { kind: 'number', value: parsed.bits === 32 ? Math.fround(Number(plain)) : Number(plain) };
    }
    case 'date':
    case 'time':
    case 'timestamp':
      return (
        timeOf(trimmed, parsed, reading) ??
        textValue(trimmed.toLowerCase().replace(/^\+|(?<=^24:00):00$/, ''))
      );
    case 'uuid':
      return textValue(
        trimmed
          .toLowerCase()
          .replace(/[{}-]/g, '')
          .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
      );
    case 'json': {
      const bytes = Buffer.from(text);
      return jsonbCell(
        { kind: 'text', offset: 0, bytes, offsets: Int32Array.of(0, bytes.length) },
        0,
        JSON_TYPE,
      );
    }
    case 'bytes':
      return byteaOf(text);
    case 'array':
      return arrayOf(text, parsed.item, reading);
    case 'padded':
      return textValue(text.replace(/ +$/, ''));
    default:
      return textValue(text);
  }
}

function isNullWord(text: string, { kind }: ParsedType): boolean {
  if (kind === 'text' || kind === 'padded' || kind === 'bytes') return false;
  return kind === 'json' || kind === 'label' ? text === '' : meansNull(text.trim());
}

/** `reading` is given for a whole cell of a file, where a word such as `NA` is null. `index` includes the column's offset. */
export function parsedCell(
  column: SourceColumn,
  index: number,
  type: DataType,
  parsed: ParsedType,
  reading?: Reading,
): Value {
  if (isNullAt(column, index)) return NULL;
  if (column.kind === 'text') {
    const text = cellText(column, index);
    return reading && isNullWord(text, parsed) ? NULL : parseText(text, parsed, reading ?? {});
  }
  if (parsed.kind === 'json' && column.kind !== 'binary') return jsonbCell(column, index, type);
  if (column.kind === 'list' && parsed.kind === 'array') {
    const { items } = column;
    const item = items.kind === 'list' && parsed.item.kind !== 'json' ? parsed : parsed.item;
    return childIndexes(column, index).map((at) =>
      parsedCell(items, items.offset + at, itemType(type), item),
    );
  }
  if (column.kind === 'binary' || column.kind === 'uuid') {
    const bytes = bytesValue(bytesAt(column, index));
    if (parsed.kind === 'bytes') return bytes;
    if (parsed.kind === 'uuid' && String(bytes.value).length === 32)
      return parseText(String(bytes.value), parsed, {});
  }
  if (column.kind === 'float' && Object.is(column.values[index], -0)) return parseText('-0', parsed, {});
  return parseText(spelledCell(column, index, type), parsed, {});
}
