// What a destination may offer beyond the contract in destination.ts. The engine works without any of it.
import type { StoredValues } from './verify/contract.ts';
import type { BoundTable } from '@tripline/core';
import type { GroupWriter } from './groups/contract.ts';
import type { LoadRange } from './ledger/entry.ts';
import type { IndexSpec, MergeSpec, MergeWriter, Replacement, TableState } from './modes.ts';
import type { Batch } from './task/task.ts';

export interface DestinationCapabilities<Writer = unknown> {
  /** It creates nothing, and must be cheap on a large table. A destination that merges or replaces needs this. */
  describe?(): Promise<TableState>;
  /** Like `openLoad`, for a load that is merged by key. A new attempt at the same load starts afresh. */
  openMerge?(load: LoadRange, table: BoundTable, merge: MergeSpec): Promise<Writer & MergeWriter>;
  /**
   * Like `openLoad`, for one of the loads that together replace the table. Readers see none of them, and the table's
   * old rows are not in their way, until one commit with this `Replacement` adds them all. A later load may have more
   * columns than an earlier one, or wider ones. A new attempt at the same load starts afresh.
   */
  openReplacement?(load: LoadRange, table: BoundTable, replacement: Replacement): Promise<Writer>;
  /**
   * Like `openLoad` or, with `replacement`, like `openReplacement`, for the loads of several small files. With `resumed`,
   * any of them may have been attempted before, alone or in another group. Without this, each file has its own commit.
   */
  openGroup?(
    loads: readonly (LoadRange & { readonly replaces: readonly string[] })[],
    table: BoundTable,
    resumed: boolean,
    replacement?: Replacement,
  ): Promise<GroupWriter<Writer>>;
  /** `hasRows` for thousands of loads at once. Returns the ids of those that have any. */
  findLoadsWithRows?(loads: readonly LoadRange[]): Promise<ReadonlySet<string>>;
  /** `countRows` for thousands of loads at once, by id. */
  countEachLoad?(loads: readonly LoadRange[]): Promise<ReadonlyMap<string, number>>;
  /** `removeRows` for thousands of loads at once. */
  removeLoads?(loads: readonly LoadRange[], signal: AbortSignal): Promise<number>;
  /** Builds the index unless the table has its like. Called at the end of a run, under the lease, if the table exists. */
  createIndex?(index: IndexSpec): Promise<void>;
  /** A pipeline with a duplicate key needs this. */
  readonly artifacts?: LoadArtifacts;
  /** For a store that is synced, watched or billed by the write: a run with nothing to load leaves its ledger alone. */
  readonly skipNoopLedgerWrites?: boolean;
  /** The table's rows by its metadata, other programs' included. With it, a run warns of rows that have gone. */
  estimateRows?(): Promise<number>;
  /**
   * Looks for visible rows that bear the id of a load which is not among `known`. With it, a run stops rather than load
   * their files again. It creates nothing, and must be cheap on a large table.
   */
  findUnknownRows?(known: KnownRows): Promise<UnknownRows | undefined>;
  /** How the table holds what was loaded, which `verify --deep` needs. It creates nothing. */
  storedValues?(): Promise<StoredValues>;
  /** Called between attempts during an outage, as to restart a managed server. */
  recover?(): Promise<void>;
  /** Lets a worker on another machine write its batches itself. The load is pending in the ledger. */
  joinLoad?(handle: RemoteLoadHandle): RemoteWriter;
}

export interface KnownRows {
  /** Every load in the ledger: committed, pending or dead. */
  readonly loadIds: ReadonlySet<string>;
  /** How many rows the committed loads that are still in the table brought. */
  readonly rows: number;
}

export interface UnknownRows {
  /** One of their loads. */
  readonly loadId: string;
  /** For the message: how the user can find them, as in "such as the file a.parquet". */
  readonly example: string;
  /** For the message: how to bring table and ledger together again, as in "restore its _manifest.json". */
  readonly howToRestore: string;
}

/** A destination with `joinLoad` gives its writers these. */
export interface WriterCapabilities {
  readonly remoteHandle?: RemoteLoadHandle;
  /** Called for the rows that a remote worker has written. */
  recordRemoteWrite?(written: RemoteWrite): void;
  /**
   * For a merge of whole documents by `_id`, before its first `write`. The function that it returns is called once,
   * after `seal`, and is true only if no two of the rows have one `_id`.
   */
  watchIds?(rows: number): () => boolean;
}

export interface LeaseCapabilities {
  /** For a store whose writes are too slow or too costly for the usual timing. */
  readonly timing?: LeaseTiming;
  /**
   * For a store whose commit is not one transaction with its lease check. Called after `take` and before `readLedger`,
   * it makes every commit of an earlier epoch fail from now on, and finishes one that was cut short.
   */
  fence?(epoch: number): Promise<void>;
}

export interface LeaseTiming {
  readonly lifeMs: number;
  readonly renewEveryMs: number;
  /** A lease that cannot be released in this time is left to expire. */
  readonly releaseWaitMs: number;
}

/** Files that are kept beside the ledger for as long as their load lives. A name is made of a-z, 0-9 and `-`. */
export interface LoadArtifacts {
  /** Durable when it returns. */
  save(loadId: string, name: string, path: string): Promise<void>;
  /** Returns a local file with the artifact's bytes: `path`, or the stored file itself. Undefined when there is none. */
  fetch(loadId: string, name: string, path: string): Promise<string | undefined>;
  remove(loadIds: readonly string[]): Promise<void>;
}

/** Tells a remote worker which load to write to. It is JSON with no address or password; a destination may add to it. */
export interface RemoteLoadHandle {
  readonly store: string;
  readonly database: string;
  readonly table: string;
  readonly load: LoadRange;
}

/** Writes one task's batches, on a remote worker. */
export interface RemoteWriter {
  write(batch: Batch, repeated: boolean): Promise<void>;
  /** Whether the server has acknowledged every row so far as new and durable. */
  isDurable(): boolean;
}

export interface RemoteWrite {
  readonly rows: number;
  readonly isDurable: boolean;
  /** How long the worker waited for the server. */
  readonly ms: number;
}
