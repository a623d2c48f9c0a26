import { TriplineError, viewsOf, type ByteViews } from '@tripline/core';
import { valueEnd } from '@tripline/core/bson';
import type { DocumentBatch } from './cursor.ts';
import { FieldIndex } from './field-index.ts';
import { FieldValues, OVERREAD_BYTES } from './field-values.ts';

/** One top-level field of some documents. No type has been chosen yet, so it holds any value whole. */
export interface RawColumn {
  readonly name: string;
  /** The BSON tag of each row, or 0 where the document lacks the field. */
  readonly tags: Uint8Array;
  /** The values as BSON has them, end to end. */
  readonly values: Uint8Array;
}

const MAX_COLUMNS = 4000;
/** A row group's worth. */
const MAX_ROWS = 1 << 17;
/** Each cell takes memory as a column, even where its document lacks the field. */
const MAX_CELLS = 4 << 20;
const MAX_VALUE_BYTES = 20 << 20;
/** So many documents stay in the CPU's cache while each field is taken from them. */
const BLOCK_ROWS = 256;
/** A block tries every field on every document, which does not pay where there are very many. */
const MAX_BLOCK_FIELDS = 300;

export function refuseTooManyColumns(count: number): void {
  if (count <= MAX_COLUMNS) return;
  throw new TriplineError(
    `The documents have over ${MAX_COLUMNS} top-level fields, which is too many for columns. Name some with --select, or export to JSON Lines.`,
  );
}

/** Takes documents apart into their top-level fields, which drops the names from every row. */
export class FieldSplitter {
  rows = 0;
  readonly #index = new FieldIndex();
  readonly #select?: ReadonlySet<string>;
  /** As the index numbers them. */
  readonly #fields: FieldValues[] = [];
  /** The same, in the order in which documents have them. */
  readonly #order: FieldValues[] = [];
  readonly #elements = new Int32Array(BLOCK_ROWS);
  #columns = 0;
  #longestName = 0;
  #valueBytes = 0;
  /** How many documents go one by one before a block is tried again, and how many will after the next failure. */
  #singles = 1;
  #backOff = BLOCK_ROWS;

  constructor(select: readonly string[] | undefined) {
    this.#select = select && new Set(select);
  }

  get isFull(): boolean {
    return (
      this.rows >= MAX_ROWS || this.rows * this.#columns >= MAX_CELLS || this.#valueBytes >= MAX_VALUE_BYTES
    );
  }

  /** Adds documents from number `first` on until it is full, and returns the number of the next. */
  add({ bytes, starts }: DocumentBatch, first: number): number {
    const from = viewsOf(bytes);
    let next = first;
    while (next < starts.length && !this.isFull) {
      let count =
        this.#singles > 0 ? 0 : Math.min(BLOCK_ROWS, starts.length - 1 - next, MAX_ROWS - this.rows);
      // A block reads past its last document.
      while (count > 0 && starts[next + count] + this.#longestName + OVERREAD_BYTES > bytes.length) count--;
      if (count > 0 && this.#addBlock(from, starts.subarray(next, next + count))) next += count;
      else {
        this.#addDocument(from, starts[next++]);
        this.#singles--;
      }
    }
    return next;
  }

  /** The fields that any row has. They are valid until `clear`. */
  columns(): RawColumn[] {
    return this.#fields.flatMap((field, index) => {
      if (!field.isWanted) return [];
      field.reserveRows(this.rows);
      const [tags, values] = [field.tags.subarray(0, this.rows), field.bytes.subarray(0, field.end)];
      return field.end > 0 || tags.some(Boolean) ? { name: this.#index.names[index], tags, values } : [];
    });
  }

  clear(): void {
    for (const field of this.#fields) field.clear();
    this.rows = this.#valueBytes = 0;
  }

  /** Takes documents a field at a time. False, with nothing added, if one has a new field or another order. */
  #addBlock(from: ByteViews, starts: Int32Array): boolean {
    const [order, elements, count] = [this.#order, this.#elements, starts.length];
    if (order.length > MAX_BLOCK_FIELDS) return false;
    const ends = order.map(({ end }) => end);
    for (let i = 0; i < count; i++) elements[i] = starts[i] + 4;
    for (const field of order) field.takeBlock(from, elements, count, this.rows);
    let finished = 0;
    while (finished < count && from.bytes[elements[finished]] === 0) finished++;
    if (finished < count) {
      order.forEach((field, i) => field.truncate(this.rows, ends[i]));
      this.#singles = this.#backOff;
      this.#backOff *= 2;
      return false;
    }
    this.#backOff = BLOCK_ROWS;
    this.#valueBytes = order.reduce((sum, { end }) => sum + end, 0);
    this.rows += count;
    return true;
  }

  #addDocument(from: ByteViews, start: number): void {
    const { bytes } = from;
    const index = this.#index;
    const row = this.rows++;
    let field: FieldValues | undefined;
    index.beginDocument();
    for (let at = start + 4, tag = bytes[at]; tag !== 0; tag = bytes[at]) {
      const found = index.find(from, at);
      at = valueEnd(bytes, tag, index.value);
      field = found < this.#fields.length ? this.#fields[found] : this.#addField(index.names[found], field);
      if (!field.isWanted) continue;
      field.reserveRows(row + 1);
      if (field.tags[row] !== 0) throw repeatedField(index.names[found]);
      field.tags[row] = tag;
      field.append(from, index.value, at);
      this.#valueBytes += at - index.value;
    }
  }

  #addField(name: string, previous: FieldValues | undefined): FieldValues {
    const field = new FieldValues(name, this.#select?.has(name) ?? true);
    if (field.isWanted) refuseTooManyColumns(++this.#columns);
    this.#fields.push(field);
    if (this.#order.length <= MAX_BLOCK_FIELDS)
      this.#order.splice(previous ? this.#order.indexOf(previous) + 1 : 0, 0, field);
    this.#longestName = Math.max(this.#longestName, field.nameBytes);
    return field;
  }
}

function repeatedField(name: string): TriplineError {
  return new TriplineError(
    `A document has the field "${name}" twice, and a column holds one value. Export to JSON Lines, which keeps both, or leave the field out with --select.`,
  );
}
