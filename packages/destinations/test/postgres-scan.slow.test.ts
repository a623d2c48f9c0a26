import { isNullAt, valueText } from '@tripline/core';
import { COLUMNS_SINK, columnsSink } from '@tripline/engine/scan/columns-sink';
import { planScan, runScan } from '@tripline/engine/scan/run-scan';
import { scanServer } from '@tripline/engine/scan/serve-scan';
import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { needing } from '../../../test/support/needs.ts';
import { PGBOUNCER, startPgBouncer } from '../../../test/support/pgbouncer.ts';
import { connect } from '../../../test/support/postgres.ts';
import { postgresAddress } from '../src/postgres/address.ts';
import { postgres } from '../src/postgres/index.ts';
import { PostgresScanner } from '../src/postgres/scan/scanner.ts';
import { cleanUps, createRole, db } from './postgres-runs.ts';

/** Infinite and far times have no ISO text, so they are given as their numbers. */
function cell(column, index, type) {
  if (isNullAt(column, index)) return null;
  try {
    return valueText(column, index, type);
  } catch {
    return column.values[index];
  }
}

/** Plans a scan. `read` then gives each column's values as text. */
async function open(table, request = {}, uri = db.uri) {
  const scanner = new PostgresScanner(postgresAddress(uri, 'unused', table, {}), 60_000);
  const server = scanServer([postgres], { columns: async () => columnsSink() });
  cleanUps.push(() => scanner.close(), server.close);
  const [warnings, jobs] = [[], []];
  const runScanJob = (job) => (jobs.push(job.range), server.serve(job));
  const context = {
    executor: { pool: { concurrency: 1 }, expectScan() {}, runScanJob, close: server.close },
    signal: new AbortController().signal,
    warn: (message) => warnings.push(message),
  };
  const plan = await planScan(scanner, request, context);
  async function read() {
    const values = Object.fromEntries(plan.columns.map(({ name }) => [name, []]));
    for await (const { result } of runScan(plan, COLUMNS_SINK, context))
      for (const { rows, columns } of result)
        for (const [i, { name, type }] of plan.columns.entries())
          for (let row = 0; row < rows; row++) values[name].push(cell(columns[i], row, type));
    await scanner.close();
    return values;
  }
  return { plan, warnings, jobs, read };
}

const scan = async (...args) => (await open(...args)).read();
const ids = (count) => Array.from({ length: count }, (_, i) => String(i + 1));
/** A row to a page, so that few rows make several ranges. */
const WIDE_ROWS = 4500;
const createWide = (name) =>
  db.sql(`CREATE TABLE ${name} (id int, pad char(500) DEFAULT '') WITH (fillfactor = 10);
    INSERT INTO ${name} SELECT generate_series(1, ${WIDE_ROWS})`);

async function session() {
  const client = await connect(db.uri);
  cleanUps.push(() => client.end());
  return client;
}

async function untilWaiting() {
  const waiting = 'SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = $1';
  while ((await db.sql(waiting, ['Lock'])).length === 0) await sleep(10);
}

test('every type keeps its value', async () => {
  await db.sql(`CREATE TYPE mood AS ENUM ('sad', 'glad'); CREATE TYPE pair AS (a int, b text);
    CREATE DOMAIN price AS numeric(6,2); CREATE DOMAIN prices AS price[]`);
  // The type, its literals, the type that is read, and the values where they differ from the literals.
  const cases = [
    ['bool', ['true', 'false'], 'boolean'],
    ['int2', ['-32768', '32767'], 'integer'],
    ['int8', ['-9223372036854775808', '9007199254740993'], 'integer'],
    ['oid', ['4294967295', '0'], 'integer'],
    ['float4', ['0.1', 'NaN'], 'float'],
    ['float8', ['5e-324', '-Infinity'], 'float'],
    ['numeric', ['1.5', '-0.00001'], 'decimal', ['1.50000', '-0.00001']],
    ['numeric', ['1e40', '0.5'], 'text', [`1${'0'.repeat(40)}`, '0.5']],
    ['numeric(5,2)', ['NaN', '1.50'], 'text'],
    ['numeric', ['-Infinity', '2'], 'text'],
    ['numeric(2,-3)', ['12000', '-1000'], 'decimal'],
    ['numeric(50,1)', [`-${'9'.repeat(49)}.9`, '0.0'], 'decimal'],
    ['money', ['-92233720368547758.08', '1.50'], 'decimal'],
    ['date', ['infinity', '-infinity'], 'date', [2 ** 31 - 1, 1 - 2 ** 31]],
    ['date', ['0044-03-15 BC', '1969-12-31'], 'date', ['-000043-03-15', '1969-12-31']],
    ['timestamp', ['infinity', '-infinity'], 'timestamp', [2n ** 63n - 1n, 1n - 2n ** 63n]],
    ['timestamp', ['1999-12-31T23:59:59.999999', '0001-01-01T00:00:00'], 'timestamp'],
    [
      'timestamptz',
      ['2024-01-01 00:00+05', 'epoch'],
      'timestamp',
      ['2023-12-31T19:00:00Z', '1970-01-01T00:00:00Z'],
    ],
    ['time', ['24:00:00', '00:00:00.000001'], 'time'],
    ['timetz', ['12:00:00+05:30', '00:00:00-01'], 'text'],
    ['interval', ['14 months -2 days 00:00:03.500', '-100:30:00'], 'interval'],
    ['interval', ['infinity', '1 day'], 'text'],
    ['uuid', ['00112233-4455-6677-8899-aabbccddeeff', 'ffffffff-0000-0000-0000-000000000001'], 'uuid'],
    ['json', ['{"a":  1, "a": 2}', 'null'], 'json'],
    ['jsonb', ['{"a": 1.10}', '"é"'], 'json'],
    ['bytea', ['\\x006162', ''], 'binary', ['\0ab', '']],
    ['char(4)', ['ab  ', '😀   '], 'text'],
    ['mood', ['glad', 'sad'], 'text'],
    ['inet', ['10.0.0.1', '10.0.0.0/8'], 'text'],
    ['pair', ['(,)', '(1,"a b")'], 'text'],
    ['int4range', ['[1,5)', 'empty'], 'text'],
    ['price', ['-1.05', '9999.99'], 'decimal'],
    ['prices', ['{1.05,NULL}', '{}'], 'list', ['[1.05,null]', '[]']],
    ['int[]', ['{{1,2,3},{4,NULL,6}}', '{{7}}'], 'list', ['[[1,2,3],[4,null,6]]', '[[7]]']],
    ['int[]', ['{{1},{2}}', '{3}'], 'text'],
    ['int[]', ['[0:1]={1,2}', '{3}'], 'text'],
    ['mood[]', ['{sad,NULL}', '{}'], 'list', ['["sad",null]', '[]']],
    ['numeric[]', ['{1,0.25}', '{3}'], 'list', ['[1.00,0.25]', '[3.00]']],
    ['jsonb[]', ['{1,"[2]"}', '{}'], 'list', ['[1,[2]]', '[]']],
  ];
  const row = (at) => cases.map(([, literals]) => `'${literals[at]}'`).join();
  await db.sql(`CREATE TABLE kinds (${cases.map(([type], i) => `c${i} ${type}`)});
    INSERT INTO kinds VALUES (${row(0)}), (${cases.map(() => 'NULL')}), (${row(1)})`);
  const { plan, warnings, read } = await open('kinds');
  const values = await read();
  expect(plan.columns.map(({ name, type }, i) => [cases[i][0], type.kind, values[name]])).toEqual(
    cases.map(([type, literals, kind, [first, last] = literals]) => [type, kind, [first, null, last]]),
  );
  expect(warnings).toHaveLength(6);
  expect(warnings[1]).toBe('The column "c8" holds NaN or an infinity, so it is read as text.');
});

test('a numeric has the digits that the server prints', async () => {
  const unscaled = fc.integer({ min: 1, max: 29 }).chain((digits) => {
    const limit = 10n ** BigInt(digits);
    return fc.bigInt({ min: -limit, max: limit });
  });
  const numbers = fc.sample(fc.tuple(unscaled, fc.integer({ min: -9, max: 0 })), { seed: 17, numRuns: 2000 });
  await db.sql('CREATE TABLE numbers (a numeric(38,7), b numeric(38,0), c numeric(60,18))');
  await db.sql('INSERT INTO numbers SELECT n, n, n FROM unnest($1::numeric[]) AS n', [
    numbers.map((parts) => parts.join('e')),
  ]);
  const [printed] = await db.sql(
    'SELECT array_agg(a::text) AS a, array_agg(b::text) AS b, array_agg(c::text) AS c FROM numbers',
  );
  expect(await scan('numbers')).toEqual(printed);
});

test('reads partitions, children, views and other schemas, with _load_id only when it is selected', async () => {
  await db.sql(`CREATE SCHEMA "Far"; CREATE TABLE "Far".parted (id int, _load_id int8) PARTITION BY RANGE (id);
    CREATE TABLE low PARTITION OF "Far".parted FOR VALUES FROM (0) TO (3);
    CREATE TABLE high (_load_id int8, id int); ALTER TABLE "Far".parted ATTACH PARTITION high DEFAULT;
    INSERT INTO "Far".parted SELECT generate_series(1, 4), 7;
    CREATE TABLE parent (id int); CREATE TABLE child (more text) INHERITS (parent);
    INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (3), (4);
    CREATE VIEW seen AS TABLE parent; CREATE MATERIALIZED VIEW kept AS TABLE parent;
    CREATE TABLE "a.b" AS TABLE parent; CREATE TABLE nothing (id int)`);
  for (const name of ['Far.parted', '"Far".parted', 'parent', 'seen', 'kept', 'a.b'])
    expect(await scan(name)).toEqual({ id: ids(4) });
  expect(await scan('parted', { select: ['_load_id'], where: 'id = 3' }, `${db.uri}?schema=Far`)).toEqual({
    _load_id: ['7'],
  });
  expect(await scan('nothing')).toEqual({ id: [] });
  await expect(scan('parted')).rejects.toThrow('has no table or view "parted" on its search path');
});

test('a filter is one expression, and can write nothing', async () => {
  await db.sql(`CREATE TABLE filtered AS SELECT generate_series(1, 5) AS id; CREATE SEQUENCE counter`);
  expect(await scan('filtered', { where: `id < 3 OR ';)' = '' -- small` })).toEqual({ id: ids(2) });
  for (const where of ['id = 1) OR (true', 'true ORDER BY 1', 'true; SELECT 1', '', 'id'])
    await expect(scan('filtered', { where })).rejects.toMatchObject({ name: 'UsageError' });
  await expect(scan('filtered', { where: 'ide = 1' })).rejects.toThrow(
    '--where: PostgreSQL says: column "ide" does not exist. Perhaps you meant',
  );
  await expect(scan('filtered', { where: `nextval('counter') > 0` })).rejects.toThrow(
    'read-only transaction',
  );
  await expect(scan('filtered', { where: '1 / (id - 4) < 9' })).rejects.toThrow('division by zero');
});

test('a view comes in bounded ranges, with rows longer than a piece and notices among them', async () => {
  await db.sql(`CREATE FUNCTION loud(n int) RETURNS int LANGUAGE plpgsql AS 'BEGIN RAISE NOTICE ''hi''; RETURN n; END';
    CREATE VIEW long AS SELECT loud(n) AS id, repeat('x', 3000000 + n) AS body FROM generate_series(1, 8) AS n`);
  const { read, jobs } = await open('long');
  const { id, body } = await read();
  expect(id).toEqual(ids(8));
  expect(body.map((text, i) => text === 'x'.repeat(3_000_001 + i))).toEqual(Array(8).fill(true));
  expect(jobs.length).toBeGreaterThan(1);
});

test('every range sees one snapshot, whatever is written meanwhile', async () => {
  await createWide('busy');
  const { read, jobs } = await open('busy', { select: ['id'] });
  await db.sql(
    'UPDATE busy SET id = -id WHERE id % 2 = 0; DELETE FROM busy WHERE id > 4000; INSERT INTO busy VALUES (0)',
  );
  await db.sql('VACUUM busy');
  expect(await read()).toEqual({ id: ids(WIDE_ROWS) });
  expect(jobs.map((range) => 'snapshot' in range)).toEqual([true, true, true]);
});

test('a TRUNCATE waits for the scan, which does not wait for it in turn', async () => {
  await createWide('emptied');
  const { read } = await open('emptied', { select: ['id'] });
  const truncating = (await session()).query('TRUNCATE emptied');
  await untilWaiting();
  expect(await read()).toEqual({ id: ids(WIDE_ROWS) });
  await truncating;
});

test('a role with one connection reads all rows', async () => {
  await createWide('scarce');
  const { name, uri } = await createRole();
  await db.sql(`GRANT SELECT ON scarce TO ${name}; ALTER ROLE ${name} CONNECTION LIMIT 1;
    ALTER ROLE ${name} SET default_transaction_read_only = on`);
  expect(await scan('scarce', { select: ['id'] }, uri)).toEqual({ id: ids(WIDE_ROWS) });
});

test('a role sees only its columns and its rows', async () => {
  await createWide('guarded');
  const { name, uri } = await createRole();
  await expect(scan('guarded', {}, uri)).rejects.toThrow(
    'permission denied for table guarded. The user needs',
  );
  await db.sql(`GRANT SELECT (id) ON guarded TO ${name}; ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
    CREATE POLICY few ON guarded USING (id <= 3)`);
  const { read, warnings } = await open('guarded', {}, uri);
  expect(await read()).toEqual({ id: ids(3) });
  expect(warnings).toEqual([expect.stringContaining('may not read "pad"')]);
  await expect(scan('guarded', { select: ['pad'] }, uri)).rejects.toThrow('may not read "pad"');
});

test('a table that is filled anew while the scan waits for its lock is not taken for empty', async () => {
  const { name, uri } = await createRole();
  await db.sql(`CREATE TABLE refilled AS SELECT 0 AS id; GRANT SELECT (id) ON refilled TO ${name}`);
  const writer = await session();
  await writer.query('BEGIN; TRUNCATE refilled; INSERT INTO refilled VALUES (1), (2)');
  const scanning = scan('refilled', {}, uri);
  await untilWaiting();
  await writer.query('COMMIT');
  expect(await scanning).toEqual({ id: ids(2) });
});

needing(
  'pgbouncer',
  PGBOUNCER,
  test,
)('behind a pooler, one connection reads all rows', async () => {
  await createWide('pooled');
  const pooler = await startPgBouncer(db.uri);
  cleanUps.push(() => pooler.stop());
  const { read, jobs } = await open('pooled', { select: ['id'] }, pooler.uri);
  expect(await read()).toEqual({ id: ids(WIDE_ROWS) });
  expect(jobs.map((range) => 'snapshot' in range)).toEqual([false]);
});
