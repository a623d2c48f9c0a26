import { availableParallelism } from 'node:os';
import { UsageError } from '@tripline/core';
import type { PoolSize } from './plan-tasks.ts';
import { parsePolicy, type Policy, type PolicyOptions } from './policy.ts';

const MAX_THREADS = 256;
const DAY_SECONDS = 86_400;
const MIN_MEMORY = 16 << 20;
const UNITS: Record<string, number> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };

/** As the user gave them. Each is the flag of the same name. */
export interface TuningOptions extends PolicyOptions {
  readonly workers?: number;
  readonly cores?: number;
  readonly memory?: string;
  readonly taskTimeout?: number;
}

export interface RunSettings {
  readonly pool: PoolSize;
  readonly memoryBytes: number;
  readonly taskTimeoutMs: number;
  /** The user has set a task's timeout, which only a task in a thread can be held to. */
  readonly needsThreads: boolean;
  readonly policy: Policy;
}

function threadCount(flag: string, value: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= MAX_THREADS) return value;
  throw new UsageError(`${flag} must be a whole number from 1 to ${MAX_THREADS}, not ${value}.`);
}

export function milliseconds(flag: string, seconds: number, least: number): number {
  if (typeof seconds === 'number' && seconds >= least && seconds <= DAY_SECONDS) return seconds * 1000;
  throw new UsageError(
    `${flag} must be a number of seconds from ${least} to ${DAY_SECONDS}, not ${seconds}.`,
  );
}

function memoryBytes(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?([kmgt])(?:i?b)?$/.exec(String(text).trim().toLowerCase());
  const bytes = match ? Number(match[1]) * UNITS[match[2]] : NaN;
  if (bytes >= MIN_MEMORY) return bytes;
  throw new UsageError(
    `--memory must be a size of 16MB or more with its unit, such as 512MB or 2GB, not ${text}.`,
  );
}

export function resolveOutageMs({ outageTimeout = 60 }: { readonly outageTimeout?: number }): number {
  return milliseconds('--outage-timeout', outageTimeout, 0);
}

export function resolveRunSettings(options: TuningOptions): RunSettings {
  const workers = threadCount('--workers', options.workers ?? 4);
  const cores = threadCount('--cores', options.cores ?? 2);
  if (workers * cores > MAX_THREADS) {
    throw new UsageError(
      `${workers} workers of ${cores} threads are more than ${MAX_THREADS} threads. Use fewer.`,
    );
  }
  return {
    pool: { workers, cores, concurrency: Math.min(workers * cores, Math.max(2, availableParallelism())) },
    memoryBytes: memoryBytes(options.memory ?? '384MB'),
    taskTimeoutMs: milliseconds('--task-timeout', options.taskTimeout ?? 120, 1),
    needsThreads: options.taskTimeout !== undefined,
    policy: parsePolicy(options),
  };
}
