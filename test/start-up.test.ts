import { readdirSync } from 'node:fs';
import { createDatabase } from './support/postgres.ts';
import { sandbox, type Sandbox } from './support/sandbox.ts';

const csv = (rows: number) =>
  `id,name\n${Array.from({ length: rows }, (_, i) => `${i},name ${i}\n`).join('')}`;

const DEFAULT_POOL = { TRIPLINE_WORKERS: undefined, TRIPLINE_CORES: undefined };

/** Loads, and tells from V8's coverage which threads and libraries ran. It sees into the bundle too. */
async function observeLoad(box: Sandbox, words: string) {
  const env = { ...DEFAULT_POOL, NODE_V8_COVERAGE: box.path('coverage') };
  const { json } = await box.tripline(`load ${words} --json`, { env });
  const threads = readdirSync(box.path('coverage'));
  const scripts = threads.flatMap((name) => JSON.parse(String(box.read(`coverage/${name}`))).result);
  // A bundled module that loads lazily is a function named after its path.
  const paths = scripts.flatMap(({ url, functions }) => [
    url,
    ...functions.filter(({ ranges }) => ranges[0].count > 0).map(({ functionName }) => functionName),
  ]);
  const libraries = paths.flatMap(
    (path) => /.*(?:node_modules|internal\/deps)\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return { json, threads: threads.length - 1, libraries: new Set(libraries) };
}

const HEAVY = [
  ...[
    '@bokuweb/zstd-wasm',
    '@duckdb/node-api',
    '@google-cloud/bigquery',
    '@google-cloud/storage',
    'apache-arrow',
  ],
  ...['bullmq', 'iconv-lite', 'ioredis', 'jiti', 'log-update', 'mongodb', 'parquet-wasm', 'pg', 'piscina'],
  ...['prom-client', 'tr46', 'undici'],
];

describe('a small load', () => {
  test.each([
    ['a.csv', 'MongoDB', ['mongodb']],
    ['a.parquet', 'PostgreSQL', ['pg']],
    ['a.csv', 'a lake', ['@bokuweb/zstd-wasm']],
  ])('of %s into %s starts no thread, and loads only %j', async (file, destination, needed) => {
    const box = sandbox();
    if (file === 'a.csv') box.write(file, csv(100));
    else await box.trips(file, { rows: 100 });
    const to =
      destination === 'PostgreSQL'
        ? (await createDatabase()).uri
        : destination === 'MongoDB'
          ? box.uri
          : 'lake';
    const { json, threads, libraries } = await observeLoad(box, `${file} --to ${to}`);
    expect(json.files[0].loaded).toBe(100);
    expect(json.workers.map(({ rows }) => rows)).toEqual([25, 25, 25, 25]);
    expect(threads).toBe(0);
    expect(HEAVY.filter((name) => libraries.has(name))).toEqual(needed);
  });

  test('stores what threads store', async () => {
    const box = sandbox();
    await box.trips('a.parquet', { rows: 100 });
    await box.tripline('load a.parquet --table inline', { env: DEFAULT_POOL });
    const { libraries } = await observeLoad(box, 'a.parquet --table threads --task-timeout 120');
    expect(libraries).toContain('piscina');
    const [inline, threads] = await Promise.all(
      ['inline', 'threads'].map((name) =>
        box.collection(name).find().sort({ _id: 1 }).project({ _id: 0 }).toArray(),
      ),
    );
    expect(inline).toHaveLength(100);
    expect(inline).toEqual(threads);
  });
});
