// What a run does about an input table that was loaded before, and that it does not list as a table now.
import { RunStoppedError } from '../errors.ts';
import type { LedgerEntry } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import type { InputFile, Source, SourceTable } from '../source.ts';
import type { TableChange } from './table-changes.ts';

interface LoadedTable {
  readonly table: SourceTable;
  /** Of its data files that have rows in the destination. */
  readonly entries: LedgerEntry[];
}

function loadedTables(entries: readonly LedgerEntry[], ledger: LedgerView): LoadedTable[] {
  const tables = new Map<string, LoadedTable>();
  for (const entry of entries) {
    const { partOf: table } = entry;
    if (!table || ledger.liveLoads(entry).length === 0) continue;
    if (!tables.get(table.identity)?.entries.push(entry))
      tables.set(table.identity, { table, entries: [entry] });
  }
  return [...tables.values()];
}

/** As when a table's log was deleted, or one of its data files is named. The folder also has the files of older versions. */
export function refuseTablesAsFiles(inputs: readonly InputFile[], ledger: LedgerView): void {
  const plain = inputs.filter(({ readTable }) => !readTable).map(({ location }) => location);
  for (const { table, entries } of loadedTables(ledger.entries, ledger)) {
    if (inputs.some(({ identity, readTable }) => readTable && identity === table.identity)) continue;
    const loaded = new Set(entries.map(({ location }) => location));
    const file = plain.find(
      (location) =>
        location.startsWith(`${table.location}/`) && (loaded.has(location) || /\.parq(uet)?$/.test(location)),
    );
    if (file === undefined) continue;
    throw new RunStoppedError(
      `${file}: its folder ${table.location} was loaded as a table with a log, so its rows could load twice. Nothing was ` +
        "loaded. Give that folder with its log, remove the table's rows with `tripline unload`, or use --mode replace.",
    );
  }
}

/** The entries of the tables that have left a listed folder, and have not turned up elsewhere. Each table is found once. */
export async function findGoneTables(
  listed: readonly TableChange[],
  ledger: LedgerView,
  source: Source,
): Promise<LedgerEntry[]> {
  const followed = new Set(
    listed.flatMap(({ table, leaving }) => [
      table.identity,
      ...leaving.map(({ partOf }) => partOf?.identity),
    ]),
  );
  const expected = ledger.entries.filter(
    ({ partOf, gone, location }) =>
      partOf && !gone && !followed.has(partOf.identity) && source.covers?.(location),
  );
  const gone: LedgerEntry[][] = [];
  for (const { table, entries } of loadedTables(expected, ledger))
    if (await source.isTableGone?.(table.location)) gone.push(entries);
  return gone.flat();
}
