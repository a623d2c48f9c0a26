import {
  BSON_TAG,
  elementEnd,
  elementName,
  elementsOf,
  encodeName,
  hasName,
  valueEnd,
  valueStart,
} from '@tripline/core/bson';
import { base64Bytes, uuidBytes } from '../binary-text.ts';
import { DocumentFault, type BsonBuffer } from './bson-buffer.ts';
import {
  writeDecimal128,
  writeFloat,
  writeInt32,
  writeInt64,
  writeIsoDate,
  writeObjectId,
} from './wrapped-text.ts';

// An object such as {"$oid": "…"} is first written as an ordinary document, and then rewritten in place. The value that
// it stands for is always shorter, and begins where the document did.

/** Rewrites the document at `start`, whose first element has this tag and its value at `value`. Returns the value's tag, or 0. */
type Rewrite = (out: BsonBuffer, start: number, tag: number, value: number) => number;

interface Wrapper {
  readonly name: Uint8Array;
  /** For the message about a wrong one. */
  readonly expected: string;
  readonly rewrite: Rewrite;
  /** The name of the one field that may follow. */
  readonly second?: Uint8Array;
}

const [UUID_SUBTYPE, OLD_BINARY_SUBTYPE] = [4, 2];

/** For a wrapper around a string, whose characters lie from `from` to `to`. */
function ofString(
  tag: number,
  write: (out: BsonBuffer, from: number, to: number, start: number) => boolean,
): Rewrite {
  return (out, start, given, value) =>
    given === BSON_TAG.string && write(out, value + 4, value + 3 + out.view.getInt32(value, true), start)
      ? tag
      : 0;
}

const rewriteIsoDate = ofString(BSON_TAG.date, writeIsoDate);

const rewriteDate: Rewrite = (out, start, tag, value) => {
  if (tag === BSON_TAG.int32) out.setInt64(start, out.view.getInt32(value, true));
  else if (tag === BSON_TAG.int64) out.bytes.copyWithin(start, value, value + 8);
  else return rewriteIsoDate(out, start, tag, value);
  return BSON_TAG.date;
};

/** The elements of the document at `start`, in the order of `names`. Undefined unless it has just those. */
function membersOf({ bytes }: BsonBuffer, start: number, names: readonly string[]): number[] | undefined {
  const elements = elementsOf(bytes, start);
  const found = names.flatMap(
    (name) => elements.find((element) => elementName(bytes, element) === name) ?? [],
  );
  return found.length === names.length && elements.length === names.length ? found : undefined;
}

function stringsOf(out: BsonBuffer, start: number, names: readonly string[]): string[] | undefined {
  const members = membersOf(out, start, names);
  if (!members?.every((element) => out.bytes[element] === BSON_TAG.string)) return undefined;
  return members.map((element) => out.stringAt(valueStart(out.bytes, element)));
}

function writeBinary({ bytes, view }: BsonBuffer, start: number, data: Buffer, subtype: number): number {
  const inner = subtype === OLD_BINARY_SUBTYPE ? 4 : 0;
  view.setInt32(start, data.length + inner, true);
  bytes[start + 4] = subtype;
  if (inner) view.setInt32(start + 5, data.length, true);
  bytes.set(data, start + 5 + inner);
  return BSON_TAG.binary;
}

const rewriteBinary: Rewrite = (out, start, tag, value) => {
  const isNested = tag === BSON_TAG.document && membersOf(out, start, ['$binary']);
  const strings = isNested
    ? stringsOf(out, value, ['base64', 'subType'])
    : stringsOf(out, start, ['$binary', '$type']);
  if (!strings) return 0;
  const data = base64Bytes(strings[0]);
  if (!data || !/^0*[\da-f]{1,2}$/i.test(strings[1])) return 0;
  return writeBinary(out, start, data, parseInt(strings[1], 16));
};

const rewriteUuid: Rewrite = (out, start, tag, value) => {
  const data = tag === BSON_TAG.string && uuidBytes(out.stringAt(value));
  return data ? writeBinary(out, start, data, UUID_SUBTYPE) : 0;
};

const rewriteTimestamp: Rewrite = (out, start, tag, value) => {
  const { bytes, view } = out;
  const members = tag === BSON_TAG.document ? membersOf(out, value, ['i', 't']) : undefined;
  const parts = members?.map((element) => {
    const at = valueStart(bytes, element);
    if (bytes[element] === BSON_TAG.int64) return Number(view.getBigInt64(at, true));
    return bytes[element] === BSON_TAG.int32 ? view.getInt32(at, true) : -1;
  });
  if (!parts?.every((part) => part === part >>> 0)) return 0;
  parts.forEach((part, i) => view.setUint32(start + 4 * i, part, true));
  return BSON_TAG.timestamp;
};

const rewriteRegex: Rewrite = (out, start, tag, value) => {
  const strings = tag === BSON_TAG.document ? stringsOf(out, value, ['pattern', 'options']) : undefined;
  if (!strings || strings.some((text) => text.includes('\0'))) return 0;
  out.bytes.write(`${strings[0]}\0${Array.from(strings[1]).sort().join('')}\0`, start);
  return BSON_TAG.regex;
};

const rewriteDbPointer: Rewrite = (out, start, tag, value) => {
  const { bytes } = out;
  const members = tag === BSON_TAG.document ? membersOf(out, value, ['$ref', '$id']) : undefined;
  if (!members || bytes[members[0]] !== BSON_TAG.string) return 0;
  const [name, id] = members.map((at) =>
    Buffer.from(bytes.subarray(valueStart(bytes, at), elementEnd(bytes, at))),
  );
  const hex =
    bytes[members[1]] === BSON_TAG.objectId ? id.toString('hex') : id.toString('latin1', 4, id.length - 1);
  if (!/^[\da-f]{24}$/i.test(hex)) return 0;
  bytes.write(hex, start + name.copy(bytes, start), 'hex');
  return BSON_TAG.dbPointer;
};

function keepString(as: number): Rewrite {
  return ({ bytes }, start, tag, value) => {
    if (tag !== BSON_TAG.string) return 0;
    bytes.copyWithin(start, value, valueEnd(bytes, tag, value));
    return as;
  };
}

const rewriteCode: Rewrite = (out, start, tag, value) => {
  const { bytes, view } = out;
  const scope = valueEnd(bytes, tag, value);
  if (bytes[scope] === 0) return keepString(BSON_TAG.code)(out, start, tag, value);
  if (tag !== BSON_TAG.string || bytes[scope] !== BSON_TAG.document) return 0;
  const [from, to, scopeAt] = [valueStart(bytes, scope), elementEnd(bytes, scope), start + 4 + scope - value];
  bytes.copyWithin(start + 4, value, scope);
  bytes.copyWithin(scopeAt, from, to);
  view.setInt32(start, scopeAt + to - from - start, true);
  return BSON_TAG.codeWithScope;
};

function ofOne(as: number): Rewrite {
  return ({ view }, _start, tag, value) =>
    tag === BSON_TAG.int32 && view.getInt32(value, true) === 1 ? as : 0;
}

const rewriteUndefined: Rewrite = ({ bytes }, _start, tag, value) =>
  tag === BSON_TAG.boolean && bytes[value] === 1 ? BSON_TAG.undefined : 0;

function wrapper(name: string, expected: string, rewrite: Rewrite, second?: string): Wrapper {
  return {
    name: encodeName(name),
    expected,
    rewrite,
    second: second === undefined ? second : encodeName(second),
  };
}

/** The commonest come first. */
const WRAPPERS: readonly Wrapper[] = [
  wrapper('$oid', '24 hex digits', ofString(BSON_TAG.objectId, writeObjectId)),
  wrapper('$date', 'a time with a zone, such as "2024-01-31T09:30:00Z", or whole milliseconds', rewriteDate),
  wrapper('$numberInt', 'a whole number of 32 bits, in quotes', ofString(BSON_TAG.int32, writeInt32)),
  wrapper('$numberLong', 'a whole number of 64 bits, in quotes', ofString(BSON_TAG.int64, writeInt64)),
  wrapper('$numberDouble', 'a number in quotes', ofString(BSON_TAG.double, writeFloat)),
  wrapper(
    '$numberDecimal',
    'a number of up to 34 digits, in quotes',
    ofString(BSON_TAG.decimal, writeDecimal128),
  ),
  wrapper('$binary', '{"base64": "…", "subType": "00"}', rewriteBinary, '$type'),
  wrapper('$uuid', '32 hex digits with 4 dashes', rewriteUuid),
  wrapper('$timestamp', '{"t": 1, "i": 1}, with unsigned numbers of 32 bits', rewriteTimestamp),
  wrapper('$regularExpression', '{"pattern": "…", "options": "…"}, with no NUL', rewriteRegex),
  wrapper('$dbPointer', '{"$ref": "…", "$id": {"$oid": "…"}}', rewriteDbPointer),
  wrapper('$symbol', 'a string', keepString(BSON_TAG.symbol)),
  wrapper('$code', 'a string, and any $scope a document', rewriteCode, '$scope'),
  wrapper('$scope', 'to come after a $code', () => 0, '$code'),
  wrapper('$minKey', 'the number 1', ofOne(BSON_TAG.minKey)),
  wrapper('$maxKey', 'the number 1', ofOne(BSON_TAG.maxKey)),
  wrapper('$undefined', 'true', rewriteUndefined),
];

function fault({ name }: Wrapper, cause: string): DocumentFault {
  return new DocumentFault(`${Buffer.from(name.subarray(0, -1)).toString()} ${cause}`);
}

/**
 * If the document from `start` to the buffer's end is Extended JSON for a value, puts that value in its place. Returns
 * the tag of what is there now. As in mongoimport, only the first field's name decides.
 */
export function unwrap(out: BsonBuffer, start: number): number {
  const { bytes } = out;
  for (let i = 0; i < WRAPPERS.length; i++) {
    const found = WRAPPERS[i];
    if (!hasName(bytes, start + 4, found.name)) continue;
    const given = bytes[start + 4];
    const value = start + 5 + found.name.length;
    let next = valueEnd(bytes, given, value);
    if (bytes[next] !== 0 && found.second && hasName(bytes, next, found.second))
      next = elementEnd(bytes, next);
    if (bytes[next] !== 0)
      throw fault(found, `cannot have ${JSON.stringify(elementName(bytes, next))} beside it`);
    const tag = found.rewrite(out, start, given, value);
    if (tag === 0) throw fault(found, `needs ${found.expected}`);
    out.end = valueEnd(bytes, tag, start);
    return tag;
  }
  return BSON_TAG.document;
}
