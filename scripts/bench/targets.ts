import type { Entry, HeatResult } from './results.ts';
import { peakOf, timeOf } from './statistics.ts';

export interface Target {
  readonly name: string;
  /** Undefined where a contender that it needs did not run. */
  readonly value: number | undefined;
  readonly unit: '×' | ' GB' | ' MB' | ' files';
  readonly bound: 'at most' | 'at least';
  readonly limit: number;
  /** What a ratio compares, if not time. */
  readonly of?: 'memory';
  /** A stricter figure that is hoped for. */
  readonly aim?: number;
  /** For the shared table: the contender that is judged, and the one that it is compared with. */
  readonly ours?: Entry;
  readonly other?: Entry;
}

export type Verdict = 'met' | 'met, short of the aim' | 'MISSED' | 'not measured';

export function verdictOf({ value, bound, limit, aim = limit }: Target): Verdict {
  if (value === undefined) return 'not measured';
  const within = (figure: number): boolean => (bound === 'at most' ? value <= figure : value >= figure);
  if (!within(limit)) return 'MISSED';
  return within(aim) ? 'met' : 'met, short of the aim';
}

export function entryOf({ entries }: HeatResult, id: string): Entry | undefined {
  return entries.find((entry) => entry.id === id);
}

export function ratio(
  over: Entry | undefined,
  under: Entry | undefined,
  figure: (entry: Entry) => number = timeOf,
): number | undefined {
  return over && under && figure(over) / figure(under);
}

export function timeAtMost(limit: number, name: string, ours?: Entry, other?: Entry): Target {
  return { name, value: ratio(ours, other), unit: '×', bound: 'at most', limit, ours, other };
}

export function speedAtLeast(limit: number, name: string, ours?: Entry, other?: Entry): Target {
  return { name, value: ratio(other, ours), unit: '×', bound: 'at least', limit, ours, other };
}

export function megabytesAtMost(limit: number, name: string, ours?: Entry): Target {
  return { name, value: ours && peakOf(ours) / 1e6, unit: ' MB', bound: 'at most', limit, ours };
}
