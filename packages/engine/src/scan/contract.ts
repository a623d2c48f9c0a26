// The one way to read a table. A store's scanner plans ranges, threads read them, and a sink takes their rows.
import type { NamedType, SourceColumn } from '@tripline/core';

/** Reads one table, collection or view, whoever wrote it. It takes no lease, and creates or writes nothing. */
export interface Scanner {
  /** Where the table is, for people. It holds no password. */
  readonly address: string;
  /** For a table that is made of files: their folder, as a path or a bucket's address. Nothing is exported into it. */
  readonly folder?: string;
  /** Throws a `TriplineError` for a table that does not exist, and a `UsageError` for a wrong column or filter. */
  plan(request: ScanRequest, pool: ScanPool): Promise<ScanPlan>;
  /** Called once every range has been read. A snapshot lasts until then. */
  close(): Promise<void>;
}

export interface ScanRequest {
  /** Top-level columns, in the order wanted. Without it, all but tripline's own: see `pickColumns`. */
  readonly select?: readonly string[];
  /**
   * In place of `select`, for a query: words that may name columns, in any case. The plan has at least those that they
   * name, tripline's own too, and with `needsAll` the usual ones as well.
   */
  readonly mentions?: { readonly names: readonly string[]; readonly needsAll: boolean };
  /** A filter in the store's own language. */
  readonly where?: string;
  /** The rows go to JSON Lines, so a store of documents may plan no columns and yield `LinesBatch`es. */
  readonly acceptsJsonLines?: boolean;
  /** The rows become text, which takes several times their memory, so smaller ranges are better. */
  readonly becomesText?: boolean;
  /** Only for a store of documents, which then plans no columns and yields `DocumentsBatch`es. */
  readonly wantsDocuments?: boolean;
}

export interface ScanPlan {
  readonly columns: readonly NamedType[];
  /** In the order of the rows. They are drawn a few ahead of the consumer, so a scanner may make them as it reads. */
  readonly ranges: Iterable<ScanRange> | AsyncIterable<ScanRange>;
  /**
   * Another way to read on when a thread has failed, as when it gets no connection. It gives the rows that follow the
   * first `done` ranges, and is tried once.
   */
  readonly resume?: (done: number) => AsyncIterable<ScanRange>;
  /** About how many rows there are, where that is cheap to know. */
  readonly estimatedRows?: number;
  /** Roughly what all the ranges take in memory. With it, a large scan starts its threads at once. */
  readonly estimatedBytes?: number;
  readonly warnings?: readonly string[];
}

/**
 * Some of a table's rows. It is plain data, to which a scanner adds what its reader needs. A range becomes one row group
 * of a Parquet file, so it should have some 100,000 rows or `RANGE_BYTES`, whichever is less.
 */
export interface ScanRange {
  /** Its key in `DestinationType.scanReaders`. */
  readonly reader: string;
  /** Roughly what its rows take in memory. The coordinator reads a small table itself. */
  readonly bytes: number;
  /** For a table that is made of files: where an unfiltered range's rows lie, in order. `offset` counts from 0. */
  readonly places?: readonly { readonly address: string; readonly offset: number; readonly rows: number }[];
}

/** Work that a scanner needs done before it can plan, such as finding the types of some documents. Plain data. */
export interface ScanStep {
  /** Its key in `DestinationType.scanSteps`. */
  readonly step: string;
  readonly bytes: number;
}

export interface ScanPool {
  /** How many ranges or steps run at once. */
  readonly concurrency: number;
  /** Runs steps in the threads, a few at a time, and yields their results in order. */
  runSteps<Result>(steps: Iterable<ScanStep> | AsyncIterable<ScanStep>): AsyncIterable<Result>;
}

/** It may point into the reader's memory, and is valid until the next batch is asked for. */
export interface ColumnBatch {
  readonly rows: number;
  /**
   * One for each of the plan's columns, of that type or of the kind `null`. JSON and intervals are `text`, and a
   * timestamp has its type's unit.
   */
  readonly columns: readonly SourceColumn[];
}

/** Only for a request that `acceptsJsonLines`. */
export interface LinesBatch {
  readonly rows: number;
  /** Whole lines, each with its line feed. */
  readonly jsonLines: Uint8Array;
}

/** Only for a request that `wantsDocuments`. */
export interface DocumentsBatch {
  readonly rows: number;
  /** BSON, and where each document begins. */
  readonly documents: { readonly bytes: Uint8Array; readonly starts: Int32Array };
}

export type ScanBatch = ColumnBatch | DocumentsBatch | LinesBatch;

/** What a reader or a step has in its thread. */
export interface ScanThread {
  /** Opens something, such as a connection, once for each thread and key. It is closed with the pool. */
  keep<T>(key: string, open: () => Promise<T>, close: (kept: T) => unknown): Promise<T>;
  /** A scan gives each message once. */
  warn(message: string): void;
}

/** Runs in a thread. It throws a `TriplineError` for whatever the user can mend. `range` is of the scanner's own type. */
export type ScanReader = (
  range: never,
  columns: readonly NamedType[],
  thread: ScanThread,
) => AsyncIterable<ScanBatch>;

/** Runs in a thread, and returns plain data. `step` is of the scanner's own type. */
export type RunScanStep = (step: never, thread: ScanThread) => Promise<unknown>;

/** Names a sink, and may add its options. Plain data. `Result` is what the sink makes of one range. */
export interface SinkSpec<Result = unknown> {
  readonly sink: string;
  /** Never set. It only carries the type. */
  readonly result?: Result;
}

/** Takes the rows of one range, in the thread that read them. */
export interface Sink<Result = unknown> {
  /** Must copy whatever it keeps. */
  append(batch: ColumnBatch): void;
  appendDocuments?(batch: DocumentsBatch): void;
  appendLines?(batch: LinesBatch): void;
  /** Plain data, which is copied to the coordinator with the whole buffer of each typed array. */
  finish(): Result;
}

/** `spec` is of the sink's own type. */
export type CreateSink = (spec: never, columns: readonly NamedType[], thread: ScanThread) => Promise<Sink>;

/** What a `DestinationType` registers for the threads. Each function imports its driver when it is called. */
export interface ScanRegistry {
  readonly scanReaders?: Readonly<Record<string, ScanReader>>;
  readonly scanSteps?: Readonly<Record<string, RunScanStep>>;
}

/** `--where` for a store that has no language of its own. */
export interface SqlRowFilter {
  /** Which rows of a Parquet file meet the condition, from 0 and ascending. Calls do not overlap. */
  matches(parquet: Uint8Array): Promise<Int32Array>;
  close(): Promise<void>;
}

/** `names` are the table's columns, for the message about a wrong condition. */
export type OpenRowFilter = (where: string, names: readonly string[]) => Promise<SqlRowFilter>;

export type ScanJob =
  | { readonly step: ScanStep }
  | { readonly range: ScanRange; readonly columns: readonly NamedType[]; readonly sink: SinkSpec };

export interface ScanOutput<Result = unknown> {
  /** How many rows the range had. 0 for a step. */
  readonly rows: number;
  readonly result: Result;
  readonly warnings: readonly string[];
}

export type ScanReply = ScanOutput | { readonly failure: string; readonly isUsage: boolean };

/** Serves the jobs of one thread. */
export interface ScanServer {
  readonly serve: (job: ScanJob) => Promise<ScanReply>;
  /** Closes what the jobs have kept. */
  close(): Promise<void>;
}

/** The side of the worker pool that scans use. */
export interface ScanExecutor {
  readonly pool: { readonly concurrency: number };
  /** Tells of rows that will take this much memory, so that threads start early where they are worth it. */
  expectScan(bytes: number): void;
  /** Waits for an idle thread. A job that has not begun when `cancelled` aborts never does. */
  runScanJob(job: ScanJob, cancelled: AbortSignal): Promise<ScanReply>;
  /** Stops running jobs too. */
  close(): Promise<void>;
}
