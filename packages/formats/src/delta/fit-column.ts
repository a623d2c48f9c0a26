// Gives a column the type that a Delta table has for it. No value changes: one that does not fit is an error.
import { isDeepStrictEqual } from 'node:util';
import {
  NULL_COLUMN,
  TICKS_A_SECOND,
  TriplineError,
  asText,
  castColumn,
  cellText,
  describeType,
  isNullAt,
  valueText,
  widerType,
  type DataType,
  type NamedType,
  type SourceColumn,
} from '@tripline/core';
import type { DeltaType } from './schema.ts';
import { writableType } from './write-types.ts';

/** The indexes, in the column's buffers, of the cells that have a value. */
function* filled(column: SourceColumn, rows: number): Generator<number> {
  for (let index = column.offset; index < column.offset + rows; index++)
    if (!isNullAt(column, index)) yield index;
}

/** For a table with smaller numbers than any that the engine reads text as. */
function narrowed(
  column: SourceColumn & { kind: 'integer' | 'float' },
  rows: number,
  to: DataType & { bits: number },
): SourceColumn {
  const { offset, validity } = column;
  const result: SourceColumn & { kind: 'integer' | 'float' } =
    to.kind === 'float'
      ? { kind: 'float', offset, validity, values: new Float32Array(offset + rows) }
      : {
          kind: 'integer',
          offset,
          validity,
          values: new (to.bits === 8 ? Int8Array : to.bits === 16 ? Int16Array : Int32Array)(offset + rows),
        };
  for (const index of filled(column, rows)) {
    const value = (result.values[index] = Number(column.values[index]));
    // 0.1 fits a float, which is written with the same digits.
    if (!Object.is(result.values[index], value) && Number(valueText(result, index, to)) !== value)
      throw new RangeError(`${cellText(column, index)} does not fit the table's ${describeType(to)}`);
  }
  return result;
}

/** Other writers' files may count finer units than the table does. */
function inMicroseconds(column: SourceColumn & { kind: 'timestamp' }): SourceColumn {
  if (column.unit === 'microsecond') return column;
  const [from, to] = [TICKS_A_SECOND[column.unit], TICKS_A_SECOND.microsecond];
  const values = column.values.map((ticks) => (ticks * to - ((((ticks * to) % from) + from) % from)) / from);
  return { ...column, unit: 'microsecond', values, codes: undefined };
}

function fitLeaf(column: SourceColumn, rows: number, from: DataType, to: DataType): SourceColumn | undefined {
  if (column.kind === 'timestamp' && to.kind === 'timestamp') return inMicroseconds(column);
  if (to.kind === 'text' && writableType(from).kind === 'text')
    return column.kind === 'text' ? column : asText(column, rows, from);
  if (isDeepStrictEqual(widerType(to, from), to)) return castColumn(column, to);
  if (column.kind === 'float' && to.kind === 'float') return narrowed(column, rows, to);
  if (column.kind === 'integer' && to.kind === 'integer' && to.bits < 64) return narrowed(column, rows, to);
  return undefined;
}

function fit(column: SourceColumn, rows: number, from: DataType, to: DataType): SourceColumn {
  if (isDeepStrictEqual(from, to)) return column;
  if (filled(column, rows).next().done) return NULL_COLUMN;
  const end = column.offset + rows;
  if (column.kind === 'list' && from.kind === 'list' && to.kind === 'list')
    return { ...column, items: fit(column.items, column.offsets[end], from.item, to.item) };
  if (column.kind === 'map' && from.kind === 'map' && to.kind === 'map') {
    const keys = fit(column.keys, column.offsets[end], from.key, to.key);
    return { ...column, keys, items: fit(column.items, column.offsets[end], from.value, to.value) };
  }
  if (column.kind === 'struct' && from.kind === 'struct' && to.kind === 'struct') {
    const [given, wanted] = [from, to].map(({ fields }) => fields.map(({ name }) => name.toLowerCase()));
    const extra = given.findIndex(
      (name, i) => !wanted.includes(name) && !filled(column.children[i], end).next().done,
    );
    if (extra >= 0) throw new RangeError(`the table has no field "${from.fields[extra].name}"`);
    const children = to.fields.map(({ type }, i) => {
      const at = given.indexOf(wanted[i]);
      return at < 0 ? NULL_COLUMN : fit(column.children[at], end, from.fields[at].type, type);
    });
    return { ...column, names: to.fields.map(({ name }) => name), children };
  }
  const fitted = fitLeaf(column, rows, from, to);
  if (!fitted) throw new RangeError(`${describeType(from)} cannot become the table's ${describeType(to)}`);
  return fitted;
}

export function fitColumn(column: SourceColumn, from: NamedType, to: NamedType, rows: number): SourceColumn {
  try {
    return fit(column, rows, from.type, to.type);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TriplineError(`in the column "${to.name}", ${error.message}`);
  }
}

/** Whether the type, or any type within it, allows no null. */
export function forbidsNulls(type: DeltaType, nullable: boolean): boolean {
  if (!nullable || typeof type === 'string') return !nullable;
  if (type.type === 'array') return forbidsNulls(type.elementType, type.containsNull);
  if (type.type === 'map') return forbidsNulls(type.valueType, type.valueContainsNull);
  return type.fields.some((field) => forbidsNulls(field.type, field.nullable));
}

/** Whether a row has a null where the type allows none. */
export function hasForbiddenNull(
  column: SourceColumn,
  row: number,
  type: DeltaType,
  nullable: boolean,
): boolean {
  const index = column.offset + row;
  if (isNullAt(column, index)) return !nullable;
  if (typeof type === 'string') return false;
  if (type.type === 'struct')
    return (
      column.kind === 'struct' &&
      type.fields.some((field, i) => hasForbiddenNull(column.children[i], index, field.type, field.nullable))
    );
  if (column.kind !== 'list' && column.kind !== 'map') return false;
  const [item, mayBeNull] =
    type.type === 'array' ? [type.elementType, type.containsNull] : [type.valueType, type.valueContainsNull];
  for (let at = column.offsets[index]; at < column.offsets[index + 1]; at++)
    if (hasForbiddenNull(column.items, at, item, mayBeNull)) return true;
  return false;
}
