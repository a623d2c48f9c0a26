import type { SourceColumn } from '@tripline/core';
import type { PlainRows } from './plain-rows.ts';
import { BACKSLASH, QUOTE } from './scanner.ts';

/** Cells are copied eight bytes at a time, so a copy may read and write this far past a cell's end. */
export const OVERRUN = 8;

/** The control characters that PostgreSQL and MySQL write as a backslash and a letter. */
const ESCAPED_CONTROLS = new Map(
  Object.entries({ 0: 0, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, Z: 26 }).map(([letter, byte]) => [
    letter.charCodeAt(0),
    byte,
  ]),
);

/** Copies UTF-8 as doubles. Only a NaN could change on the way, and no eight bytes of UTF-8 spell one. */
function copy(from: DataView, start: number, end: number, into: DataView, position: number): void {
  for (let at = start, to = position; at < end; at += 8, to += 8)
    into.setFloat64(to, from.getFloat64(at, true), true);
}

/** Builds one column of text in Arrow's layout. Its buffers are reused for the next slice. */
export class TextColumnBuilder {
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);
  #offsets = new Int32Array(1);
  #validity = new Uint8Array(0);
  #quoted?: Uint8Array;
  #rows = 0;
  #size = 0;
  #nulls = 0;

  begin(rows: number): void {
    if (this.#offsets.length <= rows)
      [this.#offsets, this.#validity] = [new Int32Array(rows + 1), new Uint8Array((rows >> 3) + 1)];
    this.#validity.fill(0xff, 0, (rows >> 3) + 1);
    this.#rows = rows;
    this.#quoted = undefined;
    this.#size = this.#nulls = 0;
  }

  markQuoted(row: number): void {
    (this.#quoted ??= new Uint8Array((this.#rows >> 3) + 1))[row >> 3] |= 1 << (row & 7);
  }

  addNull(row: number): void {
    this.#markNull(row);
    this.#offsets[row + 1] = this.#size;
  }

  add(row: number, from: DataView, start: number, end: number): void {
    if (this.#size + end - start + OVERRUN > this.#bytes.length) this.#grow(end - start);
    copy(from, start, end, this.#view, this.#size);
    this.#offsets[row + 1] = this.#size += end - start;
  }

  /** Adds one field of each row of a block. The first becomes row `firstRow`. */
  addBlock(
    firstRow: number,
    from: DataView,
    { bounds, stride, quote, rows }: PlainRows,
    field: number,
  ): void {
    const offsets = this.#offsets;
    let view = this.#view;
    let room = this.#bytes.length - OVERRUN;
    let size = this.#size;
    for (let row = firstRow, bound = field; row < firstRow + rows; row++, bound += stride) {
      let start = bounds[bound] + 1;
      let end = bounds[bound + 1];
      if (from.getUint8(start) === quote) {
        this.markQuoted(row);
        start++;
        end--;
      }
      if (size + end - start > room) {
        this.#size = size;
        this.#grow(end - start);
        view = this.#view;
        room = this.#bytes.length - OVERRUN;
      }
      if (start === end) this.#markNull(row);
      copy(from, start, end, view, size);
      offsets[row + 1] = size += end - start;
    }
    this.#size = size;
  }

  /** Adds a quoted field, and removes its escapes. */
  addEscaped(row: number, from: Uint8Array, start: number, end: number, backslashes: boolean): void {
    if (this.#size + end - start > this.#bytes.length) this.#grow(end - start);
    const bytes = this.#bytes;
    let to = this.#size;
    for (let at = start; at < end; at++) {
      const byte = from[at];
      const isEscape =
        byte === QUOTE ||
        (byte === BACKSLASH && backslashes && (from[at + 1] === QUOTE || from[at + 1] === BACKSLASH));
      bytes[to++] = isEscape ? from[++at] : byte;
    }
    this.#offsets[row + 1] = this.#size = to;
  }

  /** Adds a field of a file with no quotes, in which a backslash escapes any character. */
  addBackslashed(row: number, from: Uint8Array, start: number, end: number): void {
    if (this.#size + end - start > this.#bytes.length) this.#grow(end - start);
    const bytes = this.#bytes;
    let to = this.#size;
    for (let at = start; at < end; at++) {
      const isEscape = from[at] === BACKSLASH && at + 1 < end;
      bytes[to++] = isEscape ? (ESCAPED_CONTROLS.get(from[++at]) ?? from[at]) : from[at];
    }
    this.#offsets[row + 1] = this.#size = to;
  }

  finish(rows: number): SourceColumn {
    const validity = this.#nulls > 0 ? this.#validity : undefined;
    return {
      kind: 'text',
      offsets: this.#offsets.subarray(0, rows + 1),
      bytes: this.#bytes.subarray(0, this.#size),
      offset: 0,
      validity,
      quoted: this.#quoted,
    };
  }

  #markNull(row: number): void {
    this.#validity[row >> 3] &= ~(1 << (row & 7));
    this.#nulls++;
  }

  #grow(more: number): void {
    const grown = new Uint8Array(
      Math.max(this.#size + more + OVERRUN, this.#bytes.length * 2, this.#rows * 4),
    );
    grown.set(this.#bytes.subarray(0, this.#size));
    [this.#bytes, this.#view] = [grown, new DataView(grown.buffer)];
  }
}
