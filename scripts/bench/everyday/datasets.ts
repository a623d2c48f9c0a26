import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { sqlPath, sqlText } from '../../../packages/analysis/src/duckdb.ts';
import type { Path } from '../check/columns.ts';
import { onDuckDb } from '../duckdb.ts';
import { firstMonth, inspect, type InputFile } from '../inputs.ts';
import { ORDERS, selectOrders } from '../merge/orders.ts';
import { TRIPS } from '../mongodb/collection.ts';
import { count } from '../report/units.ts';
import type { Bench } from '../suite.ts';
import type { Dataset } from './stores.ts';

/** A dataset, and the files that are loaded to get it. */
export interface Input extends Dataset {
  readonly title: string;
  readonly files: readonly InputFile[];
  /** Holds those files and no others. */
  readonly folder?: string;
}

export const FORMATS = ['CSV', 'Parquet'] as const;
export type Format = (typeof FORMATS)[number];

export const SMALL_FILE_ROWS = 100;

/** A fourth tag must be null, so a list that is too long does not pass. */
const EVENT_PATHS: readonly Path[] = [
  ['id'],
  ['at'],
  ['tags', 0],
  ['tags', 1],
  ['tags', 2],
  ['tags', 3],
  ['user', 'id'],
  ['user', 'name'],
  ['price'],
];

function readParquet({ path }: InputFile): string {
  return `read_parquet(${sqlPath(path)}, hive_partitioning = false)`;
}

/** A folder of inputs that DuckDB fills once. `sqlFor` is given the folder to write into. */
async function generatedFolder(
  bench: Bench,
  name: string,
  sqlFor: (folder: string) => string,
): Promise<string> {
  const folder = join(bench.options.workDir, 'inputs', name);
  if (existsSync(folder)) return folder;
  bench.say(`Generating ${folder}`);
  // An interrupted folder must not pass for a whole one.
  const partial = `${folder}.part`;
  await rm(partial, { recursive: true, force: true });
  await mkdir(partial, { recursive: true });
  await onDuckDb(sqlFor(partial), bench.signal);
  await rename(partial, folder);
  return folder;
}

/** The first `files` × `rows` orders, in files of `rows` each. */
export async function orderFiles(bench: Bench, format: Format, files: number, rows: number): Promise<Input> {
  const extension = format.toLowerCase();
  const names = Array.from({ length: files }, (_, i) => `orders-${String(i).padStart(5, '0')}.${extension}`);
  const all = selectOrders(files * rows);
  const folder = await generatedFolder(bench, `orders-${files}x${rows}-${extension}`, (into) => {
    const copies = names.map(
      (name, i) =>
        `copy (from orders where id > ${i * rows} and id <= ${(i + 1) * rows}) to ${sqlText(join(into, name))}`,
    );
    return [`create table orders as ${all}`, ...copies].join(';\n');
  });
  return {
    title: `${count(files)} ${format} ${files === 1 ? 'file' : 'files'} of ${count(rows)} rows`,
    table: ORDERS,
    source: `(${all})`,
    files: names.map((title) => ({ path: join(folder, title), rows, title })),
    folder,
  };
}

/** Unlike trips, events have unique text, a list, a struct and a decimal. */
export async function events(bench: Bench): Promise<Input> {
  const { eventRows } = bench.options;
  const random = (seed: number, below: number): string => `(hash(i * 8 + ${seed}) % ${below})::bigint`;
  const word = (seed: number): string => `'word' || ${random(seed, 5000)}`;
  const select = `select md5(i::text) as id, to_timestamp(1.6e9 + ${random(0, 1e11)} / 1000) as "at",
    [${word(1)}, ${word(2)}, ${word(3)}] as tags, {id: ${random(4, 1e6)}, name: ${word(5)}} as "user",
    (${random(6, 1e5)} / 100)::decimal(12, 2) as price from range(${eventRows}) t(i)`;
  const name = 'events.parquet';
  // The size of pyarrow's row groups.
  const folder = await generatedFolder(
    bench,
    `events-${eventRows}`,
    (into) => `copy (${select}) to ${sqlText(join(into, name))} (row_group_size ${2 ** 20})`,
  );
  const file = await inspect(join(folder, name));
  return {
    title: `${count(file.rows)} events`,
    table: 'events',
    source: readParquet(file),
    paths: EVENT_PATHS,
    files: [file],
  };
}

/** The events as JSON Lines, as mongoexport writes them. With `hasIds` each has an ObjectId, and those ascend. */
export async function jsonEvents(bench: Bench, hasIds: boolean): Promise<Input> {
  const {
    files: [{ path, rows }],
    ...parquet
  } = await events(bench);
  const id = hasIds ? `{'$oid': printf('5f5e1000a1b2c3d4%08x', file_row_number)} as _id,` : '';
  const select = `select ${id} id, {'$date': strftime(make_timestamp(epoch_us("at")), '%Y-%m-%dT%H:%M:%S.%gZ')} as "at", tags, "user",
    {'$numberDecimal': price::text} as price from read_parquet(${sqlPath(path)}, file_row_number = true)`;
  const title = 'events.jsonl';
  const folder = await generatedFolder(
    bench,
    `events-${rows}-json${hasIds ? '-ids' : ''}`,
    (into) => `copy (${select}) to ${sqlText(join(into, title))} (format json)`,
  );
  return {
    ...parquet,
    title: `${count(rows)} JSON events${hasIds ? ' with `_id`' : ''}`,
    files: [{ path: join(folder, title), rows, title }],
  };
}

/** Every row and column of the first month. */
export async function wholeMonth(bench: Bench): Promise<Input> {
  const month = await firstMonth(bench);
  return {
    title: `${count(month.rows)} trips, all columns,`,
    table: 'trips',
    source: readParquet(month),
    files: [month],
  };
}

/** What the `yellow` pipeline makes of a month. */
export function yellowTrips(month: InputFile): Input {
  const source = `(select VendorID, tpep_pickup_datetime, tpep_dropoff_datetime, trip_distance, PULocationID, DOLocationID,
      tip_amount, total_amount, date_diff('second', tpep_pickup_datetime, tpep_dropoff_datetime) / 60 as trip_duration_minutes,
      tip_amount / total_amount as tip_ratio,
      case when trip_distance <= 2 then 'short' when trip_distance <= 10 then 'medium' else 'long' end as distance_segment
    from ${readParquet(month)}
    where trip_distance > 0 and total_amount > 0 and tpep_dropoff_datetime > tpep_pickup_datetime)`;
  return { title: `\`yellow\`, ${month.layout},`, table: TRIPS, source, files: [month] };
}
