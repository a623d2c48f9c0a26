import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@tripline/core';
import {
  RunStoppedError,
  untilAborted,
  type Assignment,
  type Emit,
  type Executor,
  type PoolSize,
  type TaskObserver,
  type TaskResult,
} from '@tripline/engine';
import type { Redis } from 'ioredis';
import type { Advertised, RedisAddress } from '../address.ts';
import { versionOf } from '../messages.ts';
import { promptConnection } from '../redis.ts';
import { BEAT_EVERY_MS } from '../roster.ts';
import { WorkerRegistry } from './worker-registry.ts';
import { Dispatch } from './dispatch.ts';
import { OpenTask } from './open-task.ts';
import { TaskServer, type ServerOptions } from './server.ts';

export interface ClusterOptions extends Pick<ServerOptions, 'memoryBytes' | 'packSlice'> {
  readonly redis: RedisAddress;
  readonly advertised?: Advertised;
  readonly packageVersion: string;
  /** How many workers to wait for before the first file is planned, and for how long. With none, the run then stops. */
  readonly minWorkers: number;
  readonly waitMs: number;
  /** How long Redis, or the destination, may be away. */
  readonly outageMs: number;
  readonly signal: AbortSignal;
  readonly emit: Emit;
}

const LOOK_FOR_WORKERS_MS = 100;

/** Runs tasks on the workers of a cluster. BullMQ decides which takes each, and when one is tried again. */
export class ClusterExecutor implements Executor {
  readonly #options: ClusterOptions;
  readonly #id = randomBytes(8).toString('hex');
  readonly #tasks = new Map<number, OpenTask>();
  readonly #workerRegistry: WorkerRegistry;
  readonly #server: TaskServer;
  /** Aborts when the executor is closed, and with the reason when the run cannot go on. */
  readonly #stopped = new AbortController();
  readonly #signal: AbortSignal;
  #redis?: Redis;
  #joined?: Promise<Dispatch>;
  #watching?: Promise<void>;
  #gathered?: Promise<void>;
  #nextTask = 0;
  #awaySince?: number;
  #aloneSince?: number;

  constructor(options: ClusterOptions) {
    this.#options = options;
    this.#signal = AbortSignal.any([options.signal, this.#stopped.signal]);
    // Every open task listens, and there is no leak to warn of.
    setMaxListeners(0, this.#signal);
    this.#workerRegistry = new WorkerRegistry(this.#id, versionOf(options.packageVersion), options.emit);
    this.#server = new TaskServer({
      ...options,
      tasks: this.#tasks,
      onWorker: (worker) => this.#workerRegistry.greet(worker),
    });
  }

  get pool(): PoolSize {
    const { pool } = this.#workerRegistry;
    // Workers may all leave between two files, and the next is planned all the same.
    return this.#gathered && pool.workers === 0 ? { workers: 1, cores: 1, concurrency: 1 } : pool;
  }

  warmUp(): void {
    // A failure comes again with the first file.
    this.#join().catch(() => {});
  }

  /** Throws if Redis cannot be used. It waits for no worker. */
  async connect(): Promise<void> {
    await untilAborted(this.#join(), this.#signal);
  }

  ready(): Promise<void> {
    return (this.#gathered ??= this.#gather());
  }

  /** One more for each worker, so that none waits for the coordinator between tasks. */
  slots(): number {
    return this.pool.concurrency + this.pool.workers;
  }

  async run(assignment: Assignment, observer: TaskObserver, cancelled: AbortSignal): Promise<TaskResult> {
    const dispatch = await untilAborted(this.#join(), cancelled);
    const [number, task] = [this.#nextTask++, new OpenTask(assignment, observer)];
    this.#tasks.set(number, task);
    // If Redis is away, the task is sent when it is found missing.
    const sent = dispatch.send(number, task).catch(() => {});
    try {
      const result = await untilAborted(untilAborted(task.result, cancelled), this.#signal);
      if (result.written ?? result.batches.length > 0)
        this.#workerRegistry.noteWrites(result.worker, result.written ? 'direct' : 'relayed');
      return result;
    } catch (error) {
      task.fail(error);
      sent.then(() => dispatch.withdraw(number)).catch(() => {});
      throw error;
    } finally {
      this.#tasks.delete(number);
    }
  }

  async close(): Promise<void> {
    this.#stopped.abort(new RunStoppedError('The run has ended.'));
    const dispatch = await this.#joined?.catch(() => undefined);
    await this.#watching;
    // What cannot be removed now goes with the next run, or worker, that finds it.
    await dispatch?.leave().catch(() => {});
    this.#server.close();
    this.#redis?.disconnect();
  }

  #join(): Promise<Dispatch> {
    return (this.#joined ??= (async () => {
      const { redis: address, advertised, packageVersion, outageMs } = this.#options;
      const redis = (this.#redis = await promptConnection(address));
      const url = await this.#server.listen(redis.stream.localAddress ?? '127.0.0.1', advertised);
      const ticket = { version: versionOf(packageVersion), run: this.#id, url, token: this.#server.token };
      const dispatch = new Dispatch(redis, ticket, outageMs);
      await this.#look(dispatch);
      this.#watching = this.#watch(dispatch).catch((error: unknown) => this.#stopped.abort(error));
      return dispatch;
    })());
  }

  async #gather(): Promise<void> {
    const { minWorkers, waitMs } = this.#options;
    const dispatch = await untilAborted(this.#join(), this.#signal);
    const giveUpAt = performance.now() + waitMs;
    if (this.#workerRegistry.pool.workers < minWorkers && !this.#workerRegistry.allWorkersRefuse)
      this.#sayWaiting(minWorkers);
    while (
      this.#workerRegistry.pool.workers < minWorkers &&
      performance.now() < giveUpAt &&
      !this.#workerRegistry.allWorkersRefuse
    ) {
      await untilAborted(sleep(LOOK_FOR_WORKERS_MS), this.#signal);
      await this.#look(dispatch);
    }
    const { workers } = this.#workerRegistry.pool;
    if (workers === 0) throw this.#deserted();
    if (workers < minWorkers)
      this.#notice('warning', `Only ${workers} of ${minWorkers} workers have joined. Going on with those.`);
  }

  async #watch(dispatch: Dispatch): Promise<void> {
    for (;;) {
      await sleep(BEAT_EVERY_MS, undefined, { signal: this.#signal });
      await this.#look(dispatch);
      if (this.#tasks.size === 0 || this.#workerRegistry.pool.workers > 0 || this.#awaySince !== undefined)
        this.#aloneSince = undefined;
      else if (this.#aloneSince === undefined) {
        this.#aloneSince = performance.now();
        this.#sayWaiting(1);
      } else if (performance.now() - this.#aloneSince >= this.#options.waitMs) throw this.#deserted();
    }
  }

  /** Throws only when Redis has been away for too long. */
  async #look(dispatch: Dispatch): Promise<void> {
    const { redis, outageMs } = this.#options;
    try {
      await dispatch.beat();
      const { present, lost } = await dispatch.workers.list();
      this.#workerRegistry.update(present, lost);
      await dispatch.reconcile(this.#tasks);
      this.#awaySince = undefined;
    } catch (error) {
      const problem = `Redis at ${redis.shown} ${this.#redis?.status === 'ready' ? `refuses a command (${messageOf(error)})` : 'does not answer'}.`;
      if (this.#awaySince === undefined)
        this.#notice('warning', `${problem} Trying again for up to ${outageMs / 1000} s.`);
      this.#awaySince ??= performance.now();
      if (performance.now() - this.#awaySince > outageMs)
        throw new RunStoppedError(
          `${problem} Gave up after ${outageMs / 1000} s. Run the same command again when it is back.`,
        );
    }
  }

  #sayWaiting(workers: number): void {
    const { redis, waitMs } = this.#options;
    this.#notice(
      'info',
      `Waiting up to ${waitMs / 1000} s for ${workers === 1 ? 'a worker' : `${workers} workers`}. Start one with: tripline worker --cluster ${redis.shown}`,
    );
  }

  #deserted(): RunStoppedError {
    const { redis, waitMs } = this.#options;
    const { obstacle } = this.#workerRegistry;
    return new RunStoppedError(
      obstacle === undefined
        ? `No worker has joined ${redis.shown} in ${waitMs / 1000} s. Start one, or allow longer with --worker-wait, and run again.`
        : `No worker can do this run's tasks. ${obstacle}`,
    );
  }

  #notice(level: 'info' | 'warning', message: string): void {
    this.#options.emit({ type: 'notice', level, message });
  }
}
