import type { Catalog } from './catalog.ts';
import { select, type Client } from './connection.ts';

// An attempt at a load fills tripline_<load>_<attempt>. The commit renames that tripline_<load>, so no late write
// can find it, and the name stays while it is a partition and after it is replaced.

export function loadTableName(loadId: string, attempt?: string): string {
  return attempt === undefined ? `tripline_${loadId}` : `tripline_${loadId}_${attempt}`;
}

/** The start of the name of a partition that the loads of a group share. The id of one of them follows. */
export const SHARED_PARTITION = 'tripline_shared_';

export interface LoadTable {
  readonly loadId: string;
  /** Quoted, with its schema. */
  readonly table: string;
  /** `elsewhere` is a partition of another table, as when the user has renamed this one. It is left alone. */
  readonly state: 'staged' | 'attached' | 'replaced' | 'elsewhere';
}

export async function findLoadTables(
  client: Client,
  catalog: Catalog,
  loadIds: readonly string[],
): Promise<LoadTable[]> {
  const rows = await select<{ loadId: string; name: string; isOurs: boolean | null }>(
    client,
    `SELECT id AS "loadId", relname AS name, inhparent = coalesce(to_regclass($3), 0) AS "isOurs"
      FROM unnest($1::text[]) AS id
      JOIN pg_class c ON relname BETWEEN ('tripline_' || id)::name AND ('tripline_' || id || '_z')::name
      JOIN pg_namespace n ON n.oid = relnamespace LEFT JOIN pg_inherits ON inhrelid = c.oid
      WHERE nspname = $2 AND relkind = 'r'`,
    [loadIds, catalog.backSchema, catalog.table],
  );
  return rows.map(({ loadId, name, isOurs }) => {
    const loose = name === loadTableName(loadId) ? 'replaced' : 'staged';
    return {
      loadId,
      table: catalog.back(name),
      state: isOurs === null ? loose : isOurs ? 'attached' : 'elsewhere',
    };
  });
}

/**
 * Ends what tripline's other sessions still have open on a staged table: the COPY of a run that froze, or of a
 * connection that was cut without the server's noticing. It would otherwise hold its lock for good.
 */
export async function endStaleWrites(client: Client, table: string): Promise<void> {
  await client.query(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE pid <> pg_backend_pid() AND datname = current_database() AND usename = session_user
        AND application_name = current_setting('application_name')
        AND pid IN (SELECT pid FROM pg_locks WHERE relation = to_regclass($1) AND mode <> 'AccessShareLock')`,
    [table],
  );
}

export async function dropLoadTables(client: Client, tables: readonly LoadTable[]): Promise<void> {
  for (const { table, state } of tables) {
    if (state === 'staged') await endStaleWrites(client, table);
    await client.query(`DROP TABLE IF EXISTS ${table}`);
  }
}

/** Those of `tables` that a crash of the server empties, while their batches' markers stay. */
export async function findUnlogged(client: Client, tables: readonly string[]): Promise<Set<string>> {
  const rows = await select<{ name: string }>(
    client,
    `SELECT name FROM unnest($1::text[]) AS name JOIN pg_class ON oid = to_regclass(name) WHERE relpersistence = 'u'`,
    [tables],
  );
  return new Set(rows.map(({ name }) => name));
}
