import { writeFile } from 'node:fs/promises';
import { TriplineError, UsageError, codeOf } from '@tripline/core';
import {
  LedgerView,
  TransientError,
  sourceContext,
  type ScanPlan,
  type ScanRange,
  type SourceContext,
  type TableName,
} from '@tripline/engine';
import { COLUMNS_SINK } from '@tripline/engine/scan/columns-sink';
import { planScan, runScan, type ScanContext } from '@tripline/engine/scan/run-scan';
import { heldSchema } from '@tripline/engine/settle-schema';
import { storedNames } from '@tripline/formats/parquet/writer/schema';
import { parquetPieces } from '@tripline/formats/sinks/parquet-output';
import type { TargetTable } from '@tripline/sources';
import type { StagingFolder } from '@tripline/storage/staging';
import type { AnalysisContext } from '../context.ts';
import { monthColumns } from './month-columns.ts';
import type { Needs, TableNeeds } from './sql-needs.ts';
import type { View } from './views.ts';

/** A login that may not read the ledger gets the table as anyone's. */
async function readLedgerOf(
  { store }: TargetTable,
  name: TableName,
  context: SourceContext,
): Promise<LedgerView> {
  try {
    return new LedgerView(await (await store.openTable(name, context)).readLedger());
  } catch (error) {
    if (error instanceof TriplineError && !(error instanceof TransientError)) return new LedgerView();
    throw error;
  }
}

/** The same plan, which draws no more ranges once `isEnough`. */
function until(plan: ScanPlan, isEnough: () => boolean): ScanPlan {
  async function* some(ranges: ScanPlan['ranges']): AsyncGenerator<ScanRange> {
    if (isEnough()) return;
    for await (const range of ranges) {
      yield range;
      if (isEnough()) return;
    }
  }
  const { ranges, resume } = plan;
  return { ...plan, ranges: some(ranges), resume: resume && ((done) => some(resume(done))) };
}

/** Returns how many rows it has read. Parquet has no file of no columns, so those rows are only counted. */
async function copyRows(
  whole: ScanPlan,
  path: string,
  maxRows: number,
  context: ScanContext,
): Promise<number> {
  let total = 0;
  const plan = until(whole, () => total >= maxRows);
  async function* contents(): AsyncGenerator<Uint8Array> {
    for await (const { bytes, rows } of parquetPieces(plan, context)) {
      total += rows;
      yield bytes;
    }
  }
  if (plan.columns.length > 0) await writeFile(path, contents(), { mode: 0o600 });
  else for await (const { rows } of runScan(plan, COLUMNS_SINK, context)) total += rows;
  return total;
}

async function stageTable(
  table: TargetTable,
  needs: TableNeeds,
  path: string,
  context: ScanContext & SourceContext,
): Promise<View> {
  const { name, store, definition } = table;
  if (!store.openScanner) throw new UsageError(`${name} is in ${store.kind}, which a query cannot read.`);
  const storeName = { database: definition.database, table: table.folder };
  const ledger = await readLedgerOf(table, storeName, context);
  const loaded = heldSchema(ledger.live);
  const months = monthColumns(table, ledger, needs);
  // A column that a lake calls `Id_2`, to tell it from `id`, is `Id` in its store.
  const names = [
    ...needs.names,
    ...needs.names.map((word) => word.replace(/_\d+$/, '')),
    ...(months?.reads ?? []),
  ];
  const scanner = await store.openScanner(storeName, context);
  try {
    const plan = await planScan(scanner, { mentions: { names, needsAll: needs.needsAll } }, context);
    const rows = await copyRows(plan, path, needs.maxRows ?? Infinity, context);
    const stored = storedNames(plan.columns);
    const isHidden = (column: string): boolean =>
      column === months?.loadColumn &&
      ![...needs.names, ...loaded.map((own) => own.name)].some((word) => word.toLowerCase() === column);
    const columns = plan.columns.flatMap((column, i) =>
      isHidden(column.name)
        ? []
        : {
            name: stored[i],
            type: column.type,
            loadedAs: loaded.find((own) => own.name === column.name)?.type,
          },
    );
    const staged = { rows, columns, derived: months?.sql(plan.columns) ?? [] };
    return { name, files: plan.columns.length > 0 ? [path] : [], staged };
  } finally {
    await scanner.close();
  }
}

/** Scans what is needed of servers' tables into Parquet files in `staging`, each table in a snapshot of its own. */
export async function stageTables(
  context: AnalysisContext,
  tables: readonly TargetTable[],
  needs: Needs,
  staging: StagingFolder,
): Promise<View[]> {
  const executor = context.openScanPool();
  const views: View[] = [];
  try {
    for (const table of tables) {
      const needed = needs(table.name);
      if (!needed) views.push({ name: table.name, files: [], staged: { rows: 0, columns: [], derived: [] } });
      else {
        const path = await staging.path(`table-${views.length}.parquet`);
        views.push(await stageTable(table, needed, path, { ...sourceContext(context), executor }));
      }
    }
    return views;
  } catch (error) {
    if (codeOf(error) !== 'ENOSPC') throw error;
    throw new TriplineError(
      "The table's rows have filled the disk. Make room under --data-dir, or give another.",
    );
  } finally {
    // Its threads keep their memory, which DuckDB needs next.
    await executor.close();
  }
}
