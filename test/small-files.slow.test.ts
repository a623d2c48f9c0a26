import { readdirSync } from 'node:fs';
import { pipeline } from '../dist/index.js';
import { duckdb, sqlText, writeParquet } from './support/parquet.ts';
import { databaseWith } from './support/postgres-loads.ts';
import { sandbox } from './support/sandbox.ts';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const nameOf = (file: number) => `f${String(file).padStart(2, '0')}.csv`;
/** 20 files of two rows. The last row of f13.csv repeats the first id of f02.csv, if asked to. */
const filesOf = (repeats: boolean) =>
  Object.fromEntries(
    range(20).map((file) => [
      nameOf(file),
      `id,note\n${file * 10},a\tb\n${repeats && file === 13 ? 20 : file * 10 + 1},c\n`,
    ]),
  );
const failures = ({ files }) => files.filter(({ status }) => status !== 'loaded').map(({ error }) => error);

test("in the user's own table, rows keep the files' order, and a constraint fails only the file at fault", async () => {
  const db = await databaseWith(
    'CREATE TABLE t (serial int GENERATED ALWAYS AS IDENTITY, id int UNIQUE, note text)',
  );
  expect(failures(await db.load(filesOf(true)))).toEqual([
    expect.stringMatching(/^f13.csv: .*row 2.*\(id\)=\(20\)/),
  ]);
  const expected = range(20).flatMap((file) =>
    file === 13
      ? []
      : [
          { id: file * 10, note: 'a\tb' },
          { id: file * 10 + 1, note: 'c' },
        ],
  );
  expect(await db.sql('SELECT id, note FROM t ORDER BY serial')).toEqual(expected);
});

test('PostgreSQL knows each small file again, in a table with a column called id', async () => {
  const db = await databaseWith('');
  await db.load(filesOf(false));
  expect(
    await db.sql(
      'SELECT count(DISTINCT _load_id)::int AS loads, count(DISTINCT xmin::text)::int <= 4 AS shared FROM t',
    ),
  ).toEqual([{ loads: 20, shared: true }]);
  await db.sql('DELETE FROM t WHERE id IN (70, 71)');
  const { files } = await db.load(filesOf(false));
  expect(files.filter(({ status }) => status === 'loaded').map(({ name }) => name)).toEqual(['f07.csv']);
  expect(await db.rows()).toHaveLength(40);
});

test('small files share a partition, which goes with the last of them', async () => {
  const db = await databaseWith('');
  const byMonth = pipeline('days')
    .column('id', 'int32')
    .column('day', 'timestamp')
    .field('id')
    .partitionByMonth('day');
  const days = Object.fromEntries(range(10).map((file) => [nameOf(file), `id,day\n${file},2024-01-05\n`]));
  const shared = () => db.sql("SELECT relname FROM pg_class WHERE relispartition AND relname !~ 'others'");
  await db.load(days, { pipeline: byMonth });
  const before = await shared();
  expect(await db.load(days, { pipeline: byMonth, force: true })).toMatchObject({
    problem: undefined,
    warnings: [],
  });
  expect([before.length, (await shared()).length]).toEqual([1, 1]);
  expect(await shared()).not.toEqual(before);
  expect(await db.rows()).toHaveLength(10);
});

test("MongoDB's unique index fails only the later of two small files, and none of its rows stay", async () => {
  const box = sandbox();
  await box.collection('t').createIndex({ id: 1 }, { unique: true });
  for (const [name, text] of Object.entries(filesOf(true))) box.write(`in/${name}`, text);
  const { json } = await box.tripline('load in --table t --json', { exit: 1 });
  expect(failures(json)).toEqual([expect.stringMatching(/^f13.csv: MongoDB refused row 2/)]);
  expect(await box.collection('t').countDocuments({ id: 130 })).toBe(0);
  expect(await box.collection('t').countDocuments()).toBe(38);
});

test("small Parquet files share one lake file, with each file's own dictionary, lists and row groups", async () => {
  const box = sandbox({ server: 'managed' });
  for (const file of range(9)) {
    const rows = `SELECT ${file} AS file, range AS n, 'word' || (range + ${file}) % (2 + ${file}) AS word, [range, ${file}] AS pair,
      {price: (range / 100)::DECIMAL(9, 2)} AS about FROM range(${file * 600})`;
    box.write(`in/${file}.parquet`, '');
    await duckdb(`COPY (${rows}) TO ${sqlText(box.path(`in/${file}.parquet`))} (ROW_GROUP_SIZE 2048)`);
  }
  const rowsIn = (folder: string, where = 'true') =>
    duckdb(
      `SELECT t::VARCHAR AS row FROM ${sqlText(box.path(`${folder}/*.parquet`))} AS t WHERE ${where} ORDER BY file, n`,
    );
  const { stderr } = await box.tripline('load in --table t --to ./lake');
  expect(stderr).toContain('Loading 9 small files together: 21,600 rows');
  const written = readdirSync(box.path('lake/t')).filter((name) => name.endsWith('.parquet'));
  expect(written).toHaveLength(1);
  expect(JSON.parse(box.read('lake/t/_manifest.json').toString()).format).toBe(4);
  expect(await rowsIn('lake/t')).toEqual(await rowsIn('in'));

  await box.tripline('unload copy in/5.parquet --table t --to ./lake');
  expect(await rowsIn('lake/t')).toEqual(await rowsIn('in', 'file <> 5'));

  // The same rows in another order: no file's rows can be found by their places now.
  const path = box.path(`lake/t/${written[0]}`);
  await writeParquet(box.path('sorted'), `FROM ${sqlText(path)} ORDER BY n`);
  box.write(`lake/t/${written[0]}`, box.read('sorted'));
  const { errors } = await box.tripline('unload copy in/6.parquet --table t --to ./lake', { exit: 1 });
  expect(errors.join()).toMatch(/another program has rewritten it. Nothing was changed/);
  expect(await rowsIn('lake/t')).toEqual(await rowsIn('in', 'file <> 5'));
});

test('10,000 files load, are skipped by a rerun, and are all in the JSON of the run and of verify', async () => {
  const box = sandbox({ server: 'managed' });
  for (const file of range(10_000)) box.write(`in/${file}.csv`, `n\n${file}\n`);
  const load = async () => (await box.tripline('load in --table t --to ./lake --json')).json.files;
  expect((await load()).filter(({ loaded }) => loaded === 1)).toHaveLength(10_000);
  expect((await load()).filter(({ status }) => status === 'skipped')).toHaveLength(10_000);
  const { json } = await box.tripline('verify copy --table t --to ./lake --json');
  expect([json.ok, json.rows, json.files.length]).toEqual([true, 10_000, 10_000]);
  const sums = `SELECT count(DISTINCT n)::INT AS n, count(DISTINCT filename)::INT AS files
    FROM read_parquet(${sqlText(box.path('lake/t/*.parquet'))}, filename = true)`;
  expect(await duckdb(sums)).toEqual([{ n: 10_000, files: 10 }]);
}, 300_000);
