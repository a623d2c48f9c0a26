import { Transform, pipeline } from '@tripline/core';
import fc from 'fast-check';
import { BSON } from 'mongodb';
import { bitmap, sourceColumn } from '../../core/test/source-columns.ts';
import { BsonEncoder } from '../src/mongodb/bson-encoder.ts';

// A type case is a type, with its values, their layout in Arrow, and what the bson library is given for one.

const LOAD_ID = 'f5a1b2c3ffee01';
const name = fc
  .string({ unit: 'grapheme', minLength: 1, maxLength: 9 })
  .filter((text) => !text.includes('\0'));
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const nulls = (cells) => ({ offset: 0, validity: bitmap(cells.map((cell) => cell !== null)) });
const cellOf = (typeCase) => fc.option(typeCase.value, { freq: 5 });
const bsonOf = (typeCase, cell) => (cell === null ? null : typeCase.bson(cell));
const offsetsOf = (cells, end = 0) =>
  Int32Array.from([0, ...cells.map((cell) => (end += cell?.length ?? 0))]);
const flat = (type, layout, value, bson) => ({
  type,
  value,
  bson,
  column: (cells) => sourceColumn(layout, cells, 3),
});

const TEXT = flat({ kind: 'text' }, 'string', fc.string({ unit: 'binary' }), (text) => text);
const INT32 = flat(
  { kind: 'integer', bits: 32, signed: true },
  'int32',
  fc.integer(),
  (n) => new BSON.Int32(n),
);
const timestamp = (unit, perMs) => ({
  type: { kind: 'timestamp', unit, zoned: false },
  value: int64.map((ticks) => ticks % (8_000_000_000_000_000n * perMs)),
  bson: (ticks) => new Date(Number((ticks - (((ticks % perMs) + perMs) % perMs)) / perMs)),
  column: (cells) => ({ ...sourceColumn('int64', cells, 1), kind: 'timestamp', unit }),
});
const decimal = (precision, scale, width) => ({
  type: { kind: 'decimal', precision, scale },
  value: fc
    .tuple(
      fc.bigInt({ min: 1n - 10n ** BigInt(precision), max: 10n ** BigInt(precision) - 1n }),
      fc.constantFrom(1n, 2n ** 32n, 2n ** 64n),
    )
    // Low words of zeros make a negation carry.
    .map(([n, unit]) => n - (n % unit)),
  bson: (n) => BSON.Decimal128.fromString(`${n}e-${scale}`),
  column(cells) {
    const words = cells.flatMap((n) =>
      Array.from({ length: width / 8 }, (_, i) => (n ?? 0n) >> BigInt(64 * i)),
    );
    return {
      ...nulls(cells),
      kind: 'decimal',
      width,
      scale,
      bytes: new Uint8Array(BigInt64Array.from(words).buffer),
    };
  },
});
const packed = (type, Type, value, bson) => ({
  type,
  value,
  bson,
  column: (cells) => ({ ...nulls(cells), kind: type.kind, values: Type.from(cells, (cell) => cell ?? '0') }),
});
const FLAT = [
  TEXT,
  INT32,
  flat({ kind: 'boolean' }, 'boolean', fc.boolean(), (flag) => flag),
  flat({ kind: 'integer', bits: 64, signed: true }, 'int64', int64, (n) => BSON.Long.fromBigInt(n)),
  flat({ kind: 'float', bits: 64 }, 'double', fc.double({ noNaN: true }), (x) => new BSON.Double(x)),
  timestamp('millisecond', 1n),
  timestamp('microsecond', 1000n),
  timestamp('nanosecond', 1_000_000n),
  {
    ...TEXT,
    type: { kind: 'binary' },
    bson: (text) => Buffer.from(text),
    column: (cells) => ({ ...TEXT.column(cells), kind: 'binary' }),
  },
  decimal(34, 3, 16),
  decimal(9, 2, 16),
  decimal(34, 20, 32),
  packed(
    { kind: 'integer', bits: 16, signed: true },
    Int16Array,
    fc.integer({ min: -32_768, max: 32_767 }),
    (n) => new BSON.Int32(n),
  ),
  packed(
    { kind: 'integer', bits: 32, signed: false },
    Uint32Array,
    fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    (n) => BSON.Long.fromNumber(n),
  ),
  packed(
    { kind: 'integer', bits: 64, signed: false },
    BigUint64Array,
    int64.map((n) => n + 2n ** 63n),
    (n) => BSON.Decimal128.fromString(`${n}`),
  ),
  packed(
    { kind: 'date' },
    Int32Array,
    fc.integer({ min: -1e8, max: 1e8 }),
    (days) => new Date(days * 86_400_000),
  ),
  { ...TEXT, value: fc.string({ minLength: 250, maxLength: 262 }) },
];

const list = (item) => ({
  type: { kind: 'list', item: item.type },
  value: fc.array(cellOf(item), { maxLength: 12 }),
  bson: (items) => items.map((cell) => bsonOf(item, cell)),
  column: (cells) => ({
    ...nulls(cells),
    kind: 'list',
    offsets: offsetsOf(cells),
    items: item.column(cells.flatMap((cell) => cell ?? [])),
  }),
});
const map = ([key, item]) => ({
  type: { kind: 'map', key: key.type, value: item.type },
  value: fc.uniqueArray(fc.tuple(key === TEXT ? name : key.value, cellOf(item)), {
    maxLength: 3,
    selector: ([k]) => k,
  }),
  bson: (pairs) =>
    key === TEXT
      ? new Map(pairs.map(([k, cell]) => [k, bsonOf(item, cell)]))
      : pairs.map(([k, cell]) => ({ key: key.bson(k), value: bsonOf(item, cell) })),
  column(cells) {
    const pairs = cells.flatMap((cell) => cell ?? []);
    const [keys, items] = [key, item].map((typeCase, i) => typeCase.column(pairs.map((pair) => pair[i])));
    return { ...nulls(cells), kind: 'map', offsets: offsetsOf(cells), keys, items };
  },
});
const struct = (fields) => ({
  type: { kind: 'struct', fields: fields.map(([own, { type }]) => ({ name: own, type })) },
  value: fc.tuple(...fields.map(([, typeCase]) => cellOf(typeCase))),
  bson: (cells) => new Map(fields.map(([own, typeCase], i) => [own, bsonOf(typeCase, cells[i])])),
  column: (cells) => ({
    ...nulls(cells),
    kind: 'struct',
    names: fields.map(([own]) => own),
    children: fields.map(([, typeCase], i) => typeCase.column(cells.map((cell) => cell?.[i] ?? null))),
  }),
});

const typeCases = fc.letrec((tie) => ({
  struct: fc
    .uniqueArray(fc.tuple(name, tie('any')), { minLength: 1, maxLength: 4, selector: ([own]) => own })
    .map(struct),
  any: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: fc.constantFrom(...FLAT), weight: 4 },
    tie('any').map(list),
    fc.tuple(fc.constantFrom(TEXT, INT32), tie('any')).map(map),
    tie('struct'),
  ),
}));

test('passthrough columns, nested ones too, equal the bson library’s bytes', () => {
  const tables = typeCases.struct.chain((typeCase) =>
    fc.tuple(fc.constant(typeCase), fc.array(typeCase.value, { minLength: 1 })),
  );
  fc.assert(
    fc.property(tables, ([typeCase, rows]) => {
      const table = { ...pipeline('test').allColumns().definition, passthrough: typeCase.type.fields };
      const passthrough = typeCase.column(rows).children.map((column) => ({ column }));
      const transform = new Transform(table, { rows: rows.length, firstRow: 1, columns: [], passthrough });
      const encoder = new BsonEncoder(table, { codec: 'bson', loadId: LOAD_ID }, rows.length);
      encoder.append(transform.chunk(0));
      const expected = rows.map((row, i) => {
        const id = new BSON.ObjectId(LOAD_ID + (i + 1).toString(16).padStart(10, '0'));
        return BSON.serialize(new Map([['_id', id], ...typeCase.bson(row)]));
      });
      const found = encoder.finish().batches.map(({ bytes }) => bytes);
      expect(Buffer.concat(found).toString('hex')).toBe(Buffer.concat(expected).toString('hex'));
    }),
    { numRuns: 300 },
  );
});
