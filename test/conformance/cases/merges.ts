import { linesIn, type Load, type World } from '../world.ts';

const statuses = ({ files }) => files.map(({ status }) => status);

export const MERGES = {
  async 'a merge gives one table on any number of workers, and its files own no rows'(world: World) {
    const { box } = world;
    const lines = Array.from({ length: 300 }, (_, i) => `${i % 100},${i}`);
    box.write('prices.csv', `id,price\n${lines.join('\n')}\n,7\n`);
    const { json } = await box.tripline('load prices.csv --key id --workers 3 --json');
    expect(json.files).toMatchObject([
      { read: 301, loaded: 100, inserted: 100, updated: 0, rejected: { key_missing: 1, superseded: 200 } },
    ]);
    expect(await linesIn(world, 'id,price', 'prices')).toEqual(lines.slice(200).sort());

    // The table remembers its key.
    box.write('prices.csv', 'id,price\n0,-1\n100,-2\n');
    const { json: second } = await box.tripline('load prices.csv --workers 1 --json');
    expect(second.files).toMatchObject([{ loaded: 2, inserted: 1, updated: 1 }]);
    expect(second.tables).toMatchObject([{ total: 101 }]);
    const merged = [...lines.slice(201), '0,-1', '100,-2'].sort();
    expect(await linesIn(world, 'id,price', 'prices')).toEqual(merged);

    const { stderr } = await box.tripline('unload copy prices.csv --table prices', { exit: 1 });
    expect(stderr).toMatch(/cannot be unloaded.*--mode replace/);
    expect(await linesIn(world, 'id,price', 'prices')).toEqual(merged);
  },

  async 'JSON merges as CSV does, and a field that only other rows of its file have is cleared'(
    world: World,
    load: Load,
  ) {
    const { box } = world;
    box.write('a.jsonl', '{"id":1,"n":1,"m":1}\n{"id":2,"n":2,"m":2}\n');
    await load(['a.jsonl'], { key: 'id' });
    box.write('a.jsonl', '{"id":1}\n{"id":3,"n":0}\n{"n":3,"id":3}\n{"id":3,"n":}\n{"n":4}\n');
    const { files } = await load(['a.jsonl']);
    expect(files).toMatchObject([
      { inserted: 1, updated: 1, rejected: { superseded: 1, unreadable_value: 1, key_missing: 1 } },
    ]);
    expect(await linesIn(world, 'id,n,m')).toEqual(['1,,1', '2,2,2', '3,3,']);
  },

  async 'a failed file holds back those after it, and a price can go back'(world: World, load: Load) {
    const { box } = world;
    box.write('in/1.csv', 'id,price\n1,10\n');
    box.write('in/2.csv', 'sku,price\n1,12\n');
    box.write('in/3.csv', 'id,price\n1,10\n');
    const first = await load(['in/3.csv', 'in/2.csv', 'in/1.csv'], { key: 'id' });
    expect(statuses(first)).toEqual(['loaded', 'failed', 'deferred']);
    expect(first.files[1].error).toMatch(/no column "id".*--key.*--rename/);

    box.write('in/2.csv', 'id,price\n1,12\n');
    expect(statuses(await load(['in']))).toEqual(['skipped', 'loaded', 'loaded']);
    expect(await linesIn(world, 'id,price')).toEqual(['1,10']);
  },

  async "others' deletions load no merged file again, unless they empty the table"(world: World, load: Load) {
    const { box, store } = world;
    box.write('in/a.csv', 'id,n\n1,1\n');
    box.write('in/b.csv', 'id,n\n2,2\n');
    await load(['in'], { key: 'id' });
    await store.deleteRows('t', { id: 1 });
    expect(statuses(await load(['in']))).toEqual(['skipped', 'skipped']);

    await store.deleteRows('t', { id: 2 });
    // The second file is still owed once the table has rows again.
    expect((await load(['in/a.csv'])).warnings).toEqual([expect.stringMatching(/^b.csv: its rows are gone/)]);
    expect(statuses(await load(['in']))).toEqual(['skipped', 'loaded']);
    expect(await linesIn(world, 'id,n')).toEqual(['1,1', '2,2']);
  },

  async 'a table of plain loads can be merged into, unless it repeats a key'(world: World, load: Load) {
    const { box } = world;
    box.write('a.csv', 'id,n\n1,1\n2,2\n');
    box.write('b.csv', 'id,n\n2,3\n');
    box.write('c.csv', 'id,n\n1,4\n');
    await load(['a.csv', 'b.csv']);
    const refusal = await load(['c.csv'], { key: 'id' }).then(({ files }) => files[0].error, String);
    expect(refusal).toMatch(/key/);
    expect(await linesIn(world, 'id,n')).toEqual(['1,1', '2,2', '2,3']);

    // The refusal has left its files their rows.
    box.write('b.csv', 'id,n\n3,3\n');
    await load(['b.csv'], { onChange: 'replace' });
    expect(statuses(await load(['a.csv', 'c.csv'], { key: 'id' }))).toEqual(['skipped', 'loaded']);
    box.write('b.csv', 'id,n\n4,5\n');
    const { files } = await load(['b.csv'], { mode: 'append', onChange: 'replace' });
    expect(files[0].error).toMatch(/cannot be found again.*--key.*--mode replace/);
    await load(['b.csv']);
    expect(await linesIn(world, 'id,n')).toEqual(['1,4', '2,2', '3,3', '4,5']);
  },

  async 'a row that cannot be read does not push out an earlier one'(world: World, load: Load) {
    world.box.write('a.csv', 'id,n\n1,1\n2,2\n2,3\n1,4\n1,x\n');
    const { files } = await load(['a.csv'], { key: 'id', type: 'n=int32' });
    expect(files[0].error).toBeUndefined();
    expect(files).toMatchObject([{ loaded: 2, rejected: { unreadable_value: 1, superseded: 2 } }]);
    expect(await linesIn(world, 'id,n')).toEqual(['1,4', '2,3']);
  },
};
