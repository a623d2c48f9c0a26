import {
  MIN_LOAD_ID,
  isLoadId,
  type KnownRows,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import { hasTable, type Catalog } from './catalog.ts';
import { count, countEachLoad, hidesRows, isEmpty } from './counting.ts';
import { hasLoadIndex } from './indexes.ts';
import { readEntries } from './ledger.ts';
import { findTable } from './table-schema.ts';
import { select, type Client } from './connection.ts';
import { dropLoadTables, findLoadTables } from './load-tables.ts';
import { LOAD_COLUMN, loadArray, loadNumber, quoteText } from './names.ts';
import { readOwnColumns } from './own-table/columns.ts';
import { deleteRows } from './removal.ts';
import { mayHideRows, refuseHiddenRows } from './row-security.ts';

// Whatever only looks goes through the table and the system's catalog, so a user who may only read can do it.

const SAMPLES = 3;
/** A table up to this size is counted in a few milliseconds. */
const COUNTED_BYTES = 16 << 20;
/** Counting a table above this size takes seconds. */
const HUGE_BYTES = 2 ** 30;

/** The table $1 and its partitions. */
const PARTS = `(SELECT inhrelid AS part FROM pg_inherits WHERE inhparent = $1::regclass UNION SELECT $1::regclass) AS parts`;

/**
 * How a load's rows are found. tripline indexes a plain table as its second load comes, so a `large` one, which has no
 * index and is slow to scan, has one load or merged rows.
 */
type Layout = 'partitioned' | 'indexed' | 'small' | 'large';

/** Undefined where the table is missing, or has no `_load_id`. */
async function layoutOf(client: Client, { table }: Catalog): Promise<Layout | undefined> {
  const [found] = await select<{ layout: Layout }>(
    client,
    `SELECT CASE WHEN relkind = 'p' THEN 'partitioned' WHEN ${hasLoadIndex('c.oid')} THEN 'indexed'
        WHEN pg_relation_size(c.oid) <= ${COUNTED_BYTES} THEN 'small' ELSE 'large' END AS layout
      FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
      WHERE c.oid = to_regclass($1) AND attname = $2 AND atttypid = 'bigint'::regtype`,
    [table, LOAD_COLUMN],
  );
  return found?.layout;
}

/** Rows enter and leave an ordinary table with their ledger entry, so a large one is not scanned for other loads. */
async function isCommitted(client: Client, catalog: Catalog, loadId: string): Promise<boolean> {
  if (!(await hasTable(client, catalog.schema, 'tripline_ledger'))) return false;
  const sql = `SELECT FROM ${catalog.ledger} WHERE table_name = $1 AND strpos(entry::text, $2) > 0
    AND strpos(entry ->> 'loads', $2) > 0 LIMIT 1`;
  return (await select(client, sql, [catalog.name, loadId])).length > 0;
}

async function hasVisibleRows(client: Client, catalog: Catalog, loadId: string): Promise<boolean> {
  const layout = await layoutOf(client, catalog);
  if (!layout || (layout === 'large' && !(await isCommitted(client, catalog, loadId)))) return false;
  if (layout !== 'indexed') return !(await isEmpty(client, rowsOf(catalog, loadId)));
  // Asked for one row of a large load, the planner would scan the table up to it.
  const number = loadNumber(loadId);
  const sql = `SELECT min(${LOAD_COLUMN}) = ${number} AS found FROM ${catalog.table} WHERE ${LOAD_COLUMN} >= ${number}`;
  return (await select<{ found: boolean | null }>(client, sql))[0].found === true;
}

export async function describe(client: Client, catalog: Catalog): Promise<TableState> {
  const { schema, name, table } = catalog;
  if (!(await hasTable(client, schema, name))) return { exists: false, isEmpty: true };
  const isUsersOwn = !(await layoutOf(client, catalog));
  const empty = !(await hidesRows(client, catalog)) && (await isEmpty(client, table));
  const columns = isUsersOwn ? await readOwnColumns(client, table) : undefined;
  return { exists: true, isEmpty: empty, isUsersOwn, lacksLoadIds: isUsersOwn, columns };
}

function rowsOf({ table }: Catalog, loadId: string): string {
  return `${table} WHERE ${LOAD_COLUMN} = ${loadNumber(loadId)}`;
}

/** A table that is out of sight counts even when it is empty, so that it is swept. */
export async function hasRows(client: Client, catalog: Catalog, loadId: string): Promise<boolean> {
  const tables = await findLoadTables(client, catalog, [loadId]);
  if (tables.some(({ state }) => state === 'staged' || state === 'replaced')) return true;
  if (await hasVisibleRows(client, catalog, loadId)) return true;
  // Rows that a policy hides are not gone.
  return (await mayHideRows(client, catalog)) && isCommitted(client, catalog, loadId);
}

/** Those of `loadIds` that have a row in the table. With no index, this reads all their rows. */
async function findVisibleLoads(
  client: Client,
  catalog: Catalog,
  layout: Layout,
  loadIds: readonly string[],
): Promise<string[]> {
  const [ids, { table }] = [loadArray(loadIds), catalog];
  const found =
    layout === 'indexed'
      ? `SELECT asked.id FROM unnest(${ids}) AS asked (id)
         WHERE asked.id = (SELECT min(${LOAD_COLUMN}) FROM ${table} AS held WHERE ${LOAD_COLUMN} >= asked.id)`
      : `SELECT DISTINCT ${LOAD_COLUMN} AS id FROM ${table} WHERE ${LOAD_COLUMN} = ANY (${ids})`;
  const rows = await select<{ id: string }>(
    client,
    `SELECT lpad(to_hex(id), 14, '0') AS id FROM (${found}) AS found`,
  );
  return rows.map(({ id }) => id);
}

/** `hasRows` for many loads, in a few queries where the table's layout allows. */
export async function findLoadsWithRows(
  client: Client,
  catalog: Catalog,
  loadIds: readonly string[],
): Promise<string[]> {
  const layout = await layoutOf(client, catalog);
  const tables = await findLoadTables(client, catalog, loadIds);
  // A load's own table may be large, and one row of it is enough.
  const isSlow = layout === 'large' || (layout !== undefined && (await mayHideRows(client, catalog)));
  const apart = new Set(isSlow ? loadIds : tables.map(({ loadId }) => loadId));
  const found =
    layout && !isSlow
      ? await findVisibleLoads(
          client,
          catalog,
          layout,
          loadIds.filter((id) => !apart.has(id)),
        )
      : [];
  for (const id of apart) if (await hasRows(client, catalog, id)) found.push(id);
  return found;
}

export async function countLoads(
  client: Client,
  catalog: Catalog,
  loadIds: readonly string[],
): Promise<Map<string, number>> {
  await refuseHiddenRows(client, catalog, 'count them');
  return (await layoutOf(client, catalog)) ? countEachLoad(client, catalog, loadIds) : new Map();
}

export async function countRows(client: Client, catalog: Catalog, loadId: string): Promise<number> {
  await refuseHiddenRows(client, catalog, 'count them');
  return (await layoutOf(client, catalog)) ? count(client, rowsOf(catalog, loadId)) : 0;
}

/** Returns how many of them readers once saw. The caller is in a transaction. */
export async function removeRows(client: Client, catalog: Catalog, loadId: string): Promise<number> {
  const tables = (await findLoadTables(client, catalog, [loadId])).filter(
    ({ state }) => state !== 'elsewhere',
  );
  let removed = 0;
  for (const { table, state } of tables) if (state !== 'staged') removed += await count(client, table);
  if (!tables.some(({ state }) => state === 'attached') && (await hasVisibleRows(client, catalog, loadId)))
    removed += await deleteRows(client, catalog, rowsOf(catalog, loadId));
  await dropLoadTables(client, tables);
  if (await hasTable(client, catalog.backSchema, 'tripline_batches'))
    await client.query(`DELETE FROM ${catalog.batches} WHERE load_id = ${loadNumber(loadId)}`);
  return removed;
}

/** From the server's statistics. */
interface Activity {
  readonly bytes: number;
  readonly live: number;
  readonly inserted: number;
  /** Not counting the partition of other programs' rows, nor the shared ones, from which tripline deletes. */
  readonly deleted: number;
}

async function readActivity(client: Client, table: string): Promise<Activity> {
  const [activity] = await select<Activity>(
    client,
    `SELECT sum(pg_relation_size(part))::float8 AS bytes, sum(pg_stat_get_tuples_inserted(part))::float8 AS inserted,
      coalesce(sum(coalesce(nullif(pg_stat_get_live_tuples(part), 0), greatest(reltuples, 0))) FILTER (WHERE relkind <> 'p'), 0)::float8 AS live,
      coalesce(sum(pg_stat_get_tuples_deleted(part)) FILTER (WHERE relname !~ '^tripline_(others|shared)_'), 0)::float8 AS deleted
      FROM ${PARTS} JOIN pg_class c ON c.oid = part`,
    [table],
  );
  return activity;
}

/**
 * The planner's figures are too rough to compare with a ledger. So a large table's loads count as committed, unless the
 * server's statistics say that others have deleted rows. Only a huge or unreadable table whose rows no load owns goes by those figures.
 */
export async function estimateRows(client: Client, catalog: Catalog): Promise<number> {
  const { schema, name, table } = catalog;
  if (!(await hasTable(client, schema, name))) return 0;
  const { bytes, live, inserted, deleted } = await readActivity(client, table);
  const isHidden = await hidesRows(client, catalog);
  if (bytes <= COUNTED_BYTES && !isHidden) return count(client, table);
  const layout = await layoutOf(client, catalog);
  const loads = (await readEntries(client, catalog)).flatMap((entry) => entry.loads);
  if (!layout || loads.some(({ ownsNoRows }) => ownsNoRows))
    return isHidden || (bytes > HUGE_BYTES && live > 0) ? live : count(client, table);

  const committed = loads.reduce((sum, { loaded }) => sum + loaded, 0);
  if (isHidden) return committed;
  const others = (): Promise<number> => count(client, `${table} WHERE ${LOAD_COLUMN} IS NULL`);
  if (layout === 'partitioned') return committed - deleted + (await others());
  // An ordinary table's figure includes tripline's own deletes, and those that were rolled back.
  const found = await findTable(client, catalog);
  if (deleted > ((found.kind === 'made' && found.schema.deleted) || 0)) return count(client, table);
  if (layout === 'indexed') return committed + (await others());
  return inserted > committed ? count(client, table) : committed;
}

/** SQL for rows that between them have every `_load_id` of the table. */
function everyLoadOf({ table }: Catalog, layout: Layout, known: KnownRows): string {
  if (layout === 'indexed') {
    return `(WITH RECURSIVE loads (${LOAD_COLUMN}) AS (
        SELECT min(${LOAD_COLUMN}) FROM ${table} WHERE ${LOAD_COLUMN} >= ${loadNumber(MIN_LOAD_ID)}
        UNION ALL SELECT (SELECT min(${LOAD_COLUMN}) FROM ${table} WHERE ${LOAD_COLUMN} > loads.${LOAD_COLUMN})
        FROM loads WHERE ${LOAD_COLUMN} IS NOT NULL
      ) TABLE loads) AS loads`;
  }
  if (layout !== 'large' || known.loadIds.size !== 1) return table;
  const size = `greatest(pg_relation_size(${quoteText(table)}), ${COUNTED_BYTES})`;
  return `${table} TABLESAMPLE SYSTEM (100.0 * ${COUNTED_BYTES} / ${size})`;
}

/**
 * The server passes over the partitions of known loads, or steps through the index from one load to the next. A large
 * table of one load is sampled.
 */
export async function findUnknownRows(
  client: Client,
  catalog: Catalog,
  known: KnownRows,
): Promise<UnknownRows | undefined> {
  const layout = await layoutOf(client, catalog);
  if (!layout) return undefined;
  const [found] = await select<{ loadId: string }>(
    client,
    `SELECT to_hex(${LOAD_COLUMN}) AS "loadId" FROM ${everyLoadOf(catalog, layout, known)}
      WHERE ${LOAD_COLUMN} >= ${loadNumber(MIN_LOAD_ID)}
        AND ${LOAD_COLUMN} <> ALL ('{${[...known.loadIds].map(loadNumber).join()}}'::bigint[]) LIMIT 1`,
  );
  if (!found || !isLoadId(found.loadId)) return undefined;
  return {
    loadId: found.loadId,
    example: `such as those with ${LOAD_COLUMN} = ${loadNumber(found.loadId)}`,
    howToRestore:
      'if it was renamed, rename it back and load under that name, and otherwise restore its rows in tripline_ledger',
  };
}

export async function inspect(client: Client, catalog: Catalog): Promise<TableFacts> {
  const { schema, name, table } = catalog;
  if (!(await hasTable(client, schema, name))) return { rows: 0, samples: [] };
  await refuseHiddenRows(client, catalog, 'count them');
  const [sizes] = await select<Required<TableFacts>['sizes']>(
    client,
    `SELECT sum(pg_relation_size(part))::float8 AS data, sum(pg_table_size(part))::float8 AS storage,
      sum(pg_indexes_size(part))::float8 AS indexes FROM ${PARTS}`,
    [table],
  );
  const samples = await select<{ sample: string }>(
    client,
    `SELECT row_to_json(one.*)::text AS sample FROM ${table} AS one LIMIT ${SAMPLES}`,
  );
  return {
    rows: await count(client, table),
    sizes,
    samples: samples.map(({ sample }) => parseExactly(sample)),
  };
}

/** A number that a double would change stays text. */
function parseExactly(json: string): Record<string, unknown> {
  const exact = json.replace(/"(?:[^"\\]+|\\.)*"|-?\d[\d.e+-]*/g, (token) =>
    token[0] === '"' || token.length < 16 || String(Number(token)) === token ? token : `"${token}"`,
  );
  return JSON.parse(exact) as Record<string, unknown>;
}
