import { probeEach, type Destination, type LoadRange } from '@tripline/engine';
import type { MongoAddress } from './address.ts';
import { MongoArtifacts } from './artifacts.ts';
import { RowCollection } from './collection.ts';
import { MongoConnection } from './connection.ts';
import { MongoGroupWriter } from './group-writer.ts';
import { createIndex } from './indexes.ts';
import { MongoLeases } from './lease-store.ts';
import { MongoLedgerStore } from './ledger-store.ts';
import { MongoLoadWriter, type MongoLoadHandle } from './load-writer.ts';
import { findLoadsWithRows } from './many-loads.ts';
import { MongoMerges } from './merge/merges.ts';
import { MongoReplacements } from './replacement.ts';
import { StagingCollections } from './staging-collections.ts';
import { findUnknownRows } from './unknown-rows.ts';

export interface MongoOptions {
  /** Whether a new collection is clustered on `_id`. */
  readonly clustered: boolean;
  /** Where a merge keeps its rows until the whole file is read. */
  readonly stagingDir: string;
  readonly signal: AbortSignal;
}

export async function openMongo(
  address: MongoAddress,
  { clustered, stagingDir, signal }: MongoOptions,
): Promise<Destination> {
  const connection = await MongoConnection.open(address, signal);
  const collection = new RowCollection(connection);
  const ledger = new MongoLedgerStore(connection);
  const staging = new StagingCollections(connection);
  const leases = new MongoLeases(connection, async (epoch) => {
    await ledger.fence(epoch);
    await staging.dropAbandoned(epoch);
  });
  const table = { connection, collection, leases };
  const merges = new MongoMerges({ ...table, staging, clustered, stagingDir });
  const replacements = new MongoReplacements({ ...table, staging, clustered, stagingDir, ledger });
  const isStaged = (range: LoadRange): boolean => merges.has(range) || replacements.has(range);

  async function removeLoads(loads: readonly LoadRange[], stop: AbortSignal): Promise<number> {
    for (const range of loads) {
      await merges.discard(range);
      await replacements.discard(range);
    }
    return (await probeEach(loads, (range) => collection.remove(range, stop))).reduce((a, b) => a + b, 0);
  }

  return {
    table: address.table,
    address: `${address.server}/${address.database}.${address.table}`,
    leases,
    artifacts: new MongoArtifacts(connection),
    readLedger: () => ledger.readEntries(),
    commit: (commit) =>
      commit.replacement ? replacements.commit(commit, commit.replacement) : ledger.commit(commit),
    storedValues: () =>
      Promise.resolve({
        conversions: { isBson: true },
        refusingEncoding: () => ({ codec: 'bson', loadId: '0'.repeat(14) }),
      }),
    describe: () => collection.describe(),
    openMerge: (range, bound, spec) => merges.open(range, bound, spec),
    openReplacement: (range, bound, replacement) => replacements.open(range, bound, replacement),
    createIndex: (index) => createIndex(connection, index),
    async openLoad(range, _table, resumed) {
      await collection.ensure(clustered);
      return new MongoLoadWriter(table, range, resumed, await collection.estimate());
    },
    async openGroup(loads, bound, resumed, replacement) {
      if (replacement) return replacements.openGroup(loads, bound, replacement);
      await collection.ensure(clustered);
      return new MongoGroupWriter(table, loads, resumed, await collection.estimate());
    },
    joinLoad: (remoteHandle) =>
      new MongoLoadWriter(table, remoteHandle.load, (remoteHandle as MongoLoadHandle).resumed, 0),
    hasRows: async (range) => isStaged(range) || collection.has(range),
    findLoadsWithRows: async (loads) =>
      new Set([
        ...loads.filter(isStaged).map(({ id }) => id),
        ...(await findLoadsWithRows(collection, loads)),
      ]),
    countRows: (range) => collection.count(range),
    removeRows: (range, stop) => removeLoads([range], stop),
    removeLoads,
    estimateRows: () => collection.estimate(),
    findUnknownRows: (known) => findUnknownRows(connection, known),
    inspect: () => collection.inspect(),
    async close() {
      await merges.close();
      await replacements.close();
      await staging.close();
      await connection.close();
    },
  };
}
