import { restoreSuppressedRows } from '../duplicates/restore.ts';
import { describeFailure, stopsRun } from '../file-failure.ts';
import type { FileOutcome } from '../events.ts';
import type { QueuedFile } from '../file-queue.ts';
import { sourceContext } from '../job.ts';
import type { LedgerChange } from '../ledger/changes.ts';
import type { Load } from '../ledger/entry.ts';
import { loadedOutcome } from '../load-file.ts';
import { NO_ROWS } from '../row-counts.ts';
import { RunSchema } from '../run-schema.ts';
import { StagedFiles } from '../staged-files.ts';
import type { Run } from '../write-rows.ts';
import { withoutLeaving, type TableChange } from './table-changes.ts';

/** False where there is nothing to do, and for files to merge, since a merge takes one file in each commit. */
export function commitsTogether({ files, leaving }: TableChange, { job }: Run): boolean {
  return files.some(({ part }) => part) ? !job.table.merge : leaving.length > 0;
}

/** Commits the staged files and the removal of the `old` loads. The last file's outcome counts the removed rows. */
async function commit(
  change: TableChange,
  last: QueuedFile,
  staging: StagedFiles,
  old: readonly Load[],
  run: Run,
): Promise<void> {
  const { job, session } = run;
  const changes: LedgerChange[] = [
    ...staging.staged.map((file) => file.change),
    ...change.leaving.map((file) => ({ type: 'unload', file }) as const),
  ];
  job.emit({ type: 'file-committing', file: last.index });
  const dead = await session.ledger.commit(changes);
  const replaced = old.length > 0 ? old.reduce((sum, { loaded }) => sum + loaded, 0) : undefined;
  staging.outcomes.set(last.index, { status: 'loaded', ...NO_ROWS, replaced });
  for (const { queued, change: file } of staging.staged)
    staging.outcomes.set(queued.index, loadedOutcome(file.load, queued === last ? replaced : undefined));
  sourceContext(job).info(`${change.table.name}: committed its version ${change.version}.`);
  if (dead.length > 0) await restoreSuppressedRows(run);
  await session.ledger.sweep(dead);
}

/**
 * Makes an input table's rows those of its current version in one commit, or leaves them as they are. `files` are the
 * change's. Returns the outcome of each.
 */
export async function followTable(
  change: TableChange,
  files: readonly QueuedFile[],
  sharedSchema: RunSchema,
  run: Run,
): Promise<FileOutcome[]> {
  const { job, session } = run;
  const { ledger } = session;
  const parts = files.filter(({ file }) => file.part);
  const last = files[files.length - 1];
  const old = [...change.leaving, ...parts.map(({ file }) => ledger.view.entry(file.identity))].flatMap(
    (entry) => ledger.view.liveLoads(entry),
  );
  const replaces = old.map(({ id }) => id);
  const staging = new StagedFiles(parts, withoutLeaving(ledger.view, [change]), run, {
    replaces,
    open: (load, table, resumed) => job.destination.openLoad({ ...load, replaces }, table, resumed),
  });
  // The run's schema may have been settled with the columns of the loads that now leave.
  const ownSchema = old.length > 0 ? new RunSchema(parts, job) : undefined;
  try {
    await staging.stage(ownSchema ?? sharedSchema);
  } finally {
    await ownSchema?.close();
  }
  if (!staging.failed) {
    await commit(change, last, staging, old, run).catch((error: unknown) => {
      if (staging.outcomes.has(last.index) || stopsRun(error)) throw error;
      return staging.fail(last, error);
    });
  }
  if (staging.failed) {
    const { queued, error } = staging.failed;
    const recorded = queued.file.part && (await describeFailure(queued, error, ledger.view)).change;
    await ledger.commitAndSweep([...staging.abandonment(), ...(recorded ? [recorded] : [])]);
    sourceContext(job).warn(
      `${change.table.name}: its rows are as they were, since its version ${change.version} loads whole or not at all.`,
    );
  }
  return files.map((queued) => staging.outcomeOf(queued));
}
