import { outputNames, TriplineError } from '@tripline/core';
import { bindFile } from './bind-file.ts';
import type { BoundFile } from './binder.ts';
import type { ToLoad } from './comparison.ts';
import type { ReadyFile } from './fetch-file.ts';
import type { QueuedFile } from './file-queue.ts';
import { OTHER_DEFINITION, fingerprintDefinition } from './fingerprint.ts';
import type { OpenContext, OpenFile } from './format.ts';
import { planGrowth } from './growth.ts';
import { bindIndexes } from './indexes.ts';
import { sourceContext, type JobConfig, type TableAccess } from './job.ts';
import type { PendingLoad } from './ledger/entry.ts';
import { versionsOf } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import { contentOf } from './listing.ts';
import { bindKey } from './merge/bind-key.ts';
import type { MergeSpec } from './modes.ts';
import { planTasks, type TaskPlan } from './plan-tasks.ts';
import type { RunSchema } from './run-schema.ts';
import { IdKeyFound, refuseKeyless } from './settle-mode.ts';
import type { InputFile } from './source.ts';
import { warnOfRepeats } from './surprises.ts';

/** How a file is to be loaded. Whoever gets one closes `opened`. */
export interface LoadPlan extends BoundFile {
  readonly fetched: ReadyFile;
  readonly opened: OpenFile;
  readonly tasks: TaskPlan;
  /** Set when one row is written for each key. */
  readonly merge?: MergeSpec;
  /** What the ledger will record. It has an id already when it resumes an interrupted load. */
  readonly load: Omit<PendingLoad, 'id'> & { readonly id?: string };
  /** This run has tried the load already, in a group that failed. */
  readonly wasInGroup?: boolean;
}

export type FilePlan =
  | { readonly status: 'skipped' | 'unpublished' | 'deferred'; readonly reason: string }
  | { readonly status: 'due'; readonly plan: LoadPlan };

export interface PlanContext extends JobConfig, Pick<TableAccess, 'emit' | 'signal'> {
  readonly ledger: LedgerView;
  readonly runSchema?: RunSchema;
}

function openContext({ file, index }: QueuedFile, job: PlanContext): OpenContext {
  const context = sourceContext(job);
  return {
    ...context,
    warn: (message) => context.warn(`${file.name}: ${message}`),
    progress: (bytes, totalBytes) => job.emit({ type: 'file-staging', file: index, bytes, totalBytes }),
  };
}

function refuseMixing({ identity }: InputFile, synthetic: boolean, ledger: LedgerView): void {
  if (ledger.distinctLoads(identity).every((load) => load.synthetic === synthetic)) return;
  const other = ledger.entries.find((entry) =>
    ledger.liveLoads(entry).some((load) => load.synthetic !== synthetic),
  );
  if (!other) return;
  const [mine, theirs] = synthetic ? ['synthetic', 'real'] : ['real', 'synthetic'];
  throw new TriplineError(
    `its rows are ${mine}, and the table holds ${theirs} ones (${other.filename}). The two never mix. ` +
      `Load it into another table with --table, or unload the ${theirs} files first.`,
  );
}

/** A month replaces its earlier version unasked, so a much smaller file of that name must not. */
function refuseExcerpt(file: InputFile, rows: number, { ledger, policy }: PlanContext): void {
  const loads = ledger.liveLoads(ledger.entry(file.identity));
  const before = loads.reduce((sum, { read, restores }) => sum + (restores ? 0 : read), 0);
  if (file.month === undefined || rows * 2 >= before || policy.force) return;
  const [count, countBefore] = [rows, before].map((n) => n.toLocaleString('en-US'));
  throw new TriplineError(
    `it has ${count} rows, under half the ${countBefore} of the month that it would replace. ` +
      'If it is an excerpt, give it another name. To replace the month anyway, add --force.',
  );
}

/** A file bound to the table, and which of its rows load in place of which loads. */
interface Extent extends Pick<PendingLoad, 'replaces' | 'continues'> {
  readonly bound: BoundFile;
  /** Set when the user has to decide between replacing and appending. */
  readonly refusal?: string;
}

async function chooseExtent(
  queued: QueuedFile,
  fetched: ReadyFile,
  opened: OpenFile,
  toLoad: ToLoad,
  job: PlanContext,
): Promise<Extent> {
  const context = openContext(queued, job);
  const live = job.ledger.distinctLoads(queued.file.identity);
  const settleInRun = job.runSchema?.settlerOf(queued.file, fetched);
  const binder = { ...job, ...context, beside: live, earlier: live, settleInRun };
  let refusal =
    'it has changed since it was loaded. Add --on-change replace to swap its old rows for the new, ' +
    'or --on-change append to keep both.';
  if (toLoad.kind === 'grown' && toLoad.grownFrom) {
    const quiet = { ...context, warn() {}, progress() {} };
    const growth = await planGrowth(
      {
        opened,
        chain: toLoad.grownFrom,
        definition: fingerprintDefinition(job.table, job.readOptions),
        openPrefix: (prefixBytes) => job.open(fetched.path, { ...queued.file, prefixBytes }, quiet),
      },
      binder,
    );
    if ('bound' in growth) {
      const { bound, replaces, base } = growth;
      return { bound, replaces, continues: base && { load: base.id, rows: base.read } };
    }
    refusal =
      `it has changed since it was loaded. It has grown, but ${growth.obstacle}, so it has to load whole. ` +
      (versionsOf(job.ledger.liveLoads(job.ledger.entry(queued.file.identity))).length > 1
        ? 'Add --on-change append to swap those rows for the new; replace would also remove the versions that were appended before.'
        : 'Add --on-change replace to swap its old rows for the new.');
  }
  const { replaces, needsOnChange } = toLoad;
  // A merged file's earlier rows stay, and so do their columns.
  const beside = binder.beside.filter(({ id }) => job.table.merge || !replaces.includes(id));
  return {
    bound: await bindFile(opened, { ...binder, beside }),
    replaces,
    refusal: needsOnChange ? refusal : undefined,
  };
}

/** Whether an interrupted load of the same content had set out to do just what this one does. */
function canResume(
  pending: PendingLoad,
  load: Omit<PendingLoad, 'id'>,
  toLoad: ToLoad,
  job: PlanContext,
): boolean {
  // With a duplicate key, a load's rows depend on other files, which may have changed since it began.
  if (job.table.distinct || pending.read !== load.read || pending.schema !== load.schema) return false;
  if ((pending.readings ?? load.readings) !== load.readings) return false;
  if (pending.continues?.load !== load.continues?.load) return false;
  // The rows that a grown file has already must not come again, whatever the interrupted run was told.
  const mustGo = toLoad.grownFrom?.filter(({ id }) => load.replaces.includes(id)) ?? [];
  return mustGo.every(({ id }) => pending.replaces.includes(id));
}

/** Checks the columns that `--key`, `--order-by` and `--index` name against a file's. */
function bindFlags(
  binding: BoundFile['binding'],
  { isEmpty }: OpenFile,
  { table, policy, tableState, ledger }: PlanContext,
): Pick<LoadPlan, 'binding' | 'merge'> {
  if (isEmpty) return { binding: { ...binding, table: { ...binding.table, merge: undefined } } };
  if (policy.idIsKey && outputNames(binding.table).includes('_id')) throw new IdKeyFound();
  if (!table.merge) refuseKeyless(policy);
  if (!table.mixesLayouts && !binding.table.documents)
    bindIndexes({ policy, tableState }, binding.table, () => ledger.distinctLoads(''));
  if (!table.merge) return { binding };
  const merge = bindKey(binding, table.merge);
  return { binding: { ...binding, table: { ...binding.table, merge } }, merge };
}

/** An append can take a file's earlier rows out only where it can find them. */
function refuseUntracked(
  { identity }: InputFile,
  { replaces }: LoadPlan['load'],
  { kind }: ToLoad,
  { ledger }: PlanContext,
): void {
  if (
    replaces.length === 0 ||
    ledger
      .liveLoads(ledger.entry(identity))
      .every((load) => !replaces.includes(load.id) || ledger.ownsRows(load))
  )
    return;
  throw new TriplineError(
    `${kind === 'reload' ? 'it is loaded already' : 'it has changed since it was loaded'}, and its earlier rows cannot be ` +
      `found again, since ${ledger.whyUntracked}. Use --key to update them, or --mode replace to load the whole table afresh.`,
  );
}

/** Settles what the comparison could not without opening the file. Throws when the user has to decide. */
async function planLoad(
  queued: QueuedFile,
  fetched: ReadyFile,
  toLoad: ToLoad,
  job: PlanContext,
): Promise<LoadPlan> {
  const { file } = queued;
  const context = openContext(queued, job);
  const opened = job.runSchema?.takeOpened(fetched, context) ?? (await job.open(fetched.path, file, context));
  try {
    await job.executor.ready();
    const { bound, refusal, ...extent } = await chooseExtent(queued, fetched, opened, toLoad, job);
    const { prepared } = bound;
    const { binding, merge } = bindFlags(bound.binding, opened, job);
    const mode = job.policy.mode === 'replace' ? 'replace' : merge && 'merge';
    const load: LoadPlan['load'] = {
      ...contentOf(file, fetched, job),
      ...extent,
      read: prepared.groups.reduce((sum, rows) => sum + rows, 0),
      synthetic: opened.synthetic,
      schema:
        binding.table.carriesAll && !binding.table.documents
          ? JSON.stringify(binding.table.passthrough)
          : undefined,
      hasDocuments: binding.table.documents && true,
      hasIds: binding.table.documents?.known.includes('_id') || undefined,
      readings: bound.readings,
      mode,
      generation: job.ledger.table.generation,
    };
    if (toLoad.kind !== 'reload') refuseMixing(file, load.synthetic, job.ledger);
    const resumed =
      toLoad.resumes && canResume(toLoad.resumes, load, toLoad, job) ? toLoad.resumes : undefined;
    if (!mode) refuseUntracked(file, resumed ?? load, toLoad, job);
    if (!resumed && !mode && toLoad.kind === 'changed') refuseExcerpt(file, load.read, job);
    if (!resumed && refusal) throw new TriplineError(refusal);
    if (!merge) warnOfRepeats(file, fetched, toLoad, job);
    const rowBytes = prepared.rowBytes + job.encodedRowBytes(binding.table);
    const tasks = planTasks(
      prepared.groups,
      rowBytes,
      job.executor.pool,
      job.memoryBytes,
      load.continues?.rows,
      job.maxTaskBytes,
    );
    return { ...bound, binding, merge, fetched, opened, load: resumed ?? load, tasks };
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/** Turns a file's comparison into a reason to skip it, or a plan. It changes nothing in the table, so a dry run shares it. */
export async function planFile(queued: QueuedFile, job: PlanContext): Promise<FilePlan> {
  const { fetched, comparison } = queued;
  if (fetched.kind === 'failed') throw fetched.error;
  if (fetched.kind === 'skipped' || fetched.kind === 'deferred')
    return { status: fetched.kind, reason: fetched.reason };
  if (!comparison) return { status: 'unpublished', reason: 'not yet published' };
  switch (comparison.kind) {
    case 'unchanged':
    case 'moved':
      if (
        comparison.definition &&
        comparison.definition !== fingerprintDefinition(job.table, job.readOptions)
      ) {
        openContext(queued, job).warn(OTHER_DEFINITION);
      }
      return {
        status: 'skipped',
        reason: comparison.from ? `already loaded, and moved from ${comparison.from}` : 'already loaded',
      };
    case 'copy':
      if (!comparison.hasOwnRows)
        return { status: 'skipped', reason: `a copy of ${comparison.original}, which is loaded` };
      throw new TriplineError(
        `it now has the same bytes as ${comparison.original}, which is loaded too. Unload one of the two.`,
      );
    default:
  }
  const plan = await planLoad(queued, fetched as ReadyFile, comparison, job);
  if (job.policy.mode !== 'merge' || plan.merge) return { status: 'due', plan };
  await plan.opened.close();
  return { status: 'skipped', reason: 'it is empty, so there is nothing to merge' };
}
