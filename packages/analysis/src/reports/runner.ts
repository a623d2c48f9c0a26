import { TriplineError, type ValueType } from '@tripline/core';
import type { ReportedPipeline } from '../context.ts';
import { cellText, type QueryResult, type Row } from '../query/result.ts';
import type { SqlSession } from '../query/session.ts';
import { explainFailure } from '../query/sql-errors.ts';
import { isLoaded, sqlName } from '../query/views.ts';
import { SQL_TYPES, checkColumns } from './column-types.ts';
import type { ReportDefinition, ReportReader, ReportStep, SourceView } from './definition.ts';
import { reportedTable } from './named-reports.ts';

const MISSING_COLUMN = /^Binder Error: (?:Referenced column|.* does not have a column named) "(.*?)"/;

/** A declared report's table has a space in its name, so it cannot be taken for a step of a default report. */
function tableOf({ name, declaration }: ReportDefinition): string {
  return declaration ? sqlName(`report ${name}`) : name;
}

function storedValue(column: string, type: ValueType): string {
  if (type === 'date') return `${column} - date '1970-01-01'`;
  return type === 'timestamp' ? `epoch_us(${column})` : column;
}

/** Computes reports over a pipeline's table, each into a temporary table of one session. */
export class ReportRunner implements ReportReader {
  readonly #session: SqlSession;
  /** The table's view, or undefined while nothing is loaded. */
  readonly #source?: string;
  readonly #table: string;
  #fields?: ReadonlySet<string>;
  readonly #made = new Set<string>();
  #view?: SourceView;

  constructor(pipeline: ReportedPipeline, session: SqlSession) {
    const table = (reportedTable(pipeline) ?? pipeline.main).name;
    const hasRows = session.views.some((view) => view.name === table && isLoaded(view));
    // In full, since a report's view may have the table's own name.
    this.#source = hasRows ? `memory.main.${sqlName(table)}` : undefined;
    this.#session = session;
    this.#table = table;
  }

  /** Streamed, in the report's order. */
  async stream(report: ReportDefinition): Promise<QueryResult> {
    return this.#session.query(await this.#select(report));
  }

  async rows(report: ReportDefinition): Promise<Row[]> {
    return this.#session.rows(await this.#select(report));
  }

  /** As `rows`, with each date as its days since 1970, and each timestamp as its microseconds. */
  async storedRows(report: ReportDefinition): Promise<Row[]> {
    return this.#session.rows(await this.#select(report, storedValue));
  }

  /** The first rows in the report's order, and how many it has. */
  async firstRows(report: ReportDefinition, limit: number): Promise<{ rows: Row[]; total: number }> {
    const rows = await this.#session.rows(`${await this.#select(report)} limit ${limit}`);
    const [[total]] = await this.#session.rows(`select count(*) from temp.${tableOf(report)}`);
    return { rows, total: Number(total) };
  }

  async query(report: ReportDefinition, sql: string): Promise<Row[]> {
    await this.#compute(report);
    await this.#useView(report.view);
    return this.#session.rows(sql);
  }

  isComputed(report: ReportDefinition): boolean {
    return this.#made.has(tableOf(report));
  }

  async #select(report: ReportDefinition, value: typeof storedValue = (column) => column): Promise<string> {
    await this.#compute(report);
    const values = report.columns.map(({ name, type }) => value(sqlName(name), type));
    const order = report.order === undefined ? '' : ` order by ${report.order}`;
    return `select ${values.join(', ')} from temp.${tableOf(report)}${order}`;
  }

  async #compute(report: ReportDefinition): Promise<void> {
    if (this.isComputed(report)) return;
    if (!report.declaration) {
      const needed = report.view.columns?.filter(({ name }) => report.needs?.includes(name)) ?? [];
      for (const { field = '' } of needed)
        if (this.#source && !(await this.#has(field)))
          throw new TriplineError(`Report "${report.name}": ${this.#lacks(field)}`);
      await this.#useView(report.view);
      return this.#makeStep(report);
    }
    await this.#makeDeclared(report).catch((error: unknown) => {
      const views = this.#session.views.filter(isLoaded).slice(0, 1);
      const failure = explainFailure(
        error,
        views.map((view) => ({ ...view, name: report.view.name })),
      );
      const missing = MISSING_COLUMN.exec(failure.message)?.[1];
      failure.message = `Report "${report.name}": ${missing === undefined ? failure.message : this.#lacks(missing)}`;
      throw failure;
    });
    this.#made.add(tableOf(report));
  }

  async #has(field: string): Promise<boolean> {
    if (this.#source === undefined) return false;
    this.#fields ??= new Set(
      (await this.#session.rows(`describe ${this.#source}`)).map(([name]) => cellText(name).toLowerCase()),
    );
    return this.#fields.has(field.toLowerCase());
  }

  #lacks(field: string): string {
    return `It needs the field "${field}", which ${this.#table} lacks. Load the table with that field, or ask for another report.`;
  }

  async #makeStep({ name, sql, after = [] }: ReportStep): Promise<void> {
    if (this.#made.has(name)) return;
    for (const step of after) await this.#makeStep(step);
    await this.#session.rows(`create temp table ${name} as ${sql}`);
    this.#made.add(name);
  }

  async #makeDeclared(report: ReportDefinition): Promise<void> {
    const session = this.#session;
    const table = tableOf(report);
    const columns = report.columns.map(({ name, type }) => [sqlName(name), SQL_TYPES[type]]);
    if (this.#source === undefined) {
      // With no file, nothing tells which columns the SQL may read.
      await session.rows(`create temp table ${table} (${columns.map((pair) => pair.join(' ')).join(', ')})`);
      return;
    }
    await this.#useView(report.view);
    await session.createTable(table, report.sql);
    const described = await session.rows(`describe temp.${table}`);
    checkColumns(report.columns, new Map(described.map(([name, type]) => [cellText(name), cellText(type)])));
    const casts = columns.map(([name, type]) => `${name}::${type} as ${name}`);
    await session.rows(
      `create or replace temp table ${table} as select ${casts.join(', ')} from temp.${table}`,
    );
  }

  /** One view exists at a time, since two reports may give theirs the same name. */
  async #useView(view: SourceView): Promise<void> {
    if (view === this.#view) return;
    if (this.#view) await this.#session.rows(`drop view if exists temp.${sqlName(this.#view.name)}`);
    const source = this.#source;
    const columns: string[] = [];
    for (const { name, type, field = '' } of view.columns ?? []) {
      const value = (await this.#has(field)) ? `source.${sqlName(field)}` : 'null';
      columns.push(`${value}::${SQL_TYPES[type]} as ${name}`);
    }
    const from = source ? `from ${source} as source` : 'where false';
    await this.#session.rows(
      `create temp view ${sqlName(view.name)} as select ${columns.join(', ') || '*'} ${from}`,
    );
    this.#view = view;
  }
}
