import { IsoTime, VALUE_KINDS } from '@tripline/core';
import { base64Bytes, uuidBytes } from './binary-text.ts';
import type { Tape } from './tape.ts';
import {
  DOLLAR,
  LETTER_F,
  LETTER_N,
  LETTER_T,
  OPEN_LIST,
  OPEN_OBJECT,
  POINT,
  QUOTE,
  hexDigit,
  isDigit,
  skipNumber,
} from './tokens.ts';

/** How a number is declared. A plain one is not. */
export type NumberForm = 'plain' | 'int32' | 'int64' | 'double' | 'decimal';

const { boolean, number, string, objectId, date, binary, uuid, object, list, other } = VALUE_KINDS;
const [OID, DATE, LONG, INT, DOUBLE, DECIMAL] = [
  'oid',
  'date',
  'numberLong',
  'numberInt',
  'numberDouble',
  'numberDecimal',
].map((name) => new Uint8Array(Buffer.from(`"$${name}"`)));
/** JavaScript's dates end here, and so many milliseconds still fit 64 bits as microseconds. */
const MAX_MILLISECONDS = 8.64e15;

/**
 * Reads what a value stands for, through Extended JSON's wrappers. A wrapper that is malformed, or that no column's type
 * can hold whole, is `other`.
 */
export class TypedValue {
  /** The text of the last number, string or ObjectId, without quotes or wrapper. */
  start = 0;
  end = 0;
  form: NumberForm = 'plain';
  /** The last date: from 1970, and what it has beyond that. */
  milliseconds = 0;
  microseconds = 0;
  /** The last binary value or UUID. */
  content: Buffer = Buffer.of();
  readonly #iso = new IsoTime();

  /** One of `VALUE_KINDS`, or 0 for null. */
  read(tape: Tape, value: number): number {
    const first = tape.firstByte(value);
    if (first === QUOTE) return this.#within(tape, value, string);
    if (first === OPEN_OBJECT) {
      const isWrapper = tape.nexts[value] > value + 1 && tape.bytes[tape.starts[value + 1] + 1] === DOLLAR;
      return isWrapper ? this.#unwrap(tape, value) : object;
    }
    if (first === OPEN_LIST) return list;
    if (first === LETTER_N) return 0;
    if (first === LETTER_T || first === LETTER_F) return boolean;
    this.start = tape.starts[value];
    this.end = tape.ends[value];
    this.form = 'plain';
    return number;
  }

  #within(tape: Tape, text: number, kind: number): number {
    this.start = tape.starts[text] + 1;
    this.end = tape.ends[text] - 1;
    return kind;
  }

  #unwrap(tape: Tape, value: number): number {
    const name = value + 1;
    const inner = value + 2;
    if (tape.nexts[inner] !== tape.nexts[value]) return this.#bytes(tape, value);
    if (tape.isSpelt(name, DATE)) return this.#date(tape, inner);
    if (tape.firstByte(inner) !== QUOTE) return this.#bytes(tape, value);
    this.#within(tape, inner, string);
    if (tape.isSpelt(name, OID)) return this.#isObjectId(tape.bytes) ? objectId : other;
    if (tape.isSpelt(name, INT)) return this.#number(tape.bytes, 'int32');
    if (tape.isSpelt(name, LONG)) return this.#number(tape.bytes, 'int64');
    if (tape.isSpelt(name, DOUBLE)) return this.#number(tape.bytes, 'double');
    return tape.isSpelt(name, DECIMAL) ? this.#number(tape.bytes, 'decimal') : this.#bytes(tape, value);
  }

  #isObjectId(bytes: Buffer): boolean {
    for (let at = this.start; at < this.end; at++) if (hexDigit(bytes[at]) < 0) return false;
    return this.end - this.start === 24;
  }

  #number(bytes: Buffer, form: NumberForm): number {
    const { start, end } = this;
    const isWhole = form === 'int32' || form === 'int64';
    this.form = form;
    if (skipNumber(bytes, start) !== end)
      return !isWhole && /^(NaN|-?Infinity)$/.test(bytes.toString('latin1', start, end)) ? number : other;
    for (let at = start + 1; isWhole && at < end; at++) if (!isDigit(bytes[at])) return other;
    return number;
  }

  #date(tape: Tape, inner: number): number {
    const { bytes } = tape;
    const first = tape.firstByte(inner);
    if (first === QUOTE) {
      const iso = this.#iso;
      if (!iso.read(bytes, tape.starts[inner] + 1, tape.ends[inner] - 1) || !iso.hasZone) return other;
      const seconds = iso.days * 86_400 + iso.seconds - iso.zoneMinutes * 60;
      this.milliseconds = seconds * 1000 + Math.floor(iso.nanoseconds / 1e6);
      this.microseconds = (iso.nanoseconds % 1e6) / 1000;
      return iso.nanoseconds % 1000 === 0 ? date : other;
    }
    if (first === OPEN_OBJECT && !tape.isSpelt(inner + 1, LONG)) return other;
    if (this.read(tape, inner) !== number || bytes.subarray(this.start, this.end).includes(POINT))
      return other;
    this.milliseconds = Number(bytes.toString('latin1', this.start, this.end));
    this.microseconds = 0;
    return Number.isInteger(this.milliseconds) && Math.abs(this.milliseconds) <= MAX_MILLISECONDS
      ? date
      : other;
  }

  /** Reads `$uuid`, and `$binary` in its old form and its new. A column has nowhere to keep a subtype but these two. */
  #bytes(tape: Tape, value: number): number {
    if (!/^\$(uuid|binary|type)$/.test(tape.text(value + 1))) return other;
    const outer = JSON.parse(tape.text(value)) as Record<string, unknown>;
    const values = tape.nexts[value] - value;
    const id = values === 3 && typeof outer.$uuid === 'string' && uuidBytes(outer.$uuid);
    if (id) {
      this.content = id;
      return uuid;
    }
    const isOldForm = typeof outer.$binary === 'string';
    const { base64, subType } = (
      isOldForm ? { base64: outer.$binary, subType: outer.$type } : (outer.$binary ?? {})
    ) as Record<string, unknown>;
    if (values !== (isOldForm ? 5 : 7) || typeof base64 !== 'string' || typeof subType !== 'string')
      return other;
    const data = base64Bytes(base64);
    if (!data) return other;
    this.content = data;
    if (/^0?0$/.test(subType)) return binary;
    return /^0?4$/.test(subType) && this.content.length === 16 ? uuid : other;
  }
}
