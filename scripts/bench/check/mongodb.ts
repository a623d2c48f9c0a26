import type { Collection, Document } from 'mongodb';
import type { Totals } from '../totals.ts';
import { BUCKETS, TIME_MODULUS, bucketColumn, weighted, type Column } from './columns.ts';
import { DUCKDB, type Dialect } from './sql.ts';

const HASHES = 65_536;

/**
 * MongoDB's only hash of text is that of its hashed indexes: the MD5 of a seed of 0, the type 15, and the text as BSON
 * has it. This is the same hash in DuckDB, for text of up to 126 bytes.
 */
export const DUCKDB_AS_MONGODB: Dialect = {
  ...DUCKDB,
  hash(text) {
    const int32 = (value: string): string => `chr((${value})::int) || repeat(chr(0), 3)`;
    const bytes = [int32('0'), int32('15'), int32(`strlen(${text}) + 1`), text, 'chr(0)'];
    return `md5_number_upper(${bytes.join(' || ')}) % ${HASHES}`;
  },
};

function valueOf({ path: [column, part] }: Column): unknown {
  if (typeof part === 'number') return { $arrayElemAt: [`$${column}`, part] };
  return part === undefined ? `$${column}` : `$${column}.${part}`;
}

function figureOf(column: Column): unknown {
  const value = valueOf(column);
  // The server's hash has a sign, and DuckDB's has none.
  const hash = { $mod: [{ $add: [{ $mod: [{ $toHashedIndexKey: value }, HASHES] }, HASHES] }, HASHES] };
  return {
    number: value,
    time: { $mod: [{ $toLong: value }, TIME_MODULUS] },
    text: { $cond: [{ $eq: [{ $type: value }, 'string'] }, hash, null] },
    flag: { $toInt: value },
  }[column.kind];
}

/** Filters that share the documents out between two aggregations, since one uses a single core. */
async function halvesOf(collection: Collection): Promise<Document[]> {
  const skip = Math.floor((await collection.estimatedDocumentCount()) / 2);
  const middle = await collection.findOne({}, { sort: { _id: 1 }, skip });
  return middle ? [{ _id: { $lt: middle._id } }, { _id: { $gte: middle._id } }] : [{}];
}

/** The same figures as `selectBuckets` gives. */
export async function totalsInMongo(columns: readonly Column[], collection: Collection): Promise<Totals> {
  const sums = columns.map((column, i): [string, object] => [
    `c${i}`,
    { $sum: { $add: [figureOf(column), 1] } },
  ]);
  const _id = { $mod: [{ $toLong: valueOf(bucketColumn(columns)) }, BUCKETS] };
  const stages = [
    { $group: { _id, rows: { $sum: 1 }, ...Object.fromEntries(sums) } },
    { $set: { bucket: '$_id' } },
  ];
  const halves = (await halvesOf(collection)).map(($match) =>
    collection.aggregate([{ $match }, ...stages]).toArray(),
  );
  return weighted(columns, (await Promise.all(halves)).flat());
}
