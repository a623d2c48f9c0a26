import { TriplineError, codeOf, type BoundTable } from '@tripline/core';
import {
  TransientError,
  type Batch,
  type LoadRange,
  type LoadWriter,
  type MergeContext,
  type MergeCounts,
  type MergeSpec,
  type MergeWriter,
} from '@tripline/engine';
import type { BsonEncoding } from '../bson-encoder.ts';
import type { RowCollection } from '../collection.ts';
import { DURABLE } from '../connection.ts';
import { CODES, isRefusal } from '../driver-errors.ts';
import { RowLayout, markAsMerged, rowsIn, type Rows } from '../encoded-rows.ts';
import { listIndexes, type Index } from '../indexes.ts';
import type { MongoTable } from '../load-writer.ts';
import { insertRaw } from '../raw-insert.ts';
import type { StagingCollections } from '../staging-collections.ts';
import { renameToTable } from '../swap.ts';
import { IdHashes } from './id-hashes.ts';
import { InPlaceMerge } from './in-place.ts';
import { buildKeyIndex, findKeyIndex } from './key-index.ts';
import { Spool } from '../spool.ts';
import { refuseOtherSpellings } from './spelling.ts';
import { refuseOtherTypes, sharesType, type ColumnTypes, typeNames } from './value-types.ts';

export interface MergedTable extends MongoTable {
  readonly staging: StagingCollections;
  readonly clustered: boolean;
  readonly stagingDir: string;
}

/** A statement has its rows once and their keys up to three times, and must stay under 16 MiB. */
const PART_BYTES = 2 << 20;
const PART_ROWS = 4000;
/** Enough that the server has work while some parts wait for its journal. */
const PARTS_AT_ONCE = 4;

function* inParts({ bytes, starts }: Rows): Generator<Rows> {
  const endOf = (row: number): number => starts[row + 1] ?? bytes.length;
  for (let first = 0, next = 1; first < starts.length; first = next++) {
    while (next < starts.length && next - first < PART_ROWS && endOf(next) - starts[first] <= PART_BYTES)
      next++;
    yield { bytes, starts: starts.slice(first, next) };
  }
}

export class MongoMergeWriter implements LoadWriter, MergeWriter {
  readonly isInPlace = true;
  readonly encoding: BsonEncoding;
  readonly spool: Spool;
  readonly #table: MergedTable;
  readonly #layout: RowLayout;
  readonly #spec: MergeSpec;
  /** The BSON types that the file has in the key's columns and in the order's. */
  readonly #tags: ReadonlyMap<string, Set<number>>;
  /** The checks that have passed in this run. Some read the whole collection. */
  readonly #checked: Set<string>;
  /** Undefined while the collection is missing. */
  #index?: Index;
  #counts?: MergeCounts;
  #ids?: IdHashes;

  constructor(
    table: MergedTable,
    { id }: LoadRange,
    bound: BoundTable,
    spec: MergeSpec,
    checked: Set<string>,
  ) {
    this.encoding = { codec: 'bson', loadId: id };
    this.spool = new Spool(table.stagingDir);
    this.#table = table;
    this.#layout = new RowLayout(bound);
    this.#spec = spec;
    const compared = spec.orderBy === undefined ? spec.key : [...spec.key, spec.orderBy];
    this.#tags = new Map(compared.map((column) => [column, new Set()]));
    this.#checked = checked;
  }

  get isMerged(): boolean {
    return this.#counts !== undefined;
  }

  write(batch: Batch): Promise<void> {
    const rows = rowsIn(batch.bytes);
    for (const [column, seen] of this.#tags) for (const tag of this.#layout.tags(rows, column)) seen.add(tag);
    this.#ids?.add(rows);
    return this.spool.add(batch);
  }

  watchIds(rows: number): () => boolean {
    const ids = (this.#ids = new IdHashes(rows));
    return () => {
      this.#ids = undefined;
      return ids.areDistinct();
    };
  }

  seal(): Promise<number> {
    return Promise.resolve(this.spool.rows);
  }

  async prepareKey(): Promise<void> {
    const { connection, collection, leases } = this.#table;
    const { key } = this.#spec;
    const columns = [...this.#tags].map(([column, tags]) => ({ column, types: typeNames(tags) }));
    const keyTypes = columns.filter(({ column }) => key.includes(column)).flatMap(({ types }) => types);
    if (keyTypes.includes('array'))
      throw new TriplineError('its key holds a list, which MongoDB cannot merge by. Give another --key.');
    if (!(await collection.exists())) return;
    this.#index = await connection.guard(async () => {
      const indexes = await listIndexes(connection);
      const names = JSON.stringify(this.#spec.columns);
      if (!this.#checked.has(names)) await refuseOtherSpellings(connection, this.#spec.columns);
      this.#checked.add(names);
      const index = findKeyIndex(indexes, key, keyTypes.includes('string'));
      for (const column of columns) {
        const check = JSON.stringify(column);
        if (!this.#checked.has(check) && !(await this.#mayMixTypes(column)))
          await refuseOtherTypes(connection, column, index);
        this.#checked.add(check);
      }
      const own = await leases.keyIndex();
      const ready = index ?? (await buildKeyIndex(connection, collection.name, key, indexes));
      if (own === ready.name) return ready;
      // The index of an earlier key would refuse rows that the new key tells apart.
      if (own !== undefined && indexes.some(({ name }) => name === own))
        await connection.db.collection(collection.name).dropIndex(own);
      await leases.noteKeyIndex(index ? undefined : ready.name);
      return ready;
    });
  }

  /** A document states its key's type, so keys of several types are meant. One that no stored key shares is likelier a slip. */
  async #mayMixTypes(file: ColumnTypes): Promise<boolean> {
    if (!this.#layout.isOfDocuments || !this.#spec.key.includes(file.column)) return false;
    return file.column === '_id' || sharesType(this.#table.connection, file);
  }

  async merge(context: MergeContext): Promise<MergeCounts> {
    this.#counts ??=
      (this.#index ? undefined : await this.#fillNewCollection(context)) ??
      (await this.#mergeInPlace(context));
    await this.spool.remove();
    return this.#counts;
  }

  async #mergeInPlace(context: MergeContext): Promise<MergeCounts> {
    const { collection, clustered, leases } = this.#table;
    while (!this.#index) {
      await context.retry(async () => {
        // A clustered collection is slow to merge into by `_id`: see in-place.ts.
        await collection.ensure(clustered && !this.#layout.hasOwnId);
        await this.prepareKey();
      });
    }
    const { isEmpty } = await context.retry(() => collection.describe());
    const merge = new InPlaceMerge(this.#table, this.#layout, this.#spec, this.#index, context);
    const total = { inserted: 0, updated: 0, superseded: 0 };
    await this.#forEach(inParts, context, async (rows) => {
      const { inserted, updated, superseded } = await merge.merge(rows, isEmpty);
      total.inserted += inserted;
      total.updated += updated;
      total.superseded += superseded;
    });
    await context.retry(() => leases.window.close(leases.epoch));
    return total;
  }

  /**
   * Building the index after the rows takes half the time. That is done beside the missing collection, so that nobody
   * sees it without its index. Undefined if the rows must be merged in place after all.
   */
  async #fillNewCollection(context: MergeContext): Promise<MergeCounts | undefined> {
    if (this.#layout.hasOwnId) return undefined;
    const { connection, staging, leases, clustered } = this.#table;
    const staged = staging.reserve(leases.epoch, this.encoding.loadId);
    const isMade = await context.retry(() =>
      staged.ensure(clustered).then(
        () => true,
        (error: unknown) => {
          if (error instanceof TransientError) throw error;
          // The login may have rights on the table alone.
          return false;
        },
      ),
    );
    if (!isMade) return undefined;
    await this.#forEach(
      (rows) => [rows],
      context,
      async ({ bytes }) => {
        await context.retry(() =>
          connection.write(() => insertRaw(connection.db, staged.name, bytes, DURABLE)),
        );
      },
    );
    const isRenamed = await this.#publish(staged, context);
    await context.retry(() => staging.drop(staged));
    return isRenamed ? { inserted: this.spool.rows, updated: 0, superseded: 0 } : undefined;
  }

  /** False if a row was refused, or if someone else has made the collection meanwhile. */
  async #publish(staged: RowCollection, context: MergeContext): Promise<boolean> {
    const { connection, leases } = this.#table;
    const { rows } = this.spool;
    const isWhole = async (): Promise<boolean> =>
      (await staged.estimate()) === rows || (await staged.countAll()) === rows;
    if (!(await context.retry(isWhole))) return false;
    const index = await context.retry(() =>
      connection.guard(() => buildKeyIndex(connection, staged.name, this.#spec.key, [])),
    );
    await context.retry(() => leases.noteKeyIndex(index.name));
    return context.retry(async (repeated) => {
      await leases.confirm();
      return connection.guard(() =>
        renameToTable(connection, staged.name, { dropTarget: false }).then(
          () => true,
          (error: unknown) => {
            if (!isRefusal(error)) throw error;
            return repeated && codeOf(error) === CODES.namespaceNotFound;
          },
        ),
      );
    });
  }

  /** Works on several parts at a time. When it throws for anything but an interruption, no write is still in flight. */
  async #forEach(
    split: (rows: Rows) => Iterable<Rows>,
    { signal }: MergeContext,
    work: (rows: Rows) => Promise<void>,
  ): Promise<void> {
    const { spool } = this;
    const parts = (async function* () {
      for await (const batch of spool.batches()) {
        const rows = rowsIn(batch);
        markAsMerged(rows);
        yield* split(rows);
      }
    })();
    // A lane that throws closes the generator, which ends the others.
    const lanes = Array.from({ length: PARTS_AT_ONCE }, async () => {
      for await (const part of parts) {
        signal.throwIfAborted();
        await work(part);
      }
    });
    await Promise.allSettled(lanes);
    await Promise.all(lanes);
  }
}
