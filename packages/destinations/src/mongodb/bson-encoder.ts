import { UnfitRowsError, intervalWarnings, type BoundTable, type Chunk, type UnfitRow } from '@tripline/core';
import { MAX_DOCUMENT_BYTES, encodeName, hasName } from '@tripline/core/bson';
import type { Encoded, Encoder, Encoding } from '@tripline/engine/task/index';
import { TaskBuffer } from '../task-buffer.ts';
import { fieldBytes, fieldsWriters, laneOf, type FieldsWriter, type Lane } from './bson-fields.ts';
import { UnfitValueError, type Output } from './bson-output.ts';
import { DocumentWriter } from './document-writer.ts';
import { DOCUMENT_HEAD_BYTES, ID_OFFSET, LOAD_ID_BYTES } from './ids.ts';

export interface BsonEncoding extends Encoding {
  readonly codec: 'bson';
  readonly loadId: string;
}

/** The server takes 48 MB and 100,000 documents in one message. */
const BATCH_BYTES = 8 << 20;
const BATCH_ROWS = 50_000;
/** A guess, to size the buffer. It grows if need be. */
const TEXT_BYTES = 8;
/** The tag of an ObjectId and "_id", as one little-endian word. */
const ID_HEAD = 0x64695f07;

const LOST_DIGITS = "Some times have digits below a millisecond, which MongoDB's dates do not keep.";

const MADE_IDS =
  "Some documents have no _id, though others of their file do. Each gets one made from its content and its file's name, so if it is changed or the file is renamed, it is added beside the old one.";
const ID = encodeName('_id');

/** Roughly what a document takes, less the contents of its text and lists. */
export function documentBytes({ passthrough, fields }: BoundTable): number {
  const sizes = [
    ...passthrough.map(({ name }) => fieldBytes(name, 'double')),
    ...fields.map(({ name, type }) => fieldBytes(name, type) + (type === 'string' ? TEXT_BYTES : 0)),
  ];
  return sizes.reduce((a, b) => a + b, DOCUMENT_HEAD_BYTES + 1);
}

/** What the loop over rows needs. */
interface Layout {
  readonly writers: readonly FieldsWriter[];
  readonly lanes: readonly Lane[];
  readonly loadId: Buffer;
}

type OpenBatch = { -readonly [Key in 'rows' | 'firstRow' | 'lastRow']: number } & {
  start: number;
  end: number;
};

/** Writes a task's rows as BSON documents, straight from its vectors into one buffer. */
export class BsonEncoder implements Encoder {
  readonly #table: BoundTable;
  readonly #loadId: string;
  readonly #batches: OpenBatch[] = [];
  readonly #buffer: TaskBuffer;
  readonly #documents?: DocumentWriter;
  #layout?: Layout;

  constructor(
    table: BoundTable,
    { loadId }: BsonEncoding,
    rows: number,
    pooledBuffer?: SharedArrayBuffer,
    superseded?: readonly number[],
  ) {
    this.#documents = table.documents && new DocumentWriter(table, table.documents, superseded);
    this.#table = table;
    this.#loadId = loadId;
    this.#buffer = new TaskBuffer(rows, documentBytes(table), pooledBuffer);
  }

  append(chunk: Chunk): void {
    const start = this.#batches.at(-1)?.end ?? 0;
    // Every chunk of a task has the same passthrough columns.
    const layout = (this.#layout ??= this.#layOut(chunk));
    try {
      const end = this.#buffer.append(chunk, start, (output) => writeDocuments(chunk, layout, output, start));
      this.#assignBatches(chunk, start, end);
    } catch (error) {
      if (!(error instanceof UnfitValueError)) throw error;
      throw new UnfitRowsError(chunk.firstRow, this.#unfitRows(chunk, layout, start));
    }
  }

  finish(): Encoded {
    const { bytes } = this.#buffer.output;
    const batches = this.#batches.map(({ start, end, ...rows }) => ({
      bytes: bytes.subarray(start, end),
      ...rows,
    }));
    const warnings = [
      ...intervalWarnings(this.#table.passthrough),
      ...(this.#buffer.output.lostDigits ? [LOST_DIGITS] : []),
      ...(this.#documents?.hasMadeIds ? [MADE_IDS] : []),
    ];
    return { batches, buffer: this.#buffer.memory, warnings };
  }

  /** Writes each cell alone at `free`, since the row loop keeps no note of where it is. */
  #unfitRows({ kept, start }: Chunk, { lanes }: Layout, free: number): UnfitRow[] {
    const unfit: UnfitRow[] = [];
    for (const position of kept) {
      for (const [i, { offset, write }] of lanes.entries()) {
        try {
          write(offset + start + position, this.#buffer.output, free, free + 1);
        } catch (error) {
          // A cell that finds no room is checked when the chunk comes again.
          if (!(error instanceof UnfitValueError)) continue;
          unfit.push({ position, column: this.#table.passthrough[i].name, cause: error.message });
          break;
        }
      }
    }
    return unfit;
  }

  #layOut({ passthrough }: Chunk): Layout {
    const lanes = passthrough.map(laneOf);
    const documents = this.#documents;
    return {
      lanes,
      writers: documents ? [documents.write.bind(documents)] : fieldsWriters(this.#table, lanes),
      loadId: Buffer.from(`${this.#loadId}00`, 'hex'),
    };
  }

  #assignBatches({ kept, firstRow }: Chunk, start: number, end: number): void {
    if (kept.length === 0) return;
    if (end - start <= BATCH_BYTES) {
      return this.#extendBatch(
        end - start,
        kept.length,
        firstRow + kept[0],
        firstRow + kept[kept.length - 1],
      );
    }
    const sizes: number[] = [];
    for (let at = start; at < end; at += sizes[sizes.length - 1])
      sizes.push(this.#buffer.output.view.getInt32(at, true));
    // A document that has its own `_id` is stored without tripline's.
    let next = start;
    const stored = sizes.map((size) => {
      const hasId =
        size > DOCUMENT_HEAD_BYTES + 1 && hasName(this.#buffer.output.bytes, next + DOCUMENT_HEAD_BYTES, ID);
      next += size;
      return hasId ? size - (DOCUMENT_HEAD_BYTES - 4) : size;
    });
    const unfit = stored.flatMap((size, i) =>
      size > MAX_DOCUMENT_BYTES
        ? { position: kept[i], cause: `the document takes ${size} bytes, over MongoDB's limit of 16 MiB` }
        : [],
    );
    if (unfit.length > 0) throw new UnfitRowsError(firstRow, unfit);
    sizes.forEach((size, i) => this.#extendBatch(size, 1, firstRow + kept[i], firstRow + kept[i]));
  }

  #extendBatch(bytes: number, rows: number, firstRow: number, lastRow: number): void {
    let batch = this.#batches.at(-1);
    if (!batch || batch.rows + rows > BATCH_ROWS || batch.end - batch.start + bytes > BATCH_BYTES) {
      const start = batch?.end ?? 0;
      this.#batches.push((batch = { start, end: start, rows: 0, firstRow, lastRow }));
    }
    batch.end += bytes;
    batch.rows += rows;
    batch.lastRow = lastRow;
  }
}

/** Returns where the last document ends. */
function writeDocuments(
  chunk: Chunk,
  { writers, lanes, loadId }: Layout,
  output: Output,
  from: number,
): number {
  const { kept, firstRow } = chunk;
  const { view } = output;
  const [second, apart] = [loadId.readInt32BE(0), loadId.readInt32BE(4)];
  let at = from;
  for (let i = 0; i < kept.length; i++) {
    const start = at;
    const row = firstRow + kept[i];
    view.setInt32(start + 4, ID_HEAD, true);
    view.setUint8(start + 8, 0);
    view.setInt32(start + ID_OFFSET, second);
    view.setInt32(start + ID_OFFSET + 4, apart | (row * 2 ** -32));
    view.setUint32(start + ID_OFFSET + LOAD_ID_BYTES + 1, row);
    at += DOCUMENT_HEAD_BYTES;
    for (let part = 0; part < writers.length; part++) at = writers[part](chunk, lanes, kept[i], output, at);
    view.setUint8(at++, 0);
    view.setInt32(start, at - start, true);
  }
  return at;
}
