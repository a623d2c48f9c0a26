import { symlinkSync } from 'node:fs';
import { countsOf, duckdb, sqlText } from './support/parquet.ts';
import { sandbox } from './support/sandbox.ts';

test('a run logs plain lines, and ends with its files, its workers and where the data is', async () => {
  const box = sandbox();
  await box.trips('a.parquet', { rows: 2000 });
  const { stdout, stderr } = await box.tripline('run yellow a.parquet --workers 2');

  expect(stderr).toMatch(/^Loading a.parquet: 2,000 rows in 2 tasks\n(.*\n)*Loaded a.parquet: 1,400 rows/m);
  expect(stdout + stderr).not.toMatch(/[^\n -~]/);
  expect(stdout).toMatch(/^a.parquet +loaded +2,000 +1,400 +600$/m);
  for (const rule of Object.keys(countsOf(10).rejected)) expect(stdout).toMatch(new RegExp(`${rule} +200`));
  expect(stdout).toMatch(/Read +Transform +Encode +Write +Commit +Load\na.parquet( +\d+\.\d\d){6}/);
  for (const n of [1, 2])
    expect(stdout).toMatch(new RegExp(`^worker-${n} +1 +1 +1,000 +50% +[\\d.]+ s`, 'm'));
  expect(stdout).toContain(`Open it with: mongosh ${box.uri}`);
});

test('--json has the shape of the contract, also on exit 1', async () => {
  const box = sandbox();
  await box.trips('a.parquet');
  const { json } = await box.tripline('a.parquet absent.parquet --json', { exit: 1 });
  const table = 'processed_trips';
  expect(json).toMatchObject({
    pipeline: 'yellow',
    seconds: expect.any(Number),
    files: [
      { name: 'a.parquet', table, status: 'loaded', ...countsOf(10) },
      { name: 'absent.parquet', table, status: 'failed', read: 0, loaded: 0, error: expect.any(String) },
    ],
    workers: [{ id: 'worker-1', tasks: 1, rows: 10, busyMs: expect.any(Number), active: 0 }],
  });
  expect(json.files[1].rejected).toEqual({});
});

test('every flag is also an environment variable, and the flag wins', async () => {
  const box = sandbox();
  await box.trips('a.parquet', { kind: 'green' });
  const env = {
    TRIPLINE_JSON: '1',
    TRIPLINE_TABLE: 'overruled',
    TRIPLINE_DATA_DIR: 'my data',
    TRIPLINE_WORKERS: '2',
    TRIPLINE_CLUSTERED: 'false',
  };
  const { json } = await box.tripline('green a.parquet --table chosen', { env });
  expect(json.workers).toHaveLength(2);
  expect(await box.collection('chosen').countDocuments()).toBe(7);
  expect(await box.collection('chosen').options()).toEqual({});
  const folders = new Set(box.files().map((name) => name.split('/').slice(0, 2).join('/')));
  expect([...folders]).toEqual(['a.parquet', 'my data/_tables', 'my data/rejects', 'my data/runs']);
});

test('inputs are files, folders and globs, and each file is taken once', async () => {
  const box = sandbox();
  const names = ['in/b.parquet', 'in/deep/c.parquet', 'x 1.parquet', 'x 2.parquet', 'odd[1].parquet'];
  for (const [vendor, name] of names.entries()) await box.trips(name, { vendor });
  for (const clutter of ['_SUCCESS', '.b.parquet.crc', 'd.parquet.crdownload'])
    box.write(`in/${clutter}`, '');
  symlinkSync(box.path('in'), box.path('in/loop'));

  const { json } = await box.tripline(['in', 'x *.parquet', 'odd[1].parquet', './in/b.parquet', '--json']);
  expect(json.files).toMatchObject(names.map((name) => ({ name: name.split('/').at(-1), status: 'loaded' })));
});

test("a folder that holds tripline's own files gives only the user's", async () => {
  const box = sandbox();
  await box.trips('data/a.parquet');
  await box.tripline('data');
  box.write('data/mongodb/WiredTiger', 'WiredTiger');
  await box.trips('data/sample/synthetic_yellow_2024-01.parquet', { vendor: 2 });

  const plans = await Promise.all(
    ['.', 'data/*', 'data/**', 'data/sample'].map((input) => box.tripline([input, '--dry-run', '--json'])),
  );
  expect(plans.map(({ json }) => json.files.map(({ name }) => name))).toEqual([
    ['a.parquet'],
    ['a.parquet'],
    ['a.parquet'],
    ['synthetic_yellow_2024-01.parquet'],
  ]);
});

test("sample writes the same trips for the same seed, in the month of the file's name", async () => {
  const box = sandbox();
  const [a, b, c] = ['a', 'b', 'c'].map((name) => `${name}-2023-05.parquet`);
  await Promise.all(
    [`${a} --seed 7`, `${b} --seed 7`, `${c} --seed 8`].map((rest) =>
      box.tripline(`sample yellow ${rest} --rows 500`),
    ),
  );
  expect(box.read(a).equals(box.read(b))).toBe(true);
  expect(box.read(a).equals(box.read(c))).toBe(false);
  const facts = "count(*)::INT trips, mode(strftime(tpep_pickup_datetime, '%Y-%m')) mostly";
  expect(await duckdb(`SELECT ${facts} FROM ${sqlText(box.path(a))}`)).toEqual([
    { trips: 500, mostly: '2023-05' },
  ]);
});

test('--help names every command, and has examples', async () => {
  const box = sandbox();
  const [all, one] = await Promise.all([box.tripline('--help'), box.tripline('unload --help')]);
  for (const command of ['run', 'status', 'verify', 'rejects', 'unload', 'sample', 'db'])
    expect(all.stdout).toContain(`  tripline ${command} `);
  for (const { stdout } of [all, one]) expect(stdout).toMatch(/Examples:\n +tripline/);
  expect(box.files()).toEqual([]);
});
