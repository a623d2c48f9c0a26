import { UsageError } from '../../packages/core/src/errors.ts';
import type { Totals } from './totals.ts';

export const RESULTS_VERSION = 1;

export type Role = 'tripline' | 'limit' | 'peer';

/** Seconds, by the name of the stage. */
export type Stages = Readonly<Record<string, number>>;

/** One process, from spawn to exit. */
export interface Sample {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
  readonly serverCpuSeconds?: number;
  readonly stages?: Stages;
  /** The data files that it left in a lake. */
  readonly outputFiles?: number;
  /** For a run on a cluster. `cpuSeconds` and `peakBytes` are then the sums of its parts. */
  readonly cluster?: ClusterUsage;
}

export interface Usage {
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

export interface ClusterUsage {
  readonly tasks: number;
  readonly coordinator: Usage;
  readonly workers: Usage;
  readonly redis: Usage & {
    /** Those that its scripts call included. */
    readonly commands: number;
    /** Received and sent. */
    readonly networkBytes: number;
  };
}

/** One contender's repeats. */
export interface Entry {
  readonly id: string;
  readonly label: string;
  readonly role: Role;
  /** The `startedAt` of the run that measured it. */
  readonly run: string;
  readonly files: number;
  /** In its inputs, rejected ones included. */
  readonly rows: number;
  readonly totals: Totals;
  readonly samples: readonly Sample[];
}

export interface HeatResult {
  readonly suite: string;
  readonly title: string;
  readonly notes: readonly string[];
  readonly entries: readonly Entry[];
}

export interface Machine {
  readonly cpu: string;
  readonly cores: number;
  readonly memoryBytes: number;
  readonly system: string;
}

export interface Run {
  readonly startedAt: string;
  readonly command: string;
  readonly machine: Machine;
  readonly versions: Readonly<Record<string, string>>;
}

export interface Results {
  readonly version: typeof RESULTS_VERSION;
  readonly runs: readonly Run[];
  readonly heats: readonly HeatResult[];
}

export function parseResults(text: string, path: string): Results {
  let results: Partial<Results> | null = null;
  try {
    results = JSON.parse(text) as Partial<Results> | null;
  } catch {
    // Refused below, with any other file that is not ours.
  }
  if (results?.version !== RESULTS_VERSION || !Array.isArray(results.runs) || !Array.isArray(results.heats)) {
    throw new UsageError(
      `${path} holds no results of version ${RESULTS_VERSION}. Give what pnpm bench wrote.`,
    );
  }
  return results as Results;
}

/** Where several files hold the same contender in the same heat, the last one given counts. */
export function mergeResults(all: readonly Results[]): Results {
  const heats = new Map<string, HeatResult>();
  for (const heat of all.flatMap((results) => results.heats)) {
    const key = `${heat.suite} ${heat.title}`;
    const entries = [...(heats.get(key)?.entries ?? []), ...heat.entries];
    heats.set(key, { ...heat, entries: lastOfEach(entries, ({ id }) => id) });
  }
  const used = new Set([...heats.values()].flatMap(({ entries }) => entries.map(({ run }) => run)));
  const runs = lastOfEach(
    all.flatMap((results) => results.runs),
    ({ startedAt }) => startedAt,
  ).filter(({ startedAt }) => used.has(startedAt));
  const machines = new Set(runs.map(({ machine }) => `${machine.cpu} with ${machine.cores} cores`));
  if (machines.size > 1) {
    throw new UsageError(
      `The results are from different machines (${[...machines].join('; ')}). Report them apart.`,
    );
  }
  return { version: RESULTS_VERSION, runs, heats: [...heats.values()] };
}

function lastOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
