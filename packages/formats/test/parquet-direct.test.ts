import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { TriplineError, cellText, isNullAt } from '@tripline/core';
import fc from 'fast-check';
import { decompress } from 'fzstd';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { Arena } from '../src/parquet/reader/direct/arena.ts';
import { readRunLength } from '../src/parquet/reader/direct/run-length.ts';
import { unsnappy } from '../src/parquet/reader/direct/snappy.ts';
import { emptyExcerpt } from '../src/parquet/reader/excerpt.ts';
import { ParquetFile } from '../src/parquet/reader/file.ts';
import { ParquetSliceReader } from '../src/parquet/reader/slice-reader.ts';
import { ChunkWriter } from '../src/parquet/writer/chunk-writer.ts';
import { leavesOf } from '../src/parquet/writer/schema.ts';
import { addPassthrough } from '../src/parquet/writer/shred.ts';
import { loadZstd } from '../src/parquet/zstd.ts';

const folder = mkdtempSync(join(tmpdir(), 'parquet-direct-'));
const fixtures = fileURLToPath(new URL('../../../test/fixtures', import.meta.url));
const reader = new ParquetSliceReader();
let duckdb;

beforeAll(async () => {
  duckdb = await (
    await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  ).connect();
});
afterAll(() => rmSync(folder, { recursive: true }));

function cell(column, item) {
  const index = column.offset + item;
  if (isNullAt(column, index)) return null;
  if (column.kind === 'struct')
    return column.children.map((child, i) => [column.names[i], cell(child, index)]);
  if (column.kind === 'binary')
    return Buffer.from(column.bytes.subarray(column.offsets[index], column.offsets[index + 1])).toString(
      'hex',
    );
  if (column.kind !== 'list' && column.kind !== 'map')
    return [column.kind, column.unit, column.values?.constructor.name, cellText(column, index)].join();
  const [first, end] = [column.offsets[index], column.offsets[index + 1]];
  return Array.from({ length: end - first }, (_, i) => [
    column.keys && cell(column.keys, first + i),
    cell(column.items, first + i),
  ]);
}

async function read(slice) {
  const data = await reader.read(JSON.parse(JSON.stringify(slice)));
  const cells = data.columns.map((column) =>
    Array.from({ length: slice.rows }, (_, row) => cell(column, row)),
  );
  data.release();
  return JSON.stringify(cells);
}

function sliceOf(file, offset, rows) {
  return file.slice(
    { group: 0, offset, rows, firstRow: 1 },
    file.columns.map((_, index) => ({ index })),
  );
}

/** Compares types and ranges of rows, and returns the number of columns that were not left to parquet-wasm. */
async function agreesWithWasm(path, numRuns) {
  const [file, plain] = [await ParquetFile.open(path), await ParquetFile.open(path)];
  for (const column of plain.columns.filter(({ shape }) => shape)) {
    expect(column.shape.type).toEqual(await reader.typeOf(emptyExcerpt(column)));
  }
  plain.columns = plain.columns.map((column) => ({ ...column, shape: undefined }));
  const [total] = file.groups;
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat(total - 1)), fc.nat(60), async (offset, more) => {
      const rows = Math.min(total - offset, 1 + more);
      expect(await read(sliceOf(file, offset, rows))).toBe(await read(sliceOf(plain, offset, rows)));
    }),
    {
      numRuns,
      examples: [
        [0, 60],
        [Math.max(0, total - 20), 20],
      ],
    },
  );
  return sliceOf(file, 0, total).columns.filter((column) => 'shape' in column).length;
}

const COLUMNS = [
  'i % 3 = 0',
  '(i % 200 - 100)::tinyint',
  '(i * 31)::usmallint',
  '(4e9 + i % 9)::uinteger',
  '(i - 500) * 1000000007',
  '(i % 50 / 4)::float',
  'i / 7',
  '((i % 300 - 150) / 4)::decimal(8, 2)',
  '((i - 150) / 4)::decimal(15, 3)',
  '((i % 9 - 4) * 1e20)::decimal(30, 3)',
  "date '2024-01-01' + (i % 40)::int",
  'make_timestamp(i * 999983)',
  'make_timestamp(i % 5)::timestamp_ns',
  "repeat('é', i % 70)",
  "'order ' || i",
  'md5((i % 4)::varchar)::uuid',
  'range(i % 4)',
  "[[nullif('z' || i % 5, 'z1')], null, []][:i % 4]",
  "{'a': nullif(i % 6, 2), 'b': [{'c': i % 2 = 0}, null], 'd': {'e': 'x' || i % 3}}",
  "map(['k', 'l' || i % 3], [range(i % 3), null])",
];

async function everyType(codec, rows) {
  const path = join(folder, `${codec}-${rows}.parquet`);
  const columns = COLUMNS.flatMap((sql, n) => [
    `${sql} as c${n}`,
    `if(hash(i + ${n}) % 4 = 0, null, ${sql}) as n${n}`,
  ]);
  await duckdb.run(`copy (select ${columns} from range(${rows}) t(i)) to '${path}' (compression ${codec})`);
  return path;
}

test.each(['zstd', 'snappy', 'gzip', 'uncompressed'])(
  'every type, with %s, is decoded as parquet-wasm decodes it',
  async (codec) => expect(await agreesWithWasm(await everyType(codec, 1500), 3)).toBe(COLUMNS.length * 2),
);

test('so are lists in many version 2 pages', async () => {
  const items = (i) => Array.from({ length: i % 5 }, (_, n) => (n === 2 ? null : `z${(i + n) % 9}`));
  const data = Array.from({ length: 900 }, (_, i) => (i % 7 === 0 ? null : items(i)));
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'tags', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  ];
  const path = join(folder, 'lists.parquet');
  writeFileSync(
    path,
    Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'tags', data }], schema, pageSize: 100 })),
  );
  expect(await agreesWithWasm(path, 30)).toBe(1);
});

test('so are the files of other writers', async () => {
  let direct = 0;
  for (const kind of ['encodings', 'footers', 'green']) {
    for (const name of readdirSync(join(fixtures, kind)).filter((each) => each.endsWith('.parquet')))
      direct += await agreesWithWasm(join(fixtures, kind, name), 2);
  }
  expect(direct).toBeGreaterThan(80);
});

test.each(['uncompressed', 'snappy', 'zstd'])(
  'damage to a page with %s gives rows or a message',
  async (codec) => {
    const path = await everyType(codec, 60);
    const [whole, slice] = [readFileSync(path), sliceOf(await ParquetFile.open(path), 0, 60)];
    const expected = await read(slice);
    let refused = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 255 }))),
        async ([a, b, flip]) => {
          const column = slice.columns[a % slice.columns.length];
          const { position, headerBytes, bodyBytes } = column.pages[b % column.pages.length];
          const content = Buffer.from(whole);
          content[position + headerBytes + (b % Math.min(bodyBytes, 24))] ^= flip;
          try {
            (await reader.read({ ...slice, content, columns: [column] })).release();
          } catch (error) {
            expect(error).toBeInstanceOf(TriplineError);
            expect(error.message).not.toMatch(/bounds|invalid|undefined/i);
            refused++;
          }
        },
      ),
      { numRuns: 150 },
    );
    expect(refused).toBeGreaterThan(25);
    expect(await read(slice)).toBe(expected);
  },
);

function inArena(bytes) {
  const copy = new Arena().take(Uint8Array, bytes.length);
  copy.set(bytes);
  return copy;
}

test('packed numbers of any width are read from any position', () => {
  for (let width = 0; width <= 32; width++) {
    const numbers = Array.from({ length: 16 }, (_, i) => BigInt.asUintN(width, 0x9e3779b97n * BigInt(i + 1)));
    const packed = numbers.reduceRight((bits, number) => (bits << BigInt(width)) | number, 0n);
    const bytes = Array.from({ length: 2 * width }, (_, i) => Number((packed >> BigInt(8 * i)) & 255n));
    const found = new Int32Array(13);
    readRunLength(inArena([5, ...bytes]), width, 3, found);
    expect([...found]).toEqual(numbers.slice(3).map((number) => Number(number) | 0));
    expect(() => readRunLength(inArena([5, ...bytes]), width, 4, found)).toThrow(/fewer values/);
  }
});

test.each([
  ['a copy from before the start', [5, 0, 97, 1, 2]],
  ['a copy of distance 0', [5, 0, 97, 1, 0]],
  ['a literal that is cut short', [5, 16, 97]],
  ['a length other than the stated one', [4, 0, 97, 1, 1]],
])('Snappy with %s is refused', (_, bytes) => {
  expect(unsnappy(inArena([5, 0, 97, 1, 1]), inArena(Array(5)))).toBe(5);
  expect(() => unsnappy(inArena(bytes), inArena(Array(5)))).toThrow(/not valid Snappy/);
});

test.each([0, 1, 127, 128, 8191, 8192, 300_000])(
  'a page of %d bytes is ZSTD to another library',
  async (length) => {
    const page = Buffer.from(new Uint8Array(length + 3).map((_, i) => (i * i) % 251)).subarray(3);
    expect(page.equals(decompress((await loadZstd())(page)))).toBe(true);
  },
);

test.each([1, 900, 40_000])('a column of %d codes is written as it is without them', (size) => {
  const length = 70_000;
  // At 40,000, the first page has too few repeats for a dictionary.
  const codes = new Uint16Array(length).map((_, i) => (i * 7919) % size);
  const text = Buffer.from(Array.from(codes, (code) => String(code).padStart(5)).join(''));
  const columns = [
    [
      { kind: 'float', bits: 64 },
      { kind: 'float', values: Float64Array.from(codes, (code) => code >>> 1) },
    ],
    [
      { kind: 'integer', bits: 32, signed: true },
      { kind: 'integer', values: Int32Array.from(codes) },
    ],
    [
      { kind: 'text' },
      { kind: 'text', bytes: text, offsets: new Int32Array(length + 1).map((_, i) => i * 5) },
    ],
  ];
  const rows = Int32Array.from({ length: 2000 }, (_, i) => i).filter((i) => i % 50 !== 7);
  for (const [type, values] of columns) {
    const encode = (codesAt) => {
      const writer = new ChunkWriter(leavesOf([{ name: 'c', type }])[0][0], (bytes) => bytes.slice());
      for (let start = 0; start < length; start += 2000)
        addPassthrough(writer, { ...values, offset: 0, codes: codesAt(start) }, start, rows);
      const { facts, pieces } = writer.finish();
      return [facts, Buffer.concat(pieces).toString('base64')];
    };
    const expected = encode(() => undefined);
    expect(encode(() => codes)).toEqual(expected);
    expect(encode((start) => (start % 14_000 === 4000 ? undefined : codes))).toEqual(expected);
  }
});
