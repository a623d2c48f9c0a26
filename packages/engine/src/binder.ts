import type { ColumnNeed, PreparedFile } from './format.ts';
import type { JobConfig } from './job.ts';
import type { Load } from './ledger/entry.ts';
import type { ColumnGuide } from './own-table.ts';
import type { PassthroughColumns } from './passthrough-columns.ts';
import type { ColumnEvidence, FileSchema, TableEvidence } from './settle-schema.ts';
import type { Task } from './task/task.ts';

/** A file that is ready for tasks, and how its columns map to the table's. */
export interface BoundFile {
  readonly prepared: PreparedFile;
  readonly needs: readonly ColumnNeed[];
  readonly binding: Pick<Task, 'table' | 'columns' | 'passthrough' | 'documentsAt'>;
  /** For whole documents: every name that they have. It reads the file. */
  readonly allFields?: () => Promise<readonly string[]>;
  /** What the ledger records of how it is read. */
  readonly readings?: string;
}

export interface Binder
  extends
    Pick<JobConfig, 'table' | 'alternatives'>,
    Partial<Pick<JobConfig, 'readOptions' | 'tableState' | 'policy'>> {
  /** The loads that stay in the table beside this file. */
  readonly beside: readonly Load[];
  /** The loads whose readings guide this file's, also those that it replaces. */
  readonly earlier?: readonly Load[];
  /** Settles its columns with those of the run's other files. `examine` reads its cells, unless that was done before. */
  readonly settleInRun?: (
    file: Pick<SelectedFile, 'examine' | 'passthrough'>,
    table: TableEvidence,
  ) => Promise<FileSchema>;
  warn(message: string): void;
}

/** A file whose columns are found, and whose cells are yet to be looked at. */
export interface SelectedFile extends Pick<BoundFile, 'prepared' | 'needs'> {
  /** For each of the table's own columns, its index among the needs. */
  readonly indexesInSlice: readonly (number | null)[];
  readonly passthrough: PassthroughColumns;
  /** For each passthrough column, where the table's columns are fixed. */
  readonly guides?: readonly ColumnGuide[];
  readonly examine: () => Promise<ColumnEvidence[]>;
  /** Set for whole documents, which share no columns with other files. */
  readonly bind?: (settled: Exclude<FileSchema, { error: unknown }>) => BoundFile;
}
