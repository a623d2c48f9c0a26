// Taking some loads' rows out of a file that several loads share.
import { TriplineError, type NamedType } from '@tripline/core';
import { ownGroups, type SourceGroup } from '@tripline/formats/parquet/merge/source-group';
import { writePieces, type Piece } from '@tripline/formats/parquet/merge/write-pieces';
import { readRowGroups } from '@tripline/formats/parquet/writer/footer';
import type { DataFile } from './manifest.ts';

export interface SharedFile {
  /** Within the table's folder. */
  readonly path: string;
  readonly localPath: string;
  readonly columns: readonly NamedType[];
  /** How many rows the manifest gives it. */
  readonly rows: number;
}

export function piecesOf(
  groups: readonly SourceGroup[],
  rows: number,
  staying: readonly DataFile[],
): Piece[] {
  const stays = new Uint8Array(rows);
  for (const { offset = 0, rows: count } of staying) stays.fill(1, offset, offset + count);
  let first = 0;
  return groups.flatMap((group) => {
    const own = stays.subarray(first, (first += group.rows));
    const positions = new Int32Array(group.rows).map((_, i) => i).filter((i) => own[i] === 1);
    if (positions.length === 0) return [];
    return {
      group,
      rows: positions.length,
      positions: positions.length < group.rows ? () => positions : undefined,
    };
  });
}

/** Writes the `staying` parts of a file to `target`. Row groups that lose no row are copied without being decoded. */
export async function keepParts(
  { path, localPath, columns, rows }: SharedFile,
  staying: readonly DataFile[],
  target: string,
  signal: AbortSignal,
): Promise<void> {
  const footer = await readRowGroups(localPath);
  const source = { name: path, signal, localPath: () => Promise.resolve(localPath) };
  const groups =
    footer && ownGroups(source, footer, { from: columns, to: columns, sources: [...columns.keys()] });
  // Rows are found by their places, so any other file than the one that tripline wrote would lose the wrong ones.
  if (groups?.reduce((sum, group) => sum + group.rows, 0) !== rows) {
    throw new TriplineError(
      `the rows that have to go lie in ${path} among those of other files, and it is damaged or another program has ` +
        'rewritten it. Nothing was changed. Delete it, and load the folder again.',
    );
  }
  await writePieces(target, columns, piecesOf(groups, rows, staying));
}
