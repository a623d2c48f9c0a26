import type { ColumnInference, DataType, FileColumn, Finding, ValueShape, ValueType } from '@tripline/core';
import type { InputFile, SourceContext } from './source.ts';

/** Some rows of one row group. */
export interface RowRange {
  readonly group: number;
  /** The first row's index within its group. */
  readonly offset: number;
  readonly rows: number;
  /** The first row's number in the file, from 1. */
  readonly firstRow: number;
}

/** What a thread needs to read a range. It survives JSON; only the format that made it looks inside. */
export interface Slice {
  readonly format: string;
}

/** A column that a table reads. */
export interface ColumnNeed {
  /** Its index among the file's columns. */
  readonly index: number;
  /** The type to read it as. Absent for a passthrough column, which keeps its own type. */
  readonly as?: ValueType;
  /** The type that `--type` gives a passthrough column. */
  readonly declared?: DataType;
  /** Its text will be read as JSON, so a format that can tell a string from other values keeps the quotes. */
  readonly wantsJson?: boolean;
  /**
   * For a document's field: read it as bytes that are equal, and ordered, as its values are. A `key` that no document can
   * be found by rejects its row. So does an `id`, and where that is missing, a digest of the document stands in.
   */
  readonly sortKey?: 'id' | 'key' | 'order';
  /** For the column of whole documents. */
  readonly whole?: StoredFields;
}

/** Which of a document's fields are stored as they are, so that the reader checks and warns of no others. */
export interface StoredFields {
  readonly keepsId: boolean;
  readonly only?: readonly string[];
  readonly except: readonly string[];
}

/** How far to look for the names of documents' top-level fields. */
export interface FieldSearch {
  readonly all?: boolean;
  /** Every name is noted until each of these has been seen. */
  readonly until: readonly string[];
  /** Each of these is found if the file has it. */
  readonly exact: readonly string[];
}

/** A file whose rows are whole documents, for a store that takes them. It has no schema, and nothing reads it to find one. */
export interface OpenDocuments {
  findFields(search: FieldSearch): Promise<readonly string[]>;
  /** The file with these columns: the fields, one of the kind `document` that has each row as BSON, and then its folders. */
  withFields(names: readonly string[]): Pick<OpenFile, 'columns' | 'prepare'>;
}

/** How a file is written, such as its `delimiter` and `encoding`. */
export type Dialect = Readonly<Record<string, string | number | boolean>>;

/** What `inspect` tells of a file. */
export interface FileDescription {
  readonly format: string;
  readonly compression: () => readonly string[];
  /** How many of its columns are in the file. The others are its folders'. */
  readonly ownColumns: number;
  readonly dialect?: () => Promise<Dialect>;
}

/** A file whose footer, or head, has been read. */
export interface OpenFile {
  readonly columns: readonly FileColumn[];
  /** It was made by `tripline sample`. */
  readonly synthetic: boolean;
  /** It has no bytes, so it has no columns and lacks none. */
  readonly isEmpty?: boolean;
  /** The names, where they come from a first row that may as well be data. */
  readonly guessedHeader?: readonly string[];
  readonly documents?: OpenDocuments;
  readonly about?: FileDescription;
  /** Does all that must be done before tasks can read these columns, which for CSV is to find its rows. */
  prepare(needs: readonly ColumnNeed[]): Promise<PreparedFile>;
  /** For a text file: how many rows its first `bytes` decompressed bytes hold. Undefined unless they end where a row does. */
  rowsBefore?(bytes: number): Promise<number | undefined>;
  /** Removes whatever was staged. */
  close(): Promise<void>;
}

export interface PreparedColumn extends Partial<Finding> {
  /** The type of its `stored` values, if it has any. */
  readonly storedType?: DataType;
  /** Set where its values each have their own type. `type` is then only what this file alone would give it. */
  readonly shape?: ValueShape;
}

/** What a column's cells showed, with that of the columns which were written alike. */
export interface InferredColumn {
  readonly inference: ColumnInference;
  readonly siblings: readonly ColumnInference[];
}

export interface PreparedFile {
  /** The number of rows in each row group. */
  readonly groups: readonly number[];
  /** One for each need. A passthrough column has a `type` if the file stores one. */
  readonly columns: readonly PreparedColumn[];
  /** Reads the cells of the text columns. One for each need: undefined where there is nothing to infer. */
  infer(): Promise<(InferredColumn | undefined)[]>;
  /** For a text file: all that decides how it is split into cells, such as its delimiter and header, as text. */
  readonly layout?: string;
  /** Roughly what one row of those takes in memory. */
  readonly rowBytes: number;
  /** Its columns are the needs, in order. Those at the `unread` indexes come as nulls. `bindFile` supplies `settled`. */
  slice(range: RowRange, unread?: readonly number[], settled?: readonly PreparedColumn[]): Slice;
}

export interface OpenContext extends SourceContext {
  /** Reports how much of the file has been staged. */
  progress(bytes: number, totalBytes: number): void;
}

/** Throws a `TriplineError` that says why a file cannot be read. The engine puts the file's name in front. With `prefixBytes`, a text file is read as if it ended there. */
export type FileOpener = (
  path: string,
  file: Pick<InputFile, 'name' | 'folders' | 'month' | 'part' | 'isPiped'> & {
    readonly prefixBytes?: number;
  },
  context: OpenContext,
) => Promise<OpenFile>;
