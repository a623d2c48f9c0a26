import { History, TriplineError, prepareRun, preview, type RunOptions } from '@tripline/api/internal';
import { EXIT } from './command.ts';
import { text, toggle, type Flags } from './flags.ts';
import { LOAD_FLAGS, reportRun, type LoadFlags } from './loading.ts';
import { openInBrowser, untilStopped } from './server/browser.ts';
import { requireHtmlName, saveReport } from './server/page.ts';
import { RunCharts } from './server/run-charts.ts';
import { SERVER_FLAGS, describeServer, startServer, type ServerFlags } from './server/server.ts';
import { dashboardState, type Shown } from './server/state.ts';
import { log, logNotices, print, printJson, reportFailure } from './terminal/output.ts';
import { describePlan } from './terminal/plan.ts';
import { showProgress } from './terminal/progress.ts';

export interface RunFlags extends LoadFlags, ServerFlags {
  readonly dryRun?: boolean;
  readonly ui?: boolean;
  readonly report?: string;
}

export const RUN_COMMAND_FLAGS: Flags<RunFlags> = {
  ...LOAD_FLAGS,
  dryRun: toggle('Print the plan, and load nothing'),
  ui: toggle('Open the dashboard in a browser, and keep it up afterwards'),
  report: text('Save the dashboard of this run as one HTML file'),
  ...SERVER_FLAGS,
};

/** The file is for handing on, so it holds this run and no other. Returns the exit code. */
async function saveRunReport(path: string, shown: Shown, id: string): Promise<number> {
  try {
    const { runs, run } = await dashboardState(shown, id);
    if (!run) throw new TriplineError(`${path} was not saved, since the run's history could not be kept.`);
    await saveReport(path, { runs: runs.filter((listed) => listed.id === id), run });
    log(`Saved the dashboard as ${path}`);
    return EXIT.ok;
  } catch (error) {
    return reportFailure(error);
  }
}

/** What `run` and `load` do once they know their pipeline and inputs. Returns the exit code. */
export async function executeRun(
  options: RunFlags & Pick<RunOptions, 'pipeline' | 'inputs'> & { readonly signal: AbortSignal },
): Promise<number> {
  if (options.dryRun) {
    const plan = await preview(options, logNotices);
    if (options.json) printJson(plan);
    else print(describePlan(plan));
    return plan.files.some(({ action }) => action === 'fail') ? EXIT.failed : EXIT.ok;
  }

  const run = await prepareRun(options);
  if (options.report !== undefined) requireHtmlName(options.report);
  const history = new History(options.dataDir);
  const charts = new RunCharts(history, run, options.ui === true || options.report !== undefined);
  const shown: Shown = {
    history,
    current: () => run.summary(),
    owesReports: (id) => charts.arePending(id),
  };
  const server = await startServer(options, shown);
  try {
    log(`${describeServer(server)}  JSON: ${server.url}status`);
    if (options.ui) await openInBrowser(server, options.token);
    await showProgress(run);
    let code = reportRun(await run.execute(), options);
    await charts.refresh(options);
    if (options.report !== undefined) code = (await saveRunReport(options.report, shown, run.id)) || code;
    if (options.ui) await untilStopped(server, options.signal);
    return code;
  } finally {
    await server.close();
  }
}
