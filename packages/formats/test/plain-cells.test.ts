import { valueText } from '@tripline/core';
import { ColumnBuilder } from '@tripline/core/column-builder';
import fc from 'fast-check';
import { plainWriter } from '../src/sinks/plain-cells.ts';
import { TextBuffer } from '../src/sinks/text-buffer.ts';

function spell(column, type) {
  const out = new TextBuffer();
  plainWriter({ offset: 0, ...column }, type, out)(0);
  return String(out.written());
}

const check = (arbitrary, holds) => fc.assert(fc.property(arbitrary, holds), { seed: 1, numRuns: 500 });
const ofBits = (most) =>
  fc
    .integer({ min: 1, max: most })
    .chain((bits) => fc.bigInt({ min: -(2n ** BigInt(bits)), max: 2n ** BigInt(bits) - 1n }));

test('a float is read back as itself, and never as an integer', () => {
  check(
    fc.oneof(
      fc.double(),
      ofBits(52).map((cents) => Number(cents) / 100),
    ),
    (value) => {
      const text = spell({ kind: 'float', values: Float64Array.of(value) }, { kind: 'float', bits: 64 });
      expect([Number(text), /^-?\d+$/.test(text)]).toEqual([value, false]);
      const single = spell({ kind: 'float', values: Float32Array.of(value) }, { kind: 'float', bits: 32 });
      expect(Math.fround(Number(single))).toBe(Math.fround(value));
    },
  );
});

test.each([
  [{ kind: 'integer', bits: 64, signed: true }, 63],
  [{ kind: 'decimal', precision: 38, scale: 2 }, 120],
  [{ kind: 'decimal', precision: 38, scale: 9 }, 70],
  [{ kind: 'timestamp', unit: 'millisecond', zoned: false }, 52],
  [{ kind: 'timestamp', unit: 'microsecond', zoned: false }, 62],
  [{ kind: 'timestamp', unit: 'nanosecond', zoned: false }, 63],
])('%j is spelt as BigInt and Date spell it', (type, bits) => {
  check(ofBits(bits), (value) => {
    const builder = new ColumnBuilder(type);
    builder.setBigInt(0, value);
    const column = builder.finish(1);
    expect(spell(column, type)).toBe(valueText(column, 0, type));
  });
});
