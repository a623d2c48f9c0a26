import { copyWords, type ByteViews } from '@tripline/core';
import { BSON_TAG, encodeName, valueEnd } from '@tripline/core/bson';

/** How far past an element's name `takeBlock` may read. */
export const OVERREAD_BYTES = 16;

/** The tags and the values of one top-level field, as documents are split. */
export class FieldValues implements ByteViews {
  readonly isWanted: boolean;
  /** With its NUL. */
  readonly nameBytes: number;
  tags: Uint8Array = new Uint8Array(0);
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  end = 0;
  /** The name's first two words, and masks for as much of them as it fills. */
  readonly #head: Int32Array;
  /** The rest of the name, 8 bytes at a time. The last run overlaps the one before. */
  readonly #tail: Float64Array;

  constructor(name: string, isWanted: boolean) {
    const encoded = encodeName(name);
    const { length } = encoded;
    const head = new Uint8Array(16);
    head.fill(0xff, 8, 8 + length).set(encoded.subarray(0, 8));
    const view = new DataView(encoded.buffer);
    this.isWanted = isWanted;
    this.nameBytes = length;
    this.#head = new Int32Array(head.buffer);
    this.#tail = new Float64Array(Math.ceil(length / 8) - 1).map((_, i) =>
      view.getFloat64(Math.min(8 * i + 8, length - 8), true),
    );
  }

  reserveRows(rows: number): void {
    if (rows <= this.tags.length) return;
    const tags = new Uint8Array(Math.max(rows, this.tags.length * 2));
    tags.set(this.tags);
    this.tags = tags;
  }

  append(from: ByteViews, start: number, end: number): void {
    this.#reserveBytes(end - start + 4);
    copyWords(from, start, end - start, this, this.end);
    this.end += end - start;
  }

  /**
   * Takes this field from each of some documents that has it next, and moves that document's place in `elements` on.
   * With the name and the buffers in locals, this is several times as fast as going from field to field.
   */
  takeBlock(from: ByteViews, elements: Int32Array, count: number, firstRow: number): void {
    const { bytes, view } = from;
    const { nameBytes, isWanted } = this;
    const [first, second, firstMask, secondMask] = this.#head;
    const tail = this.#tail;
    if (isWanted) this.reserveRows(firstRow + count);
    if (isWanted) this.#reserveBytes(8 * count);
    const { tags } = this;
    let { view: to, end } = this;
    documents: for (let i = 0; i < count; i++) {
      const tag = bytes[elements[i]];
      const name = elements[i] + 1;
      if (tag === 0 || (view.getInt32(name, true) & firstMask) !== first) continue;
      if ((view.getInt32(name + 4, true) & secondMask) !== second) continue;
      // Bytes that spell NaN never match, which only sends their document the slow way.
      for (let run = 0; run < tail.length; run++)
        if (view.getFloat64(name + Math.min(8 * run + 8, nameBytes - 8), true) !== tail[run])
          continue documents;
      const value = name + nameBytes;
      const isLong = tag === BSON_TAG.double || tag === BSON_TAG.int64 || tag === BSON_TAG.date;
      const length = isLong ? 8 : valueEnd(bytes, tag, value) - value;
      elements[i] = value + length;
      if (!isWanted) continue;
      tags[firstRow + i] = tag;
      if (length <= 8) {
        to.setInt32(end, view.getInt32(value, true), true);
        to.setInt32(end + 4, view.getInt32(value + 4, true), true);
      } else {
        this.end = end;
        this.#reserveBytes(length + 8 * (count - i));
        to = this.view;
        copyWords(from, value, length, this, end);
      }
      end += length;
    }
    this.end = end;
  }

  /** Forgets the rows from `row` on, whose values begin at `end`. */
  truncate(row: number, end: number): void {
    this.tags.fill(0, row);
    this.end = end;
  }

  clear(): void {
    // Fields that were each large at another time must not all stay so.
    if (this.end < this.bytes.length / 8) this.#use(new Uint8Array(0));
    this.truncate(0, 0);
  }

  #reserveBytes(more: number): void {
    if (this.end + more <= this.bytes.length) return;
    const bytes = new Uint8Array(Math.max(this.end + more, this.bytes.length * 2));
    bytes.set(this.bytes.subarray(0, this.end));
    this.#use(bytes);
  }

  #use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
