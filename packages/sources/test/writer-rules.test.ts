// The same folders, listed on a disk and through the code that lists a bucket.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { UsageError } from '@tripline/core';
import { bucketLister } from '@tripline/storage/bucket-inputs';
import { local } from '@tripline/storage/local/index';
import { fixture } from '../../../test/support/fixtures.ts';
import { userInputs } from '../src/inputs.ts';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'tripline-folders-')));
afterAll(() => rmSync(root, { recursive: true }));

function write(names, text = '') {
  for (const name of names.split(' ')) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}
const batch = (...paths) =>
  ['v1', ...paths.map((path) => JSON.stringify({ path: `s3a://elsewhere/${path}`, action: 'add' }))].join(
    '\n',
  );

for (const [name, source] of Object.entries({
  hive: 'hive-key-with-underscore',
  spark: 'spark-folder-with-temporary',
  'a/delta': 'delta-table-after-update-and-delete',
  'b/iceberg': 'iceberg-table-after-delete',
}))
  cpSync(fixture(`cases/${source}`), join(root, name), { recursive: true });
write('a/beside.csv a/delta/day=1/x.parquet a/delta/day=1/y.parquet a/delta/exports/report.csv');
write('c/hudi/.hoodie/hoodie.properties c/hudi/2024/01/f1_0_1.parquet c/hudi/2024/01/f1_0_2.parquet');
write('plain/data/a.parquet plain/metadata/a.metadata.json plain/_raw/b.csv plain/_c.csv');
write(
  'jobs/ext=.part/a.csv jobs/_tmp.ext=1/b.csv jobs/.spark-staging-1/ext=1/c.csv jobs/d.csv._COPYING_ jobs/_metadata',
);
write('months/_temporary/0/m_2024-01.csv months/m_2024-01.csv');
write('sink/d=1/p0.csv sink/d=1/p%1.csv sink/d=1/failed.csv sink/d=2/p10.csv sink/d=2/expired.csv');
write('sink/_spark_metadata/8', batch('d=2/expired.csv'));
write('sink/_spark_metadata/9.compact', batch('d=1/p0.csv', 'd=1/p%251.csv'));
write('sink/_spark_metadata/10', batch('d=2/p10.csv'));
write('sink/_spark_metadata/.11.tmp', batch('d=1/failed.csv'));
write('torn/a.csv torn/_spark_metadata/0', 'v1\n{"path":');

const objects = readdirSync(root, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => relative(root, join(entry.parentPath, entry.name)))
  .sort()
  .map((name) => ({ name, generation: '1', bytes: 1 }));
const under = async (prefix) => objects.filter(({ name }) => name.startsWith(prefix));
const bucket = {
  address: 'box://b',
  stat: async (name) => objects.find((object) => object.name === name),
  list: under,
  listIfAllowed: under,
  read: async (name) => ({ bytes: readFileSync(join(root, name)) }),
};
const box = {
  ...local,
  schemes: ['box'],
  async openInputs() {
    const list = bucketLister(bucket, root);
    return (address, options) => list(address.slice('box://b/'.length), options);
  },
};

describe.each([
  ['on a disk', root],
  ['in a bucket', 'box://b'],
])('%s', (_, top) => {
  async function files(inputs) {
    const context = { storages: [local, box], downloadDir: root, monthPrefix: 'm_' };
    const source = await userInputs(
      inputs.split(' ').map((input) => `${top}/${input}`),
      context,
    );
    const found = [];
    for await (const file of source.find({})) found.push(file);
    return found;
  }
  /** The paths that would be fetched. This bucket has no downloads, so a fetch that tries one fails. */
  async function taken(inputs) {
    const paths = [];
    for (const file of await files(inputs)) {
      const { kind } = await file.fetch({ signal: AbortSignal.abort() }).catch(() => ({}));
      if (kind !== 'skipped') paths.push(file.location.slice(top.length + 1));
    }
    return paths.join(' ');
  }

  test.each(['hive', 'hive/*', 'hive/**/*.parquet', 'hi*'])(
    '%s has a key that begins with _',
    async (input) => {
      expect((await files(input)).map(({ folders }) => folders)).toEqual([
        { _day: '2024-01-01' },
        { _day: '2024-01-02' },
      ]);
    },
  );

  const ATTEMPT = 'spark/_temporary/0/attempt_1/part-00000.parquet';
  test.each([
    ['spark', 'spark/part-00000.parquet'],
    ['spark/**/*.parquet', 'spark/part-00000.parquet'],
    ['sp*/**', 'spark/part-00000.parquet'],
    [`${ATTEMPT} spark/part-00000.parquet`, 'spark/part-00000.parquet'],
    ['spark/_SUCCESS spark/_temporary spark/part-00000.parquet', 'spark/part-00000.parquet'],
    [ATTEMPT, ATTEMPT],
    ['months/_temporary/0/m_2024-01.csv months/m_2024-01.csv', 'months/m_2024-01.csv'],
    ['jobs', 'jobs/ext=.part/a.csv'],
    ['jobs/**', 'jobs/ext=.part/a.csv'],
    ['plain', 'plain/data/a.parquet plain/metadata/a.metadata.json'],
    ['pl*/_raw/*.csv', 'plain/_raw/b.csv'],
    ['plain/_c.csv plain/_raw', 'plain/_c.csv plain/_raw/b.csv'],
    ['sink', 'sink/d=1/p%1.csv sink/d=1/p0.csv sink/d=2/p10.csv'],
    ['sink/d=2', 'sink/d=2/p10.csv'],
    ['sink/*/[fe]*.csv', ''],
    ['sink/d=1/failed.csv sink/d=1/p0.csv', 'sink/d=1/p0.csv'],
    ['a/**/*.csv', 'a/beside.csv a/delta/exports/report.csv'],
    ['a/delta/day=1/x.parquet', 'a/delta/day=1/x.parquet'],
  ])('%s', async (inputs, expected) => {
    expect(await taken(inputs)).toBe(expected);
  });

  test.each([
    ['a/delta', 'a/delta'],
    ['a', 'a/beside.csv a/delta'],
    ['a/d*', 'a/delta'],
    ['a/delta/*.parquet', 'a/delta'],
    ['a/**/*.parquet a/delta/', 'a/delta'],
  ])('%s has a Delta table as one input', async (inputs, expected) => {
    expect(await taken(inputs)).toBe(expected);
  });

  test("a streaming sink's log that cannot be read fails its input", async () => {
    const [file] = await files('torn');
    await expect(file.fetch({})).rejects.toThrow('torn/_spark_metadata/0 cannot be read');
  });

  test.each([
    ...['a/delta/day=1', 'a/delta/day=1/x.parquet a/delta/day=1/y.parquet'].map((inputs) => [
      inputs,
      'a/delta is a Delta table',
    ]),
    ...['b/iceberg/', 'b', 'b/iceberg/data', 'b/*/data/*.parquet'].map((inputs) => [
      inputs,
      'b/iceberg is an Iceberg table',
    ]),
    ...['c/hudi', 'hive c', 'c/hudi/2024/01', 'c/hudi/2024/0*'].map((inputs) => [
      inputs,
      'c/hudi is a Hudi table',
    ]),
  ])('%s is refused', async (inputs, message) => {
    const error = await files(inputs).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain(`${top}/${message}`);
  });
});
