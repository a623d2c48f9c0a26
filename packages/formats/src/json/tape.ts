import { MAX_DOCUMENT_DEPTH } from '../limits.ts';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  isDigit,
  skipNumber,
  skipPlainWords,
  skipSpace,
  skipString,
  skipWord,
} from './tokens.ts';

/**
 * One parsed document, as a list of its values in the order of the text. A value is its index in that list, and its
 * first byte tells its kind. An object's names and values alternate. Its arrays serve the next document too.
 */
export class Tape {
  bytes: Buffer = Buffer.of();
  /** Each value's bytes, with any quotes and brackets. */
  starts: Int32Array = new Int32Array(256);
  ends: Int32Array = new Int32Array(256);
  /** The value that follows each one and all that it holds. */
  nexts: Int32Array = new Int32Array(256);
  /** 1 for a string that may have a backslash. */
  escaped: Uint8Array = new Uint8Array(256);
  #size = 0;
  #view = new DataView<ArrayBufferLike>(new ArrayBuffer(0));

  /** False unless the bytes are one value of strict JSON, which is then value 0. */
  read(bytes: Buffer, start: number, end: number): boolean {
    if (bytes !== this.bytes)
      [this.bytes, this.#view] = [bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)];
    this.#size = 0;
    return this.#value(bytes, start, 0) === end;
  }

  firstByte(value: number): number {
    return this.bytes[this.starts[value]];
  }

  /** A string's text, or any other value's JSON. */
  text(value: number): string {
    const [start, end] = [this.starts[value], this.ends[value]];
    if (this.bytes[start] !== QUOTE) return this.bytes.toString('utf8', start, end);
    if (this.escaped[value] === 0) return this.bytes.toString('utf8', start + 1, end - 1);
    return JSON.parse(this.bytes.toString('utf8', start, end)) as string;
  }

  /** Whether a value is spelt with just these bytes. */
  isSpelt(value: number, spelling: Uint8Array): boolean {
    const { bytes } = this;
    const start = this.starts[value];
    if (this.ends[value] - start !== spelling.length) return false;
    for (let i = spelling.length - 2; i > 0; i--) if (bytes[start + i] !== spelling[i]) return false;
    return true;
  }

  /** Like the functions that skip a token, this and the next return where the value ends, or a negative number. */
  #value(bytes: Buffer, start: number, level: number): number {
    const first = bytes[start];
    if (first === QUOTE) return this.#string(bytes, start);
    const value = this.#add(start);
    let end: number;
    if (first === OPEN_OBJECT || first === OPEN_LIST)
      end = level < MAX_DOCUMENT_DEPTH ? this.#members(bytes, start, level + 1) : -1;
    else end = first === MINUS || isDigit(first) ? skipNumber(bytes, start) : skipWord(bytes, start);
    this.ends[value] = end;
    this.nexts[value] = this.#size;
    return end;
  }

  #string(bytes: Buffer, start: number): number {
    const value = this.#add(start);
    const stop = skipPlainWords(this.#view, start + 1, bytes.length - 4);
    const isPlain = bytes[stop] === QUOTE;
    this.escaped[value] = isPlain ? 0 : 1;
    this.nexts[value] = value + 1;
    return (this.ends[value] = isPlain ? stop + 1 : skipString(bytes, start));
  }

  #members(bytes: Buffer, start: number, level: number): number {
    const closer = bytes[start] === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_LIST;
    let at = skipSpace(bytes, start + 1);
    if (bytes[at] === closer) return at + 1;
    for (;;) {
      if (closer === CLOSE_OBJECT) {
        if (bytes[at] !== QUOTE || (at = this.#string(bytes, at)) < 0) return -1;
        if (bytes[at] !== COLON && bytes[(at = skipSpace(bytes, at))] !== COLON) return -1;
        if (bytes[++at] <= SPACE) at = skipSpace(bytes, at);
      }
      if ((at = this.#value(bytes, at, level)) < 0) return -1;
      if (bytes[at] <= SPACE) at = skipSpace(bytes, at);
      if (bytes[at] !== COMMA) return bytes[at] === closer ? at + 1 : -1;
      if (bytes[++at] <= SPACE) at = skipSpace(bytes, at);
    }
  }

  #add(start: number): number {
    if (this.#size === this.starts.length) this.#grow();
    this.starts[this.#size] = start;
    return this.#size++;
  }

  #grow(): void {
    const size = this.#size * 2;
    [this.starts, this.ends, this.nexts] = [this.starts, this.ends, this.nexts].map((array) =>
      grown(array, size),
    );
    this.escaped = grown(this.escaped, size);
  }
}

/** A longer copy, with zeros after the old values. */
export function grown<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}
