import { readdirSync, renameSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Decimal128, Double, Int32, UUID } from 'mongodb';
import { ALL_COLUMNS, ALL_TYPES, parquetAt, typesIn, valuesIn } from './support/all-types.ts';
import { startFront, startGcs, withGcs } from './support/gcs.ts';
import { mongoTool, withMongoTools } from './support/mongo-tools.ts';
import { duckdb, sqlText, writeParquet } from './support/parquet.ts';
import { createDatabase } from './support/postgres.ts';
import { deltalake, describeWithDeltalake } from './support/readers.ts';
import { s3Error, startS3, startS3Front, withS3 } from './support/s3.ts';
import { node, sandbox } from './support/sandbox.ts';

const MANY = "select range as id, 'row ' || range as name from range(400000)";

async function lakeWith(select: string, box = sandbox({ server: 'managed' })) {
  await writeParquet(box.path('lake/t/a.parquet'), select);
  return box;
}

/** The given file has the same values as the written one, once those are cast to its types. */
async function expectSame(given: string, written: string, except: string[] = []) {
  const types = await typesIn(given);
  for (const name of except) delete types[name];
  expect(await valuesIn(written, types)).toEqual(await valuesIn(given, types));
}

describe('every type', () => {
  test('DuckDB reads the CSV as the same values, and load does too', async () => {
    const box = await lakeWith(ALL_TYPES);
    await box.tripline('export t out.csv.gz --from lake');
    const [given, nested] = [parquetAt(box.path('lake/t/a.parquet')), ['list', 'nested', 'map']];
    const text = `read_csv(${sqlText(box.path('out.csv.gz'))}, all_varchar = true, allow_quoted_nulls = false)`;
    const decoded = (source) =>
      `(select * replace (unhex(bytes[3:]) as bytes, list::json as list, nested::json as nested, map::json as map) from ${source})`;
    await expectSame(given, decoded(text));
    await box.tripline(['load', 'out.csv.gz', '--to', 'back', '--null', '']);
    await expectSame(given, parquetAt(box.path('back/out/*.parquet')), ['bytes', ...nested]);
  });

  test('JSON Lines load back as the same values', async () => {
    const box = await lakeWith(ALL_TYPES);
    await box.tripline('export t out.jsonl --from lake');
    await box.tripline('load out.jsonl --to back');
    const inUtc =
      'make_timestamp(epoch_us(day)) as day, make_timestamp(epoch_us(local)) as local, map::json as map';
    await expectSame(
      parquetAt(box.path('lake/t/a.parquet')),
      `(select * replace (${inUtc}) from ${parquetAt(box.path('back/out/*.parquet'))})`,
    );
  });

  withMongoTools(() =>
    test('mongoimport keeps the types of JSON Lines', async () => {
      const box = await lakeWith(ALL_TYPES, sandbox());
      await box.tripline('export t out.jsonl --from lake');
      await mongoTool('mongoimport', ['--uri', box.uri, '-c', 'back', '--file', box.path('out.jsonl')]);
      const [first, second, third] = await box
        .collection('back')
        .find({}, { promoteValues: false, sort: { id: 1 } })
        .toArray();
      expect(first).toMatchObject({
        int: new Int32(1),
        long: new Int32(1),
        double: new Double(2),
        special: new Double(NaN),
        price: Decimal128.fromString('1.50'),
        day: new Date('2024-02-29'),
        uuid: new UUID('11111111-1111-4111-8111-111111111111'),
      });
      expect([second.local, second.special.value, second.text]).toEqual([new Date(-1), -Infinity, '']);
      expect([third.long, third.ulong, third.wide].map(String)).toEqual([
        '9007199254740993',
        '18446744073709551615',
        '123456789012345678901234.0123456789',
      ]);
      expect(third.bytes.toString('hex')).toBe('00ff');
    }),
  );

  test.each(['mongodb', 'postgres', 'delta'])('comes out of %s as it was loaded', async (kind) => {
    const box = sandbox();
    const database = kind === 'postgres' && (await createDatabase());
    if (database) box.defer(() => database.drop());
    const to = database ? database.uri : kind === 'delta' ? 'lake' : box.uri;
    await writeParquet(box.path('t.parquet'), ALL_TYPES);
    await box.tripline(`load t.parquet --to ${to} ${kind === 'delta' ? '--format delta' : ''}`);
    await box.tripline(`export t out.parquet --from ${to}`);
    const written = parquetAt(box.path('out.parquet'));
    expect(Object.keys(await typesIn(written))).toEqual(ALL_COLUMNS);
    // The documented conversions: the servers hold a map as a list of entries, jsonb respaces, and BSON has milliseconds.
    const entries = 'map_from_entries(map::struct(key int, value text)[]) as map, json(doc) as doc';
    const given = parquetAt(box.path('t.parquet'));
    await expectSame(
      kind === 'mongodb'
        ? `(select * replace (to_timestamp(0) + to_milliseconds(epoch_ms(instant)) as instant) from ${given})`
        : given,
      kind === 'delta' ? written : `(select * replace (${entries}) from ${written})`,
    );
  });

  test('scan gives Arrow batches of the same values', async () => {
    const box = await lakeWith(ALL_TYPES);
    await writeParquet(box.path('lake/t/b.parquet'), 'select 4 as id');
    const { json } = await box.program(`
      import { scan } from 'tripline';
      const { RecordBatch, Table, tableFromIPC, tableToIPC } = await import(new URL('node_modules/tripline/node_modules/apache-arrow/Arrow.node.mjs', import.meta.url));
      const batches = [];
      for await (const batch of scan({ table: 't', from: 'lake' })) batches.push(batch);
      const table = tableFromIPC(tableToIPC(new Table(batches)));
      const values = Object.fromEntries(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]));
      values.wide = values.wide.map((value) => value && String(value));
      values.price = values.price.map((value) => value && String(value));
      delete values.local, delete values.instant;
      const isArrow = batches.every((batch) => batch instanceof RecordBatch);
      console.log(JSON.stringify({ isArrow, values }, (_, value) => (typeof value === 'bigint' ? String(value) : value)));`);
    const padded = (...values) => [...values, null, null];
    expect(json).toMatchObject({
      isArrow: true,
      values: {
        id: [0, 1, 2, 3, 4],
        flag: padded(true, false, true),
        long: padded('1', '-9223372036854775808', '9007199254740993'),
        price: padded('150', '-5', '999999999'),
        wide: padded('10000000000', '-1', '1234567890123456789012340123456789'),
        day: padded(...['2024-02-29', '0001-01-01', '9999-12-31'].map(Date.parse)),
        list: padded([1, null], [], [3]),
        nested: padded({ a: 1.5, b: ['x'] }, { a: null, b: [] }, { a: 2, b: ['"', null] }),
        map: padded({ 1: 'a' }, {}, { 2: null, 3: 'c' }),
      },
    });
  });
});

test('nanoseconds and far dates keep every digit', async () => {
  const box = await lakeWith(
    "select 1 as id, '1969-12-31 23:59:59.123456789'::timestamp_ns as at, '12000-03-01'::date as day",
  );
  await box.tripline('export t out.parquet --from lake');
  await expectSame(parquetAt(box.path('lake/t/a.parquet')), parquetAt(box.path('out.parquet')));
  expect((await box.tripline('export t - --from lake')).stdout).toContain(
    '1969-12-31T23:59:59.123456789,+012000-03-01',
  );
});

test('many ranges keep their order, with and without a filter', async () => {
  const box = await lakeWith(MANY);
  await box.tripline('export t all.parquet --from lake --workers 2');
  const numbered = `read_parquet(${sqlText(box.path('all.parquet'))}, file_row_number = true)`;
  expect(
    await duckdb(
      `select count(*) filter (id = file_row_number and name = 'row ' || id) as n from ${numbered}`,
    ),
  ).toEqual([{ n: 400000n }]);
  const { stdout } = await box.tripline(
    'export t - --from lake --workers 2 --select name --where id%99999=7',
  );
  expect(stdout).toBe(`name\n${[0, 1, 2, 3].map((i) => `row ${i * 99999 + 7}\n`).join('')}`);
});

test('a closed pipe ends quietly, and a loop that is left stops its workers', async () => {
  const box = await lakeWith(MANY);
  const piped = await box
    .spawn([
      'bash',
      '-o',
      'pipefail',
      '-c',
      '"$@" | head -2',
      '',
      ...node(),
      box.cli,
      'export',
      't',
      '-',
      '--from',
      'lake',
    ])
    .ended();
  expect([piped.stdout, piped.stderr]).toEqual(['id,name\n0,row 0\n', '']);
  const { stdout } = await box.program(`
    import { exportTable, scan } from 'tripline';
    for await (const batch of scan({ table: 't', from: 'lake' })) { console.log(batch.getChild('name').get(1)); break; }
    console.log((await exportTable({ table: 't', from: 'lake', out: 'a.csv', where: 'id < 3' })).rows);
    await exportTable({ table: 't', out: 'b.csv', filter: 'id < 3' }).catch((error) => console.log(error.name));`);
  expect(stdout).toBe('row 1\n3\nUsageError\n');
});

test('Ctrl-C, a kill and a full disk leave no output, and the next export removes the draft', async () => {
  const box = await lakeWith(MANY);
  const others = () => readdirSync(box.folder).filter((name) => name !== 'lake');
  const limited = [
    'bash',
    '-c',
    'ulimit -f 100; exec "$@"',
    '',
    ...node(),
    box.cli,
    'export',
    't',
    'out.csv',
    '--from',
    'lake',
  ];
  expect((await box.spawn(limited).ended(1)).stderr).toContain('Cannot write out.csv');
  expect(others()).toEqual([]);

  // The export signals itself as its draft appears, so it cannot finish first.
  const signalled = (signal) => {
    const hook = box.write(
      'lake/hook.cjs',
      `require('fs').watch('.', () => process.kill(process.pid, '${signal}')).unref();`,
    );
    return box
      .spawn([...node(), '-r', `./${hook}`, box.cli, 'export', 't', 'out.csv', '--from', 'lake'])
      .ended('any');
  };
  expect((await signalled('SIGINT')).stderr).toContain('Interrupted');
  expect(others()).toEqual([]);
  await signalled('SIGKILL');
  expect(others()).toEqual([expect.stringMatching(/^\.tripline-.*\.partial$/)]);
  await box.tripline('export t out.csv --from lake --where id=0');
  expect(others()).toEqual(['out.csv']);
});

test('months are columns, and a commit that is half done is refused', async () => {
  const box = sandbox({ server: 'managed' });
  await box.tripline(['sample', 'fhvhv', 'a.parquet', '--rows', '100']);
  await box.tripline('run fhvhv a.parquet --to lake --table t');
  const { stdout } = await box.tripline('export t - --from lake --select YEAR,MONTH');
  const file = box.files().find((name) => /^lake.*\.parquet$/.test(name));
  expect(stdout.split('\n')[1]).toBe(/YEAR=(\d+).MONTH=(\d+)/.exec(file).slice(1).map(Number).join());

  const [{ from, to }] = JSON.parse(String(box.read('lake/t/_manifest.json'))).moves;
  mkdirSync(dirname(box.path(`lake/t/${from}`)), { recursive: true });
  renameSync(box.path(`lake/t/${to}`), box.path(`lake/t/${from}`));
  expect((await box.tripline('export t - --from lake', { exit: 1 })).stderr).toContain(
    'was stopped while it did',
  );
});

describeWithDeltalake("another writer's Delta table", () => {
  test('gives its newest version, with partitions and added columns', async () => {
    const box = sandbox({ server: 'managed' });
    await deltalake(
      `path = args['path']
write_deltalake(path, pa.table({'id': [1, 2], 'city': ['a b', 'a b']}), partition_by=['city'])
write_deltalake(path, pa.table({'id': [3], 'city': ['c'], 'more': [1.5]}), mode='append', schema_mode='merge')
DeltaTable(path).delete('id = 1')
`,
      { path: box.path('lake/t') },
    );
    const { stdout } = await box.tripline('export t - --from lake --where id>0');
    expect(stdout.trim().split('\n').sort()).toEqual(['2,a b,', '3,c,1.5', 'id,city,more']);
  });
});

function testBucket(name: string, start: () => Promise<{ stop; bucket; env; hiding }>) {
  test(`an export to ${name} replaces an object only with --force`, async () => {
    const [box, server] = [await lakeWith('select 1 as id'), await start()];
    box.defer(server.stop);
    Object.assign(box.env, server.env);
    const bucket = await server.bucket();
    const out = await bucket.put('x/old.csv', 'mine');
    const stored = async (file) => (
      await bucket.mirror('x/', box.path('mirror')),
      String(box.read(`mirror/${file}`))
    );
    await box.tripline(`export t ${out} --from lake`, { exit: 2 });
    // As if the object had appeared after the first look.
    const front = await server.hiding(server);
    box.defer(front.stop);
    const raced = await box.tripline(`export t ${out} --from lake`, { exit: 2, env: front.env });
    expect([raced.stderr, front.requests.join()]).toEqual([
      expect.stringContaining('exists already'),
      expect.stringMatching(/PUT|POST/),
    ]);
    expect(await stored('old.csv')).toBe('mine');
    await box.tripline(`export t ${out} --from lake --force`);
    await box.tripline(`export t ${bucket.address}/x/new.csv --from lake`);
    expect([await stored('old.csv'), await stored('new.csv')]).toEqual(['id\n1\n', 'id\n1\n']);
  });
}

withS3(() =>
  testBucket('S3', async () => ({
    ...(await startS3()),
    async hiding(server) {
      const front = await startS3Front(server);
      front.handle = ({ line, pass }) => (/^HEAD .*old/.test(line) ? s3Error(404, 'NotFound') : pass());
      return { ...front, env: { AWS_ENDPOINT_URL_S3: front.endpoint } };
    },
  })),
);
withGcs(() =>
  testBucket('Cloud Storage', async () => {
    const emulator = await startGcs();
    async function hiding() {
      const front = await startFront(emulator.endpoint);
      front.fault = (line) =>
        /^GET [^?]*old/.test(line) ? { status: 404, message: 'Not Found' } : undefined;
      return { ...front, env: { STORAGE_EMULATOR_HOST: front.endpoint } };
    }
    return { ...emulator, hiding, env: { STORAGE_EMULATOR_HOST: emulator.endpoint } };
  }),
);
