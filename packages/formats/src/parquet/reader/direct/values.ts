import { bitAt } from '@tripline/core';
import { paddedView, type Arena } from './arena.ts';
import type { PageRange } from './levels.ts';
import { splitPrefixed } from './page-reader.ts';
import { cutShort, readRunLength, unpack } from './run-length.ts';

// Values are decoded one after another, and then spread out to leave a cell for each null.

export interface Dictionary {
  readonly bytes: Uint8Array;
  readonly size: number;
}

/** A page's values in the slice. They are plain unless they have `indexes` into the dictionary. */
export interface ValueRange extends Pick<PageRange, 'encoding' | 'bytes' | 'skip' | 'take'> {
  readonly indexes?: Int32Array;
}

/** All that it takes to decode a leaf's values. */
export interface LeafValues {
  readonly ranges: readonly ValueRange[];
  readonly dictionary: Dictionary;
  /** The number of values, and of cells. The cells that are left over are null. */
  readonly count: number;
  readonly length: number;
  readonly validity?: Uint8Array;
}

const MAX_TEXT_BYTES = 2 ** 31 - 1;
/** From this length on, a call to the runtime's own copy is worth its cost. */
const LONG = 96;

function badIndex(): Error {
  return new Error('a page refers to a value that its dictionary lacks');
}

export function withIndexes({ encoding, bytes, skip, take }: PageRange, scratch: Arena): ValueRange {
  const indexes = encoding === 'dictionary' ? scratch.take(Int32Array, take) : undefined;
  if (indexes && bytes.length === 0) throw cutShort();
  if (indexes) readRunLength(bytes.subarray(1), bytes[0], skip, indexes);
  return { encoding, bytes, skip, take, indexes };
}

export function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length >>> 2);
}

// These three move `count` values to their cells, from the last, and make the nulls zero.

/** `shift` is 0 for values of one word, and 1 for those of two. */
function spreadWords(words: Int32Array, shift: number, validity: Uint8Array, count: number): void {
  for (let cell = (words.length >>> shift) - 1, from = count - 1; cell > from; cell--) {
    const bit = bitAt(validity, cell);
    words[(cell << shift) + shift] = bit ? words[(from << shift) + shift] : 0;
    words[cell << shift] = bit ? words[from << shift] : 0;
    from -= bit;
  }
}

function spreadCodes(codes: Uint16Array, validity: Uint8Array, count: number): void {
  for (let cell = codes.length - 1, from = count - 1; cell > from; cell--)
    codes[cell] = bitAt(validity, cell) ? codes[from--] : 0;
}

function spreadBytes(bytes: Uint8Array, width: number, validity: Uint8Array, count: number): void {
  for (let cell = bytes.length / width - 1, from = count - 1; cell > from; cell--) {
    const bit = bitAt(validity, cell);
    for (let i = 0; i < width; i++) bytes[cell * width + i] = bit ? bytes[from * width + i] : 0;
    from -= bit;
  }
}

function gather32(entries: Int32Array, size: number, indexes: Int32Array, into: Int32Array): void {
  for (let i = 0; i < indexes.length; i++) {
    const index = indexes[i];
    if (index < 0 || index >= size) throw badIndex();
    into[i] = entries[index];
  }
}

function gather64(entries: Int32Array, size: number, indexes: Int32Array, into: Int32Array): void {
  for (let i = 0; i < indexes.length; i++) {
    const index = indexes[i];
    if (index < 0 || index >= size) throw badIndex();
    into[i << 1] = entries[index << 1];
    into[(i << 1) + 1] = entries[(index << 1) + 1];
  }
}

function gather({ bytes, size }: Dictionary, width: number, indexes: Int32Array, into: Uint8Array): void {
  if (size * width > bytes.length) throw cutShort();
  if (width === 4) return gather32(wordsOf(bytes), size, indexes, wordsOf(into));
  if (width === 8) return gather64(wordsOf(bytes), size, indexes, wordsOf(into));
  for (let i = 0, at = 0; i < indexes.length; i++) {
    const index = indexes[i];
    if (index < 0 || index >= size) throw badIndex();
    for (let byte = 0; byte < width; byte++) into[at++] = bytes[index * width + byte];
  }
}

/** The cells of a leaf whose values all have `width` bytes. */
export function fixedCells(values: LeafValues, width: number, arena: Arena): Uint8Array {
  const cells = arena.take(Uint8Array, values.length * width);
  let at = 0;
  for (const { bytes, skip, take, indexes } of values.ranges) {
    if (indexes) gather(values.dictionary, width, indexes, cells.subarray(at));
    else if ((skip + take) * width > bytes.length) throw cutShort();
    else cells.set(bytes.subarray(skip * width, (skip + take) * width), at);
    at += take * width;
  }
  const { validity, count } = values;
  if (validity && (width === 4 || width === 8)) spreadWords(wordsOf(cells), width >>> 3, validity, count);
  else if (validity) spreadBytes(cells, width, validity, count);
  return cells;
}

export function booleanCells(values: LeafValues, arena: Arena, scratch: Arena): Uint8Array {
  const cells = scratch.take(Int32Array, values.length);
  let at = 0;
  for (const { encoding, bytes, skip, take } of values.ranges) {
    if (encoding === 'runs') readRunLength(splitPrefixed(bytes)[0], 1, skip, cells.subarray(at, at + take));
    else if (skip + take > bytes.length * 8) throw cutShort();
    else unpack(paddedView(bytes), skip, 1, cells, at, at + take);
    at += take;
  }
  if (values.validity) spreadWords(cells, 0, values.validity, values.count);
  const bits = arena.take(Uint8Array, Math.ceil(cells.length / 8)).fill(0);
  for (let i = 0; i < cells.length; i++) bits[i >>> 3] |= (cells[i] & 1) << (i & 7);
  return bits;
}

/** Each cell's index in the dictionary, if every value has one. */
export function codesOf(values: LeafValues, arena: Arena): Uint16Array | undefined {
  if (values.dictionary.size > 0x10000 || !values.ranges.every(({ indexes }) => indexes)) return undefined;
  const codes = arena.take(Uint16Array, values.length);
  let at = 0;
  for (const { indexes = [], take } of values.ranges) {
    codes.set(indexes, at);
    at += take;
  }
  if (values.validity) spreadCodes(codes, values.validity, values.count);
  return codes;
}

/** Plain byte arrays. Value `i` begins at `starts[i]`, and ends four bytes before `starts[i + 1]`. */
interface ByteArrays {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
}

function byteArrays(bytes: Uint8Array, count: number, scratch: Arena): ByteArrays {
  if (count * 4 > bytes.length) throw cutShort();
  const starts = scratch.take(Int32Array, count + 1);
  findStarts(paddedView(bytes), bytes.length, starts);
  return { bytes, starts };
}

function findStarts(view: DataView, end: number, starts: Int32Array): void {
  starts[0] = 4;
  for (let i = 1, at = 4; i < starts.length; i++) {
    const length = view.getInt32(at - 4, true);
    if (length < 0 || length > end - at) throw cutShort();
    starts[i] = at += length + 4;
  }
}

/** Fills `offsets` after its first item, and returns the last, which may not fit in them. */
function addLengths(
  { starts }: ByteArrays,
  { indexes, skip, take }: ValueRange,
  offsets: Int32Array,
): number {
  let end = offsets[0];
  for (let i = 0; i < take; i++) {
    const index = indexes ? indexes[i] : skip + i;
    if (index < 0 || index >= starts.length - 1) throw badIndex();
    offsets[i + 1] = end += starts[index + 1] - starts[index] - 4;
  }
  return end;
}

function copyValues(
  { bytes, starts }: ByteArrays,
  { indexes, skip, take }: ValueRange,
  offsets: Int32Array,
  into: Uint8Array,
): void {
  const source = paddedView(bytes);
  const target = paddedView(into);
  for (let i = 0; i < take; i++) {
    const start = starts[indexes ? indexes[i] : skip + i];
    const at = offsets[i];
    const length = offsets[i + 1] - at;
    if (length >= LONG) into.set(bytes.subarray(start, start + length), at);
    else for (let j = 0; j < length; j += 4) target.setInt32(at + j, source.getInt32(start + j, true), true);
  }
}

function spreadOffsets(offsets: Int32Array, validity: Uint8Array, count: number): void {
  for (let cell = offsets.length - 1, from = count; cell > from; cell--) {
    offsets[cell] = offsets[from];
    from -= bitAt(validity, cell - 1);
  }
}

/** The cells of a leaf of text or bytes. */
export function variableCells(
  { ranges, dictionary, count, length, validity }: LeafValues,
  arena: Arena,
  scratch: Arena,
): { offsets: Int32Array; bytes: Uint8Array } {
  const entries = byteArrays(dictionary.bytes, dictionary.size, scratch);
  const offsets = arena.take(Int32Array, length + 1);
  offsets[0] = 0;
  let at = 0;
  const parts = ranges.map((range) => {
    const source = range.indexes ? entries : byteArrays(range.bytes, range.skip + range.take, scratch);
    const own = offsets.subarray(at);
    at += range.take;
    if (addLengths(source, range, own) > MAX_TEXT_BYTES) throw new Error('those rows hold over 2 GiB');
    return { source, range, own };
  });
  const bytes = arena.take(Uint8Array, offsets[count]);
  for (const { source, range, own } of parts) copyValues(source, range, own, bytes);
  if (validity) spreadOffsets(offsets, validity, count);
  return { offsets, bytes };
}
