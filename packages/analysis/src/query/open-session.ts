import { access, constants } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TriplineError, UsageError } from '@tripline/core';
import type { TargetTable } from '@tripline/sources';
import { StagingFolder, sweepStaging } from '@tripline/storage/staging';
import type { AnalysisContext, ReportedPipeline } from '../context.ts';
import { startDuckDb } from '../duckdb.ts';
import type { SqlSession } from './session.ts';
import { explainFailure } from './sql-errors.ts';
import type { View } from './views.ts';

/** An interrupt that comes between two statements is forgotten, so it is repeated. */
const INTERRUPT_EVERY_MS = 50;

function noLakeTable({ definition }: ReportedPipeline): UsageError {
  return new UsageError(
    `Queries and reports read Parquet tables, and ${definition.name} goes to a database server. ` +
      'Run it with --to FOLDER, and give the same --to here.',
  );
}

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

/** Opens a session over all the pipeline's lake tables. Throws where it has none, or they are all empty. */
export async function withSession<T>(
  context: AnalysisContext,
  use: (session: SqlSession) => Promise<T>,
): Promise<T> {
  const views = await findViews(context.tables);
  if (views.length === 0) throw noLakeTable(context);
  if (views.every(({ files }) => files.length === 0)) throw nothingLoaded(context, views);
  return inDuckDb(context, views, use);
}
