import { intervalWarnings, outputColumns, type BoundTable, type Chunk } from '@tripline/core';
import type { Batch, Encoded, Encoder, Encoding } from '@tripline/engine/task/index';
import { ChunkWriter } from './chunk-writer.ts';
import { addField } from './field-values.ts';
import { isPartitioned, splitByMonth, type Month } from './months.ts';
import { packBatch } from './row-group.ts';
import { leavesOf, storedNames, type Leaf } from './schema.ts';
import { addPassthrough } from './shred.ts';
import { parquetLimits, refuseUnfitRows } from './unfit-rows.ts';
import { loadZstd, type Compress } from '../zstd.ts';

export interface ParquetEncoding extends Encoding {
  readonly codec: 'parquet';
}

const LOST_DIGITS = 'Some times have digits below a microsecond, which the Parquet files do not keep.';

interface OpenGroup {
  /** For each column, a writer for each of its leaves. */
  readonly writers: readonly ChunkWriter[][];
  readonly firstRow: number;
  lastRow: number;
  rows: number;
  /** Its rows from each task that has ended, where one encoder takes several. */
  shares?: { task: number; rows: number }[];
}

/** Turns a task's rows into finished row groups, one for each month. Each is a batch, labelled with its month. */
class ParquetEncoder implements Encoder {
  readonly #table: BoundTable;
  readonly #compress: Compress;
  readonly #pooledBuffer?: SharedArrayBuffer;
  readonly #leaves: readonly Leaf[][];
  readonly #partitioned: boolean;
  readonly #groups = new Map<Month, OpenGroup>();
  /** How many rows each group had when the last task ended. */
  readonly #rowsBefore = new Map<OpenGroup, number>();
  #task = 0;

  constructor(table: BoundTable, compress: Compress, pooledBuffer?: SharedArrayBuffer) {
    this.#table = table;
    this.#compress = compress;
    this.#pooledBuffer = pooledBuffer;
    this.#leaves = leavesOf(outputColumns(table));
    this.#partitioned = isPartitioned(table);
  }

  append(chunk: Chunk): void {
    const { kept, partitionTimes } = chunk;
    if (kept.length === 0) return;
    refuseUnfitRows(chunk, this.#table.passthrough, parquetLimits);
    if (!this.#partitioned || !partitionTimes) return this.#add(chunk, undefined, kept);
    for (const [month, rows] of splitByMonth(partitionTimes, kept)) this.#add(chunk, month, rows);
  }

  endLoad(): void {
    for (const group of this.#groups.values()) {
      const rows = group.rows - (this.#rowsBefore.get(group) ?? 0);
      if (rows > 0) (group.shares ??= []).push({ task: this.#task, rows });
      this.#rowsBefore.set(group, group.rows);
    }
    this.#task++;
  }

  finish(): Encoded {
    const groups = [...this.#groups].map(([label, { writers, ...rows }]) => ({
      about: { ...rows, label },
      pieces: packBatch(writers.flat().map((writer) => writer.finish())),
    }));
    const size = groups.flatMap(({ pieces }) => pieces).reduce((sum, { length }) => sum + length, 0);
    // A new buffer has some slack, so that a slightly larger task can reuse it.
    const buffer =
      this.#pooledBuffer && this.#pooledBuffer.byteLength >= size
        ? this.#pooledBuffer
        : new SharedArrayBuffer(Math.ceil(size * 1.25));
    const bytes = new Uint8Array(buffer);
    let end = 0;
    const batches = groups.map(({ about, pieces }): Batch => {
      const start = end;
      for (const piece of pieces) {
        bytes.set(piece, end);
        end += piece.length;
      }
      return { ...about, bytes: bytes.subarray(start, end) };
    });
    return { batches, buffer, warnings: [...intervalWarnings(this.#table.passthrough), ...this.#warnings()] };
  }

  #add({ passthrough, fields, start, firstRow }: Chunk, month: Month, rows: Int32Array): void {
    let group = this.#groups.get(month);
    if (!group) {
      const writers = this.#leaves.map((leaves) =>
        leaves.map((leaf) => new ChunkWriter(leaf, this.#compress)),
      );
      this.#groups.set(month, (group = { writers, firstRow: firstRow + rows[0], lastRow: 0, rows: 0 }));
    }
    for (const [i, column] of passthrough.entries()) {
      for (const writer of group.writers[i]) addPassthrough(writer, column, start, rows);
    }
    for (const [i, vector] of fields.entries())
      addField(group.writers[passthrough.length + i][0], vector, rows);
    group.rows += rows.length;
    group.lastRow = firstRow + rows[rows.length - 1];
  }

  #warnings(): string[] {
    const columns = outputColumns(this.#table);
    const renamed = storedNames(columns).flatMap((name, i) =>
      name === columns[i].name
        ? []
        : `The column "${columns[i].name}" is kept as ${name}, since another differs from it only in case.`,
    );
    const writers = [...this.#groups.values()].flatMap((group) => group.writers.flat());
    return writers.some(({ lostDigits }) => lostDigits) ? [...renamed, LOST_DIGITS] : renamed;
  }
}

export async function parquetEncoder(table: BoundTable, pooledBuffer?: SharedArrayBuffer): Promise<Encoder> {
  return new ParquetEncoder(table, await loadZstd(), pooledBuffer);
}
