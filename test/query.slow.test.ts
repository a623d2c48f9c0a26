import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { csvRecord } from '../apps/cli/src/terminal/csv.ts';
import { analyze, cellJson, readReports, runQuery } from '../packages/api/src/internal.ts';
import { duckdb, sqlText, writeParquet } from './support/parquet.ts';
import { eventually } from './support/process.ts';
import { CLI, Sandbox, sandbox } from './support/sandbox.ts';

// Neither a glob's signs nor a `key=value` folder above a table may change what is read.
const LAKE = "VendorID=9/it's [a] lake";
const ODD = 'a "b"; --';

const box = new Sandbox('managed');
box.env.TRIPLINE_TO = box.path(LAKE);
const TRIPS = { pipeline: 'yellow', to: box.path(LAKE), dataDir: box.path('data') };
const THINGS = { ...TRIPS, pipeline: 'copy', table: 'tally' };

beforeAll(async () => {
  await box.trips('yellow_tripdata_2024-01.parquet', { rows: 100 });
  await box.trips('yellow_tripdata_2024-02.parquet', { rows: 10, vendor: 2 });
  await writeParquet(
    box.path('things.parquet'),
    `select n as "${ODD.replaceAll('"', '""')}", if(n > 90, null, n % 3) as v, date '2024-01-01' + n::int as day,
       if(n = 1, 'nan'::double, n / 2) as half, repeat('x', 300) || n as long, [n % 2] as list, {'a': n % 2} as struct,
       map {'k': 1} as map, '\\xFF'::blob as bytes, n > 10 as flag, (n / 100)::decimal(5, 2) as share, null::text as none
     from range(1, 101) t(n)`,
  );
  await box.tripline('run yellow yellow_tripdata_2024-01.parquet yellow_tripdata_2024-02.parquet');
  await box.tripline('run copy things.parquet --table tally');
});
afterAll(() => box.dispose());

const query = (options, sql, emit, read) => analyze(options, emit, (context) => runQuery(context, sql, read));
const report = (options, name, emit, read) =>
  analyze(options, emit, (context) => readReports(context, { name, read }));

/** The rows that a command gives its reader, as `--json` would have them. */
async function collect(start) {
  const rows = [];
  await start(async ({ columns, batches }) => {
    for await (const batch of batches)
      for (const row of batch)
        rows.push(JSON.parse(cellJson(new Map(columns.map(({ name }, i) => [name, row[i]])))));
  });
  return rows;
}

const ask = (sql, options = TRIPS) => collect((read) => query(options, sql, () => {}, read));
const cli = (sql, flags = [], invocation = {}) =>
  box.tripline(['query', 'yellow', sql, ...flags], invocation);
const everyFile = () =>
  box.files().map((name) => [name, createHash('sha1').update(box.read(name)).digest('hex')]);

describe('query', () => {
  test('sees every month, with its folders as integers', async () => {
    const { json } = await cli(
      'select YEAR, MONTH, VendorID, count(*) n, sum(DOLocationID) s from processed_trips group by all order by 2',
      ['--json'],
    );
    expect(json).toEqual([
      { YEAR: 2024, MONTH: 1, VendorID: 1, n: 70, s: 70 * 132 },
      { YEAR: 2024, MONTH: 2, VendorID: 2, n: 7, s: 7 * 132 },
    ]);
  });

  test("prints values exactly, whatever the machine's zone", async () => {
    const { stdout } = await cli(
      `select 9007199254740993 a, -0.50 a, 'nan'::double a_2, 0.1::float f, date '2024-01-31' d,
         timestamp '2024-03-10 02:30:05' t, timestamp '1969-12-31 23:59:59.25' u, timestamptz '2024-01-01 00:00:00-05' z,
         {'l': [1, null], 'm': map {2: 'x'::blob}} "__proto__"`,
      ['--json'],
      { env: { TZ: 'America/New_York' } },
    );
    expect(stdout).toBe(
      '[\n{"a":9007199254740993,"a_3":-0.50,"a_2":null,"f":0.1,"d":"2024-01-31","t":"2024-03-10 02:30:05",' +
        '"u":"1969-12-31 23:59:59.25","z":"2024-01-01 05:00:00Z","__proto__":{"l":[1,null],"m":{"2":"\\\\x78"}}}\n]\n',
    );
  });

  test('formats times as DuckDB does', async () => {
    const rows = await ask(`select t, t::text as text from
      (select make_timestamp((i * 7919 * 86413 - 3000000000) * 1000000 + i % 2 * i) t from range(200) r(i))`);
    expect(rows.map(({ t }) => t)).toEqual(rows.map(({ text }) => text));
  });

  test('bounds a table, says so, and keeps a cell from steering the terminal', async () => {
    const { stdout } = await cli("select i, chr(27) || '[2J' as text from range(1000000000) t(i)");
    expect(stdout).toMatch(/^ i {2}text\n 0 {2}\\u001b\[2J\n[^]*\n99 .*\n\nShowing the first 100 rows/);
  });

  test('writes CSV that a spreadsheet will not run', async () => {
    const { stdout } = await cli(
      `select '=1+1' "@x", -3 n, -0.5::double d, '-2+3' m, e'a,"b"\\nc' q, '' e, null z`,
      ['--csv'],
    );
    expect(stdout).toBe(`'@x,n,d,m,q,e,z\n'=1+1,-3,-0.5,'-2+3,"a,""b""\nc","",\n`);
  });

  test('writes CSV that another reader gets back, but for the guard', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",;aé'), minLength: 1 });
    const rows = fc.sample(fc.tuple(text, text), { seed: 7, numRuns: 500 });
    const own = sandbox({ server: 'managed' });
    own.write('out.csv', rows.map((row) => `${csvRecord(row)}\n`).join(''));
    const read =
      await duckdb(`from read_csv(${sqlText(own.path('out.csv'))}, auto_detect = false, header = false,
      delim = ',', quote = '"', escape = '"', new_line = '\\n', columns = {a: text, b: text})`);
    const cells = read.flatMap(({ a, b }) => [a, b]);
    expect(cells.filter((cell) => /^(\s*[=+\-@]|[\t\r\n])/.test(cell))).toEqual([]);
    expect(cells.map((cell) => cell.replace(/^'/, ''))).toEqual(rows.flat());
  });

  test('takes PIVOT and EXPLAIN', async () => {
    expect(await ask('pivot (select MONTH from processed_trips) on MONTH using count(*)')).toEqual([
      { 1: 70, 2: 7 },
    ]);
    expect(JSON.stringify(await ask('explain from processed_trips'))).toContain('PARQUET');
  });

  test('fails when a row far into the result does, and leaves the JSON open', async () => {
    const sql = "select if(i = 400000, error('too far'), i) from range(500000) t(i)";
    const { stdout, errors } = await cli(sql, ['--json'], { exit: 1 });
    expect(errors).toEqual([expect.stringContaining('too far')]);
    expect(stdout).not.toMatch(/\]\s*$/);
  });

  test('stops quietly when its reader does', async () => {
    const script = '"$0" "$1" query yellow "from range(10000000000)" --csv | head -2';
    const { stdout, stderr } = await box.spawn(['sh', '-c', script, process.execPath, CLI]).ended();
    expect([stdout, stderr]).toEqual(['range\n0\n', '']);
  });

  test('stops on Ctrl-C, and leaves nothing behind', async () => {
    const before = box.files();
    const running = box.start(['query', 'yellow', 'select max(hash(i)) from range(10000000000000) t(i)']);
    await eventually('its staging folder', () => box.files().length > before.length);
    await running.kill('SIGINT');
    expect((await running.ended(1)).errors).toEqual(['Interrupted.']);
    expect(box.files()).toEqual(before);
  });

  test.each([
    ['from trips', 'There is no table "trips". The table is processed_trips.'],
    ['select fare from processed_trips', 'Referenced column "fare" not found'],
    ['selec 1', 'syntax error at or near "selec"'],
    [' ; -- nothing', 'The query is empty'],
    ['select 1; select 2', 'Give one SELECT'],
  ])('explains %s', async (sql, message) => {
    await expect(ask(sql)).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringContaining(message),
    });
  });

  test('only reads, and only the lake', async () => {
    const before = everyFile();
    const part = sqlText(box.path(box.files().find((name) => /processed_trips.*\.parquet$/.test(name))));
    for (const sql of [
      `copy (select 1) to ${part} (use_tmp_file false)`,
      `explain analyze copy (select 1) to ${part} (use_tmp_file false)`,
      `copy (select 1) to ${sqlText(box.path('new.csv'))}; select 1`,
      `from ${sqlText(box.path('things.parquet'))}`,
      'create table kept as select 1; from kept',
      'drop view processed_trips',
      'set enable_external_access = true',
    ])
      await expect(ask(sql)).rejects.toThrow('only reads');
    expect(everyFile()).toEqual(before);
  });

  test('says what to do where there is nothing to query, and creates nothing', async () => {
    const empty = sandbox({ server: 'managed' });
    const onServer = await empty.tripline(['query', 'yellow', 'select 1'], { exit: 1 });
    expect(onServer.errors).toEqual([expect.stringContaining('No rows are loaded yet')]);
    const unloaded = await empty.tripline('report yellow profile --to lake', { exit: 1 });
    expect(unloaded.errors).toEqual([expect.stringContaining('No rows are loaded yet')]);
    expect(readdirSync(empty.folder)).toEqual([]);
  });
});

describe('report', () => {
  test('profile describes every kind of column', async () => {
    const rows = await collect((read) => report(THINGS, 'profile', () => {}, read));
    const tally = (...pairs) => pairs.map(([value, count]) => ({ value, rows: count }));
    expect(rows[0]).toEqual({
      column: ODD,
      type: 'BIGINT',
      ...{
        rows: 100,
        nulls: 0,
        distinct: 100,
        min: 1,
        p05: 5,
        p25: 25,
        median: 50,
        p75: 75,
        p95: 95,
        max: 100,
      },
      commonest: tally([1, 1], [2, 1], [3, 1], [4, 1], [5, 1]),
    });
    expect(Object.fromEntries(rows.map((row) => [row.column, row]))).toMatchObject({
      v: { nulls: 10, distinct: 3, median: 1, commonest: tally([0, 30], [1, 30], [2, 30]) },
      day: { min: '2024-01-02', median: '2024-02-20', max: '2024-04-10' },
      half: { min: 1, median: 25.5, max: 50 },
      long: { distinct: 1, max: 'x'.repeat(256), median: null },
      list: { min: null, commonest: tally(['[0]', 50], ['[1]', 50]) },
      struct: { distinct: 2 },
      map: { distinct: 1 },
      bytes: { commonest: tally(['\\xff', 100]) },
      flag: { min: false, commonest: tally([true, 90], [false, 10]) },
      share: { min: 0.01, median: 0.5 },
      none: { nulls: 100, distinct: 0, min: null, commonest: [] },
    });
  });

  test('profile prints as a table', async () => {
    const { stdout } = await box.tripline('report yellow profile');
    expect(stdout).toMatch(/^VendorID +INTEGER +77 +0 +2 +1 .* 2 +1 \(70\), 2 \(7\)$/m);
  });

  test('profile names the table where a pipeline has several', async () => {
    const own = sandbox({ server: 'managed' });
    const month = await own.trips('yellow_tripdata_2024-01.parquet');
    own.write('zones.csv', 'LocationID,Borough,Zone,service_zone\n132,Queens,JFK Airport,Airports\n');
    await own.tripline(`run warehouse ${month} --zones zones.csv --lake lake --until gold`);
    const options = { pipeline: 'warehouse', lake: own.path('lake'), dataDir: own.path('data') };
    expect(await collect((read) => report(options, 'profile', () => {}, read))).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ table: 'trip_data', column: 'total_amount', rows: 10, min: -20 }),
        expect.objectContaining({ table: 'fact_trip', column: 'total_amount', rows: 8, min: 20 }),
      ]),
    );
  });

  test('an unknown name is refused with the choices', async () => {
    await expect(collect((read) => report(TRIPS, 'sales', () => {}, read))).rejects.toThrow(
      'yellow has no report "sales". Choose from trips_per_day, top_pickups, profile.',
    );
  });
});
