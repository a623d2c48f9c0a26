import { TriplineError, type BoundTable } from '@tripline/core';
import type { Commit, GroupWriter, LoadRange, LoadWriter, Replacement } from '@tripline/engine';
import type { RowCollection } from './collection.ts';
import { RowLayout } from './encoded-rows.ts';
import { MongoGroupWriter } from './group-writer.ts';
import { copyIndexes, type Index } from './indexes.ts';
import type { MongoLedgerStore } from './ledger-store.ts';
import { MongoLoadWriter, type MongoTable } from './load-writer.ts';
import { OwnIdWriter } from './own-id-writer.ts';
import type { StagingCollections } from './staging-collections.ts';
import { refuseUnswappable } from './swap.ts';

export interface ReplacedTable extends MongoTable {
  readonly ledger: MongoLedgerStore;
  readonly staging: StagingCollections;
  readonly clustered: boolean;
  readonly stagingDir: string;
}

/** One replacement's new collection. It gets the table's indexes last, which is quicker than filling them row by row. */
interface Build {
  readonly id: string;
  readonly collection: RowCollection;
  /** Every load that has been opened, with its rows once it is sealed. */
  readonly loads: Map<string, LoadRange & { rows?: number; isDiscarded?: boolean }>;
  isMade?: boolean;
  /** Those of its latest load, which has all that the earlier ones have. */
  columns?: readonly string[];
}

/** `--mode replace`: fills a collection beside the table, and swaps the two in the commit. */
export class MongoReplacements {
  readonly #table: ReplacedTable;
  #build?: Build;
  /** Loads are staged one after another, so only the latest can be attempted again. */
  #latest?: OwnIdWriter;

  constructor(table: ReplacedTable) {
    this.#table = table;
  }

  /** The writer has no remote handle, since a worker would write to the table itself. */
  async open(range: LoadRange, bound: BoundTable, { id }: Replacement): Promise<LoadWriter> {
    const layout = new RowLayout(bound);
    const build = await this.#begin(id, layout.hasOwnId);
    const { collection, loads } = build;
    build.columns = layout.names;
    const earlier = loads.get(range.id);
    const resumed = earlier !== undefined;
    if (earlier) await collection.remove(earlier, new AbortController().signal);
    if (resumed && this.#latest?.encoding.loadId === range.id) await this.#latest.undo();
    await this.close();
    const target = { ...this.#table, collection };
    if (layout.hasOwnId) this.#latest = new OwnIdWriter(target, range, layout, this.#table.stagingDir);
    const writer = this.#latest ?? new MongoLoadWriter(target, range, resumed, await collection.estimate());
    const load = { id: range.id, read: range.read, rows: 0 };
    loads.set(range.id, load);
    return {
      encoding: writer.encoding,
      write: (batch, repeated) => writer.write(batch, repeated),
      seal: async () => (load.rows = await writer.seal()),
    };
  }

  /** For files with no `_id` of their own. */
  async openGroup(
    group: readonly LoadRange[],
    bound: BoundTable,
    { id }: Replacement,
  ): Promise<GroupWriter<LoadWriter>> {
    const build = await this.#begin(id, false);
    const { collection, loads } = build;
    build.columns = new RowLayout(bound).names;
    const earlier = group.filter((range) => loads.has(range.id));
    for (const range of earlier) await collection.remove(range, new AbortController().signal);
    const staged = group.map((range) => ({ id: range.id, read: range.read, rows: 0 }));
    for (const load of staged) loads.set(load.id, load);
    const writer = new MongoGroupWriter(
      { ...this.#table, collection },
      group,
      earlier.length > 0,
      await collection.estimate(),
    );
    return {
      encodingOf: (load) => writer.encodingOf(load),
      writerOf: (load) => writer.writerOf(load),
      write: (batches, repeated) => writer.write(batches, repeated),
      // The commit adds all of a replacement's loads or none, so the first can stand for the group's rows.
      seal: async () => (staged[0].rows = await writer.seal()),
    };
  }

  has({ id }: LoadRange): boolean {
    const load = this.#build?.loads.get(id);
    return load !== undefined && !load.isDiscarded;
  }

  /** The collection goes with its last load, which spares deleting each. */
  async discard({ id }: LoadRange): Promise<void> {
    const build = this.#build;
    const load = build?.loads.get(id);
    if (!build || !load) return;
    load.isDiscarded = true;
    if ([...build.loads.values()].some(({ isDiscarded }) => !isDiscarded)) return;
    await this.#table.staging.drop(build.collection);
    this.#build = undefined;
  }

  async commit(commit: Commit, { id, keep }: Replacement): Promise<void> {
    const { connection, collection: table, ledger, leases } = this.#table;
    ledger.checkSize(commit);
    if (commit.add.length === 0 && (await this.#holdsOnly(keep))) return ledger.commit(commit);

    const { collection, loads, columns } = await this.#begin(id, false);
    const added = new Set(commit.add.map((load) => load.id));
    let expected = 0;
    for (const load of commit.add) {
      const rows = loads.get(load.id)?.rows;
      if (rows === undefined) throw new Error(`The load ${load.id} was not staged for this replacement`);
      expected += rows;
    }
    for (const load of loads.values()) {
      if (!added.has(load.id)) await collection.remove(load, new AbortController().signal);
    }
    for (const load of keep) expected += await table.copy(load, collection);

    // Rows that were written with a weaker concern must not vanish after they are counted.
    await leases.flush();
    const uuid = (await collection.definition())?.uuid;
    const found = await collection.countAll();
    if (!uuid || found !== expected) {
      throw new TriplineError(
        `The inputs have ${expected} rows, but the collection that was to replace ${table.name} holds ${found}. The table ` +
          'is as it was. Check that no _id repeats among the inputs, and that nothing deletes rows, such as a cap.',
      );
    }
    // A key's index goes with the key, when the new rows lack a column of it.
    const keyIndex = await leases.keyIndex();
    const stays = ({ name, key }: Index): boolean =>
      name !== keyIndex || [...key.keys()].every((column) => columns?.includes(column) ?? true);
    if (await table.exists()) await copyIndexes(connection, collection.name, stays);
    await ledger.commitSwap(commit, { from: collection.name, uuid });
    this.#build = undefined;
  }

  async close(): Promise<void> {
    await this.#latest?.close();
    this.#latest = undefined;
  }

  async #holdsOnly(keep: readonly LoadRange[]): Promise<boolean> {
    const { collection } = this.#table;
    if (!(await collection.exists())) return true;
    let kept = 0;
    for (const load of keep) kept += await collection.count(load);
    return kept === (await collection.countAll());
  }

  async #begin(id: string, hasOwnId: boolean): Promise<Build> {
    const { connection, collection: table, staging, leases, clustered } = this.#table;
    if (this.#build?.id !== id)
      this.#build = { id, collection: staging.reserve(leases.epoch, id), loads: new Map() };
    const build = this.#build;
    if (build.isMade) return build;
    const definition = (await table.exists()) ? await table.definition() : undefined;
    await refuseUnswappable(connection, definition, id);
    // MongoDB 6.0 cannot look up many ids at once in a clustered collection, which a later merge by `_id` would need.
    await (definition
      ? build.collection.ensureLike(definition)
      : build.collection.ensure(clustered && !hasOwnId));
    build.isMade = true;
    return build;
  }
}
