// Cuts a collection into ranges of `_id`. A comparison in MongoDB matches only values of its own type, so the bounds
// all have one type, and the first range takes whatever the others leave: lower values, other types, and NaN.
import { ObjectId, type Document } from 'mongodb';
import type { CollectionFacts, ScanSource } from './source.ts';

const SAMPLES_A_RANGE = 24;
/** Types whose values the driver sends back exactly as it got them, by the group within which they compare. */
const GROUP_OF_TYPE: Readonly<Record<string, string | undefined>> = {
  objectId: 'objectId',
  int: 'number',
  long: 'number',
  double: 'number',
  string: 'string',
  binData: 'binData',
  date: 'date',
};

interface Sample {
  readonly _id: unknown;
  readonly type: string;
}

/** NaN compares with nothing, a far date does not survive the driver, and nor does text that is not UTF-8. */
function isUsable({ _id, type }: Sample): boolean {
  if (type === 'string') return !(_id as string).includes('\ufffd');
  return (type !== 'double' && type !== 'date') || !Number.isNaN(Number(_id));
}

/** Ascending, as the server sorts them. Two equal bounds only make an empty range. */
async function sampleBounds(source: ScanSource, facts: CollectionFacts, ranges: number): Promise<unknown[]> {
  const stages = [
    { $sample: { size: ranges * SAMPLES_A_RANGE } },
    { $project: { type: { $type: '$_id' } } },
    { $sort: { _id: 1 } },
  ];
  const samples = await source.db
    .collection(source.name)
    .aggregate<Sample>(stages, { promoteValues: false, enableUtf8Validation: false })
    .toArray();
  const group = GROUP_OF_TYPE[samples.at(samples.length >> 1)?.type ?? ''];
  // A clustered collection bounds its scan by bytes, and not every server minds the collation in that.
  if (!group || (group === 'string' && facts.isClustered && facts.hasCollation)) return [];
  const ids = samples.filter((sample) => GROUP_OF_TYPE[sample.type] === group && isUsable(sample));
  const step = Math.ceil(samples.length / ranges);
  return ids.filter((_, index) => index > 0 && index % step === 0).map(({ _id }) => _id);
}

/** A clustered collection lies in the order of `_id`, so its two ends show whether there is any other type. */
async function hasOnlyObjectIds(source: ScanSource): Promise<boolean> {
  const ends = await Promise.all(
    [1, -1].map(($natural) =>
      source.db
        .collection(source.name)
        .findOne({}, { hint: { $natural }, projection: { _id: 1 }, enableUtf8Validation: false }),
    ),
  );
  return ends.every((end) => end?._id instanceof ObjectId);
}

/** Filters, of which each document matches exactly one. */
export function splitById(source: ScanSource, facts: CollectionFacts, ranges: number): Promise<Document[]> {
  return source.guard(async () => {
    const bounds = await sampleBounds(source, facts, ranges);
    if (bounds.length === 0) return [{}];
    // For `$not`, the server reads all of a clustered collection.
    const hasOneType =
      facts.isClustered &&
      !facts.isRouted &&
      bounds[0] instanceof ObjectId &&
      (await hasOnlyObjectIds(source));
    const first = hasOneType ? { $lt: bounds[0] } : { $not: { $gte: bounds[0] } };
    const others = bounds.map(($gte, i) => (i + 1 < bounds.length ? { $gte, $lt: bounds[i + 1] } : { $gte }));
    return [first, ...others].map((_id) => ({ _id }));
  });
}
