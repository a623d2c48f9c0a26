import { existsSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { eventually } from './support/process.ts';
import { CLI, sandbox, type Sandbox } from './support/sandbox.ts';

function piped(box: Sandbox, bytes: string | Uint8Array, flags = '', exit = 0) {
  const running = box.start(`load - --table t --json ${flags}`);
  running.stdin.on('error', () => {}).end(bytes);
  return running.ended(exit);
}

const rowsOf = (box: Sandbox) =>
  box
    .collection('t')
    .find({}, { projection: { _id: 0 }, sort: { id: 1 } })
    .toArray();

const staged = (box: Sandbox) =>
  existsSync(box.path('data/staging')) ? readdirSync(box.path('data/staging')) : [];

test('the same bytes load once, compressed or not, and other bytes are added', async () => {
  const box = sandbox();
  const first = await piped(box, 'id,name\n1,Ann\n');
  await piped(box, 'id,name\n2,Bo\n');
  const again = await piped(box, 'id,name\n1,Ann\n');
  const zipped = await piped(box, gzipSync('id,name\n1,Ann\n'));

  expect([first, again, zipped].map(({ json }) => json.files[0].status)).toEqual([
    'loaded',
    'skipped',
    'skipped',
  ]);
  expect(await rowsOf(box)).toEqual([
    { id: 1, name: 'Ann' },
    { id: 2, name: 'Bo' },
  ]);
  expect(staged(box)).toEqual([]);

  await box.tripline(`unload t ${first.json.files[0].name}`);
  expect(await rowsOf(box)).toEqual([{ id: 2, name: 'Bo' }]);
});

test('a merge skips only the bytes that were its latest input', async () => {
  const box = sandbox();
  const statuses = [];
  for (const price of [10, 12, 10, 10])
    statuses.push((await piped(box, `id,price\n1,${price}\n`, '--key id')).json.files[0].status);

  expect(statuses).toEqual(['loaded', 'loaded', 'loaded', 'skipped']);
  expect(await rowsOf(box)).toEqual([{ id: 1, price: 10 }]);
});

test('Parquet loads from a pipe, and a pipe that is cut short changes nothing', async () => {
  const box = sandbox();
  const parquet = box.read(await box.trips('a.parquet', { rows: 20 }));
  await piped(box, parquet);
  const csv = 'id,name,city\n1,Ann,Oslo\n2,Bo,Rome\n3,Cy,Bern\n';

  const cutRow = await piped(box, csv.slice(0, -7), '--mode replace', 1);
  await piped(box, gzipSync(csv).subarray(0, -10), '', 1);
  await piped(box, parquet.subarray(0, -100), '', 1);

  expect(cutRow.errors[0]).toMatch(/^stdin-\w+: it ends in the middle of a row, so none of it was loaded/);
  expect(await box.collection('t').countDocuments()).toBe(20);
});

test("a shell's process substitution is read as standard input is", async () => {
  const box = sandbox();
  const command = `"$0" "$1" load <(printf 'id,name\\n1,Ann\\n') --table t`;
  await box.spawn(['bash', '-c', command, process.execPath, CLI]).ended();
  expect(await rowsOf(box)).toEqual([{ id: 1, name: 'Ann' }]);
});

test('an interrupted run stops waiting for its pipe, and leaves nothing', async () => {
  const box = sandbox();
  const running = box.start('load - --table t');
  running.stdin.write('id,name\n1,Ann\n');
  await eventually('the saved bytes', () => box.files().some((file) => file.endsWith('stdin')));
  running.kill('SIGINT');
  await running.ended(1);

  expect(await rowsOf(box)).toEqual([]);
  expect(staged(box)).toEqual([]);
});

test.each([
  ['load -', /gives the table no name. Name the table with --table/],
  ['load - - --table t', /A run reads one pipe/],
  ['load - --table t --on-change replace', /Give --mode replace/],
  ['schedule copy -', /has no standard input/],
])('%s is refused', async (words, message) => {
  expect((await sandbox().tripline(words, { exit: 2 })).errors[0]).toMatch(message);
});
