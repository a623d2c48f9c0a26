import type { NamedType, SourceColumn } from '@tripline/core';
import { ChunkWriter } from '../writer/chunk-writer.ts';
import { writeParquetFile, type RowGroupBytes } from '../writer/file.ts';
import type { EncodedChunk } from '../writer/row-group.ts';
import { leavesOf, type Leaf } from '../writer/schema.ts';
import { addPassthrough } from '../writer/shred.ts';
import { loadZstd, type Compress } from '../zstd.ts';
import type { SourceGroup } from './source-group.ts';

/** Smaller pieces share a row group, so that many small merges leave no crowd of tiny ones. */
const SMALL_ROWS = 32_768;
const SMALL_BYTES = 8 << 20;
/** A page can end only between two steps. */
const STEP_ROWS = 2048;

/** Rows of one row group that go into a new file. */
export interface Piece {
  readonly group: SourceGroup;
  readonly rows: number;
  /** Their positions in the group, in the order to write. Absent for the whole group as it is. */
  readonly positions?: () => Int32Array;
  /** By column: a group of just these rows, whose only column takes that one's place. */
  readonly substitutes?: ReadonlyMap<number, SourceGroup>;
}

export function addRows(writers: readonly ChunkWriter[], column: SourceColumn, positions: Int32Array): void {
  for (const writer of writers) {
    for (let start = 0; start < positions.length; start += STEP_ROWS)
      addPassthrough(writer, column, 0, positions.subarray(start, start + STEP_ROWS));
  }
}

export function rowGroupOf(rows: number, chunks: readonly EncodedChunk[]): RowGroupBytes {
  return { rows, chunks: chunks.map(({ facts }) => facts), pieces: chunks.flatMap(({ pieces }) => pieces) };
}

function planGroups(pieces: readonly Piece[], columns: readonly NamedType[]): Piece[][] {
  const groups: Piece[][] = [];
  let [rows, bytes] = [Infinity, Infinity];
  for (const piece of pieces) {
    const { group, substitutes } = piece;
    const own = columns.reduce(
      (sum, _, i) =>
        sum + (substitutes?.get(i)?.columnBytes(0) ?? (group.columnBytes(i) * piece.rows) / group.rows),
      0,
    );
    if (Math.max(rows, piece.rows) >= SMALL_ROWS || Math.max(bytes, own) >= SMALL_BYTES) {
      groups.push([]);
      rows = bytes = 0;
    }
    groups[groups.length - 1].push(piece);
    rows += piece.rows;
    bytes += own;
  }
  return groups;
}

interface ColumnPart {
  readonly group: SourceGroup;
  readonly column: number;
  readonly positions?: Int32Array;
}

async function chunksOf(
  parts: readonly ColumnPart[],
  leaves: readonly Leaf[],
  compress: Compress,
): Promise<EncodedChunk[]> {
  const [first] = parts;
  const copied = parts.length === 1 && !first.positions && (await first.group.copy(first.column));
  if (copied) return copied;
  const writers = leaves.map((leaf) => new ChunkWriter(leaf, compress));
  for (const { group, column, positions = new Int32Array(group.rows).map((_, i) => i) } of parts)
    await group.decode([column], ([values]) => addRows(writers, values, positions));
  return writers.map((writer) => writer.finish());
}

async function* rowGroups(
  pieces: readonly Piece[],
  columns: readonly NamedType[],
): AsyncIterable<RowGroupBytes> {
  const [compress, leaves] = [await loadZstd(), leavesOf(columns)];
  for (const planned of planGroups(pieces, columns)) {
    const positions = planned.map((piece) => piece.positions?.());
    const chunks: EncodedChunk[] = [];
    for (const column of columns.keys()) {
      const parts = planned.map(({ group, substitutes }, i): ColumnPart => {
        const substitute = substitutes?.get(column);
        return substitute ? { group: substitute, column: 0 } : { group, column, positions: positions[i] };
      });
      chunks.push(...(await chunksOf(parts, leaves[column], compress)));
    }
    yield rowGroupOf(
      planned.reduce((sum, { rows }) => sum + rows, 0),
      chunks,
    );
  }
}

/** Holds one decoded column of one row group at a time. A whole row group is copied without being decoded. */
export function writePieces(
  path: string,
  columns: readonly NamedType[],
  pieces: readonly Piece[],
): Promise<void> {
  return writeParquetFile(path, columns, rowGroups(pieces, columns));
}
