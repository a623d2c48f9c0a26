import { NULL_COLUMN, bitAt, isNullAt, type SourceColumn } from '@tripline/core';
import { withCapacity } from './byte-sink.ts';
import { addLeafValues } from './passthrough-values.ts';
import type { ChunkWriter } from './chunk-writer.ts';
import { isRequired } from './schema.ts';

/** The positions of the values that are not null, in the leaf's column. */
let positions = new Int32Array(0);

function childOf(column: SourceColumn, child: number): SourceColumn {
  if (column.kind === 'struct') return column.children[child];
  if (column.kind === 'map') return child === 0 ? column.keys : column.items;
  return column.kind === 'list' ? column.items : NULL_COLUMN;
}

function findAll(first: number, rows: Int32Array, found: Int32Array): void {
  for (let i = 0; i < rows.length; i++) found[i] = first + rows[i];
}

/** Keeps those of `found` that are not null, and returns how many they are. */
function keepValid(validity: Uint8Array, found: Int32Array, definitions: Uint16Array): number {
  let count = 0;
  for (let i = 0; i < definitions.length; i++) {
    const defined = bitAt(validity, found[i]);
    definitions[i] = defined;
    found[count] = found[i];
    count += defined;
  }
  return count;
}

function shredFlat(writer: ChunkWriter, column: SourceColumn, start: number, rows: Int32Array): number {
  writer.reserveLevels(rows.length);
  const definitions = writer.definitions.subarray(writer.levels, (writer.levels += rows.length));
  if (column.kind === 'null') {
    definitions.fill(0);
    return 0;
  }
  findAll(column.offset + start, rows, (positions = withCapacity(positions, rows.length)));
  if (column.validity) return keepValid(column.validity, positions, definitions);
  definitions.fill(1);
  return rows.length;
}

/** The entries that a leaf is to get, as far as its column has been descended. */
class Entries {
  count = 0;
  /** Each entry's cell in the column at this depth, or -1 once it has ended at a null or an empty list. */
  cells = new Int32Array(0);
  /** Set only for an entry that has ended. */
  definitions = new Uint16Array(0);
  repetitions = new Uint16Array(0);

  resize(count: number): void {
    this.count = count;
    this.cells = withCapacity(this.cells, count);
    this.definitions = withCapacity(this.definitions, count);
    this.repetitions = withCapacity(this.repetitions, count);
  }
}

/** All writers share these, since a leaf is shredded synchronously. */
const sharedEntries = [new Entries(), new Entries()];

/** Adds the column's offset to each cell, and ends the entries that are null in it, if they may be. */
function enter({ count, cells, definitions }: Entries, column: SourceColumn, nullLevel?: number): void {
  const { offset } = column;
  const mayEnd = nullLevel !== undefined && (column.kind === 'null' || column.validity !== undefined);
  if (offset === 0 && !mayEnd) return;
  for (let i = 0; i < count; i++) {
    if (cells[i] < 0) continue;
    cells[i] += offset;
    if (!mayEnd || !isNullAt(column, cells[i])) continue;
    cells[i] = -1;
    definitions[i] = nullLevel;
  }
}

/** Gives each item of each list an entry of its own. `depth` counts this list and those above it. */
function expand(
  lists: Entries,
  items: Entries,
  offsets: Int32Array,
  emptyLevel: number,
  depth: number,
): void {
  let count = 0;
  for (let i = 0; i < lists.count; i++) {
    const cell = lists.cells[i];
    count += cell < 0 ? 1 : Math.max(1, offsets[cell + 1] - offsets[cell]);
  }
  items.resize(count);
  const { cells, definitions, repetitions } = items;
  repetitions.fill(depth, 0, count);
  for (let i = 0, at = 0; i < lists.count; i++) {
    const cell = lists.cells[i];
    repetitions[at] = lists.repetitions[i];
    if (cell >= 0 && offsets[cell] < offsets[cell + 1]) {
      for (let item = offsets[cell], end = offsets[cell + 1]; item < end; item++) cells[at++] = item;
    } else {
      definitions[at] = cell < 0 ? lists.definitions[i] : emptyLevel;
      cells[at++] = -1;
    }
  }
}

/** Adds the entries' levels, and returns how many have a value. */
function addEntries(writer: ChunkWriter, { count, cells, definitions, repetitions }: Entries): number {
  writer.reserveLevels(count);
  const { levels, definitions: target } = writer;
  const { maxDefinition, maxRepetition } = writer.leaf;
  const found = (positions = withCapacity(positions, count));
  let values = 0;
  for (let i = 0; i < count; i++) {
    target[levels + i] = cells[i] < 0 ? definitions[i] : maxDefinition;
    if (cells[i] >= 0) found[values++] = cells[i];
  }
  if (maxRepetition > 0) writer.repetitions.set(repetitions.subarray(0, count), levels);
  writer.levels += count;
  return values;
}

/** `chain` is the columns from the top-level one down to the leaf. All the rows go down it together. */
function shredNested(
  writer: ChunkWriter,
  chain: readonly SourceColumn[],
  start: number,
  rows: Int32Array,
): number {
  const { route } = writer.leaf;
  let [entries, spare] = sharedEntries;
  entries.resize(rows.length);
  for (let i = 0; i < rows.length; i++) entries.cells[i] = start + rows[i];
  entries.repetitions.fill(0, 0, rows.length);
  let [definition, lists] = [0, 0];
  for (const [depth, column] of chain.entries()) {
    const required = depth > 0 && isRequired(chain[depth - 1], route[depth - 1]);
    enter(entries, column, required ? undefined : definition++);
    if (column.kind !== 'list' && column.kind !== 'map') continue;
    expand(entries, spare, column.offsets, definition++, ++lists);
    [entries, spare] = [spare, entries];
  }
  return addEntries(writer, entries);
}

/**
 * Adds one leaf of a passthrough column as Parquet's levels and values. `rows` holds positions counted from `start`.
 */
export function addPassthrough(
  writer: ChunkWriter,
  column: SourceColumn,
  start: number,
  rows: Int32Array,
): void {
  const chain = [column];
  for (const child of writer.leaf.route) chain.push(childOf(chain[chain.length - 1], child));
  const count =
    chain.length === 1 ? shredFlat(writer, column, start, rows) : shredNested(writer, chain, start, rows);
  if (count > 0) addLeafValues(writer, chain[chain.length - 1], positions.subarray(0, count));
  writer.endRows();
}
