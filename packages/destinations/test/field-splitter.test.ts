import fc from 'fast-check';
import { BSON } from 'mongodb';
import { FieldSplitter } from '../src/mongodb/scan/field-splitter.ts';

// Names that share their first or last bytes, at each length where the comparison changes.
const NAMES = [
  '',
  'a',
  'ab',
  'abc',
  'abcd',
  'abcdefg',
  'abcdefgh',
  'abcdefgi',
  'abcdefgh-x-1234567',
  'abcdefgh-y-1234567',
  'é',
];
const value = fc.oneof(
  fc.integer(),
  fc.double(),
  fc.bigInt({ min: -5n, max: 5n }),
  fc.string(),
  fc.constantFrom(null, true, [1], 'x'.repeat(300)),
);
const fields = (names) =>
  names.chain((chosen) => fc.tuple(...chosen.map((name) => fc.tuple(fc.constant(name), value))));

/** The tag and the bytes that the driver writes for a value. */
function encoded(one) {
  const bytes = BSON.serialize({ '': one });
  return { tag: bytes[4], bytes: bytes.subarray(6, -1) };
}

test.each([
  ['one order', fc.subarray(NAMES), undefined],
  [
    'any order',
    fc.oneof(
      { arbitrary: fc.subarray(NAMES), weight: 300 },
      { arbitrary: fc.shuffledSubarray(NAMES), weight: 1 },
    ),
    undefined,
  ],
  ['one order, of which some are selected', fc.subarray(NAMES), ['ab', 'abcdefgh-y-1234567']],
])('documents with fields in %s are split into the values that they have', (_title, names, select) => {
  const entries = [NAMES.map((name) => [name, 1]), ...fc.sample(fields(names), { numRuns: 900, seed: 17 })];
  const documents = entries.map((pairs) => new Map(pairs as never));
  const parts = documents.map((document) => BSON.serialize(document));
  const starts = new Int32Array(parts.length);
  for (let i = 1; i < parts.length; i++) starts[i] = starts[i - 1] + parts[i - 1].length;
  const splitter = new FieldSplitter(select);
  // The second round reuses the memory of the first.
  for (let round = 0; round < 2; round++) {
    expect(splitter.add({ bytes: Buffer.concat(parts), starts }, 0)).toBe(parts.length);
    const hex = (bytes) => Buffer.from(bytes).toString('hex');
    expect(splitter.columns().map(({ name, tags, values }) => [name, hex(tags), hex(values)])).toEqual(
      (select ?? NAMES).map((name) => {
        const cells = documents.map((document) =>
          document.has(name) ? encoded(document.get(name)) : undefined,
        );
        return [
          name,
          hex(cells.map((cell) => cell?.tag ?? 0)),
          cells.map((cell) => hex(cell?.bytes ?? [])).join(''),
        ];
      }),
    );
    splitter.clear();
  }
});
