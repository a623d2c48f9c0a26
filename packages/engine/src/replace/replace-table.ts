import { TriplineError, outputColumns } from '@tripline/core';
import { RunStoppedError } from '../errors.ts';
import type { FileOutcome } from '../events.ts';
import { refuseChanged } from '../fetch-file.ts';
import { describeFileError } from '../file-error.ts';
import { stopsRun } from '../file-failure.ts';
import { FileQueue, type QueuedFile } from '../file-queue.ts';
import { FileGroups, type DueFile } from '../groups/file-groups.ts';
import { stageGroup } from '../groups/stage-group.ts';
import { sourceContext } from '../job.ts';
import { planCommit, type LedgerChange } from '../ledger/changes.ts';
import { isUnloaded, newLoadId, type TableRecord } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import { listRun } from '../listing.ts';
import { loadedOutcome, stageFile, type StagedFile } from '../load-file.ts';
import { countEachLoad } from '../load-queries.ts';
import { keyedRecord } from '../merge/merge-file.ts';
import type { Replacement } from '../modes.ts';
import type { LoadPlan } from '../plan-load.ts';
import { tableRows } from '../row-total.ts';
import { RunSchema } from '../run-schema.ts';
import type { Run } from '../write-rows.ts';
import { chooseKept } from './choose-kept.ts';

interface Staged {
  readonly queued: QueuedFile;
  readonly plan: Pick<LoadPlan, 'fetched' | 'binding' | 'merge'>;
  readonly change: StagedFile;
}

/** Why an input has no bytes to load, if that keeps the table from being replaced. */
function obstacle({ fetched }: QueuedFile): unknown {
  if (fetched.kind === 'failed') return fetched.error;
  if (fetched.kind === 'unpublished') return new TriplineError('it is not yet published.');
  return fetched.kind === 'deferred' ? new TriplineError(`${fetched.reason}.`) : undefined;
}

/** Stages the inputs of `--mode replace` out of sight, and then commits all of them or none. */
class TableReplacer {
  readonly #run: Run;
  readonly #files: readonly QueuedFile[];
  readonly #replacement: Replacement;
  readonly #keptRows: number;
  /** The ledger as it will be: the files that stay, and those that are staged so far. */
  readonly #coming: LedgerView;
  readonly #staged: Staged[] = [];
  readonly #outcomes = new Map<number, FileOutcome>();
  /** The name of the first input that has failed. */
  #failed?: string;

  constructor(files: readonly QueuedFile[], kept: LedgerView, run: Run) {
    const loads = kept.live;
    this.#run = { ...run, comingLedger: kept };
    this.#files = files;
    this.#replacement = {
      id: newLoadId(),
      keep: loads.map(({ id, read }) => ({ id, read })),
      inputs: files.map(({ file }) => file.location),
    };
    this.#keptRows = loads.reduce((sum, { loaded }) => sum + loaded, 0);
    this.#coming = kept;
  }

  /** False when a file has failed, and nothing has changed. */
  async replace(): Promise<boolean> {
    const { session } = this.#run;
    try {
      for (const queued of this.#files) await this.#fail(queued, obstacle(queued));
      if (!this.#failed) await this.#stageAll();
      if (this.#failed) await this.#abandon();
      else await this.#commit();
    } catch (error) {
      // Whatever this leaves, the next run clears.
      if (!session.signal.aborted) await this.#abandon().catch(() => {});
      throw error;
    }
    this.#report();
    return this.#failed === undefined;
  }

  async #fail({ index, file, fetched }: QueuedFile, thrown: unknown): Promise<void> {
    if (thrown === undefined) return;
    this.#run.session.signal.throwIfAborted();
    if (stopsRun(thrown)) throw thrown;
    const changed =
      fetched.kind === 'ready' ? await refuseChanged(fetched).catch((error: unknown) => error) : null;
    this.#outcomes.set(index, { status: 'failed', error: describeFileError(file.name, changed ?? thrown) });
    this.#failed ??= file.name;
  }

  async #stageAll(): Promise<void> {
    const { job } = this.#run;
    const runSchema = new RunSchema(this.#files, job);
    const groups = new FileGroups(this.#files, job, (files) => this.#stageGroup(files));
    try {
      for (const queued of this.#files) {
        if (this.#failed) return;
        const planned = await groups.plan(queued, { ...job, ledger: this.#coming, runSchema });
        if (planned.status === 'failed') await this.#fail(queued, planned.error);
        else if (planned.status === 'due')
          await this.#stageAlone({ queued, plan: planned.plan }).finally(() => planned.plan.opened.close());
        else if (planned.status !== 'grouped') this.#outcomes.set(queued.index, planned);
      }
      if (!this.#failed) await groups.flush();
    } finally {
      await Promise.all([groups.close(), runSchema.close()]);
    }
  }

  async #stageGroup(files: readonly DueFile[]): Promise<void> {
    const steps = { replacement: this.#replacement, finish: () => Promise.resolve() };
    for await (const part of stageGroup(files, this.#run, steps)) {
      if ('alone' in part) await this.#stageAlone(part.alone);
      else {
        for (const file of part.staged) this.#noteStaged(file, file.change);
        for (const { file, error } of part.failed) await this.#fail(file.queued, error);
      }
      if (this.#failed) return;
    }
  }

  async #stageAlone(file: DueFile): Promise<void> {
    if (this.#failed) return;
    const { destination } = this.#run.job;
    const open = destination.openReplacement?.bind(destination);
    if (!open) throw new RunStoppedError(`${destination.address} cannot be replaced. Use --mode append.`);
    try {
      const change = await stageFile(file.queued, file.plan, this.#run, (pending, table) =>
        open(pending, table, this.#replacement),
      );
      this.#noteStaged(file, change);
    } catch (error) {
      await this.#fail(file.queued, error);
    }
  }

  #noteStaged({ queued, plan: { fetched, binding, merge } }: DueFile, change: StagedFile): void {
    const begin = { type: 'begin', file: change.file, pending: { ...change.load, replaces: [] } } as const;
    this.#coming.set(planCommit(this.#coming, [begin, change]).entries[0]);
    this.#staged.push({ queued, change, plan: { fetched, binding, merge } });
    this.#run.job.emit({ type: 'file-staged', file: queued.index });
  }

  /** The table keeps its key, unless the new rows lack a column of it. */
  #record(): TableRecord {
    const { view } = this.#run.session.ledger;
    const last = this.#staged.at(-1)?.plan;
    const table = {
      ...(last?.merge ? keyedRecord(view, last.merge) : view.table),
      replacement: this.#replacement.id,
    };
    const names = last && outputColumns(last.binding.table).map(({ name }) => name);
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
    const arriving = this.#staged.map(({ queued, change }): LedgerChange => {
      const old = view.entry(change.file.identity)?.loads ?? [];
      const replaced = old.length > 0 ? old.reduce((sum, { loaded }) => sum + loaded, 0) : undefined;
      this.#outcomes.set(queued.index, loadedOutcome(change.load, replaced));
      return { ...change, replaces: old.map(({ id }) => id) };
    });
    const leaving = view.entries
      .filter((entry) => !isUnloaded(entry) && !this.#coming.entry(entry.identity))
      .map((file): LedgerChange => ({ type: 'unload', file }));
    const before = await tableRows(this.#run);

    const last = this.#staged.at(-1);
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
    const { ledger } = this.#run.session;
    const left = ledger.view.entries.filter(({ pending }) => pending);
    await ledger.commitAndSweep(left.map((file) => ({ type: 'abandon', file })));
  }

  #report(): void {
    const { job } = this.#run;
    const heldBack = { status: 'deferred', reason: `held back, since ${this.#failed} failed` } as const;
    for (const { index } of this.#files)
      job.emit({ type: 'file-ended', file: index, outcome: this.#outcomes.get(index) ?? heldBack });
    if (this.#failed !== undefined)
      sourceContext(job).warn(
        `The table is as it was: --mode replace needs every input, and ${this.#failed} failed.`,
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
