import { ruleNames, type RejectedRows } from '@tripline/core';
import PQueue from 'p-queue';
import type { LoadWriter } from './destination.ts';
import type { Emit } from './events.ts';
import { NO_ROWS, addCounts, type RowCounts } from './row-counts.ts';
import type { TaskObserver, TaskResult } from './executor.ts';
import type { RowRange } from './format.ts';
import type { Job } from './job.ts';
import type { TaskPlan } from './plan-tasks.ts';
import { untilAborted } from './retry.ts';
import type { Session } from './session.ts';
import type { Batch, Task } from './task/task.ts';

/** One reading of a file by tasks, and where their batches go. */
export interface FileScan {
  /** The file's index in the run. Absent for work on the side, whose tasks the summary does not count. */
  readonly file?: number;
  readonly plan: TaskPlan;
  readonly writer: Pick<LoadWriter, 'encoding' | 'write' | 'remoteHandle' | 'recordRemoteWrite'>;
  task(range: RowRange): Omit<Task, 'range' | 'encoding'>;
  /** Throws if the file's bytes are no longer those that the ledger was told of. */
  checkFile?(): Promise<void>;
  /** Sees a task's output before its batches are written, and may throw. */
  inspect?(output: TaskResult, range: RowRange): Promise<void> | void;
  keepRejected?(task: number, rejected: RejectedRows): Promise<void>;
}

/** Enough that the server has work while some batches wait for its journal. More cost it CPU, in contention. */
const MIN_WRITERS = 3;
const LOOK_FOR_WORKERS_MS = 250;

/**
 * Runs a file's tasks and writes their batches. A task holds a slot from its start until its last batch is written,
 * so a slow destination slows the readers instead of filling memory.
 */
export class Loader {
  readonly #job: Job;
  readonly #session: Pick<Session, 'signal' | 'retry'>;
  readonly #writes: PQueue;
  /** Buffers whose batches are written. Reusing them spares the page faults of fresh memory. */
  readonly #bufferPool: SharedArrayBuffer[] = [];
  /** Unlike the queue, this keeps a write that an interruption has stopped waiting for. */
  readonly #unanswered = new Set<Promise<void>>();
  readonly #warned = new Set<string>();

  constructor(job: Job, session: Pick<Session, 'signal' | 'retry'>) {
    this.#job = job;
    this.#session = session;
    this.#writes = new PQueue({ concurrency: Math.max(MIN_WRITERS, job.executor.pool.concurrency) });
  }

  /** When it throws for anything but an interruption, no write is still in flight. */
  async run(scan: FileScan): Promise<RowCounts> {
    const failure = new AbortController();
    const stop = (error: unknown): void => failure.abort(error);
    const cancelled = AbortSignal.any([this.#session.signal, failure.signal]);
    const { ranges } = scan.plan;
    let next = 0;
    let counts = NO_ROWS;

    const fillSlot = async (): Promise<void> => {
      while (next < ranges.length && !cancelled.aborted) {
        const written = await this.#runTask(scan, next++, cancelled, stop);
        counts = addCounts(counts, written);
      }
    };
    const busySlots: Promise<void>[] = [];
    const addSlots = (): void => {
      const slots = this.#job.executor.slots(scan.plan);
      while (busySlots.length < slots && next < ranges.length && !cancelled.aborted)
        busySlots.push(fillSlot().catch(stop));
    };
    addSlots();
    const timer = setInterval(addSlots, LOOK_FOR_WORKERS_MS);
    try {
      for (const slot of busySlots) await untilAborted(slot, this.#session.signal);
    } finally {
      clearInterval(timer);
    }
    cancelled.throwIfAborted();
    return counts;
  }

  /** Resolves when every write that was sent has been answered, or has failed. */
  async drained(): Promise<void> {
    await Promise.allSettled(this.#unanswered);
  }

  /** Sends rows, with retries, so that `drained` knows of them. */
  send(write: (repeated: boolean) => Promise<void>): Promise<void> {
    return this.#session.retry((repeated) => {
      const sent = write(repeated);
      this.#unanswered.add(sent);
      return sent.finally(() => this.#unanswered.delete(sent));
    });
  }

  /** Gives those of an encoder's warnings that the run has not given yet. */
  warnOnce(warnings: readonly string[]): void {
    for (const message of warnings) {
      if (!this.#warned.has(message)) this.#job.emit({ type: 'notice', level: 'warning', message });
      this.#warned.add(message);
    }
  }

  async #runTask(
    scan: FileScan,
    task: number,
    cancelled: AbortSignal,
    stop: (error: unknown) => void,
  ): Promise<RowCounts> {
    const { executor } = this.#job;
    const { file = -1, writer } = scan;
    const emit: Emit = scan.file === undefined ? () => {} : this.#job.emit;
    const range = scan.plan.ranges[task];
    const observer: TaskObserver = {
      started: (worker) => emit({ type: 'task-started', file, task, worker }),
      failed: (worker, error, willRetry) =>
        emit({ type: 'task-failed', file, task, worker, error, willRetry }),
      inputRead: async () => scan.checkFile?.(),
    };
    const request = {
      task: { ...scan.task(range), range, encoding: writer.encoding },
      pooledBuffer: this.#bufferPool.pop(),
      remoteHandle: writer.remoteHandle,
      bytes: range.rows * scan.plan.rowBytes,
    };
    const output = await executor.run(request, observer, cancelled);
    const { worker, thread, stages } = output;
    emit({
      type: 'task-encoded',
      file,
      task,
      worker,
      thread,
      rows: range.rows,
      stages,
      writtenMs: output.written?.ms,
    });
    try {
      // A later run may resume this load, and it trusts every row that it finds there.
      await scan.checkFile?.();
      await scan.inspect?.(output, range);
      // A scan that reports nothing must not use up a warning that the load will give.
      if (scan.file !== undefined) this.warnOnce(output.warnings);
      const loaded = await this.#write(scan, task, output, cancelled, stop);
      const counts = { read: range.rows, loaded, rejected: this.countByRule(output.rejected) };
      emit({ type: 'task-written', file, task, ...counts });
      return counts;
    } finally {
      output.release?.();
    }
  }

  /** Returns how many rows the task has put in the table. */
  async #write(
    scan: FileScan,
    task: number,
    { batches, buffer, rejected, written }: TaskResult,
    cancelled: AbortSignal,
    stop: (error: unknown) => void,
  ): Promise<number> {
    const { writer } = scan;
    let repeats = false;
    const write = async (batch: Batch): Promise<void> => {
      if (cancelled.aborted) return;
      await this.send((repeated) => {
        repeats ||= repeated;
        return writer.write(batch, repeated);
      });
    };
    const writing = batches.map((batch) =>
      this.#writes.add(() => write(batch).catch(stop), { priority: -task }),
    );
    await Promise.all([...writing, scan.keepRejected?.(task, rejected).catch(stop)]);
    cancelled.throwIfAborted();
    // A socket that failed may not have let go of the bytes yet.
    if (buffer && !repeats) this.#bufferPool.push(buffer);
    if (written) writer.recordRemoteWrite?.(written);
    return batches.reduce((sum, { rows }) => sum + rows, written?.rows ?? 0);
  }

  countByRule({ counts }: RejectedRows): Record<string, number> {
    const names = ruleNames(this.#job.table);
    return Object.fromEntries(
      names.map((name, i) => [name, counts[i]] as const).filter(([, rows]) => rows > 0),
    );
  }
}
