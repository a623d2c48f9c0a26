import { UsageError } from '@tripline/core';
import type { LakeStorage, StoreOptions } from '@tripline/engine';
import { LOG_FOLDER, logFiles } from '@tripline/formats/delta/log-files';
import { MANIFEST, tableFiles } from './layout.ts';

/** A Delta table whose loads have brought no row yet has no log, so its manifest tells. */
async function isDeltaAlready(storage: LakeStorage): Promise<boolean> {
  const { entries, checkpoints } = logFiles((await storage.list(LOG_FOLDER)).map(({ key }) => key));
  if (entries.length + checkpoints.length > 0) return true;
  // Only its head is looked at, since it may be megabytes long.
  const head = (await storage.read(MANIFEST))?.bytes.subarray(0, 32);
  return /^\{\s*"format":\s*5,/.test(new TextDecoder().decode(head));
}

/** Whether a table is a Delta table, or is to become one. Throws where `format` asks for what the table is not. */
export async function isDeltaTable(storage: LakeStorage, format?: StoreOptions['format']): Promise<boolean> {
  if (await isDeltaAlready(storage)) {
    if (format !== 'parquet') return true;
    throw new UsageError(
      `${storage.address} is a Delta table. Leave out --format parquet, or give another --table.`,
    );
  }
  if (format !== 'delta') return false;
  const { manifest } = await (await import('./manifest.ts')).readManifest(storage);
  if (Object.keys(manifest.loads).length === 0 && tableFiles(await storage.list()).length === 0) return true;
  throw new UsageError(
    `${storage.address} is a table of plain Parquet files, and --format delta does not convert it. Give another ` +
      '--table, and load the same inputs or this folder into that.',
  );
}
