import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { DELTA_TYPE } from './conformance/drivers/delta.ts';
import { gcs } from './conformance/drivers/gcs.ts';
import { s3 } from './conformance/drivers/s3.ts';
import { runInProcess } from './conformance/in-process.ts';
import { DeltalakeSession } from './support/deltalake-session.ts';
import { withGcs } from './support/gcs.ts';
import { describeWithDeltalake } from './support/readers.ts';
import { withS3 } from './support/s3.ts';
import { sandbox } from './support/sandbox.ts';

const session = new DeltalakeSession();
afterAll(() => session.stop());

/** The table `t`, with tripline in this process and deltalake beside it. */
function table() {
  const box = sandbox({ server: 'managed' });
  const [to, path] = [box.path('lake'), box.path('lake/t')];
  const python = (script: string, args = {}) => session.run(script, { path, home: box.path('.'), ...args });
  const load = async (files: Record<string, string | null>, options = {}, beforeCommit?: string) => {
    for (const [name, text] of Object.entries(files)) if (text !== null) box.write(name, text);
    const type = beforeCommit === undefined ? DELTA_TYPE : interrupted(() => python(beforeCommit));
    return runInProcess({ box, store: { to } }, type, {
      inputs: Object.keys(files),
      table: 't',
      options,
      groupsEarly: true,
    });
  };
  const lines = async () => (await session.rows(path)).map((row) => Object.values(row).join()).sort();
  const command = (words: string, exit = 0) => box.tripline(`${words} --table t --to lake`, { exit });
  return { box, path, python, load, lines, command };
}

/** Lets another writer in between a run's planning and its first commit of rows. */
function interrupted(other: () => Promise<unknown>) {
  const createStore = async (...args) => {
    const store = await DELTA_TYPE.createStore(...args);
    const openTable = store.openTable.bind(store);
    store.openTable = async (...names) => {
      const destination = await openTable(...names);
      const commit = destination.commit.bind(destination);
      let done;
      destination.commit = async (change) => {
        if (change.add.length > 0) await (done ??= other());
        return commit(change);
      };
      return destination;
    };
    return store;
  };
  return { ...DELTA_TYPE, createStore };
}

const COMPACT = 'DeltaTable(path).optimize.compact()';
const append = (id: number) =>
  `write_deltalake(path, pa.table({'id': [${id}], 'v': ['theirs']}), mode='append')`;
const statuses = ({ files }) => files.map(({ status }) => status);

describeWithDeltalake('writing a Delta table', () => {
  // A NaN, an infinity and the year 10000 leave a file with no bounds at all.
  test.each([[['nan', 'infinite', 'far']], [[]]])(
    'less %j, every type keeps its values, and no statistic hides a row',
    async (left) => {
      const { path, python, load, command } = table();
      const columns = `
D, T = decimal.Decimal, datetime.datetime
columns = {
  'long': pa.array([2**63 - 1, -2**63, None]), 'byte': pa.array([-128, 127, 0], 'int8'),
  'u8': pa.array([255, 0, None], 'uint8'), 'u32': pa.array([2**32 - 1, 0, 1], 'uint32'), 'u64': pa.array([2**64 - 1, 0, 1], 'uint64'),
  'single': pa.array([0.1, -0.3, None], 'float32'), 'infinite': pa.array([float('inf'), 1e-300, -1.5]),
  'wide': pa.array([D('12345678901234567890.12345'), D('-0.00001'), None], pa.decimal128(30, 5)),
  'price': pa.array([D('1.10'), D('-0.05'), D('99.99')], pa.decimal128(4, 2)),
  'a text': pa.array(['\\uffff', '\\U0001f6b2', '"\\\\']), 'essay': pa.array(['z' * 999, 'a', None]),
  'local': pa.array([T(2024, 1, 1, 0, 0, 0, 123456), T(1969, 12, 31, 23, 59, 59, 999999), None]),
  'instant': pa.array([1, 2001, -1], pa.timestamp('us', 'UTC')), 'far': pa.array([T(9999, 12, 31, 23, 59, 59, 999999), T(1, 1, 1), None]),
  'day': pa.array([datetime.date(1, 1, 1), datetime.date(2024, 2, 29), None]), 'flag': pa.array([True, False, None]),
}
other = {
  'nan': pa.array([float('nan'), 1.0, 2.0]), 'clock': pa.array([datetime.time(1, 2, 3, 4), None, None]), 'none': pa.nulls(3),
  'id': pa.array([uuid.UUID(int=1).bytes, None, None], pa.uuid()), 'Case': pa.array([1, 2, 3]), 'case': pa.array([4, 5, 6]),
  'nested': pa.array([{'x': 1, 'u': [255]}, None, None], pa.struct([('x', pa.int64()), ('u', pa.list_(pa.uint8()))])),
}
for name in ${JSON.stringify(left)}: columns.pop(name, None), other.pop(name, None)
`;
      await python(`${columns}pq.write_table(pa.table({**columns, **other}), home + '/a.parquet')`);
      expect(statuses(await load({ 'a.parquet': null }))).toEqual(['loaded']);
      const { wrong, first, nan } = await python(`${columns}
import pyarrow.compute as pc
found, wrong = sql(path), []
dataset = DeltaTable(path).to_pyarrow_dataset()
for name, values in columns.items():
    if found[name].to_pylist() != values.to_pylist(): wrong.append(name)
    for value in found[name].cast(dataset.schema.field(name).type).drop_null():
        if dataset.to_table(filter=pc.field(name) == value).num_rows != 1: wrong.append(f'pyarrow {name} {value}')
        text = value.cast('string').as_py()
        if name not in ['far', 'flag'] and sql(path, f'''select 1 from t where "{name}" = '{text}' ''').num_rows != 1: wrong.append(f'sql {name} {text}')
first = found.select(['clock', 'none', 'id', 'Case', 'case_2', 'nested']).to_pylist()[0]
result = {'wrong': wrong, 'first': first, 'nan': 'nan' in other and sql(path, 'select 1 from t where nan > 5').num_rows}`);
      expect(wrong).toEqual([]);
      expect(nan).toBe(left.length === 0 && 1);
      const log = readFileSync(`${path}/_delta_log/${'0'.repeat(20)}.json`, 'utf8');
      expect(log.includes('maxValues')).toBe(left.length > 0);
      const id = '00000000-0000-0000-0000-000000000001';
      expect(first).toEqual({
        clock: '01:02:03.000004',
        none: null,
        id,
        Case: 1,
        case_2: 4,
        nested: { x: 1, u: [255] },
      });
      await command('verify copy');
    },
  );

  test('each load is one version, and a checkpoint stands for the entries before it', async () => {
    const { path, python, load, lines } = table();
    for (let id = 0; id < 11; id++)
      await load({ 'a.csv': `id\n${id}\n${id + 100}\n` }, { onChange: 'replace' });
    expect(JSON.parse(readFileSync(`${path}/_delta_log/_last_checkpoint`, 'utf8'))).toMatchObject({
      version: 10,
      size: 14,
    });
    expect(await python('result = DeltaTable(path, version=3).to_pyarrow_table()["id"].to_pylist()')).toEqual(
      [3, 103],
    );
    await python(`for version in range(10): os.remove(f'{path}/_delta_log/{version:020}.json')
DeltaTable(path).vacuum(retention_hours=0, enforce_retention_duration=False, dry_run=False, full=True)`);
    expect(readdirSync(path).filter((name) => !name.startsWith('_'))).toHaveLength(1);
    expect(statuses(await load({ 'a.csv': null, 'b.csv': 'id\n7\n' }))).toEqual(['skipped', 'loaded']);
    expect(await lines()).toEqual(['10', '110', '7']);
  });

  test.each([
    COMPACT,
    "DeltaTable(path).delete('id = 1')",
    "DeltaTable(path).update({'v': \"'new'\"}, predicate='id = 1')",
  ])('after %s, nothing loads twice, and append, merge and replace work', async (change) => {
    const { python, load, lines } = table();
    await load({ 'a.csv': 'id,v\n1,a\n2,a\n' });
    await load({ 'b.csv': 'id,v\n3,b\n' });
    await python(`${append(9)}\n${change}`);
    const before = await lines();
    expect(statuses(await load({ 'a.csv': null, 'b.csv': null }))).toEqual(['skipped', 'skipped']);
    const { files } = await load({ 'a.csv': null }, { force: true });
    expect(files[0].error).toMatch(/another program has rewritten .* --mode replace/);
    await load({ 'c.csv': 'id,v\n4,c\n' });
    expect(await lines()).toEqual([...before, '4,c'].sort());
    await load({ 'd.csv': 'id,v\n2,d\n9,d\n' }, { key: 'id' });
    expect(await lines()).toEqual(
      [...before.filter((line) => !/^[29]/.test(line)), '2,d', '4,c', '9,d'].sort(),
    );
    await load({ 'a.csv': null }, { mode: 'replace' });
    expect(await lines()).toEqual(['1,a', '2,a']);
  });

  test("another writer's commit between planning and committing is honoured, or stops the run", async () => {
    const { load, lines } = table();
    await load({ 'a.csv': 'id,v\n1,a\n' });
    await load({ 'b.csv': 'id,v\n2,b\n' }, {}, append(8));
    await expect(load({ 'a.csv': 'id,v\n1,z\n' }, { onChange: 'replace' }, COMPACT)).rejects.toThrow(
      /just rewritten/,
    );
    await load({ 'c.csv': 'id,v\n2,c\n' }, { key: 'id' }, `${append(9)}\n${COMPACT}`);
    expect(await lines()).toEqual(['1,a', '2,c', '8,theirs', '9,theirs']);
    const { files } = await load({ 'd.csv': 'id,v\n7,d\n' }, {}, append(7));
    expect(files[0].error).toMatch(/another writer changed the table/);
    const widen =
      "write_deltalake(path, pa.table({'id': [6], 'w': [True]}), mode='append', schema_mode='merge')";
    await load({ 'd.csv': null }, {}, widen);
    expect(await lines()).toEqual(['1,a,', '2,c,', '6,,true', '7,d,', '8,theirs,', '9,theirs,']);
    const constrain = "DeltaTable(path).alter.add_constraint({'small': 'id < 10'})";
    await expect(load({ 'e.csv': 'id,v\n11,e\n' }, {}, constrain)).rejects.toThrow(/CHECK constraint/);
  });

  test('a table that deltalake made keeps its schema and its partitions', async () => {
    const { box, python, load, lines, command } = table();
    await python(`
schema = pa.schema([pa.field('id', pa.int16(), False), ('shop', pa.string()), ('day', pa.date32()), ('size', pa.float32())])
write_deltalake(path, pa.table([[1], ['a/b'], [datetime.date(2024, 1, 1)], [0.5]], schema=schema), partition_by=['shop', 'day'])`);
    const schema = await python('result = DeltaTable(path).schema().to_json()');
    await load({
      'a.csv': 'Shop,ID,day\n007,2,2024-01-02\né %,3,\n',
      'b.csv': 'Shop,ID,day\n007,4,2024-01-02\n',
    });
    const errors = [];
    for (const text of ['id,shop\n,x\n', 'id,shop\n40000,x\n', 'id,more\n5,x\n'])
      errors.push((await load({ 'bad.csv': text })).files[0].error);
    expect(errors).toEqual(
      [/"id" is NOT NULL/, /40000 does not fit/, /has no column "more"/].map((cause) =>
        expect.stringMatching(cause),
      ),
    );
    await command('unload copy b.csv');
    await load({ 'c.csv': 'id,day,size\n1,2024-03-03,\n2,2024-01-02,2.5\n' }, { key: 'id' });
    const query = `select id, shop, cast(day as string) as day, size from t order by id`;
    const rows = [
      { id: 1, shop: 'a/b', day: '2024-03-03', size: null },
      { id: 2, shop: '007', day: '2024-01-02', size: 2.5 },
      { id: 3, shop: 'é %', day: null, size: null },
    ];
    expect(await python('result = sql(path, query).to_pylist()', { query })).toEqual(rows);
    expect(await lines()).toHaveLength(3);
    const { json } = await box.tripline(['query', 't', query, '--to', 'lake', '--json']);
    expect(json).toEqual(rows);
    expect(await python('result = DeltaTable(path).schema().to_json()')).toBe(schema);
  });

  test('timestamps as partitions, and nested fields that allow no null', async () => {
    const { python, load } = table();
    await python(`
point = pa.struct([pa.field('x', pa.int32(), False)])
schema = pa.schema([('id', pa.int64()), ('at', pa.timestamp('us', 'UTC')), ('local', pa.timestamp('us')), ('p', point)])
write_deltalake(path, pa.table([[1], [1], [2], [{'x': 1}]], schema=schema), partition_by=['at', 'local'])
pq.write_table(pa.table({'id': [2], 'at': pa.array([1500], pa.timestamp('ms', 'UTC')), 'local': pa.array([0], pa.timestamp('us')), 'p': [{'x': 2}]}), home + '/a.parquet')
pq.write_table(pa.table({'id': [3], 'p': [{'x': None}]}), home + '/b.parquet')`);
    await load({ 'a.parquet': null });
    expect((await load({ 'b.parquet': null })).files[0].error).toMatch(/"p" is NOT NULL/);
    await load({ 'c.csv': 'id\n1\n2\n' }, { key: 'id' });
    const query = 'select cast(at as bigint) as at, cast(local as bigint) as local, p from t order by id';
    expect(await python('result = sql(path, query).to_pylist()', { query })).toEqual([
      { at: 1, local: 2, p: { x: 1 } },
      { at: 1_500_000, local: 0, p: { x: 2 } },
    ]);
  });

  test.each([
    ['delta.appendOnly', 'true', /append-only/, true],
    ['delta.enableChangeDataFeed', 'true', /change data feed/, true],
    ['delta.enableDeletionVectors', 'true', /deletion vectors/, false],
    ['delta.columnMapping.mode', 'name', /column mapping/, false],
  ])('%s is kept, or refused by name', async (property, value, refusal, appends) => {
    const { python, load, lines } = table();
    await python(
      "write_deltalake(path, pa.table({'id': [1], 'v': ['x']}), configuration={property: value})",
      { property, value },
    );
    if (appends) await load({ 'a.csv': 'id,v\n2,a\n' });
    await expect(load({ 'b.csv': 'id,v\n1,b\n' }, { key: 'id' })).rejects.toThrow(refusal);
    expect(await lines()).toEqual(appends ? ['1,x', '2,a'] : ['1,x']);
  });

  test('a table remembers its format, and --format is refused where it cannot apply', async () => {
    const { box, path, lines, command } = table();
    await command(`load ${box.write('empty.csv', 'id\n')} --format delta`);
    expect(existsSync(`${path}/_delta_log`)).toBe(false);
    await command(`load ${box.write('a.csv', 'id\n1\n')}`);
    expect(await lines()).toEqual(['1']);
    await box.tripline('load a.csv --to lake');
    for (const [flags, cause] of [
      ['--to lake --format delta', /plain Parquet files/],
      ['--to lake --table t --format parquet', /is a Delta table/],
      ['--to mongodb --format delta', /is for a lake/],
      ['--to lake --format json', /takes delta or parquet/],
    ])
      expect((await box.tripline(`load a.csv ${flags}`, { exit: 2 })).stderr).toMatch(cause);
  });

  const inBucket = (driver) =>
    describe(driver.name, () => {
      beforeAll(() => driver.start());
      afterAll(() => driver.stop());

      test('a table in a bucket is appended to, merged, replaced and queried', async () => {
        const { box, lines } = table();
        const store = await driver.open(box);
        const load = async (name: string, text: string, flags: string) => {
          await box.tripline(`load ${box.write(name, text)} --table t --to ${store.to} ${flags}`);
          // This copies the bucket into the folder that deltalake reads.
          await store.rows('t');
          return lines();
        };
        expect(await load('a.csv', 'id,v\n1,a\n2,a\n', '--format delta')).toEqual(['1,a', '2,a']);
        expect(await load('b.csv', 'id,v\n2,b\n3,b\n', '--key id')).toEqual(['1,a', '2,b', '3,b']);
        expect(await load('c.csv', 'id\n4\n', '--mode replace')).toEqual(['4']);
        const { json } = await box.tripline(['query', 't', 'from t', '--to', store.to, '--json']);
        expect(json).toEqual([{ id: 4 }]);
      });
    });
  withGcs(() => inBucket(gcs));
  withS3(() => inBucket(s3));
});
