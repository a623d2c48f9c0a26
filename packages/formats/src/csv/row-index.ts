import { MAX_LINE_BYTES } from '../limits.ts';
import { CHECKPOINT_EVERY_BYTES, type Checkpoint } from '../text/checkpoints.ts';
import type { Bytes } from '../compression/decompress.ts';
import type { Layout } from './head.ts';
import type { QuoteEvidence } from './quote-evidence.ts';
import { OPENING_BRACKET } from './printed-lines.ts';
import { RecordReader } from './records.ts';
import { BACKSLASH, CR, INCOMPLETE, LF, QUOTE, SPACE, TAB } from './scanner.ts';

function indexOrEnd(bytes: Buffer, byte: number, from: number): number {
  const at = bytes.indexOf(byte, from);
  return at < 0 ? Infinity : at;
}

class RowCounter {
  readonly checkpoints: Checkpoint[];
  readonly #records: RecordReader;
  readonly #evidence?: QuoteEvidence;
  readonly #checkpointEvery: number;
  #rows = 0;
  #line: number;
  #checkpointByte: number;

  constructor(
    { dialect, names, firstByte, firstLine }: Layout,
    checkpointEvery: number,
    evidence?: QuoteEvidence,
  ) {
    this.checkpoints = [{ rows: 0, byte: firstByte, line: firstLine }];
    this.#records = new RecordReader(dialect, names.length);
    this.#evidence = evidence;
    this.#checkpointEvery = checkpointEvery;
    this.#line = firstLine;
    this.#checkpointByte = firstByte;
  }

  /**
   * Counts records until the bytes end, and returns where it stopped. `base` is the position of `bytes` in the file.
   */
  count(bytes: Buffer, start: number, base: number, isLast: boolean): number {
    const end = bytes.length - 1;
    const { delimiter, literalQuotes, backslashes } = this.#records.scanner.dialect;
    // Only a quote, or in its place a backslash, can make a row go on past its line.
    const quoteByte = literalQuotes && backslashes ? BACKSLASH : QUOTE;
    let [at, feed, carriage, quote] = [start, -1, -1, -1];
    while (at < end) {
      if (feed < at) feed = indexOrEnd(bytes, LF, at);
      if (carriage < at) carriage = indexOrEnd(bytes, CR, at);
      if (quote < at) quote = indexOrEnd(bytes, quoteByte, at);
      const first = bytes[at];
      const isFilled =
        first !== delimiter &&
        first !== OPENING_BRACKET &&
        first !== SPACE &&
        first !== TAB &&
        first !== CR &&
        first !== LF;
      // A whole line with no quote is exactly one row, even if malformed, so its fields need no scan here.
      if (isFilled && feed < end && quote > feed && carriage >= feed - 1 && feed - at < MAX_LINE_BYTES) {
        at = feed + 1;
        this.#rows++;
        this.#line++;
      } else {
        const next = this.#records.read(bytes, at, end, isLast);
        if (next === INCOMPLETE) break;
        if (quote < next) this.#evidence?.add(this.#records, bytes, at, next, this.#line);
        at = next;
        if (this.#records.kind !== 'blank') this.#rows++;
        this.#line += this.#records.scanner.lines;
      }
      if (base + at - this.#checkpointByte >= this.#checkpointEvery) this.checkpoint(base + at);
    }
    return at;
  }

  checkpoint(byte: number): void {
    this.checkpoints.push({ rows: this.#rows, byte, line: this.#line });
    this.#checkpointByte = byte;
  }
}

/**
 * Counts a file's rows, leaving out empty ones. `text` is UTF-8 from the file's start. The last checkpoint is at its
 * end.
 */
export async function indexRows(
  text: Bytes,
  layout: Layout,
  checkpointEvery: number = CHECKPOINT_EVERY_BYTES,
  evidence?: QuoteEvidence,
): Promise<Checkpoint[]> {
  const counter = new RowCounter(layout, checkpointEvery, evidence);
  let buffer = Buffer.allocUnsafe(1);
  let [start, end, base] = [layout.firstByte, 0, 0];
  /** An incomplete record is scanned again from its start, so wait until the buffer has doubled. */
  let scanFrom = 0;

  function drain(isLast: boolean): void {
    buffer[end] = LF;
    start = counter.count(buffer.subarray(0, end + 1), start, base, isLast);
    const used = Math.min(start, end);
    buffer.copyWithin(0, used, end);
    [start, end, base] = [start - used, end - used, base + used];
    scanFrom = end * 2;
  }

  for await (const chunk of text) {
    if (end + chunk.length >= buffer.length)
      buffer = Buffer.concat([buffer.subarray(0, end)], (end + chunk.length) * 2);
    end += chunk.copy(buffer, end);
    if (end >= scanFrom) drain(false);
  }
  drain(true);
  counter.checkpoint(base);
  return counter.checkpoints;
}
