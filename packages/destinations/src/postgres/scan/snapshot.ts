import { TriplineError, UsageError, codeOf } from '@tripline/core';
import type pg from 'pg';
import { execute, select, type Client } from '../connection.ts';
import { CODES, isServerError, wordsOf } from '../driver-errors.ts';
import { quoteText } from '../names.ts';
import type { Relation } from './relation.ts';

/**
 * Nothing here takes the snapshot. A role's time-outs are meant for queries, and would fail a large scan on every try.
 * The rest fixes the order of rows and the text of values. The time zone and the search path stay, for a filter.
 */
const BEGIN = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL statement_timeout = 0;
  SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL synchronize_seqscans = off; SET LOCAL jit = off;
  SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 1;
  SET LOCAL bytea_output = hex`;
const NO_TIME_LIMIT = `SELECT set_config('transaction_timeout', '0', true)
  WHERE current_setting('transaction_timeout', true) <> '0'`;
/** A thread's lock can only be waiting behind a TRUNCATE or the like, which in turn waits for the scan to end. */
const THREAD_LOCK_WAIT_MS = 100;
const WRONG_KIND = '42809';
const TRIES = 5;

/** Whether a table that this session has locked was made or rewritten after its snapshot, and so would look empty. */
async function isStale(client: Client): Promise<boolean> {
  const sql = `SELECT FROM pg_locks LEFT JOIN pg_class c ON c.oid = relation
    WHERE pid = pg_backend_pid() AND locktype = 'relation'
      AND (c.oid IS NULL OR relfilenode <> 0 AND relfilenode <> pg_relation_filenode(relation))`;
  return (await select(client, sql)).length > 0;
}

/**
 * Begins the scan's transaction, with a lock that holds off TRUNCATE, DROP and a load's swap, and no writer of rows.
 * Those commands ignore snapshots, so the lock comes first. LOCK refuses some kinds of relation, and a role with only
 * some columns. A query then takes the lock, a moment after its snapshot, and that moment is checked.
 */
export async function beginSnapshot(
  client: Client,
  { sql, kind }: Relation,
  lockWaitMs: number,
): Promise<void> {
  for (let tries = 0; tries < TRIES; tries++) {
    await client.query(
      `${BEGIN}; SET LOCAL lock_timeout = ${Math.max(1, Math.round(lockWaitMs))}; SAVEPOINT locking`,
    );
    const isLocked = await client.query(`LOCK ${sql} IN ACCESS SHARE MODE`).then(
      () => true,
      async (error: unknown) => {
        if (codeOf(error) !== CODES.noPrivilege && codeOf(error) !== WRONG_KIND) throw error;
        await client.query('ROLLBACK TO locking');
        return false;
      },
    );
    await execute(client, ['RELEASE locking', `SELECT FROM ${sql} LIMIT 0`, NO_TIME_LIMIT]);
    if ((isLocked && kind !== 'v') || !(await isStale(client))) return;
    await client.query('ROLLBACK');
  }
  throw new TriplineError(`${sql} was replaced each time that a reading began. Try again.`);
}

/** Begins a thread's transaction, which sees the same rows as the scan's. */
export function joinSnapshot(client: Client, snapshot: string): Promise<void> {
  return execute(client, [
    BEGIN,
    `SET TRANSACTION SNAPSHOT ${quoteText(snapshot)}`,
    `SET LOCAL lock_timeout = ${THREAD_LOCK_WAIT_MS}`,
    NO_TIME_LIMIT,
  ]);
}

/**
 * The query from FROM on. Text that parses both in parentheses and bare is one expression, and cannot close the
 * statement around it. The extended protocol refuses a second statement.
 */
export async function filteredSource(client: Client, { sql }: Relation, where?: string): Promise<string> {
  if (where === undefined) return `FROM ${sql}`;
  const from = `FROM ${sql} WHERE (${where}\n)`;
  for (const form of [from, `FROM ${sql} WHERE ${where}\n`]) {
    const query: pg.QueryConfig & { queryMode: string } = {
      text: `SELECT ${form} LIMIT 0`,
      queryMode: 'extended',
    };
    await client.query(query).catch((error: unknown) => {
      if (!isServerError(error) || !/^(42|22|0A|3F|08P01)/.test(error.code ?? '')) throw error;
      const advice = error.hint ?? 'Give one condition in its SQL, such as "total > 10".';
      throw new UsageError(`--where: PostgreSQL says: ${wordsOf(error)}. ${advice}`);
    });
  }
  return from;
}
