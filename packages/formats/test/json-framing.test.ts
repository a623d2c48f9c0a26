import { cellText, isNullAt } from '@tripline/core';
import fc from 'fast-check';
import { inspectHead } from '../src/csv/head.ts';
import { isArrayOfDocuments, looksLikeJson } from '../src/json/detect.ts';
import { indexDocuments } from '../src/json/document-index.ts';
import { SliceDocuments } from '../src/json/documents.ts';
import { skipValue } from '../src/json/syntax.ts';
import { skipSpace } from '../src/json/tokens.ts';
import { locateRows } from '../src/text/checkpoints.ts';

async function* chunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

function indexOf(text, chunkBytes = 1 << 20, checkpointEvery = 1 << 16) {
  const bytes = Buffer.from(text);
  const framing = isArrayOfDocuments(bytes.subarray(0, 512)) ? 'beforeArray' : 'sequence';
  return indexDocuments(chunks(bytes, chunkBytes), framing, checkpointEvery);
}

/** Each row as its line and its text, or its cause. Every slice has `sliceRows` rows. */
async function framed(text, { chunkBytes, checkpointEvery, sliceRows = 1000 } = {}) {
  const { checkpoints, framing, sharesLines } = await indexOf(text, chunkBytes, checkpointEvery);
  const total = checkpoints.at(-1).rows;
  const documents = new SliceDocuments();
  const rows = [];
  for (let before = 0; before < total; before += sliceRows) {
    const span = locateRows(checkpoints, before, Math.min(sliceRows, total - before));
    const isInArray = framing !== 'sequence' && span.position > 0;
    documents.open({
      ...span,
      sharesLines,
      path: '',
      content: Buffer.from(text),
      framing: isInArray ? 'afterItem' : framing,
    });
    const texts = [];
    while (documents.next()) {
      const { bytes, start, end } = documents;
      if (skipValue(bytes, start) !== end) documents.reject();
      texts.push(bytes.toString('utf8', start, end));
    }
    const { numbers, faults } = documents.lines();
    rows.push(
      ...texts.map((one, row) => [numbers[row], isNullAt(faults, row) ? one : cellText(faults, row)]),
    );
  }
  return rows;
}

const objects = fc.dictionary(fc.string({ maxLength: 3 }), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 });
const cuts = fc.record({
  chunkBytes: fc.integer({ min: 1, max: 300 }),
  checkpointEvery: fc.integer({ min: 1, max: 200 }),
  sliceRows: fc.integer({ min: 1, max: 5 }),
});

test.each([
  '{"a":1}',
  '\ufeff {"a"',
  '[]',
  '{}\n{}',
  '[\n  {\n',
  '[1,2]\n',
  "[{'a': 1, 'b",
  '{\n  a: 1\n}',
  "{'a': 1}\n",
  '\x1e{"a":1}\n',
  '{"a":1},\n{"a":2}',
  ':1}\n{"a":2}\n',
  'not json\n{"a":2}\n',
  '{"a":1} x\n{"a":2}\n',
  '{bad\n{"a":2}\n',
])('%j is JSON', (text) => {
  expect(looksLikeJson(Buffer.from(text))).toBe(true);
  expect(looksLikeJson(Buffer.from(text, 'utf16le'))).toBe(true);
});

test.each([
  '[id],[name]\n1,x\n',
  '{id},name\n1,x\n',
  '[1,2],x\n[3],y\n',
  '[],x\n',
  '{"a":1}\t5\n',
  '[2024-01-01 10:00] up\n',
  'payload\n{"a":1}\n',
  'a\tb\n{"a":1}\t{"b":1}\n',
  '{a:1},x\n',
  '[1] note,x\n',
  '[id]\n1\n',
  '',
])('%j is not JSON', (text) => expect(looksLikeJson(Buffer.from(text))).toBe(false));

test.each([
  [
    'Starting server...\nlistening on :80\n{"a":1,"b":2}\nTraceback:\n  File "x", line 1\n{"a":2}\n',
    'as in a log',
  ],
  ['[INFO] start\n[INFO] more\n{"a":1,"b":2}\n', 'as in a log'],
  ['2024-01-01T10:00:00Z {"a":1,"b":2}\n2024-01-01T10:00:01Z {"a":2}\n', 'as in a log'],
  [`${'x'.repeat(600)}","b":1}\n{"a":1,"b":2}\n{"a":2,"b":2}\n`, 'as in a log'],
  ['HTTP/2 200\r\nvary: a, b\r\n\r\n{"a":1,"b":2}', 'under HTTP headers'],
  ['var data = [\n{"a":1},\n{"a":2}\n];\n', /after other text|as in a log/],
  [')]}\'\n[{"a":1,"b":2}]\n', 'after other text'],
  ['callback([{"a":1,"b":2}]);', 'after other text'],
  ['> app@1.0.0 export\n\n{\n  "a": 1,\n  "b": 2\n}\n', 'after other text'],
  ['"{\\"a\\":1,\\"b\\":2}"\n"{\\"a\\":2}"\n', 'within JSON strings'],
])('JSON among other text is not read as CSV, unless a flag says so: %j', (text, cause) => {
  expect(() => inspectHead(Buffer.from(text), true, {})).toThrow(cause);
  expect(inspectHead(Buffer.from('[INFO] start\n{"a":1}\n'), true, { header: true }).names).toHaveLength(1);
});

test.each([
  'payload\n{"a":1}\n{"a":2}\n',
  'id,payload\n1,"{""a"":1}"\n2,"[\n{\n ""a"": 1}]"\n',
  'id\tpayload\n1\t{"a":1}\n2\t{"a":2}\n',
  'id|payload\n1|{"a":1}\n2|{"a":2}\n',
  'id | payload\n1 | {"a":1}\n2 | {"a":2}\n',
  'a,b\n1,2\n{"error":"timeout"}\n',
  '"{\\"a\\":1}",2\n"{\\"a\\":2}",3\n',
])('a CSV that holds JSON is still one: %j', (text) => {
  expect(inspectHead(Buffer.from(text), true, {}).names.length).toBeGreaterThan(0);
});

test('documents and their lines are found in every layout, however the text is cut', async () => {
  const layouts = fc.constantFrom(
    ['', '\n', '\n'],
    ['\ufeff', '\r\n', ''],
    ['\n', '\n\n', ' '],
    ['', '', ''],
    ['', ' ', '\n'],
    ['', '\r', '\r'],
    ['', '\n\ufeff', ''],
    ['[', ',', ']'],
    ['[\r\n', ',\r\n', '\r\n]\r\n'],
    ['[', '][]\n[', ']'],
  );
  const documents = fc.array(fc.tuple(objects, fc.constantFrom(0, 0, 2)), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(documents, layouts, cuts, async (all, [before, between, after], cut) => {
      let text = before;
      const expected = all.map(([value, indent], i) => {
        text += i > 0 ? between : '';
        const row = [text.split(/\r\n|\r|\n/).length, JSON.stringify(value, null, indent)];
        text += row[1];
        return row;
      });
      expect(await framed(text + after, cut)).toEqual(expected);
    }),
    { seed: 16, numRuns: 400 },
  );
});

test('a line that is cut anywhere costs only its own row', async () => {
  await fc.assert(
    fc.asyncProperty(objects, fc.nat(), fc.nat(3), cuts, async (value, length, place, cut) => {
      const whole = JSON.stringify({ v: value });
      const lines = ['{"a":1}', '{"a":2}', '{"a":3}'].toSpliced(
        place,
        0,
        whole.slice(0, 1 + (length % (whole.length - 1))),
      );
      const rows = await framed(lines.join('\n'), cut);
      expect(rows).toEqual(
        lines.map((line, i) => [
          i + 1,
          i === place ? expect.stringContaining('the document is cut short') : line,
        ]),
      );
    }),
    { seed: 16, numRuns: 300 },
  );
});

test.each([
  ['{"a":1,}', 'has `}` where JSON needs a name in double quotes'],
  ['{"a":NaN}', 'has NaN or Infinity, which JSON lacks'],
  ['{"a":-Infinity}', 'has NaN or Infinity, which JSON lacks'],
  ['{"a":"\\x"}', 'has a bad escape'],
  ['{"a":1} x', 'has `x` after its end'],
  ['[1]', 'is a list, not an object'],
  ['7', 'is a number, not an object'],
  ['{"a":"\xe9"}', 'is not UTF-8'],
  [`${'{"a":'.repeat(201)}1${'}'.repeat(201)}`, 'is nested over 200 levels deep'],
])('the line %.20s is rejected with its cause', async (line, cause) => {
  expect(await framed(Buffer.from(`{}\n${line}\n{}\n`, 'latin1'))).toEqual([
    [1, '{}'],
    [2, expect.stringContaining(cause)],
    [3, '{}'],
  ]);
});

test.each([
  ['[{"a":1},\n{"a":2}', 'on line 2, its JSON array is cut short'],
  ['[{"a":1},\n{"a":', 'on line 2, its JSON array is cut short'],
  ['[{"a":1},\n]', 'on line 2, its JSON array has `]`'],
  ['[{"a":"x},{"a":"y},{"a":1}]', 'on line 1, its JSON array has'],
  ['[{"a":1}] x', 'has `x` after its end'],
  ['{\n "a": 1\n}\n{\n "a": [\n  {"b":1}\n', 'the JSON document that begins on line 4 is cut short'],
  ['{\n "a": 1\n}\n{', 'on line 4, the JSON document is cut short'],
  ['{\n "a": 1,\n "b": x\n}\n{\n "a": 2\n}', 'on line 3, the JSON document that begins on line 1 has `x`'],
  ['{"a":1}{"a":}{"a":3}', 'Nothing shows where the next one begins'],
  ['{"a":1},\n{"a":2}', 'a comma follows its first document'],
  ['{"data":[{"a":1},{"a"', 'it holds no JSON object: the document on line 1 is cut short'],
  ['[1,2]', 'is a number, not an object'],
])('%j fails the file', async (text, message) => {
  for (const chunkBytes of [1, 1000]) await expect(indexOf(text, chunkBytes)).rejects.toThrow(message);
});

test('a document past the limit is refused without reading on', async () => {
  let sent = 0;
  async function* endless() {
    yield Buffer.from('{}\n{"a":"');
    for (const chunk = Buffer.alloc(4 << 20, 'x'); ; sent += chunk.length) yield chunk;
  }
  await expect(indexDocuments(endless(), 'sequence')).rejects.toThrow('on line 2 has over 32 MiB');
  expect(sent).toBeLessThan(40 << 20);
});

test.each([
  ['{}\n{"a":1}', false],
  ['{}\n{"a":1', true],
  ['{}\n{"a":{}\n', true],
  ['{}\nbad\n', false],
  ['{"a\n{}\n', false],
])('whether %j ends inside a row', async (text, expected) =>
  expect((await indexOf(text)).endsInsideRow).toBe(expected),
);

test('the syntax check agrees with JSON.parse on damaged JSON', () => {
  const piece = fc.constantFrom('', ...'{}[]",:\\/0-+.eEu \t\n\0tfn', '\\u12', 'null', '1');
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), piece), { maxLength: 2 });
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), edits, (json, changes) => {
      let text = json;
      for (const [at, removed, added] of changes)
        text = text.slice(0, at % (text.length + 1)) + added + text.slice((at % (text.length + 1)) + removed);
      const bytes = Buffer.from(text);
      const end = skipValue(bytes, skipSpace(bytes, 0));
      let isValid = true;
      try {
        JSON.parse(text);
      } catch {
        isValid = false;
      }
      verdicts.add(isValid);
      return (end >= 0 && skipSpace(bytes, end) === bytes.length) === isValid;
    }),
    { seed: 16, numRuns: 5000 },
  );
  expect(verdicts.size).toBe(2);
});

test.each(['```json\n{"a":1}\n```\n', '// export\n[\n{"a":1}]', `${' '.repeat(600)}{"a":1}`])(
  '%.20j is refused, not read as CSV',
  (text) => {
    expect(() => inspectHead(Buffer.from(text), true, { knownNames: [] })).toThrow('Remove what is not JSON');
  },
);
