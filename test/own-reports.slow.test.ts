import { readFileSync, readdirSync } from 'node:fs';
import { pipeline } from '../packages/api/src/index.ts';
import { analyze, readReports } from '../packages/api/src/internal.ts';
import { writeOrders } from './support/orders.ts';
import { duckdb, sqlText } from './support/parquet.ts';
import { Sandbox } from './support/sandbox.ts';

const box = new Sandbox('managed');
box.env.TRIPLINE_TO = 'lake';
// The SQL says `orders` whatever the table is called.
box.env.TRIPLINE_TABLE = 'renamed';
afterAll(() => box.dispose());

const ODD = `.report('odd', {
  sql: "select 9007199254740993 as big, true as yes, timestamp '1969-12-31 23:59:59.000001' as moment, 1 / 0 as ratio, null::text as nothing",
  columns: { big: 'int64', yes: 'boolean', moment: 'timestamp', ratio: 'double', nothing: 'string' },
})`;

let loaded;
beforeAll(async () => {
  writeOrders(box, ODD);
  loaded = (await box.tripline('run orders.ts orders.csv --publish out --json')).json;
});

/** A published table's rows as text, read by DuckDB from its files. */
async function published(name: string) {
  const rows = await duckdb(
    `select columns(*)::varchar from read_parquet(${sqlText(box.path(`out/${name}/**/*.parquet`))})`,
  );
  return structuredClone(rows.map((row) => Object.values(row)));
}

/** The rows of a report over the loaded orders. */
async function rowsOf(sql: string, columns: object) {
  const own = pipeline('orders').allColumns().report('mine', { sql, columns });
  const rows = [];
  async function read({ batches }) {
    for await (const batch of batches) rows.push(...batch);
  }
  const options = { pipeline: own, to: box.path('lake'), table: 'renamed', dataDir: box.path('elsewhere') };
  await analyze(
    options,
    () => {},
    (context) => readReports(context, { read }),
  );
  return rows;
}

test('a declared report is printed in the order of its SQL', async () => {
  expect((await box.tripline('report orders.ts by_shop --json')).json).toEqual([
    { shop: 'north', orders: 2, latest: '2025-03-02 08:15:00' },
    { shop: '<b>south</b>', orders: 1, latest: '2025-03-01 17:00:00' },
    { shop: 'east', orders: 1, latest: '2025-03-05 23:59:59' },
  ]);
  const { stdout } = await box.tripline('report orders.ts');
  expect(stdout).toContain('by_day: Sales on each day');
  expect(stdout).toMatch(/^2025-03-02 +20 +█{30}$/m);
  expect(stdout).toMatch(/^9007199254740993 +true +1969-12-31 23:59:59.000001 +Infinity +\(unknown\)$/m);
});

test('declared reports are published with their types, and not again while they stay the same', async () => {
  expect(loaded.published.map(({ name, status, rows }) => [name, status, rows])).toEqual([
    ['by_day', 'loaded', 3],
    ['by_shop', 'loaded', 3],
    ['odd', 'loaded', 1],
  ]);
  expect(await published('by_day')).toEqual([
    ['2025-03-01', '14.5'],
    ['2025-03-02', '20.0'],
    ['2025-03-05', '7.25'],
  ]);
  expect(await published('odd')).toEqual([
    ['9007199254740993', 'true', '1969-12-31 23:59:59.000001', null, null],
  ]);
  const again = (await box.tripline('run orders.ts orders.csv --publish out --json')).json;
  expect(again.published.map(({ status }) => status)).toEqual(['skipped', 'skipped', 'skipped']);
});

test('a changed report loads no file again, and a plain run keeps its new figures', async () => {
  writeOrders(
    box,
    `.report('total', { sql: 'select sum(amount) as n from orders', columns: { n: 'double' } })`,
  );
  const { json } = await box.tripline('run orders.ts orders.csv --json');
  expect(json.files.map(({ status }) => status)).toEqual(['skipped']);
  const [name] = readdirSync(box.path('data/runs/charts'));
  const { format, charts } = JSON.parse(readFileSync(box.path(`data/runs/charts/${name}`), 'utf8'));
  expect(format).toBe(2);
  expect(charts.declared.at(-1)).toMatchObject({ report: 'total', type: 'table', rows: [[41.75]], total: 1 });
});

test('a large report keeps the order of its SQL', async () => {
  const rows = await rowsOf('select n from range(400000) t(n) order by n desc', { n: 'int32' });
  expect(rows.length).toBe(400_000);
  expect(rows.findIndex(([n], at) => n !== 399_999 - at)).toBe(-1);
});

test.each([
  ['select nope as n from orders', 'int32', /needs the field "nope", which renamed lacks/],
  ['select 1 as n from order_lines', 'int32', /There is no table "order_lines". The table is orders./],
  ['select count(*) from orders', 'int64', /gives the columns count_star\(\), and it declares n/],
  ['select 1 as n, 2 as m', 'int32', /gives the columns n, m, and it declares n/],
  ['select avg(amount) as n from orders', 'int64', /n is declared int64, and its SQL gives DOUBLE/],
  ['select placed_at as n from orders', 'date', /n is declared date, and its SQL gives TIMESTAMP/],
  ['select 3000000000 as n', 'int32', /out of range/],
  ['select 1 as n; select 2 as n', 'int32', /Give one SELECT/],
  ['drop view orders', 'int32', /Give one SELECT/],
  ['-- later', 'int32', /Give one SELECT/],
])('%s, as %s, fails and names its report', async (sql, type, problem) => {
  const { message } = await rowsOf(sql, { n: type }).catch((error) => error);
  expect(message).toMatch(/^Report "mine": /);
  expect(message).toMatch(problem);
});

test('a declared report replaces the default one of its name, and the others stay', async () => {
  box.write('rides.csv', 'pickup_date,PULocationID\n2024-01-01,7\n2024-01-01,9\n');
  box.write(
    'rides.ts',
    `import { pipeline } from 'tripline';
     export default pipeline('trips').column('pickup_date', 'date').column('PULocationID', 'int32')
       .field('pickup_date').field('PULocationID')
       .report('top_pickups', { sql: 'select max(PULocationID) as last from trips', columns: { last: 'int32' } });`,
  );
  const place = '--table trips --data-dir rides';
  await box.tripline(`run rides.ts rides.csv ${place}`);
  const { json, stderr } = await box.tripline(`report rides.ts --json ${place}`);
  expect(json).toEqual([
    { report: 'top_pickups', last: 9 },
    { report: 'trips_per_day', pickup_date: '2024-01-01', trips: 2 },
  ]);
  expect(stderr).toBe('');
});

test('with layers, a report reads gold, whatever that is called', async () => {
  box.write('points.csv', 'n\n1\n2\n-4\n');
  box.write(
    'points.ts',
    `import { col, pipeline } from 'tripline';
     const points = pipeline('points').column('n', 'int32').rule('negative', col('n').gt(0)).field('n');
     export default points.layers({ gold: points.with({ table: 'clean' }) })
       .report('total', { sql: 'select sum(n) as n from points', columns: { n: 'int64' } });`,
  );
  const options = { env: { TRIPLINE_TO: 'postgres', TRIPLINE_TABLE: undefined } };
  await box.tripline('run points.ts points.csv --until gold --data-dir points', options);
  expect((await box.tripline('report points.ts --json --data-dir points', options)).json).toEqual([{ n: 3 }]);
});

test('a table with no rows empties its published reports', async () => {
  box.write('orders.csv', 'placed_at,shop,amount\n2025-03-05 12:00:00,east,-1\n');
  const { json } = await box.tripline('run orders.ts orders.csv --on-change replace --publish out --json');
  expect(json.published.slice(0, 2)).toMatchObject([
    { name: 'by_day', status: 'loaded', rows: 0 },
    { name: 'by_shop', status: 'loaded', rows: 0 },
  ]);
});
