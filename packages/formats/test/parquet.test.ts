import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { TriplineError, bitAt, cellText } from '@tripline/core';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { csv } from '../src/csv/index.ts';
import { fileOpener } from '../src/open-file.ts';
import { parquet } from '../src/parquet/index.ts';
import { ParquetFile } from '../src/parquet/reader/file.ts';
import { ParquetSliceReader } from '../src/parquet/reader/slice-reader.ts';

const ROWS = 5000;
const folder = mkdtempSync(join(tmpdir(), 'parquet-'));
let duckdb, reader;

beforeAll(async () => {
  duckdb = await (
    await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  ).connect();
  reader = new ParquetSliceReader();
});
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

/** Pages of a few hundred bytes, which end at other rows in each column. */
function manyPages() {
  const column = (name, type, of) => ({ name, type, data: Array.from({ length: ROWS }, (_, i) => of(i)) });
  const columnData = [
    column('id', 'INT64', (i) => BigInt(i) * 1_000_003n),
    column('zone', 'INT32', (i) => (i % 11 === 0 ? null : (i * 7) % 263)),
    column('note', 'STRING', (i) => (i % 5 === 0 ? null : 'é'.repeat(i % 4) + i)),
    column('flag', 'BOOLEAN', (i) => i % 3 === 0),
  ];
  return Buffer.from(parquetWriteBuffer({ columnData, pageSize: 300, rowGroupSize: 3000 }));
}

async function readRange(file, range) {
  const data = await reader.read(
    file.slice(
      range,
      file.columns.map((_, index) => ({ index })),
    ),
  );
  const cell = (column, at) => (column.validity && !bitAt(column.validity, at) ? null : cellText(column, at));
  const rows = Array.from({ length: range.rows }, (_, i) =>
    data.columns.map((column) => cell(column, column.offset + i)),
  );
  data.release();
  return rows;
}

async function slicesAgreeWithDuckDb(path) {
  const expected = (
    await duckdb.runAndReadAll('select columns(*)::varchar from read_parquet($1)', [path])
  ).getRows();
  const file = await ParquetFile.open(path);
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.nat(), fc.nat(), async (a, b, c) => {
      const group = a % file.groups.length;
      const offset = b % file.groups[group];
      const rows = 1 + (c % (file.groups[group] - offset));
      const before = file.groups.slice(0, group).reduce((sum, size) => sum + size, offset);
      const found = await readRange(file, { group, offset, rows, firstRow: before + 1 });
      expect(JSON.stringify(found)).toBe(JSON.stringify(expected.slice(before, before + rows)));
    }),
    { numRuns: 25 },
  );
}

test('any range of a file with many pages reads as DuckDB reads it', () =>
  slicesAgreeWithDuckDb(save('pages.parquet', manyPages())));

test.each([
  ['zstd', 'v1'],
  ['gzip', 'v2'],
  ['snappy', 'v2'],
  ['uncompressed', 'v1'],
])('so does one that DuckDB wrote with %s, as %s', async (codec, version) => {
  const path = join(folder, `${codec}.parquet`);
  await duckdb.run(`copy (select i::bigint * 999 as id, (i % 200)::utinyint as small, (i % 9 - 4)::smallint as signed,
    nullif('z' || i % 7, 'z3') as zone, null::int as nothing from range(${ROWS}) t(i))
    to '${path}' (compression ${codec}, parquet_version ${version}, row_group_size 2048)`);
  await slicesAgreeWithDuckDb(path);
});

test('a slice holds only the pages of its rows', async () => {
  const file = await ParquetFile.open(save('pages.parquet', manyPages()));
  const pagesOf = (offset, rows) =>
    file.slice({ group: 0, offset, rows, firstRow: 1 }, [{ index: 0 }]).columns[0].pages.length;
  expect(pagesOf(0, 3000)).toBeGreaterThan(20);
  expect(pagesOf(2900, 10)).toBeLessThanOrEqual(2);
});

test.each([
  ['', /it is empty/],
  ['PAR1', /cut short/],
  ['PAR1\x15\x04 and then nothing more', /cut short/],
  ['\n<!DOCTYPE html><html>', /web page/],
  ['PAR1\xff\xff\xff\x7fPAR1', /longer than the file/],
  ['PAR1\xff\xff\x02\x00\x00\x00PAR1', /footer cannot be read/],
])('%j is refused with its cause', async (content, cause) => {
  const path = save('bad.parquet', Buffer.from(content, 'latin1'));
  const context = { signal: new AbortController().signal, progress() {} };
  await expect(
    fileOpener([parquet, csv], { stagingDir: folder })(path, { name: 'bad.parquet' }, context),
  ).rejects.toThrow(cause);
});

test('damage anywhere gives rows or a message, and the reader goes on working', async () => {
  const path = join(folder, 'whole.parquet');
  await duckdb.run(
    `copy (select i as id, 'z' || i % 7 as zone from range(300) t(i)) to '${path}' (compression gzip)`,
  );
  const whole = readFileSync(path);
  const readAll = async (from) => {
    const file = await ParquetFile.open(from);
    const rows = Math.min(300, file.groups[0] ?? 0);
    return rows > 0 ? readRange(file, { group: 0, offset: 0, rows, firstRow: 1 }) : [];
  };
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(fc.nat(whole.length - 1)),
      fc.integer({ min: 1, max: 255 }),
      async (at, flip) => {
        const bytes = Buffer.from(whole);
        bytes[at] ^= flip;
        await readAll(save('damaged.parquet', bytes)).catch((error) => {
          expect(error).toBeInstanceOf(TriplineError);
          refused++;
        });
      },
    ),
    { numRuns: 100 },
  );
  expect(refused).toBeGreaterThan(30);
  expect((await readAll(path)).at(-1)).toEqual(['299', 'z5']);
});

test('a long value that is repeated counts in full towards the size of a task', async () => {
  const path = join(folder, 'repeated.parquet');
  await duckdb.run(`copy (select repeat('x', 20000) as long from range(1000)) to '${path}'`);
  expect(readFileSync(path).length).toBeLessThan(100_000);
  expect((await ParquetFile.open(path)).rowBytes([0])).toBeGreaterThan(20_000);
});
