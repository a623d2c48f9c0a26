import { isUtf8 } from 'node:buffer';
import type { Lines } from '@tripline/core';
import { openSliceBytes } from '../slice-bytes.ts';
import { changedWhileRead, faultColumn } from '../text/line-faults.ts';
import { Framer } from './framer.ts';
import type { DocumentSpan } from './slice.ts';
import { documentProblem } from './syntax.ts';
import { OPEN_OBJECT } from './tokens.ts';

/** Zeros after the text. They end every token, and a reader may load a word that begins at the last byte. */
export const PADDING = 16;
const QUOTED_BYTES = 200;

/**
 * Walks a slice's documents as byte ranges. Its buffer serves the next slice too.
 *
 *     documents.open(slice);
 *     while (documents.next()) if (documents.isRejected || !parse(documents)) addNulls(documents.row);
 *
 * A line of JSON Lines comes with its syntax unchecked. Its parser must end exactly at `end`, or else call `reject`.
 */
export class SliceDocuments {
  /** The slice's text, and then `PADDING`. */
  bytes: Buffer = Buffer.of();
  /** The document's bytes, with no space before them. */
  start = 0;
  end = 0;
  /** Its index among the slice's rows. */
  row = -1;
  /** Unless this is set, the document is UTF-8, begins with `{` and ends with `}`. */
  isRejected = false;
  #framer = new Framer('sequence', 1);
  #numbers = new Float64Array(0);
  #faults = new Map<number, Buffer>();
  #isUtf8 = true;

  open(span: DocumentSpan): void {
    const { position, bytes: size, rows } = span;
    if (this.bytes.length < size + PADDING)
      this.bytes = Buffer.allocUnsafeSlow(Math.ceil(size * 1.25) + PADDING);
    const text = this.bytes.subarray(0, size);
    const source = openSliceBytes(span);
    try {
      if (!source.read(text, position)) throw changedWhileRead();
    } finally {
      source.close();
    }
    this.bytes.fill(0, size, size + PADDING);
    this.#isUtf8 = isUtf8(text);
    this.#numbers = new Float64Array(rows);
    this.#faults = new Map();
    this.row = -1;
    this.#framer = new Framer(span.framing, span.line, span.sharesLines);
    this.#framer.feed(text, true, true);
    for (let skipped = 0; skipped < span.skip; skipped++) this.#framer.next();
  }

  /** Moves to the next document. False after the slice's last. */
  next(): boolean {
    if (this.row + 1 === this.#numbers.length) return false;
    const framer = this.#framer;
    const found = framer.next();
    if (found === 'end') throw changedWhileRead();
    this.start = framer.start;
    this.end = framer.end;
    this.#numbers[++this.row] = framer.firstLine;
    this.isRejected = false;
    if (found === 'broken' || this.bytes[this.start] !== OPEN_OBJECT) this.reject();
    else if (!this.#isUtf8 && !isUtf8(this.bytes.subarray(this.start, this.end))) this.reject();
    return true;
  }

  /** Rejects the document's row. A fault in its syntax is named before `problem`, whose words follow "the document". */
  reject(problem?: string): void {
    const document = this.bytes.subarray(this.start, this.end);
    const cause = documentProblem(document) ?? problem;
    if (cause === undefined) throw changedWhileRead();
    const text = document.toString('utf8', 0, QUOTED_BYTES).replace(/\s*[\r\n]\s*/g, ' ');
    this.#faults.set(this.row, Buffer.from(`the document ${cause}: ${text}`));
    this.isRejected = true;
  }

  /** Each row's line, and the causes of those that were rejected. */
  lines(): Lines {
    return { numbers: this.#numbers, faults: faultColumn(this.#faults, this.#numbers.length) };
  }
}
