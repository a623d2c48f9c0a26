// What MongoDB holds, and what docs/copy.md says that it holds of each type of column.
import {
  TICKS_A_SECOND,
  bitAt,
  cellText,
  clockOfDay,
  decimalAt,
  isNullAt,
  type SourceColumn,
} from '@tripline/core';
import { BSON_TAG, elementName, elementsOf, int32At, valueEnd, valueStart } from '@tripline/core/bson';
import { childIndexes, bytesAt } from './column-values.ts';
import { bsonDecimal, bsonNumber, jsonValue } from './json-values.ts';
import {
  DAY_MICROSECONDS,
  NULL,
  bytesValue,
  floorDivide,
  textValue,
  wholeValue,
  type Scalar,
  type Value,
} from './value.ts';

const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function binaryValue(bytes: Uint8Array, subtype: number): Scalar {
  const plain = bytesValue(bytes);
  return subtype === 0 ? plain : { kind: 'other', value: `binary of subtype ${subtype}: ${plain.value}` };
}

function decimal128(low: bigint, high: bigint): Scalar {
  const sign = high >> 63n ? -1n : 1n;
  const special = Number((high >> 58n) & 0x1fn);
  if (special >= 0x1e)
    return { kind: 'decimal', value: String(special === 0x1f ? NaN : Number(sign) * Infinity) };
  const unscaled = (BigInt.asUintN(49, high) << 64n) | low;
  return bsonDecimal(sign * unscaled, 6176 - Number((high >> 49n) & 0x3fffn));
}

/** The value of the element that begins at `element`. */
export function elementValue(given: Uint8Array, element: number): Value {
  const bytes = bufferOf(given);
  const [tag, at] = [bytes[element], valueStart(bytes, element)];
  const end = valueEnd(bytes, tag, at);
  switch (tag) {
    case BSON_TAG.null:
      return NULL;
    case BSON_TAG.boolean:
      return { kind: 'boolean', value: bytes[at] };
    case BSON_TAG.int32:
      return { kind: 'int32', value: int32At(bytes, at) };
    case BSON_TAG.int64:
      return wholeValue(bytes.readBigInt64LE(at), 'int64');
    case BSON_TAG.double:
      return { kind: 'number', value: bytes.readDoubleLE(at) };
    case BSON_TAG.decimal:
      return decimal128(bytes.readBigUInt64LE(at), bytes.readBigUInt64LE(at + 8));
    case BSON_TAG.date:
      return wholeValue(bytes.readBigInt64LE(at) * 1000n, 'instant');
    case BSON_TAG.string:
      return textValue(bytes.toString('utf8', at + 4, end - 1));
    case BSON_TAG.binary:
      return binaryValue(bytes.subarray(at + 5, end), bytes[at + 4]);
    case BSON_TAG.objectId:
      return { kind: 'objectId', value: bytes.toString('hex', at, end) };
    case BSON_TAG.array:
      return elementsOf(bytes, at).map((item) => elementValue(bytes, item));
    case BSON_TAG.document:
      return membersOf(
        elementsOf(bytes, at).map((one) => [elementName(bytes, one), elementValue(bytes, one)]),
      );
    default:
      return { kind: 'other', value: `BSON type ${tag}: ${bytes.toString('hex', at, end)}` };
  }
}

/** A name may be repeated, and each of its values counts. */
function membersOf(pairs: readonly (readonly [string, Value])[]): Value {
  const members = new Map<string, Value>();
  for (const [given, value] of pairs) {
    let name = given;
    while (members.has(name)) name += '\0';
    members.set(name, value);
  }
  return members;
}

export function integerKind({ values }: SourceColumn & { kind: 'integer' }): 'int32' | 'int64' | 'decimal' {
  if (values instanceof BigUint64Array) return 'decimal';
  return values instanceof BigInt64Array || values instanceof Uint32Array ? 'int64' : 'int32';
}

/** A file's cell as MongoDB should hold it. `index` includes the column's offset. */
export function bsonCell(column: SourceColumn, index: number): Value {
  if (isNullAt(column, index)) return NULL;
  const child = (of: SourceColumn, at: number): Value => bsonCell(of, of.offset + at);
  switch (column.kind) {
    case 'null':
      return NULL;
    case 'boolean':
      return { kind: 'boolean', value: bitAt(column.bits, index) };
    case 'integer': {
      const [kind, whole] = [integerKind(column), BigInt(column.values[index])];
      return kind === 'decimal' ? bsonDecimal(whole, 0) : wholeValue(whole, kind);
    }
    case 'float':
      return { kind: 'number', value: column.values[index] };
    case 'decimal':
      return bsonDecimal(decimalAt(column, index), column.scale);
    case 'timestamp':
      return wholeValue(
        floorDivide(column.values[index] * 1000n, TICKS_A_SECOND[column.unit]) * 1000n,
        'instant',
      );
    case 'date':
      return wholeValue(BigInt(column.values[index]) * DAY_MICROSECONDS, 'instant');
    case 'time':
      return textValue(clockOfDay(column.values[index]));
    case 'text':
      return column.syntax === 'json'
        ? jsonValue(cellText(column, index), bsonNumber)
        : textValue(cellText(column, index));
    case 'uuid':
    case 'binary':
      return binaryValue(bytesAt(column, index), column.kind === 'uuid' ? 4 : 0);
    case 'list':
      return childIndexes(column, index).map((at) => child(column.items, at));
    case 'struct':
      return membersOf(column.names.map((name, i) => [name, child(column.children[i], index)]));
    case 'map': {
      const { keys, items } = column;
      const entries = childIndexes(column, index);
      if (keys.kind === 'text')
        return membersOf(entries.map((at) => [cellText(keys, keys.offset + at), child(items, at)]));
      return entries.map((at) =>
        membersOf([
          ['key', child(keys, at)],
          ['value', child(items, at)],
        ]),
      );
    }
  }
}
