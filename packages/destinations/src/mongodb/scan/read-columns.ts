import { isUtf8 } from 'node:buffer';
import {
  NULL_COLUMN,
  viewsOf,
  type DataType,
  type NamedType,
  type SourceColumn,
  type SourceValues,
} from '@tripline/core';
import { BSON_TAG, valueEnd } from '@tripline/core/bson';
import { ColumnBuilder } from '@tripline/core/column-builder';
import type { ColumnBatch, ScanRange, ScanThread } from '@tripline/engine';
import { valueDecoder } from './decode-value.ts';
import { ExtendedJsonWriter, lookalikeWarning } from './extended-json.ts';
import { notUtf8 } from './field-index.ts';
import type { RawColumn } from './field-splitter.ts';
import { leavesOf } from './field-type.ts';
import { readRows, type SpooledRows } from './spooled-rows.ts';

export interface ColumnsRange extends ScanRange {
  readonly spooled: SpooledRows;
  /** The columns that were loaded as plain JSON. */
  readonly plainJson: readonly string[];
}

/** Bounds a batch of wide structs, each of whose fields takes memory in every row. */
const MAX_CELLS = 4 << 20;

function hasOnly(tags: Uint8Array, tag: number): boolean {
  for (let row = 0; row < tags.length; row++) if (tags[row] !== tag) return false;
  return true;
}

/** Where every row has the type's own tag, the values are in Arrow's layout already. */
function uncopied(
  type: DataType,
  tags: Uint8Array,
  { buffer, byteOffset }: Uint8Array,
): SourceValues | undefined {
  const rows = tags.length;
  if (byteOffset % 8 !== 0) return undefined;
  if (type.kind === 'float' && type.bits === 64 && hasOnly(tags, BSON_TAG.double))
    return { kind: 'float', values: new Float64Array(buffer, byteOffset, rows) };
  if (type.kind === 'timestamp' && type.unit === 'millisecond' && hasOnly(tags, BSON_TAG.date))
    return { kind: 'timestamp', unit: type.unit, values: new BigInt64Array(buffer, byteOffset, rows) };
  if (type.kind !== 'integer' || !type.signed) return undefined;
  if (type.bits === 64 && hasOnly(tags, BSON_TAG.int64))
    return { kind: 'integer', values: new BigInt64Array(buffer, byteOffset, rows) };
  return type.bits === 32 && hasOnly(tags, BSON_TAG.int32)
    ? { kind: 'integer', values: new Int32Array(buffer, byteOffset, rows) }
    : undefined;
}

/** The server stores any bytes as text. Two broken cells could pass together, but the second begins inside a character. */
function hasOnlyUtf8(column: SourceColumn): boolean {
  if (column.kind === 'struct') return column.children.every(hasOnlyUtf8);
  if (column.kind === 'map' && !hasOnlyUtf8(column.keys)) return false;
  if ('items' in column) return hasOnlyUtf8(column.items);
  if (column.kind !== 'text') return true;
  const { offsets } = column;
  const bytes = column.bytes.subarray(0, offsets.at(-1));
  for (let row = 0; offsets[row] < bytes.length; row++)
    if ((bytes[offsets[row]] & 0xc0) === 0x80) return false;
  return isUtf8(bytes);
}

/** Returns a function that gives the column's next rows. */
function columnReader(
  raw: RawColumn,
  type: DataType,
  json: ExtendedJsonWriter,
): (rows: number) => SourceColumn {
  const from = viewsOf(raw.values);
  let [firstRow, firstByte] = [0, 0];
  return (rows) => {
    const tags = raw.tags.subarray(firstRow, (firstRow += rows));
    const ready = uncopied(type, tags, raw.values.subarray(firstByte));
    if (ready && 'values' in ready) {
      firstByte += ready.values.byteLength;
      return { ...ready, offset: 0 };
    }
    const builder = new ColumnBuilder(type, rows);
    const decode = valueDecoder(builder, json);
    let at = firstByte;
    for (let row = 0; row < rows; row++) {
      const tag = tags[row];
      if (tag === 0 || tag === BSON_TAG.null) continue;
      decode(row, from, tag, at);
      at = valueEnd(from.bytes, tag, at);
    }
    firstByte = at;
    const column = builder.finish(rows);
    if (!hasOnlyUtf8(column)) throw notUtf8(`The field "${raw.name}"`);
    return column;
  };
}

/** Builds the plan's columns from rows that the survey has kept. */
export async function* readColumns(
  { spooled, plainJson }: ColumnsRange,
  columns: readonly NamedType[],
  thread: ScanThread,
): AsyncGenerator<ColumnBatch> {
  const kept = await thread.keep(
    'mongodb spooled rows',
    () => Promise.resolve({ memory: new Uint8Array(0) }),
    () => {},
  );
  if (kept.memory.length < spooled.length) kept.memory = new Uint8Array(Math.ceil(spooled.length * 1.25));
  const wanted = new Set(columns.map(({ name }) => name));
  const raw = new Map(readRows(spooled, wanted, kept.memory).map((column) => [column.name, column]));
  const writers = columns.map(({ name }) => new ExtendedJsonWriter(plainJson.includes(name)));
  const readers = columns.map(({ name, type }, i) => {
    const found = raw.get(name);
    return found && columnReader(found, type, writers[i]);
  });
  const leaves = columns.reduce((sum, { name, type }) => sum + (raw.has(name) ? leavesOf(type) : 0), 1);
  const step = Math.ceil(MAX_CELLS / leaves);
  for (let first = 0; first < spooled.rows; first += step) {
    const rows = Math.min(step, spooled.rows - first);
    yield { rows, columns: readers.map((reader) => reader?.(rows) ?? NULL_COLUMN) };
  }
  for (const [i, { lookalike }] of writers.entries())
    if (lookalike !== undefined) thread.warn(lookalikeWarning(columns[i].name, lookalike));
}
