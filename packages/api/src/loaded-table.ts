import { UsageError } from '@tripline/core';
import { listFiles, type Emit, type LedgerFile } from '@tripline/engine';
import { withRows, perTable, readTableLedgers, type PerTable, type TableLedgers } from '@tripline/sources';
import type { Purpose } from './find-table.ts';
import type { ReadOptions } from './options.ts';
import { PIPELINE_NAMES, isModulePath } from './pipelines.ts';
import { keptIf, resolveTarget, type Target } from './target.ts';

export type { About, LoadedTable, PerTable } from '@tripline/sources';

export interface LoadedTables extends TableLedgers {
  readonly target: Target;
}

/** For a command that reads. A word that names no pipeline names a table. */
export async function resolveLoadedTarget(
  given: ReadOptions,
  emit: Emit,
  purpose: Purpose = 'rows',
): Promise<Target> {
  const { pipeline: word, table, to, from = to } = given;
  if (to !== undefined && from !== to)
    throw new UsageError('--from and --to mean the same here. Give only one.');
  const options = { ...given, to: from };
  const isTable = typeof word === 'string' && !isModulePath(word) && !PIPELINE_NAMES.includes(word);
  if (isTable && table === undefined)
    return (await import('./find-table.ts')).findTable(word, options, purpose, emit);
  let target = await resolveTarget(options, emit);
  if (purpose === 'rows') await keptIf(target, async () => (target = await withRows(target)));
  return target;
}

export async function withLoadedTables<T>(
  options: ReadOptions,
  emit: Emit,
  look: (loaded: LoadedTables) => Promise<T>,
  purpose: Purpose = 'ledger',
): Promise<T> {
  const target = await resolveLoadedTarget(options, emit, purpose);
  try {
    return await look({ target, ...(await readTableLedgers(target)) });
  } finally {
    await target.close();
  }
}

export function status(options: ReadOptions, emit: Emit): Promise<PerTable<{ files: LedgerFile[] }>> {
  return withLoadedTables(options, emit, (loaded) =>
    perTable(loaded, ({ ledger }) => ({ files: listFiles(ledger) })),
  );
}
