import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TriplineError, cellText, isNullAt } from '@tripline/core';
import fc from 'fast-check';
import { inspectHead } from '../src/csv/head.ts';
import { indexRows } from '../src/csv/row-index.ts';
import { CsvSliceReader } from '../src/csv/slice-reader.ts';
import { locateRows } from '../src/text/checkpoints.ts';

const seeded = { seed: 6, numRuns: 300 };
const layoutOf = (text, options = {}) => inspectHead(Buffer.from(text), true, { knownNames: [], ...options });
const textOf = (letters, maxLength) => fc.string({ unit: fc.constantFrom(...letters), maxLength });
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;

const folder = mkdtempSync(join(tmpdir(), 'tripline-csv-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each row as its line, its fault and its cells. The text comes in chunks, and is indexed and sliced, by `size`. */
async function framed(text, layout, size) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const checkpoints = await indexRows(chunks(), layout, size);
  const path = join(folder, 'text.csv');
  writeFileSync(path, bytes);
  const file = {
    format: 'csv',
    path,
    ...layout,
    width: layout.names.length,
    columns: layout.names.map((_, field) => ({ field })),
  };
  const reader = new CsvSliceReader();
  let out = '';
  for (let before = 0, total = checkpoints.at(-1).rows; before < total; before += size) {
    const rows = Math.min(size, total - before);
    const { columns, lines } = reader.read({ ...file, ...locateRows(checkpoints, before, rows) });
    for (let row = 0; row < rows; row++) {
      const cells = [lines.faults, ...columns].map((column) =>
        isNullAt(column, row) ? '' : quoted(cellText(column, row)),
      );
      out += `${lines.numbers[row]},${cells}\n`;
    }
  }
  return out;
}

test('what a writer wrote comes back with its lines, wherever chunks and tasks end', async () => {
  const cell = textOf('aaaaé ,;"\\\r\n\v', 9);
  const row = fc.tuple(fc.tuple(cell, cell), fc.constantFrom('\n', '\r\n', '\r'));
  const layout = layoutOf('a,b\n');
  const comesBack = async (rows, chunkBytes) => {
    let [text, expected] = ['a,b\n', ''];
    for (const [cells, lineEnd] of rows) {
      const line = text.split(/\r\n|\r|\n/).length;
      if (/[^ ]/.test(cells.join(''))) expected += `${line},,${cells.map((one) => one && quoted(one))}\n`;
      text += cells.map((one) => (/[,"\r\n]/.test(one) ? quoted(one) : one)).join() + lineEnd;
    }
    expect(await framed(text, layout, chunkBytes)).toBe(expected);
  };
  await fc.assert(fc.asyncProperty(fc.array(row), fc.integer({ min: 1, max: 20 }), comesBack), seeded);
});

test('any text is refused with a message, or read alike in any chunks and tasks', async () => {
  const holds = async (text, chunkBytes) => {
    let layout;
    try {
      layout = layoutOf(text);
    } catch (error) {
      return expect(error).toBeInstanceOf(TriplineError);
    }
    expect(await framed(text, layout, chunkBytes)).toBe(await framed(text, layout, 1000));
  };
  const texts = fc.array(textOf('a1., ;\t"\\\r\n', 10)).map((lines) => lines.join('\n'));
  await fc.assert(fc.asyncProperty(texts, fc.integer({ min: 1, max: 9 }), holds), seeded);
});

test('plain rows, which are split in blocks, come out as they do one by one', async () => {
  const cell = fc.oneof(
    { weight: 12, arbitrary: textOf('ab1é', 9) },
    { weight: 3, arbitrary: textOf('ab ,é', 9).map(quoted) },
    textOf('a ,("\\\t\r\n', 4),
    textOf('a "\\\n', 4).map(quoted),
  );
  const line = fc.oneof(
    { weight: 12, arbitrary: fc.array(cell, { minLength: 3, maxLength: 3 }).map(String) },
    fc.constantFrom(
      '',
      ',,',
      '" ",,',
      'a,b,c',
      '"a","b"," c"',
      'x,b,c',
      '(2 rows)',
      '1,2,3,',
      '1,2,3,4',
      '1,2',
    ),
  );
  const lines = fc.array(fc.tuple(line, fc.constantFrom('\n', '\n', '\r\n', '\r', '')), { size: 'medium' });
  const quoting = fc.constantFrom({}, {}, { backslashes: true }, { literalQuotes: true });
  const holds = async (rows, change, size) => {
    const text = `a,b,c\n${rows.flat().join('')}`;
    const layout = layoutOf('a,b,c\n');
    const dialect = { ...layout.dialect, ...change };
    // An underlined header turns the blocks off, and changes nothing else in a text with no dashes.
    const oneByOne = await framed(text, { ...layout, dialect: { ...dialect, underlined: true } }, size);
    expect(await framed(text, { ...layout, dialect }, size)).toBe(oneByOne);
  };
  await fc.assert(fc.asyncProperty(lines, quoting, fc.constantFrom(7, 40, 5000), holds), {
    ...seeded,
    numRuns: 120,
  });
});

test('rows that fill many blocks keep their cells and lines', async () => {
  const rows = Array.from({ length: 5000 }, (_, i) => [String(i), 'x'.repeat(i % 23)]);
  const expected = rows.map((cells, i) => `${i + 2},,${cells.map((one) => one && quoted(one))}\n`);
  expect(await framed(`a,b\n${rows.join('\n')}`, layoutOf('a,b\n'), 4000)).toBe(expected.join(''));
});

test.each([
  ['a title', 'Trips\n\na,b,c\n1,2,3\n4,5,6\n', {}, ['a', 'b', 'c'], 4],
  ['sep=', 'sep=;\na;b\n1,5;2\n', {}, ['a', 'b'], 3],
  ['an unnamed index', ',name\n0,Ann\n1,Bob\n', {}, ['column1', 'name'], 2],
  ['a sparse first row', '1,,\n2,3,4\n5,6,7\n', {}, ['column1', 'column2', 'column3'], 1],
  [
    'unnamed columns',
    'id,name,,,\n1,ann,a,b,c\n2,bob,d,e,f\n',
    {},
    ['id', 'name', 'column3', 'column4', 'column5'],
    2,
  ],
  ['--header-line', 'name,,\na,b,c\nd,e,f\n', { headerLine: 1 }, ['name', 'column2', 'column3'], 2],
  ['--no-header', 'x,\ny,z\nv,w\n', { header: false }, ['column1', 'column2'], 1],
])('the head of a file with %s', (_, text, options, names, firstLine) => {
  expect(layoutOf(text, options)).toMatchObject({ names, firstLine });
});

test('a first line with a stray quote is not dropped', () => {
  expect(() => layoutOf('"a"x,b\n1,2\n3,4\n5,6\n')).toThrow(/line 1.*quote/);
});

test('too many columns, and too long a line, are refused', async () => {
  expect(() => layoutOf(`${'a,'.repeat(4000)}a\n`)).toThrow(/over 4000 columns/);
  await expect(framed(`a,b\n${'x'.repeat(17 << 20)}`, layoutOf('a,b\n'), 1 << 20)).rejects.toThrow(/16 MiB/);
});
