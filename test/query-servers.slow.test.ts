import { readdirSync } from 'node:fs';
import * as library from '../packages/api/src/index.ts';
import { analyze, cellJson, readReports, runQuery } from '../packages/api/src/internal.ts';
import { sharedMongoUri } from './support/mongod.ts';
import { writeParquet } from './support/parquet.ts';
import { createDatabase } from './support/postgres.ts';
import { Sandbox } from './support/sandbox.ts';

const box = new Sandbox(sharedMongoUri());
const stores = {};
let postgres;

beforeAll(async () => {
  postgres = await createDatabase();
  Object.assign(stores, { lake: box.path('lake'), mongodb: box.uri, postgres: postgres.uri });
  await box.trips('yellow_tripdata_2024-01.parquet', { rows: 100 });
  // Its rows are of another month than its name.
  await box.trips('strays.parquet', { rows: 10, vendor: 2 });
  await writeParquet(
    box.path('yellow_tripdata_2023-07.parquet'),
    `from '${box.path('strays.parquet')}' limit 7`,
  );
  await writeParquet(
    box.path('things.parquet'),
    `select n as "Id", (n % 3)::tinyint as tiny, n::uinteger as unsigned, n::ubigint as huge, (n / 7)::float as single,
       (n / 100)::decimal(5, 2) as share, date '2024-01-01' + n::int as day, time '12:00' + to_seconds(n) as clock,
       timestamp '2024-03-10 02:30' + to_hours(n) as local, timestamptz '2024-01-01 00:00:00+05' + to_hours(n) as instant,
       if(n > 90, null, 'é' || n % 4) as word, [n % 2, null] as list, {'a': n % 2, 'at': date '2024-01-01'} as struct,
       [{'price': (n / 4)::decimal(6, 2)}] as lines, map {'k': n} as map, '\\xFF'::blob as bytes, n > 10 as flag,
       md5(n::text)::uuid as uuid, n::text::json as json
     from range(1, 101) t(n)`,
  );
  for (const to of Object.values(stores)) {
    await box.tripline([
      'run',
      'yellow',
      'yellow_tripdata_2024-01.parquet',
      'yellow_tripdata_2023-07.parquet',
      'strays.parquet',
      '--to',
      to,
    ]);
    await box.tripline(['load', 'things.parquet', '--to', to]);
  }
});
afterAll(() => Promise.all([box.dispose(), postgres.drop()]));

async function collect(options, start) {
  const rows = [];
  const read = async ({ columns, batches }) => {
    rows.push(columns.map(({ name }) => name).join());
    for await (const batch of batches) rows.push(...batch.map(cellJson));
  };
  await analyze(
    { dataDir: box.path('data'), ...options },
    () => {},
    (context) => start(context, read),
  );
  return rows;
}
const query = (pipeline, to, sql) =>
  collect({ pipeline, to }, (context, read) => runQuery(context, sql, read));
const report = (pipeline, to, name) =>
  collect({ pipeline, to }, (context, read) => readReports(context, { name, read }));

async function expectSame(ask) {
  const expected = await ask(stores.lake);
  expect(expected.length).toBeGreaterThan(1);
  expect({ mongodb: await ask(stores.mongodb), postgres: await ask(stores.postgres) }).toEqual({
    mongodb: expected,
    postgres: expected,
  });
}

test.each([
  'describe things',
  'from things order by all',
  'from things limit 2 offset 1',
  'select count(*) from things',
  'select ID + 1 as n, word.upper(), struct.a, lines[1].price from things where n < 5 order by n',
  'select tiny as id from things where id = 4',
  "select max(columns('^[st]i')) from things",
  'select t from things t order by t.id limit 1',
  'select #2 from things order by id limit 3',
  'select sum(b) from things t(a, b)',
  'select count(*) from things a join things b using (tiny)',
  'select count(*) from things natural join (select 1 as tiny)',
  "select sum(share) from query_table('things')",
  'pivot things on flag using sum(share) group by tiny order by tiny',
  'select distinct tiny from things order by 1 limit 2',
  'select count(*) from information_schema.columns',
])('a server answers as a lake does: %s', (sql) => expectSame((to) => query('things', to, sql)));

test("YEAR and MONTH are those of a lake's folders", async () => {
  await expectSame((to) =>
    query('yellow', to, 'select year, month, count(*) from processed_trips group by all order by all'),
  );
  await expectSame((to) => query('yellow', to, 'from processed_trips order by all'));
});

test.each([
  ['yellow', undefined],
  ['yellow', 'profile'],
  ['things', 'profile'],
])('a server reports as a lake does: %s %s', (name, which) => expectSame((to) => report(name, to, which)));

test('a wrong name is answered with the likely one, and nothing stays staged', async () => {
  await expectSame(async (to) =>
    (await query('things', to, 'select shares from things').catch((error) => error)).message.split('\n'),
  );
  expect(readdirSync(box.path('data'), { recursive: true }).filter((name) => /stage-/.test(name))).toEqual(
    [],
  );
});

test("a column that no longer fits its file's type keeps the server's", async () => {
  await box.tripline(['load', 'things.parquet', '--table', 'edited', '--to', stores.postgres]);
  await postgres.sql(`UPDATE edited SET tiny = 300, struct = struct || '{"more": 1}' WHERE "Id" = 1`);
  expect(
    await query('edited', stores.postgres, 'select tiny, struct.more::int as more from edited where id = 1'),
  ).toEqual(['tiny,more', '[300,1]']);
});

test("a struct has a lake's digits and fields, also in rows from before it grew", async () => {
  const price = 'price: 12345678901234567.89::decimal(20, 2)';
  await writeParquet(box.path('old.parquet'), `select {n: 10, note: 'a "1" \\', ${price}} as item`);
  await writeParquet(
    box.path('new.parquet'),
    `select {n: 9, note: '', ${price}, added: [1.5::double]} as item`,
  );
  for (const to of [stores.lake, stores.postgres])
    for (const file of ['old.parquet', 'new.parquet'])
      await box.tripline(['load', file, '--table', 'grown', '--to', to]);
  const sql = 'select item.price::text as price, item from grown order by item.n';
  const rows = await query('grown', stores.postgres, sql);
  expect(rows).toEqual(await query('grown', stores.lake, sql));
  expect(rows[2]).toContain('["12345678901234567.89",{"n":10,');
});

test("mixed values that another program wrote are not cast to the file's type", async () => {
  await box.tripline(['load', 'things.parquet', '--table', 'mixed', '--to', stores.mongodb]);
  await box.collection('mixed').updateOne({ Id: 1 }, { $set: { tiny: true } });
  expect(await query('mixed', stores.mongodb, 'select tiny::text as tiny from mixed where id = 1')).toEqual([
    'tiny',
    '["true"]',
  ]);
});

test("a fraction that another program put in a struct's integer is not rounded", async () => {
  await box.tripline(['load', 'things.parquet', '--table', 'rounded', '--to', stores.postgres]);
  await postgres.sql(`update rounded set struct = jsonb_set(struct, '{a}', '1.5') where "Id" = 1`);
  const sql = 'select struct.a::text as a from rounded where id = 1';
  expect(await query('rounded', stores.postgres, sql)).toEqual(['a', '["1.5"]']);
});

test.each(['mongodb', 'postgres'])('a name that %s does not have is wrong usage', async (store) => {
  await box.tripline(['export', 'nope', 'nope.csv', '--from', stores[store]], { exit: 2 });
});

test('a report says which field the table lacks', async () => {
  await box.tripline([
    'run',
    'yellow',
    'strays.parquet',
    '--table',
    'narrow',
    '--exclude',
    'PULocationID',
    '--to',
    stores.postgres,
  ]);
  const { errors } = await box.tripline(['report', 'yellow', '--table', 'narrow', '--to', stores.postgres], {
    exit: 1,
  });
  expect(errors).toEqual([expect.stringContaining('needs the field "PULocationID", which narrow lacks')]);
});

test("reads others' tables, and a field that only the last document has", async () => {
  const documents = [...Array.from({ length: 1500 }, (_, n) => ({ n })), { Late: 5 }];
  await box.collection('theirs').insertMany(documents);
  await postgres.sql(
    'CREATE VIEW theirs AS SELECT n, CASE n WHEN 0 THEN 5 END AS "Late" FROM generate_series(0, 1500) AS n',
  );
  for (const to of [stores.mongodb, stores.postgres]) {
    const options = { pipeline: 'copy', table: 'theirs', to };
    const sql = 'select count(*) as n, sum(late) as late from theirs';
    expect(await collect(options, (context, read) => runQuery(context, sql, read))).toEqual([
      'n,late',
      '[1501,5]',
    ]);
  }
});

test('the library gives rows as objects', async () => {
  const options = { table: 'things', from: stores.mongodb, dataDir: box.path('data') };
  expect(
    await library.query({ ...options, sql: 'select id, share, struct from things where id = 3' }),
  ).toEqual({
    columns: ['Id', 'share', 'struct'],
    rows: [{ Id: 3, share: '0.03', struct: { a: 1, at: '2024-01-01' } }],
  });
  expect((await library.report(options)).profile.rows[0]).toMatchObject({
    column: 'Id',
    rows: 100,
    max: 100,
  });
  await expect(library.query({ ...options, query: 'select 1' })).rejects.toThrow('has no option "query"');
});
