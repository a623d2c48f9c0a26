import { KINDS, isList, isScalar, type Value } from './value.ts';

const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);
const [LIST, MAP, SPELLED] = [0x100, 0x200, 0x400];
const utf8 = new TextEncoder();

function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** A quick 64-bit digest of values. It finds accidents, and is not meant to withstand a forger. */
export class Digest {
  low = 0;
  high = 0;
  #text = new Uint8Array(256);

  begin(seed: number): this {
    this.low = seed;
    this.high = Math.imul(seed, 0x27d4eb2f) ^ 0x165667b1;
    return this;
  }

  /** Each step can be undone, so values that differ in one word never have one digest. */
  word(word: number): void {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + (low ^ (low >>> 15)), 0x85ebca77);
    this.high = high ^ (high >>> 13);
    this.low = (((low << 13) | (low >>> 19)) + this.high) | 0;
  }

  number(kind: number, value: number): void {
    // There are many NaNs.
    DOUBLE[0] = Number.isNaN(value) ? 0 : value;
    this.word(Number.isNaN(value) ? -kind : kind);
    this.word(WORDS[0]);
    this.word(WORDS[1]);
  }

  bytes(kind: number, bytes: Uint8Array, start: number, end: number): void {
    this.word(kind | SPELLED);
    this.word(end - start);
    let at = start;
    for (; at + 4 <= end; at += 4)
      this.word(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    let rest = 0;
    for (; at < end; at++) rest = (rest << 8) | bytes[at];
    this.word(rest);
  }

  text(kind: number, text: string): void {
    if (this.#text.length < text.length * 3) this.#text = new Uint8Array(text.length * 3);
    let length = 0;
    for (let code; length < text.length && (code = text.charCodeAt(length)) < 0x80;)
      this.#text[length++] = code;
    if (length < text.length) length = utf8.encodeInto(text, this.#text).written;
    this.bytes(kind, this.#text, 0, length);
  }

  value(value: Value): void {
    if (isList(value)) {
      this.word(LIST);
      this.word(value.length);
      for (const item of value) this.value(item);
    } else if (!isScalar(value)) this.#members(value);
    else if (typeof value.value === 'number') this.number(KINDS[value.kind], value.value);
    else this.text(KINDS[value.kind], value.value);
  }

  end(): void {
    this.low = avalanche(this.low + this.high);
    this.high = avalanche(this.high ^ this.low);
  }

  /** A sum, so that their order does not count. */
  #members(members: ReadonlyMap<string, Value>): void {
    const { low, high } = this;
    let [lows, highs] = [0, 0];
    for (const [name, member] of members) {
      this.begin(MAP).text(KINDS.text, name);
      this.value(member);
      this.end();
      lows = (lows + this.low) | 0;
      highs = (highs + this.high) | 0;
    }
    this.low = low;
    this.high = high;
    this.word(MAP);
    this.word(lows);
    this.word(highs);
  }
}

const shared = new Digest();

/** Stands for a column's name in records, and seeds the digests of its cells. */
export function nameCode(name: string): number {
  shared.begin(0).text(KINDS.text, name);
  shared.end();
  return shared.low;
}

/** Two words as one exact number, for sets. Eleven bits are dropped. */
export function digestNumber(low: number, high: number): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function digestOfValue(value: Value, seed: number = 0): number {
  shared.begin(seed).value(value);
  shared.end();
  return digestNumber(shared.low, shared.high);
}
