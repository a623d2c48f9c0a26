import { readFile, writeFile } from 'node:fs/promises';
import { TriplineError } from '@tripline/core';
import { LeaseLostError, type Destination } from '@tripline/engine';
import { BSON } from 'mongodb';
import type { MemoryTable } from './table.ts';

/** Calls a method of a `MemoryTable`, wherever that lives. */
export type Call = (method: keyof MemoryTable, ...args: unknown[]) => Promise<never>;

function decode(bytes: Uint8Array, count: number, readDecimal: (digits: string) => unknown) {
  const documents = [];
  BSON.deserializeStream(bytes, 0, count, documents, 0, {});
  const plain = (value) => (value?._bsontype === 'Decimal128' ? readDecimal(String(value)) : value);
  return documents.map((document) =>
    Object.fromEntries(
      Object.entries(document).flatMap(([name, value]) => (name === '_id' ? [] : [[name, plain(value)]])),
    ),
  );
}

/** The contract, and of the capabilities artifacts, merging, replacing, groups and the search for unknown rows. */
export function memoryDestination(
  table: string,
  call: Call,
  readDecimal: (digits: string) => unknown = Number,
): Destination {
  async function openLoad({ id }) {
    await call('open', id);
    return {
      encoding: { codec: 'memory', loadId: id },
      write: ({ bytes, rows, firstRow }) => call('write', id, firstRow, decode(bytes, rows, readDecimal)),
      seal: () => call('countStaged', id),
    };
  }
  return {
    table,
    address: `memory:${table}`,
    leases: {
      read: () => call('readLease'),
      take: (...lease) => call('takeLease', ...lease),
      renew: (...lease) => call('renewLease', ...lease),
      release: (epoch) => call('releaseLease', epoch),
    },
    readLedger: () => call('readLedger'),
    openLoad,
    openReplacement: openLoad,
    async openGroup(loads) {
      const writers = new Map();
      for (const load of loads) writers.set(load.id, await openLoad(load));
      return {
        encodingOf: ({ id }) => writers.get(id).encoding,
        writerOf: ({ id }) => writers.get(id),
        write: (batches) => Promise.all(batches.map((batch) => writers.get(batch.loads[0].id).write(batch))),
        seal: async () =>
          (await Promise.all([...writers.values()].map(({ seal }) => seal()))).reduce((a, b) => a + b),
      };
    },
    openMerge: async (load, _table, merge) => ({
      ...(await openLoad(load)),
      async prepareKey() {
        if (await call('hasRepeats', merge)) throw new TriplineError('the table has a key more than once.');
      },
      merge: () => call('merge', load.id, merge),
    }),
    describe: () => call('describe'),
    async commit({ add, remove, ...commit }) {
      const ids = (loads) => loads.map(({ id }) => id);
      if (!(await call('commit', commit, ids(add), ids(remove)))) throw new LeaseLostError(table);
    },
    hasRows: ({ id }) => call('hasRows', id),
    countRows: ({ id }) => call('countRows', id),
    removeRows: ({ id }) => call('removeRows', id),
    async findUnknownRows({ loadIds }) {
      const loadId = await call('unknownLoad', [...loadIds]);
      return loadId && { loadId, example: `such as load ${loadId}`, howToRestore: 'restore its entries' };
    },
    inspect: () => call('inspect'),
    async close() {},
    artifacts: {
      save: async (loadId, name, path) => call('saveArtifact', loadId, name, await readFile(path)),
      async fetch(loadId, name, path) {
        const bytes = await call('readArtifact', loadId, name);
        return bytes && writeFile(path, bytes).then(() => path);
      },
      remove: (loadIds) => call('removeArtifacts', loadIds),
    },
  };
}
