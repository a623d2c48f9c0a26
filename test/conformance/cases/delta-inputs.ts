import { renameSync, rmSync } from 'node:fs';
import { DeltaLog, field, removal } from '../../support/delta-log.ts';
import { linesIn, type Load, type World } from '../world.ts';

const statuses = ({ files }) => files.map(({ status }) => status);

/** A table whose files `a` and `b` hold 1 and 2. */
async function twoFiles({ box }: World, name = 'd') {
  const log = new DeltaLog(box.path(name));
  log.commit(
    log.metadata([field('n', 'integer')]),
    await log.file('a', 'SELECT 1 n'),
    await log.file('b', 'SELECT 2 n'),
  );
  return log;
}

export const DELTA_INPUTS = {
  async "a Delta table's rows follow its log, and no other input's do"(world: World, load: Load) {
    const { box } = world;
    const [log] = [await twoFiles(world, 'in/d'), await twoFiles(world, 'in/e')];
    box.write('in/plain.parquet', box.read('in/d/a'));
    await load(['in']);
    expect(await linesIn(world, 'n')).toEqual(['1', '1', '1', '2', '2']);

    log.commit(removal('a'), await log.file('c', 'SELECT 3 n'), await log.file('same', 'SELECT 3 n'));
    rmSync(box.path('in/d/b'));
    expect((await load(['in/d'])).files).toMatchObject([{ name: 'c' }, { name: 'same', replaced: 1 }]);
    expect(await linesIn(world, 'n')).toEqual(['1', '1', '2', '2', '3', '3']);

    log.commit(...['b', 'c', 'same'].map(removal));
    for (const name of ['a', 'c', 'same']) rmSync(box.path(`in/d/${name}`));
    renameSync(box.path('in/e'), box.path('in/moved'));
    await load(['in']);
    expect(await linesIn(world, 'n')).toEqual(['1', '1', '2']);
    expect(statuses(await load(['in']))).toEqual(['skipped', 'skipped', 'skipped']);
  },

  async "a Delta table's version loads whole or not at all, wherever a run is killed"(
    world: World,
    load: Load,
  ) {
    const log = await twoFiles(world);
    await load(['d']);
    log.commit(removal('a'), await log.file('c', 'SELECT 3 n'), await log.file('e', "SELECT 'x' n"));
    expect(statuses(await load(['d']))).toEqual(['deferred', 'failed']);
    expect(await linesIn(world, 'n')).toEqual(['1', '2']);

    log.commit(removal('e'), await log.file('f', 'SELECT 4 n'));
    for (let step = 2, isKilled = true; isKilled; step += 3) {
      // Each kill leaves more dead loads to sweep, so counting those calls would never reach the commit.
      const kill = { call: step >> 1, applied: step % 2 === 1, uncounted: ['hasRows', 'removeRows'] };
      const run = await load(['d'], {}, { kill, groupsEarly: step % 4 === 0 });
      const held = run.entries.filter(({ loads }) => loads.length > 0).map(({ filename }) => filename);
      expect(['a,b', 'b,c,f']).toContain(held.sort().join());
      if (world.store.hidesUnfinishedLoads)
        expect(['1,2', '2,3,4']).toContain((await linesIn(world, 'n')).join());
      ({ isKilled } = run);
    }
    expect(await linesIn(world, 'n')).toEqual(['2', '3', '4']);
  },

  async 'after a merge, a Delta version that removes files needs --mode replace'(world: World, load: Load) {
    const log = await twoFiles(world);
    await load(['d'], { key: 'n' });
    log.commit(await log.file('c', 'SELECT 3 n'));
    expect(statuses(await load(['d']))).toEqual(['loaded']);
    log.commit(removal('a'), await log.file('e', 'SELECT 4 n'));
    await expect(load([world.box.write('a.csv', 'n\n9\n'), 'd'])).rejects.toThrow(/merged.*--mode replace/);
    expect(await linesIn(world, 'n')).toEqual(['1', '2', '3']);
    await load(['d'], { mode: 'replace' });
    expect(await linesIn(world, 'n')).toEqual(['2', '3', '4']);
    expect(statuses(await load(['d']))).toEqual(['skipped']);
  },
};
