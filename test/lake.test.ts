import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { duckdb, sqlText, writeParquet, writeTrips } from './support/parquet.ts';
import { col, pipeline, run } from '../dist/index.js';

// What only a lake does. The conformance suite has what every destination does.

let root;
beforeEach(() => (root = mkdtempSync(join(tmpdir(), 'tripline-lake-'))));
afterEach(() => rmSync(root, { recursive: true }));

const at = (...names) => join(root, ...names);
const inTable = (...names) => at('lake/t', ...names);
const load = async (what, inputs, options = {}) =>
  (
    await run({
      pipeline: what,
      inputs,
      to: at('lake'),
      table: 't',
      dataDir: at('data'),
      workers: 1,
      cores: 1,
      ...options,
    })
  ).files;
const file = (name, select) => writeParquet(at(name), select).then(() => at(name));
const trips = (name, options) => writeTrips(at(name), options).then(() => at(name));
const select = (list, rest = '') => duckdb(`SELECT ${list} FROM ${sqlText(inTable('**/*.parquet'))} ${rest}`);
const tree = () => readdirSync(inTable(), { recursive: true }).sort();
const dataFiles = () => tree().filter((name) => name.endsWith('.parquet'));
const manifest = () => JSON.parse(readFileSync(inTable('_manifest.json'), 'utf8'));
const snapshot = () =>
  tree().map((name) => [
    name,
    statSync(inTable(name)).isFile() && [statSync(inTable(name)).mtimeMs, readFileSync(inTable(name), 'hex')],
  ]);

async function schemas() {
  const found = await duckdb(
    `SELECT DISTINCT string_agg(concat_ws(' ', name, type, converted_type), ', ') AS schema
     FROM parquet_schema(${sqlText(inTable('**/*.parquet'))}) WHERE type IS NOT NULL GROUP BY file_name`,
  );
  return found.map(({ schema }) => schema);
}

test('months lie in folders, a rerun changes nothing, and a deleted month is loaded again', async () => {
  const inputs = [
    await trips('yellow_tripdata_2023-11.parquet'),
    await trips('_odd [name]=1.parquet', { vendor: 2 }),
  ];
  await load('yellow', inputs);
  expect(tree().map((name) => name.replace(/-[0-9a-f]{14}-/, '-ID-'))).toEqual([
    'YEAR=2023',
    'YEAR=2023/MONTH=11',
    'YEAR=2023/MONTH=11/yellow_tripdata_2023-11-ID-000.parquet',
    'YEAR=2024',
    'YEAR=2024/MONTH=01',
    'YEAR=2024/MONTH=01/odd_name_1-ID-000.parquet',
    '_manifest.json',
  ]);
  expect(manifest().format).toBe(1);
  expect(manifest().files).toContainEqual(
    expect.objectContaining({
      filename: 'yellow_tripdata_2023-11.parquet',
      processed_at: expect.stringMatching(/^20.*Z$/),
    }),
  );

  const before = snapshot();
  expect(await load('yellow', inputs)).toMatchObject([{ status: 'skipped' }, { status: 'skipped' }]);
  expect(snapshot()).toEqual(before);

  rmSync(inTable('YEAR=2023'), { recursive: true });
  await load('yellow', inputs);
  expect(await select('YEAR, VendorID, count(*) AS n', 'GROUP BY ALL ORDER BY ALL')).toEqual([
    { YEAR: 2023n, VendorID: 1, n: 7n },
    { YEAR: 2024n, VendorID: 2, n: 7n },
  ]);
});

test("a replacement empties its old folders, and leaves others' files", async () => {
  const dated = pipeline('dated').column('at', 'timestamp').field('at').partitionByMonth('at');
  await load(dated, [
    await file('a.parquet', `SELECT unnest([TIMESTAMP '2020-05-01', '2021-06-01']) AS "at"`),
  ]);
  copyFileSync(inTable(dataFiles()[0]), inTable('YEAR=2020/MONTH=05/theirs.parquet'));
  await load(dated, [await file('a.parquet', 'SELECT NULL::TIMESTAMP AS "at"')], { onChange: 'replace' });
  expect(readdirSync(inTable()).sort()).toEqual([
    'YEAR=2020',
    'YEAR=__HIVE_DEFAULT_PARTITION__',
    '_manifest.json',
  ]);
  expect(await select('YEAR', 'ORDER BY ALL')).toEqual([{ YEAR: 2020n }, { YEAR: null }]);
});

test('a commit that was cut short is finished by the next run', async () => {
  const input = await file('a.parquet', 'SELECT 1 AS n');
  await load('copy', [input]);
  const [old] = dataFiles();
  const oldBytes = readFileSync(inTable(old));
  await load('copy', [await file('a.parquet', 'SELECT 2 AS n')], { onChange: 'replace' });
  // As it was when the manifest had just been written.
  const [{ from, to }] = manifest().moves;
  mkdirSync(dirname(inTable(from)), { recursive: true });
  renameSync(inTable(to), inTable(from));
  writeFileSync(inTable(old), oldBytes);
  writeFileSync(inTable(dirname(from), 'abandoned.spool'), 'half');
  expect(await select('n')).toEqual([{ n: 1 }]);

  expect(await load('copy', [input])).toMatchObject([{ status: 'skipped' }]);
  expect(await select('n')).toEqual([{ n: 2 }]);
  expect(tree()).toEqual(['_manifest.json', to]);
});

test('older files are rewritten as the table grows and widens', async () => {
  await load('copy', [
    await file(
      'a.parquet',
      `SELECT 4000000000::UINTEGER AS n, DATE '2024-01-02' AS at, [{a: 1}] AS deep, 1.5::DECIMAL(4, 1) AS d`,
    ),
    await file(
      'b.parquet',
      `SELECT -1 AS N, TIMESTAMP '2024-01-03 04:05' AS at, [{a: 0.5::DOUBLE, b: 'x'}] AS deep, 'new' AS note, 0.25::DECIMAL(30, 2) AS d`,
    ),
  ]);
  expect(await schemas()).toHaveLength(1);
  expect(await select('*', 'ORDER BY "at"')).toEqual([
    { n: 4000000000n, at: new Date('2024-01-02Z'), deep: [{ a: 1, b: null }], d: 1.5, note: null },
    { n: -1n, at: new Date('2024-01-03T04:05Z'), deep: [{ a: 0.5, b: 'x' }], d: 0.25, note: 'new' },
  ]);
});

test('a widening that would lose a value fails the file, and changes no other', async () => {
  await load('copy', [await file('a.parquet', 'SELECT 9007199254740993 AS id')]);
  const [failed] = await load('copy', [await file('b.parquet', 'SELECT 0.5::DOUBLE AS id')]);
  expect(failed.error).toMatch(
    /^b\.parquet: .*a-.*\.parquet cannot take it: in the column "id", 9007199254740993 does not fit/,
  );
  expect(await select('id')).toEqual([{ id: 9007199254740993n }]);
  expect(tree()).toEqual(['_manifest.json', dataFiles()[0]]);
});

test('a pipeline may gain and lose fields, and not change one past reconciling', async () => {
  const base = pipeline('own').column('n', 'int32');
  const [a, b, c] = await Promise.all([1, 2, 3].map((n) => file(`${n}.parquet`, `SELECT ${n} AS n`)));
  await load(base.field('n').field('lost', col('n').mul(1.5)), [a]);
  await load(base.field('gained', col('n').gt(0)).field('n'), [b]);
  expect(await schemas()).toEqual(['gained BOOLEAN, n INT32, lost DOUBLE']);
  expect(await select('*', 'ORDER BY n')).toEqual([
    { gained: null, n: 1, lost: 1.5 },
    { gained: true, n: 2, lost: null },
  ]);
  const [failed] = await load(base.field('n', col('n').gt(0)), [c]);
  expect(failed.error).toContain('its column "n" is boolean, and the table\'s is int32');

  await load(base.field('n'), [a], { force: true });
  expect(await schemas()).toEqual(['n INT32, gained BOOLEAN']);
});

test('names that differ only in case are kept apart', async () => {
  writeFileSync(at('a.csv'), 'fare,Fare\n1,2\n');
  await load('copy', [at('a.csv')]);
  expect(await schemas()).toEqual([expect.stringMatching(/^fare \w+, Fare_2 \w+$/)]);
});

test("a manifest that is damaged, or a later version's, stops the run and is left alone", async () => {
  const input = await file('a.parquet', 'SELECT 1 AS n');
  mkdirSync(inTable(), { recursive: true });
  for (const [text, message] of [
    ['{"files": [', /not a manifest/],
    ['{"format": 99}', /Upgrade tripline/],
  ]) {
    writeFileSync(inTable('_manifest.json'), text);
    await expect(load('copy', [input])).rejects.toThrow(message);
    expect([tree(), readFileSync(inTable('_manifest.json'), 'utf8')]).toEqual([['_manifest.json'], text]);
  }
});

test.each(['..', '../out', 'a/../../out', '/out', '.', 'a\\b'])('the table %s is refused', async (table) => {
  await expect(load('copy', [await file('a.parquet', 'SELECT 1')], { table })).rejects.toThrow(
    'cannot name a table in a lake',
  );
  expect(readdirSync(root)).not.toContain('lake');
});
