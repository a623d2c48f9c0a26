import { randomBytes } from 'node:crypto';
import type { BoundTable } from '@tripline/core';
import { RunStoppedError } from '@tripline/engine';
import type { Catalog } from './catalog.ts';
import { alterColumns, columnTypes, planChanges, refuseLoss, type ColumnChanges } from './column-changes.ts';
import { execute, select, type Client } from './connection.ts';
import {
  dropLoadTables,
  endStaleWrites,
  findLoadTables,
  findUnlogged,
  loadTableName,
} from './load-tables.ts';
import { LOAD_COLUMN, loadArray, loadNumber, quoteName } from './names.ts';
import { checkForOwnTable, stageForOwnTable } from './own-table/stage.ts';
import { publicationOf, refusePublished } from './publications.ts';
import type { StagedLoad } from './staged-load.ts';
import { count, isEmpty } from './counting.ts';
import { refuseRepeatedKey } from './staged-rows.ts';
import {
  createTable,
  findTable,
  isPartitioned,
  nameList,
  schemaFor,
  type TableSchema,
} from './table-schema.ts';

/** Makes the table if need be, throws away earlier attempts at the load, and begins another. */
export async function stage(
  client: Client,
  catalog: Catalog,
  loadId: string,
  bound: BoundTable,
  { isMerged = false, members }: Pick<StagedLoad, 'isMerged' | 'members'> = {},
): Promise<StagedLoad> {
  const attempt = randomBytes(4).toString('hex');
  const table = catalog.back(loadTableName(loadId, attempt));
  await discardAttempts(client, catalog, members ?? [loadId]);

  const found = await findTable(client, catalog);
  if (found.kind === 'own') {
    const staged = await stageForOwnTable(client, catalog, { loadId, attempt, table }, bound);
    await hideFromSubscribers(client, table);
    return { ...staged, isMerged, members };
  }
  const wanted = schemaFor(bound, found.kind === 'made' ? found.schema : undefined);
  const plain =
    wanted.key.length === 0 &&
    (isMerged || !bound.partitionTime || (await publishesNewTables(client, catalog)));
  const held = found.kind === 'made' ? found.schema : { ...wanted, ...(plain && { plain }) };
  if (found.kind === 'missing') await createTable(client, catalog, held, `${loadId}_${attempt}`);
  refuseOtherKey(catalog, held, wanted);
  if (isPartitioned(held)) await refusePublished(client, catalog.table);

  const types = await columnTypes(client, catalog.table);
  const changes = planChanges(held, wanted, types);
  const toOwnTypes = changes.ofLoad.map(({ column, from, to }) => ({
    column,
    from: to,
    to: from ?? to,
    unrelated: true,
  }));
  const becomesPartition = isPartitioned(held) && !isMerged;
  const creation =
    held.plain || isMerged
      ? await likeLoad(client, catalog, table, wanted, [...types.keys()], isMerged)
      : likeTable(catalog, table, members ? undefined : loadId);
  await execute(client, [
    ...creation,
    // The default spares sending the id with each row.
    `ALTER TABLE ${table} ALTER ${LOAD_COLUMN} SET DEFAULT ${loadNumber(loadId)}`,
    ...alterColumns(table, [...changes.ofTable, ...toOwnTypes]),
  ]);
  if (!becomesPartition) await hideFromSubscribers(client, table);
  const fills = wanted.columns.map(({ source, name }) => ({
    source,
    column: name,
    value: `staged.${quoteName(name)}`,
  }));
  return { loadId, attempt, table, columns: wanted.columns, fills, changes, isMerged, members };
}

/** A publication that has the ledger has all tables, or all of that schema. */
async function publishesNewTables(client: Client, { ledger }: Catalog): Promise<boolean> {
  return (await publicationOf(client, ledger)) !== undefined;
}

async function discardAttempts(client: Client, catalog: Catalog, loadIds: readonly string[]): Promise<void> {
  for (const earlier of await findLoadTables(client, catalog, loadIds)) {
    // A merge into a partitioned table attaches an empty partition before it commits.
    const isUnused = earlier.state === 'attached' && (await isEmpty(client, earlier.table));
    if (earlier.state === 'staged' || isUnused) await dropLoadTables(client, [earlier]);
  }
  await client.query(`DELETE FROM ${catalog.batches} WHERE load_id = ANY (${loadArray(loadIds)})`);
}

function refuseOtherKey(catalog: Catalog, held: TableSchema, wanted: TableSchema): void {
  if (nameList(held.key) === nameList(wanted.key)) return;
  const [its, ours] = [held, wanted].map(({ key }) =>
    key.length > 0 ? `the key ${nameList(key)}` : 'no key',
  );
  throw new RunStoppedError(
    `${catalog.table} was made with ${its}, and this pipeline has ${ours}. Give another --table, or drop that one.`,
  );
}

/** A vacuum would only take CPU from the load, and then be in the way of its commit. */
const NO_VACUUM = 'WITH (autovacuum_enabled = off, toast.autovacuum_enabled = off)';

/** Makes a staged table with all that the table has, as a partition needs. */
function likeTable(catalog: Catalog, table: string, soleLoad: string | undefined): string[] {
  return [
    `CREATE TABLE ${table} (LIKE ${catalog.table} INCLUDING ALL EXCLUDING INDEXES EXCLUDING STATISTICS
      EXCLUDING IDENTITY EXCLUDING COMMENTS) ${NO_VACUUM}`,
    `ALTER TABLE ${table} ALTER ${LOAD_COLUMN} SET NOT NULL`,
    // The check spares a scan when it is attached.
    ...(soleLoad === undefined
      ? []
      : [
          `ALTER TABLE ${table} ADD CONSTRAINT tripline_load CHECK (${LOAD_COLUMN} = ${loadNumber(soleLoad)})`,
        ]),
  ];
}

/**
 * Makes a staged table with only the load's columns. It has the table's checks, so that a refusal names the file's row,
 * unless a merge or a trigger may still change that row.
 */
async function likeLoad(
  client: Client,
  catalog: Catalog,
  table: string,
  wanted: TableSchema,
  tableColumns: readonly string[],
  isMerged: boolean,
): Promise<string[]> {
  const triggers = 'SELECT FROM pg_trigger WHERE tgrelid = $1::regclass AND NOT tgisinternal';
  const isFinal = !isMerged && (await select(client, triggers, [catalog.table])).length === 0;
  const names = new Set([LOAD_COLUMN, ...wanted.columns.map(({ name }) => name)]);
  const actions = tableColumns.flatMap((name) => {
    if (!names.has(name)) return `DROP ${quoteName(name)}`;
    return isFinal ? [] : `ALTER ${quoteName(name)} DROP NOT NULL`;
  });
  return [
    `CREATE TABLE ${table} (LIKE ${catalog.table} ${isFinal ? 'INCLUDING CONSTRAINTS' : ''}) ${NO_VACUUM}`,
    ...(actions.length > 0 ? [`ALTER TABLE ${table} ${actions.join(', ')}`] : []),
  ];
}

/** A publication of all tables would send staged rows, and a subscriber stops at a table that it lacks. */
async function hideFromSubscribers(client: Client, table: string): Promise<void> {
  if ((await publicationOf(client, table)) !== undefined)
    await client.query(`ALTER TABLE ${table} SET UNLOGGED`);
}

/**
 * Builds the indexes and foreign keys that users have put on the table. Attaching would do it too, but with the
 * table locked. So the load is first attached to an empty likeness, from which it keeps them.
 */
async function matchIndexes(
  client: Client,
  catalog: Catalog,
  staged: StagedLoad,
  changes: ColumnChanges,
): Promise<void> {
  const { table, loadId, attempt, members = [loadId] } = staged;
  const keys = await select<{ name: string; definition: string }>(
    client,
    `SELECT conname AS name, pg_get_constraintdef(oid) AS definition FROM pg_constraint
      WHERE conrelid = $1::regclass AND contype = 'f' AND conparentid = 0
        AND conname NOT IN (SELECT conname FROM pg_constraint WHERE conrelid = $2::regclass)`,
    [catalog.table, table],
  );
  const indexes = await select(client, 'SELECT FROM pg_index WHERE indrelid = $1::regclass', [catalog.table]);
  const likeness = catalog.back(loadTableName(loadId, `${attempt}_like`));
  const indexing = [
    `CREATE TABLE ${likeness} (LIKE ${catalog.table} INCLUDING INDEXES INCLUDING GENERATED)
      PARTITION BY LIST (${LOAD_COLUMN})`,
    ...alterColumns(likeness, changes.ofTable),
    `ALTER TABLE ${likeness} ATTACH PARTITION ${table} FOR VALUES IN (${members.map(loadNumber).join()})`,
    `ALTER TABLE ${likeness} DETACH PARTITION ${table}`,
    `DROP TABLE ${likeness}`,
  ];
  await execute(client, [
    ...(indexes.length > 0 ? indexing : []),
    ...keys.map(
      ({ name, definition }) => `ALTER TABLE ${table} ADD CONSTRAINT ${quoteName(name)} ${definition}`,
    ),
  ]);
}

async function fitToTable(
  client: Client,
  catalog: Catalog,
  staged: StagedLoad,
  changes: ColumnChanges,
): Promise<void> {
  const { table } = staged;
  const types = await columnTypes(client, table);
  const conversions = changes.ofLoad.filter(({ column, to }) => types.get(column) !== to);
  await refuseLoss(client, table, conversions);
  await execute(client, alterColumns(table, conversions));
  if (staged.isMerged || changes.tableSchema.plain) return;
  if (changes.tableSchema.key.length > 0) await refuseRepeatedKey(client, [staged], changes.tableSchema.key);
  else await matchIndexes(client, catalog, staged, changes);
}

/** Does all the slow work that a commit would otherwise do under its lock. Returns how many rows were written. */
export async function finishStaging(client: Client, catalog: Catalog, staged: StagedLoad): Promise<number> {
  const { table, loadId, attempt, changes } = staged;
  await endStaleWrites(client, table);
  if (changes) await fitToTable(client, catalog, staged, changes);
  else await checkForOwnTable(client, staged);
  if ((await findUnlogged(client, [table])).size > 0) return count(client, table);

  const [{ written }] = await select<{ written: number }>(
    client,
    `SELECT coalesce(sum(row_count), 0)::float8 AS written FROM ${catalog.batches} WHERE load_id = $1 AND attempt = $2`,
    [loadNumber(loadId), attempt],
  );
  return written;
}
