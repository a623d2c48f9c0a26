import { ROW_NUMBER, columnsIn, expressionsOf, type BoundTable, type DataType } from '@tripline/core';
import type { LoadWriter } from '../destination.ts';
import type { KeyColumns } from '../duplicates/dedup-store.ts';
import { mergeRows, rowsWithin } from '../duplicates/row-lists.ts';
import { stageRows } from '../duplicates/stage-rows.ts';
import { sourceContext } from '../job.ts';
import type { MergeSpec } from '../modes.ts';
import type { Task } from '../task/task.ts';
import type { FileLoad, ReadingRun } from '../write-rows.ts';

const NONE = new Float64Array();

/** DuckDB cuts an instant to microseconds, and keeps every digit of a time with no zone. */
function exactInDuckDb(type: DataType): DataType {
  return type.kind === 'timestamp' ? { ...type, zoned: false } : type;
}

/** In the warning of the scan's Parquet writer, which cuts times as every destination does. */
const LOST_DIGITS = 'digits below a microsecond';

/** The columns of the key and the order that may have such digits. */
function nanosecondColumns({ binding }: FileLoad, { key, orderBy }: MergeSpec): string[] {
  return binding.table.passthrough
    .filter(({ name }) => key.includes(name) || name === orderBy)
    .filter(({ type }) => 'unit' in type && type.unit === 'nanosecond')
    .map(({ name }) => `"${name}"`);
}

/** Reads only the key, the order and what the rules need. Its columns have plain names, whatever the file's are. */
function keyScan(
  { binding, needs }: FileLoad,
  { key, orderBy }: MergeSpec,
): { binding: Pick<Task, 'table' | 'columns' | 'passthrough'>; unread: number[]; names: KeyColumns } {
  const { columns, rules, references, passthrough, fields } = binding.table;
  const hasOrder =
    orderBy !== undefined && passthrough.find(({ name }) => name === orderBy)?.type.kind !== 'null';
  const names = {
    key: key.map((_, i) => `key${i}`),
    prefer: hasOrder ? 'prefer' : undefined,
    row: 'row_in_file',
  };
  const wanted = [...key, ...(hasOrder ? [orderBy] : [])].map((name, i) => ({
    name: names.key.at(i) ?? 'prefer',
    at: passthrough.findIndex((column) => column.name === name),
    field: fields.find((field) => field.name === name),
  }));
  const passed = wanted.filter(({ at }) => at >= 0);
  const table: BoundTable = {
    columns,
    rules,
    references,
    merge: { key: names.key },
    passthrough: passed.map(({ name, at }) => ({ name, type: exactInDuckDb(passthrough[at].type) })),
    fields: [
      ...wanted.flatMap(({ name, field }) => (field ? { ...field, name } : [])),
      { name: names.row, type: 'int64', value: { op: 'column', name: ROW_NUMBER } },
    ],
  };
  const used = new Set(expressionsOf(table).flatMap(columnsIn));
  // Here the columns have other names, so a cell that fails the file is left for the load to report.
  const sources = passed
    .map(({ at }) => binding.passthrough[at])
    .map((source) => source && { ...source, isStrict: false });
  const read = new Set(
    [...sources, ...binding.columns.filter((_, i) => used.has(columns[i].name))].map(
      (source) => source?.sliceIndex,
    ),
  );
  return {
    binding: { table, columns: binding.columns, passthrough: sources },
    unread: [...needs.keys()].filter((index) => !read.has(index)),
    names: { ...names, keepsLast: true },
  };
}

/** The rows of a file that lose to another with the same key. Those in `unreadable` take no part. */
export async function findSuperseded(
  fileLoad: FileLoad,
  merge: MergeSpec,
  run: ReadingRun,
  unreadable: Float64Array = NONE,
): Promise<Float64Array> {
  const { prepared, tasks: plan, duplicates = NONE, index } = fileLoad;
  const rows = plan.ranges.reduce((sum, range) => sum + range.rows, 0);
  const fine = nanosecondColumns(fileLoad, merge);
  if (rows < (fine.length > 0 ? 1 : 2)) return NONE;
  const warnings = new Set<string>();
  const { binding, unread, names } = keyScan(fileLoad, merge);
  const leftOut = mergeRows([duplicates, unreadable]);
  const dedup = await run.job.dedupStore(run.session.signal);
  try {
    if (index !== undefined) run.job.emit({ type: 'file-scanning', file: index });
    const files = await stageRows(binding.table, dedup, run, {
      plan,
      task: (range) => ({
        ...binding,
        slice: prepared.slice(range, unread),
        rowFilter: { isQuiet: true, duplicates: rowsWithin(leftOut, range) },
      }),
      checkFile: async () => fileLoad.checkFile?.(),
      inspect: (output) => output.warnings.forEach((warning) => warnings.add(warning)),
    });
    // A second search of the file has nothing new to say.
    if (unreadable === NONE && [...warnings].some((warning) => warning.includes(LOST_DIGITS))) {
      sourceContext(run.job).warn(
        `${fileLoad.name}: some times in ${fine.join(' or ')} have ${LOST_DIGITS}. The merge takes times that differ ` +
          'only in those for equal, so a row may take the place of another.',
      );
    }
    return await dedup.repeated(
      files.map(({ path }) => path),
      names,
    );
  } finally {
    await dedup.close();
  }
}

/** Reads and encodes every row, writes none, and returns those that would be rejected as unreadable. */
export async function findUnreadable(
  { binding, prepared, tasks: plan, duplicates = NONE }: FileLoad,
  { encoding }: Pick<LoadWriter, 'encoding'>,
  { loader }: ReadingRun,
): Promise<Float64Array> {
  const found: Float64Array[] = [];
  await loader.run({
    plan,
    writer: { encoding, write: () => Promise.resolve() },
    task: (range) => ({
      ...binding,
      slice: prepared.slice(range),
      rowFilter: { duplicates: rowsWithin(duplicates, range) },
    }),
    inspect: ({ rejected: { rows, rules } }) =>
      void found.push(Float64Array.from(rows.filter((_, i) => rules[i] === 0))),
  });
  return mergeRows(found);
}
