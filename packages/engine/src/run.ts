import { fingerprintDefinition } from './fingerprint.ts';
import { LeaseLostError } from './errors.ts';
import { createIndexes } from './indexes.ts';
import { sourceContext, type Job } from './job.ts';
import { loadEach } from './load-each.ts';
import { Loader } from './loader.ts';
import { warnOfPartialMerges } from './merge/merge-file.ts';
import { replaceTable } from './replace/replace-table.ts';
import { tableRows } from './row-total.ts';
import { withSession } from './session.ts';
import { inSettledMode } from './settle-mode.ts';
import { clearBeforeLoading, clearPendingLoads, removeOrphanedRows, warnOfCleared } from './unfinished.ts';
import { refuseUnknownRows } from './unknown-rows.ts';
import type { Run } from './write-rows.ts';

export interface JobResult {
  /** It was to replace the table, and an input has failed. */
  readonly isAbandoned: boolean;
}

async function warnOfMissingRows({ job, session: { ledger, retry } }: Run): Promise<void> {
  const { view } = ledger;
  const context = sourceContext(job);
  for (const entry of view.entries.filter((known) => view.liveLoads(known).length < known.loads.length))
    context.warn(`${entry.filename}: its rows are gone from the table. Load it again, or unload it.`);
  if (view.hasUntrackedRows) return;
  const expected = view.live.reduce((n, load) => n + load.loaded, 0);
  if (((await retry(async () => job.destination.estimateRows?.())) ?? expected) < expected) {
    context.warn(
      'The table may hold fewer rows than its ledger says. `tripline verify` counts them, file by file.',
    );
  }
}

async function loadAll(run: Run): Promise<JobResult> {
  const { job, session } = run;
  const { ledger } = session;
  const swept = await ledger.sweep();
  if (swept > 0)
    sourceContext(job).info(`Removed ${swept} rows that an earlier run had replaced or abandoned.`);
  if (job.tableState?.exists) ledger.noteExistingTable();
  if (job.flags) ledger.noteFlags(fingerprintDefinition(job.table, job.readOptions), job.flags);
  const cleared = await clearBeforeLoading(run);

  let isAbandoned = false;
  if (job.policy.mode === 'replace') isAbandoned = !(await replaceTable(run));
  else await loadEach(run);

  await clearPendingLoads(run);
  warnOfCleared(cleared, run);
  await warnOfMissingRows(run);
  if (ledger.view.hasUntrackedRows) job.emit({ type: 'table-counted', rows: await tableRows(run) });
  if (!isAbandoned) await createIndexes(run);
  return { isAbandoned };
}

/** Loads a source's files into a table, exactly once. A file's failure is an event; this throws only for the run's. */
export function runJob(request: Job): Promise<JobResult> {
  return withSession(request, async (session) => {
    const { destination, policy } = request;
    const { ledger, retry, signal } = session;
    // A replacement removes such rows, whoever wrote them.
    if (policy.mode !== 'replace') await refuseUnknownRows(destination, ledger.view, retry);
    const tableState = await retry(async () => destination.describe?.());
    return inSettledMode({ ...request, tableState, signal }, ledger.view, async (job) => {
      const run: Run = { job, session, loader: new Loader(job, session) };
      try {
        return await loadAll(run);
      } catch (error) {
        if (error instanceof LeaseLostError) await removeOrphanedRows(run, request);
        throw error;
      } finally {
        warnOfPartialMerges(run);
      }
    });
  });
}
