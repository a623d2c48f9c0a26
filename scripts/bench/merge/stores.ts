import type { InputFile } from '../inputs.ts';
import { LakeStore } from '../lake/store.ts';
import { measure, type Command } from '../measure/measure.ts';
import type { StoreName } from '../options.ts';
import { UPSERT_PEER } from '../paths.ts';
import { mongoimport } from '../peers/mongoimport.ts';
import { PostgresStore } from '../postgres/store.ts';
import type { Bench, Contender, Store } from '../suite.ts';
import { totalsOf } from '../totals.ts';
import { COLUMNS, ORDERS, SQL_TOTALS } from './orders.ts';

/** A store whose totals are those of the table of orders. */
export interface OrderStore extends Store {
  readonly title: string;
  readonly to: string;
  readonly hasIndexes: boolean;
  /** Waits until no work is left over from filling the table. */
  settle(): Promise<void>;
  /** Another way to merge `changes` into a table of `earlier`, which `fill` has tripline make. */
  peer?(earlier: InputFile, changes: InputFile, fill: () => Promise<void>): Promise<Contender | undefined>;
  close(): Promise<void>;
}

const POSTGRES_TYPES = {
  integer: 'bigint',
  amount: 'double precision',
  text: 'text',
  time: 'timestamp',
  flag: 'boolean',
};

/** The same figures as `SQL_TOTALS`. */
function mongoTotals(): Record<string, object> {
  const sums = COLUMNS.map(({ name, kind }): [string, object] => {
    const value = `$${name}`;
    const figure = {
      integer: value,
      amount: { $round: { $multiply: [value, 100] } },
      text: { $strLenCP: value },
      time: { $mod: [{ $divide: [{ $toLong: value }, 1000] }, 86_400] },
      flag: value,
    }[kind];
    return [name, { $sum: { $multiply: [{ $toLong: figure }, { $add: [{ $mod: ['$id', 97] }, 1] }] } }];
  });
  return { rows: { $sum: 1 }, ...Object.fromEntries(sums) };
}

async function upsertByMongoimport(
  bench: Bench,
  uri: string,
  rows: number,
  fill: () => Promise<void>,
): Promise<Contender | undefined> {
  const peer = await mongoimport(bench, uri, rows, ['--mode=upsert', '--upsertFields=id']);
  if (!peer) return undefined;
  return {
    ...peer,
    label: 'mongoimport --mode upsert',
    async prepare() {
      await fill();
      await peer.prepare?.();
    },
  };
}

async function inMongo(bench: Bench): Promise<OrderStore> {
  const store = await bench.mongo();
  const stages = [{ $group: { _id: null, ...mongoTotals() } }, { $unset: '_id' }];
  return {
    title: 'MongoDB',
    to: store.uri,
    hasIndexes: true,
    reset: () => store.reset(),
    settle: () => store.settle(),
    cpuSeconds: () => store.cpuSeconds(),
    totals: async () => totalsOf((await store.collection(ORDERS).aggregate(stages).next()) ?? { rows: 0 }),
    peer: (_earlier, changes, fill) => upsertByMongoimport(bench, store.uri, changes.rows, fill),
    close: () => store.reset(),
  };
}

async function inPostgres(bench: Bench): Promise<OrderStore> {
  const store = await PostgresStore.open(bench);
  const query = (sql: string): Promise<object[]> =>
    store.connected(async (client) => (await client.query<object>(sql)).rows);
  const settle = async (): Promise<void> => {
    await query('vacuum analyze');
    await query('checkpoint');
  };
  const upsert = ({ path }: InputFile): Command => ({
    argv: [process.execPath, UPSERT_PEER, ORDERS, path, ...COLUMNS.map(({ name }) => name)],
    env: { BENCH_URI: store.uri },
  });
  const columns = COLUMNS.map(({ name, kind }) => `${name} ${POSTGRES_TYPES[kind]}`).join(', ');
  return {
    title: 'PostgreSQL',
    to: store.uri,
    hasIndexes: true,
    reset: () => store.reset(),
    settle,
    cpuSeconds: () => store.cpuSeconds(),
    totals: async () => totalsOf((await query(`select ${SQL_TOTALS} from ${ORDERS}`))[0]),
    peer: (earlier, changes) =>
      Promise.resolve({
        id: 'on-conflict',
        label: 'COPY and ON CONFLICT',
        role: 'peer',
        inputs: [changes],
        repeats: bench.options.peerRepeats,
        command: upsert(changes),
        async prepare() {
          await query(`create table ${ORDERS} (${columns}, primary key (id))`);
          await measure('Filling the table', upsert(earlier), bench.signal);
          await settle();
        },
      }),
    close: () => store.close(),
  };
}

function inLake(bench: Bench): Promise<OrderStore> {
  const store = new LakeStore(bench, { name: ORDERS, totals: SQL_TOTALS });
  return Promise.resolve({
    title: 'a lake',
    to: store.folder,
    hasIndexes: false,
    reset: () => store.reset(),
    settle: () => store.settle(),
    cpuSeconds: () => store.cpuSeconds(),
    totals: () => store.totals(),
    close: () => store.reset(),
  });
}

export const ORDER_STORES: Record<StoreName, (bench: Bench) => Promise<OrderStore>> = {
  mongodb: inMongo,
  postgres: inPostgres,
  lake: inLake,
};
