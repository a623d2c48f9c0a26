import type { DataType, DecimalMark, FileColumn, ValueShape } from '@tripline/core';
import type { ColumnNeed, Dialect, OpenContext, OpenDocuments, RowRange, Slice } from '@tripline/engine';
import type { SliceData } from '@tripline/engine/task/index';
import type { StagingFolder } from '@tripline/storage/staging';
import type { Contents } from './compression/contents.ts';
import type { ReadOptions, UserReadOptions } from './read-options.ts';
import type { SliceOrigin } from './slice-bytes.ts';

/**
 * A kind of input file. The coordinator calls `detect`, then `open`, then the table's `select`, and cuts the selected
 * rows into slices. Each slice goes to a reader in a thread, perhaps on another machine. An entry is loaded at
 * start-up and in every thread, so it imports its heavy parts only when they are used.
 */
export interface Format<S extends FileSlice = FileSlice> {
  /** The `format` of its slices. */
  readonly name: S['format'];
  /** Judges a file by its first 512 bytes or more, after decompression. The first format in the list that agrees wins. */
  detect(head: Buffer): boolean;
  /** Throws a `UsageError` for an option that no file could be read with. */
  checkOptions?(options: UserReadOptions): Promise<void>;
  /** Reads just enough to name the columns. A `TriplineError` fails the file. `staging` is removed when it closes. */
  open(
    contents: Contents,
    options: ReadOptions,
    staging: StagingFolder,
    context: OpenContext,
  ): Promise<FileTable>;
  createReader(): Promise<SliceReader<S>>;
  /** Lends the coordinator a reader that is costly to make. Without this, the coordinator makes one for each read. */
  borrowReader?(use: (reader: SliceReader<S>) => Promise<void>): Promise<void>;
  /**
   * For a cluster worker, which is sent only the bytes that a slice needs. Passes each byte range of the slice to
   * `pack`, and returns the slice with the positions that `pack` gave back.
   */
  packSlice(slice: S, pack: (position: number, bytes: number) => number): S;
}

/** Some rows of some columns. It must survive JSON. */
export interface FileSlice extends Slice, SliceOrigin {
  /** Each is what the format needs to find a column, or a `ConstantColumn` that was put among them. */
  readonly columns: readonly object[];
}

/** A column with one value in every row: that of a `key=value` folder, or null for a column that is not read. */
export interface ConstantColumn {
  readonly constant: string | null;
}

export interface SliceReader<S extends FileSlice = FileSlice> {
  /** Gets its bytes from `openSliceBytes`. Calls never overlap, so a result's buffers may be reused by the next. */
  read(slice: S): SliceData | Promise<SliceData>;
}

/** An open file, as far as its footer or its head describes it. */
export interface FileTable {
  readonly columns: readonly FileColumn[];
  /** It was made by `tripline sample`. */
  readonly synthetic: boolean;
  /** It has no rows and no columns, though it has bytes. */
  readonly isEmpty?: boolean;
  /** The names, where they come from a first row that may as well be data. */
  readonly guessedHeader?: readonly string[];
  /** The decimal mark to assume in text. Absent where a point and a comma are equally likely. */
  readonly usualDecimal?: DecimalMark;
  /** The compressions within the file, such as those of Parquet's pages. */
  readonly codecs?: () => readonly string[];
  readonly dialect?: () => Promise<Dialect>;
  select(needs: readonly ColumnNeed[]): Promise<SelectedRows>;
  /** Set where `ReadOptions.asDocuments` is met. `origin` tells the file from others, wherever it is moved to. */
  readonly documents?: Pick<OpenDocuments, 'findFields'> & {
    withFields(names: readonly string[], origin: string): Pick<FileTable, 'columns' | 'select'>;
  };
  /**
   * For a text format whose reader would reject a cut last row and load the others: whether the text ends inside a row.
   * `maybe` is for a last row that looks whole, with nothing to show that it is.
   */
  readonly endsInRow?: () => Promise<boolean | 'maybe'>;
  /** For a format whose files can grow. See `OpenFile`. Its `SelectedRows` then need a `layout`. */
  readonly rowsBefore?: (bytes: number) => Promise<number | undefined>;
}

/** Some columns of a file, ready to be sliced. An `index` here counts among the selected columns. */
export interface SelectedRows {
  /** The number of rows in each group. No slice spans two groups. */
  readonly groups: readonly number[];
  /** Roughly what one row takes in memory. */
  readonly rowBytes: number;
  /** All that decides how the file is split into cells, as text. */
  readonly layout?: string;
  /** A column's stored type. A format with no types leaves this out, and they are inferred from its text. */
  typeOf?(index: number): Promise<DataType>;
  /** The type of a column's `stored` values, if it has any. */
  storedTypeOf?(index: number): Promise<DataType | undefined>;
  /** The time zone that was saved with a column of instants. */
  timeZoneOf?(index: number): Promise<string | undefined>;
  /** A warning for a column that loses meaning when it is passed through, such as a duration's unit. */
  warningOf?(index: number): Promise<string | undefined>;
  /** For a column whose values each have their own type. It is read as the type that the run settles from the shapes. */
  shapeOf?(index: number): ValueShape | undefined;
  /** `types` has the settled type of each of `indexes`. */
  slice(range: RowRange, indexes: readonly number[], types?: readonly (DataType | undefined)[]): FileSlice;
}
