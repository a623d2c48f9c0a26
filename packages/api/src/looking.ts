import type {
  QueryOptions,
  QueryRow,
  QueryRows,
  ReportOptions,
} from '@tripline/analysis/query/library-types';
import { refuseOtherOptions } from '@tripline/core';
import type { Inspection } from '@tripline/engine/inspect/inspect-files';
import type { TableListing } from '@tripline/history/tables/list';
import { INSPECT_OPTIONS, type InspectOptions, type TablesOptions } from './options.ts';
import { resolveCommandSettings } from './settings.ts';

export type { Inspection, TableListing };

/** Every table that was loaded from a data folder. It reaches no server. */
export async function tables(options: TablesOptions = {}): Promise<TableListing[]> {
  refuseOtherOptions('tables', options, ['dataDir']);
  const { knownTables, listingOf } = await import('@tripline/history/tables/list');
  return (await knownTables(resolveCommandSettings(options).dataDir)).map(listingOf);
}

/** What `load` would find in some files. A file that cannot be read has an `error`. It needs no server, and keeps nothing. */
export async function inspect(options: InspectOptions): Promise<Inspection> {
  refuseOtherOptions('inspect', options, [...INSPECT_OPTIONS, 'inputs', 'limit', 'dataDir', 'signal']);
  return (await import('./inspect.ts')).inspectInputs(options);
}

async function ask(caller: 'query' | 'report', options: ReportOptions): Promise<unknown> {
  const { OPTIONS, answer } = await import('@tripline/analysis/query/collect');
  refuseOtherOptions(caller, options, OPTIONS[caller]);
  return answer(caller, options, (await import('./analysis.ts')).analyze);
}

/** All the rows of a query, in memory. `Row` is the caller's word for their type, and is not checked. */
export function query<Row = QueryRow>(options: QueryOptions): Promise<QueryRows<Row>> {
  return ask('query', options) as Promise<QueryRows<Row>>;
}

/** The rows of a table's reports, by each report's name. */
export function report(options: ReportOptions): Promise<Record<string, QueryRows>> {
  return ask('report', options) as Promise<Record<string, QueryRows>>;
}
