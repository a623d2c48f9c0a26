import { isDeepStrictEqual } from 'node:util';
import { TriplineError, codeOf } from '@tripline/core';
import type { IndexSpec } from '@tripline/engine';
import { BSON, type Document, type MongoServerError } from 'mongodb';
import { DURABLE, type MongoConnection } from './connection.ts';
import { CODES } from './driver-errors.ts';

/** As `listIndexes` gives it, and `createIndexes` takes it. */
export interface Index {
  readonly name: string;
  /** A map, since an object would move a field named `2024` to the front. */
  readonly key: ReadonlyMap<string, unknown>;
  readonly unique?: boolean;
  readonly sparse?: boolean;
  readonly hidden?: boolean;
  readonly clustered?: boolean;
  readonly collation?: Document;
  readonly partialFilterExpression?: Document;
}

/** Compares text by code points, whatever the collection's own collation. */
export const SIMPLE_COLLATION = { locale: 'simple' } as const;

/** A partial index cannot say "not null", but it can list the other types. */
export const HAS_VALUE: Document = {
  $type: ['number', 'string', 'object', 'binData', 'objectId', 'bool', 'date', 'timestamp'],
};

function parseIndex(bytes: Uint8Array): Index {
  const index = BSON.deserialize(bytes, { bsonRegExp: true }) as Omit<Index, 'key'> & { key: Document };
  const fieldsAt = (start: number): [string, number][] =>
    [...BSON.onDemand.parseToElements(bytes, start)].map(([, name, length, value]) => [
      Buffer.from(bytes.subarray(name, name + length)).toString(),
      value,
    ]);
  const fields = fieldsAt(new Map(fieldsAt(0)).get('key') as number);
  return { ...index, key: new Map(fields.map(([name]) => [name, index.key[name]])) };
}

export function listIndexes({ db, address }: MongoConnection): Promise<Index[]> {
  return db
    .command({ listIndexes: address.table }, { fieldsAsRaw: { firstBatch: true } })
    .then(({ cursor }) => (cursor as { firstBatch: Uint8Array[] }).firstBatch.map(parseIndex));
}

export function isIdIndex({ key }: Index): boolean {
  return key.size === 1 && key.get('_id') === 1;
}

/** Whether it sorts by its fields, unlike a text, hashed or geographic index, and queries may use it. */
export function isOrdinary({ key, hidden }: Index): boolean {
  return !hidden && [...key.values()].every((direction) => typeof direction === 'number');
}

export function refuseUnindexable(columns: readonly string[], flag: string): void {
  const odd = columns.find((name) => /^\$|\.|^$/.test(name));
  if (odd === undefined) return;
  throw new TriplineError(
    `${flag} names "${odd}", but MongoDB cannot index a field whose name has a dot or begins with $. ` +
      'Give the column another name with --rename.',
  );
}

async function build(
  { patientDb }: MongoConnection,
  collection: string,
  indexes: readonly Index[],
): Promise<void> {
  await patientDb.command({ createIndexes: collection, indexes, writeConcern: DURABLE });
}

/** The values that made a unique index fail, if that is what the error is about. */
function repeatedKey(error: unknown): Document | undefined {
  return codeOf(error) === CODES.duplicateKey
    ? (((error as MongoServerError).keyValue ?? {}) as Document)
    : undefined;
}

/**
 * To MongoDB two documents that lack a field have the same value in it. Where that stops a unique index, this builds
 * one that leaves such documents out. `explain` words the error for a value that does repeat.
 */
export async function buildIndex(
  connection: MongoConnection,
  collection: string,
  { columns, unique, collation }: IndexSpec & Pick<Index, 'collation'>,
  others: readonly Index[],
  explain: (example: string) => string,
): Promise<Index> {
  let name = columns.map((column) => `${column}_1`).join('_');
  while (others.some((other) => other.name === name)) name += '_tripline';
  const whole: Index = {
    name,
    key: new Map(columns.map((column) => [column, 1])),
    ...(unique && { unique }),
    ...(collation && { collation }),
  };
  const partialFilterExpression = Object.fromEntries(columns.map((column) => [column, HAS_VALUE]));
  for (let index = whole; ; index = { ...whole, partialFilterExpression }) {
    try {
      await build(connection, collection, [index]);
      return index;
    } catch (error) {
      const key = repeatedKey(error);
      if (!key) throw error;
      if (index !== whole || !Object.values(key).includes(null))
        throw new TriplineError(explain(BSON.EJSON.stringify(key)));
    }
  }
}

/** Builds the index unless the table has its like. */
export function createIndex(connection: MongoConnection, spec: IndexSpec): Promise<void> {
  const { table } = connection.address;
  const { columns, unique } = spec;
  return connection.guard(async () => {
    refuseUnindexable(spec.hasPaths ? columns.flatMap((path) => path.split('.')) : columns, '--index');
    const indexes = await listIndexes(connection);
    const isLike = (index: Index): boolean =>
      isOrdinary(index) &&
      isDeepStrictEqual([...index.key.keys()], [...columns]) &&
      (unique
        ? (index.unique === true || isIdIndex(index)) && coversValues(index)
        : !index.partialFilterExpression);
    if (indexes.some(isLike)) return;
    const explain = (example: string): string =>
      `The unique index on ${columns.join(', ')} cannot be built, since ${table} has ${example} more than once. ` +
      'Remove the repeats, or leave "unique:" out of --index.';
    await buildIndex(connection, table, spec, indexes, explain);
  });
}

/** Whether it holds every document that has a value in each of its fields. */
export function coversValues({ key, partialFilterExpression = {} }: Index): boolean {
  return Object.entries(partialFilterExpression).every(
    ([field, test]) =>
      key.has(field) && [HAS_VALUE, { $exists: true }].some((known) => isDeepStrictEqual(test, known)),
  );
}

/** Builds the table's indexes on the collection that is to replace it. */
export function copyIndexes(
  connection: MongoConnection,
  target: string,
  stays: (index: Index) => boolean,
): Promise<void> {
  return connection.guard(async () => {
    const indexes = (await listIndexes(connection))
      .filter((index) => !isIdIndex(index) && stays(index))
      // An index that is listed with no collation would otherwise take the collection's.
      .map((index) => ({ collation: SIMPLE_COLLATION, ...index }));
    if (indexes.length === 0) return;
    await build(connection, target, indexes).catch((error: unknown) => {
      const key = repeatedKey(error);
      if (!key) throw error;
      throw new TriplineError(
        `The inputs have ${BSON.EJSON.stringify(key)} more than once, which a unique index on ` +
          `${connection.address.table} forbids. The table is as it was. Remove the repeats, or drop the index.`,
      );
    });
  });
}
