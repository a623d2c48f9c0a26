import { LedgerView, listFiles, readLedger, sourceContext, type TableAccess } from '@tripline/engine';
import { inDatabase } from './one-table.ts';
import type { About, PerTable } from './per-table.ts';
import type { PipelineTarget, TargetTable } from './target.ts';

export type { About, PerTable };

export interface LoadedTable {
  readonly table: TargetTable;
  readonly about: About;
  readonly access?: TableAccess;
  readonly ledger: LedgerView;
  readonly isSample?: boolean;
}

export interface TableLedgers {
  readonly tables: readonly LoadedTable[];
  /** The pipeline's result or, of layers, the furthest that rows have reached. */
  readonly main: LoadedTable;
}

/** The table that a run with these options filled: the synthetic month's, while there is no other. */
export async function findLoaded(
  target: PipelineTarget,
  table: TargetTable,
): Promise<Pick<LoadedTable, 'access' | 'ledger'> & { isSample?: boolean }> {
  const access = await target.openExisting(table);
  if (!access) return { ledger: new LedgerView() };
  const ledger = await readLedger(access);
  if (!target.sample || listFiles(ledger).length > 0) return { access, ledger };

  const apart = await target.open(table, target.sample.database);
  const sampled = await readLedger(apart);
  if (listFiles(sampled).length === 0) return { access, ledger };
  sourceContext(apart).info('No real month is loaded yet. This is the synthetic sample.');
  return { access: apart, ledger: sampled, isSample: true };
}

export async function hasLedger(target: PipelineTarget): Promise<boolean> {
  return (await findLoaded(target, target.main)).ledger.entries.length > 0;
}

/** Undefined for a table that is not in a lake. */
export async function holdsFiles({ store, folder }: TargetTable): Promise<boolean | undefined> {
  const found = await store.parquetFiles?.(folder);
  if (!found) return undefined;
  return found.files.length > 0 || found.log !== undefined;
}

/** For a command that reads rows: the synthetic month's table, while there is no other. */
export async function withRows<Target extends PipelineTarget>(target: Target): Promise<Target> {
  const { sample } = target;
  return sample && (await findLoaded(target, target.main)).isSample
    ? inDatabase(target, sample.database)
    : target;
}

export async function readTableLedgers(target: PipelineTarget): Promise<TableLedgers> {
  const tables: LoadedTable[] = [];
  for (const table of target.named ? [target.named] : target.tables) {
    const found = await findLoaded(target, table);
    const destination = found.access?.destination.address;
    tables.push({
      ...found,
      table,
      about: { pipeline: target.definition.name, table: table.name, layer: table.layer, destination },
    });
  }
  const reached = tables.findLast(({ table, ledger }) => !table.isAuxiliary && listFiles(ledger).length > 0);
  return { tables, main: reached ?? tables[0] };
}

export async function perTable<Facts>(
  { tables, main }: TableLedgers,
  look: (table: LoadedTable) => Promise<Facts> | Facts,
): Promise<PerTable<Facts>> {
  const each: (About & Facts)[] = [];
  for (const table of tables) each.push({ ...table.about, ...(await look(table)) });
  return { ...each[tables.indexOf(main)], tables: each.length > 1 ? each : undefined };
}
