// Reads a file again as its loads read it, through the engine's own binding, rules and fields.
import {
  DUPLICATE_RULE,
  SUPERSEDED_RULE,
  UNREADABLE_RULE,
  outputColumns,
  withFileFacts,
  type NamedType,
} from '@tripline/core';
import { bindFile } from '../bind-file.ts';
import type { LoadWriter } from '../destination.ts';
import { findRejectedDuplicates } from '../duplicates/find.ts';
import { restoredRows } from '../duplicates/restored-rows.ts';
import { rowsWithin } from '../duplicates/row-lists.ts';
import type { OpenFile } from '../format.ts';
import type { Job } from '../job.ts';
import { loadTimeOf, type Load } from '../ledger/entry.ts';
import { Loader } from '../loader.ts';
import { bindKey } from '../merge/bind-key.ts';
import { findSuperseded, findUnreadable } from '../merge/superseded.ts';
import type { MergeSpec } from '../modes.ts';
import { planTasks } from '../plan-tasks.ts';
import type { RowCounts } from '../row-counts.ts';
import { retryFor } from '../session.ts';
import type { InputFile } from '../source.ts';
import type { FileLoad, ReadingRun } from '../write-rows.ts';
import type { StoredValues } from './contract.ts';
import { Uncomparable, type LoadState } from './loads.ts';

const MAX_TASK_BYTES = 32 << 20;

/** A file on disk whose first `prefixBytes`, or all its bytes, are those that were loaded. */
export interface SourceFile extends Pick<InputFile, 'part'> {
  readonly path: string;
  readonly prefixBytes?: number;
}

/** The rows that a load left out for another cause than its rules. */
export interface LeftOut {
  readonly duplicates?: Float64Array;
  readonly superseded?: Float64Array;
  /** By the destination, which could not hold them. */
  readonly refused?: Float64Array;
  /** Of a load that restored suppressed rows: the only rows that it has. */
  readonly only?: Float64Array;
}

/** One version of a file, bound as some of its loads were. Whoever opens one closes it. */
export class LoadReader {
  readonly #opened: OpenFile;
  readonly #bound: Omit<FileLoad, 'tasks'>;
  readonly #run: ReadingRun;
  readonly #merge?: MergeSpec;

  private constructor(opened: OpenFile, bound: Omit<FileLoad, 'tasks'>, job: Job) {
    const merge = job.table.merge && !opened.isEmpty ? bindKey(bound.binding, job.table.merge) : undefined;
    const session = { signal: job.signal, retry: retryFor(job) };
    this.#opened = opened;
    this.#merge = merge;
    this.#bound = { ...bound, binding: { ...bound.binding, table: { ...bound.binding.table, merge } } };
    this.#run = { job, session, loader: new Loader(job, session) };
  }

  static async open({ entry, load, merge }: LoadState, source: SourceFile, given: Job): Promise<LoadReader> {
    const table = { ...given.table, merge, keepsId: merge?.key.join() === '_id' };
    const job = { ...given, table, policy: { force: false, keepsDocumentIds: load.mergedBy?.keepsIds } };
    const name = load.loadedAs ?? entry.filename;
    const folders =
      load.folders === undefined ? undefined : (JSON.parse(load.folders) as InputFile['folders']);
    const quiet = { signal: job.signal, info() {}, warn() {}, progress() {} };
    const opened = await job.open(source.path, { ...source, name, folders, month: entry.month }, quiet);
    try {
      return new LoadReader(
        opened,
        { ...(await bindFile(opened, { ...job, ...quiet, beside: [load] })), name },
        job,
      );
    } catch (error) {
      await opened.close();
      throw error;
    }
  }

  get columns(): NamedType[] {
    return outputColumns(this.#bound.binding.table);
  }

  /** The names that a merge of the file writes. Undefined where it writes all of `columns`. */
  async mergedNames(): Promise<readonly string[] | undefined> {
    return this.#bound.allFields?.() ?? this.#merge?.columns;
  }

  close(): Promise<void> {
    return this.#opened.close();
  }

  /** With `isThorough`, it also makes the searches that only a few files need. */
  async findLeftOut({ entry, load }: LoadState, stored: StoredValues, isThorough: boolean): Promise<LeftOut> {
    const run = this.#run;
    if (load.restores) {
      const isRestored = await restoredRows(run.job, [entry]);
      const base = this.#baseOf(entry.loads, load);
      const only: number[] = [];
      for (let row = 1; row <= base.read; row++) if (isRestored(base.id, row)) only.push(row);
      return { only: Float64Array.from(only) };
    }
    const whole = this.#fileLoad(load);
    const has = (rule: string): boolean => load.rejected[rule] > 0;
    const duplicates =
      run.job.table.distinct && has(DUPLICATE_RULE)
        ? await findRejectedDuplicates(whole, this.#opened.columns, load, run)
        : undefined;
    const fileLoad = { ...whole, duplicates };
    const isMerged = this.#merge && (isThorough || has(SUPERSEDED_RULE));
    const encoding =
      (isThorough || isMerged) && has(UNREADABLE_RULE) && stored.refusingEncoding?.(whole.binding.table);
    const refused = encoding ? await findUnreadable(fileLoad, { encoding }, run) : undefined;
    const superseded = isMerged ? await findSuperseded(fileLoad, this.#merge, run, refused) : undefined;
    return { duplicates, superseded, refused };
  }

  /** Runs a load's tasks or, with `rows`, those that have these rows. */
  read(
    { entry, load }: LoadState,
    { duplicates, superseded, only }: LeftOut,
    writer: Pick<LoadWriter, 'encoding' | 'write'>,
    rows?: Float64Array,
  ): Promise<RowCounts> {
    const { binding, prepared, tasks } = this.#fileLoad(this.#baseOf(entry.loads, load));
    const wanted = rows ?? only;
    return this.#run.loader.run({
      plan: {
        ...tasks,
        ranges: tasks.ranges.filter((range) => !wanted || rowsWithin(wanted, range).length > 0),
      },
      writer,
      task: (range) => ({
        ...binding,
        slice: prepared.slice(range),
        rowFilter: {
          isQuiet: true,
          duplicates: duplicates && rowsWithin(duplicates, range),
          superseded: superseded && rowsWithin(superseded, range),
          only: only && rowsWithin(only, range),
        },
      }),
    });
  }

  #baseOf(loads: readonly Load[], load: Load): Load {
    return loads.find(({ id }) => id === load.restores?.load) ?? load;
  }

  /** A grown file's load has only some of its rows. */
  #fileLoad(load: Load): FileLoad {
    const { job } = this.#run;
    const { binding, prepared, name } = this.#bound;
    let left = load.read;
    const groups = prepared.groups.map((rows) => Math.max(0, Math.min(rows, (left -= rows) + rows)));
    if (left > 0)
      throw new Uncomparable('unreadable', `it now reads as fewer rows than the ${load.read} of its load.`);
    const columns = this.#opened.columns.map((column) => column.name);
    const table = withFileFacts(binding.table, { name, columns, loadTime: loadTimeOf(load) });
    const rowBytes = prepared.rowBytes + job.encodedRowBytes(table);
    const tasks = planTasks(
      groups,
      rowBytes,
      job.executor.pool,
      job.memoryBytes,
      load.continues?.rows,
      MAX_TASK_BYTES,
    );
    return { ...this.#bound, binding: { ...binding, table }, tasks };
  }
}
