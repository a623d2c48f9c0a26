import type { Pipeline } from '@tripline/core';
import type { RunSummary } from '@tripline/engine';
import { VALUE_FLAGS } from '@tripline/sources/load-flags';
import type { TaxiFlags as PipelineFlags } from '@tripline/taxi';

export type { LookupFlag } from '@tripline/taxi/flags';

export type { PipelineFlags };

/** Which table a command is about. Each option is the command line's flag of the same name. */
export interface TableOptions {
  /** A built-in's name, the path of a module that exports a pipeline, or a pipeline from the builder. Default: the first built-in. */
  readonly pipeline?: string | Pipeline;
  /**
   * A `mongodb://`, `postgres://`, `s3://`, `gs://` or `bigquery://` address, a lake's folder, or `mongodb` or `postgres` for a
   * local server that tripline manages. Default: the pipeline's own.
   */
  readonly to?: string;
  /** The collection, table or folder. A prefix where the pipeline writes several. */
  readonly table?: string;
  /** Where a pipeline with layers keeps its landing, bronze and gold layers. Default: `dataDir`. */
  readonly lake?: string;
  /** Where a BigQuery dataset lies, such as `EU` or `us-east1`. Default: where it is, or `US` for a new one. */
  readonly location?: string;
  /** Holds downloads, the local server's data and rejected rows. Default: `./data`. */
  readonly dataDir?: string;
  /** Asks neither a built-in's catalogue nor MongoDB's downloads. Default: whether `TRIPLINE_OFFLINE` is set to 1. */
  readonly offline?: boolean;
  /** Seconds for which a destination that goes away is retried. Default: 60. */
  readonly outageTimeout?: number;
  /** Stops the command cleanly. The next run carries on from there. */
  readonly signal?: AbortSignal;
}

export interface ReadOptions extends TableOptions {
  /** Where the table is, written as `to` is. Default: a pipeline's own destination, or where the data folder remembers a table. */
  readonly from?: string;
  /** @internal `to` comes from `TRIPLINE_TO`, and not from a flag. */
  readonly isToInherited?: boolean;
}

export interface RunOptions extends TableOptions, PipelineFlags {
  /** Files, folders, globs, and http(s), s3:// or gs:// URLs. Without these, a pipeline takes its inbox, or what is new in its catalogue. */
  readonly inputs?: readonly string[];
  /** The last layer that a pipeline with layers fills. Default: all of them, and then `to`. */
  readonly until?: 'bronze' | 'gold';
  /** Where the pipeline's named reports go after the load, each replacing the table of its name. As `to` is written. */
  readonly publish?: string;
  /** Default: 4. */
  readonly workers?: number;
  /** Threads in each worker. Default: 2. */
  readonly cores?: number;
  /** Bounds the tasks and batches in flight: a size such as `384MB` (the default) or `2GB`. */
  readonly memory?: string;
  /** A `redis://` or `rediss://` address. The tasks then go to the workers that have joined it, and not to threads. */
  readonly cluster?: string;
  /** The `host` or `host:port` by which those reach this machine. Default: the address by which Redis does. */
  readonly advertise?: string;
  /** How many of them to wait for before the first file is planned. Default: 1. */
  readonly minWorkers?: number;
  /** Seconds to wait for them. With none by then, the run stops. Default: 60. */
  readonly workerWait?: number;
  /** After `replace`, the table holds exactly these inputs. Default: `merge` where there is a key, else `append`. */
  readonly mode?: 'append' | 'replace' | 'merge';
  /** Merges by these columns, written as `select` is. Default: the key by which the table was last merged. */
  readonly key?: string | readonly string[];
  /** In a merge, the row with the greatest value in this column wins. Default: the last row of the last file. */
  readonly orderBy?: string;
  /** Indexes to build after the load, each as `'a,b'` or `'unique:a'`. */
  readonly index?: string | readonly string[];
  /** Loads a file although another has the same bytes. */
  readonly keepCopies?: boolean;
  /** With `delta`, a lake's tables are Delta tables. Default: what the table is, or `parquet` for a new one. */
  readonly format?: 'delta' | 'parquet';
  /** Loads files again though they have not changed. */
  readonly force?: boolean;
  /** What to do with a file, other than a month's, whose bytes have changed since it was loaded. */
  readonly onChange?: 'replace' | 'append';
  /** Between the fields of a CSV file: one sign, or `tab`. Default: whichever of , ; tab | fits. */
  readonly delimiter?: string;
  /** Of a CSV file with no byte-order mark. Default: UTF-8, or Windows-1252 where it is not that. */
  readonly encoding?: string;
  /** Whether a CSV file has a row of names. Default: what it looks like. */
  readonly header?: boolean;
  /** The line of a CSV file on which its header stands, from 1. Default: the first that is no title. */
  readonly headerLine?: number;
  /** Words that are null in CSV where they have no quotes, such as `NA`. With any, even `''`, the cell `""` is text. */
  readonly null?: string | readonly string[];
  /** `none` if quotes in CSV are plain text. Default: what the whole file shows. */
  readonly quote?: 'double' | 'none';
  /** Whether a quote within quotes is `""` or `\"`. Default: what the whole file shows. */
  readonly escape?: 'double' | 'backslash';
  /** The order in dates such as 01/02/2024: `dmy`, `mdy`, `ymd`, or a pattern such as `DD/MM/YYYY`. */
  readonly dateFormat?: string;
  /** The decimal mark of numbers in text: `point` or `comma`. Default: what the column shows. */
  readonly decimal?: string;
  /** Types for the columns that pass through, as `'zip=string'`, a list of those, or `{ zip: 'string' }`. `*` is every column. */
  readonly type?: string | readonly string[] | Readonly<Record<string, string>>;
  /** Keeps only these columns, in this order: `'id,name'`, or a list of exact names. It takes the names that `rename` gives. */
  readonly select?: string | readonly string[];
  /** Leaves these columns out, unread. It is written as `select` is. */
  readonly exclude?: string | readonly string[];
  /** New names for columns, as `'old=new'`, a list of those, or `{ old: 'new' }`. Other options take the new names. */
  readonly rename?: string | readonly string[] | Readonly<Record<string, string>>;
  /** Whether a new MongoDB collection is clustered on `_id`, which loads faster. Default: true. */
  readonly clustered?: boolean;
  /** Seconds after which a thread that is still on one task counts as hung. Default: 120. */
  readonly taskTimeout?: number;
  /** Called with the summary so far, at most ten times a second, and once at the end. If it throws, the run stops. */
  readonly onProgress?: (summary: RunSummary) => void;
}

export interface LoadOptions extends Omit<RunOptions, 'pipeline' | 'until' | keyof PipelineFlags> {
  /** Files, folders, globs, and http(s), s3:// or gs:// URLs. A glob, or several inputs, need `table`. */
  readonly inputs: readonly string[];
}

/** The options of a load that say how its files are read. */
export const INSPECT_OPTIONS: readonly ((typeof VALUE_FLAGS)[number] | 'keepCopies' | 'offline')[] = [
  ...VALUE_FLAGS,
  'keepCopies',
  'offline',
];

export type TablesOptions = Pick<TableOptions, 'dataDir'>;

export interface InspectOptions extends Pick<
  LoadOptions,
  (typeof INSPECT_OPTIONS)[number] | 'dataDir' | 'signal' | 'inputs'
> {
  /** How many of the first rows to give. Default: 5. */
  readonly limit?: number;
}
