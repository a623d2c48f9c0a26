// Extended JSON is read once for columns and once for whole documents. The two must give one value.
import { VALUE_KINDS } from '@tripline/core';
import { BSON } from 'mongodb';
import { DocumentFault } from '../packages/formats/src/json/bson/bson-buffer.ts';
import { Transcoder } from '../packages/formats/src/json/bson/transcoder.ts';
import { Tape } from '../packages/formats/src/json/tape.ts';
import { TypedValue } from '../packages/formats/src/json/typed-value.ts';
import { AWKWARD_VALUES, REFUSED_VALUES } from './support/extended-json.ts';

/** Undefined for a value that a column keeps as JSON. */
function inColumn(text: string) {
  const [bytes, tape, value] = [Buffer.from(`${text}    `), new Tape(), new TypedValue()];
  if (!tape.read(bytes, 0, bytes.length - 4)) return undefined;
  const kind = value.read(tape, 0);
  const spelling = bytes.toString('latin1', value.start, value.end);
  if (kind === VALUE_KINDS.number) return Number(spelling);
  if (kind === VALUE_KINDS.objectId) return spelling.toLowerCase();
  if (kind === VALUE_KINDS.date) return new Date(value.milliseconds);
  if (kind === VALUE_KINDS.binary) return [0, value.content.toString('base64')];
  return kind === VALUE_KINDS.uuid ? [4, value.content.toString('base64')] : undefined;
}

function inDocument(text: string) {
  const [bytes, transcoder] = [Buffer.from(`{"v":${text}}     `), new Transcoder()];
  transcoder.append(bytes, 0, bytes.length - 5);
  const { v } = BSON.deserialize(transcoder.out.bytes.subarray(0, transcoder.out.end), {
    promoteValues: false,
  });
  if (v instanceof Date) return v;
  if (v._bsontype === 'Binary') return [v.sub_type, v.toString('base64')];
  if (v._bsontype === 'ObjectId') return v.toHexString();
  return v._bsontype === 'Double' ? v.value : Number(v.toString());
}

const typed = (values: string[]) =>
  values.filter((text) => text.includes('"$') && inColumn(text) !== undefined);

test('a wrapper that gives a column its type has the value that a document gets', () => {
  const values = typed([...AWKWARD_VALUES, String.raw`{"$binary":{"base64":"AQID\r\nAQ==","subType":"00"}}`]);
  expect(values.length).toBeGreaterThan(20);
  for (const text of values) expect([text, inColumn(text)]).toEqual([text, inDocument(text)]);
});

test('of the wrappers that a document refuses, a column takes only numbers that outgrow their type', () => {
  const values = typed(REFUSED_VALUES);
  expect(values).toEqual([
    '{"$numberInt":"2147483648"}',
    '{"$numberLong":"9223372036854775808"}',
    '{"$numberDecimal":"1.0000000000000000000000000000000001"}',
  ]);
  for (const text of values) expect(() => inDocument(text)).toThrow(DocumentFault);
});
