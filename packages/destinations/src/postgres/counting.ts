import type { Catalog } from './catalog.ts';
import { select, type Client } from './connection.ts';
import { LOAD_COLUMN, loadArray } from './names.ts';
import { mayHideRows } from './row-security.ts';

// `rows` is what follows FROM: a table, with or without a condition.

export async function count(client: Client, rows: string): Promise<number> {
  return (await select<{ n: number }>(client, `SELECT count(*)::float8 AS n FROM ${rows}`))[0].n;
}

export async function isEmpty(client: Client, rows: string): Promise<boolean> {
  return (await select(client, `SELECT FROM ${rows} LIMIT 1`)).length === 0;
}

/** How many rows each of these loads has in the table. */
export async function countEachLoad(
  client: Client,
  { table }: Catalog,
  loadIds: readonly string[],
): Promise<Map<string, number>> {
  if (loadIds.length === 0) return new Map();
  const counts = await select<{ id: string; rows: number }>(
    client,
    `SELECT lpad(to_hex(${LOAD_COLUMN}), 14, '0') AS id, count(*)::float8 AS rows FROM ${table}
      WHERE ${LOAD_COLUMN} = ANY (${loadArray(loadIds)}) GROUP BY ${LOAD_COLUMN}`,
  );
  return new Map(counts.map(({ id, rows }) => [id, rows]));
}

/** A login that loads the user's own table may have only INSERT on it. */
async function mayRead(client: Client, table: string): Promise<boolean> {
  return (
    (await select(client, `SELECT WHERE has_any_column_privilege($1::text, 'SELECT')`, [table])).length > 0
  );
}

/** Whether the table may have rows that this login cannot see. */
export async function hidesRows(client: Client, catalog: Catalog): Promise<boolean> {
  return !(await mayRead(client, catalog.table)) || mayHideRows(client, catalog);
}
