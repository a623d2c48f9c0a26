import { isDeepStrictEqual } from 'node:util';
import { SUPERSEDED_RULE } from '@tripline/core';
import { RunStoppedError } from '../errors.ts';
import type { QueuedFile } from '../file-queue.ts';
import { sourceContext } from '../job.ts';
import type { LedgerChange } from '../ledger/changes.ts';
import type { Load, TableRecord } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import { stageFile, type CommittedFile } from '../load-file.ts';
import type { MergeCounts, MergeSpec } from '../modes.ts';
import type { LoadPlan } from '../plan-load.ts';
import type { Run } from '../write-rows.ts';

/** The table's record once rows have been written by this key. No earlier load can find its rows after that. */
export function keyedRecord({ table }: LedgerView, { key, orderBy }: MergeSpec): TableRecord {
  return { ...table, key, orderBy, isKeyUnchecked: undefined, generation: (table.generation ?? 0) + 1 };
}

function withCounts(load: Load, { inserted, updated, superseded }: MergeCounts): Load {
  if (inserted + updated + superseded !== load.loaded) {
    throw new RunStoppedError(
      `A merge of ${load.loaded} rows has accounted for ${inserted + updated + superseded}. Check that no trigger or ` +
        'policy hides rows of the table, and run again.',
    );
  }
  const lost = superseded + (load.rejected[SUPERSEDED_RULE] ?? 0);
  const rejected = lost > 0 ? { ...load.rejected, [SUPERSEDED_RULE]: lost } : load.rejected;
  return { ...load, ownsNoRows: true, loaded: inserted + updated, inserted, updated, rejected };
}

/** Stages a whole file, merges it into the table by key, and commits. */
export async function mergeFile(
  queued: QueuedFile,
  plan: LoadPlan,
  merge: MergeSpec,
  run: Run,
): Promise<CommittedFile> {
  const { destination } = run.job;
  const { ledger, retry, signal } = run.session;
  const { view } = ledger;
  const openMerge = destination.openMerge?.bind(destination);
  if (!openMerge) throw new RunStoppedError(`${destination.address} cannot merge. Use --mode append.`);
  const staged = await stageFile(queued, plan, run, (pending, table) => openMerge(pending, table, merge));
  const { file, writer } = staged;
  const keyed: LedgerChange[] = [{ type: 'set-table', table: keyedRecord(view, merge) }];

  const hasPlainLoads = view.live.some((load) => load.loaded > 0 && view.ownsRows(load));
  const isNewKey = view.table.isKeyUnchecked === true || !isDeepStrictEqual(view.table.key, merge.key);
  await retry(() => writer.prepareKey(hasPlainLoads || isNewKey));
  // Rows that change in place can no longer be found by their loads, whether or not this one commits.
  if (writer.isInPlace) await ledger.commit([{ type: 'set-partly-merged', file }, ...keyed.splice(0)]);
  const mayHoldDocuments = view.entries.some(
    ({ tableWasThere, loads, pending }) =>
      tableWasThere || [...loads, pending].some((one) => one?.hasDocuments),
  );
  const counts = await retry(() =>
    writer.merge({ signal, retry, allFields: plan.allFields, mayHoldDocuments }),
  );

  const load = withCounts(staged.load, counts);
  return { load, dead: await ledger.commit([{ ...staged, load }, ...keyed]) };
}

/** Warns of the files that a crash or a refusal has stopped while their rows were going into the table. */
export function warnOfPartialMerges({ job, session }: Run): void {
  for (const { filename } of session.ledger.view.entries.filter(({ isPartlyMerged }) => isPartlyMerged)) {
    sourceContext(job).warn(
      `${filename}: its merge stopped part of the way, so the table has only some of its changes. Load it again to finish.`,
    );
  }
}
