import type { Page } from '../pages.ts';
import type { DirectLeaf } from '../slice.ts';
import type { Arena } from './arena.ts';
import type { PageReader } from './page-reader.ts';
import { isRunOf, readRunLength } from './run-length.ts';
import type { NodeLevels } from './shape.ts';

/** A leaf's levels for the rows of a slice. */
export interface Levels {
  readonly count: number;
  /** Absent when nothing is null or empty. */
  readonly definitions?: Int32Array;
  /** Absent outside lists and maps. */
  readonly repetitions?: Int32Array;
}

/** The part of a page that lies in the slice. */
export interface PageRange extends Levels {
  readonly encoding: Page['encoding'];
  /** All the page's values, encoded. Of those the slice has `take`, after the first `skip`. */
  readonly bytes: Uint8Array;
  readonly skip: number;
  readonly take: number;
}

export function tooFewValues(): Error {
  return new Error('it has too few values');
}

function bitsFor(highest: number): number {
  return 32 - Math.clz32(highest);
}

function readLevels(bytes: Uint8Array, highest: number, count: number, arena: Arena): Int32Array {
  const levels = arena.take(Int32Array, count);
  readRunLength(bytes, bitsFor(highest), 0, levels);
  return levels;
}

function countHighest(levels: Int32Array, from: number, to: number, highest: number): number {
  let count = 0;
  for (let i = from; i < to; i++) {
    if (levels[i] > highest) throw new Error('a page has a level that its schema does not');
    count += +(levels[i] === highest);
  }
  return count;
}

/** Passes up to `rows` rows from `from`, and stops where the next row begins or the page ends. */
function passRows(
  repetitions: Int32Array | undefined,
  from: number,
  count: number,
  rows: number,
): { end: number; passed: number } {
  if (!repetitions) return { end: Math.min(count, from + rows), passed: Math.min(count - from, rows) };
  const end = endOfRows(repetitions, from, rows);
  return { end, passed: countCells(repetitions.subarray(from, end), 0) };
}

function endOfRows(repetitions: Int32Array, from: number, rows: number): number {
  let end = from;
  for (let left = rows; end < repetitions.length; end++) {
    left -= +(repetitions[end] === 0);
    if (left < 0) break;
  }
  return end;
}

/** Finds `rows` rows in a leaf's data pages. A row of lists may go on from one page to the next. */
export function pageRanges(
  pages: readonly Page[],
  { codec, before }: DirectLeaf,
  leaf: NodeLevels,
  rows: number,
  { reader, scratch }: { reader: PageReader; scratch: Arena },
): PageRange[] {
  const ranges: PageRange[] = [];
  let [toSkip, toTake] = [before, rows];
  for (const page of pages) {
    if (ranges.length === 0) scratch.reset();
    const parts = reader.data(page, codec, leaf);
    const repetitions =
      leaf.repetition > 0 ? readLevels(parts.repetitions, leaf.repetition, page.values, scratch) : undefined;
    if (page === pages[0] && repetitions?.[0]) throw new Error('it begins within a row');
    const skipped = ranges.length === 0 ? passRows(repetitions, 0, page.values, toSkip) : undefined;
    const from = skipped?.end ?? 0;
    toSkip -= skipped?.passed ?? 0;
    if (from === page.values) continue;
    const { end, passed } = passRows(repetitions, from, page.values, toTake);
    toTake -= passed;
    if (end === from) break;
    // Only for its check of the levels.
    if (repetitions) countHighest(repetitions, from, end, leaf.repetition);
    const isFull = leaf.defined === 0 || isRunOf(parts.definitions, bitsFor(leaf.defined), leaf.defined, end);
    const definitions = isFull ? undefined : readLevels(parts.definitions, leaf.defined, end, scratch);
    const take = definitions ? countHighest(definitions, from, end, leaf.defined) : end - from;
    ranges.push({
      count: end - from,
      definitions: take < end - from ? definitions?.subarray(from) : undefined,
      repetitions: repetitions?.subarray(from, end),
      encoding: page.encoding,
      bytes: parts.values,
      skip: definitions ? countHighest(definitions, 0, from, leaf.defined) : from,
      take,
    });
    if (end < page.values) break;
  }
  if (toTake > 0) throw tooFewValues();
  return ranges;
}

export function joinLevels(ranges: readonly PageRange[], leaf: NodeLevels, arena: Arena): Levels {
  if (ranges.length === 1) return ranges[0];
  const count = ranges.reduce((sum, range) => sum + range.count, 0);
  const join = (kind: 'definitions' | 'repetitions'): Int32Array | undefined => {
    if (!ranges.some((range) => range[kind])) return undefined;
    const joined = arena.take(Int32Array, count);
    let at = 0;
    for (const range of ranges) {
      const levels = range[kind];
      if (levels) joined.set(levels, at);
      else joined.fill(leaf.defined, at, at + range.count);
      at += range.count;
    }
    return joined;
  };
  return { count, definitions: join('definitions'), repetitions: join('repetitions') };
}

function countCells(repetitions: Int32Array, repetition: number): number {
  let length = 0;
  for (let i = 0; i < repetitions.length; i++) length += +(repetitions[i] <= repetition);
  return length;
}

/** Sets the bits of the cells that are not null, and returns the number of cells. */
function markValid(
  definitions: Int32Array,
  repetitions: Int32Array,
  { repetition, exists, defined }: NodeLevels,
  validity: Uint8Array,
): number {
  let length = 0;
  for (let i = 0; i < definitions.length; i++) {
    if (definitions[i] < exists || repetitions[i] > repetition) continue;
    validity[length >>> 3] |= +(definitions[i] >= defined) << (length & 7);
    length++;
  }
  return length;
}

/** As `markValid`, outside lists, where each level is a cell. */
function markFlat(definitions: Int32Array, defined: number, validity: Uint8Array): void {
  for (let i = 0, byte = 0; i < definitions.length; i++) {
    byte = (i & 7 ? byte : 0) | (+(definitions[i] >= defined) << (i & 7));
    validity[i >>> 3] = byte;
  }
}

function isAllSet(bits: Uint8Array, length: number): boolean {
  const whole = length >>> 3;
  for (let i = 0; i < whole; i++) if (bits[i] !== 255) return false;
  return length % 8 === 0 || bits[whole] === (1 << (length % 8)) - 1;
}

/** A node's number of cells, and which of them are not null, from the levels of any leaf under it. */
export function cellsOf(
  { count, definitions, repetitions }: Levels,
  node: NodeLevels,
  arena: Arena,
): { length: number; validity?: Uint8Array } {
  if (!definitions) return { length: repetitions ? countCells(repetitions, node.repetition) : count };
  const validity = arena.take(Uint8Array, Math.ceil(count / 8)).fill(0);
  const length = repetitions ? markValid(definitions, repetitions, node, validity) : count;
  if (!repetitions) markFlat(definitions, node.defined, validity);
  return {
    length,
    validity: isAllSet(validity, length) ? undefined : validity.subarray(0, Math.ceil(length / 8)),
  };
}

/** Fills in where the items of each of a node's lists begin, and where the last ends. */
export function listOffsets(
  { count, definitions, repetitions }: Levels,
  { repetition, exists, defined }: NodeLevels,
  offsets: Int32Array,
): void {
  let lists = 0;
  let items = 0;
  for (let i = 0; i < count; i++) {
    const definition = definitions ? definitions[i] : defined + 1;
    const depth = repetitions ? repetitions[i] : 0;
    if (depth <= repetition && definition >= exists) offsets[lists++] = items;
    if (depth <= repetition + 1 && definition > defined) items++;
  }
  offsets[lists] = items;
}
