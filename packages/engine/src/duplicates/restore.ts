import { writeFile } from 'node:fs/promises';
import { TriplineError, messageOf } from '@tripline/core';
import { bindFile } from '../bind-file.ts';
import { RunStoppedError } from '../errors.ts';
import { writeRows, type Run } from '../write-rows.ts';
import { sourceContext } from '../job.ts';
import type { LedgerEntry, Load, PendingLoad } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import { freshLoadId } from '../load-ids.ts';
import { planTasks } from '../plan-tasks.ts';
import { RESTORED_ROWS, artifactsOf, fetchArtifacts, monthOfKeyFile } from './artifacts.ts';
import { keyColumns, loadSignature, restoringTable } from './tables.ts';
import type { DedupStore } from './dedup-store.ts';

/** The entry's loads that have rows suppressed as duplicates of a load that has since left the table. */
export function loadsToRestore(entry: LedgerEntry, ledger: LedgerView): Load[] {
  const own = ledger.liveLoads(entry);
  if (!own.some((load) => load.twins && ledger.ownsRows(load))) return [];
  const live = new Set(ledger.live.map(({ id }) => id));
  return own.filter((load) => {
    const latest = own.find(({ restores }) => restores?.load === load.id)?.restores ?? load.twins;
    return latest?.behind.some((id) => !live.has(id));
  });
}

/** Writes to a file the suppressed rows whose keys no load has any more. */
async function saveFreed(
  base: Load,
  holders: readonly Load[],
  dedup: DedupStore,
  run: Run,
): Promise<{ path: string; rows: Float64Array }> {
  const months = new Set(base.keys?.files.map(monthOfKeyFile));
  const held: string[] = [];
  for (const holder of holders) {
    const names = holder.keys?.files.filter((name) => months.has(monthOfKeyFile(name))) ?? [];
    held.push(...(await fetchArtifacts(holder, names, dedup, run)));
  }
  const suppressed = await fetchArtifacts(base, base.twins?.files ?? [], dedup, run);
  const path = await dedup.newPath();
  return { path, rows: await dedup.saveUnshared(suppressed, held, keyColumns(run.job.table), path) };
}

/** Returns how many more rows the table has. */
async function restore(identity: string, base: Load, dedup: DedupStore, run: Run): Promise<number> {
  const { job, session } = run;
  const { ledger, retry } = session;
  const entry = ledger.view.entry(identity) as LedgerEntry;
  const holders = ledger.view.live.filter(({ id }) => base.twins?.behind.includes(id));
  const { path, rows } = await saveFreed(base, holders, dedup, run);
  const before = ledger.view.liveLoads(entry).find(({ restores }) => restores?.load === base.id);

  const { sha256, bytes, definition, synthetic, folders } = base;
  const begun = {
    id: await freshLoadId(rows.length, run),
    read: rows.length,
    sha256,
    bytes,
    definition,
    synthetic,
    folders,
    generation: ledger.view.table.generation,
  };
  const pending: PendingLoad = { ...begun, replaces: before ? [before.id] : [] };
  await ledger.commitAndSweep([{ type: 'begin', file: entry, pending, keepsError: true }]);
  const list = await dedup.newPath();
  await writeFile(list, rows);
  await retry(() => artifactsOf(job.destination).save(pending.id, RESTORED_ROWS, list));

  const context = { ...sourceContext(job), progress() {} };
  const opened = await job.open(path, { name: entry.filename }, context);
  try {
    const bound = await bindFile(opened, {
      ...context,
      table: restoringTable(job.table),
      alternatives: [],
      beside: [],
    });
    const rowBytes = bound.prepared.rowBytes + job.encodedRowBytes(bound.binding.table);
    const tasks = planTasks(bound.prepared.groups, rowBytes, job.executor.pool, job.memoryBytes);
    const { writer, ...counts } = await writeRows(
      { ...bound, name: entry.filename, tasks },
      pending,
      run,
      (...load) => job.destination.openLoad(...load),
    );
    const restores = { load: base.id, behind: holders.map(({ id }) => id) };
    const load = { ...begun, ...counts, processed_at: new Date().toISOString(), restores };
    await ledger.commitAndSweep([{ type: 'finish', file: entry, load, replaces: pending.replaces, writer }]);
    return counts.loaded - (before?.loaded ?? 0);
  } finally {
    await opened.close();
  }
}

/**
 * Loads the rows that were suppressed as duplicates of a file that has left the table, and returns how many. The ledger
 * records which loads suppressed each file's rows, so the next run finishes this if it is cut short.
 */
export async function restoreSuppressedRows(run: Run): Promise<number> {
  const { job, session } = run;
  const { view } = session.ledger;
  const context = sourceContext(job);
  let total = 0;
  for (const entry of view.entries) {
    for (const base of loadsToRestore(entry, view)) {
      if (base.keys?.shape !== loadSignature(job.table)) {
        context.warn(
          `${entry.filename}: rows of it that were duplicates no longer are. Run the pipeline that loaded it, with any --select, --exclude or --rename that it had, or load it again with --force.`,
        );
        continue;
      }
      const dedup = await job.dedupStore(session.signal);
      try {
        const rows = await restore(entry.identity, base, dedup, run);
        if (rows > 0)
          context.info(
            `${entry.filename}: ${rows} of its rows are no longer duplicates, and are now loaded.`,
          );
        total += rows;
      } catch (error) {
        if (session.signal.aborted || error instanceof RunStoppedError) throw error;
        throw new TriplineError(
          `${entry.filename}: its rows that are no longer duplicates could not be loaded: ${messageOf(error)}`,
        );
      } finally {
        await dedup.close();
      }
    }
  }
  return total;
}
