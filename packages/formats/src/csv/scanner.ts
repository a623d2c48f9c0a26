import { TriplineError } from '@tripline/core';
import { MAX_COLUMNS, MAX_LINE_BYTES } from '../limits.ts';

/** All that decides how a file's text is split into rows and cells. */
export interface Dialect {
  readonly delimiter: number;
  /** A quote within quotes is `\"`, as Spark writes it, and not `""`. With `literalQuotes`, a backslash escapes any character, as in the text that PostgreSQL and MySQL write. */
  readonly backslashes: boolean;
  /** A space after a delimiter is not part of the field. */
  readonly padded: boolean;
  /** A quote is a character like any other. */
  readonly literalQuotes?: boolean;
  /** The words that are null where they have no quotes. With these, a quoted cell is never null. */
  readonly nulls?: readonly string[];
  /** The header's cells, by which it is known if it comes again. */
  readonly header?: readonly string[];
  /** The header has a line of dashes under it, as a database's shell prints it. */
  readonly underlined?: boolean;
}

/** What a record's quoted fields hold, as bits. They show how the file's writer escapes. */
export const SIGNS = {
  quotedField: 1,
  doubledQuote: 2,
  backslashQuote: 4,
  doubledBackslash: 8,
  loneBackslash: 16,
} as const;

export const LF = 0x0a;
export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const CR = 0x0d;
export const SPACE = 0x20;
export const TAB = 0x09;

/** The buffer ends before the record does. */
export const INCOMPLETE = -1;
const BAD_QUOTES = -2;
const MAX_SHOWN_CELL_BYTES = 1000;

const stopsByDelimiter = new Map<number, Uint8Array>();

/** For each byte, 1 if it ends a field. */
function stopsFor(delimiter: number): Uint8Array {
  const stops = stopsByDelimiter.get(delimiter) ?? new Uint8Array(256);
  stops[delimiter] = stops[CR] = stops[LF] = 1;
  stopsByDelimiter.set(delimiter, stops);
  return stops;
}

/**
 * Finds where records and their fields begin and end, whatever the line ends. DuckDB's reader cannot say on which line
 * a row began, and refuses many real files.
 */
export class RecordScanner {
  /** The fields of the last record scanned. A quoted field's range leaves out its quotes, and still has its escapes. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly quoted: number[] = [];
  /** The number of fields, capped at `MAX_COLUMNS + 1`. It is 0 for a line whose quotes do not pair up. */
  fields = 0;
  /** The number of lines that the record spans. */
  lines = 0;
  /** The `SIGNS` in the record, as far as it could be scanned. */
  signs = 0;
  readonly dialect: Dialect;
  #bytes?: Uint8Array;
  #view = new DataView<ArrayBufferLike>(new ArrayBuffer(0));
  readonly #stops: Uint8Array;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.#stops = stopsFor(dialect.delimiter);
  }

  /**
   * Scans the record at `start`, and returns where the next begins. The byte at `end` must be a line feed.
   * With `isLast`, no more bytes will follow.
   */
  scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): number {
    if (bytes !== this.#bytes)
      [this.#bytes, this.#view] = [bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)];
    this.lines = 1;
    this.signs = 0;
    const next = this.#scanFields(bytes, start, end, isLast);
    if (next >= 0 && next - start <= MAX_LINE_BYTES) return next;
    if (next === INCOMPLETE && end - start <= MAX_LINE_BYTES) return next;
    return this.skipLine(bytes, start, end, isLast);
  }

  /**
   * Skips one line, as a record with no fields. A stray quote then spoils its own line, and not the rest of the file.
   */
  skipLine(bytes: Uint8Array, start: number, end: number, isLast: boolean): number {
    let at = start;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    if (at - start >= MAX_LINE_BYTES)
      throw new TriplineError(`it has a line of over ${MAX_LINE_BYTES >> 20} MiB. Check that it is CSV.`);
    this.fields = 0;
    this.lines = 1;
    return afterLineEnd(bytes, at, end, isLast);
  }

  /** Whether the fields from `first` on hold nothing but spaces. */
  isBlankFrom(bytes: Uint8Array, first: number): boolean {
    for (let field = first; field < this.fields; field++) {
      for (let at = this.starts[field]; at < this.ends[field]; at++) {
        if (bytes[at] !== SPACE && bytes[at] !== TAB) return false;
      }
    }
    return this.fields > 0;
  }

  holds(bytes: Uint8Array, field: number, word: Uint8Array): boolean {
    return holdsWord(bytes, this.starts[field], this.ends[field], word);
  }

  /**
   * A field as text, cut short if it is long, and without the escapes that quotes need. `ascii` is the first bytes as
   * a string, if they are ASCII: cutting a string is several times as fast as decoding bytes.
   */
  cell(bytes: Buffer, field: number, ascii = ''): string {
    const start = this.starts[field];
    const end = Math.min(this.ends[field], start + MAX_SHOWN_CELL_BYTES);
    const cell = end <= ascii.length ? ascii.slice(start, end) : bytes.toString('utf8', start, end);
    if (this.quoted[field] === 0) return cell;
    return cell.replace(this.dialect.backslashes ? /\\["\\]|""/g : /""/g, (pair) => pair[1]);
  }

  cells(bytes: Buffer, ascii?: string): string[] {
    const cells: string[] = [];
    for (let field = 0; field < this.fields; field++) cells.push(this.cell(bytes, field, ascii));
    return cells;
  }

  #scanFields(bytes: Uint8Array, start: number, end: number, isLast: boolean): number {
    const { starts, ends, quoted } = this;
    const { delimiter, padded, backslashes, literalQuotes } = this.dialect;
    const quote = literalQuotes ? -1 : QUOTE;
    const hasBareEscapes = backslashes && literalQuotes === true;
    const stops = this.#stops;
    const view = this.#view;
    const delimiters = Math.imul(delimiter, 0x01010101);
    for (let at = start, field = 0; ; at++) {
      if (padded) while (bytes[at] === SPACE) at++;
      starts[field] = at;
      quoted[field] = 0;
      if (bytes[at] === quote) {
        const close = this.#closingQuote(bytes, at + 1, end);
        if (close >= end) return isLast ? BAD_QUOTES : INCOMPLETE;
        starts[field] = at + 1;
        ends[field] = close;
        quoted[field] = 1;
        for (at = close + 1; bytes[at] === SPACE && delimiter !== SPACE;) at++;
        if (stops[bytes[at]] === 0) return BAD_QUOTES;
      } else if (hasBareEscapes) {
        ends[field] = at = this.#escapedFieldEnd(bytes, at, end);
      } else {
        // Tests four bytes at a time. The lowest set bit of `hits` is in the first byte that is the delimiter or below
        // 14 (CR, LF).
        for (; at + 4 <= end; at += 4) {
          const word = view.getInt32(at, true);
          const other = word ^ delimiters;
          const hits = (((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & 0x80808080;
          if (hits === 0) continue;
          at += (31 - Math.clz32(hits & -hits)) >> 3;
          break;
        }
        while (stops[bytes[at]] === 0) at++;
        ends[field] = at;
      }
      this.fields = field + 1;
      if (bytes[at] !== delimiter) return afterLineEnd(bytes, at, end, isLast);
      // Past the limit, the last slot keeps the first extra field that is not empty.
      if (field < MAX_COLUMNS) field++;
      else if (ends[field] > starts[field]) return this.#overlong(bytes, at, end, isLast);
    }
  }

  #overlong(bytes: Uint8Array, from: number, end: number, isLast: boolean): number {
    let at = from;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    return afterLineEnd(bytes, at, end, isLast);
  }

  #escapedFieldEnd(bytes: Uint8Array, from: number, end: number): number {
    let at = from;
    for (; this.#stops[bytes[at]] === 0; at++) {
      if (bytes[at] !== BACKSLASH || at + 1 === end) continue;
      at++;
      if (bytes[at] === LF) this.lines++;
    }
    return at;
  }

  #closingQuote(bytes: Uint8Array, from: number, end: number): number {
    const { backslashes } = this.dialect;
    let at = from;
    this.signs |= SIGNS.quotedField;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        if (bytes[at + 1] !== QUOTE) break;
        this.signs |= SIGNS.doubledQuote;
        at++;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        this.lines++;
      } else if (byte === BACKSLASH) {
        const next = bytes[at + 1];
        if (next === BACKSLASH) this.signs |= SIGNS.doubledBackslash;
        else this.signs |= next === QUOTE ? SIGNS.backslashQuote : SIGNS.loneBackslash;
        if (next === BACKSLASH || (next === QUOTE && backslashes)) at++;
      }
    }
    return at;
  }
}

/** Whether a cell is just this word. Spaces may stand around a word that is not empty. */
export function holdsWord(bytes: Uint8Array, start: number, end: number, word: Uint8Array): boolean {
  if (word.length === 0) return start === end;
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  if (end - at < word.length) return false;
  for (let i = 0; i < word.length; i++) if (bytes[at++] !== word[i]) return false;
  while (at < end && bytes[at] === SPACE) at++;
  return at === end;
}

function afterLineEnd(bytes: Uint8Array, at: number, end: number, isLast: boolean): number {
  // A carriage return may be half of a line end.
  if (!isLast && (at === end || (at + 1 === end && bytes[at] === CR))) return INCOMPLETE;
  return Math.min(end, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
}
