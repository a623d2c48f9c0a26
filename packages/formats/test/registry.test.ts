import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { cellText, isNullAt, repeatedText, settleColumn } from '@tripline/core';
import { csv } from '../src/csv/index.ts';
import { fileOpener } from '../src/open-file.ts';
import { parquet } from '../src/parquet/index.ts';
import { openSliceBytes } from '../src/slice-bytes.ts';
import { threadReader } from '../src/slice-readers.ts';
import { packSlice, unpackSlice } from '../src/slice-transport.ts';

// A format that only this file knows: the magic, and then one column of cells that are four bytes wide.
const MAGIC = 'TOY\0';
const WIDTH = 4;

const toy = {
  name: 'toy',
  detect: (head) => head.toString('latin1', 0, MAGIC.length) === MAGIC,
  async open(contents, _options, staging, context) {
    const path = await contents.seekablePath(staging, context);
    const selected = {
      groups: [(readFileSync(path).length - MAGIC.length) / WIDTH],
      rowBytes: WIDTH,
      slice: ({ offset, rows }, indexes) => ({
        format: 'toy',
        path,
        position: MAGIC.length + offset * WIDTH,
        rows,
        columns: indexes.map(() => ({})),
      }),
    };
    return { columns: [{ name: 'cell', kind: 'text' }], synthetic: false, select: async () => selected };
  },
  createReader: async () => ({
    read(slice) {
      const bytes = Buffer.alloc(slice.rows * WIDTH);
      const source = openSliceBytes(slice);
      expect(source.read(bytes, slice.position)).toBe(true);
      source.close();
      const offsets = Int32Array.from({ length: slice.rows + 1 }, (_, row) => row * WIDTH);
      const columns = slice.columns.map((column) =>
        'constant' in column
          ? repeatedText(column.constant, slice.rows)
          : { kind: 'text', offset: 0, offsets, bytes },
      );
      return { columns, release() {} };
    },
  }),
  packSlice: (slice, pack) => ({ ...slice, position: pack(slice.position, slice.rows * WIDTH) }),
};

const FORMATS = [parquet, toy, csv];
const TOY_FILE = Buffer.from(`${MAGIC}1001200230034004`);
const MIDDLE_ROWS = { group: 0, offset: 1, rows: 2, firstRow: 2 };

const folder = mkdtempSync(join(tmpdir(), 'tripline-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open(name, bytes, formats = FORMATS) {
  const path = join(folder, name);
  writeFileSync(path, bytes);
  const context = { signal: new AbortController().signal, info() {}, warn() {}, progress() {} };
  const opener = fileOpener(formats, { stagingDir: join(folder, 'staging'), knownNames: [] });
  return opener(path, { name, folders: { city: 'Oslo' } }, context);
}

async function readInThread(slice, formats = FORMATS) {
  const read = threadReader(formats);
  const { columns } = await read(slice);
  return columns.map((column) => [0, 1].map((row) => (isNullAt(column, row) ? null : cellText(column, row))));
}

const viaJson = (value) => JSON.parse(JSON.stringify(value));

test.each([
  ['plain', TOY_FILE],
  ['compressed', gzipSync(TOY_FILE)],
])('a %s file of a listed format is detected, has its types inferred, and is read', async (name, bytes) => {
  const opened = await open(`${name}.csv`, bytes);
  expect(opened.columns.map((column) => column.name)).toEqual(['cell', 'city']);
  const prepared = await opened.prepare([{ index: 0 }, { index: 1 }]);
  expect(prepared.groups).toEqual([4]);
  const guesses = (await prepared.infer()).map(({ inference, siblings }) => inference.guess(siblings));
  expect(guesses.map((guess) => settleColumn('cell', [guess])[0].type.kind)).toEqual(['integer', 'text']);
  expect(await readInThread(viaJson(prepared.slice(MIDDLE_ROWS)))).toEqual([
    ['2002', '3003'],
    ['Oslo', 'Oslo'],
  ]);
  await opened.close();
});

test("a cluster worker is sent only a slice's bytes, and needs no file", async () => {
  const prepared = await (await open('sent', TOY_FILE)).prepare([{ index: 0 }]);
  const { slice, content } = await packSlice(FORMATS, prepared.slice(MIDDLE_ROWS));
  rmSync(join(folder, 'sent'));
  expect(Buffer.from(content).toString()).toBe('20023003');
  expect(await readInThread(unpackSlice(viaJson(slice), content))).toEqual([['2002', '3003']]);
});

test('a file that an added format does not claim goes on to CSV', async () => {
  const opened = await open('text.toy', 'TOY,price\n1,2\n3,4\n');
  expect(opened.columns.map(({ name }) => name)).toEqual(['TOY', 'price', 'city']);
});

test('a file or a slice of no listed format is refused by name', async () => {
  await expect(open('other', TOY_FILE, [parquet])).rejects.toThrow('formats that can be read: parquet.');
  await expect(readInThread({ format: 'toy' }, [csv])).rejects.toThrow('cannot read the format "toy"');
});
