import { codeOf } from '@tripline/core';
import { RunStoppedError, type LoadRange, type TableFacts, type TableState } from '@tripline/engine';
import { BSON, ObjectId, type Binary, type Collection, type Document } from 'mongodb';
import PQueue from 'p-queue';
import { DURABLE, type MongoConnection } from './connection.ts';
import { CODES, isRefusal, isUnauthorized } from './driver-errors.ts';
import { BY_ID, LOAD_ID_BYTES, rowIdHex } from './ids.ts';

/** Long counts and deletes go in parts: side by side, and each well within the socket's time-out. */
const PART_ROWS = 200_000;
const PARTS_AT_ONCE = 4;
const SAMPLES = 3;

interface StorageStats {
  size: number;
  storageSize: number;
  totalIndexSize: number;
}

export interface CollectionDefinition {
  /** As `create` takes them: the validator, the collation and so on. */
  readonly options: Document;
  /** It stays the same when the collection is renamed. */
  readonly uuid?: Binary;
}

function rowId(loadId: string, row: number): ObjectId {
  return new ObjectId(rowIdHex(loadId, row));
}

function between(loadId: string, firstRow: number, lastRow: number): Document {
  return { _id: { $gte: rowId(loadId, firstRow), $lte: rowId(loadId, lastRow) } };
}

/** A collection that holds rows, seen as ranges of ids. */
export class RowCollection {
  readonly name: string;
  readonly #connection: MongoConnection;
  readonly #rows: Collection;

  constructor(connection: MongoConnection, name: string = connection.address.table) {
    this.name = name;
    this.#connection = connection;
    this.#rows = connection.db.collection(name);
  }

  /** Throws for a view or a time series. */
  exists(): Promise<boolean> {
    return this.#connection.guard(async () => {
      const only = { nameOnly: true, authorizedCollections: true } as const;
      const [existing] = await this.#connection.db.listCollections({ name: this.name }, only).toArray();
      if (existing && existing.type !== 'collection') {
        throw new RunStoppedError(
          `${this.name} is a ${existing.type}, which cannot be loaded exactly once. Give another --table.`,
        );
      }
      return existing !== undefined;
    });
  }

  async describe(): Promise<TableState> {
    if (!(await this.exists())) return { exists: false, isEmpty: true };
    const first = await this.#connection.guard(() => this.#rows.findOne({}, { projection: { _id: 1 } }));
    return { exists: true, isEmpty: first === null };
  }

  /** Undefined if there is no such collection. */
  async definition(): Promise<CollectionDefinition | undefined> {
    const exact = { nameOnly: false, promoteValues: false, bsonRegExp: true } as const;
    const [found] = await this.#connection.guard(() =>
      this.#connection.db.listCollections({ name: this.name }, exact).toArray(),
    );
    return found && { options: found.options ?? {}, uuid: found.info?.uuid };
  }

  /** Leaves a collection that exists as it is, with its indexes and validator. */
  async ensure(clustered: boolean): Promise<void> {
    if (await this.exists()) return;
    await this.#connection.guard(() =>
      this.#create(clustered ? { clusteredIndex: { key: { _id: 1 }, unique: true } } : {}).catch(
        (error: unknown) => {
          // Servers before 5.3, and some hosted ones, have no clustered collections.
          if (!clustered || !isRefusal(error)) throw error;
          return this.#create({});
        },
      ),
    );
  }

  /** Makes the collection with another's options. */
  ensureLike({ options }: CollectionDefinition): Promise<void> {
    return this.#connection.guard(() => this.#create(options));
  }

  async #create(options: Document): Promise<void> {
    await this.#connection.db
      .command({ create: this.name, ...options, writeConcern: DURABLE })
      .catch((error: unknown) => {
        if (codeOf(error) !== CODES.namespaceExists) throw error;
      });
  }

  async drop(): Promise<void> {
    await this.#connection.guard(() =>
      this.#rows.drop().catch((error: unknown) => {
        if (codeOf(error) !== CODES.namespaceNotFound) throw error;
      }),
    );
  }

  async has({ id, read }: LoadRange): Promise<boolean> {
    const finding = (): Promise<unknown> =>
      this.#rows.findOne(between(id, 1, read), { ...BY_ID, projection: { _id: 1 } });
    return (await this.#connection.guard(finding)) !== null;
  }

  /** Whether it has a row of either load, or any whose id lies between theirs. */
  async hasAnyFrom(first: LoadRange, last: LoadRange): Promise<boolean> {
    const filter = { _id: { $gte: rowId(first.id, 1), $lte: rowId(last.id, last.read) } };
    return (
      (await this.#connection.guard(() =>
        this.#rows.findOne(filter, { ...BY_ID, projection: { _id: 1 } }),
      )) !== null
    );
  }

  /** The ids of those whose first row it has. They ascend. The bounds keep MongoDB 6.0 from scanning all of a clustered collection. */
  async withFirstRow(loads: readonly LoadRange[]): Promise<Set<string>> {
    const ids = loads.map(({ id }) => rowId(id, 1));
    const filter = { _id: { $gte: ids[0], $lte: ids[ids.length - 1], $in: ids } };
    const found = await this.#connection.guard(() =>
      this.#rows.find(filter, { ...BY_ID, projection: { _id: 1 }, batchSize: ids.length + 1 }).toArray(),
    );
    return new Set(found.map(({ _id }) => _id.toHexString().slice(0, LOAD_ID_BYTES * 2)));
  }

  countBetween(loadId: string, firstRow: number, lastRow: number): Promise<number> {
    return this.#connection.guard(() => this.#rows.countDocuments(between(loadId, firstRow, lastRow), BY_ID));
  }

  async idsBetween(loadId: string, firstRow: number, lastRow: number): Promise<Set<string>> {
    const finding = (): Promise<{ _id: ObjectId }[]> =>
      this.#rows.find(between(loadId, firstRow, lastRow), { ...BY_ID, projection: { _id: 1 } }).toArray();
    return new Set((await this.#connection.guard(finding)).map(({ _id }) => _id.toHexString()));
  }

  count(range: LoadRange): Promise<number> {
    return inParts(range, (first, last) => this.countBetween(range.id, first, last));
  }

  remove(range: LoadRange, signal: AbortSignal): Promise<number> {
    return inParts(range, async (first, last) => {
      signal.throwIfAborted();
      return (
        await this.#connection.guard(() => this.#rows.deleteMany(between(range.id, first, last), BY_ID))
      ).deletedCount;
    });
  }

  /** Reads every document. */
  countAll(): Promise<number> {
    return this.#connection.guard(() =>
      this.#connection.patientDb.collection(this.name).countDocuments({}, BY_ID),
    );
  }

  /** Copies a load on the server, and returns how many rows it has. A row that `target` has already stays. */
  copy(range: LoadRange, target: RowCollection): Promise<number> {
    return inParts(range, async (first, last) => {
      const copyPart = (whenMatched: string): Promise<unknown> =>
        this.#rows
          .aggregate(
            [{ $match: between(range.id, first, last) }, { $merge: { into: target.name, whenMatched } }],
            BY_ID,
          )
          .toArray();
      // With "fail" the server inserts, which is many times quicker than looking for each row first.
      await this.#connection.guard(() =>
        copyPart('fail').catch((error: unknown) => {
          if (codeOf(error) !== CODES.duplicateKey) throw error;
          return copyPart('keepExisting');
        }),
      );
      return this.countBetween(range.id, first, last);
    });
  }

  estimate(): Promise<number> {
    return this.#connection.guard(() => this.#rows.estimatedDocumentCount());
  }

  inspect(): Promise<TableFacts> {
    return this.#connection.guard(async () => {
      const samples = await this.#rows.find().sort({ _id: 1 }).limit(SAMPLES).toArray();
      return {
        rows: await this.#rows.countDocuments(),
        sizes: await this.#sizes(),
        samples: samples.map((sample) => BSON.EJSON.serialize(sample, { relaxed: true })),
      };
    });
  }

  async #sizes(): Promise<TableFacts['sizes']> {
    const shards = await this.#rows
      .aggregate<{ storageStats: StorageStats }>([{ $collStats: { storageStats: {} } }])
      .toArray()
      .catch((error: unknown) => {
        if (codeOf(error) !== CODES.namespaceNotFound && !isUnauthorized(error)) throw error;
      });
    if (!shards) return undefined;
    const total = (key: keyof StorageStats): number =>
      shards.reduce((sum, shard) => sum + shard.storageStats[key], 0);
    return { data: total('size'), storage: total('storageSize'), indexes: total('totalIndexSize') };
  }
}

async function inParts(
  { read }: LoadRange,
  part: (first: number, last: number) => Promise<number>,
): Promise<number> {
  const queue = new PQueue({ concurrency: PARTS_AT_ONCE });
  const parts = Array.from({ length: Math.ceil(read / PART_ROWS) }, (_, i) => i * PART_ROWS);
  try {
    const counts = await queue.addAll(
      parts.map((before) => () => part(before + 1, Math.min(before + PART_ROWS, read))),
    );
    return counts.reduce((a, b) => a + b, 0);
  } finally {
    queue.clear();
  }
}
