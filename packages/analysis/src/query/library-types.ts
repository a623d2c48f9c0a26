// These types are published.
import type { Pipeline } from '@tripline/core';

/** Each option is the command line's flag of the same name. */
export interface ReportOptions {
  /** A table, collection or view, or a built-in pipeline. With `pipeline`, it is that one's `--table`. */
  readonly table?: string;
  readonly pipeline?: string | Pipeline;
  /** Default: all the named reports, or `profile` where there is none. */
  readonly name?: string;
  /** Where the table is, written as `load`'s `to` is. Default: where the data folder remembers it. */
  readonly from?: string;
  readonly lake?: string;
  readonly location?: string;
  readonly dataDir?: string;
  readonly offline?: boolean;
  readonly outageTimeout?: number;
  /** What DuckDB may hold before it spills to disk. Default: `1GB`. */
  readonly memory?: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export interface QueryOptions extends Omit<ReportOptions, 'name'> {
  /** One query in DuckDB's SQL. */
  readonly sql: string;
}

/** Dates, times, binary values, decimals and integers past 2⁵³ are text, as the command prints them. */
export type QueryValue =
  null | boolean | number | string | readonly QueryValue[] | { readonly [name: string]: QueryValue };

export type QueryRow = Readonly<Record<string, QueryValue>>;

export interface QueryRows<Row = QueryRow> {
  /** In the query's order, also where there is no row. */
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}
