import { TriplineError, outputNames } from '@tripline/core';
import { RunStoppedError } from '../errors.ts';
import { FileQueue, type QueuedFile } from '../file-queue.ts';
import { sourceContext } from '../job.ts';
import type { LedgerChange } from '../ledger/changes.ts';
import { isUnloaded, newLoadId, type TableRecord } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import { listRun } from '../listing.ts';
import { loadedOutcome } from '../load-file.ts';
import { countEachLoad } from '../load-queries.ts';
import { keyedRecord } from '../merge/merge-file.ts';
import type { Replacement } from '../modes.ts';
import { tableRows } from '../row-total.ts';
import { RunSchema } from '../run-schema.ts';
import { StagedFiles } from '../staged-files.ts';
import type { Run } from '../write-rows.ts';
import { chooseKept } from './choose-kept.ts';

/** Stages the inputs of `--mode replace` out of sight, and then commits all of them or none. */
class TableReplacer {
  readonly #run: Run;
  readonly #files: readonly QueuedFile[];
  readonly #replacement: Replacement;
  readonly #keptRows: number;
  /** The ledger as it will be: the files that stay, and those that are staged so far. */
  readonly #coming: LedgerView;
  readonly #staging: StagedFiles;

  constructor(files: readonly QueuedFile[], kept: LedgerView, run: Run) {
    const loads = kept.live;
    this.#run = run;
    this.#files = files;
    this.#replacement = {
      id: newLoadId(),
      keep: loads.map(({ id, read }) => ({ id, read })),
      inputs: files.map(({ file }) => file.location),
    };
    this.#keptRows = loads.reduce((sum, { loaded }) => sum + loaded, 0);
    this.#coming = kept;
    const { destination } = run.job;
    this.#staging = new StagedFiles(files, kept, run, {
      replacement: this.#replacement,
      open: (pending, table) =>
        destination.openReplacement?.(pending, table, this.#replacement) ??
        Promise.reject(new RunStoppedError(`${destination.address} cannot be replaced. Use --mode append.`)),
    });
  }

  /** False when a file has failed, and nothing has changed. */
  async replace(): Promise<boolean> {
    const { job, session } = this.#run;
    const runSchema = new RunSchema(this.#files, job);
    try {
      await this.#staging.stage(runSchema).finally(() => runSchema.close());
      if (this.#staging.failed) await this.#abandon();
      else await this.#commit();
    } catch (error) {
      // Whatever this leaves, the next run clears.
      if (!session.signal.aborted) await this.#abandon().catch(() => {});
      throw error;
    }
    this.#report();
    return this.#staging.failed === undefined;
  }

  /** The table keeps its key, unless the new rows lack a column of it. */
  #record(): TableRecord {
    const { view } = this.#run.session.ledger;
    const last = this.#staging.staged.at(-1)?.plan;
    const table = {
      ...(last?.merge ? keyedRecord(view, last.merge) : view.table),
      replacement: this.#replacement.id,
    };
    const names = last && outputNames(last.binding.table);
    const keepsKey = table.key?.every((name) => names?.includes(name) ?? true);
    return keepsKey ? table : { ...table, key: undefined, orderBy: undefined };
  }

  async #commit(): Promise<void> {
    const { job, session } = this.#run;
    const { ledger } = session;
    const { view } = ledger;
    const rows = this.#coming.live.reduce((sum, { loaded }) => sum + loaded, 0);
    if (rows === 0 && !job.policy.force) {
      throw new TriplineError(
        'The inputs have no rows to load, so --mode replace would empty the table. Nothing was changed. To empty it, add --force.',
      );
    }
    const arriving = this.#staging.staged.map(({ queued, change }): LedgerChange => {
      const old = view.entry(change.file.identity)?.loads ?? [];
      const replaced = old.length > 0 ? old.reduce((sum, { loaded }) => sum + loaded, 0) : undefined;
      this.#staging.outcomes.set(queued.index, loadedOutcome(change.load, replaced));
      return { ...change, replaces: old.map(({ id }) => id) };
    });
    const leaving = view.entries
      .filter((entry) => !isUnloaded(entry) && !this.#coming.entry(entry.identity))
      .map((file): LedgerChange => ({ type: 'unload', file }));
    const before = await tableRows(this.#run);

    const last = this.#staging.staged.at(-1);
    if (last) job.emit({ type: 'file-committing', file: last.queued.index });
    const changes = [...arriving, ...leaving, { type: 'set-table', table: this.#record() } as const];
    const dead = await ledger.commit(changes, this.#replacement);
    job.emit({ type: 'table-replaced', removed: Math.max(0, before - this.#keptRows) });
    await ledger.sweep(dead);
    for (const { file, fetched } of this.#files)
      if (fetched.kind === 'ready' && this.#coming.entry(file.identity))
        await job.onHeld?.(file, fetched, view);
  }

  async #abandon(): Promise<void> {
    await this.#run.session.ledger.commitAndSweep(this.#staging.abandonment());
  }

  #report(): void {
    const { job } = this.#run;
    const failed = this.#staging.failed?.queued.file.name;
    for (const queued of this.#files)
      job.emit({ type: 'file-ended', file: queued.index, outcome: this.#staging.outcomeOf(queued) });
    if (failed !== undefined)
      sourceContext(job).warn(
        `The table is as it was: --mode replace needs every input, and ${failed} failed.`,
      );
  }
}

/** Makes the table hold exactly the run's inputs. False when one has failed, and nothing has changed. */
export async function replaceTable(run: Run): Promise<boolean> {
  const { job, session } = run;
  const { view } = session.ledger;
  const inputs: QueuedFile[] = [];
  const queue = new FileQueue(await listRun(view, job), view, job);
  for await (const queued of queue.files())
    inputs.push((await queue.isCurrent(queued)) ? queued : await queue.compareAgain(queued));
  const { kept, files } = await chooseKept(inputs, view, job, (loads) =>
    countEachLoad(job.destination, loads, session.retry),
  );
  return new TableReplacer(files, kept, run).replace();
}
