import { threadId as coordinatorThreadId } from 'node:worker_threads';
import { TriplineError, messageOf } from '@tripline/core';
import PQueue from 'p-queue';
import type { Piscina } from 'piscina';
import {
  workerName,
  type Assignment,
  type Executor,
  type TaskObserver,
  type TaskResult,
} from './executor.ts';
import type { TaskPlan, PoolSize } from './plan-tasks.ts';
import type { ScanExecutor, ScanJob, ScanReply, ScanServer } from './scan/contract.ts';
import type { ThreadReply, ThreadRequest } from './task/task.ts';

export interface ThreadOptions {
  readonly pool: PoolSize;
  /** The compiled module that serves tasks. */
  readonly filename: string;
  /** A thread that spends longer on one task has hung. */
  readonly taskTimeoutMs: number;
  /** Serves a task in the coordinator's thread. With it, a small run starts no other thread. */
  readonly serveInline?: (request: ThreadRequest) => Promise<ThreadReply>;
  /** The same for the jobs of a scan. In a thread, the module's export `scan` serves them. */
  readonly scanInline?: ScanServer;
}

interface Worker {
  readonly name: string;
  active: number;
  rows: number;
}

/** A worker's threads. Where workers outnumber the CPUs, there is a pool of one for each CPU, which they take in turn. */
interface ThreadPool {
  threads?: Piscina<ThreadRequest, ThreadReply>;
  /** The ids of its living threads, in the order in which they first answered. */
  readonly lanes: (number | undefined)[];
  active: number;
}

const ATTEMPTS = 3;

/**
 * How much of a run the coordinator does itself: about what it finishes in the time that threads take to start.
 * `inputBytes` counts files as they lie on disk, and `taskBytes` their rows in memory.
 */
const INLINE_LIMITS = { inputBytes: 256 << 10, taskBytes: 4 << 20, tasks: 64 };

/** A thread has one task at a time, and so has the coordinator's, even for several runs in one process. */
const inlineTurns = new PQueue({ concurrency: 1 });

/** Workers on this machine, each a Piscina pool. Until a run proves large, the coordinator does their tasks. */
export class ThreadExecutor implements Executor, ScanExecutor {
  readonly pool: PoolSize;
  readonly takesFollowers = true;
  readonly #options: ThreadOptions;
  readonly #workers: Worker[];
  readonly #threadPools: ThreadPool[];
  readonly #running: PQueue;
  readonly #seen = { inputBytes: 0, taskBytes: 0, tasks: 0 };
  #prepared?: Promise<{ Piscina: typeof Piscina }>;
  #closed = false;

  constructor(options: ThreadOptions) {
    this.pool = options.pool;
    this.#options = options;
    this.#running = new PQueue({ concurrency: this.pool.concurrency });
    this.#workers = Array.from({ length: this.pool.workers }, (_, index) => ({
      name: workerName(index),
      active: 0,
      rows: 0,
    }));
    const pools = Math.min(this.pool.workers, this.pool.concurrency);
    this.#threadPools = Array.from({ length: pools }, () => ({ lanes: [], active: 0 }));
  }

  run(
    { task, pooledBuffer, bytes = Infinity }: Assignment,
    observer: TaskObserver,
    cancelled: AbortSignal,
  ): Promise<TaskResult> {
    return this.#running.add(async () => {
      for (let attempt = 1; ; attempt++) {
        const serve = await this.#chooseThread(attempt === 1 ? bytes : Infinity);
        const worker = this.#pickWorker(task.range.rows, cancelled);
        const threadPool = this.#pickThreads(worker);
        observer.started(worker.name);
        let reply: ThreadReply;
        try {
          // A thread that hung may not have let go of the pooled buffer yet.
          const request = attempt === 1 ? { task, pooledBuffer } : { task };
          reply = await serve(threadPool, request);
        } catch (error) {
          const willRetry = attempt < ATTEMPTS && !cancelled.aborted;
          observer.failed(worker.name, messageOf(error), willRetry);
          cancelled.throwIfAborted();
          if (willRetry) continue;
          const { firstRow, rows } = task.range;
          throw new TriplineError(
            `rows ${firstRow} to ${firstRow + rows - 1} failed on ${ATTEMPTS} threads in turn: ${messageOf(error)}. ` +
              'If the machine is short of memory or very slow, lower --memory or raise --task-timeout.',
          );
        } finally {
          worker.active--;
          threadPool.active--;
        }
        if ('output' in reply)
          return { ...reply.output, worker: worker.name, thread: laneOf(threadPool, reply.threadId) };
        observer.failed(worker.name, reply.failure, false);
        throw new TriplineError(reply.failure);
      }
    });
  }

  /** A job has no time limit, since a server may take long over a filter. */
  runScanJob(job: ScanJob, cancelled: AbortSignal): Promise<ScanReply> {
    return this.#running.add(async () => {
      const { scanInline } = this.#options;
      this.#seen.taskBytes += ('step' in job ? job.step : job.range).bytes;
      this.#seen.tasks++;
      if (scanInline && !this.#prepared && this.#isSmall()) {
        return inlineTurns.add(async () => {
          this.#checkRunning(cancelled);
          return structuredClone(await scanInline.serve(job));
        });
      }
      const start = await this.#starter();
      const worker = this.#pickWorker(1, cancelled);
      const threadPool = this.#pickThreads(worker);
      try {
        const threads = start(threadPool).threads as unknown as Piscina<ScanJob, ScanReply>;
        return await threads.run(job, { name: 'scan' });
      } finally {
        worker.active--;
        threadPool.active--;
      }
    });
  }

  expectScan(bytes: number): void {
    if (!this.#prepared && bytes > INLINE_LIMITS.taskBytes) this.warmUp();
  }

  ready(): Promise<void> {
    return Promise.resolve();
  }

  slots({ slots }: TaskPlan): number {
    return slots;
  }

  warmUp(): void {
    // A failure comes again with the first task.
    this.#starter().then(
      (start) => this.#closed || this.#threadPools.forEach(start),
      () => {},
    );
  }

  expectInput(bytes: number): void {
    this.#seen.inputBytes += bytes;
    if (!this.#prepared && !this.#isSmall()) this.warmUp();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#threadPools.map(async ({ threads }) => threads?.destroy()));
    await this.#options.scanInline?.close();
  }

  #checkRunning(cancelled: AbortSignal): void {
    cancelled.throwIfAborted();
    if (this.#closed) throw new TriplineError('the workers have stopped.');
  }

  #isSmall(): boolean {
    const { inputBytes, taskBytes, tasks } = this.#seen;
    return (
      this.#options.serveInline !== undefined &&
      inputBytes <= INLINE_LIMITS.inputBytes &&
      taskBytes <= INLINE_LIMITS.taskBytes &&
      tasks <= INLINE_LIMITS.tasks
    );
  }

  /** Where to serve a task of this size. Once threads have been started, they take every task. */
  async #chooseThread(
    bytes: number,
  ): Promise<(threadPool: ThreadPool, request: ThreadRequest) => Promise<ThreadReply>> {
    const { serveInline } = this.#options;
    this.#seen.taskBytes += bytes;
    this.#seen.tasks++;
    if (serveInline && !this.#prepared && this.#isSmall()) {
      // Both are copied as they are between threads, since a reply may point into memory that the next task reuses.
      return (_, request) =>
        inlineTurns.add(async () => structuredClone(await serveInline(structuredClone(request))));
    }
    const start = await this.#starter();
    return (threadPool, request) => this.#serveInThread(start(threadPool), request);
  }

  /** Of the least busy workers, the one that has been given the fewest rows. */
  #pickWorker(rows: number, cancelled: AbortSignal): Worker {
    this.#checkRunning(cancelled);
    const worker = this.#workers.reduce((a, b) => ((b.active - a.active || b.rows - a.rows) < 0 ? b : a));
    worker.active++;
    worker.rows += rows;
    return worker;
  }

  #pickThreads(worker: Worker): ThreadPool {
    const pools = this.#threadPools;
    const chosen =
      pools.length === this.#workers.length
        ? pools[this.#workers.indexOf(worker)]
        : pools.reduce((a, b) => (b.active < a.active ? b : a));
    chosen.active++;
    return chosen;
  }

  async #starter(): Promise<(threadPool: ThreadPool) => Required<ThreadPool>> {
    this.#prepared ??= import('piscina');
    const { Piscina } = await this.#prepared;
    const { workers, cores, concurrency } = this.pool;
    // Each thread compiles the same code for itself, so none starts that could never be busy.
    const threads = Math.min(cores, Math.ceil(concurrency / workers));
    const { filename } = this.#options;
    const options = { filename, minThreads: threads, maxThreads: threads, recordTiming: false };
    return (threadPool) =>
      Object.assign(threadPool, {
        // An idle thread that dies is replaced; a busy one also fails its task, which is where it is handled.
        threads: threadPool.threads ?? new Piscina({ ...options, atomics: 'disabled' }).on('error', () => {}),
      });
  }

  async #serveInThread({ threads }: Required<ThreadPool>, request: ThreadRequest): Promise<ThreadReply> {
    const { taskTimeoutMs } = this.#options;
    // Aborting a running task makes Piscina end its thread and start another.
    const hung = new AbortController();
    const timer = setTimeout(() => hung.abort(), taskTimeoutMs);
    try {
      return await threads.run(request, { signal: hung.signal });
    } catch (error) {
      throw hung.signal.aborted ? new Error(`the thread gave no answer in ${taskTimeoutMs / 1000} s`) : error;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** A thread that replaces a dead one takes over its number. The coordinator's stands in for the first. */
function laneOf({ lanes, threads }: ThreadPool, threadId: number): number {
  if (!threads || threadId === coordinatorThreadId) return 1;
  if (!lanes.includes(threadId)) {
    const vacant = lanes.findIndex((id) => !threads.threads.some((thread) => thread.threadId === id));
    lanes[vacant < 0 ? lanes.length : vacant] = threadId;
  }
  return lanes.indexOf(threadId) + 1;
}
