import type { Emit, Unloaded } from '@tripline/engine';
import { fileQuery, folderQuery } from '@tripline/sources';
import { withLoadedTables, type PerTable } from './loaded-table.ts';
import type { ReadOptions } from './options.ts';
import { STORAGES } from './registry.ts';
import { stagingDirOf } from './settings.ts';
import { resolveResources } from './resources.ts';

export async function unload(options: ReadOptions, file: string, emit: Emit): Promise<PerTable<Unloaded>> {
  const named = await fileQuery(file, STORAGES);
  const { unloadEverywhere } = await import('@tripline/sources/layers/unload');
  return withLoadedTables(
    options,
    emit,
    async ({ target, tables }) => {
      const resources = await resolveResources({}, stagingDirOf(target));
      try {
        const unloaded = await unloadEverywhere(target, tables, await folderQuery(named, target), resources);
        const each = unloaded.map(([{ about }, counts]) => ({ ...about, ...counts }));
        return { ...each[0], tables: tables.length > 1 ? each : undefined };
      } finally {
        await resources.executor.close();
      }
    },
    'unload',
  );
}
