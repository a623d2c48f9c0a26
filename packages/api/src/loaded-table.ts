import { UsageError } from '@tripline/core';
import { listFiles, verifyTable, type Emit, type LedgerFile, type Verification } from '@tripline/engine';
import { findLoaded, perTable, readTableLedgers, type PerTable, type TableLedgers } from '@tripline/sources';
import type { TableOptions } from './options.ts';
import { PIPELINE_NAMES, isModulePath } from './pipelines.ts';
import { resolveTarget, type Target } from './target.ts';

export type { About, LoadedTable, PerTable } from '@tripline/sources';

export interface LoadedTables extends TableLedgers {
  readonly target: Target;
}

/** For a command that reads. A word that names no pipeline may name a table that `load` has filled. */
export async function resolveLoadedTarget(options: TableOptions, emit: Emit): Promise<Target> {
  const { pipeline: word, table } = options;
  const isName = typeof word === 'string' && /^[^:]+$/.test(word) && !isModulePath(word);
  if (!isName || table !== undefined || PIPELINE_NAMES.includes(word)) return resolveTarget(options, emit);
  const target = await resolveTarget({ ...options, pipeline: 'copy', table: word }, emit);
  try {
    if ((await findLoaded(target, target.main)).ledger.entries.length > 0) return target;
    throw new UsageError(
      `There is no pipeline "${word}". Choose from ${PIPELINE_NAMES.join(', ')}, or give the path of a .ts or .js module. ` +
        'If it is a table, give the same --to and --data-dir as its load.',
    );
  } catch (error) {
    await target.close();
    throw error;
  }
}

export async function withLoadedTables<T>(
  options: TableOptions,
  emit: Emit,
  look: (loaded: LoadedTables) => Promise<T>,
): Promise<T> {
  const target = await resolveLoadedTarget(options, emit);
  try {
    return await look({ target, ...(await readTableLedgers(target)) });
  } finally {
    await target.close();
  }
}

export function status(options: TableOptions, emit: Emit): Promise<PerTable<{ files: LedgerFile[] }>> {
  return withLoadedTables(options, emit, (loaded) =>
    perTable(loaded, ({ ledger }) => ({ files: listFiles(ledger) })),
  );
}

export function verify(options: TableOptions, emit: Emit): Promise<PerTable<Verification>> {
  return withLoadedTables(options, emit, async (loaded) => {
    const report = await perTable<Verification>(loaded, ({ access, ledger }) =>
      access ? verifyTable(access, ledger) : { ok: true, files: [], foreign: 0, rows: 0, samples: [] },
    );
    return { ...report, ok: (report.tables ?? [report]).every(({ ok }) => ok) };
  });
}
