import type { BoundTable } from '@tripline/core';
import type { FileScan } from '../loader.ts';
import type { ReadingRun } from '../write-rows.ts';
import type { DedupStore, ScratchWriter } from './dedup-store.ts';

/** Runs a scan's tasks into Parquet files in the scratch folder. */
export async function stageRows(
  table: BoundTable,
  dedup: DedupStore,
  { loader }: ReadingRun,
  scan: Omit<FileScan, 'writer'>,
): ReturnType<ScratchWriter['finish']> {
  const writer = await dedup.stage(table);
  try {
    await loader.run({ ...scan, writer });
    return await writer.finish();
  } catch (error) {
    await writer.abandon();
    throw error;
  }
}
