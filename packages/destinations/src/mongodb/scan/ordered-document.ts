import { UsageError } from '@tripline/core';
import { BSON_TAG, elementEnd, elementName, elementsOf, valueStart } from '@tripline/core/bson';
import { BSON } from 'mongodb';

function valueOf(bytes: Uint8Array, element: number): unknown {
  const start = valueStart(bytes, element);
  if (bytes[element] === BSON_TAG.document) return orderedDocument(bytes, start);
  if (bytes[element] === BSON_TAG.array) return elementsOf(bytes, start).map((item) => valueOf(bytes, item));
  const head = Uint8Array.of(0, 0, 0, 0, bytes[element], 'v'.charCodeAt(0), 0);
  const alone = Buffer.concat([head, bytes.subarray(start, elementEnd(bytes, element)), Uint8Array.of(0)]);
  alone.writeInt32LE(alone.length);
  const value: unknown = BSON.deserialize(alone, { promoteValues: false, bsonRegExp: true }).v;
  if (value === undefined || (value instanceof Date && Number.isNaN(value.getTime())))
    throw new UsageError('--where cannot have $undefined, or a date beyond the year 275760.');
  return value;
}

/** BSON as values that the driver writes back the same. A plain object would move fields with names such as "1". */
export function orderedDocument(bytes: Uint8Array, start = 0): Map<string, unknown> {
  const document = new Map<string, unknown>();
  for (const element of elementsOf(bytes, start)) {
    const name = elementName(bytes, element);
    if (document.has(name))
      throw new UsageError(`--where has "${name}" twice in one object. Join the two conditions with $and.`);
    document.set(name, valueOf(bytes, element));
  }
  return document;
}
