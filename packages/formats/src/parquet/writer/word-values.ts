import { withCapacity, type ByteSink } from './byte-sink.ts';
import { writeIndexes, writeRun } from './run-length.ts';
import { ArrayPool } from './array-pool.ts';
import type { IndexedValues } from './known-codes.ts';
import { ENCODINGS, MAX_DICTIONARY_ENTRIES, isWorthADictionary, type Bounds, type Values } from './values.ts';
import { WordBounds, type WordOrder } from './word-bounds.ts';

const indexPool = new ArrayPool<Uint16Array>(new Uint16Array(0));
const wordPool = new ArrayPool<Int32Array>(new Int32Array(0));

const FIRST_ENTRIES = 128;
/** A larger table would not stay in the CPU's cache. It is a quarter full at most. */
const MAX_SLOTS = 1 << 18;

function hash(low: number, high: number): number {
  return Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x85ebca6b), 0x9e3779b1);
}

/** Whether all the values are equal. Comparing the page with itself, shifted by one value, is a single memcmp. */
function isRun({ buffer }: Int32Array, count: number, width: number): boolean {
  const bytes = (count - 1) * width * 4;
  return Buffer.from(buffer, 0, bytes).equals(Buffer.from(buffer, width * 4, bytes));
}

/** Numbers of 32 or 64 bits. All are held as words, so that one hash table serves every type. */
export class WordValues implements Values, IndexedValues {
  /** The number of 32-bit words in one value. */
  readonly width: number;
  /** The open page. Callers `reserve`, write from `count` on, and then raise `count`. */
  words: Int32Array = wordPool.take();
  count: number = 0;
  readonly #bounds: WordBounds;
  #encoding: number = ENCODINGS.dictionary;
  /** The open page's first `#indexed` values have an index here, and need not be in `words`. */
  #indexes = indexPool.take();
  #indexed = 0;
  #keys: Int32Array;
  #entries = 0;
  /** The number of entries that the finished pages may refer to. */
  #usedEntries = 0;
  /** Open addressing: an entry's index plus one, or 0. A sparse table rarely needs a second probe, which is slow. */
  #slots = new Uint16Array(FIRST_ENTRIES * 8);

  constructor(width: number, order: WordOrder) {
    this.width = width;
    this.#keys = new Int32Array(FIRST_ENTRIES * width);
    this.#bounds = new WordBounds(order, width);
  }

  get size(): number {
    return this.count * this.width * 4;
  }

  reserve(values: number): Int32Array {
    // Rounded up to an even length, since a column of 64-bit values may reuse the buffer.
    const words = (this.count + values) * this.width;
    return (this.words = withCapacity(this.words, words + (words & 1)));
  }

  canIndex(count: number): boolean {
    return (
      this.#encoding === ENCODINGS.dictionary &&
      this.#indexed === this.count &&
      this.#entries + count <= MAX_DICTIONARY_ENTRIES
    );
  }

  takeBack(count: number): Uint16Array {
    this.#index(this.count);
    this.#indexed = this.count -= count;
    return this.#indexes.subarray(this.count, this.count + count);
  }

  addIndexes(count: number): Uint16Array {
    this.#indexed = this.count += count;
    this.#indexes = withCapacity(this.#indexes, this.count);
    return this.#indexes.subarray(this.count - count, this.count);
  }

  takePage(sink: ByteSink): number {
    if (this.#encoding === ENCODINGS.dictionary && !this.#writeIndexes(sink))
      this.#encoding = ENCODINGS.plain;
    if (this.#encoding === ENCODINGS.plain) {
      this.#bounds.add(this.words, this.count);
      sink.append(new Uint8Array(this.words.buffer, 0, this.size));
    }
    this.#indexed = this.count = 0;
    return this.#encoding;
  }

  dictionary(): { entries: number; bytes: Uint8Array } {
    return {
      entries: this.#entries,
      bytes: new Uint8Array(this.#keys.buffer, 0, this.#entries * this.width * 4),
    };
  }

  bounds(): Bounds | undefined {
    wordPool.give(this.words);
    indexPool.give(this.#indexes);
    this.#bounds.add(this.#keys, this.#entries);
    return this.#bounds.result();
  }

  /** False if the page is better plain, or overflows the dictionary. All its values are then in `words`. */
  #writeIndexes(sink: ByteSink): boolean {
    const { count, width } = this;
    const given = this.#indexed;
    const isConstant = given === 0 && this.#entries <= 1 && isRun(this.words, count, width) && this.#index(1);
    const fits = (isConstant && this.#entries === 1) || this.#index(count);
    if (this.#entries === 1) {
      sink.byte(1);
      writeRun(sink, 0, count, 1);
    } else if (fits && (this.#usedEntries > 0 || isWorthADictionary(this.#entries, count))) {
      writeIndexes(sink, this.#indexes, count, this.#entries);
    } else {
      const words = this.reserve(0);
      for (let i = 0; i < given; i++) {
        for (let word = 0; word < width; word++)
          words[i * width + word] = this.#keys[this.#indexes[i] * width + word];
      }
      this.#entries = this.#usedEntries;
      return false;
    }
    this.#usedEntries = this.#entries;
    return true;
  }

  /** Gives the open page's first `count` values an index. False if the dictionary overflows. */
  #index(count: number): boolean {
    this.#indexes = withCapacity(this.#indexes, count);
    while ((this.#indexed = this.#indexWhileRoom(this.#indexed, count)) < count) {
      if (this.#entries === MAX_DICTIONARY_ENTRIES) return false;
      this.#grow();
    }
    return true;
  }

  /** The hot loop. It stops at a new value that the table has no room for, and returns that value's position. */
  #indexWhileRoom(from: number, count: number): number {
    const { words, width } = this;
    const keys = this.#keys;
    const slots = this.#slots;
    const indexes = this.#indexes;
    const mask = slots.length - 1;
    const shift = Math.clz32(mask);
    const last = width - 1;
    const room = Math.min(keys.length >>> last, MAX_DICTIONARY_ENTRIES);
    for (let i = from; i < count; i++) {
      const low = words[i << last];
      const high = words[(i << last) + last];
      let slot = hash(low, high) >>> shift;
      let entry = slots[slot] - 1;
      while (entry >= 0 && (keys[entry << last] !== low || keys[(entry << last) + last] !== high))
        entry = slots[(slot = (slot + 1) & mask)] - 1;
      if (entry < 0) {
        if (this.#entries === room) return i;
        entry = this.#entries++;
        keys[entry << last] = low;
        keys[(entry << last) + last] = high;
        slots[slot] = entry + 1;
      }
      indexes[i] = entry;
    }
    return count;
  }

  #grow(): void {
    const { width } = this;
    const keys = (this.#keys = withCapacity(this.#keys, this.#keys.length * 4));
    const slots = (this.#slots = new Uint16Array(Math.min(MAX_SLOTS, this.#slots.length * 4)));
    const mask = slots.length - 1;
    for (let entry = 0; entry < this.#entries; entry++) {
      let slot = hash(keys[entry * width], keys[entry * width + width - 1]) >>> Math.clz32(mask);
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = entry + 1;
    }
  }
}
