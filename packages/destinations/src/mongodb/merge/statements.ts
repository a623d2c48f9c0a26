// The queries of a merge. Each serves many rows, since the server spends more on planning a statement than on
// changing a document. A file's values go in only as literals, so none is taken for an operator or a field's path.
import { TriplineError } from '@tripline/core';
import type { MergeSpec } from '@tripline/engine';
import { BSON, type Document } from 'mongodb';
import { TAG } from '../bson-output.ts';
import { decodeArray, withField, type RowLayout, type Rows } from '../encoded-rows.ts';
import { BY_ID } from '../ids.ts';
import { SIMPLE_COLLATION, isIdIndex, type Index } from '../indexes.ts';
import { fieldValue } from './value-types.ts';

const EMPTY_DOCUMENT = BSON.serialize({});

/** Equal for equal values of one column, so that they can be counted and grouped. */
function fingerprint(value: unknown): string {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' ? `"${value}` : BSON.EJSON.stringify(value, { relaxed: false });
}

/** Null is less than any value, as in MongoDB, but NaN is greater than any number. */
function isAtLeast(ours: unknown, theirs: unknown): Document {
  const compared = {
    $or: [{ $eq: ['$$ours', NaN] }, { $and: [{ $ne: ['$$theirs', NaN] }, { $gte: ['$$ours', '$$theirs'] }] }],
  };
  return { $let: { vars: { ours, theirs: { $ifNull: [theirs, null] } }, in: compared } };
}

/** The file's document, in its order, and then the stored fields that no document of the file has. */
function asInFile(position: Document, fileFields: readonly string[]): Document {
  const others = {
    $filter: {
      input: { $objectToArray: '$$ROOT' },
      cond: { $not: { $in: ['$$this.k', { $literal: fileFields }] } },
    },
  };
  const merged = {
    $mergeObjects: [{ _id: '$_id' }, { $arrayElemAt: ['$$rows', '$$at'] }, { $arrayToObject: others }],
  };
  return { $let: { vars: { at: position }, in: { $cond: [{ $lt: ['$$at', 0] }, '$$ROOT', merged] } } };
}

export class MergeStatements {
  readonly options: { readonly hint: string | Document; readonly collation: typeof SIMPLE_COLLATION };
  readonly updatedColumns: ReadonlySet<string>;
  readonly #layout: RowLayout;
  readonly #spec: MergeSpec;
  readonly #index: Index;
  readonly #updated: readonly boolean[];

  constructor(layout: RowLayout, spec: MergeSpec, index: Index) {
    this.options = { hint: isIdIndex(index) ? BY_ID.hint : index.name, collation: SIMPLE_COLLATION };
    this.#layout = layout;
    this.#spec = spec;
    this.#index = index;
    this.#updated = layout.names.map(
      (name) => name !== '_id' && spec.columns.includes(name) && !spec.key.includes(name),
    );
    this.updatedColumns = new Set(layout.names.filter((_, i) => this.#updated[i]));
  }

  /** As `lookup`, for a key of one simple column, but `found` has the keys themselves. That halves the server's work. */
  simpleLookup(rows: Rows): { values: (number | string)[]; stages: Document[] } | undefined {
    const [column, ...others] = this.#spec.key;
    const values = others.length === 0 ? this.#layout.simpleValues(rows, column) : undefined;
    const group = { $group: { _id: null, found: { $push: fieldValue(column) } } };
    return values && { values, stages: [{ $match: this.#filter([values]) }, group] };
  }

  /** A pipeline that gives one document, whose `found` has the positions of the rows whose keys the collection has. */
  lookup(rows: Rows): Document[] {
    const keys = this.#spec.key.map((column) => this.#values(rows, column));
    return [
      { $match: this.#filter(keys) },
      { $group: { _id: null, found: { $push: this.#position(keys) } } },
    ];
  }

  /** A pipeline that gives two fields for each document with one of these rows' keys: the row's position, and the document. */
  stored(rows: Rows): Document[] {
    const keys = this.#spec.key.map((column) => this.#values(rows, column));
    return [
      { $match: this.#filter(keys) },
      { $replaceWith: { at: this.#position(keys), document: '$$ROOT' } },
    ];
  }

  /** Like `update`, for one row whose document is given whole. */
  replace(row: Rows, deadline: Date, document: Uint8Array): Buffer {
    return withField(
      BSON.serialize({ q: this.#target(row, deadline).q, ...this.options }),
      TAG.document,
      'u',
      document,
    );
  }

  /** One encoded statement that updates the documents with these rows' keys, unless they are newer or `deadline` has passed. */
  update(rows: Rows, deadline: Date, fileFields?: readonly string[]): Buffer {
    const { q, position } = this.#target(rows, deadline);
    // A document that is none of the rows' has position -1, and so gets the empty document that ends the array.
    const u = [
      {
        $replaceWith: fileFields
          ? asInFile(position, fileFields)
          : { $mergeObjects: ['$$ROOT', { $arrayElemAt: ['$$rows', position] }] },
      },
    ];
    const constants = withField(EMPTY_DOCUMENT, TAG.array, 'rows', this.#layout.select(rows, this.#updated));
    return withField(BSON.serialize({ q, u, multi: true, ...this.options }), TAG.document, 'c', constants);
  }

  #target(rows: Rows, deadline: Date): { q: Document; position: Document } {
    const { key, orderBy } = this.#spec;
    const keys = key.map((column) => this.#values(rows, column));
    const position = this.#position(keys);
    const q = this.#filter(keys);
    const conditions: Document[] = [{ $lt: ['$$NOW', deadline] }];
    if (orderBy !== undefined) {
      const ours = { $arrayElemAt: [{ $literal: this.#values(rows, orderBy) }, position] };
      conditions.push(isAtLeast(ours, fieldValue(orderBy)));
    }
    q.$expr = { $and: conditions };
    return { q, position };
  }

  #values(rows: Rows, column: string): unknown[] {
    const simple = this.#layout.simpleValues(rows, column);
    if (simple) return simple;
    const values = decodeArray(this.#layout.values(rows, column));
    if (values.some((value) => value instanceof Date && Number.isNaN(value.getTime())))
      throw new TriplineError(
        `"${column}" has a date beyond the year 275,760, by which no row can be merged.`,
      );
    return values;
  }

  /** Which of the rows has a document's key. In a lookup, the server makes a hash table of the array. */
  #position(keys: readonly unknown[][]): Document {
    const fields = this.#spec.key.map(fieldValue);
    if (keys.length === 1) return { $indexOfArray: [{ $literal: keys[0] }, fields[0]] };
    return {
      $indexOfArray: [{ $literal: keys[0].map((_, row) => keys.map((values) => values[row])) }, fields],
    };
  }

  /** Matches just these keys. Rows that differ only in the most varied column share a branch. */
  #filter(keys: readonly unknown[][]): Document {
    const { key } = this.#spec;
    // A partial index serves only a query that repeats its condition.
    const partial = new Map<string, Document>(Object.entries(this.#index.partialFilterExpression ?? {}));
    const test = (column: number, values: unknown[]): [string, Document] => [
      key[column],
      { ...partial.get(key[column]), ...(values.length === 1 ? { $eq: values[0] } : { $in: values }) },
    ];
    if (keys.length === 1) return Object.fromEntries([test(0, keys[0])]);

    const prints = keys.map((values) => values.map(fingerprint));
    const variety = prints.map((column) => new Set(column).size);
    const varied = variety.indexOf(Math.max(...variety));
    const groups = new Map<string, number[]>();
    for (const row of keys[0].keys()) {
      const rest = JSON.stringify(prints.map((column, i) => (i === varied ? '' : column[row])));
      const group = groups.get(rest);
      if (group) group.push(row);
      else groups.set(rest, [row]);
    }
    const branch = (group: number[]): Document =>
      Object.fromEntries(
        keys.map((values, i) =>
          test(
            i,
            (i === varied ? group : [group[0]]).map((row) => values[row]),
          ),
        ),
      );
    return { $or: [...groups.values()].map(branch) };
  }
}
