import { readdirSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { ALL_TYPES, parquetAt, typesIn, valuesIn } from './support/all-types.ts';
import { writeParquet } from './support/parquet.ts';
import { sandbox } from './support/sandbox.ts';

async function lakeWith(select: string) {
  const box = sandbox({ server: 'managed' });
  await writeParquet(box.path('lake/t/a.parquet'), select);
  const run = (words: string | string[], exit = 0) =>
    box.tripline(['export', 't', ...(Array.isArray(words) ? words : words.split(' ')), '--from', 'lake'], {
      exit,
    });
  return { box, run };
}

test('a file that was loaded comes out with the same types and values, with no flag', async () => {
  const box = sandbox({ server: 'managed' });
  await writeParquet(box.path('all.parquet'), ALL_TYPES);
  await box.tripline('load all.parquet --to lake');
  const { json } = await box.tripline('export all out.parquet --json');

  const [given, written] = ['all.parquet', 'out.parquet'].map((name) => parquetAt(box.path(name)));
  const types = await typesIn(given);
  expect(await typesIn(written)).toEqual(types);
  expect(await valuesIn(written, types)).toEqual(await valuesIn(given, types));
  expect(json).toMatchObject({
    rows: 4,
    format: 'parquet',
    bytes: statSync(box.path('out.parquet')).size,
    warnings: [],
  });
});

test('CSV tells null from empty text, and keeps formulas text but not negative numbers', async () => {
  const { run } = await lakeWith(
    `select unnest(['', null, '=1+1', ' @a', '-5', '-x,y']) as "=a", -1.5::double as b`,
  );
  const { stdout, stderr } = await run('-');
  expect(stdout).toBe(`'=a,b\n"",-1.5\n,-1.5\n'=1+1,-1.5\n"' @a",-1.5\n-5,-1.5\n"'-x,y",-1.5\n`);
  expect(stderr).toMatch(/^warning: 4 cells .* --allow-formulas .*\n$/);
  const raw = await run('- --allow-formulas --format tsv');
  expect([raw.stdout.split('\n')[3], raw.stderr]).toEqual(['=1+1\t-1.5', '']);
});

test("another writer's folder gives one schema, with its key=value folders, and --where picks rows", async () => {
  const { box, run } = await lakeWith("select 1::int4 as id, 'a' as old");
  await writeParquet(
    box.path('lake/t/zip=02134/b.parquet'),
    'select unnest([2, 5000000000]) as id, true as new',
  );
  await run('out.json.gz --plain');
  expect(JSON.parse(String(gunzipSync(box.read('out.json.gz'))))).toEqual([
    { id: 1, old: 'a', new: null, zip: null },
    { id: 2, old: null, new: true, zip: '02134' },
    { id: 5e9, old: null, new: true, zip: '02134' },
  ]);
  expect((await run(['-', '--select', 'new,id', '--where', "ZIP = '02134' and id > 2"])).stdout).toBe(
    'new,id\ntrue,5000000000\n',
  );
  expect((await run('- --where id<0')).stdout).toBe('id,old,new,zip\n');
});

test('variables that are meant for loads neither replace a file nor drop columns', async () => {
  const { box, run } = await lakeWith('select 1 as a, 2 as b');
  Object.assign(box.env, { TRIPLINE_FORCE: '1', TRIPLINE_SELECT: 'a', TRIPLINE_FORMAT: 'delta' });
  await run('out.csv');
  await run('out.csv --select b', 2);
  expect(String(box.read('out.csv'))).toBe('a,b\n1,2\n');
});

test('a refused or failed export leaves every file as it was', async () => {
  const { box, run } = await lakeWith("select 'x' as id");
  box.write('old.csv', 'mine');
  const before = box.files();
  expect((await run('old.csv', 2)).stderr).toMatch(/exists already.*--force/);
  expect((await run('lake/t/a.parquet --force', 2)).stderr).toContain("table's own folder");
  expect((await run('out.xlsx', 2)).stderr).toContain('does not tell a format');
  expect((await run('old.csv --force --where id::int>0', 1)).stderr).toContain('--where failed');
  expect([box.files(), String(box.read('old.csv'))]).toEqual([before, 'mine']);

  await run('old.csv --force');
  expect([readdirSync(box.folder).sort(), String(box.read('old.csv'))]).toEqual([
    ['lake', 'old.csv'],
    'id\nx\n',
  ]);
});
