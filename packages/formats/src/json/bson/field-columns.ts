import { createHash } from 'node:crypto';
import { NO_ID_MARK, type SourceColumn } from '@tripline/core';
import { BSON_TAG, OBJECT_ID_BYTES, encodeName, valueEnd, valueStart } from '@tripline/core/bson';
import type { FieldRequest } from '../slice.ts';
import { OPEN_OBJECT } from '../tokens.ts';
import { BsonBuffer, DocumentFault } from './bson-buffer.ts';
import { decimalText } from './numbers.ts';
import { writeSortKey } from './sort-key.ts';

const NO_KEYS = new Map<number, string>([
  [BSON_TAG.array, 'a list'],
  [BSON_TAG.regex, 'a regular expression'],
  [BSON_TAG.undefined, 'undefined'],
]);

/** Throws for a value that MongoDB cannot find a document by. */
export function refuseAsKey(name: string, tag: number): void {
  const kind = NO_KEYS.get(tag);
  if (kind) throw new DocumentFault(`its ${name} is ${kind}, which cannot be a key`);
}

function isNotANumber(from: BsonBuffer, tag: number, value: number): boolean {
  if (tag === BSON_TAG.double) return Number.isNaN(from.view.getFloat64(value, true));
  return tag === BSON_TAG.decimal && decimalText(from, value) === 'NaN';
}

/** A value as the text that `--type` reads. A number keeps the digits that the file has. */
function textOf(from: BsonBuffer, tag: number, value: number, json: Buffer): string {
  const { bytes, view } = from;
  if (tag === BSON_TAG.string || tag === BSON_TAG.symbol) return from.stringAt(value);
  if (json[0] !== OPEN_OBJECT) return json.toString();
  if (tag === BSON_TAG.objectId) return bytes.toString('hex', value, value + OBJECT_ID_BYTES);
  if (tag === BSON_TAG.date) {
    const date = new Date(Number(view.getBigInt64(value, true)));
    if (!Number.isNaN(date.getTime())) return date.toISOString();
  }
  if (tag === BSON_TAG.binary && bytes[value + 4] === 4 && view.getInt32(value, true) === 16)
    return bytes
      .toString('hex', value + 5, valueEnd(bytes, tag, value))
      .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  const numbers: number[] = [BSON_TAG.int32, BSON_TAG.int64, BSON_TAG.double, BSON_TAG.decimal];
  return numbers.includes(tag)
    ? Object.values(JSON.parse(json.toString()) as Record<string, string>)[0]
    : json.toString();
}

/** Builds a slice's column of one top-level field, as text or as sort keys. It is null where a document lacks the field. */
export class FieldColumn {
  readonly request: FieldRequest;
  readonly name: Uint8Array;
  /** Whether the current document has shown the field. Of a repeated name, MongoDB goes by the first. */
  isFound = false;
  readonly #cells = new BsonBuffer();
  readonly #offsets: Int32Array;
  readonly #validity: Uint8Array;
  #hasValue = false;

  constructor(request: FieldRequest, rows: number) {
    this.request = request;
    this.name = encodeName(request.name);
    this.#offsets = new Int32Array(rows + 1);
    this.#validity = new Uint8Array((rows >> 3) + 1);
  }

  add(from: BsonBuffer, element: number, json: Buffer, jsonStart: number, jsonEnd: number): void {
    const { as, name } = this.request;
    const [tag, value, cells] = [from.bytes[element], valueStart(from.bytes, element), this.#cells];
    this.isFound = true;
    if (tag === BSON_TAG.null) return;
    if (as === 'text') {
      const text = textOf(from, tag, value, json.subarray(jsonStart, jsonEnd));
      cells.reserve(3 * text.length);
      cells.end += cells.bytes.write(text, cells.end);
    } else {
      if (as !== 'order') refuseAsKey(name, tag);
      if (as !== 'order' && isNotANumber(from, tag, value)) return;
      writeSortKey(from, element, cells);
    }
    this.#hasValue = true;
  }

  /** Gives a document that has no `_id` a key made of its bytes, and of `origin`. */
  addDigest(origin: string, document: Uint8Array): void {
    const cells = this.#cells;
    cells.reserve(1 + OBJECT_ID_BYTES);
    cells.bytes[cells.end++] = NO_ID_MARK;
    cells.end += createHash('sha256')
      .update(origin)
      .update(document)
      .digest()
      .copy(cells.bytes, cells.end, 0, OBJECT_ID_BYTES);
    this.#hasValue = true;
  }

  endRow(row: number, isRejected: boolean): void {
    if (isRejected) this.#cells.end = this.#offsets[row];
    else if (this.#hasValue) this.#validity[row >> 3] |= 1 << (row & 7);
    this.#offsets[row + 1] = this.#cells.end;
    this.isFound = this.#hasValue = false;
  }

  finish(): SourceColumn {
    const { bytes, end } = this.#cells;
    const cells = {
      offset: 0,
      offsets: this.#offsets,
      validity: this.#validity,
      bytes: bytes.subarray(0, end),
    };
    return this.request.as === 'text' ? { kind: 'text', ...cells } : { kind: 'binary', ...cells };
  }
}
