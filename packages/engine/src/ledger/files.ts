import { DUPLICATE_RULE } from '@tripline/core';
import { NO_ROWS, addCounts, type RowCounts } from '../row-counts.ts';
import type { Origin } from '../source.ts';
import { isUnloaded, type LedgerEntry, type Load } from './entry.ts';
import { rowsRead } from './versions.ts';
import type { LedgerView } from './view.ts';

export interface LedgerFile extends RowCounts {
  readonly name: string;
  /** `missing` has no rows left; `pending` is loading now, or was interrupted. */
  readonly status: 'loaded' | 'missing' | 'pending' | 'failed';
  readonly month?: string;
  readonly origin: Origin;
  readonly location: string;
  readonly synthetic: boolean;
  readonly processedAt?: string;
  /** Why the last attempt failed. With status `loaded`, an earlier version is still whole. */
  readonly error?: string;
  /** A run has found the file deleted from its folder, or overwritten by a rename. Its rows stay. */
  readonly gone?: 'deleted' | 'overwritten';
  /** Its rows cannot be found again, as after a merge. Its counts are those of its load. */
  readonly ownsNoRows?: boolean;
}

function statusOf(entry: LedgerEntry, ledger: LedgerView): LedgerFile['status'] {
  if (entry.pending) return 'pending';
  if (entry.loads.length === 0) return 'failed';
  return ledger.liveLoads(entry).length === entry.loads.length ? 'loaded' : 'missing';
}

/** Suppressed rows that were restored count as loaded, and no longer as duplicates. */
export function countLoads(loads: readonly Load[]): RowCounts {
  const counts = loads
    .map((load) =>
      load.restores
        ? { read: 0, loaded: load.loaded, rejected: { [DUPLICATE_RULE]: -load.loaded } }
        : { ...load, read: rowsRead(load) },
    )
    .reduce(addCounts, NO_ROWS);
  return {
    ...counts,
    rejected: Object.fromEntries(Object.entries(counts.rejected).filter(([, rows]) => rows > 0)),
  };
}

/** One entry for each input: the entries of a table's data files are joined. It is only for reports. */
export function inputEntries({ entries }: LedgerView): LedgerEntry[] {
  const inputs = new Map<string, LedgerEntry[]>();
  for (const entry of entries) {
    const identity = entry.partOf?.identity ?? entry.identity;
    if (!inputs.get(identity)?.push(entry)) inputs.set(identity, [entry]);
  }
  return [...inputs.values()].map((parts) => {
    const [first] = parts;
    if (!first.partOf) return first;
    const { identity, name: filename, location } = first.partOf;
    return {
      ...first,
      identity,
      filename,
      location,
      loads: parts.flatMap(({ loads }) => loads).sort((a, b) => (a.id < b.id ? -1 : 1)),
      // Other pending loads count as dead ones, since the rows of both are stray.
      dead: parts.flatMap(({ dead }) => dead).concat(parts.flatMap(({ pending }) => pending ?? []).slice(1)),
      pending: parts.find(({ pending }) => pending)?.pending,
      gone: parts.find(({ gone }) => gone)?.gone,
      error: parts.find(({ error }) => error !== undefined)?.error,
      isPartlyMerged: parts.some(({ isPartlyMerged }) => isPartlyMerged) || undefined,
    };
  });
}

export function listFiles(ledger: LedgerView): LedgerFile[] {
  return inputEntries(ledger)
    .filter((entry) => !isUnloaded(entry))
    .map((entry) => ({
      name: entry.filename,
      status: statusOf(entry, ledger),
      ...countLoads(entry.loads),
      month: entry.month,
      origin: entry.origin,
      location: entry.location,
      synthetic: entry.loads.some(({ synthetic }) => synthetic),
      processedAt: entry.loads.at(-1)?.processed_at,
      error: entry.error,
      gone: entry.gone,
      ownsNoRows: entry.loads.some((load) => !ledger.ownsRows(load)) || undefined,
    }));
}
