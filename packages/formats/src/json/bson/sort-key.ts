import { BSON_TAG, OBJECT_ID_BYTES, elementEnd, valueEnd, valueStart } from '@tripline/core/bson';
import type { BsonBuffer } from './bson-buffer.ts';
import { decimalText } from './numbers.ts';

// A sort key is bytes that are equal, and ordered, as MongoDB finds the values: 1, 1.0 and a long 1 have one key. As in
// every merge, though, NaN is the greatest number.

const T = BSON_TAG;
/** MongoDB's order of types. Those in one list compare with each other. */
const TYPE_ORDER = [
  [T.minKey],
  [T.undefined],
  [T.null],
  [T.int32, T.int64, T.double, T.decimal],
  [T.string, T.symbol],
  [T.document],
  [T.array],
  [T.binary],
  [T.objectId],
  [T.boolean],
  [T.date],
  [T.timestamp],
  [T.regex],
  [T.dbPointer],
  [T.code],
  [T.codeWithScope],
  [T.maxKey],
];
const RANKS = new Uint8Array(256).map(
  (_, tag) => TYPE_ORDER.findIndex((tags: number[]) => tags.includes(tag)) + 1,
);
/** Where a number lies beside the nearest double. */
const [BELOW, EXACT, ABOVE] = [0, 1, 2];
const DIGITS = 34;
const MAX_NUMBER_BYTES = 64;

/** For `-1250e-2`: a text that is ordered as the number's size is. */
function magnitude(text: string): string {
  const [mantissa, power = '0'] = text.replace(/^-/, '').split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^0+/, '');
  const exponent = digits === '' ? 0 : 50_000 + digits.length - fraction.length + Number(power);
  return String(exponent).padStart(5, '0') + digits.padEnd(DIGITS, '0');
}

function writeDouble(value: number, to: BsonBuffer, side: number): void {
  const { bytes, view, end } = to;
  // Adding 0 makes -0 the same as 0.
  view.setFloat64(end, value + 0);
  if (Number.isNaN(value)) bytes.fill(0xff, end, end + 8);
  else if (value < 0) for (let at = end; at < end + 8; at++) bytes[at] ^= 0xff;
  else bytes[end] |= 0x80;
  bytes[end + 8] = side;
  to.end += 9;
}

/** A number that no double holds has its digits after the nearest one. MongoDB compares the two at 34 digits. */
function writeExact(text: string, to: BsonBuffer): void {
  const nearest = Number(text);
  if (/[NI]/.test(text)) return writeDouble(nearest, to, EXACT);
  const own = magnitude(text);
  const near = Number.isFinite(nearest) ? magnitude(nearest.toExponential(DIGITS - 1)) : '9';
  if (own === near) return writeDouble(nearest, to, EXACT);
  const isNegative = text.startsWith('-');
  writeDouble(nearest, to, own > near === isNegative ? BELOW : ABOVE);
  for (let i = 0; i < own.length; i++) to.bytes[to.end++] = own.charCodeAt(i) ^ (isNegative ? 0xff : 0);
}

function copy({ bytes }: BsonBuffer, start: number, end: number, to: BsonBuffer): void {
  to.reserve(end - start + 1);
  for (let at = start; at < end; at++) to.bytes[to.end++] = bytes[at];
}

function writeValue(from: BsonBuffer, tag: number, at: number, to: BsonBuffer): void {
  const { bytes, view } = from;
  to.reserve(MAX_NUMBER_BYTES);
  switch (tag) {
    case T.objectId:
      return copy(from, at, at + OBJECT_ID_BYTES, to);
    case T.int32:
      return writeDouble(view.getInt32(at, true), to, EXACT);
    case T.double:
      return writeDouble(view.getFloat64(at, true), to, EXACT);
    case T.int64: {
      const value = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
      if (Number.isSafeInteger(value)) return writeDouble(value, to, EXACT);
      return writeExact(String(view.getBigInt64(at, true)), to);
    }
    case T.decimal:
      return writeExact(decimalText(from, at), to);
    case T.string:
    case T.symbol:
    case T.code: {
      const end = valueEnd(bytes, tag, at) - 1;
      to.reserve(end - at);
      // UTF-8 has no byte 0xff, so each can move up by one, which frees 0 to end the text.
      for (let byte = at + 4; byte < end; byte++) to.bytes[to.end++] = bytes[byte] + 1;
      to.bytes[to.end++] = 0;
      return;
    }
    case T.document:
    case T.array:
      for (let element = at + 4; bytes[element] !== 0; element = elementEnd(bytes, element)) {
        const value = valueStart(bytes, element);
        to.reserve(1);
        to.bytes[to.end++] = RANKS[bytes[element]];
        copy(from, element + 1, value, to);
        writeValue(from, bytes[element], value, to);
      }
      to.reserve(1);
      to.bytes[to.end++] = 0;
      return;
    case T.date:
    case T.timestamp:
      for (let byte = 7; byte >= 0; byte--)
        to.bytes[to.end++] = bytes[at + byte] ^ (byte === 7 && tag === T.date ? 0x80 : 0);
      return;
    case T.binary:
      to.view.setInt32(to.end, view.getInt32(at, true));
      to.end += 4;
      return copy(from, at + 4, valueEnd(bytes, tag, at), to);
    default:
      return copy(from, at, valueEnd(bytes, tag, at), to);
  }
}

export function writeSortKey(from: BsonBuffer, element: number, to: BsonBuffer): void {
  const tag = from.bytes[element];
  to.reserve(1);
  to.bytes[to.end++] = RANKS[tag];
  writeValue(from, tag, valueStart(from.bytes, element), to);
}
