import { TICKS_A_SECOND, bitAt, type DataType, type NamedType, type SourceColumn } from '@tripline/core';
import { DAY_MS, END_MS, FIRST_MS } from '@tripline/core/calendar';
import { between, bytesWriter, plainWriter, safeIntegers, type CellWriter } from './plain-cells.ts';
import type { TextBuffer } from './text-buffer.ts';

export interface JsonStyle {
  readonly out: TextBuffer;
  /** MongoDB's Extended JSON, which names the types that JSON lacks. Without it they are bare numbers and strings. */
  readonly isExtended: boolean;
  /** Takes words that follow the column's name. */
  warn(cause: string): void;
}

const [QUOTE, BACKSLASH, SPACE, COMMA, COLON] = [0x22, 0x5c, 0x20, 0x2c, 0x3a];
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, code) =>
  JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);
const DECIMAL128_DIGITS = 34;
const MAX_INT64 = 2n ** 63n - 1n;
const NULL: DataType = { kind: 'null' };

function writeString(from: Uint8Array, start: number, end: number, out: TextBuffer): void {
  let bytes = out.reserve(end - start + 2);
  let at = out.length;
  bytes[at++] = QUOTE;
  for (let i = start; i < end; i++) {
    const byte = from[i];
    if (byte >= SPACE && byte !== QUOTE && byte !== BACKSLASH) bytes[at++] = byte;
    else {
      out.length = at;
      out.ascii(ESCAPES[byte]);
      bytes = out.reserve(end - i + 1);
      at = out.length;
    }
  }
  bytes[at++] = QUOTE;
  out.length = at;
}

/** Valid JSON has a line break only as white space. */
function writeOnOneLine(from: Uint8Array, start: number, end: number, out: TextBuffer): void {
  const bytes = out.reserve(end - start);
  for (let i = start; i < end; i++) bytes[out.length++] = Math.max(from[i], SPACE);
}

/** mongoimport refuses a `$numberDecimal` that Decimal128 cannot hold, so such a value is a bare number. */
function decimalWriter(digits: CellWriter, style: JsonStyle): CellWriter {
  const { out } = style;
  const opening = '{"$numberDecimal":"';
  return (index) => {
    const start = out.length;
    out.ascii(opening);
    digits(index);
    if (out.length - start - opening.length > DECIMAL128_DIGITS) {
      const text = out.bytes.toString('latin1', start + opening.length, out.length);
      if (text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length > DECIMAL128_DIGITS) {
        style.warn(
          `has numbers of over ${DECIMAL128_DIGITS} digits. They are written whole, and mongoimport would round them.`,
        );
        out.length = start;
        return out.ascii(text);
      }
    }
    out.ascii('"}');
  };
}

/** Extended JSON spells only the years 1 to 9999. Other dates are milliseconds from 1970. */
function dateWriter(
  column: SourceColumn & { kind: 'date' | 'timestamp' },
  text: CellWriter,
  style: JsonStyle,
): CellWriter {
  const { out } = style;
  const isDay = column.kind === 'date';
  const spelt = between('{"$date":"', text, isDay ? 'T00:00:00Z"}' : 'Z"}', out);
  const ticksAt = isDay
    ? (index: number): number => column.values[index] * DAY_MS
    : safeIntegers(column.values);
  const ticks = TICKS_A_SECOND[isDay ? 'millisecond' : column.unit];
  const msATick = 1000 / Number(ticks);
  return (index) => {
    const roughly = ticksAt(index) * msATick;
    if (roughly > FIRST_MS + DAY_MS && roughly < END_MS - DAY_MS) return spelt(index);
    const scaled = BigInt(column.values[index]) * BigInt(isDay ? DAY_MS : 1) * 1000n;
    const ms = scaled / ticks - (scaled % ticks < 0n ? 1n : 0n);
    if (ms >= FIRST_MS && ms < END_MS) return spelt(index);
    if (scaled % ticks !== 0n)
      style.warn(
        'has times outside the years 1 to 9999, of which Extended JSON keeps only the milliseconds. --plain keeps every digit.',
      );
    out.ascii(`{"$date":{"$numberLong":"${ms}"}}`);
  };
}

function scalarWriter(column: SourceColumn, type: DataType, style: JsonStyle): CellWriter {
  const { out, isExtended } = style;
  const text = column.kind === 'binary' ? bytesWriter(column, 'base64', out) : plainWriter(column, type, out);
  const string = (name?: string): CellWriter =>
    name && isExtended ? between(`{"${name}":"`, text, '"}', out) : between('"', text, '"', out);
  switch (column.kind) {
    case 'integer': {
      const { values } = column;
      if (!isExtended || !(values instanceof BigInt64Array || values instanceof BigUint64Array)) return text;
      // Many readers of JSON round a bare number past 2^53.
      const [long, decimal, numberAt] = [
        string('$numberLong'),
        string('$numberDecimal'),
        safeIntegers(values),
      ];
      return (index) =>
        (!Number.isNaN(numberAt(index)) ? text : values[index] > MAX_INT64 ? decimal : long)(index);
    }
    case 'float': {
      const named = string('$numberDouble');
      return (index) => (Number.isFinite(column.values[index]) ? text : named)(index);
    }
    case 'decimal':
      return isExtended ? decimalWriter(text, style) : text;
    case 'date':
    case 'timestamp':
      if (isExtended) return dateWriter(column, text, style);
      return between('"', text, 'zoned' in type && type.zoned ? 'Z"' : '"', out);
    case 'binary':
      return isExtended ? between('{"$binary":{"base64":"', text, '","subType":"00"}}', out) : string();
    case 'uuid':
      return string('$uuid');
    case 'time':
      return string();
    default:
      return text;
  }
}

/** A map's key that is not written as a string is put in one. */
function keyWriter(keys: SourceColumn, type: DataType, style: JsonStyle): CellWriter {
  const { out } = style;
  const write = jsonWriter(keys, type, { ...style, isExtended: false });
  return (row) => {
    const start = out.length;
    write(row);
    if (out.bytes[start] !== QUOTE) {
      const text = Buffer.from(out.bytes.subarray(start, out.length));
      out.length = start;
      writeString(text, 0, text.length, out);
    }
    out.byte(COLON);
  };
}

function itemsWriter(
  column: SourceColumn & { kind: 'list' | 'map' },
  type: DataType,
  style: JsonStyle,
): CellWriter {
  const { out } = style;
  const { offsets } = column;
  const item = jsonWriter(
    column.items,
    type.kind === 'map' ? type.value : type.kind === 'list' ? type.item : NULL,
    style,
  );
  const key =
    column.kind === 'map' ? keyWriter(column.keys, type.kind === 'map' ? type.key : NULL, style) : undefined;
  const items: CellWriter = (index) => {
    for (let row = offsets[index]; row < offsets[index + 1]; row++) {
      if (row > offsets[index]) out.byte(COMMA);
      key?.(row);
      item(row);
    }
  };
  return key ? between('{', items, '}', out) : between('[', items, ']', out);
}

/** Writes a row of some columns as an object. `writers` has one from `jsonWriter` for each field. */
export function objectWriter(
  fields: readonly NamedType[],
  writers: readonly CellWriter[],
  out: TextBuffer,
): CellWriter {
  const names = fields.map(({ name }, i) => Buffer.from(`${i === 0 ? '{' : ','}${JSON.stringify(name)}:`));
  const closing = names.length === 0 ? '{}' : '}';
  return (row) => {
    for (let i = 0; i < names.length; i++) {
      out.append(names[i]);
      writers[i](row);
    }
    out.ascii(closing);
  };
}

function valueWriter(column: SourceColumn, type: DataType, style: JsonStyle): CellWriter {
  const { out } = style;
  if (column.kind === 'list' || column.kind === 'map') return itemsWriter(column, type, style);
  if (column.kind === 'struct') {
    const fields = type.kind === 'struct' ? type.fields : [];
    return objectWriter(
      fields,
      fields.map((field, i) => jsonWriter(column.children[i], field.type, style)),
      out,
    );
  }
  if (column.kind !== 'text') return scalarWriter(column, type, style);
  const { bytes, offsets } = column;
  if (type.kind === 'json') return (index) => writeOnOneLine(bytes, offsets[index], offsets[index + 1], out);
  return (index) => writeString(bytes, offsets[index], offsets[index + 1], out);
}

/** Writes any cell as JSON, null included. It takes a row, and adds the column's offset itself. */
export function jsonWriter(column: SourceColumn, type: DataType, style: JsonStyle): CellWriter {
  const { out } = style;
  if (column.kind === 'null') return () => out.ascii('null');
  const { offset, validity } = column;
  const write = valueWriter(column, type, style);
  if (!validity && offset === 0) return write;
  return (row) => (validity && bitAt(validity, offset + row) === 0 ? out.ascii('null') : write(offset + row));
}
