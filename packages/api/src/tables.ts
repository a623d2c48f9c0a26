import { join } from 'node:path';
import { UsageError, parseDeclaredTypes, refuseAddress } from '@tripline/core';
import { createStore } from '@tripline/destinations/choose-store';
import type { Store, StoreOptions } from '@tripline/engine';
import { checkUntil, layeredTables, type Tables } from '@tripline/sources';
import type { RunOptions } from './options.ts';
import type { ResolvedPipeline } from './pipelines.ts';
import { DESTINATIONS, STORAGES } from './registry.ts';

export type { Tables, TargetTable } from '@tripline/sources';

const LOCAL_SERVER = /^(mongodb|postgres(ql)?)$/;

async function lakeAt(address: string, lake: string, options: StoreOptions): Promise<Store> {
  const type = DESTINATIONS.find((candidate) => candidate.accepts(address));
  // `host=db` is no folder, though `host=db/bronze` would pass for one.
  if (type?.name === 'lake' && type.accepts(lake))
    return createStore(DESTINATIONS, address, '--lake', options);
  const forms = STORAGES.flatMap(({ lakes }) => lakes?.form ?? []).join(' or ');
  throw new UsageError(`--lake takes ${forms}, such as ./lake. A server's address goes in --to.`);
}

async function tablesOf(
  { definition: own, declarations }: ResolvedPipeline,
  options: RunOptions,
  settings: StoreOptions,
): Promise<Tables> {
  const { destination = '', lakeFolder, layers, monthPrefix } = declarations;
  const definition = { ...own, monthPrefix };
  if (!own.carriesAll && !layers && parseDeclaredTypes(options.type))
    throw new UsageError(
      `${own.name} declares its columns' types, so it takes no --type. \`tripline run copy\` does.`,
    );
  const { table, lake = settings.dataDir } = options;
  const to =
    options.to ?? (LOCAL_SERVER.test(destination) ? destination : join(settings.dataDir, destination));
  const store = await createStore(
    DESTINATIONS,
    to,
    'from' in options && options.from ? '--from' : '--to',
    settings,
  );
  if (layers)
    return layeredTables(definition, declarations, {
      to,
      table,
      lake,
      store,
      lakeAt: (address) => lakeAt(address, lake, settings),
    });
  const name = table ?? definition.table;
  const hasOwnFolder = store.kind === 'lake' && name === lakeFolder?.table && table === undefined;
  const main = { name, folder: hasOwnFolder ? lakeFolder.folder : name, definition, store };
  return { to, tables: [main], main };
}

/** Checks every name and address. It reaches nothing. */
export async function resolveTables(
  pipeline: ResolvedPipeline,
  options: RunOptions,
  settings: StoreOptions,
): Promise<Tables> {
  const { name, database } = pipeline.definition;
  refuseAddress('--table', options.table);
  checkUntil(options.until, pipeline.declarations.layers !== undefined, name);
  const found = await tablesOf(pipeline, options, settings);
  for (const { store, folder } of found.tables) store.checkName({ database, table: folder });
  return found;
}
