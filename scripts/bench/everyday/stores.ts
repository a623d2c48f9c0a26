import { columnsOf, weighted, type Bucket, type Column, type Path } from '../check/columns.ts';
import { DUCKDB_AS_MONGODB, totalsInMongo } from '../check/mongodb.ts';
import { POSTGRES, selectBuckets, totalsOnDuckDb } from '../check/sql.ts';
import { LakeStore } from '../lake/store.ts';
import type { StoreName } from '../options.ts';
import { PostgresStore } from '../postgres/store.ts';
import type { Bench, Store } from '../suite.ts';
import type { Totals } from '../totals.ts';

/** The rows that a load must leave. */
export interface Dataset {
  readonly table: string;
  /** As DuckDB's FROM takes them. */
  readonly source: string;
  /** Of every value, where the rows are nested. */
  readonly paths?: readonly Path[];
}

/** A store whose totals cover every column of one table. */
export interface TableStore extends Store {
  readonly title: string;
  readonly to: string;
  /** The totals that it must have when it holds the rows of `source`, as DuckDB computes them. */
  expected(source: string): Promise<Totals>;
  close(): Promise<void>;
}

async function inMongo(bench: Bench, table: string, columns: readonly Column[]): Promise<TableStore> {
  const store = await bench.mongo();
  return {
    title: 'MongoDB',
    to: store.uri,
    reset: () => store.reset(),
    settle: () => store.settle(),
    cpuSeconds: () => store.cpuSeconds(),
    totals: () => totalsInMongo(columns, store.collection(table)),
    count: () => store.collection(table).countDocuments(),
    expected: (source) => totalsOnDuckDb(columns, source, bench.signal, DUCKDB_AS_MONGODB),
    close: () => store.reset(),
  };
}

async function inPostgres(bench: Bench, table: string, columns: readonly Column[]): Promise<TableStore> {
  const store = await PostgresStore.open(bench);
  const query = (sql: string): Promise<Bucket[]> =>
    store.connected(async (client) => (await client.query<Bucket>(sql)).rows);
  return {
    title: 'PostgreSQL',
    to: store.uri,
    reset: () => store.reset(),
    settle: async () => void (await query('checkpoint')),
    cpuSeconds: () => store.cpuSeconds(),
    totals: async () => weighted(columns, await query(selectBuckets(POSTGRES, columns, table))),
    count: async () => Number((await query(`select count(*) from ${table}`))[0].count),
    expected: (source) => totalsOnDuckDb(columns, source, bench.signal),
    close: () => store.close(),
  };
}

function inLake(bench: Bench, table: string, columns: readonly Column[]): Promise<TableStore> {
  const store = new LakeStore(bench, { name: table, totals: 'count(*) as rows' });
  return Promise.resolve({
    title: 'a lake',
    to: store.folder,
    reset: () => store.reset(),
    settle: () => store.settle(),
    cpuSeconds: () => store.cpuSeconds(),
    async totals() {
      const source = await store.source();
      return source ? totalsOnDuckDb(columns, source, bench.signal) : { rows: 0 };
    },
    count: async () => (await store.totals()).rows,
    outputFiles: async () => (await store.dataFiles()).length,
    expected: (source) => totalsOnDuckDb(columns, source, bench.signal),
    close: () => store.reset(),
  });
}

const OPENERS = { mongodb: inMongo, postgres: inPostgres, lake: inLake };

/** Opens each of the stores in turn for a dataset's table, and closes it when the loop moves on or ends. */
export async function* storesFor(
  bench: Bench,
  names: readonly StoreName[],
  { table, source, paths }: Dataset,
): AsyncGenerator<TableStore> {
  const columns = await columnsOf(source, bench.signal, paths);
  for (const name of names) {
    const store = await OPENERS[name](bench, table, columns);
    try {
      yield store;
    } finally {
      await store.close();
    }
  }
}
