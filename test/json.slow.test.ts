import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { TestDataset, startBigQuery, withBigQuery } from './support/bigquery.ts';
import { duckdb, sqlText } from './support/parquet.ts';
import { createDatabase } from './support/postgres.ts';
import { sandbox } from './support/sandbox.ts';

const OID = '65a1b2c3d4e5f60718293a4b';

/** Three layouts, whose fields differ, with a broken line and an empty file. */
function eventsIn(box) {
  box.write(
    'events/a.jsonl',
    `{"id":9007199254740993,"ref":{"$oid":"${OID}"},"at":{"$date":"2024-01-02T03:04:05.678Z"},"v":1,"user":{"name":"é"},"none":null,"empty":[],"grid":[[1,2],[3]]}\n` +
      '{"id":7,"v":\n',
  );
  box.write(
    'events/b.json',
    JSON.stringify([{ id: 2, v: 'one', user: { age: 3, nick: null }, tags: ['x', 'y'] }], null, 2),
  );
  box.write(
    'events/c.ndjson.gz',
    gzipSync('{"id":3,"price":0.12345678901234567891}{"id":4,"price":{"$numberDecimal":"-5.5"}}'),
  );
  box.write('events/d.json', '[]');
}

const LATER = '{"id":5,"v":[true],"user":{"city":"Oslo","nick":"o"},"none":1.5,"empty":["z"]}\n';

async function load(box, to, flags = '') {
  return (await box.tripline(`load events --to ${to} --json ${flags}`)).json;
}

test('PostgreSQL gets one schema for the run, and a later run adds to it', async () => {
  const box = sandbox();
  const db = await createDatabase();
  box.defer(db.drop);
  eventsIn(box);
  const { files, warnings } = await load(box, db.uri);
  expect(files).toMatchObject([
    { loaded: 1, rejected: { unreadable_value: 1 } },
    { loaded: 1 },
    { loaded: 2 },
    { loaded: 0 },
  ]);
  expect(JSON.stringify(warnings)).toContain('is kept as JSON: it holds numbers and strings');
  box.write('events/e.jsonl', LATER);
  await load(box, db.uri);
  const rows = await db.sql(
    `SELECT jsonb_strip_nulls(to_jsonb(e) - '_load_id' - 'id' - 'price' - 'at') AS rest, id::text, price::text, at FROM events e ORDER BY e.id`,
  );
  expect(rows).toMatchObject([
    { id: '2', rest: { v: 'one', user: { age: 3 }, tags: ['x', 'y'] } },
    { id: '3', price: '0.12345678901234567891' },
    { id: '4', price: '-5.50000000000000000000' },
    { id: '5', rest: { v: [true], user: { city: 'Oslo', nick: 'o' }, none: 1.5, empty: ['z'] } },
    {
      id: '9007199254740993',
      at: new Date('2024-01-02T03:04:05.678Z'),
      rest: { ref: OID, v: 1, user: { name: 'é' }, empty: [], grid: [[1, 2], [3]] },
    },
  ]);
});

test("a table of the user's own takes JSON in its types", async () => {
  const box = sandbox();
  const db = await createDatabase();
  box.defer(db.drop);
  await db.sql(
    'CREATE TABLE events (id int PRIMARY KEY, at timestamptz, day date, n numeric, tags text[], doc jsonb, note text, raw bytea)',
  );
  box.write(
    'events/a.json',
    '{"id":1,"at":{"$date":"2024-01-02T03:04:05Z"},"day":"2024-01-31","n":1.5,"tags":["a"],"doc":{"a":[1]},"note":1.10,"raw":{"$binary":{"base64":"/wA=","subType":"00"}}}\n{"id":2,"doc":"x"}',
  );
  await load(box, db.uri, '--key id');
  expect(
    await db.sql('SELECT id, at, day::text, n, tags, doc, note, raw FROM events ORDER BY id'),
  ).toMatchObject([
    {
      id: 1,
      at: new Date('2024-01-02T03:04:05Z'),
      day: '2024-01-31',
      n: '1.5',
      tags: ['a'],
      doc: { a: [1] },
      note: '1.10',
      raw: Buffer.of(255, 0),
    },
    { id: 2, doc: 'x' },
  ]);
});

const lakeRows = (box, columns) =>
  duckdb(`SELECT ${columns} FROM read_parquet(${sqlText(box.path('lake/events/**/*.parquet'))}) ORDER BY id`);

test('a lake gets structs and lists, and refuses a later type that its column cannot hold', async () => {
  const box = sandbox();
  eventsIn(box);
  await load(box, 'lake');
  box.write('events/e.jsonl', LATER);
  await load(box, 'lake');
  const rows = await lakeRows(
    box,
    'id::TEXT AS i, v::TEXT AS v, "user".name, "user".nick, none, empty::TEXT AS empty, price::TEXT AS price, grid::TEXT AS grid',
  );
  expect(rows).toMatchObject([
    { i: '2', v: '"one"', name: null },
    { i: '3', price: '0.12345678901234567891' },
    { i: '4', price: '-5.50000000000000000000' },
    { i: '5', v: '[true]', nick: 'o', none: 1.5, empty: '[z]' },
    { i: '9007199254740993', v: '1', name: 'é', empty: '[]', grid: '[[1, 2], [3]]' },
  ]);

  box.write('events/f.jsonl', '{"id":6,"user":{"age":"old"}}');
  const refused = await box.tripline('load events --to lake', { exit: 1 });
  expect(refused.stderr).toContain(`its column "user.age" is text, and the table's is int64`);
  await load(box, 'lake', '--mode replace --force');
  const ages = await lakeRows(box, '"user".age::TEXT AS age');
  expect(ages.map(({ age }) => age)).toEqual(['3', null, null, null, '"old"', null]);
});

test('JSON Lines that grow load only their new rows, and a half-written line is replaced', async () => {
  const box = sandbox();
  box.write('events/log.jsonl', '{"id":1}\n');
  await load(box, 'lake');
  appendFileSync(box.path('events/log.jsonl'), '{"id":2}\n{"id":3,"no');
  expect((await load(box, 'lake')).files).toMatchObject([{ loaded: 1, rejected: { unreadable_value: 1 } }]);
  const piping = box.start('load - --table piped --to lake');
  piping.stdin.end('{"id":2}\n{"id":3,"no');
  const cut = await piping.ended(1);
  expect(cut.stderr).toContain('it ends in the middle of a row');
  appendFileSync(box.path('events/log.jsonl'), 'te":"x"}\n');
  await load(box, 'lake');
  expect(await lakeRows(box, 'id::INT AS id, note')).toEqual([
    { id: 1, note: null },
    { id: 2, note: null },
    { id: 3, note: 'x' },
  ]);
});

test('--select, --type and --key read JSON columns', async () => {
  const box = sandbox();
  box.write(
    'events/a.jsonl',
    '{"id":1,"n":1,"day":"2024-01-31","x":1}\n{"id":1,"n":1.10,"day":"2024-02-01"}\n{"id":2,"day":"soon"}\n',
  );
  const { files } = await load(box, 'lake', '--select id,n,day --type n=string --type day=date --key id');
  expect(files).toMatchObject([{ loaded: 1, rejected: { unreadable_value: 1, superseded: 1 } }]);
  expect(await lakeRows(box, '* REPLACE (id::INT AS id, (day + 1)::TEXT AS day)')).toEqual([
    { id: 1, n: '1.10', day: '2024-02-02' },
  ]);
});

test('the pipeline `yellow` gives the same trips from JSON as from Parquet', async () => {
  const box = sandbox();
  await box.trips('trips.parquet');
  await duckdb(`COPY (FROM ${sqlText(box.path('trips.parquet'))}) TO ${sqlText(box.path('trips.json'))}`);
  const tables = [];
  for (const format of ['parquet', 'json']) {
    await box.tripline(`run yellow trips.${format} --to ${format}`);
    tables.push(
      await duckdb(
        `SELECT t::TEXT AS trip FROM ${sqlText(box.path(`${format}/*/YEAR=*/**/*.parquet`))} t ORDER BY 1`,
      ),
    );
  }
  expect(tables[0].length).toBeGreaterThan(0);
  expect(tables[1]).toEqual(tables[0]);
});

withBigQuery(() => {
  test('BigQuery gets records, and a list of lists as JSON text', async () => {
    const box = sandbox();
    const emulator = await startBigQuery();
    box.defer(() => emulator.stop());
    const dataset = new TestDataset(emulator.endpoint);
    box.env.BIGQUERY_EMULATOR_HOST = emulator.endpoint;
    eventsIn(box);
    // The emulator fails on the other file's price, which is a BIGNUMERIC.
    box.write('events/c.ndjson.gz', gzipSync('{"id":3,"price":1234567890123456.789}{"id":4}'));
    await load(box, dataset.to);
    const columns = 'CAST(id AS STRING) AS i, v, e.user.name, tags, grid, CAST(price AS STRING) AS price';
    expect(await dataset.sql(`SELECT ${columns} FROM ${dataset.path('events')} e ORDER BY id`)).toMatchObject(
      [
        { i: '2', v: '"one"', tags: ['x', 'y'] },
        { i: '3', price: expect.stringMatching(/^1234567890123456\.7890*$/) },
        { i: '4' },
        { i: '9007199254740993', v: '1', name: 'é', grid: '[[1,2],[3]]' },
      ],
    );
  });
});
