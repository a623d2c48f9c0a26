import type { Charts } from '@tripline/history/charts';
import type { AnalysisContext } from '../context.ts';
import { needsEverything, withMinimumMemory, withSession } from '../query/open-session.ts';
import { namedReports } from '../reports/named-reports.ts';
import { profile } from '../reports/profile.ts';
import { reportNeeds } from '../reports/report-needs.ts';
import { ReportRunner } from '../reports/runner.ts';
import { ChartMaker } from './chart-maker.ts';
import { profileFigures } from './profile.ts';

/** The charts of a pipeline's named reports, which the dashboard then shows too; or else of its profile. */
export function makeCharts(context: AnalysisContext, wantsProfile: boolean): Promise<Charts> {
  const reports = wantsProfile ? [] : namedReports(context);
  const needs = reports.length > 0 ? () => reportNeeds(context, reports) : needsEverything;
  return withSession(withMinimumMemory(context), needs, async (session) => {
    if (reports.length > 0)
      return (await ChartMaker.open(context, new ReportRunner(context, session))).make();
    return {
      profile: await profileFigures(profile(session)),
      pipeline: context.definition.name,
      table: session.views.map(({ name }) => name).join(', '),
      computedAt: new Date().toISOString(),
    };
  });
}
