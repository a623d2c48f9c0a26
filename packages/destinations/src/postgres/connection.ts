import { Socket } from 'node:net';
import { codeOf, messageOf } from '@tripline/core';
import { RunStoppedError, untilAborted } from '@tripline/engine';
import pg from 'pg';
import type { PostgresAddress } from './address.ts';
import { PlainClient, clientConfigs } from './client-config.ts';
import { CODES, isServerError, translate, translateFirstContact, wordsOf } from './driver-errors.ts';
import { quoteName } from './names.ts';

export type Client = pg.ClientBase;

/** The engine bounds how many calls are in flight. A lease's renewal must never queue behind them. */
const MAX_CONNECTIONS = 100;
/** A statement that should be short and is silent for this long has lost its server. */
const SILENCE_MS = 120_000;
const CLOSE_WAIT_MS = 1000;

/**
 * Nothing is set for longer than a transaction, so a pooler may come between. A role's time-outs are meant for queries,
 * and would fail a large load on every try. The idle time-out frees the locks of a run that froze, well before its lease
 * expires. The search path and the time zone stay, since the user's triggers and defaults rely on them.
 */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0;
  SET LOCAL idle_in_transaction_session_timeout = '20s'; SET LOCAL extra_float_digits = 1;
  SELECT set_config('transaction_timeout', '0', true) WHERE current_setting('transaction_timeout', true) <> '0';
  SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;

/** The connections to one database, which need not exist yet. Every driver's error stops here. */
export class PostgresConnection {
  readonly address: PostgresAddress;
  readonly #sockets = new Set<Socket>();
  #pool?: Promise<pg.Pool>;
  #reached = false;
  #closed = false;

  constructor(address: PostgresAddress) {
    this.address = address;
  }

  /** False only for the pipeline's own database, before it is created. */
  async hasDatabase(): Promise<boolean> {
    try {
      return await this.#connected().then(() => true);
    } catch (error) {
      if (codeOf(error) === CODES.noDatabase && !this.address.namesDatabase) return false;
      throw this.translate(error);
    }
  }

  async createDatabase(): Promise<void> {
    const { server, database } = this.address;
    let pool: pg.Pool | undefined;
    try {
      pool = await this.#openPool('postgres').catch(() => this.#openPool('template1'));
      await pool.query(`CREATE DATABASE ${quoteName(database)}`);
    } catch (error) {
      const code = codeOf(error);
      if (code === CODES.databaseExists || code === CODES.uniqueViolation) return;
      if (code !== CODES.noPrivilege && code !== CODES.refusedLogin) throw this.translate(error);
      throw new RunStoppedError(
        `PostgreSQL at ${server} has no database "${database}", and will not create it: ${wordsOf(error)}. ` +
          'Create it, or name another in --to.',
      );
    } finally {
      await pool?.end();
    }
  }

  /** Lends a connection. `slow` is for work whose time grows with the data. */
  async use<T>(work: (client: Client) => Promise<T>, pace?: { slow: boolean }): Promise<T> {
    let client: pg.PoolClient | undefined;
    try {
      client = await (await this.#connected()).connect();
      socketOf(client).setTimeout(pace?.slow ? 0 : SILENCE_MS);
      const result = await work(client);
      socketOf(client).setTimeout(0);
      client.release();
      return result;
    } catch (error) {
      // Closing it rolls back whatever was begun, in any state of the protocol.
      client?.release(true);
      throw this.translate(error);
    }
  }

  /** Lends a connection until the caller releases it, for work that is no single call. The caller translates its errors. */
  async borrow(): Promise<pg.PoolClient> {
    try {
      return await (await this.#connected()).connect();
    } catch (error) {
      throw this.translate(error);
    }
  }

  transaction<T>(work: (client: Client) => Promise<T>, pace?: { slow: boolean }): Promise<T> {
    return this.use(async (client) => {
      await client.query(BEGIN);
      const result = await work(client);
      await client.query('COMMIT');
      return result;
    }, pace);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const ending = this.#pool?.then((pool) => pool.end()) ?? Promise.resolve();
    await untilAborted(ending, AbortSignal.timeout(CLOSE_WAIT_MS)).catch(() => {});
    for (const socket of this.#sockets) socket.destroy();
  }

  /** A driver's error, in words for the user. */
  translate(error: unknown): Error {
    return (this.#reached ? translate : translateFirstContact)(error, this.address);
  }

  #connected(): Promise<pg.Pool> {
    if (this.#closed) throw new RunStoppedError(`The connection to ${this.address.server} is closed.`);
    return (this.#pool ??= this.#openPool(this.address.database).catch((error: unknown) => {
      this.#pool = undefined;
      throw error;
    }));
  }

  /** With or without TLS, whichever the server takes first of those that sslmode allows. */
  async #openPool(database: string): Promise<pg.Pool> {
    let failure: unknown;
    for (const config of clientConfigs(this.address, database)) {
      const pool = new pg.Pool({
        ...config,
        Client: PlainClient,
        max: MAX_CONNECTIONS,
        stream: () => this.#newSocket(),
      });
      // An idle connection that breaks is dropped, and a busy one fails its statement.
      pool.on('error', () => {});
      pool.on('connect', (client) => {
        const socket = socketOf(client.on('error', () => {}));
        socket.on('timeout', () => socket.destroy(new Error(`it was silent for ${SILENCE_MS / 1000} s`)));
      });
      try {
        (await pool.connect()).release();
        this.#reached = true;
        return pool;
      } catch (error) {
        this.#reached ||= isServerError(error);
        const lacksTls = /does not support SSL/.test(messageOf(error));
        if (!lacksTls && codeOf(error) !== CODES.refusedLogin) throw error;
        if (!failure || !lacksTls) failure = error;
      }
    }
    throw failure;
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.on('close', () => this.#sockets.delete(socket));
  }
}

function socketOf(client: pg.PoolClient): Socket {
  return client.connection.stream as Socket;
}

export async function select<Row extends object>(
  client: Client,
  sql: string,
  values?: unknown[],
): Promise<Row[]> {
  return (await client.query<Row>(sql, values)).rows;
}

/** Runs statements in one round trip. */
export async function execute(client: Client, statements: readonly string[]): Promise<void> {
  if (statements.length > 0) await client.query(statements.join(';\n'));
}
