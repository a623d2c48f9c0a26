import { join } from 'node:path';
import type { Publication } from '@tripline/analysis/context';
import { parseSelection, withSelection, withStepFlags } from '@tripline/core';
import { RejectStore, resolveOutageMs, sourceContext, type Emit } from '@tripline/engine';
import { readDeclaredFlags, type PipelineTarget } from '@tripline/sources';
import { TableRecorder } from '@tripline/history/table-recorder';
import { rememberTable } from '@tripline/history/tables/remember';
import type { RunOptions } from './options.ts';
import { isBuiltIn, resolvePipeline } from './pipelines.ts';
import { resolvePublications } from './publications.ts';
import { STORAGES } from './registry.ts';
import { resolveCommandSettings, type CommandSettings } from './settings.ts';
import { resolveTables } from './tables.ts';

/** A pipeline and the tables that it loads, with every option checked. Whoever makes one closes it. */
export interface Target extends PipelineTarget, CommandSettings {
  /** The caller's, over those that the pipeline's steps set. Read these, and never the caller's. */
  readonly options: RunOptions;
  /** The tables that `--publish` replaces. Empty without it. */
  readonly publications: readonly Publication[];
  readonly tableRecorder: TableRecorder;
  close(): Promise<void>;
}

export async function resolveTarget(given: RunOptions, emit: Emit): Promise<Target> {
  const { definition, declarations } = await resolvePipeline(given.pipeline, given.table);
  const options = withStepFlags(given, declarations.stepFlags);
  const pinned = declarations.dimensions?.flatMap(({ factFields }) => factFields);
  const pipeline = { definition: withSelection(definition, parseSelection(options), pinned), declarations };
  const flags = readDeclaredFlags(pipeline.declarations, options, pipeline.definition.name);
  const settings = resolveCommandSettings(options);
  const outageMs = resolveOutageMs(options);
  const storeOptions = {
    ...settings,
    outageMs,
    emit,
    clustered: options.clustered ?? true,
    location: options.location,
    format: options.format,
  };
  const tables = await resolveTables(pipeline, options, storeOptions);
  const publications = await resolvePublications({ ...pipeline, ...tables }, options, storeOptions);
  const { landing } = tables;
  const stores = new Set(
    [...tables.tables, ...publications, ...(landing ? [landing] : [])].map(({ store }) => store),
  );
  const { signal } = settings;
  const tableRecorder = new TableRecorder(settings.dataDir);
  const takesSample = options.to === undefined && tables.main.store.kind !== 'lake' && !landing;
  const target: Target = {
    ...pipeline,
    ...settings,
    ...tables,
    options,
    flags,
    storages: STORAGES,
    downloadDir: join(settings.dataDir, 'downloads'),
    publications,
    sample: takesSample ? pipeline.declarations.catalog?.sample?.(flags) : undefined,
    tableRecorder,
    outageMs,
    emit,
    async close() {
      await Promise.all([...stores].map((store) => store.close())).finally(() => tableRecorder.settled());
    },
    openExisting: async (table) => (table.store.isBlank() ? undefined : target.open(table)),
    async open(table, database = table.definition.database) {
      const { store, folder, isAuxiliary } = table;
      const destination = await store.openTable({ database, table: folder }, sourceContext({ emit, signal }));
      // The managed server's port may change.
      const record = isAuxiliary
        ? undefined
        : tableRecorder.open(table, destination.address.replace(store.localServer?.uri ?? '', ''));
      const storeName = { database, table: folder };
      const place = store.placeOf?.(storeName);
      const remember =
        place &&
        rememberTable(
          settings.dataDir,
          {
            ...place,
            ...(landing && {
              layer: table.layer,
              lake: options.lake ?? settings.dataDir,
              prefix: options.table,
            }),
            name: table.name,
            kind: store.kind,
            storeName,
            pipeline: definition.name,
            isOwnPipeline: !isBuiltIn(definition),
            unloadsByPipeline: landing !== undefined || definition.distinct !== undefined,
            isAuxiliary,
            isSample: database === declarations.catalog?.sample?.(flags).database,
          },
          (message) => sourceContext(target).warn(message),
        );
      return {
        destination,
        rejects: new RejectStore(join(settings.dataDir, 'rejects')),
        outageMs,
        signal,
        emit(event) {
          if (event.type === 'ledger-seen') record?.(event.files);
          remember?.(event);
          emit(event);
        },
      };
    },
  };
  return target;
}

/** Closes the target if `check` throws. */
export async function keptIf(target: Target, check: () => Promise<unknown>): Promise<Target> {
  await check().catch(async (error: unknown) => {
    await target.close();
    throw error;
  });
  return target;
}
