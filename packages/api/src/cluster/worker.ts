import { hostname } from 'node:os';
import { redisAddress } from '@tripline/cluster/address';
import { UsageError } from '@tripline/core';
import { tableOpener } from '@tripline/destinations/table-opener';
import { milliseconds, resolveOutageMs, resolveRunSettings, type Emit } from '@tripline/engine';
import type { RunOptions } from '../options.ts';
import { DESTINATIONS } from '../registry.ts';
import { threadExecutor } from '../threads.ts';
import { packageVersion } from '../version.ts';

export interface WorkerOptions extends Pick<
  RunOptions,
  'cluster' | 'cores' | 'to' | 'taskTimeout' | 'outageTimeout'
> {
  readonly name?: string;
  /** Seconds of silence after which a task goes to another worker. Default: 15. */
  readonly taskLease?: number;
}

export interface JoinedWorker {
  readonly name: string;
  readonly threads: number;
  /** Without any password. */
  readonly cluster: string;
  isHealthy(): boolean;
  /** Finishes its tasks first. */
  leave(): Promise<void>;
}

/** Resolves once the worker is taking tasks. */
export async function joinCluster(options: WorkerOptions, emit: Emit): Promise<JoinedWorker> {
  const { cluster, name = `${hostname()}-${process.pid}`, taskLease = 15 } = options;
  if (cluster === undefined)
    throw new UsageError('Say which cluster to join, as in: tripline worker --cluster redis://host');
  if (name.length > 100) throw new UsageError('--name may have up to 100 characters.');
  const redis = redisAddress(cluster);
  const leaseMs = milliseconds('--task-lease', taskLease, 1);
  const outageMs = resolveOutageMs(options);
  const openTable = await tableOpener(DESTINATIONS, options.to, outageMs, emit);
  const threads = threadExecutor(resolveRunSettings({ ...options, workers: 1 }));
  try {
    const [{ ClusterWorker }, { unpackSlice }] = await Promise.all([
      import('@tripline/cluster/worker/worker'),
      import('@tripline/formats/slice-transport'),
    ]);
    const worker = await ClusterWorker.join({
      redis,
      name,
      packageVersion: packageVersion(),
      leaseMs,
      outageMs,
      threads,
      unpackSlice,
      openTable,
      emit,
    });
    return {
      name,
      threads: threads.pool.cores,
      cluster: redis.shown,
      isHealthy: () => worker.isHealthy,
      leave: () => worker.leave().finally(() => threads.close()),
    };
  } catch (error) {
    await threads.close();
    throw error;
  }
}
