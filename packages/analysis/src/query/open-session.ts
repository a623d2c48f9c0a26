import { access, constants } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TriplineError } from '@tripline/core';
import type { TargetTable } from '@tripline/sources';
import { StagingFolder, sweepStaging } from '@tripline/storage/staging';
import type { AnalysisContext, ReportedPipeline } from '../context.ts';
import { startDuckDb } from '../duckdb.ts';
import type { SqlSession } from './session.ts';
import { explainFailure } from './sql-errors.ts';
import type { Needs } from './sql-needs.ts';
import { isLoaded, type View } from './views.ts';

/** An interrupt that comes between two statements is forgotten, so it is repeated. */
const INTERRUPT_EVERY_MS = 50;

export function nothingLoaded({ definition }: ReportedPipeline, views: readonly View[]): TriplineError {
  return new TriplineError(
    `No rows are loaded yet in ${views.map(({ name }) => name).join(', ')}. ` +
      `Run ${definition.name} first, or give the same --data-dir, --to, --lake and --table as its run.`,
  );
}

export async function findViews(tables: readonly TargetTable[]): Promise<View[]> {
  const views: View[] = [];
  for (const { name, folder, store } of tables) {
    if (!store.parquetFiles || views.some((view) => view.name === name)) continue;
    views.push({ name, ...(await store.parquetFiles(folder)) });
  }
  return views;
}

/** A run's `--memory` may be far less than DuckDB can work in, so what follows a run gets at least 256 MB. */
export function withMinimumMemory(context: AnalysisContext): AnalysisContext {
  return { ...context, memoryBytes: Math.max(context.memoryBytes, 256 << 20) };
}

/** Only a folder that is there already, since looking leaves nothing behind, and a lake may be read-only. */
async function spillRoot(dataDir: string): Promise<string> {
  for (const root of [join(dataDir, 'staging'), dataDir]) {
    const usable = await access(root, constants.W_OK).then(
      () => true,
      () => false,
    );
    if (usable) return sweepStaging(root).then(() => root);
  }
  return tmpdir();
}

export async function inDuckDb<T>(
  { dataDir, signal, memoryBytes }: AnalysisContext,
  views: readonly View[],
  use: (session: SqlSession) => Promise<T>,
): Promise<T> {
  const staging = new StagingFolder(await spillRoot(dataDir));
  try {
    const duckdb = await startDuckDb({ memoryBytes, spillFolder: await staging.path('spill') });
    const connection = await duckdb.connect();
    const interrupts = setInterval(() => signal.aborted && connection.interrupt(), INTERRUPT_EVERY_MS);
    try {
      const session = new (await import('./session.ts')).SqlSession(connection, views, signal);
      await session.start(memoryBytes);
      return await use(session);
    } catch (error) {
      signal.throwIfAborted();
      throw explainFailure(error, views);
    } finally {
      clearInterval(interrupts);
      connection.closeSync();
      duckdb.closeSync();
    }
  } finally {
    await staging.remove();
  }
}

/**
 * Layers have tables of one name in the lake and in the warehouse. The lake's are read, unless `--from` names the
 * warehouse or the lake is empty, as on another machine than the run's.
 */
function serverTables({ tables, prefersServer }: AnalysisContext, inLakes: readonly View[]): TargetTable[] {
  return prefersServer || !inLakes.some(isLoaded) ? tables.filter(({ store }) => !store.parquetFiles) : [];
}

/** Opens a session over the pipeline's tables, and throws where all are empty. Of a server's, it reads only `needs`. */
export async function withSession<T>(
  context: AnalysisContext,
  needs: () => Promise<Needs>,
  use: (session: SqlSession) => Promise<T>,
): Promise<T> {
  const inLakes = await findViews(context.tables);
  const onServer = serverTables(context, inLakes);
  const open = (staged: readonly View[]): Promise<T> => {
    const views = [...inLakes.filter(({ name }) => !staged.some((view) => view.name === name)), ...staged];
    if (!views.some(isLoaded)) throw nothingLoaded(context, views);
    return inDuckDb(context, views, use);
  };
  if (onServer.every(({ store }) => store.isBlank()))
    return open(onServer.map(({ name }) => ({ name, files: [] })));
  const staging = new StagingFolder(await spillRoot(context.dataDir));
  try {
    const { stageTables } = await import('./stage-table.ts');
    return await open(await stageTables(context, onServer, await needs(), staging));
  } finally {
    await staging.remove();
  }
}

/** For the profile. */
export function needsEverything(): Promise<Needs> {
  return Promise.resolve(() => ({ names: [], needsAll: true }));
}
