import type { BoundTable } from '@tripline/core';
import type { Commit, Destination, LoadRange } from '@tripline/engine';
import type { PostgresAddress } from './address.ts';
import { PostgresArtifacts } from './artifacts.ts';
import { MAX_DROPS, applyCommit } from './commit/commit.ts';
import { PostgresDatabase, type PostgresOptions } from './database.ts';
import { groupWriter } from './group-writer.ts';
import { createIndex } from './indexes.ts';
import { PostgresLeases, holdLease } from './lease-store.ts';
import { readEntries } from './ledger.ts';
import { dropLoadTables, findLoadTables } from './load-tables.ts';
import { PostgresLoadWriter, remoteWriter, type PostgresLoadHandle } from './load-writer.ts';
import { PostgresMergeWriter } from './merge-writer.ts';
import {
  countLoads,
  countRows,
  describe,
  estimateRows,
  findLoadsWithRows,
  findUnknownRows,
  hasRows,
  inspect,
  removeRows,
} from './rows.ts';
import type { SealedStagedLoad, StagedLoad } from './staged-load.ts';
import { stage } from './staging.ts';

const SLOW = { slow: true };

/** Drops the staged tables that a large commit has left of these committed loads. */
async function dropSpentTables(database: PostgresDatabase, loads: readonly LoadRange[]): Promise<void> {
  if (loads.length <= MAX_DROPS) return;
  const ids = loads.map(({ id }) => id);
  const tables = await database.look([], (client, catalog) => findLoadTables(client, catalog, ids));
  const spent = tables.filter(({ state }) => state === 'staged');
  while (spent.length > 0) {
    const some = spent.splice(0, MAX_DROPS);
    await database.exclusively((client) => dropLoadTables(client, some));
  }
}

/** The loads of a group share a staged table, and come as one. Only those that commit count as its members. */
function comingLoads(add: Commit<PostgresLoadWriter>['add'], withNames: boolean): SealedStagedLoad[] {
  const byWriter = new Map<PostgresLoadWriter, (typeof add)[number][]>();
  for (const load of add) if (!byWriter.get(load.writer)?.push(load)) byWriter.set(load.writer, [load]);
  return [...byWriter].map(([{ sealed }, loads]) => {
    const [first, last] = [loads[0].filename, loads[loads.length - 1].filename];
    const filename = loads.length === 1 ? first : `the group of files from ${first} to ${last}`;
    return {
      ...sealed,
      members: sealed.members && loads.map(({ id }) => id),
      filename: withNames ? filename : undefined,
    };
  });
}

/** Connects at the first call, and creates nothing until the lease is taken. */
export function openPostgres(
  address: PostgresAddress,
  options: PostgresOptions,
): Destination<PostgresLoadWriter> {
  const database = new PostgresDatabase(address, options);
  const leases = new PostgresLeases(database);
  const renamed = new Set<string>();
  const warned = new Set<string>();
  /** The rows that commits have deleted, by load, until `removeRows` reports them. */
  const deleted = new Map<string, number>();
  let lastMerge: PostgresMergeWriter | undefined;
  const { server, settings, table } = address;

  /** A merge that the engine has given up still has the table's turn. */
  const exclusively: PostgresDatabase['exclusively'] = async (work) => {
    await lastMerge?.rollBack();
    return database.exclusively(work);
  };

  async function stageLoad(
    id: string,
    bound: BoundTable,
    kind?: Pick<StagedLoad, 'isMerged' | 'members'>,
  ): Promise<StagedLoad> {
    const load = await exclusively(async (client, catalog) => {
      await holdLease(client, catalog, leases.epoch);
      return stage(client, catalog, id, bound, kind);
    });
    for (const { source, name } of load.changes ? load.columns : []) {
      if (source === name || renamed.has(source)) continue;
      renamed.add(source);
      options.warn(
        `PostgreSQL cannot give a column of ${table} the name "${source}", so it is kept as "${name}".`,
      );
    }
    for (const warning of load.own?.warnings ?? []) {
      if (!warned.has(warning)) options.warn(warning);
      warned.add(warning);
    }
    return load;
  }

  async function openLoad(load: LoadRange, bound: BoundTable): Promise<PostgresLoadWriter> {
    return new PostgresLoadWriter(database, load, await stageLoad(load.id, bound), leases.epoch);
  }

  async function commit({
    epoch,
    entries,
    add,
    remove,
    replacement,
  }: Commit<PostgresLoadWriter>): Promise<void> {
    const first = add.at(0)?.writer;
    if (first instanceof PostgresMergeWriter) return first.commit({ epoch, entries });
    const change = {
      entries,
      replacement,
      coming: comingLoads(add, replacement !== undefined),
      leaving: remove.map(({ id }) => id),
    };
    await exclusively(async (client, catalog) => {
      await holdLease(client, catalog, epoch);
      // Noted before the COMMIT, whose answer may be lost.
      for (const [id, rows] of await applyCommit(client, catalog, change)) deleted.set(id, rows);
    });
    await dropSpentTables(database, add);
  }

  function takeDeleted({ id }: LoadRange): number {
    const rows = deleted.get(id) ?? 0;
    deleted.delete(id);
    return rows;
  }

  async function removeLoad(load: LoadRange): Promise<number> {
    return (await exclusively((client, catalog) => removeRows(client, catalog, load.id))) + takeDeleted(load);
  }

  return {
    table,
    address: `${server}/${[address.database, settings.schema, table].filter(Boolean).join('.')}`,
    leases,
    artifacts: new PostgresArtifacts(database),
    async readLedger() {
      const entries = await database.look([], readEntries);
      if (leases.epoch > 0)
        await dropSpentTables(
          database,
          entries.flatMap(({ loads }) => loads),
        );
      return entries;
    },
    commit,
    openLoad,
    openReplacement: openLoad,
    async openGroup(loads, bound) {
      const members = loads.map(({ id }) => id);
      const staged = await stageLoad(members[0], bound, { members });
      return groupWriter(new PostgresLoadWriter(database, loads[0], staged, leases.epoch), members);
    },
    async openMerge(load, bound, spec) {
      const staged = await stageLoad(load.id, bound, { isMerged: true });
      return (lastMerge = new PostgresMergeWriter(database, load, staged, leases, spec));
    },
    joinLoad: (remoteHandle) => remoteWriter(database, remoteHandle as PostgresLoadHandle),
    createIndex: (index) => exclusively((client, catalog) => createIndex(client, catalog, index)),
    async storedValues() {
      const { POSTGRES_VALUES, storedValues } = await import('./stored-values.ts');
      return database.look(POSTGRES_VALUES, storedValues, SLOW);
    },
    describe: () => database.look({ exists: false, isEmpty: true }, describe, SLOW),
    hasRows: async ({ id }) =>
      deleted.has(id) || database.look(false, (client, catalog) => hasRows(client, catalog, id), SLOW),
    async findLoadsWithRows(loads) {
      const ids = loads.map(({ id }) => id);
      const unknown = ids.filter((id) => !deleted.has(id));
      const found = await database.look(
        [],
        (client, catalog) => findLoadsWithRows(client, catalog, unknown),
        SLOW,
      );
      return new Set([...ids.filter((id) => deleted.has(id)), ...found]);
    },
    countEachLoad: (loads) =>
      database.look(
        new Map<string, number>(),
        (client, catalog) =>
          countLoads(
            client,
            catalog,
            loads.map(({ id }) => id),
          ),
        SLOW,
      ),
    countRows: ({ id }) => database.look(0, (client, catalog) => countRows(client, catalog, id), SLOW),
    removeRows: removeLoad,
    async removeLoads(loads) {
      let rows = 0;
      // A commit that has deleted a load's rows has left nothing of it.
      for (const load of loads) rows += deleted.has(load.id) ? takeDeleted(load) : await removeLoad(load);
      return rows;
    },
    estimateRows: () => database.look(0, estimateRows, SLOW),
    findUnknownRows: (known) =>
      database.look(undefined, (client, catalog) => findUnknownRows(client, catalog, known), SLOW),
    inspect: () => database.look({ rows: 0, samples: [] }, inspect, SLOW),
    close() {
      // Not waited for: closing ends a merge that is still at work.
      void lastMerge?.rollBack();
      return database.close();
    },
  };
}
