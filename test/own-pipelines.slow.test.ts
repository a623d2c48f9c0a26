import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFolder } from './conformance/drivers/lake.ts';
import { ROOT, sandbox } from './support/sandbox.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (page) => [...read(page).matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
const [orders, commands, shortTrips, deliveries, ...untested] = blocksOf('docs/own-pipelines.md');
const [program, loadProgram, exportProgram, ...alsoUntested] = blocksOf('docs/library.md');
const documents = (collection) =>
  collection.find({}, { projection: { _id: 0 }, sort: { _id: 1 }, useBigInt64: true }).toArray();

test('every block in the docs is run here, and examples/ has the same code', () => {
  expect([...untested, ...alsoUntested]).toEqual([]);
  expect([read('examples/orders.ts'), read('examples/short-trips.ts')]).toEqual([orders, shortTrips]);
  expect(read('examples/deliveries.ts')).toBe(deliveries);
});

test('the orders example loads, from a folder with nothing installed', async () => {
  const box = sandbox();
  box.write('orders.ts', orders);
  box.write(
    'orders.csv',
    'Order No,placed,city,total\n9223372036854775807,2024-02-29, Zürich ,19.99\n-9007199254740993,2024-01-01,,50\n9007199254740995,2023-12-31,Bern,5\n',
  );
  let last;
  for (const line of commands.trim().split('\n')) last = await box.tripline(line.replace('tripline ', ''));
  expect(last.stdout).toMatch(/too_old.*9007199254740995.*2023-12-31/s);
  expect(await documents(box.collection('orders'))).toEqual([
    { id: 2n ** 63n - 1n, month: new Date('2024-02-01'), city: 'ZÜRICH', cents: 1999, size: 'small' },
    { id: -9007199254740993n, month: new Date('2024-01-01'), city: 'UNKNOWN', cents: 5000, size: 'large' },
  ]);
});

test('the example that extends yellow loads through a helper file, and can be scheduled', async () => {
  const box = sandbox();
  box.write('lib/short.ts', shortTrips);
  box.write('mine.mjs', "export { default } from './lib/short.ts';");
  await box.tripline(`run mine.mjs ${await box.trips('a.parquet')}`);
  const loaded = await documents(box.collection('short_trips'));
  expect(loaded.map((trip) => [trip.trip_distance, trip.weekday, trip.tip_ratio])).toEqual(
    [2, 3, 5].map((miles) => [miles, 1, undefined]),
  );
  // With no input, only a pipeline that has months is accepted.
  expect((await box.tripline('schedule mine.mjs --print systemd')).stdout).toContain(box.path('mine.mjs'));
});

test("the library's example loads", async () => {
  const box = sandbox();
  await box.trips('yellow_tripdata_2024-01.parquet');
  await box.program(program.replace(/mongodb:[^']*/, box.uri));
  expect(await box.rowsByVendor()).toEqual({ 1: 7 });
});

test("the library's examples of load(), exportTable() and scan() run", async () => {
  const box = sandbox();
  box.write('users.csv', 'id,mail,password\n1,a@example.com,secret\n');
  await box.program(loadProgram);
  expect(await readFolder(box.path('lake/users'))).toEqual([{ id: 1, email: 'a@example.com' }]);
  expect((await box.program(exportProgram)).stdout).toBe('a@example.com\n');
  expect(box.files()).toContain('users.parquet');
});

test.each([
  ['absent.ts', undefined, /absent\.ts: there is no such file/],
  ['syntax.ts', '\nconst = 1;', /syntax\.ts:2: .*Unexpected token/],
  ['throws.js', "\n\nthrow new Error('no luck');", /throws\.js:3: no luck/],
  ['empty.mts', 'export const a: number = 1;', /empty\.mts: its default export is not a pipeline/],
  [
    'types.cjs',
    "const { col, yellow } = require('tripline');\nmodule.exports = yellow.field('f', col('VendorID').lower());",
    /types\.cjs:2: .*field "f".*VendorID is int32/,
  ],
])('%s is refused in one line', async (name, source, message) => {
  const box = sandbox();
  if (source) box.write(name, source);
  const { stderr } = await box.tripline(`run ${name} a.parquet`, { exit: 2 });
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
});
