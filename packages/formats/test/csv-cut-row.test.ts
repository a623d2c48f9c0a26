import fc from 'fast-check';
import { endsInCharacter, endsInRow } from '../src/csv/cut-row.ts';

const DIALECT = { delimiter: 0x2c, backslashes: false, padded: false };
const isCut = (text: string, dialect = {}) =>
  endsInRow(Buffer.from(text), { ...DIALECT, ...dialect }, 3, true);

test.each([
  ['a short last line with no line end', '1,a,x\n2,b', true],
  ['an open quote in the last field', '1,a,x\n2,b,"Ro', true],
  ['a cut at a line end within quotes', '1,a,x\n2,b,"first line\n', true],
  ['a cut some lines into a quoted field', '1,a,x\n2,b,"first\nsecond\nthird\n', true],
  ['a whole last line with no line end', '1,a,x\n2,b,"y"', false],
  ['a short line that has its line end', '1,a,x\n2,b\n', false],
  ['a stray quote that whole rows follow', '1,"a,x\n2,b,y\n3,c,z\n', false],
  ['no rows', '', false],
])('%s', (_, text, expected) => {
  expect(isCut(text)).toBe(expected);
});

test('an open quote shows, although it made the quotes look like plain text', () => {
  expect(isCut('1,a,x\n2,b,"Ro', { literalQuotes: true })).toBe(true);
});

test('quoted rows are whole at their ends, and cut anywhere inside a field', () => {
  const cell = fc.stringMatching(/^[a-z ]{1,5}\n?[a-z]{1,3}$/).map((text) => `"${text}"`);
  const row = fc.tuple(cell, cell, cell).map((cells) => cells.join(','));
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 4 }), row, fc.nat(), (rows, last, at) => {
      const before = rows.join('\n') + '\n';
      const part = last.slice(0, 2 + (at % (last.length - 2)));
      expect([isCut(before), isCut(before + last)]).toEqual([false, false]);
      // After the last comma, the third field may be empty.
      if (part.split(',').length < 3 || !part.endsWith(',')) expect(isCut(before + part)).toBe(true);
    }),
  );
});

test('the first bytes of a character show a cut, across chunks too', async () => {
  const ends = (...chunks: Buffer[]) =>
    endsInCharacter(
      (async function* () {
        yield* chunks;
      })(),
    );
  const euro = Buffer.from('5 €');
  expect(await ends(euro)).toBe(false);
  expect(await ends(euro.subarray(0, -2), euro.subarray(-2, -1))).toBe(true);
});
