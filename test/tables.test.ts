import { existsSync, renameSync } from 'node:fs';
import { inspect, load, tables } from '@tripline/api';
import { status } from '@tripline/api/loaded-table';
import { unload } from '@tripline/api/unload';
import { mongoPlace } from '@tripline/destinations/mongodb/address';
import { postgresAddress, postgresPlace } from '@tripline/destinations/postgres/address';
import { writeKnownTable } from '@tripline/history/tables/record';
import { sandbox } from './support/sandbox.ts';

const quiet = () => {};

function shop() {
  const box = sandbox({ server: 'managed' });
  box.write('a.csv', 'id,zip\n1,10001\n2,02134\n');
  box.write('b.csv', 'id,zip\n2,99999\n3,01000\n');
  const dataDir = box.path('data');
  const into = (file, options) =>
    load({ inputs: [box.path(file)], table: 'orders', to: box.path('lake'), dataDir, ...options });
  const counts = async () => (await tables({ dataDir })).map(({ name, rows, files }) => [name, rows, files]);
  return { box, dataDir, into, counts };
}

test('the counts follow loads, unloads, merges and replacements', async () => {
  const { box, dataDir, into, counts } = shop();
  expect((await into('missing.csv')).state).toBe('failed');
  expect(await counts()).toEqual([]);
  await into('a.csv');
  await into('b.csv');
  expect(await counts()).toEqual([['orders', 4, 2]]);
  await unload({ pipeline: 'orders', dataDir }, box.path('b.csv'), quiet);
  expect(await counts()).toEqual([['orders', 2, 1]]);
  await into('b.csv', { key: 'id' });
  expect(await counts()).toEqual([['orders', 3, 2]]);
  await into('a.csv', { mode: 'replace' });
  expect(await counts()).toEqual([['orders', 2, 1]]);
});

test('a lake inside the data folder is found after a move, and a name in two places needs --from', async () => {
  const { box, dataDir, into } = shop();
  await into('a.csv', { to: box.path('data/lake') });
  renameSync(dataDir, box.path('moved'));
  const look = (more) => status({ pipeline: 'orders', dataDir: box.path('moved'), ...more }, quiet);
  expect((await look()).destination).toBe(box.path('moved/lake/orders'));
  await expect(look({ pipeline: 'oders' })).rejects.toThrow('Did you mean orders?');

  await into('b.csv', { dataDir: box.path('moved') });
  await expect(look()).rejects.toThrow(/2 places.*\n.*--from .*lake\n.*--from .*moved.lake/);
  expect((await look({ from: box.path('lake') })).files).toMatchObject([{ name: 'b.csv' }]);
});

test('a remembered address has no secret, and asks for --from', async () => {
  const mongo = mongoPlace(
    'mongodb://ann:hunter2@127.0.0.1:1/shop?replicaSet=a&tlsCertificateKeyFilePassword=hunter2',
    'other',
  );
  const uri = 'postgres://ann@127.0.0.1:1/shop?schema=s&sslpassword=hunter2&options=-c%20app.token%3Dhunter2';
  const postgres = postgresPlace(postgresAddress(uri, 'other', 't', { PGPASSWORD: 'hunter2' }));
  expect([mongo, postgres]).toEqual([
    {
      address: 'mongodb://127.0.0.1:1/shop?replicaSet=a',
      where: 'mongodb://127.0.0.1:1/shop',
      lacks: 'password',
    },
    {
      address: 'postgres://ann@127.0.0.1:1/shop?schema=s',
      where: 'postgres://127.0.0.1:1/shop.s',
      lacks: 'private options',
    },
  ]);
  const { dataDir } = shop();
  const storeName = { database: 'shop', table: 'orders' };
  writeKnownTable(dataDir, {
    ...mongo,
    name: 'orders',
    kind: 'mongodb',
    storeName,
    pipeline: 'copy',
    lastRun: '2024-01-01',
  });
  await expect(status({ pipeline: 'orders', dataDir }, quiet)).rejects.toThrow(
    'give the whole address with --from',
  );
});

test('inspect says why a column has its type, and makes no data folder', async () => {
  const { box, dataDir } = shop();
  box.write('c.csv', 'id;zip\n3000000000;12345\n');
  const found = await inspect({ inputs: [box.path('a.csv'), box.path('c.csv')], dataDir, limit: 2 });
  expect(found).toMatchObject({
    rows: 3,
    files: [{ format: 'csv', dialect: { delimiter: ',', header: true } }, { dialect: { delimiter: ';' } }],
    columns: [
      {
        name: 'id',
        type: 'int64',
        why: 'in c.csv, line 2 has "3000000000", a whole number too large for 32 bits',
      },
      { name: 'zip', type: 'text', why: 'in a.csv, line 3 has the leading zero in "02134"' },
    ],
    firstRows: [
      { id: '1', zip: '10001' },
      { id: '2', zip: '02134' },
    ],
  });
  expect(existsSync(dataDir)).toBe(false);
  await expect(inspect({ input: 'a.csv' })).rejects.toThrow('no option "input"');
});

test('inspect wraps a long reason, and cuts none of it', async () => {
  const box = sandbox({ server: 'managed' });
  box.write('a.csv', 'the_number_of_the_customers_order\n3000000000\n');
  const { stdout } = await box.tripline('inspect a.csv');
  const lines = stdout.split('\n\n')[1].split('\n');
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
  expect(lines.join(' ').replace(/ +/g, ' ')).toContain('"3000000000", a whole number too large for 32 bits');
});

test('a folder named tables is still an input where the line cannot be the command', async () => {
  const box = sandbox({ server: 'managed' });
  await box.trips('tables/a.parquet', { rows: 5 });
  const { json } = await box.tripline('tables --to lake --dry-run --json');
  expect(json).toMatchObject({ pipeline: 'yellow', files: [{ name: 'a.parquet', action: 'load' }] });
  expect((await box.tripline('tables --json')).json).toEqual([]);
});
