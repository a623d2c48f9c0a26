// Threads turn the rows of both sides into records of 32-bit words, which the coordinator matches.
import { Digest, digestNumber, nameCode } from './values/digest.ts';
import { NULL, asKey, sortableText, type Value } from './values/value.ts';

/** Some rows of a file or of the table. */
export interface Rows {
  addCells(row: number, cells: Cells): void;
  value(row: number, name: string): Value | undefined;
  values(row: number): Map<string, Value>;
}

/** How rows are matched. Plain data. */
export interface Matching {
  /** Without one, rows match by all their cells, and a record has only its head. */
  readonly key?: readonly string[];
  /** The columns by which any merge was ordered. */
  readonly orders: readonly string[];
  /** A column that is not compared as a cell. */
  readonly idColumn?: string;
}

/**
 * Where each part of a record lies. `load` is an index among the ledger's loads, or -1. `digest` is that of the row, or of
 * its key. `attempt` tells which reading of its file made it. After the head, a keyed record has three words for each cell, and then the length and bytes of each order.
 */
export const AT = {
  length: 0,
  digest: 1,
  load: 3,
  row: 4,
  attempt: 6,
  moreKey: 7,
  rowDigest: 9,
  hasKey: 11,
  cellCount: 12,
  cells: 13,
} as const;
const PLAIN_WORDS = AT.moreKey;

export function rowOf(words: Int32Array, record: number): number {
  return (words[record + AT.row] >>> 0) + words[record + AT.row + 1] * 2 ** 32;
}

/** The digests of one row's cells. A row's digest is their sum, so the order of its columns does not count. */
export class Cells {
  readonly digest: Digest = new Digest();
  readonly idCode: number;
  /** For each cell: the code of its name, and two words of digest. */
  words: Int32Array = new Int32Array(384);
  length = 0;
  low = 0;
  high = 0;

  constructor({ idColumn }: Matching) {
    this.idCode = idColumn === undefined ? 0 : nameCode(idColumn);
  }

  read(rows: Rows, row: number): void {
    this.length = this.low = this.high = 0;
    rows.addCells(row, this);
  }

  get number(): number {
    return digestNumber(this.low, this.high);
  }

  /** Takes what `digest` has been given. */
  add(code: number): void {
    if (code === this.idCode) return;
    const { digest } = this;
    digest.end();
    if (this.length === this.words.length) this.words = grown(this.words, this.length * 2);
    this.words[this.length++] = code;
    this.words[this.length++] = digest.low;
    this.words[this.length++] = digest.high;
    this.low = (this.low + digest.low) | 0;
    this.high = (this.high + digest.high) | 0;
  }
}

function grown(words: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(words);
  return larger;
}

export class RecordWriter {
  readonly #matching: Matching;
  readonly #keyCodes: readonly number[];
  readonly #cells: Cells;
  readonly #attempt: number;
  #words: Int32Array = new Int32Array(1 << 10);
  #end = 0;

  constructor(matching: Matching, attempt: number = 0) {
    this.#matching = matching;
    this.#attempt = attempt;
    this.#keyCodes = matching.key?.map(nameCode) ?? [];
    this.#cells = new Cells(matching);
  }

  /** `id` stands in for an `_id` that the row lacks. */
  add(rows: Rows, row: number, load: number, number: number, id?: Value): void {
    const cells = this.#cells;
    const { key } = this.#matching;
    cells.read(rows, row);
    const start = this.#end;
    const words = this.#reserve(key ? AT.cells + cells.length : PLAIN_WORDS);
    words[start + AT.digest] = cells.low;
    words[start + AT.digest + 1] = cells.high;
    words[start + AT.load] = load;
    words[start + AT.row] = number;
    words[start + AT.row + 1] = number / 2 ** 32;
    words[start + AT.attempt] = this.#attempt;
    this.#end += PLAIN_WORDS;
    if (key)
      this.#addKeyed(
        start,
        key.map((name) => asKey(rows.value(row, name) ?? id ?? NULL)),
        rows,
        row,
      );
    this.#words[start + AT.length] = this.#end - start;
  }

  finish(): Int32Array {
    return this.#words.slice(0, this.#end);
  }

  /** A row with a null in its key keeps the digest of all its cells, so that such rows do not pile up in one place. */
  #addKeyed(start: number, key: readonly Value[], rows: Rows, row: number): void {
    const [words, cells] = [this.#words, this.#cells];
    const hasKey = !key.includes(NULL);
    words[start + AT.hasKey] = Number(hasKey);
    words[start + AT.rowDigest] = cells.low;
    words[start + AT.rowDigest + 1] = cells.high;
    for (const at of hasKey ? [AT.digest, AT.moreKey] : []) {
      cells.digest.begin(at).value(key);
      cells.digest.end();
      words[start + at] = cells.digest.low;
      words[start + at + 1] = cells.digest.high;
    }
    let end = start + AT.cells;
    for (let at = 0; at < cells.length; at += 3) {
      if (this.#keyCodes.includes(cells.words[at])) continue;
      for (let i = 0; i < 3; i++) words[end++] = cells.words[at + i];
    }
    words[start + AT.cellCount] = (end - start - AT.cells) / 3;
    this.#end = end;
    for (const name of this.#matching.orders) {
      const text = sortableText(rows.value(row, name) ?? NULL);
      const length = Buffer.byteLength(text);
      const room = this.#reserve(1 + Math.ceil(length / 4));
      room[this.#end] = length;
      Buffer.from(room.buffer, (this.#end + 1) * 4, length).write(text);
      this.#end += 1 + Math.ceil(length / 4);
    }
  }

  #reserve(count: number): Int32Array {
    if (this.#end + count > this.#words.length) this.#words = grown(this.#words, (this.#end + count) * 2);
    return this.#words;
  }
}

/** Orders two keyed records by one of the matching's orders. */
export function compareOrders(words: Int32Array, a: number, b: number, order: number): number {
  const bytesOf = (record: number): Uint8Array => {
    let at = record + AT.cells + 3 * words[record + AT.cellCount];
    for (let i = 0; i < order; i++) at += 1 + Math.ceil(words[at] / 4);
    return new Uint8Array(words.buffer, words.byteOffset + (at + 1) * 4, words[at]);
  };
  return Buffer.compare(bytesOf(a), bytesOf(b));
}
