import type {
  BoundTable,
  Chunk,
  Finding,
  Lines,
  RejectedRows,
  RowFilter,
  SourceColumn,
  Tallies,
} from '@tripline/core';
import type { RowRange, Slice } from '../format.ts';

/** How to encode a load's rows. It survives JSON; only the destination that made it looks inside. */
export interface Encoding {
  readonly codec: string;
}

export interface ColumnSource extends Partial<Finding> {
  /** Its index among the slice's columns. */
  readonly sliceIndex: number;
}

/** A range of rows to read, clean and encode. Plain data. */
export interface Task<S extends Slice = Slice> {
  readonly range: RowRange;
  readonly slice: S;
  readonly table: BoundTable;
  /** For each of the table's columns, and each passthrough column. Null where the file lacks it. */
  readonly columns: readonly (ColumnSource | null)[];
  readonly passthrough: readonly (ColumnSource | null)[];
  /** For a table of `documents`: their index among the slice's columns. */
  readonly documentsAt?: number;
  readonly rowFilter?: RowFilter;
  readonly encoding: Encoding;
  /** Tasks of other small files with the same columns, to run in the same call. The output then has `parts`. */
  readonly followers?: readonly Task<S>[];
}

/** Rows ready for the destination. */
export interface Batch {
  readonly bytes: Uint8Array;
  readonly rows: number;
  /** The numbers in the file of its first and last row. Batches of one partition do not overlap. */
  readonly firstRow: number;
  readonly lastRow: number;
  /** For the destination's own use. */
  readonly label?: string;
  /** For a task with followers: whose rows it has, in their order. The task itself is 0. */
  readonly shares?: readonly { readonly task: number; readonly rows: number }[];
}

export interface Encoded {
  /** What the destination could not hold exactly. A run gives each once. */
  readonly warnings: readonly string[];
  readonly batches: readonly Batch[];
  /**
   * The memory under every batch, which is lent to a later task once they are written. It is shared rather than
   * transferred: V8 counts a transfer as an allocation, and answers each few with a full garbage collection.
   */
  readonly buffer: SharedArrayBuffer;
}

/** Milliseconds in the thread. */
export interface TaskStages {
  readonly read: number;
  readonly transform: number;
  readonly encode: number;
}

/** What a task has found in its rows. */
export interface TaskRows {
  readonly rejected: RejectedRows;
  readonly tallies: Tallies;
}

export type TaskPart = TaskRows | { readonly failure: string };

export interface TaskOutput extends Encoded, TaskRows {
  readonly stages: TaskStages;
  /** For a task with followers: its own result, and then each of theirs. */
  readonly parts?: readonly TaskPart[];
}

export interface Encoder {
  /** Throws an `UnfitRowsError` for rows that the destination cannot hold. */
  append(chunk: Chunk): void;
  /** An encoder with this takes a task's followers too, and gives its batches `shares`. It is called after each task. */
  endLoad?(): void;
  finish(): Encoded;
}

/** Runs in a thread. `pooledBuffer` is memory that an earlier task has finished with, to reuse if it is large enough. */
export type CreateEncoder = (task: Task, pooledBuffer: SharedArrayBuffer | undefined) => Promise<Encoder>;

export interface SliceData {
  readonly columns: readonly SourceColumn[];
  readonly lines?: Lines;
  /** What the reader could not keep exactly. A run gives each once. */
  readonly warnings?: readonly string[];
  /** The columns may point into the reader's memory, and are valid until this is called. */
  release(): void;
}

/** What a thread needs to know of formats and destinations. Each may throw a `TriplineError` to fail the file. */
export interface Toolkit<S extends Slice> {
  read(slice: S): Promise<SliceData>;
  /** By codec. */
  readonly encoders: ReadonlyMap<string, CreateEncoder>;
}

export interface ThreadRequest<S extends Slice = Slice> {
  readonly task: Task<S>;
  readonly pooledBuffer?: SharedArrayBuffer;
}

/** A `failure` would happen again, unlike the loss of a thread. */
export type ThreadReply = { readonly threadId: number } & (
  { readonly output: TaskOutput } | { readonly failure: string }
);
