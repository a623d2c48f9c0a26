import { TriplineError, canBeUnreadable, columnsIn, expressionsOf, type FileColumn } from '@tripline/core';
import type { FileLoad, ReadingRun, Run } from '../write-rows.ts';
import { sourceContext } from '../job.ts';
import type { Load, PendingLoad } from '../ledger/entry.ts';
import { artifactsOf, fetchArtifacts, keyFileName, monthOfKeyFile } from './artifacts.ts';
import { includesRow, mergeRows, rowsWithin } from './row-lists.ts';
import { stageRows } from './stage-rows.ts';
import { keyColumns, keySignature, loadSignature, keysTable, suppressedRowsTable } from './tables.ts';
import type { DedupStore } from './dedup-store.ts';

export type Duplicates = Pick<FileLoad, 'duplicates'> & Pick<Load, 'keys' | 'twins'>;

interface NamedFile {
  readonly name: string;
  readonly path: string;
}

async function stageKeys(
  fileLoad: FileLoad,
  found: readonly FileColumn[],
  load: Pick<Load, 'bytes' | 'read'>,
  dedup: DedupStore,
  run: ReadingRun,
): Promise<NamedFile[]> {
  const { binding, needs, prepared, tasks: plan, index } = fileLoad;
  const table = keysTable(binding.table);
  const used = new Set(expressionsOf(table).flatMap(columnsIn));
  // A row that will be rejected as unreadable must not win over its duplicate, so any column that could do that is read.
  const unread = binding.columns.flatMap((source, i) => {
    const { name, type } = table.columns[i];
    return !source || used.has(name) || canBeUnreadable(found[needs[source.sliceIndex].index].kind, type)
      ? []
      : source.sliceIndex;
  });
  const { bytes: totalBytes, read } = load;
  let done = 0;
  const report = (rows: number): void => {
    const bytes = Math.round((totalBytes * (done += rows)) / (read || 1));
    if (index !== undefined) run.job.emit({ type: 'file-staging', file: index, bytes, totalBytes });
  };
  report(0);
  const files = await stageRows(table, dedup, run, {
    plan,
    task: (range) => ({
      ...binding,
      table,
      slice: prepared.slice(range, unread),
      rowFilter: { isQuiet: true },
    }),
    inspect: (_, { rows }) => report(rows),
  });
  return files.map(({ path, month }, part) => ({ path, name: keyFileName(month, part) }));
}

/** One file's search for the rows that it repeats, of its own and of other files. */
class DuplicateSearch {
  readonly #fileLoad: FileLoad;
  readonly #pending: PendingLoad;
  readonly #run: Run;
  readonly #dedup: DedupStore;

  constructor(fileLoad: FileLoad, pending: PendingLoad, run: Run, dedup: DedupStore) {
    this.#fileLoad = fileLoad;
    this.#pending = pending;
    this.#run = run;
    this.#dedup = dedup;
  }

  async find(found: readonly FileColumn[]): Promise<Duplicates> {
    const { table } = this.#run.job;
    const keyFiles = await stageKeys(this.#fileLoad, found, this.#pending, this.#dedup, this.#run);
    const repeated = await this.#dedup.repeated(
      keyFiles.map(({ path }) => path),
      keyColumns(table),
    );
    const { rows, behind } = await this.#findShared(keyFiles);
    const suppressedRows = rows.filter((row) => !includesRow(repeated, row));
    return {
      duplicates: mergeRows([repeated, suppressedRows]),
      keys: { shape: loadSignature(table), files: await this.#saveArtifacts(keyFiles) },
      twins:
        suppressedRows.length > 0
          ? { files: await this.#saveArtifacts(await this.#stageSuppressedRows(suppressedRows)), behind }
          : undefined,
    };
  }

  async #stageSuppressedRows(rows: Float64Array): Promise<NamedFile[]> {
    const { binding, prepared, tasks: plan } = this.#fileLoad;
    const table = suppressedRowsTable(binding.table);
    const files = await stageRows(table, this.#dedup, this.#run, {
      plan: { ...plan, ranges: plan.ranges.filter((range) => rowsWithin(rows, range).length > 0) },
      task: (range) => ({
        ...binding,
        table,
        slice: prepared.slice(range),
        rowFilter: { isQuiet: true, only: rowsWithin(rows, range) },
      }),
    });
    return files.map(({ path }, part) => ({ path, name: `twins-${part}` }));
  }

  /** The loads that stay in the table, and whose keys can be compared with this one's. */
  #comparableLoads(): Load[] {
    const { job, session, comingLedger: view = session.ledger.view } = this.#run;
    // In a merge, the key settles which file's row stays.
    if (job.table.merge) return [];
    const signature = keySignature(job.table);
    return view.entries.flatMap((entry) => {
      const staying = view
        .liveLoads(entry)
        .filter(({ id, restores }) => !restores && !this.#pending.replaces.includes(id));
      const comparable = staying.filter(({ keys }) => keys?.shape.split(':')[0] === signature);
      if (comparable.length < staying.length) {
        sourceContext(job).warn(
          `${this.#fileLoad.name}: it is not checked for duplicates of ${entry.filename}, which was loaded with another ` +
            'key or none. Load that file again with --force.',
        );
      }
      return comparable;
    });
  }

  async #findShared(keyFiles: readonly NamedFile[]): Promise<{ rows: Float64Array; behind: string[] }> {
    const comparableLoads = this.#comparableLoads();
    const lists: Float64Array[] = [];
    const behind = new Set<string>();
    for (const month of new Set(keyFiles.map(({ name }) => monthOfKeyFile(name)))) {
      const isOfMonth = (name: string): boolean => monthOfKeyFile(name) === month;
      const others: { load: Load; path: string }[] = [];
      for (const load of comparableLoads) {
        const paths = await fetchArtifacts(
          load,
          load.keys?.files.filter(isOfMonth) ?? [],
          this.#dedup,
          this.#run,
        );
        others.push(...paths.map((path) => ({ load, path })));
      }
      if (others.length === 0) continue;
      const own = keyFiles.filter(({ name }) => isOfMonth(name)).map(({ path }) => path);
      const { rows, holders } = await this.#dedup.shared(
        own,
        others.map(({ path }) => path),
        keyColumns(this.#run.job.table),
      );
      lists.push(rows);
      for (const holder of holders) behind.add(others[holder].load.id);
    }
    return { rows: mergeRows(lists), behind: [...behind].sort() };
  }

  async #saveArtifacts(files: readonly NamedFile[]): Promise<string[]> {
    const { job, session } = this.#run;
    for (const { name, path } of files)
      await session.retry(() => artifactsOf(job.destination).save(this.#pending.id, name, path));
    return files.map(({ name }) => name);
  }
}

/** Finds a file's duplicates before its tasks run, and saves with its load the keys that later files are compared with. */
export async function findDuplicates(
  fileLoad: FileLoad,
  found: readonly FileColumn[],
  pending: PendingLoad,
  run: Run,
): Promise<Duplicates> {
  if (!run.job.table.distinct) return {};
  const dedup = await run.job.dedupStore(run.session.signal);
  try {
    return await new DuplicateSearch(fileLoad, pending, run, dedup).find(found);
  } finally {
    await dedup.close();
  }
}

/** The rows that a committed load rejected as duplicates: those that its file repeats, and those that it kept as suppressed. */
export async function findRejectedDuplicates(
  fileLoad: FileLoad,
  found: readonly FileColumn[],
  load: Load,
  run: ReadingRun,
): Promise<Float64Array> {
  const { job, session } = run;
  const dedup = await job.dedupStore(session.signal);
  try {
    const columns = keyColumns(job.table);
    const keyFiles = await stageKeys(fileLoad, found, load, dedup, run);
    const repeated = await dedup.repeated(
      keyFiles.map(({ path }) => path),
      columns,
    );
    const paths: string[] = [];
    for (const name of load.twins?.files ?? []) {
      const scratch = await dedup.newPath();
      const path = await session.retry(() => artifactsOf(job.destination).fetch(load.id, name, scratch));
      if (path === undefined)
        throw new TriplineError(`the record of its suppressed rows (${name}) has been deleted.`);
      paths.push(path);
    }
    return paths.length === 0
      ? repeated
      : mergeRows([repeated, await dedup.saveUnshared(paths, [], columns, await dedup.newPath())]);
  } finally {
    await dedup.close();
  }
}
