// What only MongoDB does in a merge or a replacement. The conformance suite has what every destination does.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mongoAddress } from '@tripline/destinations/mongodb/address';
import { openMongo } from '@tripline/destinations/mongodb/destination';
import { rowIdHex } from '@tripline/destinations/mongodb/ids';
import { LeaseLostError, TransientError } from '@tripline/engine';
import { newLoadId } from '@tripline/engine/ledger/entry';
import { BSON, Decimal128, Double, Long, MongoClient, ObjectId } from 'mongodb';
import { runInProcess } from './conformance/in-process.ts';
import { startMongod, withDatabase } from './support/mongod.ts';
import { sandbox } from './support/sandbox.ts';

const CLUSTERED = { clusteredIndex: { key: { _id: 1 }, unique: true } };
const CASELESS = { collation: { locale: 'en', strength: 2 } };
const { signal } = new AbortController();

let server, client, db, rows, stagingDir, table;
let epoch = 0;
const opened = [];

beforeAll(async () => {
  server = await startMongod({ auth: true, args: ['--notablescan'] });
  client = new MongoClient(server.uri);
});
beforeEach(async () => {
  db = client.db(`test_${randomBytes(6).toString('hex')}`);
  rows = db.collection('rows');
  stagingDir = mkdtempSync(join(tmpdir(), 'staging-'));
  table = await startRun();
});
afterEach(async () => {
  await fail('off');
  await Promise.all(opened.splice(0).map((destination) => destination.close()));
  const left = readdirSync(stagingDir);
  rmSync(stagingDir, { recursive: true });
  await db.dropDatabase();
  expect(left).toEqual([]);
});
afterAll(async () => {
  await client.close();
  await server.stop();
});

const fail = (mode, data = {}) =>
  client
    .db('admin')
    .command({ configureFailPoint: 'failCommand', mode, data: { ...data, appName: 'tripline' } });

async function connect(uri = server.uri) {
  opened.push(
    await openMongo(mongoAddress(uri, db.databaseName, 'rows'), { clustered: true, stagingDir, signal }),
  );
  return opened.at(-1);
}

/** Takes the lease from whoever has it, as the run after a crash does. */
async function startRun(uri?) {
  const destination = await connect(uri);
  const { leases } = destination;
  await leases.take({ token: 'test' }, ++epoch, (await leases.read())?.epoch, 60_000);
  await leases.fence(epoch);
  return destination;
}

async function retry(step, repeated = false) {
  return step(repeated).catch((error) => {
    if (!(error instanceof TransientError) || repeated) throw error;
    return retry(step, true);
  });
}

const element = (name, value) => BSON.serialize({ [name]: value }).subarray(4, -1);

/** Writes objects as the encoder does: tripline's `_id` first, then every column. */
async function stage(open, objects, { id = newLoadId(), names = Object.keys(objects[0]) } = {}) {
  const range = { id, read: objects.length };
  const writer = await open(range, {
    passthrough: names.map((name) => ({ name, type: { kind: 'null' } })),
    fields: [],
  });
  const documents = objects.map((object, i) => {
    const values = names.map((name) => element(name, object[name] ?? null));
    const bytes = Buffer.concat([
      Buffer.alloc(4),
      element('_id', new ObjectId(rowIdHex(id, i + 1))),
      ...values,
      Buffer.of(0),
    ]);
    bytes.writeInt32LE(bytes.length);
    return bytes;
  });
  const batch = {
    bytes: Buffer.concat(documents),
    rows: objects.length,
    firstRow: 1,
    lastRow: objects.length,
  };
  await retry((repeated) => writer.write(batch, repeated));
  expect(await writer.seal()).toBe(objects.length);
  return { ...range, writer };
}

const stored = (sort = { id: 1 }, projection = { _id: 0 }) => rows.find({}, { projection, sort }).toArray();
const stagingCollections = async () =>
  (await db.listCollections().toArray()).filter(({ name }) => name.startsWith('tripline_staging'));
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describe('a merge', () => {
  async function prepare(objects, { key = ['id'], orderBy = undefined, names = undefined } = {}) {
    const spec = { key, orderBy, columns: Object.keys(objects[0]) };
    const load = await stage((range, bound) => table.openMerge(range, bound, spec), objects, { names });
    await load.writer.prepareKey(true);
    return { ...load, run: (context = {}) => load.writer.merge({ signal, retry, ...context }) };
  }
  const merge = async (objects, options?) => (await prepare(objects, options)).run();
  const counts = (inserted, updated, superseded = 0) => ({ inserted, updated, superseded });

  test('keeps the _id and the fields that the file lacks, sets null, and replaces a nested value whole', async () => {
    await rows.insertOne({ _id: 'theirs', id: 1, a: 'old', b: 'kept', nested: { x: 1 }, added: true });
    const names = ['id', 'a', 'b', 'nested'];
    const file = [1, 2].map((id) => ({ id, a: null, nested: { y: [id] } }));
    expect(await merge(file, { names })).toEqual(counts(1, 1));
    expect(await stored({ id: 1 }, {})).toEqual([
      { _id: 'theirs', id: 1, a: null, b: 'kept', nested: { y: [1] }, added: true },
      { _id: expect.any(ObjectId), id: 2, a: null, b: null, nested: { y: [2] } },
    ]);
  });

  test('takes no name for a path, and no value for an operator', async () => {
    const row = (id, v) => ({
      id,
      'a.b': v,
      $price: `$${v}`,
      path: '$id',
      nested: { $inc: { 'x.y': v } },
      'at.$': v,
    });
    const ids = ['$id', '$$ROOT', 'plain'];
    await merge([row(ids[0], 1), row(ids[1], 3)]);
    const file = ids.map((id) => row(id, 2));
    expect(await merge(file, { orderBy: 'at.$' })).toEqual(counts(1, 1, 1));
    expect(await stored()).toEqual([row(ids[1], 3), row(ids[0], 2), row(ids[2], 2)]);
    await expect(merge([row('a', 1)], { key: ['a.b'] })).rejects.toThrow(/"a.b".*--rename/);
  });

  test('matches numbers of any type, and tells apart those beyond 2^53', async () => {
    const big = (last) => Long.fromString(`900719925474099${last}`);
    await rows.insertMany([new Double(1), Decimal128.fromString('2.00'), big(2)].map((id) => ({ id, v: 0 })));
    expect(await merge([1, Long.fromInt(2), big(3)].map((id) => ({ id, v: 1 })))).toEqual(counts(1, 2));
    expect((await stored()).map(({ v }) => v)).toEqual([1, 1, 0, 1]);
  });

  test('puts null before any value of the order, and NaN after', async () => {
    const values = [null, -Infinity, 1, NaN];
    const pairs = values.flatMap((_, theirs) => values.map((__, ours) => ({ theirs, ours })));
    await rows.insertMany(pairs.map(({ theirs }, id) => ({ id, at: values[theirs], isNew: false })));
    await rows.updateOne({ id: 0 }, { $unset: { at: 1 } }, { hint: { _id: 1 } });
    const file = pairs.map(({ ours }, id) => ({ id, at: values[ours], isNew: true }));
    expect(await merge(file, { orderBy: 'at' })).toEqual(counts(0, 10, 6));
    expect((await stored()).map(({ isNew }) => isNew)).toEqual(
      pairs.map(({ theirs, ours }) => ours >= theirs),
    );
  });

  test.each([
    ['a key with no index', { id: '1', b: 1, at: 1 }, undefined, 'id'],
    ['a key with an index', { id: '1', b: 1, at: 1 }, { id: 1, b: 1 }, 'id'],
    ["a key's second column", { id: 1, b: '1', at: 1 }, { id: 1, b: 1 }, 'b'],
    ['the order', { id: 1, b: 1, at: new Date(0) }, { id: 1, b: 1 }, 'at'],
  ])('refuses another type in %s', async (_, odd, index, column) => {
    await rows.insertMany([{ id: 0, b: 0, at: 0 }, odd, { id: 2, b: 2, at: 2 }]);
    if (index) await rows.createIndex(index, { unique: true });
    const merging = merge([{ id: 1, b: 1, at: 1 }], { key: ['id', 'b'], orderBy: 'at' });
    await expect(merging).rejects.toThrow(`--type ${column}=`);
    expect([await rows.countDocuments(), (await rows.indexes()).length]).toEqual([3, index ? 2 : 1]);
  });

  test('refuses a collection that repeats a key, but not one whose documents lack it', async () => {
    await rows.insertMany([{}, {}, { id: null }, { id: 7, v: 1 }, { _id: 'twin', id: 7 }]);
    await expect(merge([{ id: 7, v: 2 }])).rejects.toThrow('{"id":7} more than once');
    await rows.deleteOne({ _id: 'twin' });
    expect(await merge([7, 8].map((id) => ({ id, v: 2 })))).toEqual(counts(1, 1));
    expect(await merge([{ id: 8, v: 3 }])).toEqual(counts(0, 1));
    expect((await stored()).slice(3)).toEqual([
      { id: 7, v: 2 },
      { id: 8, v: 3 },
    ]);
    expect(await rows.indexes()).toHaveLength(2);
    await expect(rows.insertOne({ id: 8 })).rejects.toThrow('E11000');
  });

  test("uses the user's unique index, and adds one beside any other", async () => {
    await rows.createIndex({ b: -1, id: 1 }, { unique: true, name: 'theirs' });
    await rows.createIndex({ id: 1 });
    await merge([{ id: 1, b: 1 }], { key: ['id', 'b'] });
    expect(await rows.indexes()).toHaveLength(3);
    await merge([{ id: 1, b: 2 }]);
    expect((await rows.indexes()).slice(3)).toMatchObject([{ key: { id: 1 }, unique: true }]);
  });

  test('compares text by code points, whatever the collation', async () => {
    await db.createCollection('rows', CASELESS);
    await rows.insertOne({ id: 'a', at: 'a' });
    expect(
      await merge(
        ['a', 'A'].map((id) => ({ id, at: 'B' })),
        { orderBy: 'at' },
      ),
    ).toEqual(counts(1, 0, 1));
    await expect(merge([{ _id: 'a' }], { key: ['_id'] })).rejects.toThrow('collation');
  });

  test.each([
    ['one column', ['id'], []],
    ['two columns', ['a', 'b'], []],
    ['two columns that both vary', ['id', 'name'], []],
    ['one column that others lack', ['id'], [{}, {}]],
    ['two columns that others lack', ['a', 'b'], [{}, {}]],
  ])('reads only its own keys of %s', async (_, key, foreign) => {
    const row = (v) => (id) => ({ id, name: `n${id}`, a: id % 50, b: Math.floor(id / 50), v });
    await rows.insertMany([...numbered(2500, row(0)), ...foreign]);
    const { run } = await prepare(
      numbered(60, (i) => row(1)(i * 51)),
      { key, orderBy: 'v' },
    );
    await db.command({ profile: 2 });
    expect(await run()).toEqual(counts(10, 50));
    await db.command({ profile: 0 });
    const profile = await db.collection('system.profile').find().toArray();
    const examined = profile
      .filter(({ ns }) => ns.endsWith('.rows'))
      .map(({ keysExamined = 0 }) => keysExamined);
    expect(Math.max(...examined)).toBeGreaterThanOrEqual(50);
    expect(Math.max(...examined)).toBeLessThan(200);
  });

  test.each([
    ['an ordinary', {}],
    ['a clustered', CLUSTERED],
  ])("stores a file's _id in %s collection", async (_, options) => {
    await db.createCollection('rows', options);
    const by = { key: ['_id'], orderBy: 'v' };
    await merge(
      [
        { v: 1, _id: 'a' },
        { v: 3, _id: 'b' },
      ],
      by,
    );
    expect(
      await merge(
        ['a', 'b', 'c'].map((_id) => ({ v: 2, _id })),
        by,
      ),
    ).toEqual(counts(1, 1, 1));
    expect(await stored({ _id: 1 }, {})).toEqual([
      { _id: 'a', v: 2 },
      { _id: 'b', v: 3 },
      { _id: 'c', v: 2 },
    ]);
    await expect(merge([{ _id: 1 }], { key: ['_id'] })).rejects.toThrow('--type _id=');
  });

  test('merges more rows than one statement holds', async () => {
    const row = (v) => (id) => ({ id, v, text: id < 3 ? String(v).repeat(6e6) : '' });
    await merge(numbered(2500, row(1)));
    expect(await merge(numbered(4500, row(2)))).toEqual(counts(2000, 2500));
    expect(await stored({ id: 1 }, { _id: 0, text: 0 })).toEqual(numbered(4500, (id) => ({ id, v: 2 })));
    expect(await stagingCollections()).toEqual([]);
  });

  test.each([
    ['is missing', () => {}],
    ['is empty', () => db.createCollection('rows')],
    ['has rows', () => rows.insertOne({ id: 0 })],
  ])('takes a key that another program inserts meanwhile, where the collection %s', async (_, setUp) => {
    await setUp();
    const { run } = await prepare([1, 2].map((id) => ({ id, v: 'ours' })));
    let inserting;
    // The lease is confirmed just before each write.
    const confirm = table.leases.confirm.bind(table.leases);
    table.leases.confirm = () => (inserting ??= rows.insertOne({ id: 1, theirs: true })).then(confirm);
    expect(await run()).toEqual(counts(1, 1));
    expect((await stored()).slice(-2)).toEqual([
      { id: 1, v: 'ours', theirs: true },
      { id: 2, v: 'ours' },
    ]);
    expect(await stagingCollections()).toEqual([]);
  });

  test.each([
    ['insert', true],
    ['update', true],
    ['insert', false],
    ['renameCollection', false],
  ])('counts exactly when a reply to %s is lost', async (command, exists) => {
    if (exists)
      await merge([
        { id: 1, v: 0 },
        { id: 2, v: 9 },
      ]);
    const { run } = await prepare(
      [1, 2, 3].map((id) => ({ id, v: 1 })),
      { orderBy: 'v' },
    );
    await fail({ times: 1 }, { failCommands: [command], writeConcernError: { code: 64, errmsg: 'lost' } });
    expect(await run()).toEqual(exists ? counts(1, 1, 1) : counts(3, 0));
    expect((await stored()).map(({ v }) => v)).toEqual([1, exists ? 9 : 1, 1]);
  });

  test.each([2, 3])('names the row that is refused, and leaves its other rows to no sweep', async (bad) => {
    await db.createCollection('rows', { validator: { v: { $gte: 0 } } });
    await rows.insertMany([1, 2].map((id) => ({ id, v: 0 })));
    const load = await prepare([1, 2, 3, 4].map((id) => ({ id, v: id === bad ? -1 : 1 })));
    await expect(load.run()).rejects.toThrow(`refused row ${bad}`);
    expect(await table.removeRows(load, signal)).toBe(0);
    expect((await stored()).at(-1)).toEqual({ id: 4, v: 1 });
    expect(await table.hasRows(load)).toBe(false);
  });

  test('writes nothing once another run has the lease', async () => {
    await merge([{ id: 1, v: 0 }]);
    const { run } = await prepare([1, 2].map((id) => ({ id, v: 1 })));
    await startRun();
    await expect(run()).rejects.toThrow(LeaseLostError);
    expect(await stored()).toEqual([{ id: 1, v: 0 }]);
  });
});

describe('a replacement', () => {
  const entries = [{ format: 1, identity: 'new.csv', loads: [], dead: [] }];
  function begin(keep = []) {
    const replacement = { id: newLoadId(), keep };
    const [destination, held] = [table, epoch];
    return {
      stage: (objects, options?) =>
        stage((range, bound) => destination.openReplacement(range, bound, replacement), objects, options),
      commit: (add, all = entries) =>
        destination.commit({ epoch: held, entries: all, add, remove: [], replacement }),
    };
  }
  async function expectUnchanged() {
    expect([await stored(), await table.readLedger()]).toEqual([[{ id: 0 }], []]);
  }

  test("keeps the table's options, indexes, views and kept loads, and shows nothing early", async () => {
    await db.createCollection('rows', { ...CLUSTERED, ...CASELESS, validator: { id: { $gte: 0 } } });
    await rows.createIndex({ id: 1 }, { unique: true, collation: { locale: 'simple' } });
    await rows.createIndex({ note: 'text' }, { collation: { locale: 'simple' } });
    await rows.createIndex(
      new Map([
        ['id', 1],
        ['2024', -1],
      ]),
      { partialFilterExpression: { id: { $gt: 5 } } },
    );
    await db.createCollection('view', { viewOn: 'rows', pipeline: [] });
    const describe = async () => [
      await rows.options(),
      (await rows.indexes()).sort((a, b) => (a.name < b.name ? -1 : 1)),
    ];
    const before = await describe();
    const kept = await stage(
      (range, bound) => table.openLoad(range, bound, false),
      [{ id: 1, 'a.b': '$x', $c: 1 }],
    );
    await rows.insertMany([{ id: 2, old: true }, { id: 3 }]);

    const replacement = begin([kept]);
    const load = await replacement.stage([{ id: 2 }, { id: 4 }]);
    expect((await stored()).map(({ id }) => id)).toEqual([1, 2, 3]);
    await replacement.commit([load]);
    expect(await stored()).toEqual([{ id: 1, 'a.b': '$x', $c: 1 }, { id: 2 }, { id: 4 }]);
    expect(await describe()).toEqual(before);
    const raw = await db.command({ listIndexes: 'rows' }, { fieldsAsRaw: { firstBatch: true } });
    expect(Buffer.concat(raw.cursor.firstBatch).toString('latin1')).toMatch(/key\0.{5}id\0.{5}2024\0/s);
    expect(await db.collection('view').countDocuments()).toBe(3);
    expect([await table.countRows(kept), await table.countRows(load)]).toEqual([1, 2]);
    expect([await table.readLedger(), await stagingCollections()]).toEqual([entries, []]);
  });

  test('with nothing to add, it swaps only if there is something to remove', async () => {
    const kept = await stage((range, bound) => table.openLoad(range, bound, false), [{ id: 1 }]);
    const uuid = async () => String((await db.listCollections({ name: 'rows' }).next()).info.uuid);
    const before = await uuid();
    await begin([kept]).commit([]);
    expect(await uuid()).toBe(before);
    await rows.insertOne({ id: 2 });
    await begin([kept]).commit([]);
    expect(await stored()).toEqual([{ id: 1 }]);
  });

  test("stores files' own ids, and starts afresh on a second attempt", async () => {
    const replacement = begin();
    const first = await replacement.stage([{ id: 1, _id: 'a' }]);
    const { id } = await replacement.stage([{ id: 0, _id: 'b' }, { id: 0, _id: 'c' }, { id: 0 }]);
    await fail({ times: 1 }, { failCommands: ['insert'], writeConcernError: { code: 64, errmsg: 'lost' } });
    await replacement.commit([first, await replacement.stage([{ id: 2, _id: 'b' }, { id: 3 }], { id })]);
    expect(await stored({ id: 1 }, {})).toEqual([
      { _id: 'a', id: 1 },
      { _id: 'b', id: 2 },
      { _id: expect.any(ObjectId), id: 3 },
    ]);
  });

  describe('changes nothing', () => {
    beforeEach(() => rows.insertOne({ id: 0 }));
    afterEach(expectUnchanged);

    test('if inputs repeat an _id, even behind a lost reply', async () => {
      const replacement = begin();
      const first = await replacement.stage([{ _id: 'a' }]);
      await expect(replacement.stage([{ _id: null }, { _id: 'a' }])).rejects.toThrow(
        'row 2 has the same _id',
      );
      await fail({ times: 1 }, { failCommands: ['insert'], closeConnection: true });
      const second = await replacement.stage([{ _id: 'a' }]);
      await expect(replacement.commit([first, second])).rejects.toThrow('no _id repeats');
    });

    test('if inputs break a unique index', async () => {
      await rows.createIndex({ id: 1 }, { unique: true });
      const replacement = begin();
      const loads = [await replacement.stage([{ id: 5 }]), await replacement.stage([{ id: 5 }])];
      await expect(replacement.commit(loads)).rejects.toThrow('{"id":5} more than once');
      for (const load of loads) await table.removeRows(load, signal);
      expect(await stagingCollections()).toEqual([]);
    });

    test('if the commit is too large', async () => {
      const replacement = begin();
      const many = numbered(17, (i) => ({ ...entries[0], identity: `${i}`, error: 'x'.repeat(1e6) }));
      await expect(replacement.commit([await replacement.stage([{ id: 1 }])], many)).rejects.toThrow(
        '17 files',
      );
    });

    test('if the rename is refused, now or later', async () => {
      const replacement = begin();
      const load = await replacement.stage([{ id: 1 }]);
      await fail({ times: 1 }, { failCommands: ['renameCollection'], errorCode: 20 });
      await expect(replacement.commit([load])).rejects.toThrow('The table is as it was');
      await startRun();
    });

    test('if its run dies before the commit, or wakes after another has begun', async () => {
      const replacement = begin();
      const load = await replacement.stage([{ id: 1 }]);
      const [late, lateEpoch] = [table, epoch];
      table = await startRun();
      expect(await stagingCollections()).toEqual([]);
      await begin().stage([{ id: 2 }]);
      await late.leases.fence(lateEpoch);
      expect(await stagingCollections()).toHaveLength(1);
      await expect(replacement.commit([load])).rejects.toThrow();
    });

    test('for a login that may not rename', async () => {
      const actions = [
        'find',
        'insert',
        'update',
        'remove',
        'createCollection',
        'listCollections',
        'listIndexes',
      ];
      const [admin, name] = [client.db('admin'), db.databaseName];
      await admin.command({
        createRole: name,
        roles: [],
        privileges: [{ resource: { db: name, collection: '' }, actions }],
      });
      await admin.command({ createUser: name, pwd: 'secret', roles: [name] });
      table = await startRun(server.uri.replace(/\/\/.*@/, `//${name}:secret@`));
      await expect(begin().stage([{ id: 1 }])).rejects.toThrow(/may not do that.*readWrite/);
      expect(await stagingCollections()).toEqual([]);
    });
  });

  test.each([
    ['before the rename', { errorCode: 50 }, [{ id: 0 }], []],
    ['after the rename', { writeConcernError: { code: 64, errmsg: 'lost' } }, [{ id: 1 }], entries],
  ])(
    'a commit that is cut short %s reads true, and the next run finishes it',
    async (_, failure, seen, ledger) => {
      await rows.insertOne({ id: 0 });
      const replacement = begin();
      const load = await replacement.stage([{ id: 1 }]);
      await fail({ times: 1 }, { failCommands: ['renameCollection'], ...failure });
      await expect(replacement.commit([load])).rejects.toThrow(TransientError);
      expect([await stored(), await (await connect()).readLedger()]).toEqual([seen, ledger]);

      await startRun();
      expect([await stored(), await table.readLedger()]).toEqual([[{ id: 1 }], entries]);
      expect(await db.collection('tripline_ledger').countDocuments()).toBe(1);
      const lease = await db.collection('tripline_leases').findOne();
      expect([lease.format, lease.swap]).toEqual([2, undefined]);
    },
  );

  test('a late insert that makes the staging collection anew is never swapped in', async () => {
    const replacement = begin();
    const load = await replacement.stage([{ id: 1 }]);
    const [{ name }] = await stagingCollections();
    await fail(
      { times: 1 },
      { failCommands: ['renameCollection'], writeConcernError: { code: 64, errmsg: 'lost' } },
    );
    await expect(replacement.commit([load])).rejects.toThrow(TransientError);
    await db.collection(name).insertOne({ id: 'late' });
    await startRun();
    expect([await stored(), await table.readLedger(), await stagingCollections()]).toEqual([
      [{ id: 1 }],
      entries,
      [],
    ]);
  });

  test('refuses a time series', async () => {
    await db.createCollection('rows', { timeseries: { timeField: 'at' } });
    await expect(begin().stage([{ id: 1 }])).rejects.toThrow('is a timeseries');
  });
});

test('an index is built once, and a unique one allows many nulls but no repeat', async () => {
  await rows.insertMany([
    { a: 1, b: null },
    { a: 1, b: null },
    { a: 2, b: 1 },
  ]);
  const indexes = [
    { columns: ['a', '2024'] },
    { columns: ['b'], unique: true },
    { columns: ['_id'], unique: true },
  ];
  for (const index of [...indexes, ...indexes]) await table.createIndex(index);
  expect((await rows.indexes()).map(({ name }) => name)).toEqual(['_id_', 'a_1_2024_1', 'b_1']);
  await expect(rows.insertOne({ b: 1 })).rejects.toThrow('E11000');
  await expect(table.createIndex({ columns: ['a'], unique: true })).rejects.toThrow('{"a":1} more than once');
});

test("`load` merges by a file's _id, and a replacement stores it too", async () => {
  const box = sandbox({ server: server.uri });
  const people = () => box.collection('people').find().sort({ _id: 1 }).toArray();
  await box.tripline(`load ${box.write('people.csv', 'name,_id\nAna,a\nBo,b\n')}`);
  await box.tripline(`load ${box.write('more.csv', '_id,age\nb,7\n')} --table people`);
  expect(await people()).toEqual([
    { _id: 'a', name: 'Ana' },
    { _id: 'b', name: 'Bo', age: 7 },
  ]);
  await box.tripline('load more.csv --table people --mode replace');
  expect(await people()).toEqual([{ _id: 'b', age: 7 }]);
  await box.tripline('verify copy --table people');
});

describe('through the engine', () => {
  function setUp() {
    const box = sandbox({ server: server.uri });
    const world = { box, store: { to: withDatabase(server.uri, box.database) } };
    let files = 0;
    const load = async (text: string, options = {}) => {
      const inputs = [box.write(`${++files}.csv`, text)];
      const declarations = { isTableExplicit: true, idIsKey: true };
      const run = await runInProcess(world, undefined, { inputs, table: 't', options, declarations });
      return run.files[0].error ?? run.files[0].status;
    };
    const documents = () =>
      box
        .collection('t')
        .find({}, { projection: { _id: 0 }, hint: { _id: 1 } })
        .toArray();
    return { box, load, documents };
  }

  test("a column that is spelt another way than the collection's field is refused", async () => {
    const { box, load, documents } = setUp();
    await box.collection('t').insertOne({ customer_id: Decimal128.fromString('1.0'), seen_at: 5, v: 'new' });
    const file = 'Customer ID,Seen At,v\n1,6,newer\n';
    const options = { key: 'customer_id', orderBy: 'seen_at' };
    expect(await load(file, options)).toMatch(
      /--rename 'Customer ID=customer_id' --rename 'Seen At=seen_at'/,
    );
    const renames = ['--rename', 'Customer ID=customer_id', '--rename', 'Seen At=seen_at'];
    await box.tripline([
      ...'load 1.csv --table t --key customer_id --order-by seen_at'.split(' '),
      ...renames,
    ]);
    expect(await documents()).toMatchObject([{ seen_at: 6, v: 'newer' }]);
  });

  test("the index of a key goes with that key, and the user's own stays", async () => {
    const { box, load, documents } = setUp();
    await load('id,day,v\n1,1,a\n', { key: 'id' });
    await box.collection('t').createIndex({ v: 1 });
    expect(await load('id,day,v\n1,2,b\n', { key: 'id,day' })).toBe('loaded');
    expect(await documents()).toHaveLength(2);
    expect(await load('k,v\n1,a\n1,b\n', { mode: 'replace' })).toBe('loaded');
    expect((await box.collection('t').indexes()).map(({ name }) => name)).toEqual(['_id_', 'v_1']);
  });

  test('a server that is overloaded at the login is waited for', async () => {
    const { box } = setUp();
    await fail({ times: 2 }, { failCommands: ['saslContinue'], errorCode: 462 });
    const { stderr } = await box.tripline(`load ${box.write('t.csv', 'n\n1\n')}`);
    expect(stderr).toContain('Trying again');
    expect(await box.collection('t').countDocuments()).toBe(1);
  });

  test('an append after a merge by _id keeps that column as source_id', async () => {
    const { load, documents } = setUp();
    await load('_id,v\n1,a\n');
    expect(await load('_id,v\n1,b\n', { mode: 'append' })).toBe('loaded');
    expect(await documents()).toEqual([{ v: 'a' }, { source_id: 1, v: 'b' }]);
  });
});
