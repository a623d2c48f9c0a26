// A Delta table as an input. What deltalake writes is in delta-input.slow.test.ts.
import { renameSync, rmSync } from 'node:fs';
import { lake } from './conformance/drivers/lake.ts';
import { runInProcess } from './conformance/in-process.ts';
import { DeltaLog, field, removal } from './support/delta-log.ts';
import { fixture } from './support/fixtures.ts';
import { duckdb, sqlText } from './support/parquet.ts';
import { sandbox } from './support/sandbox.ts';

const SUMS = `
import { col, pipeline } from 'tripline';
export default pipeline('sums')
  .column('n', 'int32')
  .column('p', 'int32')
  .rule('not_positive', col('n').gt(0))
  .field('total', col('n').add(col('p')));
`;

async function world() {
  const box = sandbox({ server: 'managed' });
  const store = await lake.open(box);
  const load = async () =>
    (await runInProcess({ box, store }, undefined, { inputs: ['d'], table: 't' })).files;
  const rows = async () =>
    (
      await duckdb(`SELECT to_json(t)::VARCHAR j FROM ${sqlText(box.path('lake/t/*.parquet'))} t ORDER BY 1`)
    ).map(({ j }) => JSON.parse(j));
  return { box, log: new DeltaLog(box.path('d')), load, rows };
}

test('a table is one input to load, a dry run, status, verify and unload', async () => {
  const box = sandbox();
  const table = fixture('cases/delta-table-after-update-and-delete');
  const run = async (...words) => (await box.tripline([...words, '--json'])).json;
  expect(JSON.stringify(await run('load', table, '--table=t', '--dry-run'))).toContain('"action":"load"');
  await run('load', table, '--table=t');
  expect((await box.collection('t').find().sort({ id: 1 }).toArray()).map(({ id }) => id)).toEqual([1, 2]);
  expect((await run('status', 't')).files).toMatchObject([{ location: table, status: 'loaded', loaded: 2 }]);
  expect(await run('verify', 't')).toMatchObject({ ok: true, files: [{ found: 2 }] });
  expect((await run('unload', 't', table)).removed).toBe(2);
});

test.each(['name', 'id'])(
  'column mapping by %s follows renamed, dropped and restored columns',
  async (mode) => {
    const { log, load, rows } = await world();
    const mapped = (name, id, type: unknown = 'integer') =>
      field(name, type, { 'delta.columnMapping.id': id, 'delta.columnMapping.physicalName': `c${id}` });
    const schema = (inner, ...more) =>
      log.metadata(
        [mapped('p', 1), mapped('s', 2, { type: 'struct', fields: [mapped(inner, 3)] }), ...more],
        {
          partitionColumns: ['p'],
          configuration: { 'delta.columnMapping.mode': mode },
        },
      );
    const c = mode === 'id' ? 'other' : 'c';
    const ids = `FIELD_IDS {${c}2: {__duckdb_field_id: 2, ${c}3: 3}, ${c}4: 4}`;
    const add = await log.file(
      'a',
      `SELECT {${c}3: 30} ${c}2, 40 ${c}4`,
      { partitionValues: { c1: '10' } },
      ids,
    );
    log.commit({ protocol: { minReaderVersion: 2, minWriterVersion: 5 } }, schema('x', mapped('n', 4)), add);
    await load();
    expect(await rows()).toEqual([{ p: 10, s: { x: 30 }, n: 40 }]);

    log.commit(schema('x', mapped('n', 4), mapped('added', 5)));
    expect(await load()).toMatchObject([{ status: 'skipped' }]);
    log.commit(schema('y', mapped('n', 6)));
    await load();
    expect(await rows()).toEqual([{ p: 10, s: { y: 30 }, n: null }]);
    log.commit(schema('y', mapped('n', 6), mapped('back', 4)));
    await load();
    expect(await rows()).toEqual([{ p: 10, s: { y: 30 }, n: null, back: 40 }]);
  },
);

test('widened types, an absolute path, and deletion vectors that no file has', async () => {
  const { log, load, rows } = await world();
  const readerFeatures = ['typeWidening', 'timestampNtz', 'deletionVectors'];
  log.commit(
    { protocol: { minReaderVersion: 3, minWriterVersion: 7, readerFeatures } },
    log.metadata([field('n', 'decimal(12,2)'), field('day', 'timestamp_ntz'), field('f', 'double')]),
    await log.file('../a b', "SELECT 7 N, DATE '2024-01-02' AS day, 3 f", {
      path: `file://${log.folder}/../a%20b`,
    }),
  );
  await load();
  expect(await rows()).toEqual([{ n: 7, day: '2024-01-02 00:00:00', f: 3 }]);
});

test('a folder that was loaded before it became a table does not load twice', async () => {
  const { log, load, rows } = await world();
  const add = await log.file('a.parquet', 'SELECT 1 n');
  await load();
  log.commit(log.metadata([field('n', 'integer')]), add);
  await expect(load()).rejects.toThrow('loaded as a plain file');
  expect(await rows()).toEqual([{ n: 1 }]);
});

test('a table whose log was deleted does not load twice', async () => {
  const { box, log, load, rows } = await world();
  log.commit(log.metadata([field('n', 'integer')]), await log.file('a.parquet', 'SELECT 1 n'));
  await load();
  rmSync(box.path('d/_delta_log'), { recursive: true });
  await expect(load()).rejects.toThrow('was loaded as a table with a log');
  expect(await rows()).toEqual([{ n: 1 }]);
});

test('a table that leaves a listed folder is warned of once, and its rows stay', async () => {
  const box = sandbox({ server: 'managed' });
  const log = new DeltaLog(box.path('in/d'));
  log.commit(
    log.metadata([field('n', 'integer')]),
    await log.file('a', 'SELECT 1 n'),
    await log.file('b', 'SELECT 2 n'),
  );
  box.write('in/x.csv', 'n\n3\n');
  const load = async () => (await box.tripline('load in --table t --to lake')).stderr;
  const status = async () => (await box.tripline('status t --to lake --json')).json.files[0];
  await load();
  renameSync(box.path('in/d'), box.path('away'));
  expect(await load()).toMatch(/1 loaded input is gone: \S*in.d\. Its 2 rows stay/);
  expect(await load()).not.toContain('gone');
  expect(await status()).toMatchObject({ name: 'd', gone: 'deleted', loaded: 2 });
  renameSync(box.path('away'), box.path('in/d'));
  await load();
  expect((await status()).gone).toBeUndefined();
});

test('a declared pipeline follows a table, and a dry run names the files that leave', async () => {
  const box = sandbox({ server: 'managed' });
  const log = new DeltaLog(box.path('d'));
  const inPartition = (path, select, p) => log.file(path, select, { partitionValues: { p } });
  log.commit(
    log.metadata([field('n', 'integer'), field('p', 'long')], { partitionColumns: ['p'] }),
    await inPartition('a', 'SELECT 1 n', '10'),
    await inPartition('b', 'SELECT unnest([2, -2]) n', '20'),
  );
  box.write('sums.ts', SUMS);
  const run = (flags = '') => box.tripline(`run ./sums.ts d --table t --to lake --json ${flags}`);
  const sums = () =>
    duckdb(`SELECT total::INT total FROM ${sqlText(box.path('lake/t/*.parquet'))} ORDER BY 1`);
  await run();
  log.commit(removal('a'), await inPartition('c', 'SELECT 3 n', '30'));
  expect((await run('--dry-run')).json.files).toMatchObject([
    { name: 'c', action: 'load' },
    { name: 'a', action: 'remove' },
  ]);
  expect(await sums()).toEqual([{ total: 11 }, { total: 22 }]);
  await run();
  expect(await sums()).toEqual([{ total: 22 }, { total: 33 }]);
});

test('what would be misread is refused by name', async () => {
  const { box, log, load } = await world();
  const fails = async (text) => expect((await load())[0].error).toContain(text);
  const protocol = (...readerFeatures) => ({
    protocol: { minReaderVersion: 3, minWriterVersion: 7, readerFeatures },
  });
  const { add } = await log.file('a', 'SELECT 1 n', { partitionValues: { p: 'x' } });
  const schema = (type) => log.metadata([field('n', type), field('p', 'date')], { partitionColumns: ['p'] });
  log.commit(protocol('catalogManaged'), schema('variant'), { add });
  await fails('the reader feature catalogManaged');
  log.commit(protocol('variantType', 'deletionVectors'));
  await fails('"n" has the Delta type variant');
  log.commit(schema('long'));
  await fails('"x", which is not a valid date');
  log.commit(
    { remove: add },
    {
      add: {
        ...add,
        partitionValues: {},
        deletionVector: { storageType: 'i', pathOrInlineDv: 'x', cardinality: 1 },
      },
    },
  );
  await fails('its deletion vector is damaged');
  rmSync(box.path('d/a'));
  await fails('vacuumed');
  rmSync(box.path('d/_delta_log/00000000000000000001.json'));
  await fails('00000000000000000001.json is missing');
});
