import {
  TICKS_A_SECOND,
  bitAt,
  cellText,
  clockOfDay,
  isNullAt,
  type DataType,
  type SourceColumn,
} from '@tripline/core';
import { UnfitValueError, checkText } from './output.ts';
import { dayText } from './times.ts';

const UNKNOWN: DataType = { kind: 'null' };

function timestampText(column: SourceColumn & { kind: 'timestamp' }, index: number, type: DataType): string {
  const [ticks, perSecond] = [column.values[index], TICKS_A_SECOND[column.unit]];
  const perDay = perSecond * 86_400n;
  const ofDay = ((ticks % perDay) + perDay) % perDay;
  const clock = clockOfDay((ofDay * 1_000_000_000n) / perSecond);
  return `${dayText(Number((ticks - ofDay) / perDay))}T${clock}${type.kind === 'timestamp' && type.zoned ? 'Z' : ''}`;
}

/** Valid JSON may still spell a NUL or half of a surrogate pair, and jsonb takes neither. */
function checkedJson(json: string): string {
  for (const [escapes] of json.matchAll(/(?:\\u[\da-f]{4})+|\\./gi)) {
    if (!/\0|\p{Surrogate}/u.test(JSON.parse(`"${escapes}"`) as string)) continue;
    throw new UnfitValueError(`the JSON has ${escapes.slice(0, 60)}, which PostgreSQL's jsonb cannot hold`);
  }
  return json;
}

function entries(
  { offsets }: { offsets: Int32Array },
  index: number,
  write: (entry: number) => string,
): string {
  const parts: string[] = [];
  for (let entry = offsets[index]; entry < offsets[index + 1]; entry++) parts.push(write(entry));
  return parts.join();
}

export function memberName(name: string): string {
  return JSON.stringify(name.replaceAll('\0', ''));
}

function childJson(column: SourceColumn, entry: number, type: DataType): string {
  return jsonAt(column, column.offset + entry, type);
}

/** Numbers keep every digit, since jsonb holds them as numerics. What JSON lacks is spelled as `to_jsonb` does. */
export function jsonAt(column: SourceColumn, index: number, type: DataType): string {
  if (isNullAt(column, index)) return 'null';
  switch (column.kind) {
    case 'null':
      return 'null';
    case 'boolean':
      return String(bitAt(column.bits, index) === 1);
    case 'integer':
    case 'decimal':
      return cellText(column, index);
    case 'float':
      return Number.isFinite(column.values[index])
        ? String(column.values[index])
        : `"${column.values[index]}"`;
    case 'timestamp':
      return `"${timestampText(column, index, type)}"`;
    case 'date':
      return `"${dayText(column.values[index])}"`;
    case 'time':
      return `"${clockOfDay(column.values[index])}"`;
    case 'text':
      checkText(column.bytes.subarray(column.offsets[index], column.offsets[index + 1]));
      return column.syntax === 'json'
        ? checkedJson(cellText(column, index))
        : JSON.stringify(cellText(column, index));
    case 'uuid':
      return `"${cellText(column, index)}"`;
    case 'binary':
      return `"\\\\x${Buffer.from(column.bytes.subarray(column.offsets[index], column.offsets[index + 1])).toString('hex')}"`;
    case 'list': {
      const item = type.kind === 'list' ? type.item : UNKNOWN;
      return `[${entries(column, index, (entry) => childJson(column.items, entry, item))}]`;
    }
    case 'struct': {
      const members = column.children.map((child, i) => {
        const own = type.kind === 'struct' ? type.fields[i].type : UNKNOWN;
        return `${memberName(column.names[i])}:${childJson(child, index, own)}`;
      });
      return `{${members.join()}}`;
    }
    case 'map': {
      const types = type.kind === 'map' ? type : { key: UNKNOWN, value: UNKNOWN };
      const key = (entry: number): string => childJson(column.keys, entry, types.key);
      const value = (entry: number): string => childJson(column.items, entry, types.value);
      return column.keys.kind === 'text'
        ? `{${entries(column, index, (entry) => `${key(entry)}:${value(entry)}`)}}`
        : `[${entries(column, index, (entry) => `{"key":${key(entry)},"value":${value(entry)}}`)}]`;
    }
  }
}
