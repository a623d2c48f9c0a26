import { readFolder } from '../../conformance/drivers/lake.ts';
import { numberOf } from '../../conformance/world.ts';
import { startPaused } from '../../support/faulty-threads.ts';
import { sqlText, writeParquet } from '../../support/parquet.ts';
import type { Point, Scenario } from '../destination.ts';
import { FEBRUARY, TASKS, VERSIONS } from '../months.ts';
import { expectSameRows, type Trial } from '../trial.ts';

const ZONES = 'LocationID,Borough,Zone,service_zone\n132,Queens,JFK Airport,Airports\n';

const numbers = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

function use(trial: Trial, pipeline: string): void {
  trial.pipeline = pipeline;
  trial.box.env.TRIPLINE_ZONES = trial.box.write('zones.csv', ZONES);
}

/** Once a.parquet is replaced, b.parquet is the one loaded first, and so holds every trip that the two shared. */
async function killWhileRestoring(trial: Trial): Promise<boolean> {
  const { box, dice, table } = trial;
  use(trial, 'enriched');
  trial.inputs = ['overlapping', '--on-change', 'replace'];
  const write = (name: string, first: number, last: number) =>
    writeParquet(
      box.path(`overlapping/${name}`),
      `FROM ${sqlText(box.path(`in/${FEBRUARY}`))} LIMIT ${last - first + 1} OFFSET ${first - 1}`,
      'ROW_GROUP_SIZE 2048',
    );
  await write('a.parquet', 1, 8000);
  await write('b.parquet', 4001, 12_000);
  await trial.rerun();
  await write('a.parquet', 1, 6000);

  // The second load is that of the suppressed rows. Between the two commits, only the ledger knows of them.
  const point = dice.pick<Omit<Point, 'applied'>>(
    { step: 'insert', nth: dice.between(1, 3) },
    { step: 'commit', nth: 1 },
    { step: 'begin', nth: 2 },
    { step: 'commit', nth: 2 },
  );
  await trial.killAt({ ...point, applied: dice.pick(true, false) });
  await trial.rerun();

  const rows = await table.rows('trips_enriched');
  const kept = numbers(1, 12_000).filter((n) => ![3, 9].includes(n % 10));
  expectSameRows(
    rows.map((row) => `${numberOf(row.pickup_datetime)} ${row.source_file}`).sort(),
    kept.map((n) => `${n} ${n <= 4000 ? 'a' : 'b'}.parquet`).sort(),
  );
  expect((await box.tripline('verify enriched --json')).json).toMatchObject({ ok: true, rows: kept.length });
  return true;
}

/** Each trip of the three months, less those whose last digit is given. */
const tripsBut = (...digits: number[]) =>
  [VERSIONS.january, VERSIONS.february, VERSIONS.march]
    .flatMap(({ vendor, rows }) =>
      numbers(1, rows).flatMap((n) => (digits.includes(n % 10) ? [] : `${vendor} ${n}`)),
    )
    .sort();

async function killInLayer(trial: Trial): Promise<boolean> {
  const { box, dice, table } = trial;
  use(trial, 'warehouse');
  trial.inputs = [box.write(`earlier/${FEBRUARY}`, trial.months.earlier)];
  await trial.rerun();
  trial.inputs = ['in'];

  // Each of the three layers has at least this many tasks.
  const from = dice.between(1, 3 * TASKS.all);
  const { run } = await startPaused(box, from, (env) => trial.start([], { env }));
  await run.kill('SIGKILL');
  await run.ended(null);
  await trial.rerun();

  const tripsOf = (rows, vendor: string, pickup: string) =>
    rows.map((row) => `${row[vendor]} ${numberOf(row[pickup])}`).sort();
  const readLayer = table.readLayer ?? readFolder;
  const bronze = await readLayer(box.path('data/bronze/nyc_taxi/trip_data'));
  expectSameRows(tripsOf(bronze, 'VendorID', 'tpep_pickup_datetime'), tripsBut());
  const gold = await readLayer(box.path('data/gold/nyc_taxi/fact_trip'));
  for (const facts of [gold, await table.rows('fact_trip')])
    expectSameRows(tripsOf(facts, 'vendor_id', 'pickup_datetime'), tripsBut(3, 6));
  expect(await table.rows('dim_location')).toContainEqual(expect.objectContaining({ zone: 'JFK Airport' }));
  expect((await box.tripline('verify warehouse --json')).json.ok).toBe(true);
  return true;
}

export const PIPELINES: Scenario[] = [
  {
    kind: 'kill -9 in enriched, as suppressed rows come back',
    checksItself: true,
    strike: killWhileRestoring,
  },
  { kind: 'kill -9 in warehouse, at any layer', checksItself: true, strike: killInLayer },
];
