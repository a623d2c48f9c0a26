// JSON into MongoDB as whole documents, held to the real mongoimport.
import { readFileSync } from 'node:fs';
import { BSON } from 'mongodb';
import { AWKWARD_VALUES, REFUSED_VALUES, generatedDocuments } from './support/extended-json.ts';
import { mongoTool, withMongoTools } from './support/mongo-tools.ts';
import { sandbox } from './support/sandbox.ts';

const lines = (...documents) =>
  documents.map((one) => `${typeof one === 'string' ? one : JSON.stringify(one)}\n`).join('');
const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;

function world() {
  const box = sandbox();
  const stored = async (table = 't'): Promise<Buffer[]> =>
    (await box.collection(table).find({}, { raw: true }).sort({ _id: 1 }).toArray()) as never;
  return {
    box,
    stored,
    bytes: async (table = 't') => (await stored(table)).map((raw) => Buffer.from(raw).toString('hex')),
    /** As relaxed Extended JSON, in which an `_id` that tripline made is left out. */
    texts: async () =>
      (await stored()).map((raw) =>
        BSON.EJSON.stringify(BSON.deserialize(raw)).replace(/"_id":\{"\$oid":"\w+"\},?/, ''),
      ),
    async load(words, exit = 0) {
      const { json, stderr } = await box.tripline(`load ${words} --table t --json`, { exit });
      return { ...json?.files?.at(-1), said: JSON.stringify(json) + stderr };
    },
    mongoimport: (file, table = 'theirs') =>
      mongoTool('mongoimport', [
        `--uri=${box.uri}`,
        `--collection=${table}`,
        `--file=${box.path(file)}`,
        '--stopOnError',
      ]),
  };
}

withMongoTools(() => {
  test('documents are stored as mongoimport stores them, on a first load, in a merge and in a replacement', async () => {
    const { box, bytes, load, mongoimport } = world();
    const awkward = AWKWARD_VALUES.map((value, i) => `{"v": ${value}, "_id": "v${i}", "in": [${value}]}`);
    const odd = [
      '{"_id": {"$minKey": 1}, "$oid": "x", "a.b": 1, "": 2, " ": 3, "A": 4, "a ": 5}',
      `{"_id": true, "deep": ${nested(179)}}`,
    ];
    box.write('a.json', lines(...awkward, ...odd, ...generatedDocuments(1500, 16)));
    await mongoimport('a.json');
    const theirs = await bytes('theirs');
    const { said, ...first } = await load('a.json --workers 2');
    expect(first).toMatchObject({ loaded: theirs.length, inserted: awkward.length + 1502 });
    expect(await bytes()).toEqual(theirs);
    expect(said).toMatch(/more digits than a double keeps/);
    expect(await load('a.json --force')).toMatchObject({ updated: theirs.length });
    expect(await bytes()).toEqual(theirs);
    await load('a.json --mode replace --force');
    expect(await bytes()).toEqual(theirs);
  });

  test('what mongoimport refuses rejects its row, with its line and a cause', async () => {
    const { box, load, mongoimport } = world();
    const bad = [
      ...REFUSED_VALUES.map((value) => `{"v": ${value}}`),
      ...['[1]', '{"$a": 1}', '1, "_id": 2', '{"$undefined": true}'].map((id) => `{"_id": ${id}}`),
      nested(181),
      `{"v": "${'x'.repeat(16 << 20)}"}`,
    ];
    for (const [i, document] of bad.entries()) {
      box.write(`bad${i}.json`, lines(document));
      const outcome = await mongoimport(`bad${i}.json`).then(
        () => document.slice(0, 80),
        () => 'refused',
      );
      expect(outcome).toBe('refused');
    }
    box.write('a.json', lines(...bad.flatMap((document, i) => [{ _id: i + 10 }, document]), { _id: 0 }));
    expect(await load('a.json')).toMatchObject({
      loaded: bad.length + 1,
      rejected: { unreadable_value: bad.length },
    });
    const { stdout } = await box.tripline('rejects copy --table t --json --limit 100');
    expect(stdout).toContain('$oid needs 24 hex digits');
    expect(stdout).toContain('16 MiB');
    expect(stdout).toContain("the mongo shell's syntax");
    expect(stdout).toMatch(new RegExp(`"line": ?${2 * bad.length}\\b`));
  });

  test.each(['canonical', 'relaxed'])(
    "a %s export of tripline's collection is restored, and no sweep removes it",
    async (form) => {
      const { box, bytes, load, mongoimport } = world();
      box.write(
        'a.json',
        lines(
          ...AWKWARD_VALUES.filter((value) => !value.includes('-92233')).map((value) => `{"v": ${value}}`),
        ),
      );
      await load('a.json');
      await mongoTool('mongoexport', [
        `--uri=${box.uri}`,
        '--collection=t',
        `--jsonFormat=${form}`,
        `--out=${box.path('dump.json')}`,
      ]);
      await mongoimport('dump.json');
      await box.tripline('unload copy a.json --table t');
      await load('dump.json');
      await load('dump.json');
      expect(await bytes()).toEqual(await bytes('theirs'));
      expect(await bytes()).toHaveLength(readFileSync(box.path('a.json'), 'utf8').split('\n').length - 1);
    },
  );
});

test('equal numbers are one key, the last row wins, and a null key is rejected', async () => {
  const { box, texts, load } = world();
  const ids = [
    '1',
    '1.0',
    '{"$numberLong":"1"}',
    '{"$numberDecimal":"1.00"}',
    '"1"',
    '{"a":1}',
    '{"a":1.0}',
    'null',
  ];
  const near = [
    '9007199254740992',
    '9007199254740993',
    '{"$numberDecimal":"9007199254740993"}',
    '0.1',
    '{"$numberDecimal":"0.1"}',
  ];
  box.write(
    'a.json',
    lines(...[...ids, ...near].map((id, n) => `{"_id":${id},"n":${n}}`), '{"_id":"1","n":{"$oid":1}}'),
  );
  expect(await load('a.json')).toMatchObject({
    loaded: 7,
    rejected: { superseded: 5, key_missing: 1, unreadable_value: 1 },
  });
  expect((await texts()).map((text) => JSON.parse(text).n)).toEqual([12, 11, 3, 8, 10, 4, 6]);
});

test.each([0, 300])('a changed file leaves each document as it has it, with %i more names', async (more) => {
  const { box, texts, load } = world();
  box.write('a.json', lines({ _id: 1, a: 1, b: { x: 1 }, kept: 1 }, { _id: 2, a: 2, c: 2 }));
  await load('a.json');
  const wide = { _id: 3, a: 3, ...Object.fromEntries(Array.from({ length: more }, (_, i) => [`f${i}`, i])) };
  box.write('a.json', lines({ _id: 1, c: null, b: { y: 1 } }, { _id: 2 }, wide));
  expect(await load('a.json')).toMatchObject({ inserted: 1, updated: 2 });
  expect(await texts()).toEqual([
    '{"_id":1,"c":null,"b":{"y":1},"kept":1}',
    '{"_id":2}',
    JSON.stringify(wide),
  ]);
});

test('documents with no _id, among others that have one, load once however often the file changes', async () => {
  const { box, texts, load } = world();
  const rows = [{ a: 1 }, { a: 1 }, { a: 2 }, { _id: 1 }];
  box.write('a.json', lines(...rows));
  expect((await load('a.json')).said).toMatch(/Some documents have no _id/);
  box.write('a.json', lines(...rows, { a: 1 }, { _id: 2 }));
  await load('a.json');
  await load('a.json --force');
  expect((await texts()).sort()).toEqual([
    '{"_id":1}',
    '{"_id":2}',
    '{"a":1}',
    '{"a":1}',
    '{"a":1}',
    '{"a":2}',
  ]);
});

test('--key and --order-by compare values of any numeric type, in the file and against the table', async () => {
  const { box, texts, load } = world();
  box.write(
    'a.json',
    lines({ k: 1, v: 10 }, { k: 1, v: 9.5 }, { k: 1 }, { v: -1, k: 'b' }, { k: 'b', v: -2 }, { v: 1 }),
  );
  expect(await load('a.json --key k --order-by v')).toMatchObject({
    loaded: 2,
    rejected: { superseded: 3, key_missing: 1 },
  });
  box.write('b.json', lines({ k: 1, v: 3 }, { _id: 7, k: 2 }));
  expect(await load('b.json')).toMatchObject({ inserted: 1, updated: 0, rejected: { superseded: 1 } });
  expect(await texts()).toEqual(['{"_id":7,"k":2}', '{"k":1,"v":10}', '{"v":-1,"k":"b"}']);
});

test('flags and folders change only the fields that they name', async () => {
  const { box, texts, load } = world();
  box.write(
    'in/year=2024/a.json',
    lines('{"z":[1,"a"],"zip":2134,"old":{"b":1},"pw":1}', '{"zip":1.50,"at":"2024-01-31"}', {}),
  );
  await load('in --exclude pw --rename old=new --type zip=string --type at=date --index new.b');
  expect(await texts()).toEqual([
    '{"z":[1,"a"],"zip":"2134","new":{"b":1},"year":2024}',
    '{"zip":"1.50","at":{"$date":"2024-01-31T00:00:00Z"},"year":2024}',
    '{"year":2024}',
  ]);
  expect((await box.collection('t').indexes()).map(({ name }) => name)).toContain('new.b_1');
  await load('in --mode replace --force --select _id,z --rename zip=_id');
  expect(await texts()).toEqual(['{"_id":1.5}', '{"_id":2134,"z":[1,"a"]}', '{}']);
  for (const flag of ['--exclude', '--index'])
    expect((await box.tripline(`load in --table u ${flag} nope`, { exit: 1 })).stderr).toMatch(
      /"nope", which no/,
    );
});

test('JSON that grows, small files and CSV share a collection, and verify and unload find their rows', async () => {
  const { box, texts, load } = world();
  box.write('in/a.csv', 'n,word\n0,x\n');
  for (let n = 1; n <= 9; n++) box.write(`in/b${n}.json`, lines({ [`f${n}`]: n }));
  expect((await load('in --dry-run')).columns).toEqual(['f9']);
  await load('in');
  box.write('in/b9.json', lines({ f9: 9 }, { n: 'ten' }));
  expect(await load('in')).toMatchObject({ loaded: 1 });
  await box.tripline('verify copy --table t');
  await box.tripline('unload copy in/b1.json --table t');
  expect(await texts()).toEqual([
    '{"n":0,"word":"x"}',
    ...[2, 3, 4, 5, 6, 7, 8, 9].map((n) => `{"f${n}":${n}}`),
    '{"n":"ten"}',
  ]);
});

test('a stored document that repeats a name takes a change, which as a pipeline would crash the server', async () => {
  const { box, texts, load } = world();
  box.write(
    'a.json',
    lines('{"_id":1,"a":{"x":1,"x":2,"y":"long enough for a diff to pay"},"b":1,"b":2,"kept":1}'),
  );
  await load('a.json');
  box.write('a.json', lines({ _id: 1, a: { y: 'long enough for a diff to pay' } }, { _id: 2, b: 3 }));
  expect(await load('a.json')).toMatchObject({ inserted: 1, updated: 1 });
  expect(await texts()).toEqual([
    '{"_id":1,"a":{"y":"long enough for a diff to pay"},"kept":1}',
    '{"_id":2,"b":3}',
  ]);
});

test.each(['tripline', 'another program'])(
  'a CSV merges into a document that repeats a name, which %s stored',
  async (writer) => {
    const { box, texts, load } = world();
    const kept = 'long enough for a diff to pay, long enough for a diff to pay';
    box.write('a.json', lines(`{"_id":1,"b":1,"b":2,"kept":"${kept}"}`, { _id: 2, b: 1, c: 1 }));
    await load('a.json');
    if (writer !== 'tripline') await box.collection('tripline_ledger').deleteMany({});
    box.write('b.csv', '_id,b\n1,5\n2,6\n');
    expect(await load('b.csv')).toMatchObject({ inserted: 0, updated: 2 });
    expect(await texts()).toEqual([`{"_id":1,"b":5,"kept":"${kept}"}`, '{"_id":2,"b":6,"c":1}']);
  },
);

test.each([
  ['-0.0', '0'],
  ['-5', '{"$numberLong":"-5"}'],
  ['9007199254740992', '9007199254740992.0'],
  ['0.5', '{"$numberDecimal":"0.50"}'],
  ['"a"', '{"$symbol":"a"}'],
  ['{"a":[1,{"b":2}]}', '{"a":[1.0,{"b":2.0}]}'],
])('the _id %s and %s are one, though no other repeats', async (first, last) => {
  const { box, texts, load } = world();
  box.write('a.json', lines(`{"_id":${first},"n":1}`, '{"_id":true,"n":2}', `{"_id":${last},"n":3}`));
  expect(await load('a.json')).toMatchObject({ loaded: 2, inserted: 2, rejected: { superseded: 1 } });
  expect((await texts()).map((text) => JSON.parse(text).n)).toEqual([3, 2]);
});

test('one document that wraps its rows gets a warning, and one that is a record gets none', async () => {
  const { box } = world();
  box.write('in/page.json', lines({ links: [{ a: 1 }], result: { data: [{ a: 1 }, { a: 2 }] } }));
  box.write('in/frame.json', lines({ id: { 0: 1, 1: 2 }, x: { 0: 1, 1: 2 } }));
  box.write('in/order.json', lines({ id: 1, items: [{ a: 1 }] }));
  expect((await box.tripline('load in --json')).json.warnings.sort()).toEqual([
    expect.stringMatching(/^frame.json: .* If pandas wrote it/),
    expect.stringMatching(/^page.json: .* jq -c '.result.data\[\]'/),
  ]);
});

test('run copy keeps a document whole, and its _id as source_id', async () => {
  const { box, texts } = world();
  box.write('a.json', lines({ a: 1, _id: [1] }, { b: 'x' }));
  await box.tripline('run copy a.json --table t');
  expect(await texts()).toEqual(['{"a":1,"source_id":[1]}', '{"b":"x"}']);
});
