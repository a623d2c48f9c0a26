import { TriplineError, copyWords, viewsOf, type ByteViews } from '@tripline/core';
import { BSON_TAG, valueEnd } from '@tripline/core/bson';
import type { DocumentBatch } from './cursor.ts';
import { FieldIndex } from './field-index.ts';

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

export function refuseTooManyColumns(count: number): void {
  if (count <= MAX_COLUMNS) return;
  throw new TriplineError(
    `The documents have over ${MAX_COLUMNS} top-level fields, which is too many for columns. Name some with --select, or export to JSON Lines.`,
  );
}

class FieldValues implements ByteViews {
  tags = new Uint8Array(0);
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  end = 0;

  growTags(rows: number): void {
    const tags = new Uint8Array(Math.min(rows * 2, MAX_ROWS));
    tags.set(this.tags);
    this.tags = tags;
  }

  growValues(more: number): void {
    const bytes = new Uint8Array(Math.max(this.end + more, this.bytes.length * 2));
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

/** Takes documents apart into their top-level fields, which drops the names from every row. */
export class FieldSplitter {
  rows = 0;
  readonly #index: FieldIndex;
  readonly #isSelection: boolean;
  /** As the index numbers them. Null for a field that is not wanted. */
  readonly #fields: (FieldValues | null)[];
  #columns: number;
  #valueBytes = 0;

  constructor(select: readonly string[] | undefined) {
    this.#index = new FieldIndex(select);
    this.#isSelection = select !== undefined;
    this.#fields = this.#index.names.map(() => new FieldValues());
    this.#columns = this.#fields.length;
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
    while (next < starts.length && !this.isFull) this.#addDocument(from, starts[next++]);
    return next;
  }

  /** The fields that any row has. They are valid until `clear`. */
  columns(): RawColumn[] {
    return this.#fields.flatMap((field, index) => {
      if (!field) return [];
      if (field.tags.length < this.rows) field.growTags(this.rows);
      const [tags, values] = [field.tags.subarray(0, this.rows), field.bytes.subarray(0, field.end)];
      return field.end > 0 || tags.some(Boolean) ? { name: this.#index.names[index], tags, values } : [];
    });
  }

  clear(): void {
    for (const field of this.#fields) {
      if (!field) continue;
      // Fields that were each large at another time must not all stay so.
      if (field.end < field.bytes.length / 8) Object.assign(field, new FieldValues());
      field.tags.fill(0);
      field.end = 0;
    }
    this.rows = this.#valueBytes = 0;
  }

  #addDocument(from: ByteViews, start: number): void {
    const { bytes, view } = from;
    const index = this.#index;
    const fields = this.#fields;
    const row = this.rows++;
    let valueBytes = 0;
    index.beginDocument();
    for (let at = start + 4, tag = bytes[at]; tag !== 0; tag = bytes[at]) {
      const found = index.find(from, at);
      const { value } = index;
      const isLong = tag === BSON_TAG.double || tag === BSON_TAG.int64 || tag === BSON_TAG.date;
      at = isLong ? value + 8 : valueEnd(bytes, tag, value);
      const field = found < fields.length ? fields[found] : this.#addField();
      if (field === null) continue;
      if (row >= field.tags.length) field.growTags(row + 1);
      if (field.tags[row] !== 0) throw repeatedField(index.names[found]);
      field.tags[row] = tag;
      const { end } = field;
      const length = at - value;
      if (end + length + 4 > field.bytes.length) field.growValues(length + 4);
      if (isLong) {
        field.view.setInt32(end, view.getInt32(value, true), true);
        field.view.setInt32(end + 4, view.getInt32(value + 4, true), true);
      } else copyWords(from, value, length, field, end);
      field.end = end + length;
      valueBytes += length;
    }
    this.#valueBytes += valueBytes;
  }

  #addField(): FieldValues | null {
    const field = this.#isSelection ? null : new FieldValues();
    if (field) refuseTooManyColumns(++this.#columns);
    this.#fields.push(field);
    return field;
  }
}

function repeatedField(name: string): TriplineError {
  return new TriplineError(
    `A document has the field "${name}" twice, and a column holds one value. Export to JSON Lines, which keeps both, or leave the field out with --select.`,
  );
}
