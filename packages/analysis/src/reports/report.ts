import { UsageError } from '@tripline/core';
import { ChartMaker } from '../charts/chart-maker.ts';
import type { AnalysisContext } from '../context.ts';
import { needsEverything, nothingLoaded, withSession } from '../query/open-session.ts';
import type { QueryResult } from '../query/result.ts';
import { isLoaded } from '../query/views.ts';
import type { ReportDefinition } from './definition.ts';
import { namedReports, reportedTable } from './named-reports.ts';
import { profile } from './profile.ts';
import type { PublishedTable } from './reported-run.ts';
import { reportNeeds } from './report-needs.ts';
import { ReportRunner } from './runner.ts';

/** Every pipeline has it. Its columns depend on the tables, so it is not among the named reports. */
const PROFILE = {
  name: 'profile',
  title: "Each column's nulls, range, quantiles and commonest values",
} as const;

export type Report = ReportDefinition | typeof PROFILE;

export interface ReportRequest {
  /** Default: each of the pipeline's named reports, or else its profile. */
  readonly name?: string;
  /** May refuse the reports that were chosen, before any is computed. */
  readonly check?: (chosen: readonly Report[]) => void;
  readonly read: (result: QueryResult, report: Report) => Promise<void>;
  /** Gains each table as it is published. */
  readonly published?: PublishedTable[];
}

function chooseReports(context: AnalysisContext, name: string | undefined): Report[] {
  const named = namedReports(context);
  if (name === undefined) return named.length > 0 ? named : [PROFILE];
  const offered = [...named, PROFILE];
  const found = offered.find((candidate) => candidate.name === name);
  if (found === PROFILE && context.publications.length > 0)
    throw new UsageError('profile cannot be published. Name another report, or none for all the others.');
  if (found) return [found];
  const names = offered.map((candidate) => candidate.name).join(', ');
  throw new UsageError(`${context.definition.name} has no report "${name}". Choose from ${names}.`);
}

/** Reads the reports that are asked for, and then publishes those if the command has `--publish`. */
export async function readReports(
  context: AnalysisContext,
  { name, check, read, published = [] }: ReportRequest,
): Promise<void> {
  const chosen = chooseReports(context, name);
  check?.(chosen);
  const named = chosen.filter((one) => 'sql' in one);
  const needs = named.length > 0 ? () => reportNeeds(context, named) : needsEverything;
  await withSession(context, needs, async (session) => {
    const runner = new ReportRunner(context, session);
    // A pipeline with layers may have bronze and no gold.
    const view = session.views.find((known) => known.name === (reportedTable(context) ?? context.main).name);
    if (chosen[0] !== PROFILE && view && (!isLoaded(view) || view.staged?.rows === 0))
      throw nothingLoaded(context, [view]);
    // Of a server's table, only these reports' columns are at hand.
    const charts = chosen[0] === PROFILE || view?.staged ? undefined : await ChartMaker.open(context, runner);
    for (const one of chosen) await read('sql' in one ? await runner.stream(one) : profile(session), one);
    await charts?.makeIfCheap();

    const tables = context.publications.filter((table) => chosen.some((one) => one.name === table.name));
    if (tables.length === 0) return;
    const { publish, reportFiles } = await import('../publish/publish.ts');
    await publish(context, await reportFiles(runner, tables), published);
  });
}
