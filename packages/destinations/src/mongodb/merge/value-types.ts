// MongoDB never finds the text "1" equal to the number 1. A merge of one into the other would double every row.
import { TriplineError } from '@tripline/core';
import { BSON, type Document } from 'mongodb';
import { TAG } from '../bson-output.ts';
import type { MongoConnection } from '../connection.ts';
import { BY_ID } from '../ids.ts';
import { SIMPLE_COLLATION, type Index } from '../indexes.ts';

/** The names that `$type` has for values which compare with each other. */
const TYPE_NAMES = new Map<number, string>([
  [TAG.int32, 'number'],
  [TAG.int64, 'number'],
  [TAG.double, 'number'],
  [TAG.decimal, 'number'],
  [TAG.string, 'string'],
  [TAG.boolean, 'bool'],
  [TAG.date, 'date'],
  [TAG.binary, 'binData'],
  [TAG.document, 'object'],
  [TAG.array, 'array'],
  [TAG.objectId, 'objectId'],
  [TAG.timestamp, 'timestamp'],
]);
const NUMBER_TYPES = ['int', 'long', 'double', 'decimal'];

/** A column, and the types that the file has in it, null aside. */
export interface ColumnTypes {
  readonly column: string;
  readonly types: readonly string[];
}

export function typeNames(tags: Iterable<number>): string[] {
  return [...new Set([...tags].flatMap((tag) => TYPE_NAMES.get(tag) ?? []))].sort();
}

/** An expression for a document's value in a column, whose name is never taken for a path. */
export function fieldValue(column: string): unknown {
  return /^\$|\.|^$/.test(column) ? { $getField: { $literal: column } } : `$${column}`;
}

async function refuseIn(
  { patientDb, address }: MongoConnection,
  documents: readonly Document[],
  hint: string | Document,
  { column, types }: ColumnTypes,
): Promise<void> {
  const allowed = ['null', 'missing', ...types.flatMap((type) => (type === 'number' ? NUMBER_TYPES : type))];
  const value = fieldValue(column);
  const stages = [
    ...documents,
    { $match: { $expr: { $not: { $in: [{ $type: value }, allowed] } } } },
    { $limit: 1 },
    { $project: { _id: 0, value, type: { $type: value } } },
  ];
  const [found] = await patientDb
    .collection(address.table)
    .aggregate<{ value: unknown; type: string }>(stages, { hint, collation: SIMPLE_COLLATION })
    .toArray();
  if (!found) return;
  const example = BSON.EJSON.stringify(found.value).slice(0, 80);
  throw new TriplineError(
    `its column "${column}" has values of type ${types.join(' and ')}, but ${address.table} has ${example} there, of ` +
      `type ${found.type}. MongoDB cannot match or compare the two, so nothing was merged. Read the column as the ` +
      `collection has it, with --type ${column}=TYPE, or convert the collection's values.`,
  );
}

/** Throws if the collection has a value of another type in the column. It reads every document, unless `index` helps. */
export async function refuseOtherTypes(
  connection: MongoConnection,
  file: ColumnTypes,
  index?: Index,
): Promise<void> {
  const { column, types } = file;
  if (types.length === 0) return;
  const isSorted =
    index &&
    [...index.key.keys()][0] === column &&
    !index.partialFilterExpression &&
    !index.collation &&
    !index.clustered;
  if (!isSorted || types.length > 1) return refuseIn(connection, [], BY_ID.hint, file);
  // An index keeps each type's values together, so its two ends tell.
  for (const direction of [1, -1]) {
    const end = [{ $match: { [column]: { $ne: null } } }, { $sort: { [column]: direction } }, { $limit: 1 }];
    await refuseIn(connection, end, index.name, file);
  }
}

/** Whether the collection has a value of any of the file's types in the column. */
export async function sharesType(
  { patientDb, address }: MongoConnection,
  { column, types }: ColumnTypes,
): Promise<boolean> {
  if (types.length === 0) return false;
  const filter = { [column]: { $type: [...types] } };
  return (await patientDb.collection(address.table).findOne(filter, { projection: { _id: 1 } })) !== null;
}
