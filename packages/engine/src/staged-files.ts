import { TriplineError } from '@tripline/core';
import type { LoadWriter } from './destination.ts';
import type { FileOutcome } from './events.ts';
import { refuseChanged } from './fetch-file.ts';
import { describeFileError } from './file-error.ts';
import { stopsRun } from './file-failure.ts';
import type { QueuedFile } from './file-queue.ts';
import { FileGroups, type DueFile } from './groups/file-groups.ts';
import { stageGroup, type GroupSteps } from './groups/stage-group.ts';
import { planCommit, type LedgerChange } from './ledger/changes.ts';
import type { LedgerView } from './ledger/view.ts';
import { stageFile, type StagedFile } from './load-file.ts';
import type { LoadPlan } from './plan-load.ts';
import type { RunSchema } from './run-schema.ts';
import type { OpenWriter, Run } from './write-rows.ts';

interface Staged {
  readonly queued: QueuedFile;
  readonly plan: Pick<LoadPlan, 'fetched' | 'binding' | 'merge'>;
  readonly change: StagedFile;
}

/** Why an input has no bytes to load, if that keeps the others from committing. */
function obstacle({ fetched }: QueuedFile): unknown {
  if (fetched.kind === 'failed') return fetched.error;
  if (fetched.kind === 'unpublished') return new TriplineError('it is not yet published.');
  return fetched.kind === 'deferred' ? new TriplineError(`${fetched.reason}.`) : undefined;
}

interface StagingSteps extends Omit<GroupSteps<void>, 'finish'> {
  readonly open: OpenWriter<LoadWriter>;
}

/** Writes the rows of files that are to share one commit. It stops at the first file that fails. */
export class StagedFiles {
  readonly staged: Staged[] = [];
  /** By index. Whoever commits adds those of the staged files. */
  readonly outcomes: Map<number, FileOutcome> = new Map();
  failed?: { readonly queued: QueuedFile; readonly error: unknown };
  readonly #files: readonly QueuedFile[];
  readonly #coming: LedgerView;
  readonly #run: Run;
  readonly #steps: StagingSteps;

  /** `coming` is the ledger with only the loads that stay. Each file is added to it once it is staged. */
  constructor(files: readonly QueuedFile[], coming: LedgerView, run: Run, steps: StagingSteps) {
    this.#files = files;
    this.#coming = coming;
    this.#run = { ...run, comingLedger: coming };
    this.#steps = steps;
  }

  async stage(runSchema: RunSchema): Promise<void> {
    const { job } = this.#run;
    for (const queued of this.#files) await this.fail(queued, obstacle(queued));
    const groups = new FileGroups(this.#files, job, (files) => this.#stageGroup(files));
    try {
      for (const queued of this.#files) {
        if (this.failed) return;
        const planned = await groups.plan(queued, { ...job, ledger: this.#coming, runSchema });
        if (planned.status === 'failed') await this.fail(queued, planned.error);
        else if (planned.status === 'due')
          await this.#stageAlone({ queued, plan: planned.plan }).finally(() => planned.plan.opened.close());
        else if (planned.status !== 'grouped') this.outcomes.set(queued.index, planned);
      }
      if (!this.failed) await groups.flush();
    } finally {
      await groups.close();
    }
  }

  async fail(queued: QueuedFile, thrown: unknown): Promise<void> {
    if (thrown === undefined) return;
    const { index, file, fetched } = queued;
    this.#run.session.signal.throwIfAborted();
    if (stopsRun(thrown)) throw thrown;
    const changed =
      fetched.kind === 'ready' ? await refuseChanged(fetched).catch((error: unknown) => error) : null;
    this.outcomes.set(index, { status: 'failed', error: describeFileError(file.name, changed ?? thrown) });
    this.failed ??= { queued, error: thrown };
  }

  /** The changes that give up these files' pending loads. */
  abandonment(): LedgerChange[] {
    const { view } = this.#run.session.ledger;
    const entries = this.#files.flatMap(({ file }) => view.entry(file.identity) ?? []);
    return entries.filter(({ pending }) => pending).map((file) => ({ type: 'abandon', file }));
  }

  outcomeOf({ index }: QueuedFile): FileOutcome {
    const reason = `held back, since ${this.failed?.queued.file.name} failed`;
    return this.outcomes.get(index) ?? { status: 'deferred', reason };
  }

  async #stageGroup(files: readonly DueFile[]): Promise<void> {
    for await (const part of stageGroup(files, this.#run, {
      ...this.#steps,
      finish: () => Promise.resolve(),
    })) {
      if ('alone' in part) await this.#stageAlone(part.alone);
      else {
        for (const file of part.staged) this.#noteStaged(file, file.change);
        for (const { file, error } of part.failed) await this.fail(file.queued, error);
      }
      if (this.failed) return;
    }
  }

  async #stageAlone(file: DueFile): Promise<void> {
    if (this.failed) return;
    try {
      this.#noteStaged(file, await stageFile(file.queued, file.plan, this.#run, this.#steps.open));
    } catch (error) {
      await this.fail(file.queued, error);
    }
  }

  #noteStaged({ queued, plan: { fetched, binding, merge } }: DueFile, change: StagedFile): void {
    const begin = { type: 'begin', file: change.file, pending: { ...change.load, replaces: [] } } as const;
    this.#coming.set(planCommit(this.#coming, [begin, change]).entries[0]);
    this.staged.push({ queued, change, plan: { fetched, binding, merge } });
    this.#run.job.emit({ type: 'file-staged', file: queued.index });
  }
}
