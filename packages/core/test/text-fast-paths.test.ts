import fc from 'fast-check';
import { parseColumn } from '../src/passthrough/parse.ts';
import { isNullAt } from '../src/source-column.ts';
import { CellEvidence } from '../src/text/cell-evidence.ts';
import { CellRuns } from '../src/text/cell-runs.ts';
import { bitmap, sourceColumn } from './source-columns.ts';
import { textCells } from './text-cells.ts';

const seeded = { seed: 15, numRuns: 1500 };

/** All that a guess reads. */
function shown({ seen, mayBe, sample, fineTime, marks, strays, dates, ranges, wantsMore, wanted }) {
  const numbers = Object.values(ranges).map((range) => [
    range.isNumeric,
    !wanted && [range.type(), range.type('decimal'), range.type('float'), range.isWhole, range.longCell],
    range.spellings.size,
    range.spellings.clash,
  ]);
  return JSON.stringify([
    seen,
    mayBe,
    sample,
    fineTime,
    marks,
    strays,
    strays.among,
    dates,
    numbers,
    wantsMore,
  ]);
}

test('runs of cells leave the same evidence as the cells do one by one', () => {
  const settings = fc.record({
    wanted: fc.constantFrom(undefined, undefined, undefined, 'double', 'timestamp'),
    maxSpellings: fc.constantFrom(3, 1000),
    quoteEvery: fc.constantFrom(0, 0, 1, 7),
    offset: fc.nat(9),
    isLong: fc.nat(19).map((draw) => draw === 7),
  });
  const holds = (some, { wanted, maxSpellings, quoteEvery, offset, isLong }) => {
    // Only a long column remembers the numbers that it has had.
    const cells = isLong ? Array.from({ length: 2100 }, (_, i) => some[i % some.length]) : some;
    const isQuoted = Array.from({ length: offset + cells.length }, (_, i) => i % quoteEvery === 0);
    const column = {
      ...sourceColumn('string', cells, offset),
      quoted: quoteEvery ? bitmap(isQuoted) : undefined,
    };
    const [inRuns, oneByOne] = [0, 1].map(
      () => new CellEvidence('a', wanted, { usualDecimal: '.', maxSpellings }),
    );
    new CellRuns(inRuns).add(column, cells.length);
    cells.forEach((_, i) => oneByOne.addCell(column, offset + i));
    expect(shown(inRuns)).toBe(shown(oneByOne));
  };
  fc.assert(fc.property(textCells, settings, holds), seeded);
});

const TYPES = [
  { kind: 'boolean' },
  { kind: 'integer', bits: 32, signed: true },
  { kind: 'integer', bits: 64, signed: true },
  { kind: 'float', bits: 64 },
  { kind: 'date' },
  { kind: 'timestamp', unit: 'microsecond', zoned: false },
  { kind: 'timestamp', unit: 'microsecond', zoned: true },
];

test('cells that are parsed from their bytes have the values that their text gives', () => {
  const readings = fc.record({
    decimal: fc.constantFrom('.', ','),
    dateOrder: fc.constantFrom(undefined, 'dmy', 'mdy'),
  });
  const holds = (cells, reading, isChecked, offset) => {
    const parsed = (texts, type) => {
      const column = parseColumn(
        sourceColumn('string', texts, offset),
        texts.length,
        type,
        reading,
        isChecked,
      );
      return texts.map((_, row) => {
        if (isNullAt(column, row)) return null;
        if (column.faults.has(row)) return 'fault';
        return column.values ? column.values[row] : (column.bits[row >> 3] >> (row & 7)) & 1;
      });
    };
    // No fast path takes a cell that begins with a space.
    const spaced = cells.map((cell) => cell && ` ${cell}`);
    expect(TYPES.map((type) => parsed(cells, type))).toEqual(TYPES.map((type) => parsed(spaced, type)));
  };
  fc.assert(fc.property(textCells, readings, fc.boolean(), fc.nat(9), holds), { ...seeded, numRuns: 300 });
});
