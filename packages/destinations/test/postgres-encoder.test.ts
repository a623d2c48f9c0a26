import { pipeline as pipe } from 'node:stream/promises';
import { CHUNK_ROWS, Transform, col, outputColumns, pipeline } from '@tripline/core';
import fc from 'fast-check';
import { from as copyFrom } from 'pg-copy-streams';
import { connect, sharedPostgresUri } from '../../../test/support/postgres.ts';
import { bitmap, sourceColumn, transformOf } from '../../core/test/source-columns.ts';
import { sqlType } from '../src/postgres/column-types.ts';
import { CopyEncoder } from '../src/postgres/copy/encoder.ts';

// The server is the judge: what it reads from the encoder's bytes must be what it parses from the value's text.
// A type case is a type, with its values, their layout in Arrow, and a value's text in SQL and in JSON.

let client;
beforeAll(async () => (client = await connect(sharedPostgresUri())));
afterAll(() => client.end());

const whole = (bits, signed) =>
  fc.bigInt({
    min: signed ? -(2n ** BigInt(bits - 1)) : 0n,
    max: 2n ** BigInt(signed ? bits - 1 : bits) - 1n,
  });
const nulls = (cells) => ({ offset: 0, validity: bitmap(cells.map((cell) => cell !== null)) });
const cellOf = (typeCase) => fc.option(typeCase.value, { freq: 5 });
const jsonOf = (typeCase, cell) => (cell === null ? 'null' : (typeCase.json ?? typeCase.text)(cell));
const offsetsOf = (cells, end = 0) =>
  Int32Array.from([0, ...cells.map((cell) => (end += cell?.length ?? 0))]);
const quoted = (text) => (value) => JSON.stringify(text(value));

/** After two rows that are no part of the column. */
const packed =
  (kind, Type, more = {}) =>
  (cells) => {
    const wrap = Type.name.startsWith('Big') ? BigInt : Number;
    const all = [null, null, ...cells];
    return { ...nulls(all), ...more, kind, offset: 2, values: Type.from(all, (cell) => wrap(cell ?? 7)) };
  };

const integer = (Type) => {
  const [bits, signed] = [Type.BYTES_PER_ELEMENT * 8, !Type.name.includes('Uint')];
  return {
    type: { kind: 'integer', bits, signed },
    value: whole(bits, signed),
    text: String,
    column: packed('integer', Type),
  };
};
const float = (Type, value) => ({
  type: { kind: 'float', bits: Type.BYTES_PER_ELEMENT * 8 },
  value: fc.oneof(value, fc.constantFrom(NaN, Infinity, -Infinity, -0)),
  text: (x) => (Object.is(x, -0) ? '-0' : String(x)),
  json: (x) => JSON.stringify(Number.isFinite(x) ? x : String(x)),
  column: packed('float', Type),
});
const decimal = (precision, scale) => ({
  type: { kind: 'decimal', precision, scale },
  value: fc.bigInt({ min: 1n - 10n ** BigInt(precision), max: 10n ** BigInt(precision) - 1n }),
  text: (n) => `${n}e${-scale}`,
  column(cells) {
    const { buffer } = BigInt64Array.from(cells.flatMap((n) => [n ?? 0n, (n ?? 0n) >> 64n]));
    return { ...nulls(cells), kind: 'decimal', width: 16, scale, bytes: new Uint8Array(buffer) };
  },
});

/** The years 1 to 9999, which `Date` and the server spell alike. */
const MILLISECONDS = fc.integer({ min: -62_135_596_800_000, max: 253_402_300_799_999 });
const isoText = (ms, finer = '') =>
  `${new Date(ms).toISOString().slice(0, -1)}${finer}`.replace(/\.?(000)*$/, '');
const timestamp = (unit, digits, zoned) => {
  const zone = zoned ? 'Z' : '';
  const ms = digits === 6 ? fc.integer({ min: -9e12, max: 9e12 }) : MILLISECONDS;
  const finer = (rest) => (digits === 0 ? '' : String(rest).padStart(digits, '0'));
  const ticks = ([at, rest]) => BigInt(at) * 10n ** BigInt(digits) + BigInt(rest);
  return {
    type: { kind: 'timestamp', unit, zoned },
    value: fc.tuple(ms, fc.nat(10 ** digits - 1)),
    text: ([at, rest]) => isoText(at, finer(rest).slice(0, 3)) + zone,
    json: quoted(([at, rest]) => isoText(at, finer(rest)) + zone),
    column: (cells) => packed('timestamp', BigInt64Array, { unit })(cells.map((cell) => cell && ticks(cell))),
  };
};

const words = (constraints = {}) =>
  fc
    .string({ unit: 'binary', maxLength: 60, size: 'max', ...constraints })
    .map((text) => text.replaceAll('\0', '\\'));
const TEXT = {
  type: { kind: 'text' },
  value: fc.oneof(words(), fc.string()),
  text: String,
  json: quoted(String),
  column: (cells) => sourceColumn('string', cells, 3),
};
const BOOLEAN = {
  type: { kind: 'boolean' },
  value: fc.boolean(),
  text: String,
  column: (cells) => sourceColumn('boolean', cells, 3),
};
const spelled = (typeCase) => ({ ...typeCase, json: quoted(typeCase.text) });
const DATE = spelled({
  type: { kind: 'date' },
  value: fc.integer({ min: -719_162, max: 2_932_896 }),
  text: (days) => isoText(days * 86_400_000).slice(0, 10),
  column: packed('date', Int32Array),
});
const FLAT = [
  TEXT,
  BOOLEAN,
  DATE,
  ...[
    Int8Array,
    Uint8Array,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    BigInt64Array,
    BigUint64Array,
  ].map(integer),
  float(Float32Array, fc.float()),
  float(Float64Array, fc.double()),
  ...[
    [38, 0],
    [38, 37],
    [9, 2],
    [4, 4],
    [20, 5],
    [12, 3],
    [6, -2],
  ].map(([precision, scale]) => decimal(precision, scale)),
  ...[false, true].flatMap((zoned) => [
    timestamp('millisecond', 0, zoned),
    timestamp('microsecond', 3, zoned),
    timestamp('nanosecond', 6, zoned),
  ]),
  spelled({
    type: { kind: 'time' },
    value: fc.nat(86_399_999),
    text: (ms) => isoText(ms).slice(11),
    column: (cells) => packed('time', BigInt64Array)(cells.map((ms) => (ms === null ? null : ms * 1e6))),
  }),
  spelled({
    type: { kind: 'binary' },
    value: fc.string({ unit: 'binary-ascii' }),
    text: (text) => `\\x${Buffer.from(text).toString('hex')}`,
    column: (cells) => ({ ...TEXT.column(cells), kind: 'binary' }),
  }),
];

function list(item) {
  const json = (items) => `[${items.map((cell) => jsonOf(item, cell))}]`;
  const element = (cell) => (cell === null ? 'NULL' : `"${item.text(cell).replace(/["\\]/g, '\\$&')}"`);
  return {
    type: { kind: 'list', item: item.type },
    value: fc.array(cellOf(item), { maxLength: 5 }),
    json,
    text: FLAT.includes(item) ? (items) => `{${items.map(element)}}` : json,
    column: (cells) => ({
      ...nulls(cells),
      kind: 'list',
      offsets: offsetsOf(cells),
      items: item.column(cells.flatMap((cell) => cell ?? [])),
    }),
  };
}
const map = ([key, item]) => ({
  type: { kind: 'map', key: key.type, value: item.type },
  value: fc.uniqueArray(fc.tuple(key.value, cellOf(item)), { maxLength: 3, selector: ([k]) => k }),
  text: (pairs) =>
    key === TEXT
      ? `{${pairs.map(([k, cell]) => `${key.json(k)}: ${jsonOf(item, cell)}`)}}`
      : `[${pairs.map(([k, cell]) => `{"key": ${key.json(k)}, "value": ${jsonOf(item, cell)}}`)}]`,
  column(cells) {
    const pairs = cells.flatMap((cell) => cell ?? []);
    const [keys, items] = [key, item].map((typeCase, i) => typeCase.column(pairs.map((pair) => pair[i])));
    return { ...nulls(cells), kind: 'map', offsets: offsetsOf(cells), keys, items };
  },
});
const struct = (fields) => ({
  type: { kind: 'struct', fields: fields.map(([name, { type }]) => ({ name, type })) },
  value: fc.tuple(...fields.map(([, typeCase]) => cellOf(typeCase))),
  text: (cells) =>
    `{${fields.map(([name, typeCase], i) => `${JSON.stringify(name)}: ${jsonOf(typeCase, cells[i])}`)}}`,
  column: (cells) => ({
    ...nulls(cells),
    kind: 'struct',
    names: fields.map(([name]) => name),
    children: fields.map(([, typeCase], i) => typeCase.column(cells.map((cell) => cell?.[i] ?? null))),
  }),
});

const typeCases = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: fc.constantFrom(...FLAT), weight: 4 },
    tie('any').map(list),
    fc.tuple(fc.constantFrom(TEXT, DATE), tie('any')).map(map),
    fc
      .uniqueArray(fc.tuple(words({ maxLength: 5 }), tie('any')), {
        minLength: 1,
        maxLength: 3,
        selector: ([name]) => name,
      })
      .map(struct),
  ),
}));

function encode(table, transform, rows, pooledBuffer?) {
  const encoder = new CopyEncoder(table, rows, pooledBuffer);
  for (let start = 0; start < rows; start += CHUNK_ROWS) encoder.append(transform.chunk(start));
  return encoder.finish();
}

function carry(types, columns, rows) {
  const passthrough = types.map((type, i) => ({ name: `c${i}`, type }));
  const table = { ...pipeline('test').allColumns().definition, passthrough };
  const input = { rows, firstRow: 1, columns: [], passthrough: columns.map((column) => ({ column })) };
  return { table, ...encode(table, new Transform(table, input), rows) };
}

/** Both sides come back as the server prints them. */
async function expectToRead(table, batches, texts) {
  const types = outputColumns(table).map(({ type }) => sqlType(type));
  const printed = async (text, values?) => (await client.query({ text, values, rowMode: 'array' })).rows;
  await client.query(`BEGIN; CREATE TEMP TABLE t (${types.map((type, i) => `c${i} ${type}`)})`);
  try {
    const header = Buffer.from('5047434f50590aff0d0a000000000000000000', 'hex');
    await pipe(
      [header, ...batches.map(({ bytes }) => bytes)],
      client.query(copyFrom('COPY t FROM STDIN BINARY')),
    );
    const parsed = types.map((type, i) => `(cells ->> ${i})::${type}::text`);
    expect(await printed(`SELECT ${types.map((_, i) => `c${i}::text`)} FROM t`)).toEqual(
      await printed(`SELECT ${parsed} FROM json_array_elements($1) AS cells`, [JSON.stringify(texts)]),
    );
  } finally {
    await client.query('ROLLBACK');
  }
}

const tablesOf = (typeCase) =>
  fc
    .array(typeCase, { minLength: 1, maxLength: 40, size: 'max' })
    .chain((own) =>
      fc.tuple(fc.constant(own), fc.array(fc.tuple(...own.map(cellOf)), { minLength: 1, maxLength: 6 })),
    );
const textsOf = (own, rows) =>
  rows.map((row) => own.map(({ text }, i) => (row[i] === null ? null : text(row[i]))));

test('passthrough columns of every type, nested ones too, reach the server as they are', async () => {
  await fc.assert(
    fc.asyncProperty(tablesOf(typeCases.any), async ([own, rows]) => {
      const columns = own.map((typeCase, i) => typeCase.column(rows.map((row) => row[i])));
      const { table, batches } = carry(
        own.map(({ type }) => type),
        columns,
        rows.length,
      );
      await expectToRead(table, batches, textsOf(own, rows));
    }),
    { numRuns: 60, endOnFailure: true },
  );
});

test('each ASCII character is stored as it is, wherever in a word of text or JSON it falls', async () => {
  const texts = Array.from(
    { length: 127 * 7 },
    (_, i) => `${'x'.repeat(i % 7)}${String.fromCharCode(1 + Math.floor(i / 7))}y`,
  );
  const own = [TEXT, list(list(TEXT))];
  const rows = texts.map((text) => [text, [[text]]]);
  const columns = own.map((typeCase, i) => typeCase.column(rows.map((row) => row[i])));
  const { table, batches } = carry(
    own.map(({ type }) => type),
    columns,
    rows.length,
  );
  await expectToRead(table, batches, textsOf(own, rows));
});

test('whole numbers in JSON keep every digit, around each power of ten and of two', async () => {
  const powers = Array.from({ length: 63 }, (_, i) => [2n ** BigInt(i), 10n ** BigInt(i % 19)]).flat();
  const own = [list(list(integer(BigInt64Array)))];
  const rows = powers.map((n) => [[[n - 1n, n, n + 1n, 1n - n, -n, -1n - n]]]);
  const { table, batches } = carry([own[0].type], [own[0].column(rows.flat())], rows.length);
  await expectToRead(table, batches, textsOf(own, rows));
});

const FIELDS = Object.entries({
  boolean: BOOLEAN,
  int32: integer(Int32Array),
  int64: integer(BigInt64Array),
  double: { ...float(Float64Array, fc.double()), value: fc.double({ noNaN: true, noDefaultInfinity: true }) },
  date: DATE,
  // A double holds microseconds for some 270 years either side of 1970.
  timestamp: {
    ...timestamp('microsecond', 3, false),
    value: fc.oneof(
      fc.tuple(fc.integer({ min: -2e12, max: 4e12 }), fc.nat(999)),
      fc.tuple(MILLISECONDS, fc.constant(0)),
    ),
  },
  string: TEXT,
}).map(([field, typeCase]) => ({ ...typeCase, field }));

test('the fields of kept rows reach the server as they are', async () => {
  await fc.assert(
    fc.asyncProperty(tablesOf(fc.constantFrom(...FIELDS)), async ([own, rows]) => {
      const keeping = pipeline('test').column('keep', 'boolean').rule('kept', col('keep'));
      const { definition } = own.reduce(
        (built, { field }, i) => built.column(`c${i}`, field).field(`c${i}`),
        keeping,
      );
      const keeps = (_, row) => row % 3 !== 1;
      const source = [
        BOOLEAN.column(rows.map(keeps)),
        ...own.map((typeCase, i) => typeCase.column(rows.map((row) => row[i]))),
      ];
      const table = { ...definition, passthrough: [] };
      const { batches } = encode(table, transformOf(definition, source, rows.length), rows.length);
      await expectToRead(table, batches, textsOf(own, rows.filter(keeps)));
    }),
    { numRuns: 60, endOnFailure: true },
  );
});

test('the largest times and dates are infinities, and finer digits are warned of', async () => {
  const most = 2n ** 63n - 1n;
  const nanoseconds = timestamp('nanosecond', 6, false).type;
  const columns = [
    packed('timestamp', BigInt64Array, { unit: 'microsecond' })([most, -most]),
    DATE.column([2 ** 31 - 1, 1 - 2 ** 31]),
    packed('timestamp', BigInt64Array, { unit: 'nanosecond' })([1999n, -1n]),
  ];
  const { table, batches, warnings } = carry(
    [{ ...nanoseconds, unit: 'microsecond' }, DATE.type, nanoseconds],
    columns,
    2,
  );
  await expectToRead(table, batches, [
    ['infinity', 'infinity', '1970-01-01 00:00:00.000001'],
    ['-infinity', '-infinity', '1969-12-31 23:59:59.999999'],
  ]);
  expect(warnings).toEqual([expect.stringContaining('below a microsecond')]);
});

test('long rows outgrow the buffer, and are split into batches that know their rows', async () => {
  const texts = Array.from({ length: CHUNK_ROWS + 2 }, (_, i) => String(i).padEnd(4200, 'x'));
  const { table, batches } = carry([TEXT.type], [TEXT.column(texts)], texts.length);
  expect(batches).toMatchObject([
    { rows: CHUNK_ROWS, firstRow: 1, lastRow: CHUNK_ROWS },
    { rows: 2, firstRow: CHUNK_ROWS + 1, lastRow: CHUNK_ROWS + 2 },
  ]);
  await expectToRead(
    table,
    batches,
    texts.map((text) => [text]),
  );
});

const withBadByte = (column) => ({
  ...column,
  bytes: column.bytes.map((byte) => (byte === 0x3f ? 0xff : byte)),
});

test.each([
  ['NUL', TEXT.type, TEXT.column(['a', 'b\0'])],
  ['NUL', TEXT.type, TEXT.column(['a', `${'b'.repeat(99)}\0`])],
  ['NUL', list(list(TEXT)).type, list(list(TEXT)).column([[], [['\0']]])],
  ['not valid UTF-8', TEXT.type, withBadByte(TEXT.column(['é', 'b?']))],
  [
    'not valid UTF-8',
    list(TEXT).type,
    { ...list(TEXT).column([[], ['?']]), items: withBadByte(TEXT.column(['?'])) },
  ],
  ['outside the range', DATE.type, DATE.column([0, -3_000_000])],
  ['outside the range', { kind: 'timestamp', unit: 'millisecond' }, sourceColumn('timestamp', [0, -1e15])],
])('a value that PostgreSQL cannot hold is named by its row and column: %s', (cause, type, column) => {
  expect(() => carry([BOOLEAN.type, type], [BOOLEAN.column([true, null]), column], 2)).toThrow(
    new RegExp(`^in row 2, column "c1", .*${cause}`),
  );
});
