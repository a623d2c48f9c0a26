import { TriplineError, UsageError } from '@tripline/core';
import { untilAborted } from '../retry.ts';
import type { SourceContext } from '../source.ts';
import type {
  ScanExecutor,
  ScanJob,
  Scanner,
  ScanOutput,
  ScanPlan,
  ScanRange,
  ScanRequest,
  ScanStep,
  SinkSpec,
} from './contract.ts';

/** About the most that one range's rows should take in memory. */
export const RANGE_BYTES: number = 24 << 20;

export interface ScanContext extends Pick<SourceContext, 'signal' | 'warn'> {
  readonly executor: ScanExecutor;
}

export interface RangeResult<Result> {
  readonly rows: number;
  readonly result: Result;
}

/** Runs a job for each item, with one more in flight than there are threads, and yields the outputs in order. */
async function* runInOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  jobOf: (item: Item) => ScanJob,
  context: ScanContext,
): AsyncGenerator<ScanOutput<Result>> {
  const { executor, signal } = context;
  const left = new AbortController();
  const flying: ReturnType<ScanExecutor['runScanJob']>[] = [];
  const warned = new Set<string>();
  const oldest = async (): Promise<ScanOutput<Result>> => {
    const [job] = flying.splice(0, 1);
    const reply = await untilAborted(job, signal);
    if ('failure' in reply) throw new (reply.isUsage ? UsageError : TriplineError)(reply.failure);
    for (const warning of reply.warnings) if (!warned.has(warning)) context.warn(warning);
    for (const warning of reply.warnings) warned.add(warning);
    return reply as ScanOutput<Result>;
  };
  try {
    for await (const item of items) {
      signal.throwIfAborted();
      const job = executor.runScanJob(jobOf(item), left.signal);
      // Its failure is thrown when its turn comes.
      job.catch(() => {});
      if (flying.push(job) > executor.pool.concurrency) yield await oldest();
    }
    while (flying.length > 0) yield await oldest();
  } finally {
    left.abort();
  }
}

/** Plans a scan, and gives the plan's warnings. */
export async function planScan(
  scanner: Scanner,
  request: ScanRequest,
  context: ScanContext,
): Promise<ScanPlan> {
  const { executor, signal } = context;
  async function* runSteps<Result>(
    steps: Iterable<ScanStep> | AsyncIterable<ScanStep>,
  ): AsyncGenerator<Result> {
    for await (const { result } of runInOrder<ScanStep, Result>(steps, (step) => ({ step }), context))
      yield result;
  }
  const plan = await untilAborted(
    scanner.plan(request, { concurrency: executor.pool.concurrency, runSteps }),
    signal,
  );
  for (const warning of plan.warnings ?? []) context.warn(warning);
  return plan;
}

/**
 * Yields what the sink made of each range, in order. Few ranges are read ahead, so a slow consumer bounds memory. The
 * caller closes the executor, which stops the ranges that are still being read, and then the scanner.
 */
export async function* runScan<Result>(
  { columns, ranges, resume, estimatedBytes }: ScanPlan,
  sink: SinkSpec<Result>,
  context: ScanContext,
): AsyncGenerator<RangeResult<Result>> {
  context.executor.expectScan(estimatedBytes ?? 0);
  const jobOf = (range: ScanRange): ScanJob => ({ range, columns, sink });
  let done = 0;
  try {
    for await (const output of runInOrder<ScanRange, Result>(ranges, jobOf, context)) {
      done++;
      yield output;
    }
  } catch (error) {
    if (!resume || context.signal.aborted || !(error instanceof TriplineError)) throw error;
    yield* runInOrder<ScanRange, Result>(resume(done), jobOf, context);
  }
}
