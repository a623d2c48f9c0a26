import type { BoundTable, Chunk, DocumentShape, SourceColumn } from '@tripline/core';
import { lacksId } from '@tripline/core';
import {
  BSON_TAG,
  elementName,
  elementsOf,
  encodeName,
  findElement,
  hasName,
  int32At,
  valueEnd,
  valueStart,
} from '@tripline/core/bson';
import type { Cells, Rows } from './records.ts';
import { bsonCell, elementValue } from './values/bson-values.ts';
import { nameCode } from './values/digest.ts';
import { KINDS, bytesValue, type Value } from './values/value.ts';

/** Documents as MongoDB holds them. The commonest values are digested with no object, just as their `Value`s would be. */
export class StoredDocuments implements Rows {
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #starts: ArrayLike<number>;
  /** The names of the last document, which the next one mostly repeats. */
  readonly #names: { bytes: Uint8Array; code: number }[] = [];

  constructor(bytes: Uint8Array, starts: ArrayLike<number>) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#starts = starts;
  }

  addCells(row: number, cells: Cells): void {
    const bytes = this.#bytes;
    const { digest } = cells;
    for (let element = this.#starts[row] + 4, i = 0; bytes[element] !== 0; i++) {
      if (i === this.#names.length || !hasName(bytes, element, this.#names[i].bytes))
        this.#names[i] = {
          bytes: bytes.subarray(element + 1, valueStart(bytes, element)),
          code: nameCode(elementName(bytes, element)),
        };
      const { bytes: name, code } = this.#names[i];
      const tag = bytes[element];
      const at = element + 1 + name.length;
      const end = valueEnd(bytes, tag, at);
      const high = end - at === 8 ? int32At(bytes, at + 4) : 0;
      digest.begin(code);
      if (code === cells.idCode) {
        // `_id` is a key, or tripline's own.
      } else if (tag === BSON_TAG.double) digest.number(KINDS.number, this.#view.getFloat64(at, true));
      else if (tag === BSON_TAG.int32) digest.number(KINDS.int32, int32At(bytes, at));
      else if (tag === BSON_TAG.string) digest.bytes(KINDS.text, bytes, at + 4, end - 1);
      else if (tag === BSON_TAG.int64 && Math.abs(high) < 0x200000)
        digest.number(KINDS.int64, high * 2 ** 32 + (int32At(bytes, at) >>> 0));
      else if (tag === BSON_TAG.date && Math.abs(high) < 2000)
        digest.number(KINDS.instant, (high * 2 ** 32 + (int32At(bytes, at) >>> 0)) * 1000);
      else digest.value(elementValue(bytes, element));
      cells.add(code);
      element = end;
    }
  }

  value(row: number, name: string): Value | undefined {
    const element = findElement(this.#bytes, this.#starts[row] + 4, encodeName(name));
    return element < 0 ? undefined : elementValue(this.#bytes, element);
  }

  values(row: number): Map<string, Value> {
    return new Map(this.fields(row));
  }

  fields(row: number): [string, Value][] {
    const bytes = this.#bytes;
    return elementsOf(bytes, this.#starts[row]).map((at) => [
      elementName(bytes, at),
      elementValue(bytes, at),
    ]);
  }
}

/** A file's documents as its flags shape them, by docs/json.md. */
export class FileDocuments implements Rows {
  /** Set once a document has been given an `_id` made of its content. */
  hasMadeIds = false;
  readonly #documents: StoredDocuments;
  readonly #chunk: Chunk;
  readonly #shape: DocumentShape;
  readonly #names: readonly string[];
  readonly #renames: ReadonlyMap<string, string | null>;
  readonly #repeated: ReadonlySet<number>;
  readonly #isUnshaped: boolean;

  /** `repeated` are the rows whose key a later row has too. */
  constructor(
    chunk: Chunk,
    { passthrough }: BoundTable,
    shape: DocumentShape,
    repeated: readonly number[] = [],
  ) {
    const { bytes, offsets } = chunk.documents as SourceColumn & { kind: 'binary' };
    this.#documents = new StoredDocuments(bytes, offsets);
    this.#chunk = chunk;
    this.#shape = shape;
    this.#names = passthrough.map(({ name }) => name);
    this.#renames = new Map(shape.renames);
    this.#repeated = new Set(repeated);
    this.#isUnshaped =
      shape.renames.length === 0 &&
      !shape.dropsOthers &&
      shape.columns.every(({ role }) => role === 'sortKey');
  }

  addCells(row: number, cells: Cells): void {
    if (this.#isUnshaped) return this.#documents.addCells(row, cells);
    for (const [name, value] of this.#fields(row)) {
      const code = nameCode(name);
      cells.digest.begin(code).value(value);
      cells.add(code);
    }
  }

  value(row: number, name: string): Value | undefined {
    const value = this.#isUnshaped ? this.#documents.value(row, name) : this.values(row).get(name);
    return value ?? (name === '_id' ? this.#madeId(row) : undefined);
  }

  values(row: number): Map<string, Value> {
    return new Map(this.#fields(row));
  }

  #fields(row: number): [string, Value][] {
    const { columns, dropsOthers } = this.#shape;
    const cell = (i: number): Value =>
      bsonCell(this.#chunk.passthrough[i], this.#chunk.passthrough[i].offset + row);
    const own = this.#documents.fields(row).flatMap(([from, value]): [string, Value][] => {
      const name = this.#renames.has(from) ? this.#renames.get(from) : dropsOthers ? null : from;
      const typed = columns.findIndex(({ source, role }) => source === from && role === 'typed');
      return typeof name === 'string' ? [[name, typed < 0 ? value : cell(typed)]] : [];
    });
    return [
      ...own,
      ...columns.flatMap(({ role }, i): [string, Value][] =>
        role === 'folder' ? [[this.#names[i], cell(i)]] : [],
      ),
    ];
  }

  #madeId(row: number): Value | undefined {
    const { passthrough, firstRow, start } = this.#chunk;
    const keys = passthrough.find((_, i) => this.#names[i] === '_id');
    if (keys?.kind !== 'binary' || !lacksId(keys, row)) return undefined;
    const id = Buffer.from(keys.bytes.subarray(keys.offsets[row] + 1, keys.offsets[row] + 13));
    const number = firstRow - start + row;
    id[7] |= 0x80;
    if (this.#repeated.has(number)) id.writeInt32BE(id.readInt32BE(8) ^ number, 8);
    this.hasMadeIds = true;
    return bytesValue(id, 'objectId');
  }
}
