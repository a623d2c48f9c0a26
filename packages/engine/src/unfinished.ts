import { messageOf } from '@tripline/core';
import { sourceContext, type Job } from './job.ts';
import type { LedgerChange } from './ledger/changes.ts';
import type { LedgerEntry } from './ledger/entry.ts';
import { isSameContent } from './ledger/versions.ts';
import { LedgerView } from './ledger/view.ts';
import { untilAborted } from './retry.ts';
import { retryFor } from './session.ts';
import type { Run } from './write-rows.ts';

const INTERRUPTED = 'Its load was interrupted, and a later run cleared it.';
const EMPTIED = 'The table was emptied or dropped after this file had loaded.';

/** What a run has cleared before its first file. It warns at its end of those that it has not loaded again. */
export type Cleared = readonly Pick<LedgerEntry, 'identity' | 'error'>[];

/**
 * Only an append resumes a pending load, and only another append's. And loads that own no rows are forgotten when the
 * table is found empty: after the first new row, a later run could no longer tell.
 */
export async function clearBeforeLoading({ job, session: { ledger } }: Run): Promise<Cleared> {
  const { view } = ledger;
  const appends = (job.policy.mode ?? 'append') === 'append';
  const cleared: LedgerEntry[] = [];
  const groups = view.entries.flatMap((file): LedgerChange[][] => {
    const isEmptied = view.liveLoads(file).length === 0 && file.loads.some((load) => !view.ownsRows(load));
    if (!isEmptied && (!file.pending || (appends && !file.pending.mode && !file.partOf))) return [];
    // A replacement, or an input table's version, that was cut short has changed nothing, so its files have not failed.
    const isShared = file.pending?.mode === 'replace' || (file.partOf && !file.pending?.mode);
    const error = isEmptied ? EMPTIED : isShared ? undefined : INTERRUPTED;
    cleared.push({ ...file, error });
    return [[...(isEmptied ? [{ type: 'unload', file } as const] : []), { type: 'abandon', file, error }]];
  });
  await ledger.commitGroups(groups);
  return cleared;
}

export function warnOfCleared(cleared: Cleared, { job, session: { ledger } }: Run): void {
  for (const { identity, error } of cleared) {
    const entry = ledger.view.entry(identity);
    if (error === undefined || entry?.error !== error || entry.isPartlyMerged) continue;
    const what = error === EMPTIED ? 'its rows are gone from the table' : 'an earlier run left it unfinished';
    sourceContext(job).warn(`${entry.filename}: ${what}. Load it again, or unload it.`);
  }
}

/** Clears the loads that an earlier run left pending and this one did not take up. */
export async function clearPendingLoads({ job, session: { ledger } }: Run): Promise<void> {
  const left = ledger.view.entries.filter(({ pending }) => pending);
  // A file that was renamed after the interruption has loaded under its new name.
  const unloaded = left.filter(
    ({ pending }) =>
      !ledger.view.live.some((load) => pending && load.id > pending.id && isSameContent(load, pending)),
  );
  await ledger.commitAndSweep(
    left.map((file) => ({ type: 'abandon', file, error: unloaded.includes(file) ? INTERRUPTED : undefined })),
  );
  for (const { filename } of unloaded) {
    sourceContext(job).warn(
      `${filename}: an earlier run left it unfinished, so that attempt's rows were removed. Load it again.`,
    );
  }
}

/**
 * For a run that has lost its lease: takes back what it wrote to loads that the ledger has given up, or has forgotten
 * because the database was dropped. No later run could tell the latter from others' rows, and it would repeat them.
 * Neither kind of load can come alive again, so this needs no lease.
 */
export async function removeOrphanedRows({ session, loader }: Run, request: Job): Promise<void> {
  const { destination, rejects, signal } = request;
  const retry = retryFor(request);
  try {
    await untilAborted(loader.drained(), signal);
    const stored = new LedgerView(await retry(() => destination.readLedger()));
    for (const { pending } of session.ledger.view.entries) {
      if (!pending || stored.standing(pending) === 'alive' || !stored.ownsRows(pending)) continue;
      await retry(() => destination.removeRows(pending, signal));
      await rejects.remove([pending.id]);
    }
  } catch (error) {
    if (!signal.aborted)
      sourceContext(request).warn(
        `Rows of this run's unfinished load may be left in the table. ${messageOf(error)}`,
      );
  }
}
