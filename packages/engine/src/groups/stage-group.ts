import { setMaxListeners } from 'node:events';
import { TriplineError } from '@tripline/core';
import type { LoadWriter } from '../destination.ts';
import { stopsRun } from '../file-failure.ts';
import { sourceContext } from '../job.ts';
import { rowsRead } from '../ledger/versions.ts';
import { beginChange, finishChange, type StagedFile } from '../load-file.ts';
import { freshLoadIds } from '../load-ids.ts';
import { probeEach } from '../load-queries.ts';
import type { Replacement } from '../modes.ts';
import { examplePicker } from '../rejects/rejected-row.ts';
import { untilAborted } from '../retry.ts';
import { NO_ROWS, addCounts } from '../row-counts.ts';
import type { Run } from '../write-rows.ts';
import type { GroupWriter } from './contract.ts';
import {
  encodeFiles,
  type EncodedFile,
  type EncodedFiles,
  type FailedFile,
  type PendingFile,
} from './encode-files.ts';
import type { DueFile } from './file-groups.ts';

export interface StagedMember extends EncodedFile {
  readonly change: StagedFile;
}

/** Files that were staged together, and those of their group that failed. Or one file, to load in the ordinary way. */
export type GroupPart<Result> =
  | {
      readonly staged: readonly StagedMember[];
      readonly failed: readonly FailedFile[];
      readonly result: Result;
    }
  | { readonly alone: DueFile };

export interface GroupSteps<Result> {
  readonly replacement?: Replacement;
  /** The ids of other files' loads that leave in the same commit. */
  readonly replaces?: readonly string[];
  /** Takes the staged files, as by committing them. If it throws, fewer are tried at a time. */
  finish(changes: readonly StagedFile[]): Promise<Result>;
}

/** A group that fails is cut into this many. Halves would write most rows ten times to find one bad file in 1,000. */
const PARTS = 8;

function split<T>(items: readonly T[], parts: number): T[][] {
  const size = Math.ceil(items.length / parts);
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

async function begin(files: readonly DueFile[], run: Run): Promise<PendingFile[]> {
  const fresh = files.filter(({ plan }) => plan.load.id === undefined);
  const ids = await freshLoadIds(
    fresh.map(({ plan }) => plan.load.read),
    run,
  );
  let next = 0;
  const pending = files.map((file) => ({
    ...file,
    pending: { ...file.plan.load, id: file.plan.load.id ?? ids[next++] },
  }));
  if (fresh.length < files.length)
    sourceContext(run.job).info(`Finishing the interrupted loads of ${files.length - fresh.length} files.`);
  const { ledger } = run.session;
  await ledger.sweep(await ledger.commit(pending.map((file) => beginChange(file.queued, file.pending))));
  return pending;
}

/** Every worker gets a share of the files. Shares are written in order, each while the next are encoded. */
async function writeRows(
  files: readonly PendingFile[],
  writer: GroupWriter<LoadWriter>,
  run: Run,
): Promise<EncodedFiles[]> {
  const { job, session, loader } = run;
  const { workers, concurrency } = job.executor.pool;
  const failure = new AbortController();
  const cancelled = AbortSignal.any([session.signal, failure.signal]);
  // In a cluster each file's task listens, and there is no leak to warn of.
  setMaxListeners(0, cancelled);
  const context = { run, cancelled, encodingOf: writer.encodingOf.bind(writer) };
  const shares = split(files, Math.max(workers, concurrency)).map((share) => encodeFiles(share, context));
  const settled = Promise.allSettled(shares);
  try {
    for (const share of shares) {
      const { batches, tasks } = await untilAborted(share, session.signal);
      if (batches.length > 0) await loader.send((repeated) => writer.write(batches, repeated));
      for (const task of tasks) job.emit({ type: 'task-written', ...task, ...NO_ROWS });
    }
    return await Promise.all(shares);
  } catch (error) {
    failure.abort(error);
    await untilAborted(settled, session.signal);
    throw error;
  }
}

async function keepRejected({ pending, rejected }: EncodedFile, { job }: Run): Promise<void> {
  const writer = job.rejects.create(pending.id, job.table);
  await Promise.allSettled(rejected.map((rows, task) => writer.add(task, rows)));
  await writer.finish();
}

async function stage(
  files: readonly PendingFile[],
  resumed: boolean,
  run: Run,
  { replacement, replaces }: GroupSteps<unknown>,
): Promise<{ staged: StagedMember[]; failed: FailedFile[] }> {
  const { job, session, loader } = run;
  const loads = files.map(({ pending }, i) => (replaces && i === 0 ? { ...pending, replaces } : pending));
  const { table } = files[0].plan.binding;
  const writer = await session.retry(async () =>
    job.destination.openGroup?.(loads, table, resumed, replacement),
  );
  if (!writer) throw new Error(`${job.destination.address} takes no groups`);
  for (const { queued, pending } of files) {
    const { synthetic } = pending;
    job.emit({
      type: 'file-started',
      file: queued.index,
      rows: rowsRead(pending),
      tasks: 1,
      synthetic,
      groupSize: files.length,
    });
  }

  const shares = await writeRows(files, writer, run);
  const encoded = shares.flatMap((share) => share.files);
  const withRejects = encoded.filter(({ rejected }) => rejected.some(({ rows }) => rows.length > 0));
  await probeEach(withRejects, (file) => keepRejected(file, run));
  for (const { queued } of encoded) job.emit({ type: 'file-committing', file: queued.index });

  const written = new Map<string, number>();
  for (const { id, rows } of shares.flatMap(({ batches }) => batches).flatMap((batch) => batch.loads))
    written.set(id, (written.get(id) ?? 0) + rows);
  const expected = [...written.values()].reduce((a, b) => a + b, 0);
  const found = await session.retry(() => writer.seal());
  if (found !== expected)
    throw new TriplineError(`${expected} rows were written, and the table holds ${found} of them.`);

  const staged = encoded.map((file): StagedMember => {
    const { queued, plan, pending, codes } = file;
    const { rejected } = file.rejected
      .map((rows) => ({ ...NO_ROWS, rejected: loader.countByRule(rows) }))
      .reduce(addCounts, NO_ROWS);
    const rows = {
      writer: writer.writerOf(pending),
      loaded: written.get(pending.id) ?? 0,
      rejected,
      codes: codes.stored,
    };
    return { ...file, change: finishChange(queued, plan, pending, rows, job) };
  });
  return { staged, failed: shares.flatMap(({ failed }) => failed) };
}

/** Said only once the file's attempt has held, since a group may be tried several times. */
function report({ queued, plan, rejected, warning }: EncodedFile, { job }: Run): void {
  const { guessedHeader } = plan.opened;
  if (guessedHeader) job.emit({ type: 'header-guessed', file: queued.index, names: guessedHeader });
  const examples = rejected.flatMap(examplePicker(job.table));
  if (examples.length > 0) job.emit({ type: 'rows-rejected', file: queued.index, examples });
  if (warning) sourceContext(job).warn(`${queued.file.name}: ${warning}`);
}

async function* attempt<Result>(
  files: readonly PendingFile[],
  resumed: boolean,
  run: Run,
  steps: GroupSteps<Result>,
): AsyncGenerator<GroupPart<Result>, void, void> {
  if (files.length === 1) {
    const [{ queued, plan, pending }] = files;
    return yield { alone: { queued, plan: { ...plan, load: pending, wasInGroup: true } } };
  }
  let part: GroupPart<Result> & { staged: readonly StagedMember[] };
  try {
    const { staged, failed } = await stage(files, resumed, run, steps);
    part = { staged, failed, result: await steps.finish(staged.map(({ change }) => change)) };
  } catch (error) {
    run.session.signal.throwIfAborted();
    if (stopsRun(error)) throw error;
    for (const fewer of split(files, PARTS)) yield* attempt(fewer, true, run, steps);
    return;
  }
  for (const file of part.staged) report(file, run);
  yield part;
}

/**
 * Records a group's loads as pending, and writes their rows. Where the destination refuses the group, it is tried in ever
 * smaller parts, until the file at fault is alone and fails with its own message.
 */
export async function* stageGroup<Result>(
  files: readonly DueFile[],
  run: Run,
  steps: GroupSteps<Result>,
): AsyncGenerator<GroupPart<Result>, void, void> {
  if (files.length === 1) return yield { alone: files[0] };
  let pending: PendingFile[];
  try {
    pending = await begin(files, run);
  } catch (error) {
    run.session.signal.throwIfAborted();
    if (stopsRun(error)) throw error;
    for (const alone of files) yield { alone };
    return;
  }
  yield* attempt(
    pending,
    files.some(({ plan }) => plan.load.id !== undefined),
    run,
    steps,
  );
}
