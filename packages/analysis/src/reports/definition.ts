import type { PipelineDefinition, ReportDeclaration, ValueType } from '@tripline/core';
import type { SourceContext } from '@tripline/engine';
import type { Charts } from '@tripline/history/charts';
import type { ReadSettings, SourceSettings } from '@tripline/sources';
import type { Row } from '../query/result.ts';

/** A temporary table that is made once, however many reports read it. */
export interface ReportStep {
  readonly name: string;
  /** DuckDB's SQL, over the report's view and the tables of `after`. */
  readonly sql: string;
  readonly after?: readonly ReportStep[];
}

export interface ReportColumn {
  readonly name: string;
  readonly type: ValueType;
  /** How a terminal rounds it. */
  readonly unit?: 'share' | 'seconds';
}

/** The pipeline's table, as a report's SQL sees it. */
export interface SourceView {
  readonly name: string;
  /** Default: the table's own. A column with no `field` is null. */
  readonly columns?: readonly { readonly name: string; readonly type: ValueType; readonly field?: string }[];
}

export interface ReportDefinition extends ReportStep {
  readonly title: string;
  readonly view: SourceView;
  /** The view's columns that it cannot do without. */
  readonly needs?: readonly string[];
  readonly columns: readonly ReportColumn[];
  /** An ORDER BY that leaves no ties. Default: the order in which `sql` gives the rows. */
  readonly order?: string;
  /** The columns that a terminal draws as bars: one for each row, or several where there is one row. */
  readonly bars: readonly string[];
  /** Present if the pipeline declares it. Its SQL is then a user's, and is checked as a query is. */
  readonly declaration?: ReportDeclaration;
}

/** Computes each report once, when it is first asked for. Await each call before the next. */
export interface ReportReader {
  /** All its rows, in its order. */
  rows(report: ReportDefinition): Promise<Row[]>;
  /** Further SQL over the report's view, in which `temp.<name>` is a default report's table, in no order. */
  query(report: ReportDefinition, sql: string): Promise<Row[]>;
  isComputed(report: ReportDefinition): boolean;
}

/** What the charts of default reports are made from. */
export interface ChartSource {
  readonly reports: readonly ReportDefinition[];
  readonly reader: ReportReader;
  /** For finding and reading the lookups that give charts their names and outlines. */
  readonly settings: SourceSettings & ReadSettings;
  readonly context: SourceContext;
  /** The path that the table's latest run was given for a lookup. */
  rememberedLookup(name: string): Promise<string | undefined>;
}

/** Reports that a table has by its fields alone, with no declaration. */
export interface DefaultReports {
  reportsOn(table: PipelineDefinition): ReportDefinition[];
  /** Whether the report takes long on a large table, so that charts should not compute it unasked. */
  isSlow(report: ReportDefinition): boolean;
  /** The figures of their charts, which join the table's `Charts` under keys of their own. */
  figures(source: ChartSource): Promise<Pick<Charts, 'notes'>>;
}
