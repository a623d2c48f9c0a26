import type { Batch, RemoteWriter, RemoteLoadHandle, LoadRange, LoadWriter } from '@tripline/engine';
import { StagingGoneError, copyBatch, explainWrite, type CopyTarget } from './copy-batch.ts';
import type { CopyEncoding } from './copy/encoder.ts';
import type { PostgresDatabase } from './database.ts';
import { holdLease } from './lease-store.ts';
import { LOAD_COLUMN } from './names.ts';
import type { TextEncoding } from './own-table/encoder.ts';
import type { SealedStagedLoad, StagedLoad } from './staged-load.ts';
import { finishStaging } from './staging.ts';

export interface PostgresLoadHandle extends RemoteLoadHandle, Omit<CopyTarget, 'loadId'> {}

/** A worker that froze between its batch's record and its commit would otherwise hold up the task's next try for good. */
const REMOTE_IDLE_MS = 15_000;

export class PostgresLoadWriter implements LoadWriter {
  readonly encoding: CopyEncoding | TextEncoding;
  readonly remoteHandle: PostgresLoadHandle;
  readonly #database: PostgresDatabase;
  readonly staged: StagedLoad;
  readonly #epoch: number;
  #rows = 0;

  constructor(database: PostgresDatabase, { id, read }: LoadRange, staged: StagedLoad, epoch: number) {
    const { address } = database;
    const columns = staged.columns.map(({ name }) => name);
    if (staged.members && !staged.own) columns.push(LOAD_COLUMN);
    this.remoteHandle = {
      store: 'postgres',
      database: address.database,
      table: address.table,
      load: { id, read },
      attempt: staged.attempt,
      columns,
      isText: staged.own !== undefined,
    };
    this.encoding = staged.own
      ? { codec: 'postgres-text', targets: staged.own.targets }
      : { codec: 'postgres-copy' };
    this.#database = database;
    this.staged = staged;
    this.#epoch = epoch;
  }

  write(batch: Batch, repeated: boolean): Promise<void> {
    const target = { ...this.remoteHandle, loadId: this.staged.loadId };
    return this.#database
      .transaction((client, catalog) => copyBatch(client, catalog, target, batch, repeated))
      .catch((error: unknown) => this.#blameLease(error));
  }

  get sealed(): SealedStagedLoad {
    return { ...this.staged, rows: this.#rows };
  }

  async seal(): Promise<number> {
    this.#rows = await this.#database
      .transaction(
        (client, catalog) =>
          finishStaging(client, catalog, this.staged).catch((error: unknown) =>
            explainWrite(error, catalog.name),
          ),
        { slow: true },
      )
      .catch((error: unknown) => this.#blameLease(error));
    return this.#rows;
  }

  /** A run that takes over drops this one's staged table. */
  async #blameLease(error: unknown): Promise<never> {
    if (error instanceof StagingGoneError)
      await this.#database.transaction((client, catalog) => holdLease(client, catalog, this.#epoch));
    throw error;
  }
}

/** It can reach only the staged table of a load, whose name no committed table has. */
export function remoteWriter(
  database: PostgresDatabase,
  { load, attempt, columns, isText }: PostgresLoadHandle,
): RemoteWriter {
  const target = { loadId: load.id, attempt: String(attempt), columns, isText };
  return {
    write: (batch, repeated) =>
      database.transaction(async (client, catalog) => {
        await client.query(`SET LOCAL idle_in_transaction_session_timeout = ${REMOTE_IDLE_MS}`);
        await copyBatch(client, catalog, target, batch, repeated);
      }),
    isDurable: () => true,
  };
}
