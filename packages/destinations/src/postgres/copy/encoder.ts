import { UnfitRowsError, outputColumns, type BoundTable, type Chunk, type UnfitRow } from '@tripline/core';
import type { Encoded, Encoder, Encoding } from '@tripline/engine/task/index';
import { TaskBuffer } from '../../task-buffer.ts';
import { fieldsWriters, laneOf, type FieldsWriter, type Lane } from './fields.ts';
import { BatchList } from './row-numbers.ts';
import { UnfitValueError, type Output } from './output.ts';

/** Rows in COPY's binary format, with no header or trailer. The table's definition says all the rest. */
export interface CopyEncoding extends Encoding {
  readonly codec: 'postgres-copy';
}

/** A length and eight bytes: a guess to size the buffer, which grows if need be. */
const VALUE_BYTES = 12;

const LOST_DIGITS = "Some times have digits below a microsecond, which PostgreSQL's do not keep.";

/** Roughly what a row takes, less what is in long text and lists. */
export function copyRowBytes({ passthrough, fields }: BoundTable): number {
  return 2 + (passthrough.length + fields.length) * VALUE_BYTES;
}

interface Layout {
  readonly writers: readonly FieldsWriter[];
  readonly lanes: readonly Lane[];
  readonly columns: number;
}

/** Writes a task's rows for COPY, straight from its vectors into one buffer. */
export class CopyEncoder implements Encoder {
  readonly #table: BoundTable;
  readonly #batches = new BatchList();
  readonly #buffer: TaskBuffer;
  #layout?: Layout;

  constructor(table: BoundTable, rows: number, pooledBuffer?: SharedArrayBuffer) {
    this.#table = table;
    this.#buffer = new TaskBuffer(rows, copyRowBytes(table), pooledBuffer);
  }

  append(chunk: Chunk): void {
    if (chunk.kept.length > 0) this.#batches.add(chunk, this.#write(chunk, this.#batches.end));
  }

  finish(): Encoded {
    const { bytes, lostDigits } = this.#buffer.output;
    const batches = this.#batches.over(bytes);
    return { batches, buffer: this.#buffer.memory, warnings: lostDigits ? [LOST_DIGITS] : [] };
  }

  #write(chunk: Chunk, start: number): number {
    // Every chunk of a task has the same passthrough columns.
    const layout = (this.#layout ??= this.#layOut(chunk));
    try {
      return this.#buffer.append(chunk, start, (output) => writeRows(chunk, layout, output, start));
    } catch (error) {
      if (!(error instanceof UnfitValueError)) throw error;
      throw new UnfitRowsError(chunk.firstRow, this.#unfitRows(chunk, start));
    }
  }

  #layOut(chunk: Chunk, columnsAFunction?: number): Layout {
    const { passthrough, fields } = this.#table;
    const lanes = chunk.passthrough.map((column, i) => laneOf(column, passthrough[i].type));
    const writers = fieldsWriters(
      lanes,
      fields.map(({ type }) => type),
      columnsAFunction,
    );
    return { lanes, writers, columns: passthrough.length + fields.length };
  }

  /** Writes each cell alone at `free`, since the row loop keeps no note of where it is. */
  #unfitRows(chunk: Chunk, free: number): UnfitRow[] {
    const { writers, lanes } = this.#layOut(chunk, 1);
    const columns = outputColumns(this.#table);
    const unfit: UnfitRow[] = [];
    for (const position of chunk.kept) {
      for (const [i, write] of writers.entries()) {
        try {
          write(chunk, lanes, position, this.#buffer.output, free);
        } catch (error) {
          // A cell that finds no room is checked when the chunk comes again.
          if (!(error instanceof UnfitValueError)) continue;
          unfit.push({ position, column: columns[i].name, cause: error.message });
          break;
        }
      }
    }
    return unfit;
  }
}

/** Returns where the last row ends. */
function writeRows(chunk: Chunk, { writers, lanes, columns }: Layout, output: Output, from: number): number {
  const { kept } = chunk;
  let at = from;
  for (let i = 0; i < kept.length; i++) {
    output.view.setInt16(at, columns);
    at += 2;
    for (let part = 0; part < writers.length; part++) at = writers[part](chunk, lanes, kept[i], output, at);
  }
  return at;
}
