import {
  CHUNK_ROWS,
  TriplineError,
  mapLeafTypes,
  rowCheck,
  type DataType,
  type NamedType,
  type SourceColumn,
} from '@tripline/core';
import type { ColumnBatch, ScanThread, Sink } from '@tripline/engine';
import { ChunkWriter } from '../parquet/writer/chunk-writer.ts';
import type { ChunkMetadata } from '../parquet/writer/row-group.ts';
import { leavesOf } from '../parquet/writer/schema.ts';
import { addPassthrough } from '../parquet/writer/shred.ts';
import { parquetLimits } from '../parquet/writer/unfit-rows.ts';
import { loadZstd } from '../parquet/zstd.ts';

/** One row group. */
export interface ParquetPart {
  readonly bytes: Uint8Array;
  readonly chunks: readonly ChunkMetadata[];
}

const POSITIONS = Int32Array.from({ length: CHUNK_ROWS }, (_, i) => i);

/** The writer would round nanoseconds, so it takes them as integers. The footer says what they are. */
function withRawNanoseconds(column: SourceColumn): SourceColumn {
  if (column.kind === 'timestamp' && column.unit === 'nanosecond') return { ...column, kind: 'integer' };
  if (column.kind === 'struct') return { ...column, children: column.children.map(withRawNanoseconds) };
  if (column.kind === 'list') return { ...column, items: withRawNanoseconds(column.items) };
  if (column.kind !== 'map') return column;
  return { ...column, keys: withRawNanoseconds(column.keys), items: withRawNanoseconds(column.items) };
}

function rawType(leaf: DataType): DataType {
  return leaf.kind === 'timestamp' && leaf.unit === 'nanosecond'
    ? { kind: 'integer', bits: 64, signed: true }
    : leaf;
}

function refuseUnfit(column: SourceColumn, rows: number, name: string): void {
  const check = rowCheck(column, parquetLimits);
  for (let row = 0; check && row < rows; row++) {
    const cause = check(row);
    if (cause)
      throw new TriplineError(
        `In the column "${name}", ${cause}. Export to JSON Lines, or leave the column out with --select.`,
      );
  }
}

export async function parquetSink(
  columns: readonly NamedType[],
  thread: ScanThread,
): Promise<Sink<ParquetPart>> {
  const compress = await loadZstd();
  const writers = leavesOf(
    columns.map(({ name, type }) => ({ name, type: mapLeafTypes(type, rawType) })),
  ).map((leaves) => leaves.map((leaf) => new ChunkWriter(leaf, compress)));
  return {
    append({ rows, columns: values }: ColumnBatch) {
      values.map(withRawNanoseconds).forEach((column, i) => {
        refuseUnfit(column, rows, columns[i].name);
        for (const writer of writers[i]) {
          for (let start = 0; start < rows; start += CHUNK_ROWS)
            addPassthrough(writer, column, start, POSITIONS.subarray(0, rows - start));
          if (writer.lostDigits)
            thread.warn(
              `The column "${columns[i].name}" has times of day with digits below a microsecond, which the Parquet file does not keep.`,
            );
        }
      });
    },
    finish() {
      const chunks = writers.flat().map((writer) => writer.finish());
      return {
        bytes: Buffer.concat(chunks.flatMap(({ pieces }) => pieces)),
        chunks: chunks.map(({ facts }) => facts),
      };
    },
  };
}
