import type { Replacement } from '@tripline/engine';
import type { Catalog } from '../catalog.ts';
import { execute, select, type Client } from '../connection.ts';
import { countEachLoad, isEmpty } from '../counting.ts';
import { SHARED_PARTITION, findLoadTables, loadTableName } from '../load-tables.ts';
import { LOAD_COLUMN, loadArray, loadNumber, quoteName, quoteText } from '../names.ts';
import { deleteRows } from '../removal.ts';
import { refuseHiddenRows } from '../row-security.ts';
import type { StagedLoad } from '../staged-load.ts';
import { findTable, saveTableSchema } from '../table-schema.ts';
import { changeColumns } from './columns.ts';
import { withoutCascades } from './references.ts';

function describePartition(catalog: Catalog, table: string): string {
  return `COMMENT ON TABLE ${table} IS ${quoteText(`A load of ${catalog.table}, which tripline manages`)}`;
}

/** Makes room for the rows that a merge will give this load's id. */
export async function addEmptyPartition(client: Client, catalog: Catalog, loadId: string): Promise<void> {
  if ((await findLoadTables(client, catalog, [loadId])).some(({ state }) => state === 'attached')) return;
  const table = catalog.back(loadTableName(loadId));
  await execute(client, [
    `CREATE TABLE ${table} PARTITION OF ${catalog.table} FOR VALUES IN (${loadNumber(loadId)})`,
    describePartition(catalog, table),
  ]);
}

/** Removes what no leaving load owns: the partitions of merged loads, and other programs' rows. */
async function clearOthers(client: Client, catalog: Catalog, { keep }: Replacement): Promise<void> {
  const others = await select<{ name: string; isLoad: boolean }>(
    client,
    `SELECT inhrelid::regclass::text AS name, relname ~ '^tripline_[0-9a-f]{14}$' AS "isLoad"
      FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid WHERE inhparent = $1::regclass AND relname <> ALL ($2)`,
    [catalog.table, keep.map(({ id }) => loadTableName(id))],
  );
  const isKept = `${LOAD_COLUMN} = ANY (${loadArray(keep.map(({ id }) => id))})`;
  await withoutCascades(client, catalog, async () => {
    let deleted = 0;
    for (const { name, isLoad } of others) {
      if (isLoad)
        await execute(client, [
          `ALTER TABLE ${catalog.table} DETACH PARTITION ${name}`,
          `DROP TABLE ${name}`,
        ]);
      else deleted += await deleteRows(client, catalog, `${name} WHERE (${isKept}) IS NOT TRUE`);
    }
    return { deleted, updated: 0 };
  });
}

/** Deletes the rows of loads that have no partition of their own, and returns how many each had. */
async function deleteSharedRows(
  client: Client,
  catalog: Catalog,
  loadIds: readonly string[],
): Promise<Map<string, number>> {
  if (loadIds.length > 0) await refuseHiddenRows(client, catalog, 'remove them');
  const counts = await countEachLoad(client, catalog, loadIds);
  if (counts.size === 0) return counts;
  const rows = `${catalog.table} WHERE ${LOAD_COLUMN} = ANY (${loadArray(loadIds)})`;
  await withoutCascades(client, catalog, async () => ({
    deleted: await deleteRows(client, catalog, rows),
    updated: 0,
  }));
  return counts;
}

async function dropEmptySharedPartitions(client: Client, { table }: Catalog): Promise<void> {
  const shared = await select<{ name: string }>(
    client,
    `SELECT inhrelid::regclass::text AS name FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
     WHERE inhparent = $1::regclass AND relname ^@ $2`,
    [table, SHARED_PARTITION],
  );
  for (const { name } of shared)
    if (await isEmpty(client, name))
      await execute(client, [`ALTER TABLE ${table} DETACH PARTITION ${name}`, `DROP TABLE ${name}`]);
}

/**
 * Changes only the catalog, unless a column widens, or rows go that have no partition of their own. Returns the rows of
 * each leaving load that shared one.
 */
export async function swapPartitions(
  client: Client,
  catalog: Catalog,
  coming: readonly StagedLoad[],
  leaving: readonly string[],
  replacement?: Replacement,
): Promise<Map<string, number>> {
  const found = await findTable(client, catalog);
  const isShared = found.kind === 'made' && found.schema.sharesPartitions === true;
  const attached = (await findLoadTables(client, catalog, leaving)).filter(
    ({ state }) => state === 'attached',
  );
  await execute(
    client,
    attached.map(({ table }) => `ALTER TABLE ${catalog.table} DETACH PARTITION ${table}`),
  );
  const removed = await deleteSharedRows(client, catalog, isShared ? leaving : []);
  if (replacement) await clearOthers(client, catalog, replacement);
  if (isShared && (replacement || removed.size > 0)) await dropEmptySharedPartitions(client, catalog);
  if (found.kind === 'made' && coming.some(({ members }) => members))
    await client.query(saveTableSchema(catalog, { ...found.schema, sharesPartitions: true }));
  await changeColumns(client, catalog, coming);
  await execute(
    client,
    coming.flatMap(({ table, loadId, members }) => [
      `ALTER TABLE ${table} RESET (autovacuum_enabled, toast.autovacuum_enabled), ALTER ${LOAD_COLUMN} DROP DEFAULT`,
      `ALTER TABLE ${catalog.table} ATTACH PARTITION ${table} FOR VALUES IN (${(members ?? [loadId]).map(loadNumber).join()})`,
      describePartition(catalog, table),
      `ALTER TABLE ${table} RENAME TO ${quoteName(members ? SHARED_PARTITION + members[0] : loadTableName(loadId))}`,
    ]),
  );
  return removed;
}
