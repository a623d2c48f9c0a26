import type { TextVector } from '@tripline/core';
import { ByteSink, withCapacity } from './byte-sink.ts';
import type { IndexedValues } from './known-codes.ts';
import { writeIndexes } from './run-length.ts';
import { ENCODINGS, MAX_DICTIONARY_ENTRIES, isWorthADictionary, type Bounds, type Values } from './values.ts';

const MAX_DICTIONARY_BYTES = 4 << 20;
/** Longer bounds would swell the footer, which every reader has to fetch. */
const MAX_BOUND_BYTES = 256;

/** From this length on, a call to the runtime's own copy is worth its cost. */
const LONG = 128;

// Constants and looked-up names point many rows at the same bytes. Within one call, those are hashed only once.
const RECENT = 1024;
const recentStarts = new Int32Array(RECENT);
const recentLengths = new Int32Array(RECENT);
const recentEntries = new Int32Array(RECENT);

// Ids and hashes are long, so the next two functions work on four bytes at a time.

function hash(view: DataView, start: number, length: number): number {
  const end = start + length;
  let mixed = length;
  let at = start;
  for (; at + 4 <= end; at += 4)
    mixed = Math.imul((mixed ^ view.getInt32(at, true)) + (mixed >>> 15), 0x85ebca6b);
  for (; at < end; at++) mixed = Math.imul(mixed ^ view.getUint8(at), 0x01000193);
  return Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1);
}

function isSame(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let i = 0;
  for (; i + 4 <= length; i += 4)
    if (a.getInt32(aStart + i, true) !== b.getInt32(bStart + i, true)) return false;
  for (; i < length; i++) if (a.getUint8(aStart + i) !== b.getUint8(bStart + i)) return false;
  return true;
}

function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

function compare(
  a: Uint8Array,
  aStart: number,
  aLength: number,
  b: Uint8Array,
  bStart: number,
  bLength: number,
): number {
  for (let i = 0, end = Math.min(aLength, bLength); i < end; i++) {
    if (a[aStart + i] !== b[bStart + i]) return a[aStart + i] - b[bStart + i];
  }
  return aLength - bLength;
}

/** Where the least (`order` -1) or the greatest (1) of some plainly encoded values begins. */
function findExtreme({ bytes, view, length: end }: ByteSink, order: number): number {
  let best = 4;
  for (let at = 4, length; at <= end; at += length + 4) {
    length = view.getInt32(at - 4, true);
    if (Math.imul(order, compare(bytes, at, length, bytes, best, view.getInt32(best - 4, true))) > 0)
      best = at;
  }
  return best;
}

function writePlain(sink: ByteSink, source: DataView, start: number, length: number): void {
  sink.reserve(4 + length);
  const { view } = sink;
  const at = sink.length + 4;
  view.setInt32(at - 4, length, true);
  sink.length = at + length;
  if (length >= LONG)
    return sink.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, length), at);
  let i = 0;
  for (; i + 4 <= length; i += 4) view.setInt32(at + i, source.getInt32(start + i, true), true);
  for (; i < length; i++) view.setUint8(at + i, source.getUint8(start + i));
}

/**
 * Text or binary values. Binary ones are dictionary-encoded while that saves space, and plain from then on. Text always
 * has a dictionary: where a table's column has pages of both kinds, fastparquet reads the plain ones as nulls.
 */
export class ByteValues implements Values, IndexedValues {
  count: number = 0;
  readonly #mayBePlain: boolean;
  /** The entries, plainly encoded. Entry `i` lies from `#offsets[i]` to `#offsets[i + 1]`. */
  readonly #dictionary = new ByteSink();
  #offsets = new Int32Array(16);
  #entries = 0;
  /** The number of entries that the finished pages may refer to. */
  #usedEntries = 0;
  /**
   * Open addressing, in pairs: an entry's index plus one, or 0, and then its hash. With the hash at hand, neither a new
   * value nor a growing table has to read other entries, which in a large dictionary are not in the CPU's cache.
   */
  #slots = new Int32Array(128);
  /** 32 bits wide only once the dictionary needs that. */
  #indexes: Uint16Array | Int32Array = new Uint16Array(0);
  /** The open page, once the dictionary is given up. */
  #plain?: ByteSink;
  #min?: Uint8Array;
  #max?: Uint8Array;

  constructor(kind: 'text' | 'binary') {
    this.#mayBePlain = kind === 'binary';
  }

  get size(): number {
    return this.#plain?.length ?? this.count * 2;
  }

  /** Value `i` is the `lengths[positions[i]]` bytes at `starts[positions[i]]`. */
  add(bytes: Uint8Array, starts: Int32Array, lengths: Int32Array, positions: Int32Array): void {
    this.#widenIndexes(positions.length);
    const indexed = this.#plain ? 0 : this.#addIndexed(bytes, starts, lengths, positions);
    if (indexed === positions.length) return;
    const plain = this.#plain ?? this.#giveUpDictionary();
    const view = viewOf(bytes);
    for (let i = indexed; i < positions.length; i++)
      writePlain(plain, view, starts[positions[i]], lengths[positions[i]]);
    this.count += positions.length - indexed;
  }

  /** As `add`, for a vector whose rows are all the same. */
  addRepeated({ bytes, starts, lengths }: TextVector, positions: Int32Array): void {
    this.#widenIndexes(1);
    const entry = this.#plain ? -1 : this.#entryFor(viewOf(bytes), starts[0], lengths[0]);
    if (entry < 0) return this.add(bytes, starts, lengths, positions);
    const from = this.count;
    this.count += positions.length;
    this.#indexes = withCapacity(this.#indexes, this.count).fill(entry, from, this.count);
  }

  canIndex(count: number): boolean {
    // Binary values may also fill the dictionary by their size.
    return (
      !this.#mayBePlain &&
      this.#indexes instanceof Uint16Array &&
      this.#entries + count <= MAX_DICTIONARY_ENTRIES
    );
  }

  takeBack(count: number): Uint16Array {
    this.count -= count;
    return this.#indexes.subarray(this.count, this.count + count) as Uint16Array;
  }

  addIndexes(count: number): Uint16Array {
    this.#indexes = withCapacity(this.#indexes, (this.count += count));
    return this.#indexes.subarray(this.count - count, this.count) as Uint16Array;
  }

  takePage(sink: ByteSink): number {
    if (
      this.#mayBePlain &&
      !this.#plain &&
      this.#usedEntries === 0 &&
      !isWorthADictionary(this.#entries, this.count)
    )
      this.#giveUpDictionary();
    const plain = this.#plain;
    if (plain) {
      this.#widenBounds(plain);
      sink.append(plain.written());
      plain.length = 0;
    } else {
      writeIndexes(sink, this.#indexes, this.count, this.#entries);
      this.#usedEntries = this.#entries;
    }
    this.count = 0;
    return plain ? ENCODINGS.plain : ENCODINGS.dictionary;
  }

  dictionary(): { entries: number; bytes: Uint8Array } {
    return { entries: this.#entries, bytes: this.#dictionary.written() };
  }

  bounds(): Bounds | undefined {
    this.#widenBounds(this.#dictionary);
    const [min, max] = [this.#min, this.#max];
    return min && max && Math.max(min.length, max.length) <= MAX_BOUND_BYTES ? [min, max] : undefined;
  }

  #widenIndexes(newEntries: number): void {
    if (this.#entries + newEntries > MAX_DICTIONARY_ENTRIES && this.#indexes instanceof Uint16Array)
      this.#indexes = Int32Array.from(this.#indexes);
  }

  /** Returns how many it added before the dictionary was full. */
  #addIndexed(bytes: Uint8Array, starts: Int32Array, lengths: Int32Array, positions: Int32Array): number {
    const indexes = (this.#indexes = withCapacity(this.#indexes, this.count + positions.length));
    const { count } = this;
    const view = viewOf(bytes);
    recentLengths.fill(-1);
    let i = 0;
    for (; i < positions.length; i++) {
      const start = starts[positions[i]];
      const length = lengths[positions[i]];
      const recent = Math.imul(start, 0x9e3779b1) >>> Math.clz32(RECENT - 1);
      if (recentStarts[recent] !== start || recentLengths[recent] !== length) {
        const entry = this.#entryFor(view, start, length);
        if (entry < 0) break;
        recentStarts[recent] = start;
        recentLengths[recent] = length;
        recentEntries[recent] = entry;
      }
      indexes[count + i] = recentEntries[recent];
    }
    this.count += i;
    return i;
  }

  /** -1 for a new value that the dictionary has no room for. */
  #entryFor(view: DataView, start: number, length: number): number {
    const slots = this.#slots;
    const offsets = this.#offsets;
    const dictionary = this.#dictionary;
    const mask = slots.length - 2;
    const hashed = hash(view, start, length);
    let slot = (hashed >>> Math.clz32(mask)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hashed) continue;
      const entry = slots[slot] - 1;
      const at = offsets[entry] + 4;
      if (offsets[entry + 1] - at === length && isSame(dictionary.view, at, view, start, length))
        return entry;
    }
    if (
      this.#mayBePlain &&
      (this.#entries === MAX_DICTIONARY_ENTRIES || dictionary.length + length > MAX_DICTIONARY_BYTES)
    )
      return -1;
    writePlain(dictionary, view, start, length);
    slots[slot] = ++this.#entries;
    slots[slot + 1] = hashed;
    if (this.#entries === offsets.length) this.#offsets = withCapacity(offsets, this.#entries + 1);
    this.#offsets[this.#entries] = dictionary.length;
    if (this.#entries * 4 > slots.length) this.#growSlots();
    return this.#entries - 1;
  }

  #growSlots(): void {
    const before = this.#slots;
    const slots = (this.#slots = new Int32Array(before.length * 4));
    const mask = slots.length - 2;
    for (let from = 0; from < before.length; from += 2) {
      if (before[from] === 0) continue;
      let slot = (before[from + 1] >>> Math.clz32(mask)) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = before[from];
      slots[slot + 1] = before[from + 1];
    }
  }

  /** Rewrites the open page as plain values, and drops the dictionary entries that only that page used. */
  #giveUpDictionary(): ByteSink {
    const plain = (this.#plain = new ByteSink());
    for (const entry of this.#indexes.subarray(0, this.count)) {
      const at = this.#offsets[entry] + 4;
      writePlain(plain, this.#dictionary.view, at, this.#offsets[entry + 1] - at);
    }
    this.#entries = this.#usedEntries;
    this.#dictionary.length = this.#offsets[this.#entries];
    return plain;
  }

  #widenBounds(values: ByteSink): void {
    if (values.length === 0) return;
    const [least, greatest] = [-1, 1].map((order) => {
      const at = findExtreme(values, order);
      return values.bytes.slice(at, at + values.view.getInt32(at - 4, true));
    });
    if (!this.#min || Buffer.compare(least, this.#min) < 0) this.#min = least;
    if (!this.#max || Buffer.compare(greatest, this.#max) > 0) this.#max = greatest;
  }
}
