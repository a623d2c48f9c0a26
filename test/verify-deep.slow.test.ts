// `verify --deep`, against tables that other programs have changed.
import { appendFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Double } from 'mongodb';
import { col, fileName, load, loadTime, pipeline, run, verify } from '../dist/index.js';
import { TestDataset, startBigQuery, withBigQuery } from './support/bigquery.ts';
import { DeltalakeSession } from './support/deltalake-session.ts';
import { AWKWARD_VALUES } from './support/extended-json.ts';
import { sqlText, writeParquet } from './support/parquet.ts';
import { createDatabase } from './support/postgres.ts';
import { describeWithDeltalake } from './support/readers.ts';
import { ROOT, sandbox } from './support/sandbox.ts';

const session = new DeltalakeSession();
afterAll(() => session.stop());

/** Each reaches the table `t` with no code of tripline's. `set` changes one value of the row with an id. */
const STORES = {
  mongodb: (box) => ({
    to: box.uri,
    set: (id, column, value) => box.collection('t').updateOne({ id }, { $set: { [column]: value } }),
    remove: (id) => box.collection('t').deleteOne({ id }),
    add: (id) => box.collection('t').insertOne({ id }),
  }),
  async postgres(box) {
    const db = await createDatabase();
    box.defer(db.drop);
    return {
      to: db.uri,
      sql: db.sql,
      set: (id, column, value) => db.sql(`UPDATE t SET ${column} = $1 WHERE id = ${id}`, [value]),
      remove: (id) => db.sql(`DELETE FROM t WHERE id = ${id}`),
      add: (id) => db.sql(`INSERT INTO t (id) VALUES (${id})`),
    };
  },
  lake(box) {
    const folder = box.path('lake/t');
    async function rewrite(select) {
      for (const name of readdirSync(folder).filter(
        (one) => one.endsWith('.parquet') && one !== 'theirs.parquet',
      )) {
        await writeParquet(box.path('new.parquet'), select(sqlText(join(folder, name))));
        renameSync(box.path('new.parquet'), join(folder, name));
      }
    }
    const literal = (value) => (typeof value === 'string' ? sqlText(value) : value);
    return {
      to: box.path('lake'),
      rewrite,
      set: (id, column, value) =>
        rewrite(
          (file) =>
            `SELECT * REPLACE (if(id = ${id}, ${literal(value)}, ${column}) AS ${column}) FROM ${file}`,
        ),
      remove: (id) => rewrite((file) => `FROM ${file} WHERE id <> ${id}`),
      add: (id) => writeParquet(join(folder, 'theirs.parquet'), `SELECT ${id} AS id`),
    };
  },
  delta(box) {
    const python = (script, args) => session.run(script, { path: box.path('lake/t'), ...args });
    return {
      to: box.path('lake'),
      format: 'delta',
      set: (id, column, value) =>
        python(`DeltaTable(path).update({column: text}, predicate='id = ${id}')`, {
          column,
          text: typeof value === 'string' ? sqlText(value) : String(value),
        }),
      remove: (id) => python(`DeltaTable(path).delete('id = ${id}')`, {}),
      add: (id) =>
        python(
          `import pyarrow, deltalake\ndeltalake.write_deltalake(path, pyarrow.table({'id': pyarrow.array([${id}], 'int32')}), mode='append', schema_mode='merge')`,
          {},
        ),
    };
  },
};

async function world(kind) {
  const box = sandbox();
  const store = await STORES[kind](box);
  const place = { to: store.to, table: 't', dataDir: box.path('data') };
  return {
    box,
    store,
    place,
    async load(files, options = {}) {
      const inputs = Object.entries<string>(files).map(([name, text]) => box.path(box.write(name, text)));
      const summary = await load({ ...place, format: store.format, inputs, ...options });
      expect(summary.files.filter(({ error }) => error)).toEqual([]);
    },
    deep: async (options = {}) => (await verify({ ...place, pipeline: 'copy', deep: true, ...options })).deep,
  };
}

const changed = (file, row, column, inFile, inTable) => ({
  kind: 'changed',
  file,
  row,
  line: row + 1,
  columns: [{ column, inFile, inTable }],
});
const ORDERS = 'id,name,price\n1,ann,1.25\n2,"",2.5\n3,cy,3.75\n4,di,4.5\n';
const CASES = join(ROOT, 'test/fixtures/cases');

const ALL_TYPES = `SELECT n::INT AS id, n = 1 AS yes, n::TINYINT AS i8, 9223372036854775806 + n % 2 AS i64, 4000000000::UINTEGER AS u32,
  18446744073709551615::UBIGINT AS u64, 0.1::FLOAT AS f32, [-0.0::DOUBLE, 'nan', 'inf'][n] AS f64, -1.50::DECIMAL(9,2) AS small,
  '1234567890123456789012.345'::DECIMAL(30,3) AS large, DATE '0001-01-02' AS "day", TIME '13:05:00.25' AS clock,
  '1969-12-31 23:59:59.123456789'::TIMESTAMP_NS AS fine, TIMESTAMPTZ '9000-01-02 03:04:05.678901+02' AS "at", 'é"😀' AS "Text (x)", '' AS xmin,
  '\\x00\\xff'::BLOB AS raw, '00000000-0000-0000-0000-00000000000a'::UUID AS uid, INTERVAL '14 months 2 days 3 seconds' AS span, NULL AS nothing,
  ['{"b": 1.10, "a": [null, 12345678901234567890]}', 'null', NULL][n]::JSON AS doc, [1, NULL] AS list, [[0.5::FLOAT], []] AS grid,
  {a: NULL::INT, b: {c: DATE '2024-01-02', d: '\\x01'::BLOB, e: TIMESTAMP '2024-01-02 03:04:05.678901'}} AS nested,
  MAP {'k': 1.5} AS words, MAP {1: 'a', 2: NULL} AS numbers FROM range(1, 4) t(n)`;

function everyStore(kind) {
  test('a changed digit, a null for an empty text, swapped values and a missing row are each named', async () => {
    const { store, load, deep } = await world(kind);
    await load({ 'a.csv': ORDERS }, { null: 'NA' });
    await store.add(9);
    expect(await deep()).toMatchObject({ result: 'equal', equal: 4, others: 1 });
    await store.set(1, 'price', 1.2500000000000002);
    expect(await deep()).toMatchObject({
      result: 'different',
      equal: 3,
      differing: 1,
      extra: 0,
      others: 1,
      differences: [changed('a.csv', 1, 'price', '1.25', '1.2500000000000002')],
    });
    await store.remove(1);
    await store.set(2, 'name', null);
    await store.set(3, 'name', 'di');
    await store.set(4, 'name', 'cy');
    expect((await deep()).differences).toMatchObject([
      { kind: 'missing', file: 'a.csv', row: 1 },
      changed('a.csv', 2, 'name', '""', 'null'),
      changed('a.csv', 3, 'name', '"cy"', '"di"'),
      changed('a.csv', 4, 'name', '"di"', '"cy"'),
    ]);
  });

  test("a merged table is held to each key's winning row", async () => {
    const { store, load, deep } = await world(kind);
    await load({ 'a.csv': 'id,v,name,price\n1,5,ann,1.5\n2,5,bo,2.5\n3,5,cy,3.5\n' });
    await load(
      { 'b.csv': 'id,v,price\n1,4,9.5\n2,7,7.5\n2,6,6.5\n4,1,4.5\n,1,0.5\n', 'c.csv': 'id,v,name\n4,1,di\n' },
      { key: 'id', orderBy: 'v' },
    );
    expect(await deep()).toMatchObject({ result: 'equal', equal: 4, others: 0 });
    await store.set(1, 'v', 6);
    await store.set(2, 'name', 'x');
    await store.set(4, 'price', 4.25);
    await store.remove(3);
    await store.add(9);
    expect(await deep()).toMatchObject({
      result: 'different',
      others: 1,
      differences: [
        changed('a.csv', 1, 'v', '5', '6'),
        changed('a.csv', 2, 'name', '"bo"', '"x"'),
        { kind: 'missing', row: 3 },
        changed('b.csv', 4, 'price', '4.5', '4.25'),
      ],
    });
  });

  test('every type passes, also once columns have widened and others were added', async () => {
    const { box, load, deep } = await world(kind);
    await writeParquet(box.path('a.parquet'), ALL_TYPES);
    await load({}, { inputs: [box.path('a.parquet')] });
    expect(await deep()).toMatchObject({ result: 'equal', equal: 3, differences: [] });
    await writeParquet(
      box.path('b.parquet'),
      `SELECT 4.5::DOUBLE AS id, 1.25::DECIMAL(9,2) AS i8, 0.1::DOUBLE AS f32, TIMESTAMP '2024-01-02 03:04:05' AS "day", 'x' AS doc, 'y' AS uid,
        'z' AS span, 7 AS nothing, {z: 1} AS nested, 1 AS added`,
    );
    await load({}, { inputs: [box.path('b.parquet')] });
    expect(await deep()).toMatchObject({ result: 'equal', equal: 4, differences: [] });
  });

  test('the awkward files pass', async () => {
    const { place } = await world(kind);
    for (const [i, name] of readdirSync(CASES)
      .filter((one) => !/iceberg|wide/.test(one))
      .entries()) {
      const own = { ...place, table: `t${i}` };
      const { files } = await load({
        ...own,
        format: kind === 'delta' ? kind : undefined,
        inputs: [join(CASES, name)],
      });
      if (!files.some(({ status }) => status === 'loaded')) continue;
      const { deep } = await verify({ ...own, pipeline: 'copy', deep: true });
      expect({ name, ...deep }).toMatchObject({
        name,
        result: 'equal',
        differences: [],
        uncompared: [],
        others: 0,
      });
    }
  });
}

describe.each(['mongodb', 'postgres', 'lake'])('%s', everyStore);
describeWithDeltalake('delta', () => everyStore('delta'));

test('a deleted row that a doubled one balances is found, in a file that small files share', async () => {
  const { store, load, deep, box } = await world('lake');
  await load(
    Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => [`f${i}.csv`, `id,name\n${2 * i},a${i}\n${2 * i + 1},b${i}\n`]),
    ),
  );
  rmSync(box.path('f7.csv'));
  expect(await deep()).toMatchObject({
    result: 'incomplete',
    equal: 78,
    extra: 0,
    uncompared: [{ file: 'f7.csv', cause: 'gone' }],
  });
  await store.rewrite(
    (file) => `SELECT if(id = 1, 0, id) AS id, if(id = 1, 'a0', name) AS name FROM ${file}`,
  );
  expect(await deep()).toMatchObject({
    differing: 1,
    extra: 1,
    differences: [
      { kind: 'missing', file: 'f0.csv', row: 2 },
      { kind: 'extra', file: 'f0.csv' },
    ],
  });
});

test('each load is read with its own flags, and a grown or renamed file as it was', async () => {
  const { box, place, load, deep } = await world('lake');
  await load(
    { 'a.csv': 'Id|zip|day|x\n1|00501|01/02/2024|-\n' },
    { rename: 'Id=id', exclude: 'x', dateFormat: 'dmy', delimiter: '|' },
  );
  await load({ 'b.csv': 'id,zip\n2,-\nbad,1\n3,1\n' }, { null: '-', type: { id: 'int32' } });
  await load({ 'b.csv': 'id,zip\n2,-\nbad,1\n3,1\n4,2\n' }, { null: '-', type: { id: 'int32' } });
  appendFileSync(box.path('b.csv'), '5,not yet loaded\n');
  expect(await deep()).toMatchObject({ result: 'equal', equal: 4 });

  const named = pipeline('named')
    .column('id', 'int32')
    .rule('odd', col('id').gt(1))
    .field('id', col('id'))
    .field('from', fileName())
    .field('at', loadTime());
  const own = { ...place, table: 'named', pipeline: named };
  await run({ ...own, inputs: [box.path(box.write('in/c.csv', 'id\n1\n2\n'))] });
  renameSync(box.path('in/c.csv'), box.path('in/d.csv'));
  await run({ ...own, inputs: [box.path('in')] });
  expect(await deep(own)).toMatchObject({ result: 'equal', equal: 1 });
  expect(await deep({ table: 'named' })).toMatchObject({
    result: 'incomplete',
    uncompared: [{ file: 'd.csv', cause: 'definition' }],
  });
});

test('a merge that the ledger no longer has is not blamed, and proves nothing', async () => {
  const { load, deep } = await world('lake');
  await load({ 'a.csv': 'id,v\n1,a\n2,a\n', 'b.csv': 'id,v\n1,b\n3,b\n' }, { key: 'id' });
  await load({ 'b.csv': 'id,v\n4,c\n' });
  expect(await deep()).toMatchObject({
    result: 'incomplete',
    equal: 2,
    undecided: 1,
    others: 1,
    differing: 0,
  });
});

test('whole documents are compared with their types, and a missing field is not a null', async () => {
  const { box, load, deep } = await world('mongodb');
  const awkward = AWKWARD_VALUES.map((value, i) => `{"_id": "v${i}", "v": ${value}}\n`).join('');
  await load({
    'a.jsonl': `{"_id": 1, "n": 1, "kept": [1]}\n{"_id": 2, "n": null}\n{"n": 3}\n{"n": 3}\n${awkward}`,
  });
  await load({ 'b.jsonl': '{"_id": 1, "m": 5, "at": "2024-01-02"}\n' }, { rename: 'm=n', type: 'at=date' });
  expect(await deep()).toMatchObject({ result: 'equal', others: 0, uncompared: [] });
  await box.collection('t').updateOne({ _id: 1 as never }, { $set: { n: new Double(5) } });
  await box.collection('t').updateOne({ _id: 2 as never }, { $unset: { n: 1 } });
  expect((await deep()).differences).toMatchObject([
    { file: 'a.jsonl', line: 2, columns: [{ column: 'n', inFile: 'null', inTable: null }] },
    { file: 'b.jsonl', line: 1, columns: [{ column: 'n', inFile: '5 (int32)', inTable: '5 (double)' }] },
  ]);
});

test("the user's own PostgreSQL table is compared by its types, and its defaults are not", async () => {
  const { store, load, deep } = await world('postgres');
  await store.sql(`CREATE TYPE mood AS ENUM ('ok', 'NA');
    DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET TimeZone = ''Europe/Oslo''', current_database()); END $$;
    CREATE TABLE t (id int, serial int GENERATED ALWAYS AS IDENTITY, zip_code varchar(5), amount numeric, day date, at timestamptz, mood mood,
      tags text[], uid uuid, doc jsonb, code char(3), ratio real, raw bytea, yes boolean, note text DEFAULT 'none', host inet)`);
  await load({
    'a.csv':
      'ID,Zip Code,amount,day,at,mood,tags,uid,doc,code,ratio,raw,yes\n' +
      '1,02134,$2.50,13/02/2024,2024-07-02 03:04:05,NA,"{a,""b c""}",00000000-0000-0000-0000-00000000000A,"{""a"": 1.10}",x,0.1,\\x00FF,yes\n2,,NULL,,,,,,,,,,\n',
    'b.csv': 'id,note\n2,mine\n',
  });
  expect(await deep()).toMatchObject({ result: 'equal', equal: 3, others: 0 });
  await load({ 'c.csv': 'id,host\n3,10.0.0.1/32\n4,::0:1\n' });
  expect(await deep()).toMatchObject({
    result: 'incomplete',
    differing: 0,
    warnings: [expect.stringMatching(/host/)],
  });
  await store.set(1, 'amount', '2.51');
  expect(await deep()).toMatchObject({
    result: 'different',
    differences: [changed('a.csv', 1, 'amount', '2.5', '2.51')],
  });
});

test('the layers of a warehouse pass, with their duplicates suppressed and then restored', async () => {
  const box = sandbox();
  const zones = box.write('zones.csv', 'LocationID,Borough,Zone,service_zone\n1,EWR,Newark,EWR\n');
  const files = [await box.trips('a.parquet'), await box.trips('b.parquet', { rows: 20 })];
  await box.tripline(`run warehouse ${files.join(' ')} --zones ${zones}`);
  const results = async () =>
    (await box.tripline('verify warehouse --deep --json')).json.tables.map(({ deep }) => deep.result);
  rmSync(box.path('b.parquet'));
  expect(new Set(await results())).toEqual(new Set(['equal']));
  await box.tripline('unload warehouse a.parquet');
  expect(new Set(await results())).toEqual(new Set(['equal']));
});

test('the exit code tells a proof from a difference, and from a source that cannot be compared', async () => {
  const { box, store } = await world('mongodb');
  await box.tripline(`load ${box.write('t.csv', ORDERS)}`);
  expect((await box.tripline('verify t --deep')).stdout).toMatch(
    /Every value agrees with the files, in 4 rows/,
  );
  await store.set(3, 'name', 'cz');
  await box.tripline('verify t');
  expect((await box.tripline('verify t --deep', { exit: 1 })).stdout).toContain(
    't.csv, row 3, line 4, column name: the file has "cy", and the table "cz"',
  );
  box.write('t.csv', ORDERS.replace('cy', 'cz'));
  expect((await box.tripline('verify t --deep --json', { exit: 3 })).json).toMatchObject({
    ok: false,
    deep: { result: 'incomplete', uncompared: [{ file: 't.csv', cause: 'changed' }] },
  });
  await box.tripline('verify --deep', { exit: 3 });
  await expect(verify({ depth: true } as never)).rejects.toThrow(/no option "depth"/);
});

withBigQuery(() => {
  test('a value that was changed in BigQuery is named', async () => {
    const [box, emulator] = [sandbox({ server: 'managed' }), await startBigQuery()];
    box.defer(() => emulator.stop());
    const dataset = new TestDataset(emulator.endpoint);
    Object.assign(box.env, { TRIPLINE_TO: dataset.to, BIGQUERY_EMULATOR_HOST: emulator.endpoint });
    await box.tripline(`load ${box.write('t.csv', ORDERS)}`);
    await box.tripline('verify t --deep');
    await dataset.sql(`UPDATE ${dataset.path('t')} SET name = 'cz' WHERE id = 3`);
    const { json } = await box.tripline('verify t --deep --json', { exit: 1 });
    expect(json.deep.differences).toEqual([changed('t.csv', 3, 'name', '"cy"', '"cz"')]);
  });
});
