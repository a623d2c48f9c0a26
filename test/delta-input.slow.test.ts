// Tables that deltalake writes, compared after each change with the rows that deltalake reads.
import { lake } from './conformance/drivers/lake.ts';
import { postgres } from './conformance/drivers/postgres.ts';
import { DeltaLog, field } from './support/delta-log.ts';
import { startGcs, withGcs } from './support/gcs.ts';
import { duckdb, sqlText } from './support/parquet.ts';
import { sql } from './support/postgres.ts';
import { deltalake, describeWithDeltalake } from './support/readers.ts';
import { startS3, withS3 } from './support/s3.ts';
import { sandbox } from './support/sandbox.ts';

const PRELUDE = `
import datetime as dt, decimal, glob, shutil
import pyarrow.parquet as pq
from deltalake import QueryBuilder
os.chdir(args)
def write(columns, **options): write_deltalake('d', pa.table(columns), **options)
def current_rows(): return pa.table(QueryBuilder().register('d', DeltaTable('d')).execute('select * from d').read_all())
def lines(tables): return sorted(json.dumps(row, default=str, sort_keys=True) for table in tables for row in table.to_pylist())
`;

async function world(driver = lake) {
  const box = sandbox({ server: 'managed' });
  const store = await driver.open(box);
  box.env.TRIPLINE_TO = store.to;
  const python = (script) => deltalake(PRELUDE + script, box.folder);
  const load = async (flags = '', input = 'd') =>
    (await box.tripline(`load ${input} --table t --json ${flags}`)).json.files;
  async function expectSameRows(count) {
    const [ours, theirs] = await python(
      "result = [lines(map(pq.read_table, glob.glob('lake/t/*.parquet'))), lines([current_rows()])]",
    );
    expect(ours).toEqual(theirs);
    expect(ours).toHaveLength(count);
  }
  return { box, store, python, load, expectSameRows };
}

describeWithDeltalake('a table that deltalake wrote', () => {
  test('appends, updates, new columns, compactions, restores and a new table are followed', async () => {
    const { python, load, expectSameRows } = await world();
    for (const [change, rows, due] of [
      ["for i in range(9): write({'id': [i, i + 10], 's': [{'a': i}, None]}, mode='append')", 18, 9],
      [
        "DeltaTable('d').update({'id': 'id + 100'}, predicate='id = 3'); DeltaTable('d').delete('id = 4')",
        17,
        2,
      ],
      [
        "write({'id': [50], 's': [{'a': 1, 'b': 'x'}], 'more': [[1.5]]}, mode='append', schema_mode='merge')",
        18,
        1,
      ],
      ["DeltaTable('d').optimize.compact(); DeltaTable('d').create_checkpoint()", 18, 1],
      ["DeltaTable('d').restore(1)", 4, 2],
      ["write({'id': ['text']}, mode='overwrite', schema_mode='overwrite')", 1, 1],
      ["shutil.rmtree('d'); write({'id': [True, False]})", 2, 1],
    ]) {
      await python(change);
      expect(await load()).toHaveLength(due);
      await expectSameRows(rows);
    }
  });

  test('partition values have their types, from a checkpoint in parts', async () => {
    const { python, load, expectSameRows } = await world();
    await python(`
at = dt.datetime(1969, 1, 2, 3, 4, 5, 678901)
keys = {'s': ['a/b %20=é:', '007', None], 'n': pa.array([-1, 2, None], pa.int16()), 'big': [2**63 - 1, 0, None],
  'f': [1.5, -1e30, None], 'b': [True, False, None], 'day': [dt.date(1, 1, 1), at.date(), None], 'local': [at, at, None],
  'at': [at.replace(tzinfo=dt.timezone.utc), None, None], 'dec': [decimal.Decimal('12.50'), decimal.Decimal('0.01'), None]}
write({'id': [1, 2, 3], **keys}, partition_by=list(keys))
DeltaTable('d').create_checkpoint()
stem = 'd/_delta_log/' + '0' * 20
whole = pq.read_table(stem + '.checkpoint.parquet')
for i, part in enumerate([whole[:2], whole[2:]]): pq.write_table(part, f'{stem}.checkpoint.{i + 1:010}.{2:010}.parquet', compression='zstd')
for name in [stem + '.json', stem + '.checkpoint.parquet', 'd/_delta_log/_last_checkpoint']: os.remove(name)
pq.write_table(whole[:1], f'{stem[:-1]}1.checkpoint.{1:010}.{2:010}.parquet')
`);
    await load();
    await expectSameRows(3);
  });

  // deltalake writes no V2 checkpoint, so the test makes one of a classic one. deltalake reads it.
  test.each(['json', 'parquet'])('a V2 checkpoint in %s is read with its sidecars', async (ending) => {
    const { python, load, expectSameRows } = await world();
    await python(`
import pyarrow.compute as pc, uuid
for i in range(3): write({'id': [i], 'p': [str(i)]}, partition_by=['p'], mode='append')
DeltaTable('d').delete('id = 0')
DeltaTable('d').create_checkpoint()
stem = f'd/_delta_log/{3:020}.checkpoint'
whole = pq.read_table(stem + '.parquet')
metadata = next(a for a in map(json.loads, open(f'd/_delta_log/{0:020}.json')) if 'metaData' in a)
shutil.rmtree('d/_delta_log')
os.makedirs('d/_delta_log/_sidecars')
features = ['v2Checkpoint']
actions = [{'checkpointMetadata': {'version': 3}}, metadata,
  {'protocol': {'minReaderVersion': 3, 'minWriterVersion': 7, 'readerFeatures': features, 'writerFeatures': features}}]
files = whole.filter(pc.field('add').is_valid() | pc.field('remove').is_valid()).select(['add', 'remove'])
for i in range(len(files)):
  name = f'{uuid.uuid4()}.parquet'
  pq.write_table(files[i:i + 1], 'd/_delta_log/_sidecars/' + name)
  actions.append({'sidecar': {'path': name, 'sizeInBytes': os.path.getsize('d/_delta_log/_sidecars/' + name), 'modificationTime': 0}})
schema = pa.schema([whole.schema.field('metaData'), whole.schema.field('protocol'), ('checkpointMetadata', pa.struct([('version', pa.int64())])),
  ('sidecar', pa.struct([('path', pa.string()), ('sizeInBytes', pa.int64()), ('modificationTime', pa.int64())]))])
path = f'{stem}.{uuid.uuid4()}.${ending}'
if path.endswith('json'): open(path, 'w').write('\\n'.join(map(json.dumps, actions)))
else: pq.write_table(pa.Table.from_pylist(actions, schema), path)
open(f'd/_delta_log/{3:020}.json', 'w').write(json.dumps({'commitInfo': {}}))
`);
    await load();
    await expectSameRows(2);
  });

  // deltalake writes no deletion vector, so the test does, with each kind of container. deltalake reads them.
  test('deletion vectors take rows out, inline and from a file', async () => {
    const { box, python, load } = await world();
    await python(`
ids = range(140000)
table = pa.table({'id': ids, 't': [None if i % 7 == 0 else str(i % 99) for i in ids], 'b': [i % 3 == 0 for i in ids],
  'l': [[{'x': decimal.Decimal(i)}] * (i % 3) if i % 5 else None for i in ids], 'p': ['k'] * len(ids)})
from deltalake import WriterProperties
write_deltalake('d', table, partition_by=['p'], configuration={'delta.enableDeletionVectors': 'true'},
  writer_properties=WriterProperties(max_row_group_size=50000))
`);
    const deleting = (version, vector) => `
import base64, struct, uuid, zlib
z85 = lambda data: base64.b85encode(data, pad=True).decode().translate(str.maketrans(
  base64._b85alphabet.decode(), '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#'))
head = struct.pack('<IQI', 1681511377, 1, 0)
${vector}
add = next(a['add'] for a in map(json.loads, open(f'd/_delta_log/{${version - 1}:020}.json')) if 'add' in a)
actions = [{'remove': add}, {'add': {**add, 'deletionVector': {**vector, 'sizeInBytes': len(data)}}}]
open(f'd/_delta_log/{${version}:020}.json', 'w').write('\\n'.join(map(json.dumps, actions)))
pq.write_table(current_rows(), 'expected.parquet')
`;
    const inline = `
data = head + struct.pack('<IIHHI3H', 12346, 1, 0, 2, 16, 0, 49999, 50000)
vector = {'storageType': 'i', 'pathOrInlineDv': z85(data), 'cardinality': 3}`;
    const inFile = `
data = head + struct.pack('<IB6H', 12347 + (2 << 16), 1, 0, 59999, 1, 32767, 2, 0)
data += struct.pack('<3H', 1, 0, 59999) + bytes([0x55]) * 8192 + struct.pack('<H', 139999 - 131072)
name = uuid.uuid4()
os.mkdir('d/ab')
open(f'd/ab/deletion_vector_{name}.bin', 'wb').write(struct.pack('>BI', 1, len(data)) + data + struct.pack('>I', zlib.crc32(data)))
vector = {'storageType': 'u', 'pathOrInlineDv': 'ab' + z85(name.bytes), 'offset': 1, 'cardinality': 92769}`;
    for (const [version, vector, rows] of [
      [1, inline, 139997],
      [2, inFile, 47231],
    ]) {
      await python(deleting(version, vector));
      expect(await load('--workers 3')).toMatchObject([{ loaded: rows }]);
      const [ours, theirs] = ['lake/t/*.parquet', 'expected.parquet'].map(
        (path) => `SELECT id, t, b, l, p FROM ${sqlText(box.path(path))}`,
      );
      expect(await duckdb(`(${ours} EXCEPT ALL ${theirs}) UNION ALL (${theirs} EXCEPT ALL ${ours})`)).toEqual(
        [],
      );
    }
  });

  test('PostgreSQL follows a new schema, and a table of your own needs --mode replace', async () => {
    const { box, store, python, load } = await world(postgres);
    await sql(store.to, 'CREATE TABLE own (id text)');
    await python("write({'id': [1, 2]})");
    await load();
    await box.tripline('load d --table own');
    await python("write({'id': ['x']}, mode='overwrite', schema_mode='overwrite')");
    await load();
    expect((await box.tripline('load d --table own', { exit: 1 })).stderr).toMatch(
      /_load_id.*--mode replace/s,
    );
    await box.tripline('load d --table own --mode replace');
    for (const table of ['t', 'own']) expect(await store.rows(table)).toEqual([{ id: 'x' }]);
  });

  async function followInBucket(server, env) {
    const { box, python, load, expectSameRows } = await world();
    box.defer(() => server.stop());
    Object.assign(box.env, env);
    const bucket = await server.bucket();
    for (const [change, rows] of [
      ["write({'id': [1, 2, 3], 'p': ['a b/%', 'c', 'c']}, partition_by=['p'])", 3],
      ["DeltaTable('d').delete('id = 2'); DeltaTable('d').create_checkpoint()", 2],
    ]) {
      await python(change);
      for (const name of box.files().filter((path) => path.startsWith('d/')))
        await bucket.put(name, box.read(name));
      await load('', `${bucket.address}/d`);
      await expectSameRows(rows);
    }
    expect(await load('', `${bucket.address}/*`)).toMatchObject([{ name: 'd', status: 'skipped' }]);
  }

  withGcs(() => {
    test('a table in Cloud Storage is followed', async () => {
      const server = await startGcs();
      await followInBucket(server, { STORAGE_EMULATOR_HOST: server.endpoint });
    });
  });

  withS3(() => {
    test('a table on S3 is followed', async () => {
      const server = await startS3();
      await followInBucket(server, server.env);
    });
  });
});

test('a version whose entries do not fit one commit in MongoDB changes nothing, and says why', async () => {
  const box = sandbox();
  const log = new DeltaLog(box.path('d'));
  // Each entry holds the schema.
  const schema = log.metadata([field('n', 'integer'), field('x'.repeat(900_000), 'integer')]);
  const { add } = await log.file('a', 'SELECT 1 n');
  const copies = Array.from({ length: 19 }, (_, i) => ({ add: { ...add, path: `copy-${i}` } }));
  for (const { add: copy } of copies) box.write(`d/${copy.path}`, box.read('d/a'));
  log.commit(schema, ...copies);
  const { stderr } = await box.tripline('load d --table t', { exit: 1 });
  expect(stderr).toMatch(/19 files do not fit one commit.*OPTIMIZE/s);
  expect(await box.collection('t').countDocuments()).toBe(0);
});
