import {
  copyWords,
  intervalText,
  spelledColumn,
  viewsOf,
  type ByteViews,
  type DataType,
  type SourceColumn,
  type SourceValues,
} from '@tripline/core';
import { EPOCH_MS } from '../copy/times.ts';
import { decodeNumeric } from './decode-numeric.ts';

// A cell of binary COPY is a length, which is -1 for null, and then that many bytes, big-endian. `cells` holds where
// each row's cell begins.

/** A value that its column's type cannot hold unchanged. The message describes the value. */
export class ChangedValueError extends Error {}

const WORD = 2 ** 32;
const MAX_INT32 = 2 ** 31 - 1;
const EPOCH_DAYS = EPOCH_MS / 86_400_000;
const EPOCH_HIGH = Math.floor((EPOCH_MS * 1000) / WORD);
const EPOCH_LOW = (EPOCH_MS * 1000) % WORD;
const OTHER_SHAPE = 'an array of another shape than a first reading found';

function booleans({ bytes, view }: ByteViews, cells: Int32Array): Uint8Array {
  const bits = new Uint8Array((cells.length + 7) >>> 3);
  for (let i = 0; i < cells.length; i++)
    if (view.getInt32(cells[i]) > 0) bits[i >>> 3] |= bytes[cells[i] + 4] << (i & 7);
  return bits;
}

function words16(view: DataView, cells: Int32Array): Int16Array {
  const values = new Int16Array(cells.length);
  for (let i = 0; i < cells.length; i++)
    if (view.getInt32(cells[i]) > 0) values[i] = view.getInt16(cells[i] + 4);
  return values;
}

function words32(view: DataView, cells: Int32Array): Int32Array {
  const values = new Int32Array(cells.length);
  for (let i = 0; i < cells.length; i++)
    if (view.getInt32(cells[i]) > 0) values[i] = view.getInt32(cells[i] + 4);
  return values;
}

/** Two words a value, the low one first, so that no BigInt is made. */
function words64(view: DataView, cells: Int32Array): Int32Array {
  const words = new Int32Array(2 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    const at = cells[i];
    if (view.getInt32(at) < 0) continue;
    words[2 * i] = view.getInt32(at + 8);
    words[2 * i + 1] = view.getInt32(at + 4);
  }
  return words;
}

/** Infinity becomes the largest number and its negative, as DuckDB writes it, here and for timestamps. */
function dates(view: DataView, cells: Int32Array): Int32Array {
  return words32(view, cells).map((days) =>
    Math.abs(days) >= MAX_INT32 ? Math.sign(days) * MAX_INT32 : days + EPOCH_DAYS,
  );
}

function timestamps(view: DataView, cells: Int32Array): BigInt64Array {
  const words = words64(view, cells);
  for (let i = 0; i < words.length; i += 2) {
    const high = words[i + 1];
    if (high === MAX_INT32) continue;
    if (high === -MAX_INT32 - 1) {
      words[i] = 1;
      continue;
    }
    const low = (words[i] >>> 0) + EPOCH_LOW;
    const shifted = high + EPOCH_HIGH + (low >= WORD ? 1 : 0);
    if (shifted > MAX_INT32)
      throw new ChangedValueError("a timestamp past 294247, which is Arrow's last year");
    words[i] = low;
    words[i + 1] = shifted;
  }
  return new BigInt64Array(words.buffer);
}

/** With `width`, a null takes that many bytes too. */
function byteStrings(
  source: ByteViews,
  cells: Int32Array,
  width = 0,
): { offsets: Int32Array; bytes: Uint8Array } {
  const { view } = source;
  const offsets = new Int32Array(cells.length + 1);
  for (let i = 0; i < cells.length; i++)
    offsets[i + 1] = offsets[i] + Math.max(view.getInt32(cells[i]), width);
  // Values are copied, and later read, a word at a time.
  const target = viewsOf(new Uint8Array(offsets[cells.length] + 4));
  for (let i = 0; i < cells.length; i++)
    copyWords(source, cells[i] + 4, view.getInt32(cells[i]), target, offsets[i]);
  if (width > 0)
    for (let i = 0; i < cells.length; i++)
      if (view.getInt32(cells[i]) < 0) target.bytes.fill(0, offsets[i], offsets[i + 1]);
  return { offsets, bytes: target.bytes };
}

function intervals(view: DataView, cells: Int32Array): SourceValues {
  const spell = (i: number): string => {
    const at = cells[i];
    if (view.getInt32(at) < 0) return '';
    const [days, months] = [view.getInt32(at + 12), view.getInt32(at + 16)];
    return intervalText({ months, days, nanoseconds: view.getBigInt64(at + 4) * 1000n });
  };
  const { offsets, bytes } = spelledColumn({ kind: 'date', values: cells, offset: 0 }, cells.length, spell);
  return { kind: 'text', syntax: 'interval', offsets, bytes };
}

/** An array is its count of dimensions, a flag, its items' type, each dimension's length and bound, and its items. */
function lists(source: ByteViews, cells: Int32Array, type: DataType): SourceValues {
  const { view } = source;
  const levels: number[][] = [];
  let leaf = type;
  for (; leaf.kind === 'list'; leaf = leaf.item) levels.push([0]);
  const items: number[] = [];
  for (const cell of cells) {
    const dimensions = view.getInt32(cell) < 0 ? 0 : view.getInt32(cell + 4);
    if (dimensions === 0) {
      levels[0].push(levels[0][levels[0].length - 1]);
      continue;
    }
    if (dimensions !== levels.length) throw new ChangedValueError(OTHER_SHAPE);
    let at = cell + 16;
    let count = 1;
    for (const offsets of levels) {
      const length = view.getInt32(at);
      if (view.getInt32(at + 4) !== 1) throw new ChangedValueError(OTHER_SHAPE);
      for (let i = 0; i < count; i++) offsets.push(offsets[offsets.length - 1] + length);
      count *= length;
      at += 8;
    }
    for (; count > 0; count--, at += 4 + Math.max(view.getInt32(at), 0)) items.push(at);
  }
  return levels.reduceRight<SourceColumn>(
    (inner, offsets) => ({ kind: 'list', offset: 0, offsets: Int32Array.from(offsets), items: inner }),
    decodeColumn(source, Int32Array.from(items), leaf),
  );
}

function valuesOf(source: ByteViews, cells: Int32Array, type: DataType): SourceValues {
  const { view } = source;
  switch (type.kind) {
    case 'boolean':
      return { kind: 'boolean', bits: booleans(source, cells) };
    case 'integer':
      if (type.bits === 64)
        return { kind: 'integer', values: new BigInt64Array(words64(view, cells).buffer) };
      return { kind: 'integer', values: type.bits === 32 ? words32(view, cells) : words16(view, cells) };
    case 'float':
      if (type.bits === 64) return { kind: 'float', values: new Float64Array(words64(view, cells).buffer) };
      return { kind: 'float', values: new Float32Array(words32(view, cells).buffer) };
    case 'decimal': {
      const values = decodeNumeric(view, cells, type);
      if (!values) throw new ChangedValueError('a number of other digits than a first reading found');
      return values;
    }
    case 'date':
      return { kind: 'date', values: dates(view, cells) };
    case 'timestamp':
      return { kind: 'timestamp', unit: 'microsecond', values: timestamps(view, cells) };
    case 'time':
      return { kind: 'time', values: new BigInt64Array(words64(view, cells).buffer).map((us) => us * 1000n) };
    case 'interval':
      return intervals(view, cells);
    case 'uuid':
      return { kind: 'uuid', ...byteStrings(source, cells, 16) };
    case 'binary':
      return { kind: 'binary', ...byteStrings(source, cells) };
    case 'json':
      return { kind: 'text', syntax: 'json', ...byteStrings(source, cells) };
    case 'list':
      return lists(source, cells, type);
    default:
      return { kind: 'text', ...byteStrings(source, cells) };
  }
}

/** Moves each of `cells` on to the next cell. Returns the validity of those it has passed, unless none is null. */
function advance(view: DataView, cells: Int32Array): Uint8Array | undefined {
  let validity: Uint8Array | undefined;
  for (let i = 0; i < cells.length; i++) {
    const length = view.getInt32(cells[i]);
    cells[i] += 4 + Math.max(length, 0);
    if (length < 0)
      (validity ??= new Uint8Array((cells.length + 7) >>> 3).fill(0xff))[i >>> 3] ^= 1 << (i & 7);
  }
  return validity;
}

/** Reads one cell of each row, and leaves `cells` at the next column's. */
export function decodeColumn(source: ByteViews, cells: Int32Array, type: DataType): SourceColumn {
  return { ...valuesOf(source, cells, type), offset: 0, validity: advance(source.view, cells) };
}
