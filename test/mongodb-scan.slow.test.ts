// MongoDB's scanner on a real server. The plain driver writes what it reads.
import { mongoAddress } from '@tripline/destinations/mongodb/address';
import { MongoConnection } from '@tripline/destinations/mongodb/connection';
import { rawBatches } from '@tripline/destinations/mongodb/scan/cursor';
import { insertRaw } from '@tripline/destinations/mongodb/raw-insert';
import {
  BSON,
  Binary,
  BSONRegExp,
  Decimal128,
  Double,
  Long,
  MaxKey,
  MinKey,
  ObjectId,
  Timestamp,
  UUID,
} from 'mongodb';
import { AWKWARD_VALUES, generatedDocuments } from './support/extended-json.ts';
import { mongoTool, withMongoTools } from './support/mongo-tools.ts';
import { startMongod } from './support/mongod.ts';
import { openScan, scanLines, scanValues } from './support/mongodb-scan.ts';
import { Sandbox, sandbox } from './support/sandbox.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const dec = (text) => Decimal128.fromString(text);
const long = (text) => Long.fromString(text);
const parsed = (lines) =>
  lines
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const HEX = '0123456789abcdef01234567';
const ID = '01234567-89ab-cdef-0123-456789abcdef';
const CLUSTERED = { clusteredIndex: { key: { _id: 1 }, unique: true } };

/** Inserts a document that the driver could not write: its bytes, with one run of them replaced. */
function insertPatched(box, document, from, to) {
  const hex = Buffer.from(BSON.serialize(document)).toString('hex').replace(from, to);
  return insertRaw(box.db, 't', Buffer.from(hex, 'hex'), { w: 1 });
}

test('each kind of field gets a type that keeps its values', async () => {
  // Two values, the type, the two cells, and the warning's cause.
  const cases = [
    [[true, false], 'boolean', ['true', 'false']],
    [[-1, null], 'int32', ['-1', null]],
    [[-1, long('9007199254740993')], 'int64', ['-1', '9007199254740993']],
    [[long('-7'), 1.5], 'double', ['-7', '1.5']],
    [
      [long('9007199254740993'), new Double(1)],
      'json',
      ['{"$numberLong":"9007199254740993"}', '1.0'],
      /would round/,
    ],
    [[1, '1'], 'json', ['1', '"1"'], /integers and strings/],
    [[dec('-1.50'), 7], 'decimal(18, 2)', ['-1.50', '7.00']],
    [
      [dec('-1234567890123456789012345678901.234'), dec('1E+3')],
      'decimal(38, 3)',
      ['-1234567890123456789012345678901.234', '1000.000'],
    ],
    [[dec('NaN'), dec('-0.10')], 'text', ['NaN', '-0.10'], /NaN/],
    [[dec('1E+6000'), dec('1E-6000')], 'text', ['1E+6000', '1E-6000'], /38 digits/],
    [[dec('0.1'), 0.1], 'json', ['{"$numberDecimal":"0.1"}', '0.1'], /doubles and decimals/],
    [[new ObjectId(HEX), null], 'text', [HEX, null]],
    [[new ObjectId(HEX), HEX], 'json', [`{"$oid":"${HEX}"}`, `"${HEX}"`], /strings and ObjectIds/],
    [['', 'é\0"'], 'text', ['', 'é\0"']],
    [
      [new Date(-1), new Date(0)],
      'timestamp with a zone',
      ['1969-12-31T23:59:59.999Z', '1970-01-01T00:00:00Z'],
    ],
    [[null, new UUID(ID)], 'uuid', [null, ID]],
    [
      [new Binary(Buffer.from('ab'), 128), null],
      'json',
      ['{"$binary":{"base64":"YWI=","subType":"80"}}', null],
    ],
    [
      [new Timestamp({ t: 2, i: 1 }), new BSONRegExp('a"', 'i')],
      'json',
      ['{"$timestamp":{"t":2,"i":1}}', '{"$regularExpression":{"pattern":"a\\"","options":"i"}}'],
    ],
    [[[], [1, null, 2.5]], 'list of double', ['[]', '[1,null,2.5]']],
    [[[], null], 'list of null', ['[]', null]],
    [[[[1], []], [['a']]], 'list of list of json', ['[[1],[]]', '[["a"]]'], /integers and strings/],
    [
      [{ a: 1 }, { b: { c: 'x' }, a: 2 }],
      'struct(a: int32, b: struct(c: text))',
      ['{"a":1,"b":null}', '{"a":2,"b":{"c":"x"}}'],
    ],
    [[{}, null], 'json', ['{}', null]],
    [[{ 2024: 1 }, {}], 'map of text to int32', ['{"2024":1}', '{}']],
    [[{ a: 1 }, { A: null }], 'map of text to int32', ['{"a":1}', '{"A":null}']],
    [[null, undefined], 'null', [null, null]],
  ];
  const box = sandbox();
  const row = (i) => Object.fromEntries(cases.map(([values], c) => [`c${c}`, values[i]]));
  await box.collection('t').insertMany(
    [0, 1].map((_id) => ({ _id, ...row(_id) })),
    { ignoreUndefined: true },
  );
  const { types, warnings, values } = await openScan(box, 't');
  const cells = await values();
  const warningOf = (c) => warnings.find((warning) => new RegExp(`"c${c}\\W`).test(warning));
  expect(cases.map((_, c) => [types[`c${c}`], cells[`c${c}`], warningOf(c)])).toEqual(
    cases.map(([, type, expected, cause]) => [type, expected, cause && expect.stringMatching(cause)]),
  );
});

test('the last document counts as the first does, and later writes change nothing', async () => {
  const box = sandbox();
  const count = 45_000;
  await box
    .collection('t')
    .insertMany([
      ...range(count).map((_id) => ({ _id, a: _id, b: _id, c: _id, by: { [`k${_id % 900}`]: _id } })),
      { _id: count, a: 0.5, b: 'x', d: true, by: { last: 0.5 } },
    ] as never);
  const { types, steps, values, scanner } = await openScan(box, 't');
  expect(steps.length).toBe(2);
  expect(types).toEqual({
    _id: 'int32',
    a: 'double',
    b: 'json',
    c: 'int32',
    by: 'map of text to double',
    d: 'boolean',
  });
  await box.collection('t').updateOne({ _id: 0 as never }, { $set: { c: 'text' } });
  const { a, b, c, d, by } = await values();
  const numbers = range(count).map(String);
  expect([a, b, c]).toEqual([
    [...numbers, '0.5'],
    [...numbers, '"x"'],
    [...numbers, null],
  ]);
  expect(by).toEqual([...numbers.map((n) => `{"k${n % 900}":${n}}`), '{"last":0.5}']);
  expect(d.indexOf('true')).toBe(count);
  expect(box.files()).not.toEqual([]);
  await scanner.close();
  expect(box.files()).toEqual([]);
});

const ODD_IDS = [
  new MinKey(),
  null,
  NaN,
  -Infinity,
  dec('0.25'),
  '',
  'Zz',
  { a: 1 },
  new UUID(ID),
  new ObjectId(HEX),
  true,
  new Date(5),
  new MaxKey(),
];
const objectId = (i) => new ObjectId(i.toString(16).padStart(24, '5'));

test.each([
  ['numbers among other types', {}, (i) => [i, Long.fromNumber(i), i + 0.5][i % 3], ODD_IDS],
  ['ObjectIds among other types, clustered', CLUSTERED, objectId, ODD_IDS],
  ['only ObjectIds, clustered', CLUSTERED, (i) => new ObjectId(i.toString(16).padStart(24, '0')), []],
  [
    'text with a collation',
    { collation: { locale: 'en', strength: 2, numericOrdering: true } },
    (i) => `${'aBcD'[i % 4]}${i}`,
    ODD_IDS,
  ],
])('ranges of %s hold each document once', async (_title, options, idOf, odd) => {
  const box = sandbox();
  const ids = [...range(41_000).map((i) => idOf(i + 0x100000)), ...odd];
  await (await box.db.createCollection('t', options)).insertMany(ids.map((_id, n) => ({ _id, n })));
  for (const [where, kept] of [
    [undefined, 1],
    ['{"n": {"$mod": [7, 0]}}', 7],
  ] as const) {
    const { steps, values } = await openScan(box, 't', { select: ['n'], where });
    expect(steps.length).toBe(2);
    expect((await values()).n.map(Number).sort((a, b) => a - b)).toEqual(
      range(ids.length).filter((n) => n % kept === 0),
    );
  }
});

test('a view, a time series and a capped collection are read in their own order', async () => {
  const box = sandbox();
  await (
    await box.db.createCollection('capped', { capped: true, size: 4096 })
  ).insertMany([3, 1, 2].map((_id) => ({ _id })) as never);
  await box.db.createCollection('view', {
    viewOn: 'capped',
    pipeline: [{ $sort: { _id: -1 } }, { $project: { _id: 0, n: '$_id' } }],
  });
  await (
    await box.db.createCollection('series', { timeseries: { timeField: 'at' } })
  ).insertMany(range(3).map((n) => ({ at: new Date(n), n })));
  expect(await scanValues(box, 'capped')).toEqual({ _id: ['3', '1', '2'] });
  expect(await scanValues(box, 'view')).toEqual({ n: ['3', '2', '1'] });
  expect(await scanLines(box, 'view', { where: '{"n": 2}' })).toBe('{"n":2}\n');
  expect(await scanValues(box, 'series', { select: ['n'], where: '{"n": {"$gt": 0}}' })).toEqual({
    n: ['1', '2'],
  });
  await expect(openScan(box, 'absent')).rejects.toThrow(/no collection or view "absent"/);
});

test('--select takes any top-level name, and --where any filter', async () => {
  const box = sandbox();
  await box.collection('t').insertMany([
    { _id: 1, 'a.b': 1, a: { b: 2 }, $c: 3, '': 4, big: long('9007199254740993'), text: 'red fox' },
    {
      _id: 2,
      big: long('9007199254740992'),
      at: new Date(0),
      pair: new Map([
        ['2', 1],
        ['1', 1],
      ]),
    },
  ] as never);
  await box.collection('t').createIndex({ text: 'text' });
  const select = ['$c', 'a.b', '', '_id'];
  expect(await scanValues(box, 't', { select })).toEqual({
    $c: ['3', null],
    'a.b': ['1', null],
    '': ['4', null],
    _id: ['1', '2'],
  });
  expect(await scanLines(box, 't', { select })).toBe('{"$c":3,"a.b":1,"":4,"_id":1}\n{"_id":2}\n');
  const ids = async (where) => (await scanValues(box, 't', { select: ['_id'], where }))._id.join();
  expect(await ids('{"big": 9007199254740993}')).toBe('1');
  expect(await ids('{"at": {"$lte": {"$date": "1970-01-01T00:00:00Z"}}}')).toBe('2');
  expect(await ids('{"pair": {"2": 1, "1": 1}}')).toBe('2');
  expect(await ids('{"text": {"$regex": "^RED", "$options": "i"}}')).toBe('1');
  expect(await ids('{"$text": {"$search": "fox"}}')).toBe('1');
  expect(await scanValues(box, 't', { where: '{"_id": 9}' })).toMatchObject({ big: [], at: [] });
  for (const [request, message] of [
    [{ where: 'big > 1' }, /no MongoDB filter.*such as/s],
    [{ where: '[]' }, /not an object/],
    [{ where: '{"at": {"$date": "yesterday"}}' }, /\$date needs a time/],
    [{ where: '{"a": 1, "a": 2}' }, /"a" twice/],
    [{ where: '{"big": {"$gtt": 1}}' }, /refuses the filter.*\$gtt/],
    [{ select: ['Big'] }, /no document of "t" has a top-level field "Big".* big,/],
    [{ select: ['a.c'], acceptsJsonLines: true }, /top-level field "a.c"/],
  ] as const)
    await expect(openScan(box, 't', request)).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringMatching(message),
    });
});

test('what a column or Extended JSON cannot hold is told', async () => {
  const box = sandbox();
  await insertPatched(box, { _id: 1, far: new Date(0x0102) }, '0201000000000000', 'ffffffffffffff7f');
  await insertPatched(box, { _id: 2, xx: 1, yy: 2 }, '7979', '7878');
  await insertPatched(box, { _id: 3, text: 'zz' }, '7a7a', 'ff7a');
  await box.collection('t').insertOne({ _id: 4, like: { $date: 'x' } } as never);
  const only = (id) => ({ where: `{"_id": ${id}}` });
  expect((await scanValues(box, 't', only(1))).far).toEqual([
    '{"$date":{"$numberLong":"9223372036854775807"}}',
  ]);
  await expect(scanValues(box, 't', only(2))).rejects.toThrow(/"xx" twice/);
  expect(await scanLines(box, 't', only(2))).toBe('{"_id":2,"xx":1,"xx":2}\n');
  await expect(scanValues(box, 't', only(3))).rejects.toThrow(/"text" has text that is not UTF-8/);
  await expect(scanLines(box, 't')).rejects.toThrow(/begins \{"_id":3.*not UTF-8/);
  const { lines, warnings } = await openScan(box, 't', { ...only(4), acceptsJsonLines: true });
  await lines();
  expect(warnings).toEqual([expect.stringMatching(/"like".*\$date/)]);
});

test("tripline's _id is left out, and any other stays", async () => {
  const box = sandbox();
  box.write('a.csv', 'k,day\n1,2024-01-31\n2,2024-02-01\n');
  await box.tripline('load a.csv --table t');
  expect((await openScan(box, 't')).types).toEqual({ k: 'int32', day: 'date' });
  expect((await scanValues(box, 't', { select: ['_id'] }))._id[1]).toMatch(/^\w{14}0{9}2$/);
  // The ledger forgets the loads of a file's earlier versions, whose documents a merge keeps.
  for (const k of [3, 4])
    await box.tripline(`load ${box.write('a.csv', `k,day\n${k},2024-03-01\n`)} --table t --key k`);
  expect(await scanValues(box, 't')).toEqual({
    k: ['1', '2', '3', '4'],
    day: ['2024-01-31', '2024-02-01', '2024-03-01', '2024-03-01'],
  });

  await box.collection('t').insertOne({ _id: new ObjectId(HEX), k: 5, day: new Date(1) });
  expect((await openScan(box, 't')).types).toEqual({ _id: 'text', k: 'int32', day: 'timestamp with a zone' });
  expect(parsed(await scanLines(box, 't')).flatMap(({ _id }) => _id?.$oid ?? [])).toEqual([HEX]);

  const exported = await scanLines(box, 't', { select: ['_id', 'k'] });
  await box.tripline(`load ${box.write('b.jsonl', exported)} --table copy`);
  expect(await scanLines(box, 'copy')).toBe(exported);
  await box.tripline('load b.jsonl --table keyed --key k');
  expect(await scanLines(box, 'keyed')).toBe(exported);
});

test('a user who may only read gets the rows, and nothing is written', async () => {
  const server = await startMongod({ auth: true });
  const box = new Sandbox(server.uri);
  try {
    await box.collection('t').insertMany(range(41_000).map((_id) => ({ _id })) as never);
    const privileges = [{ resource: { db: box.database, collection: 't' }, actions: ['find'] }];
    await box.db.command({ createRole: 'finder', privileges, roles: [] });
    const login = async (role) => {
      await box.db.command({ createUser: role, pwd: 'secret', roles: [role] });
      return `mongodb://${role}:secret@127.0.0.1:${server.port}/${box.database}`;
    };
    const [reader, finder] = [await login('read'), await login('finder')];
    for (const uri of [reader, finder])
      expect(await scanValues(box, 't', { where: '{"$expr": {"$lt": ["$_id", 2]}}' }, uri)).toEqual({
        _id: ['0', '1'],
      });
    expect((await scanValues(box, 't', {}, reader))._id).toEqual(range(41_000).map(String));
    expect((await box.db.listCollections().toArray()).map(({ name }) => name)).toEqual(['t']);
    await expect(openScan(box, 't', {}, reader.replace(/\/(\w+)$/, '/other?authSource=$1'))).rejects.toThrow(
      /read role|no collection/,
    );
  } finally {
    await box.dispose();
    await server.stop();
  }
});

test('the cursor for mongos gives the same documents', async () => {
  const box = sandbox();
  await box.collection('t').insertMany(range(2500).map((n) => ({ n })));
  const connection = await MongoConnection.open(mongoAddress(box.uri, '', 't'), new AbortController().signal);
  box.defer(() => connection.close());
  for (const isRouted of [false, true]) {
    const found = [];
    for await (const { bytes, starts } of rawBatches(connection.db, 't', {
      filter: BSON.serialize({}),
      fields: ['n'],
      isRouted,
    }))
      for (const index of starts)
        found.push(BSON.deserialize(bytes, { index, allowObjectSmallerThanBufferSize: true }));
    expect(found).toEqual(range(2500).map((n) => ({ n })));
  }
});

withMongoTools(() => {
  test('JSON Lines go back through mongoimport byte for byte', async () => {
    const box = sandbox();
    const mongoimport = (table, text) =>
      mongoTool('mongoimport', [
        `--uri=${box.uri}`,
        `--collection=${table}`,
        `--file=${box.path(box.write('in.json', text))}`,
        '--stopOnError',
      ]);
    const stored = async (table) =>
      (await box.collection(table).find({}, { raw: true }).sort({ _id: 1 }).toArray()).map((raw) =>
        Buffer.from(raw as never).toString('hex'),
      );
    const awkward = AWKWARD_VALUES.map((value, i) => `{"_id": "v${i}", "v": ${value}, "in": [${value}]}`);
    await mongoimport('t', [...awkward, ...generatedDocuments(1500, 17)].join('\n'));
    const doubles = [0.0001, -214748.3647, 214748.3648, 429496.7296, 1e15, 1e21, 1e-7, 2 ** 53, -0];
    await box
      .collection('t')
      .insertOne({ doubles: doubles.map((value) => new Double(value)), small: long('1') });
    await mongoimport('back', await scanLines(box, 't'));
    const original = await stored('t');
    expect(original.length).toBe(awkward.length + 1501);
    expect(await stored('back')).toEqual(original);
  });
});
