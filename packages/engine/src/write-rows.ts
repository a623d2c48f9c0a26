import { TriplineError, type BoundTable } from '@tripline/core';
import type { BoundFile } from './binder.ts';
import { rowsWithin } from './duplicates/row-lists.ts';
import type { LoadWriter } from './destination.ts';
import type { RowCounts } from './row-counts.ts';
import { sourceContext, type Job } from './job.ts';
import { LoadCodes } from './ledger/codes.ts';
import type { Load, PendingLoad } from './ledger/entry.ts';
import { rowsRead } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import type { Loader } from './loader.ts';
import type { TaskPlan } from './plan-tasks.ts';
import { examplePicker } from './rejects/rejected-row.ts';
import type { Session } from './session.ts';
import { UnreadableRows } from './unreadable.ts';

/** What it takes to read files, which needs no lease. */
export interface ReadingRun {
  readonly job: Job;
  readonly session: Pick<Session, 'signal' | 'retry'>;
  readonly loader: Loader;
}

export interface Run extends ReadingRun {
  readonly session: Session;
  /** While a replacement is staged: the ledger as it will be. */
  readonly comingLedger?: LedgerView;
}

/** A file on its way into a pending load. */
export interface FileLoad extends BoundFile {
  readonly name: string;
  /** Its index in the run, if the summary lists it. */
  readonly index?: number;
  readonly tasks: TaskPlan;
  readonly isResumed?: boolean;
  /** The numbers of the rows to reject as duplicates, ascending. */
  readonly duplicates?: Float64Array;
  /** In a merge, those of the rows that lose to another of the file. */
  readonly superseded?: Float64Array;
  /** Throws if the file's bytes are no longer those that the ledger was told of. */
  checkFile?(): Promise<void>;
}

/** Begins an attempt at a load. */
export type OpenWriter<Writer extends LoadWriter> = (
  load: PendingLoad,
  table: BoundTable,
  resumed: boolean,
) => Promise<Writer>;

export type WrittenRows<Writer extends LoadWriter> = RowCounts & Pick<Load, 'codes'> & { writer: Writer };

/** How often a file is written when the destination turns out to have lost rows that it had accepted. */
const MAX_ATTEMPTS = 3;

/** Runs a file's tasks into a pending load. Returns once every kept row is durable and counted, ready for the commit. */
export async function writeRows<Writer extends LoadWriter>(
  fileLoad: FileLoad,
  pending: PendingLoad,
  run: Run,
  open: OpenWriter<Writer>,
): Promise<WrittenRows<Writer>> {
  const { index: file, name, tasks: plan, binding, prepared, duplicates, superseded } = fileLoad;
  const { job, session, loader } = run;
  const { read: rows, synthetic } = pending;
  for (let attempt = 1; ; attempt++) {
    if (file !== undefined)
      job.emit({ type: 'file-started', file, rows: rowsRead(pending), tasks: plan.ranges.length, synthetic });
    const resumed = attempt > 1 || fileLoad.isResumed === true;
    const writer = await session.retry(() => open(pending, binding.table, resumed));
    const rejects = job.rejects.create(pending.id, job.table);
    const unreadable = new UnreadableRows(rows);
    const codes = new LoadCodes();
    const pickExamples = examplePicker(job.table);
    const counts = await loader
      .run({
        file,
        plan,
        writer,
        task: (range) => ({
          ...binding,
          slice: prepared.slice(range),
          rowFilter: (duplicates ?? superseded) && {
            duplicates: duplicates && rowsWithin(duplicates, range),
            superseded: superseded && rowsWithin(superseded, range),
          },
        }),
        checkFile: async () => fileLoad.checkFile?.(),
        inspect({ rejected, tallies }) {
          const examples = pickExamples(rejected);
          if (file !== undefined && examples.length > 0) job.emit({ type: 'rows-rejected', file, examples });
          unreadable.add(rejected);
          codes.add(tallies);
        },
        keepRejected: (task, rejected) => rejects.add(task, rejected),
      })
      .then(
        (written) => rejects.finish().then(() => written),
        async (error: unknown) => {
          await rejects.discard();
          throw error;
        },
      );
    await fileLoad.checkFile?.();

    if (file !== undefined) job.emit({ type: 'file-committing', file });
    const found = await session.retry(() => writer.seal());
    if (found === counts.loaded) {
      if (unreadable.warning) sourceContext(job).warn(`${name}: ${unreadable.warning}`);
      return { ...counts, codes: codes.stored, writer };
    }
    const mismatch = `${counts.loaded} rows were written, and the table holds ${found} of them`;
    if (found > counts.loaded || attempt === MAX_ATTEMPTS) {
      throw new TriplineError(
        `${mismatch}. Check that nothing else deletes from it, such as a TTL index or a cap.`,
      );
    }
    sourceContext(job).warn(`${name}: ${mismatch}. Writing the missing ones again.`);
  }
}
