import type { ColumnChanges } from './column-changes.ts';
import type { TargetColumn } from './own-table/encoder.ts';
import type { Column } from './table-schema.ts';

/** One attempt at a load, in a table of its own that no reader sees. */
export interface StagedLoad {
  readonly loadId: string;
  readonly attempt: string;
  /** For a group: all of its loads, whose rows then bring their own `_load_id`. `loadId` only names the staged table. */
  readonly members?: readonly string[];
  /** Quoted, with its schema. `loadTableName` names it. */
  readonly table: string;
  /** What its batches hold, in order. */
  readonly columns: readonly Column[];
  /** The table's columns that the load fills. `_load_id` is not among them. */
  readonly fills: readonly Fill[];
  /** The staged table's column by which rows are inserted in the file's order, if it has one. Not quoted. */
  readonly rowNumber?: string;
  /** Absent for the user's own table, which has no `_load_id` and whose columns never change. */
  readonly changes?: ColumnChanges;
  readonly own?: OwnTableLoad;
  readonly isMerged?: boolean;
}

/** What only a load into the user's own table has. */
export interface OwnTableLoad {
  /** One for each of `fills`. */
  readonly targets: readonly TargetColumn[];
  /** Statements to run once the rows are in, since no rollback undoes them. */
  readonly sequenceMoves: readonly string[];
  readonly warnings: readonly string[];
}

export interface SealedStagedLoad extends StagedLoad {
  readonly rows: number;
  /** For messages, in a replacement. */
  readonly filename?: string;
}

export interface Fill {
  /** What the pipeline calls the column, as a merge's key does. */
  readonly source: string;
  /** The table's column. Not quoted. */
  readonly column: string;
  /** SQL over the staged table, whose alias is `staged`. It has the column's type, so that keys can be compared. */
  readonly value: string;
}
