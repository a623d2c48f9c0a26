import { TriplineError } from '@tripline/core';
import { restoreSuppressedRows } from './duplicates/restore.ts';
import type { FileOutcome } from './events.ts';
import { describeFailure, stopsRun, type Failure } from './file-failure.ts';
import { FileQueue, type QueuedFile } from './file-queue.ts';
import { recordFolderChanges, warnOfFolderChanges } from './folder-changes.ts';
import { FileGroups, type DueFile } from './groups/file-groups.ts';
import { stageGroup } from './groups/stage-group.ts';
import { sourceContext } from './job.ts';
import { describesNewestLoad, type LedgerChange } from './ledger/changes.ts';
import type { Load, LoadRange } from './ledger/entry.ts';
import { contentOf, listRun, type Listing } from './listing.ts';
import { appendFile, fileRecord, loadedOutcome } from './load-file.ts';
import { mergeFile } from './merge/merge-file.ts';
import { rememberKey } from './merge/remember-key.ts';
import { RunSchema } from './run-schema.ts';
import { IdKeyFound } from './settle-mode.ts';
import type { InputFile } from './source.ts';
import { warnOfSurprises } from './surprises.ts';
import { commitsTogether, followTable } from './tables/follow-table.ts';
import type { TableChange } from './tables/table-changes.ts';
import type { Run } from './write-rows.ts';

const LATE_ID =
  'it has an _id, which is its key, and the files before it have none. Load it in a run of its own, or keep that column under another name with --rename.';

interface Ended {
  readonly queued: QueuedFile;
  readonly outcome: FileOutcome;
}

/** Appends or merges a run's files in turn. Each has a commit of its own, but for small ones, which share theirs. */
class FileLoader {
  readonly #run: Run;
  readonly #queue: FileQueue;
  readonly #schema: RunSchema;
  readonly #groups: FileGroups;
  /** New version tokens only spare later runs the hashing, so they wait for the end of the run. */
  readonly #newVersions: LedgerChange[] = [];
  /** Among small files, failures share a commit too. */
  readonly #failures: (Ended & Failure)[] = [];
  /** In a merge, the first file that has not loaded. A later one must not go before it. */
  #blocker?: string;
  #hasLoaded = false;
  /** The change that each file belongs to, where an input table's version is one commit. */
  readonly #tables: ReadonlyMap<InputFile, TableChange>;
  /** The files of that change whose turn has come. */
  readonly #tableFiles: QueuedFile[] = [];

  constructor(listing: Listing, run: Run) {
    this.#run = run;
    const together = listing.tables.filter((change) => commitsTogether(change, run));
    this.#tables = new Map(together.flatMap((change) => change.files.map((file) => [file, change])));
    this.#queue = new FileQueue(listing, run.session.ledger.view, run.job);
    this.#schema = new RunSchema(listing.files, run.job);
    this.#groups = new FileGroups(listing.files, run.job, (files) => this.#loadGroup(files));
  }

  async load(): Promise<void> {
    const { job, session } = this.#run;
    try {
      await this.#takeAll();
    } finally {
      await Promise.all([this.#groups.close(), this.#schema.close()]);
    }
    if (!this.#hasLoaded && this.#blocker === undefined && job.policy.merge?.key)
      await rememberKey(this.#run);
    await restoreSuppressedRows(this.#run);
    if (session.ledger.hasCommitted || !job.destination.skipNoopLedgerWrites)
      await session.ledger.commitAndSweep(this.#newVersions);
  }

  async #takeAll(): Promise<void> {
    /** Copies of files that may still be waiting in a group. No other file depends on them. */
    const copies: QueuedFile[] = [];
    const catchUp = async (): Promise<void> => {
      await this.#groups.flush();
      for (const copy of copies.splice(0)) {
        await this.#take(await this.#queue.compareAgain(copy));
        await this.#groups.flush();
      }
      await this.#recordFailures();
    };
    // The files that a source found before it failed still load.
    for await (const queued of this.#queue.files(catchUp)) {
      const { comparison } = queued;
      const change = this.#tables.get(queued.file);
      if (change) {
        if (this.#tableFiles.push(queued) < change.files.length) continue;
        await catchUp();
        await this.#follow(change, this.#tableFiles.splice(0));
      } else if (await this.#queue.isCurrent(queued)) await this.#take(queued);
      else if (this.#groups.isEnabled && comparison?.kind === 'copy' && !comparison.hasOwnRows)
        copies.push(queued);
      else {
        await catchUp();
        await this.#take(await this.#queue.compareAgain(queued));
      }
    }
  }

  async #follow(change: TableChange, files: readonly QueuedFile[]): Promise<void> {
    const outcomes = await followTable(change, files, this.#schema, this.#run).catch((error: unknown) => {
      if (!(error instanceof IdKeyFound && this.#hasLoaded)) throw error;
      return files.map((): FileOutcome => ({ status: 'failed', error: `${change.table.name}: ${LATE_ID}` }));
    });
    files.forEach((queued, i) => this.#end({ queued, outcome: outcomes[i] }));
  }

  async #take(queued: QueuedFile): Promise<void> {
    const { job, session } = this.#run;
    const { comparison } = queued;
    if (this.#blocker !== undefined && comparison && 'replaces' in comparison) {
      const reason = `held back, since ${this.#blocker} comes first and has not loaded`;
      return job.emit({ type: 'file-ended', file: queued.index, outcome: { status: 'deferred', reason } });
    }
    const planned = await this.#groups.plan(queued, {
      ...job,
      ledger: session.ledger.view,
      runSchema: this.#schema,
    });
    if (planned.status === 'grouped') return;
    if (planned.status === 'failed') {
      // Whether it is too late for an `_id` depends on the files before it.
      if (planned.error instanceof IdKeyFound) await this.#groups.flush();
      return this.#fail(queued, planned.error);
    }
    if (planned.status === 'due') {
      const { plan } = planned;
      return this.#loadAlone({ queued, plan }).finally(() => plan.opened.close());
    }
    try {
      if (comparison?.kind === 'unchanged' || comparison?.kind === 'moved') await this.#confirmLoaded(queued);
    } catch (error) {
      return this.#fail(queued, error);
    }
    this.#end({ queued, outcome: planned });
  }

  /** For a file that had to be hashed, and is loaded already. */
  async #confirmLoaded({ file, fetched }: QueuedFile): Promise<void> {
    const { job, session } = this.#run;
    const { ledger } = session;
    const entry = ledger.view.entry(file.identity);
    if (!entry || fetched.kind !== 'ready') return;
    const { version } = fetched;
    const seen = { file: fileRecord(file), content: contentOf(file, fetched, job) };
    if (entry.pending || entry.error !== undefined)
      await ledger.commitAndSweep([{ type: 'abandon', file: entry }]);
    await job.onHeld?.(file, fetched, ledger.view);
    if (version !== undefined && version !== entry.version && describesNewestLoad(entry, seen))
      this.#newVersions.push({ type: 'set-version', ...seen, version });
  }

  #liveLoads({ queued }: DueFile): Load[] {
    const { view } = this.#run.session.ledger;
    return view.liveLoads(view.entry(queued.file.identity));
  }

  async #loadAlone(file: DueFile): Promise<void> {
    const { queued, plan } = file;
    const before = plan.merge ? [] : this.#liveLoads(file);
    let committed;
    try {
      committed = await (plan.merge
        ? mergeFile(queued, plan, plan.merge, this.#run)
        : appendFile(queued, plan, this.#run));
    } catch (error) {
      // Its rows go at once, since they may stand in the way of a later file's, as under a unique index.
      await this.#fail(queued, error);
      return this.#recordFailures();
    }
    await this.#afterCommit([{ ...file, load: committed.load, before }], committed.dead);
  }

  async #loadGroup(files: readonly DueFile[]): Promise<void> {
    const { ledger } = this.#run.session;
    const before = new Map(files.map((file) => [file.queued, this.#liveLoads(file)]));
    for await (const part of stageGroup(files, this.#run, { finish: (changes) => ledger.commit(changes) })) {
      if ('alone' in part) await this.#loadAlone(part.alone);
      else {
        const committed = part.staged.map((file) => ({
          ...file,
          load: file.change.load,
          before: before.get(file.queued) ?? [],
        }));
        await this.#afterCommit(committed, part.result);
        for (const { file, error } of part.failed) await this.#fail(file.queued, error);
        await this.#recordFailures();
      }
    }
  }

  /** `before` are the loads that a file had, and `dead` those that died in the commit. */
  async #afterCommit(
    files: readonly (DueFile & { readonly load: Load; readonly before: readonly Load[] })[],
    dead: readonly LoadRange[],
  ): Promise<void> {
    const { job, session } = this.#run;
    const { ledger } = session;
    const deadIds = new Set(dead.map(({ id }) => id));
    const ended: Ended[] = [];
    let replacedRows = 0;
    for (const { queued, plan, load, before } of files) {
      try {
        await job.onHeld?.(queued.file, plan.fetched, ledger.view);
      } catch (error) {
        await this.#fail(queued, error);
        continue;
      }
      const old = before.filter(({ id }) => deadIds.has(id));
      const replaced = old.length > 0 ? old.reduce((sum, { loaded }) => sum + loaded, 0) : undefined;
      warnOfSurprises(queued.file, load, old, ledger.view, job);
      replacedRows += replaced ?? 0;
      ended.push({ queued, outcome: loadedOutcome(load, replaced) });
    }
    if (replacedRows > 0) {
      const [what, whose] =
        files.length === 1
          ? [files[0].queued.file.name, 'it replaces']
          : [`${files.length} files`, 'they replace'];
      sourceContext(job).info(
        `${what}: committed. Removing the ${replacedRows === 1 ? 'row' : `${replacedRows} rows`} that ${whose}.`,
      );
    }
    try {
      if (dead.length > 0) await restoreSuppressedRows(this.#run);
      await ledger.sweep(dead);
    } finally {
      // The files are committed, even if their old versions' rows are left to the next run.
      for (const file of ended) this.#end(file);
    }
  }

  /** Throws when the run as a whole has to stop. */
  async #fail(queued: QueuedFile, thrown: unknown): Promise<void> {
    const { ledger, signal } = this.#run.session;
    const error = thrown instanceof IdKeyFound && this.#hasLoaded ? new TriplineError(LATE_ID) : thrown;
    signal.throwIfAborted();
    if (stopsRun(error)) throw error;
    this.#failures.push({ queued, ...(await describeFailure(queued, error, ledger.view)) });
    if (!this.#groups.isEnabled) await this.#recordFailures();
  }

  async #recordFailures(): Promise<void> {
    const failures = this.#failures.splice(0);
    if (failures.length === 0) return;
    await this.#run.session.ledger.commitAndSweep(failures.flatMap(({ change }) => change ?? []));
    for (const failure of failures) this.#end(failure);
  }

  #end({ queued: { index, file }, outcome }: Ended): void {
    const { job, session } = this.#run;
    if (job.table.merge && ['failed', 'deferred'].includes(outcome.status)) this.#blocker ??= file.name;
    this.#hasLoaded ||= outcome.status === 'loaded';
    job.emit({ type: 'file-ended', file: index, outcome });
    if (file.month && outcome.status !== 'skipped') session.showLedger();
  }
}

export async function loadEach(run: Run): Promise<void> {
  const { job, session } = run;
  const listing = await listRun(session.ledger.view, job);
  warnOfFolderChanges(listing, job);
  await recordFolderChanges(listing, session.ledger);
  // Before a merge, these are only data files that have no rows in the table.
  const forgotten = listing.tables.flatMap((change) => (commitsTogether(change, run) ? [] : change.leaving));
  await session.ledger.commitAndSweep(forgotten.map((file) => ({ type: 'unload', file })));
  await new FileLoader(listing, run).load();
}
