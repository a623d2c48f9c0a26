import { isUtf8 } from 'node:buffer';
import { SHORT_COPY_BYTES, wordAt, type ByteViews } from '@tripline/core';
import type { Output } from '../../task-buffer.ts';

export type { Output };

/** Writes a value at `at`, and returns where it ends. `index` includes the column's offset. */
export type ValueWriter = (index: number, output: Output, at: number) => number;

/** A value that PostgreSQL has no room for. The encoder finds its row, which is rejected. */
export class UnfitValueError extends Error {}

/** The server would refuse these too, but it cannot name the file's row. */
export function checkText(text: Uint8Array): void {
  if (text.includes(0))
    throw new UnfitValueError("the text has a NUL character, which PostgreSQL's text cannot hold");
  if (!isUtf8(text)) throw new UnfitValueError('the text is not valid UTF-8');
}

export function needRoom({ bytes }: Output, end: number): void {
  if (end > bytes.length) throw new RangeError('Out of room');
}

/** Writes a length and makes sure of the room after it. Returns where the value ends. */
export function writeLength(length: number, output: Output, at: number): number {
  needRoom(output, at + 4 + length);
  output.view.setInt32(at, length);
  return at + 4 + length;
}

const EACH_BYTE = 0x01010101;
const LETTERS = 0x61616161;

/** Of four ASCII bytes, sets the top bit of some byte if any is less than `limit`. */
function anyBelow(word: number, limit: number): number {
  return word - limit * EACH_BYTE;
}

/**
 * Copies text four bytes at a time, and may overwrite the three bytes after it. Returns whether it is
 * plain: ASCII with no NUL, and `inJson` with nothing to escape either.
 */
export function copyPlainText(
  from: ByteViews,
  start: number,
  length: number,
  { view }: Output,
  at: number,
  inJson: boolean,
): boolean {
  let odd = 0;
  for (let i = 0; i < length; i += 4) {
    let word = wordAt(from, start + i);
    view.setInt32(at + i, word, true);
    if (length - i < 4) {
      // Letters stand in for the bytes that belong to the next value.
      const beyond = -1 << (8 * (length - i));
      word = (word & ~beyond) | (LETTERS & beyond);
    }
    odd |= word | anyBelow(word, inJson ? 0x20 : 1);
    if (inJson) odd |= anyBelow(word ^ (0x22 * EACH_BYTE), 1) | anyBelow(word ^ (0x5c * EACH_BYTE), 1);
  }
  return (odd & 0x80808080) === 0;
}

/** Writes a cell of a text column. Plain text takes the quick way, and the rest is checked. */
export function writeCell(
  from: ByteViews,
  start: number,
  length: number,
  output: Output,
  at: number,
): number {
  return length <= SHORT_COPY_BYTES && copyPlainText(from, start, length, output, at + 4, false)
    ? writeLength(length, output, at)
    : writeText(from.bytes, start, length, output, at);
}

/** Above this many bytes, the runtime's own copy and checks beat a loop. */
const SHORT_TEXT = 48;

export function writeText(
  from: Uint8Array,
  start: number,
  length: number,
  output: Output,
  at: number,
): number {
  const end = writeLength(length, output, at);
  const { bytes } = output;
  if (length > SHORT_TEXT) {
    const text = from.subarray(start, start + length);
    checkText(text);
    bytes.set(text, at + 4);
    return end;
  }
  // The top bit is set by a NUL, and by any byte that is not ASCII.
  let odd = 0;
  for (let i = 0; i < length; i++) {
    const byte = (bytes[at + 4 + i] = from[start + i]);
    odd |= byte | (byte - 1);
  }
  if (odd & 0x80) checkText(from.subarray(start, start + length));
  return end;
}
