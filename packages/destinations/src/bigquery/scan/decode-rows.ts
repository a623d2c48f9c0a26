import { TriplineError, type DataType, type NamedType } from '@tripline/core';
import { ColumnBuilder } from '@tripline/core/column-builder';
import type { ColumnBatch, ScanRange } from '@tripline/engine';
import type { Field } from '../columns.ts';

/** A row or a struct, as BigQuery's API gives it. Every scalar is text. */
export interface ApiRow {
  readonly f: readonly { readonly v: ApiValue }[];
}
type ApiValue = string | null | undefined | ApiRow | ApiRow['f'];

/** One page of rows, which the coordinator has fetched. */
export interface PageRange extends ScanRange {
  readonly reader: 'bigquery';
  readonly rows: readonly ApiRow[];
  /** Where each of the plan's columns is in a row. */
  readonly positions: readonly number[];
}

const INT64: DataType = { kind: 'integer', bits: 64, signed: true };
const DOUBLE: DataType = { kind: 'float', bits: 64 };
/** Any other type is read as its text. That includes BIGNUMERIC, which has more digits than DuckDB's decimals. */
const SCALARS: Record<string, DataType | undefined> = {
  BOOLEAN: { kind: 'boolean' },
  BOOL: { kind: 'boolean' },
  INTEGER: INT64,
  INT64,
  FLOAT: DOUBLE,
  FLOAT64: DOUBLE,
  NUMERIC: { kind: 'decimal', precision: 38, scale: 9 },
  BYTES: { kind: 'binary' },
  JSON: { kind: 'json' },
  DATE: { kind: 'date' },
  TIME: { kind: 'time' },
  DATETIME: { kind: 'timestamp', unit: 'microsecond', zoned: false },
  TIMESTAMP: { kind: 'timestamp', unit: 'microsecond', zoned: true },
};

export function columnOf({ name, type, mode, fields }: Field): NamedType {
  const one: DataType = fields?.length
    ? { kind: 'struct', fields: fields.map(columnOf) }
    : (SCALARS[type] ?? { kind: 'text' });
  return { name, type: mode === 'REPEATED' ? { kind: 'list', item: one } : one };
}

/** A number's text, times ten to the `scale`. */
function scaled(text: string, scale: number): bigint {
  const [digits, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = digits.split('.');
  const shift = scale + Number(exponent) - fraction.length;
  const [value, power] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  if (shift >= 0) return value * power;
  if (value % power !== 0n)
    throw new TriplineError(`BigQuery sent ${text}, which has more digits than its type.`);
  return value / power;
}

/** Of a time such as `2024-01-31T09:30:00.25`, read as UTC. */
function microseconds(text: string): bigint {
  const [seconds, fraction = ''] = text.replace(' ', 'T').split('.');
  return BigInt(Date.parse(`${seconds}Z`)) * 1000n + BigInt(fraction.padEnd(6, '0'));
}

function setScalar(column: ColumnBuilder, row: number, text: string): void {
  const { type } = column;
  switch (type.kind) {
    case 'boolean':
      return column.setBoolean(row, text === 'true');
    case 'integer':
      return column.setBigInt(row, BigInt(text));
    case 'decimal':
      return column.setBigInt(row, scaled(text, type.scale));
    case 'time':
      return column.setBigInt(row, microseconds(`1970-01-01T${text}`) * 1000n);
    case 'timestamp':
      return column.setBigInt(row, type.zoned ? BigInt(text) : microseconds(text));
    case 'float':
    case 'date': {
      const at = column.set(row);
      if (type.kind === 'date') return column.view.setInt32(at, Date.parse(text) / 86_400_000, true);
      return column.view.setFloat64(at, Number(text.replace(/inf$/i, 'Infinity')), true);
    }
    default:
      return column.setBytes(row, Buffer.from(text, type.kind === 'binary' ? 'base64' : 'utf8'));
  }
}

function setValue(column: ColumnBuilder, row: number, value: ApiValue): void {
  if (value === null || value === undefined) return;
  if (typeof value === 'string') return setScalar(column, row, value);
  if ('f' in value) {
    column.set(row);
    return column.children.forEach((child, i) => setValue(child, row, value.f[i].v));
  }
  const first = column.setItems(row, value.length);
  value.forEach(({ v }, i) => setValue(column.children[0], first + i, v));
}

export function decodeRows({ rows, positions }: PageRange, types: readonly NamedType[]): ColumnBatch {
  const columns = types.map(({ type }, i) => {
    const column = new ColumnBuilder(type, rows.length);
    rows.forEach(({ f }, row) => setValue(column, row, f[positions[i]].v));
    return column.finish(rows.length);
  });
  return { rows: rows.length, columns };
}
