import type { LedgerFile } from './ledger/files.ts';
import type { PoolSize } from './plan-tasks.ts';
import type { RejectedRow } from './rejects/rejected-row.ts';
import type { RowCounts } from './row-counts.ts';
import type { RemoteWorker } from './summary.ts';
import type { TaskStages } from './task/task.ts';

export type FileOutcome =
  | ({
      readonly status: 'loaded';
      readonly replaced?: number;
      readonly inserted?: number;
      readonly updated?: number;
    } & RowCounts)
  | { readonly status: 'skipped' | 'unpublished' | 'deferred'; readonly reason: string }
  | { readonly status: 'failed'; readonly error: string };

interface OfFile {
  /** The file's index in the run, from 0. */
  readonly file: number;
}

interface OfTask extends OfFile {
  /** The task's index in the file, from 0. */
  readonly task: number;
}

/** All that happens in a run. The terminal, the summary and the status server fold the same events. */
export interface RunEventMap {
  'run-started': { readonly pipeline: string; readonly pool: PoolSize; readonly cluster?: string };
  /** Workers on other machines, as they join, beat and leave. */
  'workers-seen': { readonly workers: readonly RemoteWorker[] };
  /** The files that follow are this table's. */
  'table-opened': {
    readonly table: string;
    readonly layer?: string;
    readonly address: string;
    readonly deduplicates: boolean;
    /** It only describes the rows of another table, as a dimension does. */
    readonly isAuxiliary?: boolean;
  };
  'ledger-seen': { readonly files: readonly LedgerFile[] };
  /** The ledger of a merged table does not tell how many rows it has. */
  'table-counted': { readonly rows: number };
  'table-replaced': { readonly removed: number };
  notice: { readonly level: 'info' | 'warning'; readonly message: string };
  'files-expected': { readonly files: number };
  'file-found': OfFile & { readonly name: string; readonly month?: string };
  'file-downloading': OfFile & { readonly bytes: number; readonly totalBytes?: number };
  'file-fetched': OfFile;
  'file-staging': OfFile & { readonly bytes: number; readonly totalBytes: number };
  /** Its keys are being read, to find those that it repeats. */
  'file-scanning': OfFile;
  /** Its rows are written, and wait for those of the other inputs of `--mode replace`. */
  'file-staged': OfFile;
  /** Its columns are named after a first row that may as well be data. */
  'header-guessed': OfFile & { readonly names: readonly string[] };
  /** Comes again, and starts the counts afresh, when the destination lost rows and the file is gone over again. */
  'file-started': OfFile & {
    readonly rows: number;
    readonly tasks: number;
    readonly synthetic: boolean;
    /** How many files load together with it, itself included. Each is charged its share of the time. */
    readonly groupSize?: number;
  };
  'task-started': OfTask & { readonly worker: string };
  'task-failed': OfTask & { readonly worker: string; readonly error: string; readonly willRetry: boolean };
  'task-encoded': OfTask & {
    readonly worker: string;
    readonly thread: number;
    readonly rows: number;
    readonly stages: TaskStages;
    /** Its worker wrote it too, which took this long, and told of it only then. */
    readonly writtenMs?: number;
  };
  'task-written': OfTask & RowCounts;
  'rows-rejected': OfFile & { readonly examples: readonly RejectedRow[] };
  'file-committing': OfFile;
  'file-ended': OfFile & { readonly outcome: FileOutcome };
  'run-ended': { readonly error?: string; readonly interrupted: boolean };
}

export type RunEvent = {
  [Type in keyof RunEventMap]: { readonly type: Type } & RunEventMap[Type];
}[keyof RunEventMap];

export type Emit = (event: RunEvent) => void;
