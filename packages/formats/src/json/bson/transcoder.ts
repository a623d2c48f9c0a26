import { BSON_TAG, MAX_DOCUMENT_BYTES } from '@tripline/core/bson';
import { MAX_DOCUMENT_DEPTH } from '../../limits.ts';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DOLLAR,
  LETTER_E,
  LETTER_N,
  LETTER_T,
  MINUS,
  OPEN_LIST,
  OPEN_OBJECT,
  POINT,
  QUOTE,
  SPACE,
  ZERO,
  isDigit,
  skipNumber,
  skipSpace,
  skipString,
  skipWord,
  unescapeText,
} from '../tokens.ts';
import { BsonBuffer, DocumentFault } from './bson-buffer.ts';
import { SAFE_DIGITS, writeLongNumber } from './numbers.ts';
import { unwrap } from './wrappers.ts';

/** MongoDB refuses to store a document with more levels, itself included. An empty one does not count. */
const MAX_LEVELS = 180;
/** `0,` in a long list becomes a tag, an index of 7 digits, a NUL and 4 bytes. */
const MAX_GROWTH = 7;
/** A wrapper is longer before it is rewritten, and words are written past a value's end. */
const SLACK_BYTES = 256;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Made once, since a stack trace costs more than a document. The caller looks for the cause. */
const BAD_SYNTAX = new DocumentFault('it is not JSON');
const TOO_LARGE = new DocumentFault("it takes over MongoDB's limit of 16 MiB");

/** Hears of each top-level field once it is written: its element, and its value's JSON. Returning true ends the document there. */
export type FieldListener = (element: number, jsonStart: number, jsonEnd: number) => boolean;

/** Writes JSON as the BSON that mongoimport makes of it, with no object or string for an ordinary value. */
export class Transcoder {
  readonly out: BsonBuffer = new BsonBuffer();
  listener: FieldListener | undefined = undefined;
  #json: Buffer = Buffer.of();
  #words: DataView = new DataView(this.#json.buffer);
  #limit = 0;
  #hasStopped = false;

  /** Appends the object from `start` to `end`, after which `json` needs 4 spare bytes. After a `DocumentFault`, `out.end` is undefined. */
  append(json: Buffer, start: number, end: number): void {
    if (json !== this.#json) [this.#json, this.#words] = [json, new DataView(json.buffer, json.byteOffset)];
    const { out } = this;
    const [size, first] = [end - start, out.end];
    // Base64 and wrappers shrink, so the limit on the way is looser than the one at the end.
    const room = Math.min(size * MAX_GROWTH, MAX_DOCUMENT_BYTES + size);
    out.reserve(room + size + SLACK_BYTES);
    this.#limit = first + room + SLACK_BYTES / 2;
    this.#hasStopped = false;
    // A NUL ends every token, so a line that is cut short does not run on into the next.
    const following = json[end];
    json[end] = 0;
    try {
      if (this.#object(start, 1) !== end && !this.#hasStopped) throw BAD_SYNTAX;
    } finally {
      json[end] = following;
    }
    if (out.end - first > MAX_DOCUMENT_BYTES) throw TOO_LARGE;
  }

  /** Like the methods below, it takes where the value's JSON begins, and returns where that ends. */
  #object(from: number, level: number): number {
    const { out } = this;
    const json = this.#json;
    const start = out.end;
    out.end += 4;
    let at = this.#skipSpace(from + 1);
    for (let isOpen = json[at] !== CLOSE_OBJECT; isOpen;) {
      if (json[at] !== QUOTE) throw BAD_SYNTAX;
      const element = out.end++;
      at = this.#skipSpace(this.#text(at, true));
      if (json[at] !== COLON) throw BAD_SYNTAX;
      const value = this.#skipSpace(at + 1);
      at = this.#value(value, element, level);
      if (
        level === 1 &&
        this.listener !== undefined &&
        (this.#hasStopped = this.listener(element, value, at))
      )
        break;
      at = this.#skipSpace(at);
      if (json[at] === COMMA) at = this.#skipSpace(at + 1);
      else if (json[at] === CLOSE_OBJECT) isOpen = false;
      else throw BAD_SYNTAX;
    }
    out.bytes[out.end++] = 0;
    out.view.setInt32(start, out.end - start, true);
    return at + 1;
  }

  #list(from: number, level: number): number {
    const { out } = this;
    const { bytes } = out;
    const json = this.#json;
    const start = out.end;
    out.end += 4;
    let at = this.#skipSpace(from + 1);
    for (let index = 0, isOpen = json[at] !== CLOSE_LIST; isOpen; index++) {
      const element = out.end;
      let last = element + 1;
      for (let bound = 10; index >= bound; bound *= 10) last++;
      for (let digit = last, rest = index; digit > element; digit--, rest = (rest / 10) | 0)
        bytes[digit] = ZERO + (rest % 10);
      bytes[last + 1] = 0;
      out.end = last + 2;
      at = this.#skipSpace(this.#value(at, element, level));
      if (json[at] === COMMA) at = this.#skipSpace(at + 1);
      else if (json[at] === CLOSE_LIST) isOpen = false;
      else throw BAD_SYNTAX;
    }
    bytes[out.end++] = 0;
    out.view.setInt32(start, out.end - start, true);
    return at + 1;
  }

  #skipSpace(at: number): number {
    const json = this.#json;
    if (json[at] > SPACE) return at;
    return json[at] === SPACE && json[at + 1] > SPACE ? at + 1 : skipSpace(json, at);
  }

  #value(at: number, element: number, level: number): number {
    const { out } = this;
    const start = out.end;
    if (start > this.#limit) throw TOO_LARGE;
    const first = this.#json[at];
    if (first === QUOTE) {
      out.bytes[element] = BSON_TAG.string;
      out.end += 4;
      const end = this.#text(at, false);
      out.view.setInt32(start, out.end - start - 4, true);
      return end;
    }
    if (first === OPEN_OBJECT || first === OPEN_LIST) {
      if (level >= MAX_DOCUMENT_DEPTH) throw BAD_SYNTAX;
      const isList = first === OPEN_LIST;
      const end = isList ? this.#list(at, level + 1) : this.#object(at, level + 1);
      const mayWrap = !isList && out.bytes[start + 4] !== 0 && out.bytes[start + 5] === DOLLAR;
      const tag = isList ? BSON_TAG.array : mayWrap ? unwrap(out, start) : BSON_TAG.document;
      if (
        level >= MAX_LEVELS &&
        (tag === BSON_TAG.array || tag === BSON_TAG.document) &&
        out.bytes[start + 4] !== 0
      )
        throw new DocumentFault(`it nests deeper than MongoDB's ${MAX_LEVELS} levels`);
      out.bytes[element] = tag;
      return end;
    }
    if (first === MINUS || isDigit(first)) return this.#number(at, element);
    const end = skipWord(this.#json, at);
    if (end < 0) throw BAD_SYNTAX;
    out.bytes[element] = first === LETTER_N ? BSON_TAG.null : BSON_TAG.boolean;
    if (first !== LETTER_N) out.bytes[out.end++] = first === LETTER_T ? 1 : 0;
    return end;
  }

  /** Writes a string's characters and a NUL. It copies four bytes at a time, up to a quote, a backslash or a control character. */
  #text(quote: number, isName: boolean): number {
    const { out } = this;
    const { view } = out;
    const words = this.#words;
    const shift = out.end - quote - 1;
    for (let at = quote + 1; ; at += 4) {
      const word = words.getInt32(at, true);
      view.setInt32(at + shift, word, true);
      // Subtracting borrows into the top bit of each byte that is zero, or less than a space.
      const stops =
        (((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101) | (word - 0x20202020)) &
        ~word &
        0x80808080;
      if (stops === 0) continue;
      const stop = at + ((31 - Math.clz32(stops & -stops)) >> 3);
      if (this.#json[stop] !== QUOTE) return this.#escapedText(quote, isName);
      view.setUint8(stop + shift, 0);
      out.end = stop + shift + 1;
      return stop + 1;
    }
  }

  #escapedText(quote: number, isName: boolean): number {
    const { out } = this;
    const json = this.#json;
    const end = skipString(json, quote);
    if (end < 0) throw BAD_SYNTAX;
    let last = unescapeText(json, quote + 1, end - 1, out.bytes, out.end);
    if (last < 0) {
      last = out.end + out.bytes.write(JSON.parse(json.toString('utf8', quote, end)) as string, out.end);
      out.loss = 'surrogate';
    }
    out.bytes[last] = 0;
    if (isName && out.bytes.indexOf(0, out.end) < last) throw new DocumentFault("a field's name has a NUL");
    out.end = last + 1;
    return end;
  }

  /** A whole number is an int32 or an int64 if it fits one. Any other number is a double. */
  #number(start: number, element: number): number {
    const { out } = this;
    const json = this.#json;
    const first = json[start] === MINUS ? start + 1 : start;
    let at = first;
    let digits = 0;
    while (isDigit(json[at])) digits = digits * 10 + (json[at++] - ZERO);
    const point = at;
    if (point === first || (json[first] === ZERO && point > first + 1)) throw BAD_SYNTAX;
    if (json[at] === POINT) for (at++; isDigit(json[at]);) digits = digits * 10 + (json[at++] - ZERO);
    let tag: number;
    if (at - first > SAFE_DIGITS || at === point + 1 || (json[at] | 0x20) === LETTER_E) {
      if ((at = skipNumber(json, start)) < 0) throw BAD_SYNTAX;
      tag = writeLongNumber(json.toString('latin1', start, at), at === point, out, out.end);
    } else if (at > point) {
      // Both are exact, so the quotient is the nearest double.
      const size = digits / POWERS_OF_TEN[at - point - 1];
      out.view.setFloat64(out.end, first === start ? size : -size, true);
      tag = BSON_TAG.double;
    } else {
      const value = first === start ? digits : 0 - digits;
      out.setInt64(out.end, value);
      tag = value === (value | 0) ? BSON_TAG.int32 : BSON_TAG.int64;
    }
    out.bytes[element] = tag;
    out.end += tag === BSON_TAG.int32 ? 4 : 8;
    return at;
  }
}
