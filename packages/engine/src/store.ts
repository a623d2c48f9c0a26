import type { BoundTable, NamedType } from '@tripline/core';
import type { Destination } from './destination.ts';
import type { Emit } from './events.ts';
import type { Scanner, ScanRegistry } from './scan/contract.ts';
import type { SourceContext } from './source.ts';
import type { LakeStorage } from './storage.ts';
import type { CreateEncoder } from './task/task.ts';

/**
 * A kind of destination, as the registry lists it. Every thread loads this object, so its module imports drivers and
 * encoders only inside the functions that need them.
 */
export interface DestinationType extends ScanRegistry {
  readonly name: string;
  /** The addresses that it takes, for the message about a wrong `--to`. */
  readonly examples: readonly string[];
  /** The registry asks each type in turn, and the first that accepts an address gets it. */
  accepts(address: string): boolean;
  /** Checks the address, and reaches nothing. `flag` is where the user gave it. */
  createStore(address: string, flag: string, options: StoreOptions): Promise<Store>;
  /** What runs in the threads, by the `codec` that a `LoadWriter`'s encoding names. */
  readonly encoders: Readonly<Record<string, CreateEncoder>>;

  /** Whether a cluster's workers can write to this address themselves. Its tables then need `remoteWrites`. */
  isSharedServer?(address: string): boolean;
  /** Whether the environment may hold what a remembered address lacks, so that it is worth a try. */
  findsLogin?(place: TablePlace): boolean;
  /** Starts or joins the server that tripline manages, for `tripline db`. */
  useLocalServer?(options: LocalServerOptions): Promise<ManagedServer>;
}

export interface StoreOptions {
  readonly dataDir: string;
  readonly offline: boolean;
  readonly signal: AbortSignal;
  readonly outageMs: number;
  /** Whether a new MongoDB collection is clustered on `_id`. */
  readonly clustered: boolean;
  /** The region of a new BigQuery dataset. */
  readonly location?: string;
  /** How a lake keeps its tables. Without it, a table stays what it is, and a new one is plain Parquet. */
  readonly format?: 'delta' | 'parquet';
  /** Receives notices of outages that are met outside a table's session. */
  readonly emit?: Emit;
}

export interface TableName {
  /** Used by a server, unless its address names a database. */
  readonly database: string;
  /** In a lake, the name of the table's folder. */
  readonly table: string;
}

/** Where a table is, in words that the data folder may keep: they hold no password, and no option that could be secret. */
export interface TablePlace {
  /** What `--from` takes. A managed server goes by its kind, since its port may change. */
  readonly address: string;
  /** The table's database or folder, whoever logs in. It is shown, and tells whether two addresses mean one table. */
  readonly where: string;
  /** What `address` leaves out, though the server may need it. */
  readonly lacks?: 'password' | 'private options';
}

/** What `--to` names: a server, a dataset or a lake. A run may open several of its tables. */
export interface Store {
  /** The name of its `DestinationType`. */
  readonly kind: string;
  /** Its rows have an `_id`, which `load` takes from a file that has one. */
  readonly hasOwnIds?: boolean;
  /** Its encoder takes a table of `documents`, so a file of documents need not be split into columns. */
  readonly takesDocuments?: boolean;
  /** Throws a `UsageError` for a name that the store cannot have. */
  checkName(name: TableName): void;
  /** Roughly what one encoded row takes, apart from its text. The plan sizes tasks by it. */
  encodedRowBytes(table: BoundTable): number;
  /** For a store that gains nothing from large tasks: the most that one task's rows should take in memory. */
  readonly maxTaskBytes?: number;
  /** It reaches nothing. Without it, the data folder does not remember the store's tables. */
  placeOf?(name: TableName): TablePlace;
  /** Creates nothing in the store. */
  openTable(name: TableName, context: SourceContext): Promise<Destination>;
  /** Reads any table, whoever wrote it. The caller closes the scanner before the store. */
  openScanner?(name: TableName, context: SourceContext): Promise<Scanner>;
  /** Closes its tables, and leaves the managed server. */
  close(): Promise<void>;

  /** Set once a table of the managed server has been opened. */
  readonly localServer?: LocalServer;
  /** True when the managed server was never set up, so that looking at a table need not start it. */
  isBlank(): boolean;
  /** In a lake: the files that a table's readers see. */
  parquetFiles?(folder: string): Promise<TableFiles>;
  /** In a lake: the plain files under one of its folders. */
  storage?(folder: string): LakeStorage;
}

export interface TableFiles {
  /** Local paths. */
  readonly files: readonly string[];
  /** Set where a log, and not the files or their folders, says what the table has. */
  readonly log?: {
    readonly columns: readonly NamedType[];
    /** For each file, the text of its partition columns, by name. */
    readonly partitions: readonly Readonly<Record<string, string | null>>[];
  };
}

/** A server that tripline started or joined. */
export interface LocalServer {
  readonly uri: string;
  readonly dataPath: string;
  readonly version: string;
}

export interface ManagedServer extends LocalServer {
  /** Starts the server again if it has died. */
  revive(): Promise<void>;
  /** The server stops when its last user has released it. */
  release(): Promise<unknown>;
}

export interface LocalServerOptions extends SourceContext, Pick<StoreOptions, 'dataDir' | 'offline'> {}
