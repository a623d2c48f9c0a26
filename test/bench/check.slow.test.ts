import { randomUUID } from 'node:crypto';
import { columnsOf, weighted } from '../../scripts/bench/check/columns.ts';
import { DUCKDB_AS_MONGODB, totalsInMongo } from '../../scripts/bench/check/mongodb.ts';
import { POSTGRES, selectBuckets, totalsOnDuckDb } from '../../scripts/bench/check/sql.ts';
import { differences } from '../../scripts/bench/totals.ts';
import { mongoClient, sharedMongoUri } from '../support/mongod.ts';
import { createDatabase } from '../support/postgres.ts';

const { signal } = new AbortController();
const PATHS = [
  ['at'],
  ['note'],
  ['tags', 0],
  ['tags', 1],
  ['tags', 2],
  ['user', 'id'],
  ['user', 'name'],
  ['price'],
  ['paid'],
];
const ROWS = [
  {
    at: '2024-01-01T00:00:00.001Z',
    note: 'café',
    tags: ['a', 'b'],
    user: { id: 1, name: 'x' },
    price: 0,
    paid: false,
  },
  {
    at: '2024-01-01T00:00:00.002Z',
    note: null,
    tags: ['c', 'd'],
    user: { id: 2, name: 'y' },
    price: 2.5,
    paid: true,
  },
];

/** Changes to the rows, by the total that must notice each. */
const FAULTS = [
  ['at', { at: '2024-01-01T00:00:00.098Z' }],
  ['note', { note: 'cafè' }],
  ['note', {}, { note: '' }],
  ['tags.0', { tags: ['c', 'b'] }, { tags: ['a', 'd'] }],
  ['tags.2', { tags: ['a', 'b', 'e'] }],
  ['user.id', { user: { id: 2, name: 'x' } }, { user: { id: 1, name: 'y' } }],
  ['user.name', { user: { id: 1, name: 'z' } }],
  ['price', { price: null }],
  ['price', { price: 0.01 }],
  ['paid', { paid: true }],
];

function onDuckDb(rows) {
  const types = {
    at: 'timestamptz',
    note: 'text',
    tags: ['text'],
    user: { id: 'bigint', name: 'text' },
    price: 'double',
    paid: 'boolean',
  };
  return `(select unnest(from_json('${JSON.stringify(rows)}', '${JSON.stringify([types])}'), max_depth := 2))`;
}

async function expectFaultsNoticed(totalsOf, dialect) {
  const columns = await columnsOf(onDuckDb(ROWS), signal, PATHS);
  const expected = await totalsOnDuckDb(columns, onDuckDb(ROWS), signal, dialect);
  const wrong = async (rows) =>
    differences(expected, await totalsOf(columns, rows)).map((text) => text.split(' ')[0]);
  expect(await wrong(ROWS.toReversed())).toEqual([]);
  for (const [name, ...changes] of FAULTS) {
    expect(await wrong(ROWS.map((row, i) => ({ ...row, ...changes[i] })))).toEqual([name]);
  }
  expect(await wrong([...ROWS, ROWS[0]])).toContain('rows');
}

describe("the everyday check passes the input's rows, and notices a wrong value in any column", () => {
  test('in DuckDB', () =>
    expectFaultsNoticed((columns, rows) => totalsOnDuckDb(columns, onDuckDb(rows), signal)));

  test('in MongoDB', async () => {
    const client = mongoClient(sharedMongoUri());
    const collection = client.db(`test_${randomUUID()}`).collection('events');
    try {
      await expectFaultsNoticed(async (columns, rows) => {
        await collection.deleteMany({});
        await collection.insertMany(rows.map((row) => ({ ...row, at: new Date(row.at) })));
        return totalsInMongo(columns, collection);
      }, DUCKDB_AS_MONGODB);
    } finally {
      await collection.drop();
      await client.close();
    }
  });

  test('in PostgreSQL', async () => {
    const { sql, drop } = await createDatabase();
    const source = `jsonb_to_recordset($1) as t(at timestamptz, note text, tags text[], "user" jsonb, price float8, paid boolean)`;
    try {
      await expectFaultsNoticed(async (columns, rows) =>
        weighted(columns, await sql(selectBuckets(POSTGRES, columns, source), [JSON.stringify(rows)])),
      );
    } finally {
      await drop();
    }
  });
});
