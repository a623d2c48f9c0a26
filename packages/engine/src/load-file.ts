import { stat } from 'node:fs/promises';
import { ruleNames, withFileFacts, type BoundTable } from '@tripline/core';
import type { LoadWriter } from './destination.ts';
import { findDuplicates } from './duplicates/find.ts';
import type { FileOutcome } from './events.ts';
import { refuseChanged, type ReadyFile } from './fetch-file.ts';
import type { QueuedFile } from './file-queue.ts';
import { sourceContext, type Job } from './job.ts';
import type { FileChange, FileRecord } from './ledger/changes.ts';
import { loadTimeOf, type Load, type LoadRange, type PendingLoad } from './ledger/entry.ts';
import { rowsRead } from './ledger/versions.ts';
import { freshLoadId } from './load-ids.ts';
import { writeWinners } from './merge/write-winners.ts';
import type { LoadPlan } from './plan-load.ts';
import type { InputFile } from './source.ts';
import { writeRows, type FileLoad, type OpenWriter, type Run, type WrittenRows } from './write-rows.ts';

export function fileRecord({ identity, name, month, origin, location, part }: InputFile): FileRecord {
  return { identity, filename: name, month, origin, location, partOf: part?.table };
}

/** `refuseChanged` for every task. That may read the whole file, so it is asked again only after a write or a touch. */
function watchFile(fetched: ReadyFile): () => Promise<void> {
  let last: { version: string; verdict: Promise<void> } | undefined;
  return async () => {
    const now = await stat(fetched.path, { bigint: true }).catch(() => undefined);
    if (!now) return refuseChanged(fetched);
    const version = [now.ino, now.size, now.mtimeNs, now.ctimeNs].join();
    if (last?.version !== version) last = { version, verdict: refuseChanged(fetched) };
    return last.verdict;
  };
}

/** The change that commits a file whose rows are written and counted. */
export type StagedFile<Writer extends LoadWriter = LoadWriter> = FileChange & {
  type: 'finish';
  writer: Writer;
};

export interface CommittedFile {
  readonly load: Load;
  /** The loads that died in the commit, whose rows are yet to be swept. */
  readonly dead: readonly LoadRange[];
}

export function beginChange({ file }: QueuedFile, pending: PendingLoad): FileChange {
  return { type: 'begin', file: fileRecord(file), pending };
}

/** The table, with what its expressions ask about this file filled in. */
export function boundTableOf(
  { file }: QueuedFile,
  { binding, opened }: LoadPlan,
  pending: PendingLoad,
): BoundTable {
  const columns = opened.columns.map(({ name }) => name);
  return withFileFacts(binding.table, { name: file.name, columns, loadTime: loadTimeOf(pending) });
}

export function finishChange<Writer extends LoadWriter>(
  { file }: QueuedFile,
  { fetched, binding, merge }: LoadPlan,
  { replaces, ...begun }: PendingLoad,
  {
    writer,
    loaded,
    rejected,
    codes,
    keys,
    twins,
  }: Omit<WrittenRows<Writer>, 'read'> & Pick<Load, 'keys' | 'twins'>,
  job: Job,
): StagedFile<Writer> {
  const inRuleOrder = ruleNames(binding.table).filter((rule) => Object.hasOwn(rejected, rule));
  const load: Load = {
    ...begun,
    ownsNoRows: merge || job.tableState?.lacksLoadIds ? true : undefined,
    mergedBy: merge && {
      key: merge.key,
      orderBy: merge.orderBy,
      keepsIds: binding.table.documents && job.policy.keepsDocumentIds,
    },
    loaded,
    rejected: Object.fromEntries(inRuleOrder.map((rule) => [rule, rejected[rule]])),
    processed_at: new Date().toISOString(),
    codes,
    keys,
    twins,
  };
  return { type: 'finish', file: fileRecord(file), load, replaces, writer, version: fetched.version };
}

/** Records a file's load as pending, and writes its rows. */
export async function stageFile<Writer extends LoadWriter>(
  queued: QueuedFile,
  plan: LoadPlan,
  run: Run,
  open: OpenWriter<Writer>,
): Promise<StagedFile<Writer>> {
  const { index, file } = queued;
  const { fetched, opened, merge } = plan;
  const { ledger } = run.session;
  const isResumed = plan.load.id !== undefined;
  if (isResumed && !plan.wasInGroup)
    sourceContext(run.job).info(`${file.name}: finishing an interrupted load.`);
  // The footer was read after the file was hashed.
  await refuseChanged(fetched);
  const pending: PendingLoad = { ...plan.load, id: plan.load.id ?? (await freshLoadId(plan.load.read, run)) };
  await ledger.commitAndSweep([beginChange(queued, pending)]);

  if (opened.guessedHeader)
    run.job.emit({ type: 'header-guessed', file: index, names: opened.guessedHeader });
  const table = boundTableOf(queued, plan, pending);
  const fileLoad: FileLoad = {
    ...plan,
    binding: { ...plan.binding, table },
    name: file.name,
    index,
    isResumed,
    checkFile: watchFile(fetched),
  };
  const { duplicates, keys, twins } = await findDuplicates(fileLoad, opened.columns, pending, run);
  const written = await (merge
    ? writeWinners({ ...fileLoad, duplicates }, merge, pending, run, open)
    : writeRows({ ...fileLoad, duplicates }, pending, run, open));
  return finishChange(queued, plan, pending, { ...written, keys, twins }, run.job);
}

export async function appendFile(queued: QueuedFile, plan: LoadPlan, run: Run): Promise<CommittedFile> {
  const staged = await stageFile(queued, plan, run, (...load) => run.job.destination.openLoad(...load));
  return { load: staged.load, dead: await run.session.ledger.commit([staged]) };
}

export function loadedOutcome(load: Load, replaced: number | undefined): FileOutcome {
  const { loaded, rejected, inserted, updated } = load;
  return { status: 'loaded', read: rowsRead(load), loaded, rejected, replaced, inserted, updated };
}
