import { randomUUID } from 'node:crypto';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeParquet } from './parquet.ts';

export const field = (name: string, type: unknown, metadata = {}) => ({
  name,
  type,
  nullable: true,
  metadata,
});

export const removal = (path: string) => ({ remove: { path, dataChange: true } });

/** Writes a Delta log by hand, for tests that have no Python and for what deltalake does not write. */
export class DeltaLog {
  readonly folder: string;
  readonly #id = randomUUID();
  #version = 0;

  constructor(folder: string) {
    this.folder = folder;
    mkdirSync(join(folder, '_delta_log'), { recursive: true });
  }

  metadata(fields, more = {}) {
    const schemaString = JSON.stringify({ type: 'struct', fields });
    const format = { provider: 'parquet', options: {} };
    return {
      metaData: { id: this.#id, format, schemaString, partitionColumns: [], configuration: {}, ...more },
    };
  }

  /** Writes a data file, and returns the action that adds it. */
  async file(path: string, select: string, more = {}, options?: string) {
    await writeParquet(join(this.folder, path), select, options);
    const { size } = statSync(join(this.folder, path));
    return {
      add: { path, size, partitionValues: {}, modificationTime: this.#version, dataChange: true, ...more },
    };
  }

  commit(...actions): void {
    if (this.#version === 0 && !actions.some(({ protocol }) => protocol))
      actions.push({ protocol: { minReaderVersion: 1, minWriterVersion: 2 } });
    const name = `_delta_log/${String(this.#version++).padStart(20, '0')}.json`;
    writeFileSync(join(this.folder, name), actions.map((action) => JSON.stringify(action)).join('\n'));
  }
}
