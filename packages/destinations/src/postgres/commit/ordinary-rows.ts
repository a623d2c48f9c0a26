// The commit into a table that is not partitioned by load: a plain one of tripline's, or the user's own.
import { type Replacement } from '@tripline/engine';
import type { Catalog } from '../catalog.ts';
import { execute, select, type Client } from '../connection.ts';
import { count, isEmpty } from '../counting.ts';
import { indexLoadIds } from '../indexes.ts';
import { LOAD_COLUMN, loadArray, quoteName } from '../names.ts';
import { deleteRows, keptRowsError, mayKeepRows } from '../removal.ts';
import { refuseHiddenRows } from '../row-security.ts';
import type { StagedLoad } from '../staged-load.ts';
import {
  assignments,
  filledColumns,
  incoming,
  insertion,
  refuseRepeatedKey,
  sameKey,
  updatedColumns,
} from '../staged-rows.ts';
import { findTable, saveTableSchema } from '../table-schema.ts';
import { changeColumns } from './columns.ts';
import { readReferences, withoutCascades, type Reference, type RowChanges } from './references.ts';
import { withRowLockWaits } from './row-locks.ts';
import { swapIn } from './table-swap.ts';

/** The condition for the rows of `held` that leave, if any can. */
function leavingRows(leaving: readonly string[], replacement?: Replacement): string | undefined {
  if (!replacement)
    return leaving.length > 0 ? `held.${LOAD_COLUMN} = ANY (${loadArray(leaving)})` : undefined;
  if (replacement.keep.length === 0) return 'true';
  return `(held.${LOAD_COLUMN} = ANY (${loadArray(replacement.keep.map(({ id }) => id))})) IS NOT TRUE`;
}

function groupByColumns(loads: readonly StagedLoad[]): StagedLoad[][] {
  const groups = new Map<string, StagedLoad[]>();
  for (const load of loads) {
    const columns = JSON.stringify(filledColumns(load));
    if (!groups.get(columns)?.push(load)) groups.set(columns, [load]);
  }
  return [...groups.values()];
}

/** Whether a row with the key of one of `loads` has other values than that one. */
async function hasStaleRow(
  client: Client,
  table: string,
  loads: readonly StagedLoad[],
  key: readonly string[],
): Promise<boolean> {
  for (const group of groupByColumns(loads)) {
    const [held, coming] = ['held', 'incoming'].map(
      (alias) =>
        `ROW(${filledColumns(group[0])
          .map((name) => `${alias}.${quoteName(name)}`)
          .join(', ')})::text`,
    );
    const stale = `${table} AS held JOIN ${incoming(group)} ON ${sameKey(key)} WHERE ${held} <> ${coming}`;
    if (!(await isEmpty(client, stale))) return true;
  }
  return false;
}

/**
 * Replaces rows that foreign keys refer to by `key`. A row whose key comes back is updated in place, so references to it
 * hold. It is all one statement, at whose end the server checks the table's references to itself.
 */
async function replaceInPlace(
  client: Client,
  catalog: Catalog,
  coming: readonly StagedLoad[],
  leaves: string,
  key: readonly string[],
  references: readonly Reference[],
): Promise<RowChanges> {
  const { table } = catalog;
  await refuseRepeatedKey(client, coming, key);
  const resettable = await select<{ name: string }>(
    client,
    `SELECT attname AS name FROM pg_attribute
      WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attname <> ALL ($2)`,
    [table, references.flatMap((reference) => reference.key)],
  );
  const updates: string[] = [];
  const inserts: string[] = [];
  for (const loads of groupByColumns(coming)) {
    const filled = filledColumns(loads[0]);
    // The row is to be as if it were new.
    const changes = [
      ...assignments(await updatedColumns(client, table, loads, key, leaves)),
      ...resettable
        .filter(({ name }) => !filled.includes(name))
        .map(({ name }) => `${quoteName(name)} = DEFAULT`),
    ];
    const comesBack = `${sameKey(key)} AND ${leaves}`;
    if (changes.length > 0)
      updates.push(
        `UPDATE ${table} AS held SET ${changes.join(', ')} FROM ${incoming(loads)} WHERE ${comesBack}`,
      );
    inserts.push(insertion(table, loads, `NOT EXISTS (SELECT FROM ${table} AS held WHERE ${comesBack})`));
  }
  const going = `${table} AS held
    WHERE ${leaves} AND NOT EXISTS (SELECT FROM ${incoming(coming, key)} WHERE ${sameKey(key)})`;
  const due = (await mayKeepRows(client, catalog))
    ? { going: await count(client, going), all: await count(client, `${table} AS held WHERE ${leaves}`) }
    : undefined;
  const steps = [`DELETE FROM ${going}`, ...updates, ...inserts];
  // The steps run as they are counted, so a unique value is free before another row takes it.
  const [{ counts }] = await select<{ counts: number[] }>(
    client,
    `WITH ${steps.map((step, i) => `step_${i} AS (${step} RETURNING 1)`).join(', ')}
      SELECT ARRAY[${steps.map((_, i) => `(SELECT count(*) FROM step_${i})`).join(', ')}]::float8[] AS counts`,
  );
  const [deleted, updated] = [counts[0], counts.slice(1, 1 + updates.length).reduce((a, b) => a + b, 0)];
  if (due && deleted < due.going) throw keptRowsError(catalog);
  // A trigger may skip an update that would change nothing.
  if (due && deleted + updated < due.all && (await hasStaleRow(client, table, coming, key)))
    throw keptRowsError(catalog);
  return { deleted, updated };
}

async function insertLoads(client: Client, { table }: Catalog, loads: readonly StagedLoad[]): Promise<void> {
  await withRowLockWaits(client, () =>
    execute(
      client,
      loads.map((load) => insertion(table, [load])),
    ),
  );
}

/** Returns how many rows were deleted. */
async function replaceRows(
  client: Client,
  catalog: Catalog,
  coming: readonly StagedLoad[],
  leaves: string,
): Promise<number> {
  const { table } = catalog;
  const references = await readReferences(client, table);
  const comesWith = (column: string): boolean => coming.every((load) => filledColumns(load).includes(column));
  const key = coming.length > 0 ? references.find((found) => found.key.every(comesWith))?.key : undefined;
  if (key) await changeColumns(client, catalog, coming);
  const { deleted } = await withoutCascades(client, catalog, async () => {
    // Otherwise a row that another session deletes meanwhile would be neither updated nor inserted.
    if (key) await client.query(`LOCK TABLE ${table} IN SHARE ROW EXCLUSIVE MODE`);
    return withRowLockWaits(client, async () => {
      if (key) return replaceInPlace(client, catalog, coming, leaves, key, references);
      return { deleted: await deleteRows(client, catalog, `${table} AS held WHERE ${leaves}`), updated: 0 };
    });
  });
  if (key) return deleted;
  // After the delete, since a column can take any type once the rows with values in it have gone.
  await changeColumns(client, catalog, coming);
  await insertLoads(client, catalog, coming);
  return deleted;
}

/** Adds the `coming` loads' rows, and deletes those of the `leaving` loads or all that a replacement does not keep. */
export async function swapRows(
  client: Client,
  catalog: Catalog,
  coming: readonly StagedLoad[],
  leaving: readonly string[],
  replacement?: Replacement,
): Promise<void> {
  const { table } = catalog;
  const leaves = leavingRows(leaving, replacement);
  if (leaves) await refuseHiddenRows(client, catalog, 'remove them');
  const isFirst =
    coming.length === 1 &&
    coming[0].changes !== undefined &&
    !coming[0].members &&
    (await isEmpty(client, table));
  let deleted = 0;
  if (leaves && !(await isEmpty(client, `${table} AS held WHERE ${leaves}`))) {
    deleted = await replaceRows(client, catalog, coming, leaves);
  } else if (coming.length > 0) {
    await changeColumns(client, catalog, coming);
    await insertLoads(client, catalog, coming.slice((await swapIn(client, catalog, coming[0])) ? 1 : 0));
  }

  const found = await findTable(client, catalog);
  if (found.kind !== 'made' || !found.schema.plain) return;
  if (deleted > 0)
    await client.query(
      saveTableSchema(catalog, { ...found.schema, deleted: deleted + (found.schema.deleted ?? 0) }),
    );
  // A table of one load needs no index to find its rows, which keeps a first load as fast as its COPY.
  if (coming.length === 0 || isFirst) return;
  // The server builds no index on a table that has checks still to come.
  await client.query('SET CONSTRAINTS ALL IMMEDIATE');
  await indexLoadIds(client, catalog);
}
