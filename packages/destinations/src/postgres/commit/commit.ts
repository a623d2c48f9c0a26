import { TriplineError } from '@tripline/core';
import type { LedgerEntry, Replacement } from '@tripline/engine';
import type { Catalog } from '../catalog.ts';
import { execute, type Client } from '../connection.ts';
import { count, countEachLoad } from '../counting.ts';
import { storeEntries } from '../ledger.ts';
import { endStaleWrites, findUnlogged } from '../load-tables.ts';
import { loadNumber } from '../names.ts';
import { ensureReplicaIdentity, refusePublished } from '../publications.ts';
import { refuseChildTables } from '../removal.ts';
import type { SealedStagedLoad } from '../staged-load.ts';
import { findTable, isPartitioned, type FoundTable } from '../table-schema.ts';
import { swapKeyedRows } from './keyed-rows.ts';
import { dropKeyUnlessFilled } from './merge-key.ts';
import { swapRows } from './ordinary-rows.ts';
import { refuseVanishedRows, swapOwnRows } from './own-rows.ts';
import { swapPartitions } from './partitions.ts';
import { explainRefusal } from './refusals.ts';

/** Dropping a table takes several locks, and a transaction has only so many. A larger commit leaves that for later. */
export const MAX_DROPS = 100;

export interface TableChange {
  readonly entries: readonly LedgerEntry[];
  readonly coming: readonly SealedStagedLoad[];
  readonly leaving: readonly string[];
  readonly replacement?: Replacement;
}

/** Throws unless the table is of the kind that the loads were staged for, they still have their rows, and subscribers can follow. */
export async function checkStaged(
  client: Client,
  catalog: Catalog,
  coming: readonly SealedStagedLoad[],
): Promise<FoundTable> {
  const found = await findTable(client, catalog);
  if (coming.some(({ changes }) => found.kind !== (changes ? 'made' : 'own')))
    throw new TriplineError(`${catalog.name} was dropped while the file was loading. Run again.`);
  if (found.kind === 'made')
    await (isPartitioned(found.schema) ? refusePublished : ensureReplicaIdentity)(client, catalog.table);
  const unlogged = await findUnlogged(
    client,
    coming.map(({ table }) => table),
  );
  for (const { table, rows } of coming) {
    await endStaleWrites(client, table);
    if (unlogged.has(table) && (await count(client, table)) !== rows)
      throw new TriplineError(
        `PostgreSQL crashed, and lost the rows that were ready for ${catalog.name}. Run again.`,
      );
  }
  return found;
}

/** Checks what the table's constraints have deferred, while a refusal can still be explained, and clears the staging. */
export async function finishLoads(
  client: Client,
  catalog: Catalog,
  loads: readonly SealedStagedLoad[],
): Promise<void> {
  const drops = loads.length > MAX_DROPS ? [] : loads.map(({ table }) => `DROP TABLE IF EXISTS ${table}`);
  await refuseVanishedRows(client, catalog, loads);
  const moves = loads.flatMap(({ own }) => own?.sequenceMoves ?? []);
  await execute(client, ['SET CONSTRAINTS ALL IMMEDIATE', ...moves, ...drops]);
  await client.query(`DELETE FROM ${catalog.batches} WHERE load_id = ANY ($1)`, [
    loads.map(({ loadId }) => loadNumber(loadId)),
  ]);
}

/**
 * Stores the entries, shows the `coming` loads and hides the `leaving`. The caller is in a transaction, and holds the
 * lease. Returns the rows of each leaving load of which nothing is left to count later.
 */
export async function applyCommit(
  client: Client,
  catalog: Catalog,
  { entries, coming, leaving, replacement }: TableChange,
): Promise<Map<string, number>> {
  let removed = new Map<string, number>();
  await storeEntries(client, catalog, entries);
  if (leaving.length + coming.length === 0 && !replacement) return removed;

  const found = await checkStaged(client, catalog, coming);
  if (found.kind === 'missing') return removed;
  if (replacement) {
    await refuseChildTables(client, catalog, '--mode replace');
    await dropKeyUnlessFilled(client, catalog, coming.at(-1));
  }
  try {
    if (found.kind === 'own') await swapOwnRows(client, catalog, coming, replacement);
    else if (isPartitioned(found.schema))
      removed = await swapPartitions(client, catalog, coming, leaving, replacement);
    else if (!found.schema.plain && !replacement)
      await swapKeyedRows(client, catalog, found.schema.key, coming, leaving);
    else {
      removed = await countEachLoad(client, catalog, leaving);
      await swapRows(client, catalog, coming, leaving, replacement);
    }
    await finishLoads(client, catalog, coming);
  } catch (error) {
    explainRefusal(error, catalog, replacement ? 'replace' : 'append');
  }
  return removed;
}
