import type { BoundTable } from '@tripline/core';
import type { DestinationCapabilities, LeaseCapabilities, WriterCapabilities } from './capabilities.ts';
import type { LedgerEntry, LoadRange, PendingLoad } from './ledger/entry.ts';
import type { Replacement } from './modes.ts';
import type { ProcessIdentity } from './process-identity.ts';
import type { Batch, Encoding } from './task/task.ts';

/**
 * One table in one store. What a destination may add to this is in capabilities.ts.
 *
 * **Call order.** A run takes the lease and calls `readLedger`. For each file it then calls:
 *
 * 1. `commit`, to record the load as pending;
 * 2. `openLoad`, the writer's `write` for each batch, and `seal`;
 * 3. `commit`, with the load in `add` and the loads that it replaces in `remove`;
 * 4. `removeRows` for each load that has died.
 *
 * With `openGroup`, many small files take these steps together. At the end it releases the lease and calls `close`. Commands that only look, such as `verify`, take no lease, so
 * `readLedger`, `hasRows`, `countRows` and `inspect` must create nothing.
 *
 * **Concurrency.** Commits come one at a time. `write` and `hasRows` are called several at once, and the lease is
 * renewed from a timer beside any other call.
 *
 * **Atomicity.** `commit` and the lease's `take` must each be atomic, also between processes. Nothing else need be.
 *
 * **Errors.** The engine owns retries. After a `TransientError` it calls the method again, so every method but `commit`
 * must be harmless to repeat. A `RunStoppedError` ends the run, and any other error fails the file. After any error
 * from `commit`, the engine moves the lease to a new epoch and reads the ledger, so it never repeats a commit that landed.
 */
export interface Destination<Writer extends LoadWriter = LoadWriter> extends DestinationCapabilities<Writer> {
  readonly table: string;
  /** Where the table is, for people. It holds no password. */
  readonly address: string;
  readonly leases: LeaseStore;

  /** The entries as the last commit left them, in any order. */
  readLedger(): Promise<LedgerEntry[]>;
  /** Makes the table if need be. With `resumed`, some of the load's rows may be there already, to keep or to discard. */
  openLoad(load: LoadToOpen, table: BoundTable, resumed: boolean): Promise<Writer>;
  /** Applies all of it, durably, or none of it. Throws `LeaseLostError` unless the lease still has `commit.epoch`. */
  commit(commit: Commit<Writer>): Promise<void>;
  /** Whether anything of the load is left, staged or visible. It must be cheap, however large the load. */
  hasRows(load: LoadRange): Promise<boolean>;
  /** Counts the load's visible rows; staged rows are left out. */
  countRows(load: LoadRange): Promise<number>;
  /** Deletes whatever is left of a dead load. Returns how many of those rows readers once saw. */
  removeRows(load: LoadRange, signal: AbortSignal): Promise<number>;
  /** Describes the whole table, other programs' rows included. */
  inspect(): Promise<TableFacts>;
  close(): Promise<void>;
}

export type LoadToOpen = Pick<PendingLoad, 'id' | 'read' | 'replaces'>;

export interface LoadWriter extends WriterCapabilities {
  /** Tells the threads how to encode this load's rows. */
  readonly encoding: Encoding;
  /** With `repeated`, an earlier call for this batch failed, and may have written any part of it. */
  write(batch: Batch, repeated: boolean): Promise<void>;
  /** Makes the load's rows durable, and returns how many there are. */
  seal(): Promise<number>;
}

/**
 * One change to a table and its ledger, for any number of files. A store that stages rows shows `add` and hides
 * `remove` as part of it. A store whose rows are visible as they arrive needs only `entries`.
 */
export interface Commit<Writer extends LoadWriter = LoadWriter> {
  /** The ledger's version: the epoch of the lease under which the engine read it. */
  readonly epoch: number;
  /** Each replaces the stored entry of its identity. */
  readonly entries: readonly LedgerEntry[];
  /** Sealed loads that join the table. They all have the same columns, unless they are a `replacement`. */
  readonly add: readonly SealedLoad<Writer>[];
  /** Committed loads that leave the table. */
  readonly remove: readonly LoadRange[];
  readonly replacement?: Replacement;
}

export interface SealedLoad<Writer extends LoadWriter = LoadWriter> extends LoadRange {
  /** The name of the file that it came from. */
  readonly filename: string;
  /** The writer that `openLoad` returned for it. */
  readonly writer: Writer;
}

export interface TableFacts {
  readonly rows: number;
  /** In bytes. Absent where the user may not see them. */
  readonly sizes?: { readonly data: number; readonly storage: number; readonly indexes: number };
  /** A few rows, fit for JSON. */
  readonly samples: readonly Record<string, unknown>[];
}

/** One record for each table, which says which run may commit to it. */
export interface LeaseStore extends LeaseCapabilities {
  read(): Promise<LeaseState | undefined>;
  /** Sets the holder and the epoch, only if the stored epoch is still `seen`. The engine reads the lease to find out. */
  take(holder: LeaseHolder, epoch: number, seen: number | undefined, lifeMs: number): Promise<void>;
  /** False when the lease no longer has this epoch. */
  renew(epoch: number, lifeMs: number): Promise<boolean>;
  /** Does nothing when the lease no longer has this epoch. */
  release(epoch: number): Promise<void>;
}

export interface LeaseState {
  /** Grows with every holder, and after every commit that had no clear answer. */
  readonly epoch: number;
  /** Absent once released. */
  readonly holder?: LeaseHolder;
  /** By the store's clock, so that machines need not agree on the time. */
  readonly remainingMs: number;
}

export interface LeaseHolder {
  /** Tells two runs in one process apart. */
  readonly token: string;
  readonly process: ProcessIdentity;
  readonly since: string;
}
