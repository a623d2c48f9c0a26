// What a destination offers for `--mode merge`, `--mode replace` and `--index`.
import type { DataType } from '@tripline/core';

export interface TableState {
  readonly exists: boolean;
  /** It is missing, or has no row. False where the login cannot be sure, as under row-level security. */
  readonly isEmpty: boolean;
  /** The store itself knows that tripline did not make it. */
  readonly isUsersOwn?: boolean;
  /** It has nowhere to note which load wrote a row, so a committed load's rows cannot be found again. */
  readonly lacksLoadIds?: boolean;
  /** Its lists can hold neither lists nor nulls. */
  readonly hasPlainLists?: boolean;
  /** Set where its columns are fixed. Each of a file's must then be one of these, and is read as that one's type. */
  readonly columns?: readonly TableColumn[];
  /** For a table of files: where it and they lie, so that a listed folder does not feed it its own rows. */
  readonly ownLocations?: ReadonlySet<string>;
}

export interface TableColumn {
  readonly name: string;
  /** As the store spells it. */
  readonly typeName: string;
  /** The nearest of tripline's types, or text. */
  readonly type: DataType;
  /** Its values are not in the order of their text, though `type` is text. */
  readonly hasOwnOrder?: boolean;
  /** Its values are JSON, though `type` is text. */
  readonly takesJson?: boolean;
  readonly isGenerated?: boolean;
  /** For a store that does not parse cells itself: the engine reads them as this, as if `--type` had named it. */
  readonly readAs?: DataType;
}

/** How one file's rows join the table. Columns are named as in `outputColumns` of the load's table. */
export interface MergeSpec {
  /** Of plain types, never nested. No row of the load has a null in them, and no two of its rows have the same key. */
  readonly key: readonly string[];
  /**
   * The table's row stays if its value here is greater, so a tie goes to the load. Null is less than any value, NaN is
   * greater than any number, and text is compared by code points.
   */
  readonly orderBy?: string;
  /** The columns that the file has, the key among them. An updated row keeps its values in all others. */
  readonly columns: readonly string[];
}

/** They add up to the rows that `seal` counted. */
export interface MergeCounts {
  readonly inserted: number;
  /** Rows whose key the table had, whether or not a value differs. */
  readonly updated: number;
  /** Rows that lost to the table's, by `orderBy`. */
  readonly superseded: number;
}

export interface MergeContext {
  /** Also aborts when the lease is lost. */
  readonly signal: AbortSignal;
  /** For a table of `documents`: every name that the file has. An updated document keeps only its other fields. It reads the file. */
  readonly allFields?: () => Promise<readonly string[]>;
  /** The table may have rows that did not come from columns: whole documents, or another program's. */
  readonly mayHoldDocuments?: boolean;
  /** Repeats one step after a `TransientError`, so that an outage need not start the whole merge again. */
  retry<T>(step: (repeated: boolean) => Promise<T>): Promise<T>;
}

/**
 * The writer of a load that is merged. Its `write` and `seal` only stage rows, so nothing reaches the table before the
 * whole file has been read. The engine then calls `prepareKey`, `merge`, and `commit` with this load alone in `add`.
 *
 * A merged load owns no rows, and from then on neither do the loads before it. The engine never again names any of them
 * in `remove`, `hasRows`, `countRows` or `removeRows`. It does call `removeRows` for a staged load that did not commit.
 */
export interface MergeWriter {
  /** Its `merge` changes the table at once, and a failure can leave that half done. Merging again mends it. */
  readonly isInPlace?: boolean;
  /**
   * Makes the key's index, where the store has indexes. Throws, and changes nothing, if the table has a key twice.
   * Without `mayRepeat`, every row that tripline has put in the table was merged by this key.
   */
  prepareKey(mayRepeat: boolean): Promise<void>;
  /** Works out the merge, which the commit then shows. It is called again after a `TransientError`. */
  merge(context: MergeContext): Promise<MergeCounts>;
}

/**
 * Part of the commit that ends `--mode replace`: every row that is neither of `keep` nor of the commit's `add` leaves
 * the table, whoever wrote it. Views, indexes, grants and options stay. If a delete would cascade to another table, the
 * commit fails. It comes even when `add` is empty, and the table may then be missing.
 */
export interface Replacement {
  /** As `openReplacement` was given it. It has the form of a load's id. */
  readonly id: string;
  /** Committed loads whose rows are all there, and stay. */
  readonly keep: readonly { readonly id: string; readonly read: number }[];
  /** The location of each of the run's inputs. A lake refuses to remove a file that is one. */
  readonly inputs?: readonly string[];
}

export interface IndexSpec {
  /** Named as in `outputColumns`. */
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** It names fields of whole documents, so a dot leads into a nested one. */
  readonly hasPaths?: boolean;
}
