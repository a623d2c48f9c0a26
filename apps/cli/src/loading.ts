import { existsSync } from 'node:fs';
import {
  PIPELINE_FLAGS,
  PIPELINE_NAMES,
  UsageError,
  isModulePath,
  type PipelineFlags,
  type RunOptions,
  type RunResult,
} from '@tripline/api/internal';
import { EXIT, PIPELINE_WORD, PUBLISH_FLAG, TABLE_FLAGS, type TableFlags } from './command.ts';
import { names, number, repeated, text, toggle, type Flags } from './flags.ts';
import { log, print, printJson, reportFailure } from './terminal/output.ts';
import { describeClosingReports, describePublished } from './terminal/reports.ts';
import { describeRun, foundNothingNew } from './terminal/run-summary.ts';
import { describeAccess } from './terminal/data-access.ts';

// What the commands that load have in common.

export const LOAD_WORDS: Record<string, string> = {
  ...PIPELINE_WORD,
  input: 'Files, folders, globs, http(s) URLs, or s3:// or gs:// addresses',
};

export interface LoadFlags
  extends TableFlags, Omit<RunOptions, 'pipeline' | 'inputs' | 'signal' | 'onProgress' | 'type' | 'rename'> {
  readonly rename?: readonly string[];
  readonly type?: readonly string[];
}

/** The flags that the built-in pipelines declare. */
const DECLARED_FLAGS = Object.fromEntries(
  Object.entries(PIPELINE_FLAGS).map(([name, { describe, shownDefault }]) => [
    name,
    text(describe, shownDefault),
  ]),
) as Flags<PipelineFlags>;

export const LOAD_FLAGS: Flags<LoadFlags> = {
  ...DECLARED_FLAGS,
  until: text('bronze or gold, to stop a layered pipeline at that layer'),
  publish: PUBLISH_FLAG,
  workers: number('Workers in the pool', '4'),
  cores: number('Threads in each worker', '2'),
  memory: text('Bounds the tasks and batches in flight', '384MB'),
  cluster: text('redis://host: give the tasks to the workers that have joined it'),
  advertise: text('host[:port] by which those workers reach this machine', 'as Redis does'),
  minWorkers: number('How many of them to wait for', '1'),
  workerWait: number('Seconds to wait for them', '60'),
  mode: text('append, replace or merge', "append, or merge by the table's key"),
  key: text('Merge by these columns, as in id or shop,sku'),
  orderBy: text('In a merge, the greatest value of this column wins', 'the last row'),
  index: repeated('An index to build, as in a,b or unique:a. May be repeated'),
  keepCopies: toggle('Load a file although another has the same bytes'),
  format: text('delta, for a Delta table in a lake', 'what the table is, or parquet'),
  force: toggle('Load files again though they have not changed'),
  onChange: text('replace or append, for a changed file that is not a month'),
  delimiter: text('Between the fields of CSV: one sign, or tab', 'detected'),
  encoding: text('Of CSV, such as windows-1252 or shift_jis', 'detected'),
  header: toggle('CSV has a row of names; --no-header if it has none', 'detected'),
  headerLine: number('The line of CSV on which the header stands', 'detected'),
  null: repeated("A word that is null in CSV where it has no quotes, such as NA or ''. May be repeated"),
  quote: text('double, or none if quotes in CSV are plain text', 'detected'),
  escape: text('double or backslash: how CSV writes a quote within quotes', 'detected'),
  dateFormat: text('dmy, mdy or ymd, for dates such as 01/02/2024', 'detected'),
  decimal: text('point or comma, for numbers in text', 'detected'),
  type: repeated("A column's type, as in zip=string or '*=string'. May be repeated", 'detected'),
  select: names('Keep only these columns, in this order, as in id,name'),
  exclude: names('Leave these columns out, as in notes,password'),
  rename: repeated("A column's new name, as in old=new. Other flags take the new name. May be repeated"),
  clustered: toggle('Cluster a new collection on _id; --no-clustered for an ordinary one', 'on'),
  taskTimeout: number('Seconds after which a busy thread counts as hung', '120'),
  ...TABLE_FLAGS,
};

/** The pipeline may be left out, so the first word is an input if it looks like one. */
export function splitWords(words: readonly string[]): Pick<RunOptions, 'pipeline' | 'inputs'> {
  const [first, ...rest] = words;
  if (first === undefined || PIPELINE_NAMES.includes(first) || isModulePath(first))
    return { pipeline: first, inputs: rest };
  if (first === '-' || /[./\\*?]/.test(first) || existsSync(first)) return { inputs: words };
  throw new UsageError(
    `"${first}" is not a command, a pipeline or a file. The pipelines are ${PIPELINE_NAMES.join(', ')}. See tripline --help.`,
  );
}

/** Prints how a run ended, and returns its exit code. */
export function reportRun(result: RunResult, options: LoadFlags & Pick<RunOptions, 'pipeline'>): number {
  const { json, pipeline } = options;
  const { summary, failure } = result;
  if (failure instanceof UsageError) throw failure;
  const access = describeAccess(result, options, pipeline);
  if (json) {
    printJson(summary);
    for (const line of [...(foundNothingNew(summary) ? ['Nothing new to process.'] : []), ...access])
      log(line);
  } else {
    print(describeRun(summary), access, describeClosingReports(result));
  }
  for (const line of describePublished(summary.published ?? [])) (json ? log : print)(line);
  for (const { error } of summary.files) if (error !== undefined) reportFailure(error);
  if (failure !== undefined) reportFailure(summary.state === 'interrupted' ? summary.error : failure);
  return summary.state === 'succeeded' ? EXIT.ok : EXIT.failed;
}
