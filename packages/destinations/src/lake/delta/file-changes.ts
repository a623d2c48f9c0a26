import { randomBytes } from 'node:crypto';
import { TriplineError } from '@tripline/core';
import type { LakeStorage } from '@tripline/engine';
import type { Action, AddFile } from '@tripline/formats/delta/actions';
import { fileStatistics } from '@tripline/formats/delta/statistics';
import { readRowGroups } from '@tripline/formats/parquet/writer/footer';
import { dataFileName } from '../layout.ts';
import type { Move } from '../manifest.ts';
import type { ReadyFile } from './data-files.ts';
import { OWN_ENDING } from './open-files.ts';
import { fileColumns, partitionFolder } from './partitions.ts';
import type { Layout } from './table-layout.ts';

/** The files that one log entry adds and removes. */
export class FileChanges {
  /** Keys of live files. */
  readonly removed: Set<string> = new Set();
  /** They take the added files out of staging. */
  readonly moves: Move[] = [];
  readonly #added: AddFile[] = [];
  readonly #storage: LakeStorage;
  readonly #live: ReadonlyMap<string, AddFile>;

  constructor(storage: LakeStorage, live: ReadonlyMap<string, AddFile>) {
    this.#storage = storage;
    this.#live = live;
  }

  /** Gives a staged file a name that no attempt has used, and that needs no escaping in the log. */
  async add(
    { key, partitionValues }: ReadyFile,
    source: string,
    loadId: string,
    layout: Layout,
  ): Promise<string> {
    const storage = this.#storage;
    const [stored, listed] = [
      (await storage.ranges?.(key)) ?? (await storage.localPath(key)),
      await storage.stat(key),
    ];
    const groups = stored === undefined ? undefined : await readRowGroups(stored);
    if (!groups || !listed)
      throw new TriplineError(`its staged file ${key} was deleted before the commit. Run again.`);
    const name = dataFileName(source, loadId, this.#added.length).replace(
      /\.parquet$/,
      `-${randomBytes(4).toString('hex')}${OWN_ENDING}`,
    );
    const path = partitionFolder(layout, partitionValues) + name;
    const stats = fileStatistics(fileColumns(layout), groups);
    this.#added.push({
      path,
      partitionValues,
      size: listed.bytes,
      modificationTime: Date.now(),
      dataChange: true,
      stats,
    });
    this.moves.push({ from: key, to: path });
    return path;
  }

  actions(): Action[] {
    const deletionTimestamp = Date.now();
    const removals = [...this.removed].map((key) => {
      const { path, partitionValues, size } = this.#live.get(key) as AddFile;
      return {
        remove: {
          path,
          deletionTimestamp,
          dataChange: true,
          extendedFileMetadata: true,
          partitionValues,
          size,
        },
      };
    });
    return [...removals, ...this.#added.map((add) => ({ add }))];
  }
}
