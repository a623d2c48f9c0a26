import { lacksId, type BoundTable, type Chunk, type DocumentShape, type SourceColumn } from '@tripline/core';
import {
  BSON_TAG,
  OBJECT_ID_BYTES,
  elementEnd,
  encodeName,
  findElement,
  hasName,
  valueStart,
} from '@tripline/core/bson';
import type { Lane } from './bson-fields.ts';
import type { Output } from './bson-output.ts';
import { LOAD_ID_BYTES, MERGED_BIT } from './ids.ts';

type Bytes = SourceColumn & { kind: 'binary' };

/** What becomes of one of the file's fields. */
interface Change {
  readonly source: Uint8Array;
  /** Undefined if it is left out. */
  readonly name?: Uint8Array;
  /** The passthrough column that has its value, or -1. */
  readonly lane: number;
}

const ID = encodeName('_id');

function writeName(name: Uint8Array, { bytes, view }: Output, element: number): number {
  view.setUint8(element + name.length, 0);
  for (let i = 0; i < name.length; i++) bytes[element + 1 + i] = name[i];
  return element + 1 + name.length;
}

/** Throws a RangeError when out of room, as every write to an `Output` does. */
function copy(from: Uint8Array, start: number, end: number, { bytes }: Output, at: number): number {
  bytes.set(new Uint8Array(from.buffer, from.byteOffset + start, end - start), at);
  return at + end - start;
}

/** Writes the fields of rows that are whole documents: the document's own `_id` first, as the server would move it. */
export class DocumentWriter {
  /** Set once a document has been given an `_id` made of its content. */
  hasMadeIds = false;
  readonly #changes: readonly Change[];
  readonly #dropsOthers: boolean;
  readonly #folders: readonly Required<Change>[];
  /** The field that is stored as `_id`. */
  readonly #id?: Change;
  /** The column of sort keys that marks the documents with no `_id`, or -1. */
  readonly #idKeys: number;
  readonly #repeated: ReadonlySet<number>;

  /** `repeated` are the rows whose key a later row has too. */
  constructor({ passthrough }: BoundTable, shape: DocumentShape, repeated: readonly number[] = []) {
    const renames = new Map(shape.renames);
    const laneOf = (name: string): number =>
      shape.columns.findIndex(({ source, role }) => source === name && role === 'typed');
    for (const { source, role } of shape.columns)
      if (role === 'typed' && !renames.has(source)) renames.set(source, source);
    const changeOf = (from: string, to: string | null): Change => ({
      source: encodeName(from),
      name: to === null ? undefined : encodeName(to),
      lane: laneOf(from),
    });
    const idSource = [...renames].find(([, to]) => to === '_id')?.[0] ?? '_id';
    this.#id = shape.known.includes('_id') ? changeOf(idSource, '_id') : undefined;
    this.#changes = [...renames].filter(([, to]) => to !== '_id').map(([from, to]) => changeOf(from, to));
    this.#dropsOthers = shape.dropsOthers;
    this.#folders = shape.columns.flatMap(({ source, role }, lane) =>
      role === 'folder' ? { source: encodeName(source), name: encodeName(passthrough[lane].name), lane } : [],
    );
    this.#idKeys = passthrough.findIndex(
      ({ name }, i) => name === '_id' && shape.columns[i].role === 'sortKey',
    );
    this.#repeated = new Set(repeated);
  }

  /** A `FieldsWriter`. */
  write(chunk: Chunk, lanes: readonly Lane[], position: number, output: Output, from: number): number {
    const { bytes, offsets } = chunk.documents as Bytes;
    const row = chunk.start + position;
    const [first, last] = [offsets[row] + 4, offsets[row + 1] - 1];
    const id = this.#id ? findElement(bytes, first, this.#id.source) : -1;
    let at = from;
    if (id >= 0 && this.#id) at = writeChanged(this.#id, bytes, id, lanes, row, output, at);
    else if (this.#idKeys >= 0) at = this.#makeId(chunk, position, output, at);

    if (this.#changes.length === 0 && !this.#dropsOthers) {
      if (id > first) at = copy(bytes, first, id, output, at);
      at = copy(bytes, id < 0 ? first : elementEnd(bytes, id), last, output, at);
    } else {
      for (let element = first; element < last; element = elementEnd(bytes, element)) {
        if (element === id) continue;
        const change = this.#changes.find(({ source }) => hasName(bytes, element, source));
        if (change) at = writeChanged(change, bytes, element, lanes, row, output, at);
        else if (!this.#dropsOthers) at = copy(bytes, element, elementEnd(bytes, element), output, at);
      }
    }
    for (const { name, lane } of this.#folders)
      at = lanes[lane].write(lanes[lane].offset + row, output, at, writeName(name, output, at));
    return at;
  }

  /** The same document of the same file gets the same `_id` in every run, so merging it again does not double it. */
  #makeId(
    { passthrough, start, firstRow }: Chunk,
    position: number,
    output: Output,
    element: number,
  ): number {
    const keys = passthrough[this.#idKeys] as Bytes;
    if (!lacksId(keys, start + position)) return element;
    const digest = keys.offsets[start + position] + 1;
    const at = writeName(ID, output, element);
    copy(keys.bytes, digest, digest + OBJECT_ID_BYTES, output, at);
    output.bytes[element] = BSON_TAG.objectId;
    output.bytes[at + LOAD_ID_BYTES] |= MERGED_BIT;
    // Equal documents are all kept, and their row numbers tell them apart.
    if (this.#repeated.has(firstRow + position))
      output.view.setInt32(at + 8, output.view.getInt32(at + 8) ^ (firstRow + position));
    this.hasMadeIds = true;
    return at + OBJECT_ID_BYTES;
  }
}

function writeChanged(
  { name, lane }: Change,
  bytes: Uint8Array,
  element: number,
  lanes: readonly Lane[],
  row: number,
  output: Output,
  at: number,
): number {
  if (!name) return at;
  const value = writeName(name, output, at);
  if (lane >= 0) return lanes[lane].write(lanes[lane].offset + row, output, at, value);
  output.bytes[at] = bytes[element];
  const [start, end] = [valueStart(bytes, element), elementEnd(bytes, element)];
  if (end - start > OBJECT_ID_BYTES) return copy(bytes, start, end, output, value);
  for (let i = start; i < end; i++) output.view.setUint8(value + i - start, bytes[i]);
  return value + end - start;
}
