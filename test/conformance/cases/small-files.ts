import { appendFileSync, rmSync } from 'node:fs';
import { col, pipeline } from '@tripline/core';
import { linesIn, type Load, type World } from '../world.ts';

const FILES = 20;
const range = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + i);
const nameOf = (file: number) => `in/f${String(file).padStart(2, '0')}.csv`;
/** Files differ in length, and their rows fall into three months. */
const rowsOf = (file: number, note = 'old') =>
  range(1 + (file % 4), file * 10).map((n) => `${n},${note}${n},2024-0${1 + (n % 3)}-05 00:00:00`);
const csv = (rows: string[]) => `n,note,at\n${rows.map((row) => `${row}\n`).join('')}`;
const withoutTime = (rows: string[]) => rows.map((row) => row.split(',', 2).join()).sort();
const statuses = ({ files }) => files.map(({ status }) => status);

/** A folder of small files, and the rows that its table should have. */
function folderIn(world: World) {
  const held = new Map<number, string[]>();
  const write = (file: number, rows = rowsOf(file)) => {
    world.box.write(nameOf(file), csv(rows));
    held.set(file, rows);
  };
  range(FILES).forEach((file) => write(file));
  const expectHeld = async () =>
    expect(await linesIn(world, 'n,note')).toEqual(withoutTime([...held.values()].flat()));
  return { held, write, expectHeld };
}

const BY_MONTH = pipeline('copy')
  .column('n', 'int32')
  .column('note', 'string')
  .column('at', 'timestamp')
  .field('n')
  .field('note')
  .field('at')
  .rule('not_21', col('n').eq(21).not())
  .partitionByMonth('at').definition;

async function eachStaysItsOwn(world: World, load: Load, definition?: object) {
  const { box } = world;
  const { held, write, expectHeld } = folderIn(world);
  if (definition) held.set(2, rowsOf(2).toSpliced(1, 1));
  const run = (options = {}, inputs = ['in']) => load(inputs, options, { definition, hasTokens: true });
  const first = await run();
  expect(first.files.map(({ loaded }) => loaded)).toEqual([...held.values()].map((rows) => rows.length));
  expect(first.files[2].rejected).toEqual(definition ? { not_21: 1 } : {});
  await expectHeld();
  expect(new Set(statuses(await run()))).toEqual(new Set(['skipped']));

  write(0, rowsOf(0, 'new'));
  write(7, rowsOf(7, 'new').slice(1));
  const changed = await run({ onChange: 'replace' });
  expect(changed.files[7]).toMatchObject({ status: 'loaded', loaded: 3, replaced: 4 });
  await expectHeld();

  const { json: unloaded } = await box.tripline(`unload copy ${nameOf(11)} --table t --json`);
  expect(unloaded).toMatchObject({ removed: 4 });
  held.delete(11);
  await expectHeld();

  // A new group replaces part of the old one.
  expect(statuses(await run({ force: true }, range(9, 3).map(nameOf)))).toEqual(Array(9).fill('loaded'));
  held.set(11, rowsOf(11));
  await expectHeld();

  for (const file of [1, 4, 19]) {
    rmSync(box.path(nameOf(file)));
    held.delete(file);
  }
  range(10, 30).forEach((file) => write(file));
  expect(statuses(await run({ mode: 'replace' }))).toEqual([
    ...Array(17).fill('skipped'),
    ...Array(10).fill('loaded'),
  ]);
  await expectHeld();
  const { json } = await box.tripline('verify copy --table t --json');
  expect(json).toMatchObject({ ok: true, foreign: 0, rows: [...held.values()].flat().length });
}

export const SMALL_FILES = {
  'each of many small files can be replaced and unloaded': (world: World, load: Load) =>
    eachStaysItsOwn(world, load),

  'so can each in a table that is partitioned by month': (world: World, load: Load) =>
    eachStaysItsOwn(world, load, BY_MONTH),

  async 'among small files, a bad one fails alone, and a copy is skipped'(world: World, load: Load) {
    const { box } = world;
    const { held, write, expectHeld } = folderIn(world);
    // The first is found out only by its task, and the other as it is opened.
    box.write(
      nameOf(0),
      csv(['x,a,2024-01-05 00:00:00', 'y,b,2024-01-05 00:00:00', '1,c,2024-01-05 00:00:00']),
    );
    box.write(nameOf(9), 'PAR1\0\0\0\x01');
    box.write(nameOf(12), csv(rowsOf(5)));
    for (const file of [0, 9, 12]) held.delete(file);
    write(15, []);
    const options = { type: ['n=int32'] };
    const { files } = await load(['in'], options);
    expect(files.flatMap(({ status }, i) => (status === 'loaded' ? [] : [[i, status]]))).toEqual([
      [0, 'failed'],
      [9, 'failed'],
      [12, 'skipped'],
    ]);
    expect(files[0].error).toMatch(/f00.csv: most of its 3 rows cannot be read/);
    await expectHeld();

    write(0);
    write(9);
    expect(statuses(await load(['in'], options)).filter((status) => status === 'loaded')).toHaveLength(2);
    await expectHeld();
  },

  async 'small files may grow, and bring a new column'(world: World, load: Load) {
    const { held, expectHeld } = folderIn(world);
    await load(['in']);
    for (const file of range(FILES)) {
      const row = `${file * 10 + 9},more,2024-01-05 00:00:00`;
      appendFileSync(world.box.path(nameOf(file)), `${row}\n`);
      held.get(file).push(row);
    }
    expect((await load(['in'])).files.map(({ loaded }) => loaded)).toEqual(Array(FILES).fill(1));
    for (const file of range(8, 40)) {
      world.box.write(nameOf(file), `n,note,extra\n${file * 10},wide,${file}\n`);
      held.set(file, [`${file * 10},wide`]);
    }
    await load(['in']);
    await expectHeld();
    expect((await linesIn(world, 'extra')).filter(Boolean)).toEqual(range(8, 40).map(String));
  },

  async 'a small file whose rows have gone is loaded again'(world: World, load: Load) {
    const { expectHeld } = folderIn(world);
    await load(['in']);
    await world.store.dropTable('t');
    expect(statuses(await load(['in']))).toEqual(Array(FILES).fill('loaded'));
    await world.store.deleteRows('t', { n: 71 });
    const { json } = await world.box.tripline('verify copy --table t --json', { exit: 1 });
    expect(json.files.find(({ name }) => name === 'f07.csv')).toMatchObject({
      ok: false,
      expected: 4,
      found: 3,
    });
    expect(statuses(await load(['in'], { mode: 'replace' }))[7]).toBe('loaded');
    await expectHeld();
  },
};
