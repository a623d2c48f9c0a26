import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { UsageError, messageOf } from '../../packages/core/src/errors.ts';
import { asyncBufferFromFile, parquetMetadataAsync } from 'hyparquet';
import type { Layout } from './options.ts';
import { CLI } from './paths.ts';
import { outputOf } from './program.ts';
import { count, plural } from './report/units.ts';
import type { Bench } from './suite.ts';

export interface InputFile {
  readonly path: string;
  readonly rows: number;
  /** Its name and layout, without its folder. */
  readonly title: string;
  /** Of Parquet, such as `1,000 rows in 1 ZSTD group`. */
  readonly layout?: string;
  /** The file whose rows it holds in another format. Both must load to the same totals. */
  readonly origin?: string;
}

/** The year from which generated months of each layout are named. */
const YEARS: Record<Layout, number> = { new: 2024, old: 2022 };

export const MANY_MONTHS = 10;

export async function inspect(path: string): Promise<InputFile> {
  try {
    const footer = await parquetMetadataAsync(await asyncBufferFromFile(path));
    const rows = Number(footer.num_rows);
    const codec = footer.row_groups.at(0)?.columns.at(0)?.meta_data?.codec ?? 'empty';
    const synthetic = footer.key_value_metadata?.some(({ key }) => key === 'tripline.synthetic');
    const layout = `${count(rows)} rows in ${plural(footer.row_groups.length, `${codec} group`)}`;
    return { path, rows, layout, title: `${basename(path)} (${synthetic ? 'generated, ' : ''}${layout})` };
  } catch (error) {
    throw new UsageError(
      `Cannot read ${path} as Parquet (${messageOf(error)}). Give a file of yellow trips.`,
    );
  }
}

/** The Parquet files of a folder, in name order. */
export async function inspectFolder(folder: string): Promise<InputFile[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw new UsageError(`Cannot list ${folder} (${messageOf(error)}). Give a folder of months.`);
  });
  const months = names.filter((name) => /^[^._].*\.parquet$/.test(name)).sort();
  if (months.length < 2)
    throw new UsageError(`${folder} holds fewer than two .parquet files. Add months to it.`);
  return Promise.all(months.map((name) => inspect(join(folder, name))));
}

/** The path of a file from `tripline sample` in the work folder, made once. */
async function sampled(
  bench: Bench,
  kind: string,
  name: string,
  flags: readonly string[] = [],
): Promise<string> {
  const path = join(bench.options.workDir, 'inputs', name);
  if (!existsSync(path)) {
    bench.say(`Generating ${path}`);
    await outputOf([process.execPath, CLI, 'sample', kind, path, ...flags], bench.signal);
  }
  return path;
}

/** A yellow month. Each `month` has its own seed, so that none is a copy. */
export async function generated(
  bench: Bench,
  layout: Layout,
  rows: number,
  month: number,
): Promise<InputFile> {
  const name = `yellow_tripdata_${YEARS[layout]}-${String(month).padStart(2, '0')}.parquet`;
  const flags = ['--rows', String(rows), '--seed', String(month), '--layout', layout];
  return inspect(await sampled(bench, 'yellow', join(`${layout}-${rows}`, name), flags));
}

export async function generatedFhvhv(bench: Bench, rows: number): Promise<InputFile> {
  const name = join(`fhvhv-${rows}`, 'fhvhv_tripdata_2019-02.parquet');
  return inspect(await sampled(bench, 'fhvhv', name, ['--rows', String(rows), '--layout', 'old']));
}

export async function generatedFoil(bench: Bench, rows: number): Promise<InputFile> {
  const path = await sampled(bench, 'foil', join(`foil-${rows}`, 'trip_data_1.csv'), [
    '--rows',
    String(rows),
  ]);
  return { path, rows, title: `${basename(path)} (generated, ${count(rows)} rows)` };
}

/** The files that the user gave, or else a generated month of each layout. */
export async function months(bench: Bench): Promise<InputFile[]> {
  const { files, layouts, rows } = bench.options;
  if (files.length > 0) return Promise.all(files.map(inspect));
  const made = [];
  for (const layout of layouts) made.push(await generated(bench, layout, rows, 1));
  return made;
}

/** The first of those. */
export async function firstMonth(bench: Bench): Promise<InputFile> {
  const { files, layouts, rows } = bench.options;
  return files.length > 0 ? inspect(files[0]) : generated(bench, layouts[0], rows, 1);
}

/** The first ten of `--months-dir`, or else ten generated months of each layout. */
export async function* manyMonthsOf(bench: Bench): AsyncGenerator<InputFile[]> {
  const { monthsDir, layouts, rows } = bench.options;
  if (monthsDir) {
    yield (await inspectFolder(monthsDir)).slice(0, MANY_MONTHS);
    return;
  }
  for (const layout of layouts) {
    const files = [];
    for (let month = 1; month <= MANY_MONTHS; month++)
      files.push(await generated(bench, layout, rows, month));
    yield files;
  }
}

/** The path of `--zones`, or else of a generated lookup. */
export async function zoneLookup(bench: Bench): Promise<string> {
  return bench.options.zones ?? sampled(bench, 'zones', 'zones.csv');
}

/** The path of `--boroughs`, or else of made-up outlines. */
export async function boroughOutlines(bench: Bench): Promise<string> {
  return bench.options.boroughs ?? sampled(bench, 'boroughs', 'sample-boroughs.geojson');
}
