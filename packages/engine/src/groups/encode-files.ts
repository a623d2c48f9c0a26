import { TriplineError, type RejectedRows } from '@tripline/core';
import type { TaskResult } from '../executor.ts';
import { refuseChanged } from '../fetch-file.ts';
import { LoadCodes } from '../ledger/codes.ts';
import type { PendingLoad } from '../ledger/entry.ts';
import { boundTableOf } from '../load-file.ts';
import { wholeRanges } from '../plan-tasks.ts';
import type { Encoding, Task, TaskPart } from '../task/task.ts';
import { UnreadableRows } from '../unreadable.ts';
import type { Run } from '../write-rows.ts';
import type { GroupBatch } from './contract.ts';
import type { DueFile } from './file-groups.ts';

export interface PendingFile extends DueFile {
  readonly pending: PendingLoad;
}

export interface FailedFile {
  readonly file: DueFile;
  readonly error: unknown;
}

/** What the tasks of one file found. */
export interface EncodedFile extends PendingFile {
  /** One for each task. */
  readonly rejected: readonly RejectedRows[];
  readonly codes: LoadCodes;
  readonly warning?: string;
}

export interface EncodedFiles {
  readonly files: readonly EncodedFile[];
  readonly failed: readonly FailedFile[];
  /** They have no row of a file that failed. */
  readonly batches: readonly GroupBatch[];
  /** The tasks as the run's events know them, to report once the batches are written. */
  readonly tasks: readonly TaskName[];
}

interface TaskName {
  readonly file: number;
  readonly task: number;
}

interface FileTask {
  readonly file: PendingFile;
  readonly name: TaskName;
  readonly task: Task;
}

interface Answer {
  readonly name: TaskName;
  readonly parts: readonly TaskPart[];
  readonly batches: readonly GroupBatch[];
  readonly warnings: readonly string[];
}

export interface EncodeContext {
  readonly run: Run;
  readonly cancelled: AbortSignal;
  encodingOf(load: PendingLoad): Encoding;
}

function tasksOf(file: PendingFile, { passthrough }: Task['table'], context: EncodeContext): FileTask[] {
  const { queued, plan, pending } = file;
  // The files' columns are equal. As one object, they are copied to the thread once.
  const table = { ...boundTableOf(queued, plan, pending), passthrough };
  const encoding = context.encodingOf(pending);
  return wholeRanges(plan.prepared.groups, pending.continues?.rows).map((range, task) => ({
    file,
    name: { file: queued.index, task },
    task: { ...plan.binding, table, range, slice: plan.prepared.slice(range), encoding },
  }));
}

/** Runs them as one task, which the events credit to the first. */
async function runTogether(tasks: readonly FileTask[], { run, cancelled }: EncodeContext): Promise<Answer> {
  const { executor, emit } = run.job;
  const [{ name, task }, ...others] = tasks;
  const bytes = tasks.reduce((sum, one) => sum + one.task.range.rows * one.file.plan.tasks.rowBytes, 0);
  const followers = executor.takesFollowers ? others.map((other) => other.task) : undefined;
  const output: TaskResult = await executor.run(
    { task: { ...task, followers }, bytes },
    {
      started: (worker) => emit({ type: 'task-started', ...name, worker }),
      failed: (worker, error, willRetry) => emit({ type: 'task-failed', ...name, worker, error, willRetry }),
    },
    cancelled,
  );
  const { worker, thread, stages, warnings, parts = [output] } = output;
  const rows = tasks.reduce((sum, one) => sum + one.task.range.rows, 0);
  emit({ type: 'task-encoded', ...name, worker, thread, rows, stages });
  const batches = output.batches.map(({ shares, ...batch }) => ({
    ...batch,
    // An executor that wants its memory back would otherwise wait for the whole group.
    bytes: output.release ? new Uint8Array(batch.bytes) : batch.bytes,
    loads: (shares ?? [{ task: 0, rows: batch.rows }]).map((share) => ({
      id: tasks[share.task].file.pending.id,
      rows: share.rows,
    })),
  }));
  output.release?.();
  return { name, parts, batches, warnings };
}

/** Throws what would fail the file if it loaded alone. */
async function judge(file: PendingFile, parts: readonly TaskPart[]): Promise<EncodedFile> {
  await refuseChanged(file.plan.fetched);
  const unreadable = new UnreadableRows(file.pending.read);
  const codes = new LoadCodes();
  const rejected = parts.map((part) => {
    if ('failure' in part) throw new TriplineError(part.failure);
    unreadable.add(part.rejected);
    codes.add(part.tallies);
    return part.rejected;
  });
  return { ...file, rejected, codes, warning: unreadable.warning };
}

/** Reads and encodes some files of a group. A batch may mix files, so if any fails, the others are encoded again. */
export async function encodeFiles(
  files: readonly PendingFile[],
  context: EncodeContext,
): Promise<EncodedFiles> {
  const { job, loader } = context.run;
  const tasks = files.flatMap((file) => tasksOf(file, files[0].plan.binding.table, context));
  const sets = job.executor.takesFollowers && tasks.length > 0 ? [tasks] : tasks.map((task) => [task]);
  const answers = await Promise.all(sets.map((set) => runTogether(set, context)));

  const partsOf = new Map(files.map((file): [PendingFile, TaskPart[]] => [file, []]));
  answers.flatMap(({ parts }) => parts).forEach((part, i) => partsOf.get(tasks[i].file)?.push(part));
  const verdicts = await Promise.all(
    [...partsOf].map(([file, parts]) => judge(file, parts).catch((error: unknown) => ({ file, error }))),
  );
  const failed = verdicts.filter((verdict) => 'error' in verdict);
  const sound = verdicts.filter((verdict) => 'codes' in verdict);
  if (failed.length === 0) {
    loader.warnOnce(answers.flatMap(({ warnings }) => warnings));
    const batches = answers.flatMap((answer) => answer.batches);
    return { files: sound, failed, batches, tasks: answers.map(({ name }) => name) };
  }
  for (const { name } of answers)
    job.emit({ type: 'task-written', ...name, read: 0, loaded: 0, rejected: {} });
  const rest = await encodeFiles(sound, context);
  return { ...rest, failed: [...failed, ...rest.failed] };
}
