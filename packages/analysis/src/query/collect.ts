import { UsageError } from '@tripline/core';
import type { Emit } from '@tripline/engine';
import type { AnalysisContext } from '../context.ts';
import { readReports } from '../reports/report.ts';
import type { QueryOptions, QueryRow, QueryRows, QueryValue, ReportOptions } from './library-types.ts';
import { runQuery } from './query.ts';
import { ExactNumber, type Cell, type QueryResult } from './result.ts';

type Analyze = (
  options: ReportOptions,
  emit: Emit,
  use: (context: AnalysisContext) => Promise<unknown>,
) => Promise<unknown>;

const SHARED =
  'table pipeline from lake location dataDir offline outageTimeout memory signal onWarning'.split(' ');
export const OPTIONS: Record<'query' | 'report', string[]> = {
  query: ['sql', ...SHARED],
  report: ['name', ...SHARED],
};

function valueOf(cell: Cell): QueryValue {
  if (cell === null || typeof cell !== 'object') return cell;
  if (cell instanceof ExactNumber) return cell.digits;
  if (!('get' in cell)) return cell.map(valueOf);
  return Object.fromEntries(Array.from(cell, ([name, value]) => [name, valueOf(value)]));
}

async function collect({ columns, batches }: QueryResult): Promise<QueryRows> {
  const names = columns.map(({ name }) => name);
  const rows: QueryRow[] = [];
  for await (const batch of batches)
    for (const row of batch) rows.push(Object.fromEntries(row.map((cell, i) => [names[i], valueOf(cell)])));
  return { columns: names, rows };
}

async function collectQuery(context: AnalysisContext, sql: string): Promise<QueryRows> {
  let found: QueryRows = { columns: [], rows: [] };
  await runQuery(context, sql, async (result) => void (found = await collect(result)));
  return found;
}

async function collectReports(context: AnalysisContext, name?: string): Promise<Record<string, QueryRows>> {
  const answers: Record<string, QueryRows> = {};
  await readReports(context, {
    name,
    read: async (result, report) => void (answers[report.name] = await collect(result)),
  });
  return answers;
}

/** What the library's `query` or `report` resolves with. */
export function answer(
  caller: 'query' | 'report',
  options: ReportOptions & Partial<QueryOptions>,
  analyze: Analyze,
): Promise<unknown> {
  const { sql, name, onWarning, ...rest } = options;
  if (!(rest.pipeline ?? rest.table)) throw new UsageError(`${caller}() needs a table or a pipeline.`);
  if (caller === 'query' && typeof sql !== 'string') throw new UsageError('query() needs sql, as text.');
  return analyze(
    rest.pipeline ? rest : { ...rest, pipeline: rest.table, table: undefined },
    (event) => event.type === 'notice' && event.level === 'warning' && onWarning?.(event.message),
    (context) => (sql === undefined ? collectReports(context, name) : collectQuery(context, sql)),
  );
}
