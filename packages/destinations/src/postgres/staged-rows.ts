// Statements that move staged rows into the table. The table's alias is `held`, and that of the rows `incoming`.
import { TriplineError, listNames } from '@tripline/core';
import { select, type Client } from './connection.ts';
import { LOAD_COLUMN, loadNumber, quoteName } from './names.ts';
import type { Fill, SealedStagedLoad, StagedLoad } from './staged-load.ts';
import { nameList } from './table-schema.ts';

/** No column has the names of these two in `incoming`, since the server keeps them for itself. */
const [LOAD_ORDER, ROW_ORDER] = ['cmin', 'cmax'];

function fillsOf({ fills, changes, loadId, members }: StagedLoad): readonly Omit<Fill, 'source'>[] {
  const value = members ? `staged.${LOAD_COLUMN}` : `${loadNumber(loadId)}::bigint`;
  return changes ? [...fills, { column: LOAD_COLUMN, value }] : fills;
}

export function filledColumns(load: StagedLoad): string[] {
  return fillsOf(load).map(({ column }) => column);
}

/** The rows of `loads`, under the table's column names. Each load fills all of `columns`. */
export function incoming(
  loads: readonly StagedLoad[],
  columns: readonly string[] = filledColumns(loads[0]),
): string {
  const selects = loads.map((load, i) => {
    const values = new Map(fillsOf(load).map(({ column, value }) => [column, value]));
    const row = load.rowNumber ? `staged.${quoteName(load.rowNumber)}` : '0';
    return `SELECT ${[...columns.map((name) => values.get(name)), i, row].join(', ')} FROM ${load.table} AS staged`;
  });
  return `(${selects.join(' UNION ALL ')}) AS incoming (${nameList([...columns, LOAD_ORDER, ROW_ORDER])})`;
}

export function sameKey(key: readonly string[]): string {
  return key.map((part) => `held.${quoteName(part)} = incoming.${quoteName(part)}`).join(' AND ');
}

export function assignments(columns: readonly string[]): string[] {
  return columns.map((name) => `${quoteName(name)} = incoming.${quoteName(name)}`);
}

/** Names only the columns that the loads fill, so that the others get their defaults. */
export function insertion(table: string, loads: readonly StagedLoad[], condition = 'true'): string {
  const columns = nameList(filledColumns(loads[0]));
  const order = loads[0].rowNumber ? `ORDER BY incoming.${LOAD_ORDER}, incoming.${ROW_ORDER}` : '';
  return `INSERT INTO ${table} (${columns}) OVERRIDING SYSTEM VALUE
    SELECT ${columns} FROM ${incoming(loads)} WHERE ${condition} ${order}`;
}

/** A key that `rows` has more than once, as text. As in a unique index, a key with a null repeats nothing. */
export async function findRepeatedKey(
  client: Client,
  rows: string,
  key: readonly string[],
): Promise<string | undefined> {
  const [repeated] = await select<{ value: string }>(
    client,
    `SELECT ROW(${nameList(key)})::text AS value FROM ${rows} WHERE ROW(${nameList(key)}) IS NOT NULL
      GROUP BY ${nameList(key)} HAVING count(*) > 1 LIMIT 1`,
  );
  return repeated?.value;
}

export async function refuseRepeatedKey(
  client: Client,
  loads: readonly (StagedLoad & Pick<SealedStagedLoad, 'filename'>)[],
  key: readonly string[],
): Promise<void> {
  const found = await select<{ value: string; places: number[] }>(
    client,
    `SELECT ROW(${nameList(key)})::text AS value, array_agg(${LOAD_ORDER}) AS places FROM ${incoming(loads, key)}
      WHERE ROW(${nameList(key)}) IS NOT NULL GROUP BY ${nameList(key)} HAVING count(*) > 1 LIMIT 1`,
  );
  if (found.length === 0) return;
  const [{ value, places }] = found;
  const repeat = `${value} more than once in the key ${nameList(key)}`;
  // Only a replacement's loads have names, since its error is the run's and not a file's.
  const holders = new Set(places);
  const files = loads.flatMap(({ filename }, i) => (filename && holders.has(i) ? filename : []));
  if (files.length === 0) throw new TriplineError(`it has ${repeat}. Remove the repeats.`);
  throw new TriplineError(
    `${listNames(files)} ${files.length > 1 ? 'have' : 'has'} ${repeat}, so nothing was changed. Remove the repeats.`,
  );
}

/**
 * The columns of `load` that an UPDATE by `key` sets. The server lets none set a column that is GENERATED ALWAYS AS
 * IDENTITY, so this throws if a row which meets `condition` would need that.
 */
export async function updatedColumns(
  client: Client,
  table: string,
  loads: readonly StagedLoad[],
  key: readonly string[],
  condition: string,
): Promise<string[]> {
  const identities = await select<{ name: string }>(
    client,
    `SELECT attname AS name FROM pg_attribute WHERE attrelid = $1::regclass AND attidentity = 'a' AND attname = ANY ($2)`,
    [table, filledColumns(loads[0])],
  );
  for (const { name } of identities.filter((identity) => !key.includes(identity.name))) {
    const column = quoteName(name);
    const [changed] = await select<{ value: string }>(
      client,
      `SELECT held.${column}::text AS value FROM ${table} AS held JOIN ${incoming(loads)} ON ${sameKey(key)}
        WHERE ${condition} AND held.${column} IS DISTINCT FROM incoming.${column} LIMIT 1`,
    );
    if (!changed) continue;
    throw new TriplineError(
      `it would change ${column} in the row where that is ${changed.value}, and PostgreSQL lets nothing change an ` +
        `identity column that is GENERATED ALWAYS. Leave the column out with --exclude.`,
    );
  }
  return filledColumns(loads[0]).filter((column) => !identities.some(({ name }) => name === column));
}
