import type { ReportedPipeline } from '../context.ts';
import { needsOfSql, type Needs, type TableNeeds } from '../query/sql-needs.ts';
import type { ReportDefinition } from './definition.ts';
import { reportedTable } from './named-reports.ts';

async function needsOf({ view, sql }: ReportDefinition): Promise<TableNeeds | undefined> {
  if (!view.columns) return (await needsOfSql(sql))(view.name);
  return { names: view.columns.flatMap(({ field }) => field ?? []), needsAll: false };
}

/** What these reports read of the table that they are about. */
export async function reportNeeds(
  pipeline: ReportedPipeline,
  reports: readonly ReportDefinition[],
): Promise<Needs> {
  const each: (TableNeeds | undefined)[] = [];
  for (const report of reports) each.push(await needsOf(report));
  const needs = {
    names: each.flatMap((own) => own?.names ?? []),
    needsAll: each.some((own) => own?.needsAll),
  };
  return (name) => (name === (reportedTable(pipeline) ?? pipeline.main).name ? needs : undefined);
}
