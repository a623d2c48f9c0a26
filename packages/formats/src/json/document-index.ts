import { TriplineError } from '@tripline/core';
import type { Bytes } from '../compression/decompress.ts';
import { MAX_DOCUMENT_BYTES } from '../limits.ts';
import { CHECKPOINT_EVERY_BYTES, type Checkpoint } from '../text/checkpoints.ts';
import { Framer, type Found, type Framing } from './framer.ts';
import { documentProblem, skipValue, syntaxProblem } from './syntax.ts';
import { COMMA, LF, OPEN_OBJECT, skipSpace } from './tokens.ts';

/** Where a text's documents are. A broken line counts as one. */
export interface DocumentIndex {
  /** How the text begins. */
  readonly framing: Framing;
  /** Each lies at the end of a document, but for the first, which is at the start of the text. */
  readonly checkpoints: readonly Checkpoint[];
  /** The last line is the start of a document, or some other broken text with no line end. */
  readonly endsInsideRow: boolean;
  /** Not every document has just one line, and has it to itself. */
  readonly sharesLines: boolean;
}

export function unwrapCommand(path: readonly string[]): string {
  const steps = path.map((name) => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name)));
  return `jq -c '.${steps.join('.')}[]' FILE > rows.jsonl`;
}

/** What follows the first line of a document that has several: a name, a closing bracket, or an indented value. */
const CONTINUATION =
  /^\s*[\r\n]([ \t]*((["'])[^"\r\n]*\3\s*:|[}\],])|[ \t]+([{["]|\/[/*]|[\w$]+\s*:\s*[\d"'{[]))/;
const CONTINUATION_BYTES = 512;

class DocumentCounter {
  readonly checkpoints: Checkpoint[] = [{ rows: 0, byte: 0, line: 1 }];
  endsInsideRow = false;
  sharesLines = false;
  readonly #framer: Framer;
  readonly #checkpointEvery: number;
  #rows = 0;
  /** Whether any row is an object, or looks like one. If none is, why the first is not. */
  #hasObject = false;
  #firstProblem?: string;
  #hasWholeLines = false;
  #followsSeveralLines = false;
  #last = { byte: 0, line: 1 };

  constructor(framing: Framing, checkpointEvery: number) {
    this.#framer = new Framer(framing, 1);
    this.#checkpointEvery = checkpointEvery;
  }

  /** Counts documents until the bytes end, and returns where it stopped. `base` is their position in the text. */
  count(bytes: Buffer, base: number, isLast: boolean): number {
    const framer = this.#framer;
    const last = this.#last;
    let due = this.checkpoints[this.checkpoints.length - 1].byte + this.#checkpointEvery;
    framer.feed(bytes, isLast);
    for (let found = framer.next(); found !== 'more' && found !== 'end'; found = framer.next()) {
      if (found === 'broken' && !isLast && framer.end + CONTINUATION_BYTES > bytes.length) {
        // It is judged by the next line too.
        framer.line = framer.firstLine;
        return framer.start;
      }
      if (found !== 'line' || !this.#hasObject) this.#judge(found, bytes);
      this.#hasWholeLines ||= found === 'line';
      this.#followsSeveralLines = framer.line > framer.firstLine;
      this.#rows++;
      last.byte = base + framer.end;
      last.line = framer.line;
      if (last.byte < due) continue;
      this.checkpoints.push({ rows: this.#rows, ...last });
      due = last.byte + this.#checkpointEvery;
    }
    if (bytes.length - framer.at > MAX_DOCUMENT_BYTES + CONTINUATION_BYTES)
      throw tooLarge(framer.lineOf(skipSpace(bytes, framer.at)));
    return framer.at;
  }

  finish(): void {
    if (this.#firstProblem !== undefined && !this.#hasObject)
      throw new TriplineError(
        `it holds no JSON object: ${this.#firstProblem}. Each row must be one, such as {"id": 1}.`,
      );
    if (this.#rows > this.checkpoints[this.checkpoints.length - 1].rows)
      this.checkpoints.push({ rows: this.#rows, ...this.#last });
  }

  #judge(found: Found, bytes: Buffer): void {
    const { start, end, firstLine } = this.#framer;
    if (end - start > MAX_DOCUMENT_BYTES) throw tooLarge(firstLine);
    // A carriage return within a document may count as a line too.
    this.sharesLines ||= (this.#rows > 0 && bytes[start - 1] !== LF) || this.#framer.line > firstLine;
    if (found === 'broken') this.#judgeBroken(bytes);
    else this.endsInsideRow = false;
    if (this.#hasObject) return;
    const document = bytes.subarray(start, end);
    this.#hasObject =
      bytes[start] === OPEN_OBJECT && found !== 'broken' && skipValue(document, 0) === document.length;
    this.#firstProblem ??= `the document on line ${firstLine} ${documentProblem(document)}`;
  }

  /** A broken line costs one row. Throws where it is not a line that is broken, but a document whose end is in doubt. */
  #judgeBroken(bytes: Buffer): void {
    const { start, end, firstLine } = this.#framer;
    const line = bytes.subarray(start, end);
    const within = skipValue(line, 0);
    const isObject = bytes[start] === OPEN_OBJECT;
    this.endsInsideRow =
      skipSpace(bytes, end) >= bytes.length && (end === bytes.length || ~within >= line.length);
    if (isObject && this.#rows === 0 && within > 0 && line[skipSpace(line, within)] === COMMA)
      throw new TriplineError(
        `on line ${firstLine}, a comma follows its first document. Put [ and ] around them all, or remove the commas.`,
      );
    const goesOn =
      isObject && within < 0 && CONTINUATION.test(bytes.toString('latin1', end, end + CONTINUATION_BYTES));
    const isCrowded = !this.#hasWholeLines && /\}\s*\{\s*"/.test(line.toString('latin1'));
    if (!goesOn && !isCrowded && !this.#followsSeveralLines) return;

    const fault = skipValue(bytes, start);
    const at = fault < 0 ? ~fault : skipSpace(bytes, fault);
    const problem = fault < 0 ? syntaxProblem(bytes, at) : documentProblem(bytes.subarray(start, at + 30));
    const faultLine = at < end ? firstLine : this.#framer.lineOf(at);
    throw new TriplineError(
      `on line ${faultLine}, the JSON document${faultLine > firstLine ? ` that begins on line ${firstLine}` : ''} ${problem}. ` +
        'Nothing shows where the next one begins, so nothing of the file is loaded. Mend it, or export it again.',
    );
  }
}

function tooLarge(line: number): TriplineError {
  return new TriplineError(
    `the JSON document on line ${line} has over ${MAX_DOCUMENT_BYTES >> 20} MiB. ` +
      `If it wraps a list of records, such as "data", unwrap it: ${unwrapCommand(['data'])}`,
  );
}

/** Counts the documents in UTF-8 text. It holds one document in memory, or one chunk. */
export async function indexDocuments(
  text: Bytes,
  framing: Framing,
  checkpointEvery: number = CHECKPOINT_EVERY_BYTES,
): Promise<DocumentIndex> {
  const counter = new DocumentCounter(framing, checkpointEvery);
  let buffer = Buffer.allocUnsafe(0);
  let [size, base, scanAt] = [0, 0, 0];
  for await (const chunk of text) {
    if (size + chunk.length > buffer.length)
      buffer = Buffer.concat([buffer.subarray(0, size)], size * 2 + chunk.length);
    size += chunk.copy(buffer, size);
    if (size < scanAt) continue;
    const used = counter.count(buffer.subarray(0, size), base, false);
    buffer.copyWithin(0, used, size);
    [size, base] = [size - used, base + used];
    // An incomplete document is scanned again from its start, so wait until the buffer has doubled.
    scanAt = Math.min(size * 2, MAX_DOCUMENT_BYTES + 2 * CONTINUATION_BYTES);
  }
  counter.count(buffer.subarray(0, size), base, true);
  counter.finish();
  const { checkpoints, endsInsideRow, sharesLines } = counter;
  return { framing, checkpoints, endsInsideRow, sharesLines };
}
