import { listRejects, type Emit, type RejectList } from '@tripline/engine';
import { fileQuery, ledgerQuery } from '@tripline/sources';
import { withLoadedTables, type About } from './loaded-table.ts';
import type { ReadOptions } from './options.ts';
import { STORAGES } from './registry.ts';

export interface Rejects extends About, RejectList {}

/** `file` is a file or a month. */
export async function rejects(
  options: ReadOptions,
  { file, rule }: { readonly file?: string; readonly rule?: string },
  emit: Emit,
): Promise<Rejects> {
  const named = file === undefined ? undefined : await fileQuery(file, STORAGES);
  return withLoadedTables(options, emit, async ({ target, main }) => {
    const filter = { file: named && (await ledgerQuery(named, target)), rule };
    return { ...main.about, ...(await listRejects({ ...target, ...main }, filter)) };
  });
}
