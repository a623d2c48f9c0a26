import { BSON_TAG, elementsOf, encodeName, findElement, valueEnd, valueStart } from '@tripline/core/bson';
import { rowNumber, type Rows } from '../encoded-rows.ts';
import { DOCUMENT_HEAD_BYTES } from '../ids.ts';

const ID = encodeName('_id');

/**
 * Shows that a load's documents all have different `_id`s, from a hash of each. Values that MongoDB finds equal have
 * one hash, so it can only err by doubting.
 */
export class IdHashes {
  /** By row, so that a batch which is written twice counts once. 0 for a row that was not written. */
  readonly #hashes: Float64Array;
  readonly #number = Buffer.alloc(8);
  #low = 0;
  #high = 0;
  #isInDoubt = false;

  constructor(rows: number) {
    this.#hashes = new Float64Array(rows);
  }

  add(rows: Rows): void {
    const { bytes, starts } = rows;
    for (let i = 0; i < starts.length; i++) {
      const id = findElement(bytes, starts[i] + DOCUMENT_HEAD_BYTES, ID);
      this.#low = this.#high = 1;
      if (id < 0) this.#isInDoubt = true;
      else this.#addValue(bytes, id);
      this.#hashes[rowNumber(rows, i) - 1] = (this.#high >>> 12) * 2 ** 32 + (this.#low >>> 0) + 1;
    }
  }

  /** Call it once, after the last `add`. */
  areDistinct(): boolean {
    if (this.#isInDoubt) return false;
    const hashes = this.#hashes.sort();
    for (let i = 1; i < hashes.length; i++) if (hashes[i] === hashes[i - 1] && hashes[i] > 0) return false;
    return true;
  }

  #addValue(bytes: Buffer, element: number): void {
    const tag = bytes[element];
    const at = valueStart(bytes, element);
    if (tag === BSON_TAG.document || tag === BSON_TAG.array)
      for (const member of elementsOf(bytes, at)) this.#addValue(bytes, member);
    else if (tag === BSON_TAG.int32) this.#addNumber(bytes.readInt32LE(at));
    else if (tag === BSON_TAG.double) this.#addNumber(bytes.readDoubleLE(at));
    // A decimal may equal a number of any type, and a scope may hold one.
    else if (tag === BSON_TAG.decimal || tag === BSON_TAG.codeWithScope) this.#isInDoubt = true;
    else this.#addBytes(bytes, at, valueEnd(bytes, tag, at));
  }

  /** A whole number is hashed as the int64 that equals it. */
  #addNumber(value: number): void {
    const number = this.#number;
    if (Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63) {
      const high = Math.floor(value / 2 ** 32);
      number.writeUInt32LE(value - high * 2 ** 32);
      number.writeInt32LE(high, 4);
    } else number.writeDoubleLE(Number.isNaN(value) ? Infinity : value);
    this.#addBytes(number, 0, number.length);
  }

  #addBytes(bytes: Buffer, start: number, end: number): void {
    let low = this.#low;
    let high = this.#high;
    for (let at = start; at < end; at++) {
      low = Math.imul(low ^ bytes[at], 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high + low, 0x85ebca6b);
      high ^= high >>> 13;
    }
    this.#low = low;
    this.#high = high;
  }
}
