import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { cellText, describeType, isNullAt, settleShapes, valueText } from '@tripline/core';
import fc from 'fast-check';
import { json } from '../src/json/index.ts';
import { skipValue } from '../src/json/syntax.ts';
import { Tape } from '../src/json/tape.ts';
import { fileOpener } from '../src/open-file.ts';
import { threadReader } from '../src/slice-readers.ts';
import { packSlice, unpackSlice } from '../src/slice-transport.ts';

const folder = mkdtempSync(join(tmpdir(), 'tripline-json-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open(bytes, { warnings = [], ...options } = {}) {
  const path = join(folder, 'rows.json');
  writeFileSync(path, bytes);
  const context = {
    signal: new AbortController().signal,
    info() {},
    warn: (text) => warnings.push(text),
    progress() {},
  };
  return fileOpener([json], { stagingDir: join(folder, 'staging'), knownNames: [], ...options })(
    path,
    { name: 'rows.json' },
    context,
  );
}

/** Reads every column as a cluster's worker would, two rows at a time. Cells come as text. */
async function read(bytes, options) {
  const opened = await open(bytes, options);
  const prepared = await opened.prepare(opened.columns.map((_, index) => ({ index })));
  const types = prepared.columns.map(({ type }) => type);
  const [rows, rejects, reader] = [[], [], threadReader([json])];
  for (let offset = 0; offset < prepared.groups[0]; offset += 2) {
    const count = Math.min(2, prepared.groups[0] - offset);
    const { slice, content } = await packSlice([json], prepared.slice({ group: 0, offset, rows: count }));
    const { columns, lines } = await reader(unpackSlice(JSON.parse(JSON.stringify(slice)), content));
    for (let row = 0; row < count; row++) {
      if (!isNullAt(lines.faults, row)) rejects.push([lines.numbers[row], cellText(lines.faults, row)]);
      else
        rows.push(
          columns.map((column, i) => (isNullAt(column, row) ? null : valueText(column, row, types[i]))),
        );
    }
  }
  await opened.close();
  return {
    names: opened.columns.map(({ name }) => name),
    types,
    rows,
    rejects,
    shapes: prepared.columns.map(({ shape }) => shape),
  };
}

const linesOf = (values) => values.map((value) => `{"v":${value}}\n`).join('');
const UUID = '00112233-4455-6677-8899-aabbccddeeff';

test.each([
  [['1', '-9223372036854775808', '9007199254740993'], 'int64'],
  [['1', '-9223372036854775809'], 'decimal(19, 0)'],
  [['1', '9'.repeat(39)], 'text'],
  [['1', '0.30000000000000004', '1e+300', '5e-324'], 'double'],
  [['0.5', '9007199254740993', '-1e2'], 'decimal(17, 1)', ['0.5', '9007199254740993.0', '-100.0']],
  [['0.1234567890123456789', '1E-2'], 'decimal(20, 19)', ['0.1234567890123456789', '0.0100000000000000000']],
  [['1.5', '1e400', '1e-400'], 'text'],
  [
    ['"007"', '"2024-01-01"', '""', '"NULL"', '"\\u00e9\\ud83d\\ude00\\n"'],
    'text',
    ['007', '2024-01-01', '', 'NULL', 'é😀\n'],
  ],
  [['1', '"1"', 'true', '[ 1.10, "a \\" b" ]'], 'json', ['1', '"1"', 'true', '[1.10,"a \\" b"]']],
  [['null'], 'null', [null]],
  [['[]'], 'list of null'],
  [['{}'], 'json'],
  [['{"a":1,"A":2}'], 'json'],
  [['{"a":1,"a":2}'], 'json'],
  [['{"":1}'], 'json'],
  [['{"2024":1}'], 'json'],
  [Array.from({ length: 201 }, (_, i) => `{"k${i}":1}`), 'json'],
  [['[[1],[],null]', '[]'], 'list of list of int64'],
  [
    ['{}', '{"a":1}', '{"a":"x","\\u0062":true}'],
    'struct(a: json, b: boolean)',
    ['{"a":null,"b":null}', '{"a":1,"b":null}', '{"a":"x","b":true}'],
  ],
  [['{"$oid":"65a1b2c3d4e5f60718293a4b"}'], 'text', ['65a1b2c3d4e5f60718293a4b']],
  [['{"$numberInt":"-7"}'], 'int32', ['-7']],
  [
    ['{"$numberLong":"9007199254740993"}', '{"$numberInt":"1"}', '2'],
    'int64',
    ['9007199254740993', '1', '2'],
  ],
  [['{"$numberDouble":"-Infinity"}', '{"$numberDouble":"1.0"}', '2'], 'double', ['-Infinity', '1', '2']],
  [['{"$numberDecimal":"1.50"}', '{"$numberDecimal":"-1.2E+3"}'], 'decimal(6, 2)', ['1.50', '-1200.00']],
  [['{"$numberDecimal":"1.50"}', '{"$numberDecimal":"NaN"}'], 'text', ['1.50', 'NaN']],
  [
    ['{"$date":"2024-01-01T01:00:00.5+01:00"}', '{"$date":{"$numberLong":"-1"}}', '{"$date":1000}'],
    'timestamp with a zone',
    ['2024-01-01T00:00:00.500Z', '1969-12-31T23:59:59.999Z', '1970-01-01T00:00:01Z'],
  ],
  [['{"$date":"2024-01-01T00:00:00.000001Z"}'], 'timestamp with a zone', ['2024-01-01T00:00:00.000001Z']],
  [
    ['{"$binary":{"base64":"aGk=","subType":"00"}}', '{"$binary":"aGk=","$type":"00"}'],
    'binary',
    ['hi', 'hi'],
  ],
  [
    ['null', `{"$uuid":"${UUID}"}`, '{"$binary":{"subType":"04","base64":"ABEiM0RVZneImaq7zN3u/w=="}}'],
    'uuid',
    [null, UUID, UUID],
  ],
  ...[
    '{"$binary":{"base64":"aGk=","subType":"80"}}',
    '{"$timestamp":{"t":1,"i":2}}',
    '{"$date":"2024-02-30T00:00:00Z"}',
    '{"$date":{}}',
    '{"$oid":"x"}',
    '{"$numberLong":"1.5"}',
    '{"$numberLong":"1","x":1}',
  ].map((value) => [[value], 'json']),
])('%j is %s', async (values, type, cells = values) => {
  const { types, rows } = await read(linesOf(values));
  expect([describeType(types[0]), rows.flat()]).toEqual([type, cells]);
});

test('a rejected row has no say in the columns, and a field of the last row is kept', async () => {
  const { names, types, rows, rejects } = await read(
    '{"a":1}\n{"a":"x","junk":}\n{"a":"x","a":2}\n{"":3,"late":true}',
  );
  expect([names, types.map(describeType)]).toEqual([
    ['a', 'unnamed', 'late'],
    ['int64', 'int64', 'boolean'],
  ]);
  expect(rows).toEqual([
    ['1', null, null],
    [null, '3', 'true'],
  ]);
  expect(rejects).toEqual([
    [2, expect.stringContaining('needs a value')],
    [3, expect.stringContaining('has the field "a" twice')],
  ]);
});

const ARRAY = '[\r\n {"a": "é"},\r\n {"a": "b"},\r\n {"a": "c"}\r\n]\r\n';
test.each([
  ['gzip', gzipSync(ARRAY)],
  ['a byte-order mark', `\ufeff${ARRAY}`],
  ['UTF-16LE', Buffer.from(`\ufeff${ARRAY}`, 'utf16le')],
  ['UTF-16BE with no mark', Buffer.from(ARRAY, 'utf16le').swap16()],
  ['--encoding', Buffer.from(ARRAY, 'latin1'), { encoding: 'latin1' }],
])('text is read through %s', async (_, bytes, options = {}) => {
  expect((await read(bytes, options)).rows.flat()).toEqual(['é', 'b', 'c']);
});

test('a wrapper of records is one row, with a warning, and an empty array has none', async () => {
  const warnings = [];
  expect((await read('{"page":{"the rows":[{"a":1},{"a":2}]}}', { warnings })).rows).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining(`jq -c '.page."the rows"[]'`)]);
  expect(await open(' [ ]\n')).toMatchObject({ isEmpty: true, columns: [] });
});

test('the rows before a byte are known only where a document ends', async () => {
  const { rowsBefore } = await open('{"a":1}\r\n{"a":22}\n{"a":3}\n');
  expect(await Promise.all([6, 7, 8, 9, 10, 17, 18, 26].map(rowsBefore))).toEqual([
    undefined,
    1,
    1,
    1,
    undefined,
    2,
    2,
    3,
  ]);
});

test("files share the type that holds all their values, and follow the table's where they can", async () => {
  const typeOf = async (files, held, limits) => {
    const shapes = [];
    for (const values of files) shapes.push((await read(linesOf(values))).shapes[0]);
    return describeType(settleShapes('v', shapes, held, limits).type);
  };
  expect(await typeOf([['{"a":1}'], ['{"a":"x","b":[]}'], ['{"b":[0.5]}']])).toBe(
    'struct(a: json, b: list of double)',
  );
  expect(await typeOf([['9007199254740993'], ['0.5']])).toBe('decimal(17, 1)');
  expect(await typeOf([['0.25']], { kind: 'decimal', precision: 20, scale: 0 })).toBe('decimal(3, 2)');
  expect(await typeOf([['{"a":1}']], { kind: 'json' })).toBe('json');
  expect(await typeOf([['[[1]]']], undefined, { hasPlainLists: true })).toBe('json');
  expect(await typeOf([['[1,null]']], undefined, { hasPlainLists: true })).toBe('json');
});

/** A struct cannot tell a missing field from a null. */
function withoutNulls(value) {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== 'object' || value === null) return value === 0 ? 0 : value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, own]) => (own === null ? [] : [[name, withoutNulls(own)]])),
  );
}

test('random documents come back as JSON.parse reads them', async () => {
  const leaves = [
    fc.boolean(),
    fc.integer(),
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
    fc.string({ unit: 'binary', maxLength: 80 }),
  ];
  const objectOf = (values) => fc.dictionary(fc.constantFrom('a', 'b', 'é"'), values);
  const steady = leaves.flatMap((leaf) => {
    const one = fc.option(leaf);
    return [
      one,
      fc.array(one),
      objectOf(one),
      fc.array(fc.option(objectOf(fc.array(one, { maxLength: 2 }))), { maxLength: 3 }),
    ];
  });
  const columns = fc.oneof(
    ...[...steady, fc.jsonValue({ maxDepth: 2 })].map((value) =>
      fc.array(value, { minLength: 1, maxLength: 5 }),
    ),
  );
  await fc.assert(
    fc.asyncProperty(columns, fc.nat(1), async (values, indent) => {
      const documents = values.map((v) => JSON.stringify({ v }, null, indent));
      const { types, rows } = await read(documents.join('\n'));
      const found = rows.map(([cell]) => (types[0].kind === 'text' ? cell : JSON.parse(cell)));
      expect(withoutNulls(found)).toEqual(withoutNulls(documents.map((text) => JSON.parse(text).v)));
    }),
    { seed: 16, numRuns: 300 },
  );
});

test('the parser takes just what the syntax check takes', () => {
  const tape = new Tape();
  const piece = fc.constantFrom('', ...'{}[]",:\\0-.e \nn');
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), fc.nat(1), piece, (text, place, removed, added) => {
      const at = place % text.length;
      const bytes = Buffer.from(text.slice(0, at) + added + text.slice(at + removed));
      return tape.read(bytes, 0, bytes.length) === (skipValue(bytes, 0) === bytes.length);
    }),
    { seed: 16, numRuns: 4000 },
  );
});
