// A cell as a table of columns holds it. The table's type is `stored`, which may be wider than the cell's own.
import {
  TICKS_A_SECOND,
  bitAt,
  cellText,
  isNullAt,
  parseInterval,
  intervalText,
  valueText,
  type DataType,
  type SourceColumn,
} from '@tripline/core';
import type { Conversions } from '../contract.ts';
import { jsonValue, jsonbText } from './json-values.ts';
import {
  DAY_MICROSECONDS,
  NULL,
  bytesValue,
  exactValue,
  floorDivide,
  showValue,
  textValue,
  wholeValue,
  type Scalar,
  type Value,
} from './value.ts';

const UNKNOWN: DataType = { kind: 'null' };
/** In `jsonb`, JSON's null is not the column's. */
const JSON_NULL: Scalar = { kind: 'other', value: 'JSON null' };

export function bytesAt(
  { bytes, offsets }: { bytes: Uint8Array; offsets: Int32Array },
  index: number,
): Uint8Array {
  return bytes.subarray(offsets[index], offsets[index + 1]);
}

/** Of a list's items or a map's entries, without the child's own offset. */
export function childIndexes({ offsets }: { offsets: Int32Array }, index: number): number[] {
  const indexes: number[] = [];
  for (let at = offsets[index]; at < offsets[index + 1]; at++) indexes.push(at);
  return indexes;
}

export const itemType = (type: DataType): DataType => (type.kind === 'list' ? type.item : UNKNOWN);
const fieldType = (type: DataType, i: number): DataType =>
  (type.kind === 'struct' ? type.fields.at(i)?.type : undefined) ?? UNKNOWN;

/** A store with no maps has a list of keys and values. */
function entryTypes(type: DataType): [DataType, DataType] {
  return type.kind === 'map'
    ? [type.key, type.value]
    : [fieldType(itemType(type), 0), fieldType(itemType(type), 1)];
}

function pair(key: Value, value: Value): Value {
  return new Map([
    ['key', key],
    ['value', value],
  ]);
}

/** Any value as PostgreSQL's `jsonb` holds it, by docs/postgres.md. */
function inJsonb(column: SourceColumn, index: number, type: DataType): Value {
  if (isNullAt(column, index)) return NULL;
  const child = (of: SourceColumn, at: number, own: DataType): Value => inJsonb(of, of.offset + at, own);
  switch (column.kind) {
    case 'boolean':
      return { kind: 'boolean', value: bitAt(column.bits, index) };
    case 'float':
      return (Number.isFinite(column.values[index]) ? exactValue : textValue)(cellText(column, index));
    case 'integer':
    case 'decimal':
      return exactValue(cellText(column, index));
    case 'text':
      return (type.kind === 'json' ? jsonValue : textValue)(cellText(column, index));
    case 'binary':
      return textValue(showValue(bytesValue(bytesAt(column, index))));
    case 'list':
      return childIndexes(column, index).map((at) => child(column.items, at, itemType(type)));
    case 'struct':
      return new Map(
        column.names.map((name, i) => [
          name.replaceAll('\0', ''),
          child(column.children[i], index, fieldType(type, i)),
        ]),
      );
    case 'map': {
      const [{ keys, items }, [key, value], entries] = [
        column,
        entryTypes(type),
        childIndexes(column, index),
      ];
      if (keys.kind !== 'text')
        return entries.map((at) => pair(child(keys, at, key), child(items, at, value)));
      return new Map(entries.map((at) => [cellText(keys, keys.offset + at), child(items, at, value)]));
    }
    default:
      return textValue(spelledCell(column, index, type));
  }
}

export function jsonbCell(column: SourceColumn, index: number, type: DataType): Value {
  const value = inJsonb(column, index, type);
  return value === NULL ? JSON_NULL : value;
}

/** As `valueText`, also for a date beyond JavaScript's, and bytes that are no text. */
export function spelledCell(column: SourceColumn, index: number, type: DataType): string {
  try {
    return valueText(column, index, type);
  } catch {
    return cellText(column, index);
  }
}

/** PostgreSQL's text for an interval, which it has when its column has widened to text. */
function postgresInterval(text: string): string {
  const { months = 0, days = 0, nanoseconds = 0n } = parseInterval(text) ?? {};
  const parts: string[] = [];
  let followsMinus = false;
  for (const [count, unit] of [
    [Math.trunc(months / 12), 'year'],
    [months % 12, 'mon'],
    [days, 'day'],
  ] as const) {
    if (count === 0) continue;
    parts.push(`${followsMinus && count > 0 ? '+' : ''}${count} ${unit}${count === 1 ? '' : 's'}`);
    followsMinus = count < 0;
  }
  const clock = showValue(wholeValue(nanoseconds / 1000n, 'clock')).replace(/(\.\d*?)0+$/, '$1');
  if (parts.length === 0 || nanoseconds !== 0n)
    parts.push((followsMinus && nanoseconds > 0n ? '+' : '') + clock);
  return parts.join(' ');
}

function textCell(text: string, type: DataType, stored: DataType, { normalizesJson }: Conversions): Value {
  if (stored.kind === 'text' && normalizesJson && type.kind === 'json') return textValue(jsonbText(text));
  if (stored.kind === 'text' && normalizesJson && type.kind === 'interval')
    return textValue(postgresInterval(text));
  const interval = stored.kind === 'interval' && normalizesJson ? parseInterval(text) : undefined;
  return textValue(
    interval ? intervalText({ ...interval, nanoseconds: (interval.nanoseconds / 1000n) * 1000n }) : text,
  );
}

/** `index` includes the column's offset. */
export function columnCell(
  column: SourceColumn,
  index: number,
  type: DataType,
  stored: DataType,
  conversions: Conversions,
): Value {
  if (isNullAt(column, index)) return NULL;
  if (stored.kind === 'json' && conversions.normalizesJson) return jsonbCell(column, index, type);
  if (column.kind === 'text') return textCell(cellText(column, index), type, stored, conversions);
  if (stored.kind === 'text')
    return textValue(spelledCell(inMicroseconds(column, index), column.kind === 'time' ? 0 : index, type));
  const child = (of: SourceColumn, at: number, own: DataType, held: DataType): Value =>
    columnCell(of, of.offset + at, own, held, conversions);
  const listOf = (items: Value[]): Value => (items.length === 0 && conversions.hasNoNullLists ? NULL : items);
  switch (column.kind) {
    case 'null':
      return NULL;
    case 'boolean':
      return { kind: 'boolean', value: bitAt(column.bits, index) };
    case 'integer':
      return wholeValue(BigInt(column.values[index]));
    case 'float':
      return {
        kind: 'number',
        value: isSingle(stored) ? Math.fround(column.values[index]) : column.values[index],
      };
    case 'decimal':
      return exactValue(cellText(column, index));
    case 'timestamp':
      return wholeValue(
        floorDivide(column.values[index] * 1_000_000n, TICKS_A_SECOND[column.unit]),
        'instant',
      );
    case 'date':
      return wholeValue(
        BigInt(column.values[index]) * DAY_MICROSECONDS,
        stored.kind === 'timestamp' ? 'instant' : 'date',
      );
    case 'time':
      return wholeValue(floorDivide(column.values[index], 1000n), 'clock');
    case 'uuid':
      return stored.kind === 'binary'
        ? bytesValue(bytesAt(column, index))
        : textValue(cellText(column, index));
    case 'binary':
      return bytesValue(bytesAt(column, index));
    case 'list':
      return listOf(
        childIndexes(column, index).map((at) => child(column.items, at, itemType(type), itemType(stored))),
      );
    case 'map': {
      const [own, held] = [entryTypes(type), entryTypes(stored)];
      const entry = (at: number): Value =>
        withoutNulls([
          ['key', child(column.keys, at, own[0], held[0])],
          ['value', child(column.items, at, own[1], held[1])],
        ]);
      return listOf(childIndexes(column, index).map(entry));
    }
    case 'struct': {
      const fields = stored.kind === 'struct' ? stored.fields : [];
      return withoutNulls(
        column.names.map((name, i) => {
          // A field that the store has renamed keeps its place.
          const held = fields.find((field) => field.name === name) ?? fields.at(i) ?? { name, type: UNKNOWN };
          return [held.name, child(column.children[i], index, fieldType(type, i), held.type)];
        }),
      );
    }
  }
}

export const isSingle = (type: DataType): boolean => type.kind === 'float' && type.bits <= 32;

/** A field that a struct gains later is null in earlier rows. */
function withoutNulls(members: readonly (readonly [string, Value])[]): Value {
  return new Map(members.filter(([, value]) => value !== NULL));
}

/** A time of day is cut before a Delta table spells it. The result then has only that cell. */
function inMicroseconds(column: SourceColumn, index: number): SourceColumn {
  if (column.kind !== 'time') return column;
  return {
    kind: 'time',
    offset: 0,
    values: BigInt64Array.of(floorDivide(column.values[index], 1000n) * 1000n),
  };
}
