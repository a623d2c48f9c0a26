// These types are published, so they import nothing.

/** Each option is the command line's flag of the same name. */
export interface ScanOptions {
  /** A table, collection or view, or a built-in pipeline for its table. */
  readonly table: string;
  /** Where it is, written as `load`'s `to` is. Default: where the data folder remembers it. */
  readonly from?: string;
  /** Only these columns, in this order: `'id,name'`, or a list of exact names. Default: all but tripline's own. */
  readonly select?: string | readonly string[];
  /** A filter in the store's own language: JSON for MongoDB, SQL for a server, and DuckDB's SQL for a lake. */
  readonly where?: string;
  /** Default: 4. */
  readonly workers?: number;
  /** Threads in each worker. Default: 2. */
  readonly cores?: number;
  /** Where a pipeline with layers keeps them. Default: `dataDir`. */
  readonly lake?: string;
  /** Where a BigQuery dataset lies. */
  readonly location?: string;
  /** Default: `./data`. */
  readonly dataDir?: string;
  readonly offline?: boolean;
  /** Seconds for which a bucket that goes away is retried. Default: 60. */
  readonly outageTimeout?: number;
  readonly signal?: AbortSignal;
  /** Called once with each warning. */
  readonly onWarning?: (message: string) => void;
}

export type ExportFormat = 'parquet' | 'csv' | 'tsv' | 'jsonl' | 'json';

export interface ExportOptions extends ScanOptions {
  /** A file, an `s3://` or `gs://` address, or `-` for standard output. A name that ends in `.gz` is gzipped. */
  readonly out: string;
  /** Default: what the name ends in, or `csv` for standard output. */
  readonly format?: ExportFormat;
  /** Replaces a file that exists. */
  readonly force?: boolean;
  /** In CSV, leaves text that a spreadsheet would run as a formula unchanged. */
  readonly allowFormulas?: boolean;
  /** In JSON, writes bare numbers and strings in place of Extended JSON. */
  readonly plain?: boolean;
}

export interface ExportSummary {
  /** Where the table is. It holds no password. */
  readonly source: string;
  /** The file's full path or address, or `-`. */
  readonly out: string;
  readonly format: ExportFormat;
  readonly rows: number;
  readonly bytes: number;
  /** Empty for documents that go straight to JSON. */
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly seconds: number;
  readonly warnings: readonly string[];
}

/**
 * The part of Apache Arrow's `RecordBatch` that most programs use. Arrow's own types need Node's and the DOM's, so
 * tripline's do not import them: `scan<RecordBatch>(…)` gives the whole type.
 */
export interface ArrowBatch extends Iterable<Readonly<Record<string, unknown>>> {
  readonly numRows: number;
  readonly numCols: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: object }[] };
  getChild(name: string): (Iterable<unknown> & { readonly length: number; get(row: number): unknown }) | null;
  toArray(): Readonly<Record<string, unknown>>[];
}
