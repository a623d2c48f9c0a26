// Reads back what the encoder wrote: tripline's `_id`, and then every output column in order, null or not, or a whole document's fields.
import { outputNames, type BoundTable, type DataType } from '@tripline/core';
import {
  elementEnd,
  elementName,
  elementsOf,
  encodeName,
  findElement,
  hasName,
  valueEnd,
  valueStart,
} from '@tripline/core/bson';
import { BSON } from 'mongodb';
import { TAG } from './bson-output.ts';
import { Copier } from './copier.ts';
import { DOCUMENT_HEAD_BYTES, ID_OFFSET, LOAD_ID_BYTES, MERGED_BIT } from './ids.ts';

const ROW_OFFSET = ID_OFFSET + LOAD_ID_BYTES;

const ID = encodeName('_id');

function tagAt(bytes: Buffer, element: number): number {
  return element < 0 ? TAG.null : bytes[element];
}

function simpleValue(tag: number, bytes: Buffer, at: number): number | string | undefined {
  if (tag === TAG.int32) return bytes.readInt32LE(at);
  if (tag === TAG.string) return bytes.toString('utf8', at + 4, at + 3 + bytes.readInt32LE(at));
  const long = tag === TAG.int64 ? bytes.readInt32LE(at + 4) * 2 ** 32 + bytes.readUInt32LE(at) : NaN;
  return Number.isSafeInteger(long) ? long : undefined;
}

function hasFreeNames(type: DataType): boolean {
  if (type.kind === 'struct') return type.fields.some((field) => hasFreeNames(field.type));
  return type.kind === 'list' ? hasFreeNames(type.item) : type.kind === 'map' || type.kind === 'json';
}

/** Some encoded documents. A row is named by where it starts in `bytes`. */
export interface Rows {
  readonly bytes: Buffer;
  readonly starts: readonly number[];
}

export function rowsIn(batch: Uint8Array): Rows {
  const bytes = Buffer.from(batch.buffer, batch.byteOffset, batch.length);
  const starts: number[] = [];
  for (let at = 0; at < bytes.length; at += bytes.readInt32LE(at)) starts.push(at);
  return { bytes, starts };
}

/** The row's number in its file. */
export function rowNumber({ bytes, starts }: Rows, index: number): number {
  return bytes.readUIntBE(starts[index] + ROW_OFFSET, 5) % (MERGED_BIT * 2 ** 32);
}

export function markAsMerged({ bytes, starts }: Rows): void {
  for (const start of starts) bytes[start + ROW_OFFSET] |= MERGED_BIT;
}

function sizeOf({ bytes, starts }: Rows): number {
  return starts.reduce((sum, start) => sum + bytes.readInt32LE(start), 0);
}

/** A loop moves this many bytes in less time than a call of `copyWithin` takes. */
const SHORT_MOVE_BYTES = 32;

/** Finds a column's element in the row at `start`. -1 where a whole document lacks the field. */
type ElementFinder = (bytes: Buffer, start: number) => number;

/** Cuts one table's documents apart by column, without decoding them. */
export class RowLayout {
  /** For whole documents, only the fields that they are known to have. */
  readonly names: readonly string[];
  readonly isOfDocuments: boolean;
  /** Some column's values bring names of their own, which may repeat. */
  readonly hasFreeNames: boolean;
  /** For each column, the bytes of its tag and name. */
  readonly #heads: readonly number[];

  constructor(table: BoundTable) {
    this.names = outputNames(table);
    this.isOfDocuments = table.documents !== undefined;
    this.hasFreeNames = table.passthrough.some(({ type }) => hasFreeNames(type));
    this.#heads = this.names.map((name) => Buffer.byteLength(name) + 2);
  }

  /** Whether the file brings an `_id` of its own. */
  get hasOwnId(): boolean {
    return this.names.includes('_id');
  }

  /** The BSON type of each row's value in a column. */
  tags({ bytes, starts }: Rows, name: string): number[] {
    const find = this.#finder(name);
    return starts.map((start) => tagAt(bytes, find(bytes, start)));
  }

  /** The documents to insert, end to end. Each has the file's `_id`, or tripline's where that is null. */
  documents(rows: Rows): Buffer {
    const { bytes, starts } = rows;
    if (starts.length === 0 || (!this.hasOwnId && sizeOf(rows) === bytes.length))
      return bytes.subarray(0, sizeOf(rows));
    const findId = this.hasOwnId ? this.#finder('_id') : () => -1;
    // The rows are copied at once, and then each moves down within the copy.
    const [base, last] = [starts[0], starts[starts.length - 1]];
    const out = Buffer.from(bytes.subarray(base, last + bytes.readInt32LE(last)));
    let written = 0;
    const add = (start: number, end: number): void => {
      if (end - start > SHORT_MOVE_BYTES && start - base >= written)
        out.copyWithin(written, start - base, end - base);
      else for (let at = start; at < end; at++) out[written + at - start] = bytes[at];
      written += end - start;
    };
    for (const start of starts) {
      const [opened, end, id] = [written, start + bytes.readInt32LE(start), findId(bytes, start)];
      const [fields, idEnd] = [start + DOCUMENT_HEAD_BYTES, id < 0 ? id : elementEnd(bytes, id)];
      written += 4;
      if (tagAt(bytes, id) === TAG.null) add(start + 4, fields);
      else add(id, idEnd);
      if (id > fields) written += bytes.copy(out, written, fields, id);
      add(id < 0 ? fields : idEnd, end);
      out.writeInt32LE(written - opened, opened);
    }
    return out.subarray(0, written);
  }

  /** Each row's value in a column. Undefined unless JavaScript compares them all as the server does. */
  simpleValues({ bytes, starts }: Rows, name: string): (number | string)[] | undefined {
    const find = this.#finder(name);
    const head = Buffer.byteLength(name) + 2;
    const values: (number | string)[] = [];
    for (const start of starts) {
      const at = find(bytes, start);
      const value = simpleValue(tagAt(bytes, at), bytes, at + head);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  }

  /** A BSON array of each row's value in a column. */
  values(rows: Rows, name: string): Buffer {
    const { bytes, starts } = rows;
    const find = this.#finder(name);
    const found = starts.map((start) => find(bytes, start));
    const room = found.reduce((sum, at) => sum + (at < 0 ? 0 : elementEnd(bytes, at) - at) + 8, 5);
    const out = new Copier(bytes, room);
    const array = out.open();
    found.forEach((at, i) => {
      out.addHead(tagAt(bytes, at), i);
      if (at >= 0) out.add(valueStart(bytes, at), elementEnd(bytes, at));
    });
    out.close(array);
    return out.finish();
  }

  /**
   * A BSON array with a document for each row, of the columns that are `wanted`, or of all a whole document's fields but
   * `_id`. An empty document ends it.
   */
  select(rows: Rows, wanted: readonly boolean[]): Buffer {
    const { bytes, starts } = rows;
    // An element's head is shorter than the `_id` that each row loses.
    const out = new Copier(bytes, sizeOf(rows) + 32);
    const array = out.open();
    starts.forEach((start, i) => {
      out.addHead(TAG.document, i);
      const document = out.open();
      for (let column = 0, at = start + DOCUMENT_HEAD_BYTES; bytes[at] !== 0; column++) {
        const end = this.isOfDocuments ? elementEnd(bytes, at) : this.#skip(bytes, at, column);
        if (this.isOfDocuments ? !hasName(bytes, at, ID) : wanted[column]) out.add(at, end);
        at = end;
      }
      out.close(document);
    });
    out.addHead(TAG.document, starts.length);
    out.close(out.open());
    out.close(array);
    return out.finish();
  }

  #finder(name: string): ElementFinder {
    const encoded = encodeName(name);
    if (this.isOfDocuments) return (bytes, start) => findElement(bytes, start + DOCUMENT_HEAD_BYTES, encoded);
    const column = this.names.indexOf(name);
    return (bytes, start) => {
      let at = start + DOCUMENT_HEAD_BYTES;
      for (let before = 0; before < column; before++) at = this.#skip(bytes, at, before);
      return at;
    };
  }

  #skip(bytes: Buffer, at: number, column: number): number {
    return valueEnd(bytes, bytes[at], at + this.#heads[column]);
  }
}

/** Adds an encoded document or array to the end of an encoded document. */
export function withField(document: Uint8Array, tag: number, name: string, value: Uint8Array): Buffer {
  const joined = Buffer.concat([
    document.subarray(0, -1),
    Buffer.of(tag),
    Buffer.from(`${name}\0`),
    value,
    Buffer.of(0),
  ]);
  joined.writeInt32LE(joined.length);
  return joined;
}

/** A nested document becomes a map, since an object would move a field named `2024` to the front. */
function decodeElement(bytes: Uint8Array, element: number): unknown {
  const [tag, start] = [bytes[element], valueStart(bytes, element)];
  if (tag === TAG.array) return elementsOf(bytes, start).map((at) => decodeElement(bytes, at));
  if (tag === TAG.document)
    return new Map(elementsOf(bytes, start).map((at) => [elementName(bytes, at), decodeElement(bytes, at)]));
  return decodeValue(tag, bytes.subarray(start, valueEnd(bytes, tag, start)));
}

function decodeValue(tag: number, value: Uint8Array): unknown {
  return BSON.deserialize(withField(BSON.serialize({}), tag, 'value', value), {
    promoteValues: false,
    bsonRegExp: true,
  }).value;
}

/** Each number keeps its BSON type, and each document its order, so that they are sent back as they were. */
export function decodeArray(array: Uint8Array): unknown[] {
  const elements = elementsOf(array, 0);
  if (elements.some((at) => array[at] === TAG.document || array[at] === TAG.array))
    return elements.map((at) => decodeElement(array, at));
  return decodeValue(TAG.array, array) as unknown[];
}
