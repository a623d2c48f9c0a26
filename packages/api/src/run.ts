import { closingReports, reportAfterLoad } from '@tripline/analysis/reports/after-load';
import type { ReportDefinition } from '@tripline/analysis/reports/definition';
import { reportedIn } from '@tripline/analysis/reports/named-reports';
import type { ReportedRun, RunReports } from '@tripline/analysis/reports/reported-run';
import { messageOf, ruleNames } from '@tripline/core';
import { RunTracker, reportEnd, type Emit, type LocalServer, type RunSummary } from '@tripline/engine';
import { RunRecorder } from '@tripline/history/recorder';
import { loadTarget, resolveInputs } from '@tripline/sources';
import { analysisContext } from './analysis.ts';
import type { RunOptions } from './options.ts';
import { refuseUnknownOptions, stagingDirOf } from './settings.ts';
import { resolveTarget, type Target } from './target.ts';
import { resolveResources } from './resources.ts';

/** @internal */
export interface RunResult {
  readonly summary: ReportedRun;
  /** What stopped the run as a whole. */
  readonly failure?: unknown;
  readonly localServer?: LocalServer;
  /** What the rows of `summary.reports` are. */
  readonly reports: readonly ReportDefinition[];
  /** It could not reach the pipeline's catalogue, and took the synthetic sample instead. */
  readonly tookSample: boolean;
}

/** @internal A run whose options are checked, and which has not begun. */
export interface PreparedRun {
  /** What the history knows it by. */
  readonly id: string;
  readonly declarations: Target['declarations'];
  summary(): RunSummary;
  /** Listeners see each event after the summary has taken it in. */
  subscribe(listener: Emit): void;
  /** Never rejects. */
  execute(): Promise<RunResult>;
}

const PROGRESS_EVERY_MS = 100;
const INTERRUPTED = 'The run was interrupted. Run the same command again to carry on.';

function warnOfClusterOptions({ advertise, minWorkers, workerWait }: RunOptions, emit: Emit): void {
  if ((advertise ?? minWorkers ?? workerWait) === undefined) return;
  const message =
    'Without --cluster, this machine does all the tasks: --advertise, --min-workers and --worker-wait count for nothing.';
  emit({ type: 'notice', level: 'warning', message });
}

/** @internal Throws a `UsageError` for options that are wrong. */
export async function prepareRun(given: RunOptions): Promise<PreparedRun> {
  const tracker = new RunTracker();
  const listeners: Emit[] = [];
  let ended = false;
  const emit: Emit = (event) => {
    if (ended) return;
    ended = event.type === 'run-ended';
    tracker.apply(event);
    for (const listener of listeners) listener(event);
  };
  const target = await resolveTarget(given, emit);
  const { options } = target;
  const cluster =
    options.cluster === undefined
      ? undefined
      : (await import('./cluster/coordinator.ts')).clusterExecutor(options, target.signal, emit);
  const resources = await resolveResources(
    options,
    stagingDirOf(target),
    cluster?.executor,
    target.declarations,
  );
  const inputs = await resolveInputs(options, target, target.main.name, resources.stagingDir);
  const analysis = analysisContext(target, options);
  const recorder = new RunRecorder({
    dataDir: target.dataDir,
    concurrency: resources.executor.pool.concurrency,
    rules: ruleNames(target.definition),
    summary: () => tracker.summary(),
    table: () => target.tableRecorder.name,
    reported: () => reportedIn(analysis),
    emit,
  });
  listeners.push((event) => recorder.apply(event));

  return {
    id: recorder.id,
    declarations: target.declarations,
    summary: () => tracker.summary(),
    subscribe: (listener) => void listeners.push(listener),
    async execute() {
      emit({
        type: 'run-started',
        pipeline: target.definition.name,
        pool: resources.executor.pool,
        cluster: cluster?.address,
      });
      const reports: RunReports = {};
      let tookSample = false;
      let failure: unknown;
      try {
        if (cluster) await cluster.executor.connect();
        else warnOfClusterOptions(options, emit);
        if (cluster) resources.executor.warmUp();
        tookSample = await loadTarget(options, target, inputs, resources, emit);
        await reportAfterLoad(
          analysis,
          { summary: tracker.summary(), executor: resources.executor },
          reports,
        );
      } catch (error) {
        failure = error;
      }
      const interrupted = failure !== undefined && target.signal.aborted;
      const closings = [resources.executor.close(), target.close(), inputs.close()];
      for (const closing of await Promise.allSettled(closings)) {
        if (closing.status === 'rejected')
          emit({ type: 'notice', level: 'warning', message: messageOf(closing.reason) });
      }
      const error = interrupted ? INTERRUPTED : failure === undefined ? undefined : messageOf(failure);
      reportEnd(tracker.summary(), error, interrupted, emit);
      await recorder.close();
      const summary = { ...tracker.summary(), ...reports };
      return {
        summary,
        failure,
        tookSample,
        reports: closingReports(analysis),
        localServer: target.main.store.localServer,
      };
    },
  };
}

/**
 * Loads files into a table, exactly once, and resolves with what `tripline run --json` prints.
 *
 * A file that fails does not stop the others: look at `state`, and at each file's `error`. It rejects when the
 * options are wrong (`UsageError`), when the run as a whole cannot go on (`TriplineError`), and when aborted.
 */
export async function run(options: RunOptions = {}): Promise<ReportedRun> {
  refuseUnknownOptions(options);
  const { onProgress } = options;
  // Thrown from a timer, the caller's error would end their process in mid-load.
  const callbackFailure = new AbortController();
  const signal = AbortSignal.any([callbackFailure.signal, ...(options.signal ? [options.signal] : [])]);
  const prepared = await prepareRun({ ...options, signal });
  const report = (): void => {
    try {
      if (!callbackFailure.signal.aborted) onProgress?.(prepared.summary());
    } catch (error) {
      callbackFailure.abort(error);
    }
  };
  const timer = onProgress && setInterval(report, PROGRESS_EVERY_MS);
  const { summary, failure } = await prepared.execute();
  clearInterval(timer);
  callbackFailure.signal.throwIfAborted();
  onProgress?.(summary);
  if (failure !== undefined) throw failure as Error;
  return summary;
}
