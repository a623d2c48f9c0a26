import { MAX_LINE_BYTES } from '../limits.ts';
import { OPENING_BRACKET, headerClue } from './printed-lines.ts';
import { CR, LF, QUOTE, SPACE, holdsWord, type Dialect } from './scanner.ts';

/** A block's cells, and their bounds, stay in the processor's cache until they are copied. */
const BLOCK_CELLS = 4096;
const QUOTES = 0x22222222;

/**
 * Finds the next of the four repeated bytes in `wanted`, or else a byte below 14, as CR and LF are. It tests four bytes
 * at a time: the lowest set bit of `hits` is in the first that matches.
 */
function findStop(view: DataView, from: number, wanted: number): number {
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const other = word ^ wanted;
    const hits = (((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & 0x80808080;
    if (hits !== 0) return at + ((31 - Math.clz32(hits & -hits)) >> 3);
  }
}

/**
 * Finds the cells of a block of plain rows: those of one line, with the header's number of fields and no escape. It
 * stops at any other line, which is left to `RecordReader`.
 */
export class PlainRows {
  /** Field `f` of row `r` lies between the bytes `bounds[r * stride + f]` and the next bound, with any quotes. */
  readonly bounds: Int32Array;
  readonly stride: number;
  /** The byte that opens a quoted cell, or -1. */
  readonly quote: number;
  /** The number of rows in the last block, and where the line after it begins. */
  rows = 0;
  next = 0;
  readonly #dialect: Dialect;
  readonly #maxRows: number;
  readonly #header: ReturnType<typeof headerClue>;

  /** Undefined for a dialect in which every row needs a closer look. */
  static of(dialect: Dialect, width: number, rows: number): PlainRows | undefined {
    const { padded, nulls, underlined, literalQuotes, backslashes } = dialect;
    if (padded || nulls || underlined || (literalQuotes && backslashes)) return undefined;
    return new PlainRows(dialect, width, rows);
  }

  private constructor(dialect: Dialect, width: number, rows: number) {
    this.stride = width + 1;
    this.quote = dialect.literalQuotes ? -1 : QUOTE;
    this.#dialect = dialect;
    this.#maxRows = Math.min(rows, Math.ceil(BLOCK_CELLS / this.stride));
    this.#header = headerClue(dialect);
    this.bounds = new Int32Array(this.#maxRows * this.stride);
  }

  /** Scans up to `maxRows` rows from `start`. The byte at `end` must be a line feed, and three more must follow it. */
  scan(text: Uint8Array, view: DataView, start: number, end: number, maxRows: number): void {
    const { bounds, stride, quote } = this;
    const { delimiter, backslashes } = this.#dialect;
    const delimiters = Math.imul(delimiter, 0x01010101);
    const limit = Math.min(maxRows, this.#maxRows);
    let rows = 0;
    let line = start;
    block: for (; rows < limit && line < end; rows++) {
      // A line that begins so may be blank, or a count of rows.
      const first = text[line] === quote ? text[line + 1] : text[line];
      if (first <= SPACE || first === QUOTE || first === OPENING_BRACKET || first === delimiter) break;
      const last = (rows + 1) * stride - 1;
      let bound = rows * stride;
      let at = line - 1;
      bounds[bound] = at;
      do {
        if (text[++at] !== quote) at = findStop(view, at, delimiters);
        else {
          at = findStop(view, at + 1, QUOTES);
          if (text[at++] !== QUOTE || backslashes) break block;
        }
        bounds[++bound] = at;
      } while (bound < last && text[at] === delimiter);
      // Some programs end every line with a delimiter.
      if (text[at] === delimiter) at++;
      if (text[at] === CR) at++;
      if (bound < last || text[at] !== LF || at - line >= MAX_LINE_BYTES || this.#mayBeHeader(text, rows))
        break;
      line = at + 1;
    }
    this.rows = rows;
    this.next = Math.min(line, end);
  }

  #mayBeHeader(text: Uint8Array, row: number): boolean {
    const header = this.#header;
    if (!header) return false;
    const bound = row * this.stride + header.field;
    const start = this.bounds[bound] + 1;
    const quotes = Number(text[start] === this.quote);
    return holdsWord(text, start + quotes, this.bounds[bound + 1] - quotes, header.name);
  }
}
