// Stages the data files of a commit: each in the table's types, and of one partition.
import { randomBytes } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { TriplineError, type BoundTable } from '@tripline/core';
import type { PartitionValues } from '@tripline/formats/delta/actions';
import { forbidsNulls, hasForbiddenNull } from '@tripline/formats/delta/fit-column';
import type { SourceGroup } from '@tripline/formats/parquet/merge/source-group';
import { addRows, writePieces, type Piece } from '@tripline/formats/parquet/merge/write-pieces';
import { ChunkWriter } from '@tripline/formats/parquet/writer/chunk-writer';
import { packBatch, type EncodedChunk } from '@tripline/formats/parquet/writer/row-group';
import { leavesOf } from '@tripline/formats/parquet/writer/schema';
import { stageParquet } from '@tripline/formats/parquet/writer/stage';
import type { SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import { loadZstd } from '@tripline/formats/parquet/zstd';
import { onDisk } from '@tripline/storage/local/disk-errors';
import type { CommitContext, StagedFile } from '../commit.ts';
import { stagingOf } from '../layout.ts';
import { openStaged } from './open-files.ts';
import { fileColumns, monthValues, partitionText } from './partitions.ts';
import type { Layout } from './table-layout.ts';

type Shares = NonNullable<StagedFile['shares']>;

/** A staged file with just the layout's `fileColumns`. */
export interface ReadyFile {
  readonly key: string;
  readonly partitionValues: PartitionValues;
  readonly shares: Shares;
}

/** The group without the partition columns, which may lie anywhere among the others. */
function withoutPartitions(group: SourceGroup, layout: Layout): SourceGroup {
  const at = fileColumns(layout).map((column) => layout.columns.indexOf(column));
  return {
    ...group,
    columnBytes: (column) => group.columnBytes(at[column]),
    bounds: (column) => group.bounds(at[column]),
    copy: (column) => group.copy(at[column]),
    decode: (columns, use) =>
      group.decode(
        columns.map((column) => at[column]),
        use,
      ),
  };
}

/** The positions of a group's rows, by the JSON of their partition values. */
function splitRows(
  group: SourceGroup,
  { columns, partitionColumns }: Layout,
): Promise<Map<string, number[]>> {
  const indexes = [...columns.keys()].filter((at) => partitionColumns.includes(columns[at].name));
  return group.decode(indexes, (decoded) => {
    const partitions = new Map<string, number[]>();
    for (let row = 0; row < group.rows; row++) {
      const label = JSON.stringify(
        indexes.map((at, i) => [columns[at].name, partitionText(decoded[i], row, columns[at])]),
      );
      if (!partitions.get(label)?.push(row)) partitions.set(label, [row]);
    }
    return partitions;
  });
}

/** Whose rows these are. `rows` ascend, and count from the start of a file that `shares` divides. */
function sharesOf(rows: readonly number[], shares: Shares): Shares {
  let [end, next] = [0, 0];
  return shares.flatMap(({ id, rows: count }) => {
    const first = next;
    for (end += count; next < rows.length && rows[next] < end;) next++;
    return next > first ? { id, rows: next - first } : [];
  });
}

export class DataFileStage {
  readonly #context: CommitContext;
  readonly #layout: Layout;
  /** The load in whose staging folder the files lie. */
  readonly #loadId: string;

  constructor(context: CommitContext, layout: Layout, loadId: string) {
    this.#context = context;
    this.#layout = layout;
    this.#loadId = loadId;
  }

  /** Makes one of a load's staged files fit the table. One that does already is not read. */
  async admit(
    { key, month, rows, shares = [{ id: this.#loadId, rows }] }: StagedFile,
    change: SchemaChange,
    table: BoundTable,
  ): Promise<ReadyFile[]> {
    const layout = this.#layout;
    const groups = await openStaged(this.#context, key, change);
    await this.#refuseNulls(groups);
    const partitionValues = monthValues(layout, month);
    if (layout.partitionColumns.length > layout.monthColumns.length) {
      const files = await this.#onDisk((folder) => this.#split(groups, shares, table, folder));
      return files.map((file) => ({
        ...file,
        partitionValues: { ...partitionValues, ...file.partitionValues },
      }));
    }
    if (isDeepStrictEqual(change.from, change.to)) return [{ key, partitionValues, shares }];
    return [
      {
        key: await this.write(groups.map((group) => ({ group, rows: group.rows }))),
        partitionValues,
        shares,
      },
    ];
  }

  /** Stages rows of one partition, and returns the file's key. */
  write(pieces: readonly Piece[]): Promise<string> {
    const inFile = pieces.map((piece) => ({ ...piece, group: withoutPartitions(piece.group, this.#layout) }));
    return this.#onDisk(async (folder) => {
      const path = join(folder, `${randomBytes(6).toString('hex')}.staged`);
      try {
        await writePieces(path, fileColumns(this.#layout), inFile);
      } catch (error) {
        await rm(path, { force: true }).catch(() => {});
        throw error;
      }
      return this.#put(path);
    });
  }

  /** Each column of each row group is decoded once, however many partitions its rows go to. */
  async #split(
    groups: readonly SourceGroup[],
    shares: Shares,
    table: BoundTable,
    folder: string,
  ): Promise<ReadyFile[]> {
    const [columns, compress] = [fileColumns(this.#layout), await loadZstd()];
    const stage = stageParquet(
      { ...table, passthrough: columns, fields: [] },
      folder,
      Number.MAX_SAFE_INTEGER,
    );
    const owners = new Map<string, Map<string, number>>();
    let [first, batches] = [0, 0];
    try {
      for (const group of groups) {
        const parts = Array.from(await splitRows(group, this.#layout), ([label, rows]) => ({
          label,
          rows,
          chunks: [] as EncodedChunk[],
        }));
        for (const [i, leaves] of leavesOf(columns).entries()) {
          await withoutPartitions(group, this.#layout).decode([i], ([column]) => {
            for (const { rows, chunks } of parts) {
              const writers = leaves.map((leaf) => new ChunkWriter(leaf, compress));
              addRows(writers, column, Int32Array.from(rows));
              chunks.push(...writers.map((writer) => writer.finish()));
            }
          });
        }
        for (const { label, rows, chunks } of parts) {
          const firstRow = ++batches;
          await stage.write({
            bytes: Buffer.concat(packBatch(chunks)),
            rows: rows.length,
            firstRow,
            lastRow: firstRow,
            label,
          });
          const counts = owners.get(label) ?? new Map<string, number>();
          owners.set(label, counts);
          for (const share of sharesOf(
            rows.map((row) => first + row),
            shares,
          ))
            counts.set(share.id, (counts.get(share.id) ?? 0) + share.rows);
        }
        first += group.rows;
      }
      const files: ReadyFile[] = [];
      for (const { path, month: label = '' } of await stage.finish()) {
        files.push({
          key: await this.#put(path),
          partitionValues: Object.fromEntries(JSON.parse(label) as [string, string | null][]),
          shares: Array.from(owners.get(label) ?? [], ([id, rows]) => ({ id, rows })),
        });
      }
      return files;
    } catch (error) {
      await stage.abandon();
      throw error;
    }
  }

  async #refuseNulls(groups: readonly SourceGroup[]): Promise<void> {
    for (const { name, type, nullable } of this.#layout.fields) {
      const at = this.#layout.columns.findIndex((column) => column.name === name);
      if (at < 0 || !forbidsNulls(type, nullable)) continue;
      let count = 0;
      for (const group of groups) {
        await group.decode([at], ([column]) => {
          for (let row = 0; row < group.rows; row++)
            if (hasForbiddenNull(column, row, type, nullable)) count++;
        });
      }
      if (count > 0)
        throw new TriplineError(
          `the table's column "${name}" is NOT NULL, and would get a null in ${count === 1 ? 'a row' : `${count} rows`}. Give every row a value there.`,
        );
    }
  }

  async #put(path: string): Promise<string> {
    const key = `${stagingOf(this.#loadId)}/${basename(path)}`;
    await this.#context.storage.put(key, path, { consume: true });
    return key;
  }

  async #onDisk<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const { storage, signal } = this.#context;
    signal.throwIfAborted();
    const folder = await storage.workFolder(stagingOf(this.#loadId));
    return onDisk(storage.address, () => mkdir(folder, { recursive: true }).then(() => work(folder)));
  }
}
