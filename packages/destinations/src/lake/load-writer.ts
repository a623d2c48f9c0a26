import { basename } from 'node:path';
import type { BoundTable } from '@tripline/core';
import type { Batch, Encoding, LakeStorage, LoadWriter } from '@tripline/engine';
import { stageParquet, type ParquetStage } from '@tripline/formats/parquet/writer/stage';
import type { StagedFiles } from './commit.ts';
import { onDisk } from '@tripline/storage/local/disk-errors';
import { stagingOf } from './layout.ts';

export interface LoadPlace {
  readonly loadId: string;
  readonly table: BoundTable;
  /** A local folder, perhaps not yet made. */
  readonly workFolder: string;
  readonly checkLease: () => Promise<void>;
}

/** One attempt at a load. Its files have names of their own, so a frozen earlier attempt cannot touch them. */
export class LakeLoadWriter implements LoadWriter {
  readonly encoding: Encoding;
  /** The load in whose staging folder it writes. */
  readonly loadId: string;
  sealed?: StagedFiles;
  readonly #storage: LakeStorage;
  readonly #prefix: string;
  readonly #table: BoundTable;
  readonly #stage: ParquetStage;
  readonly #checkLease: () => Promise<void>;
  /** Their local files are gone, so a `seal` that is repeated after an outage passes over them. */
  readonly #stored = new Set<string>();

  constructor(storage: LakeStorage, { loadId, table, workFolder, checkLease }: LoadPlace) {
    this.loadId = loadId;
    this.#storage = storage;
    this.#prefix = stagingOf(loadId);
    this.#table = table;
    this.#stage = stageParquet(table, workFolder);
    this.#checkLease = checkLease;
    this.encoding = this.#stage.encoding;
  }

  write(batch: Batch): Promise<void> {
    return this.guard(() => this.#stage.write(batch));
  }

  async seal(): Promise<number> {
    this.sealed ??= await this.guard(async () => {
      const files = [];
      for (const { path, month, rows } of await this.#stage.finish()) {
        const key = `${this.#prefix}/${basename(path)}`;
        if (!this.#stored.has(key)) await this.#storage.put(key, path, { consume: true });
        this.#stored.add(key);
        files.push({ key, month, rows });
      }
      return { table: this.#table, files };
    });
    return this.sealed.files.reduce((sum, { rows }) => sum + rows, 0);
  }

  /** Not for a load whose commit may have been stored. */
  abandon(): Promise<void> {
    return onDisk(this.#storage.address, () => this.#stage.abandon());
  }

  protected async guard<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await onDisk(this.#storage.address, work);
    } catch (error) {
      // A run that took over has cleared this attempt's files, and that is the cause to report.
      await this.#checkLease();
      throw error;
    }
  }
}
