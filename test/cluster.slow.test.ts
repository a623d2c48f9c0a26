import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { redisAddress } from '@tripline/cluster/address';
import { promptConnection } from '@tripline/cluster/redis';
import { holdInserts } from './support/held-inserts.ts';
import { freePort, startMongod } from './support/mongod.ts';
import { countsOf, duckdb, sqlText } from './support/parquet.ts';
import { createDatabase } from './support/postgres.ts';
import { eventually } from './support/process.ts';
import { startRedis, withRedis } from './support/redis.ts';
import { ROOT, sandbox } from './support/sandbox.ts';
import { ZONES_CSV } from './support/zones.ts';

let mongod;
beforeAll(async () => (mongod = await startMongod()));
afterAll(() => mongod.stop());

async function clusterBox({ server = undefined, args = [] } = {}) {
  const box = sandbox({ server });
  const redis = await startRedis({ args });
  box.defer(redis.stop);
  box.env.TRIPLINE_CLUSTER = redis.url;
  const worker = async (name: string, env = {}, more = '') => {
    const running = box.start(`worker --name ${name} ${more}`, { env });
    await running.printed(/Joined/);
    return running;
  };
  const leave = (running) => running.kill('SIGTERM').then(() => running.ended());
  return { box, redis, worker, leave };
}

const byName = (workers, field) => Object.fromEntries(workers.map((worker) => [worker.id, worker[field]]));

withRedis(() => {
  test('workers read a JSON array as whole documents, and the last of a repeated _id wins', async () => {
    const { box, worker, leave } = await clusterBox();
    const documents = Array.from({ length: 20_000 }, (_, n) => ({
      _id: n,
      [`f${n % 3}`]: { list: [n, 'é'] },
    }));
    const last = { _id: 0, isLast: true };
    box.write('a.json', JSON.stringify([...documents, last], null, 1));
    const workers = await Promise.all([worker('a'), worker('b')]);
    const { json } = await box.tripline('load a.json --min-workers 2 --json');

    expect(json.files).toMatchObject([{ loaded: 20_000, rejected: { superseded: 1 } }]);
    expect(json.workers.map(({ id }) => id).sort()).toEqual(['a', 'b']);
    expect(await box.collection('a').find().sort({ _id: 1 }).toArray()).toEqual(documents.with(0, last));
    await Promise.all(workers.map(leave));
  });

  test('a run waits for workers, which write to their own server; Redis sees no row or password, and is left clean', async () => {
    const { box, redis, worker, leave } = await clusterBox();
    await box.trips('secret-name.parquet', { rows: 20_000, columns: { VendorID: 'n' } });
    const monitor = box.spawn(['redis-cli', '-p', String(redis.port), 'monitor']);
    await monitor.printed(/OK/);
    const running = box.start('secret-name.parquet --min-workers 2 --json');
    await running.printed(/Waiting up to 60 s for 2 workers/);
    const workers = await Promise.all([worker('a', {}, '--cores 2'), worker('b', {}, '--cores 2')]);
    const { json } = await running.ended();

    expect(json).toMatchObject({ cluster: redis.url, warnings: [], files: [countsOf(20_000)] });
    expect(byName(json.workers, 'host')).toEqual({ a: hostname(), b: hostname() });
    expect(json.workers.reduce((sum, { tasks }) => sum + tasks, 0)).toBe(4);
    for (const { tasks, writes, heartbeatAt } of json.workers) {
      expect(writes).toBe(tasks > 0 ? 'direct' : undefined);
      expect(Date.parse(heartbeatAt)).not.toBeNaN();
    }
    const local = { env: { TRIPLINE_CLUSTER: undefined } };
    await box.tripline('secret-name.parquet --table local', local);
    const documents = (name?: string) =>
      box
        .collection(name)
        .find({}, { projection: { _id: 0 }, sort: { _id: 1 } })
        .toArray();
    expect(await documents()).toEqual(await documents('local'));
    expect((await box.tripline('rejects --json')).json).toEqual(
      (await box.tripline('rejects --table local --json')).json,
    );

    await Promise.all(workers.map(leave));
    expect(await redis.call('dbsize')).toBe(0);
    expect(monitor.stdout).toContain('token');
    for (const text of ['secret-name', 'trip_distance', box.database])
      expect(monitor.stdout).not.toContain(text);
  });

  test('a group of small files loads through a worker, with no warning from Node', async () => {
    const { box, worker, leave } = await clusterBox();
    mkdirSync(box.path('many'));
    for (let id = 1; id <= 12; id++) writeFileSync(box.path(`many/${id}.csv`), `id\n${id}\n`);
    const only = await worker('a');
    const { stdout, stderr } = await box.tripline('load many --to lake');
    await leave(only);

    expect(stdout + stderr).toContain('12 small files together');
    expect(stderr).not.toContain('Warning');
    const files = sqlText(box.path('lake/many/*.parquet'));
    expect(await duckdb(`SELECT sum(id)::int AS total FROM ${files}`)).toEqual([{ total: 78 }]);
  });

  test("two runs share a cluster: a user's pipeline into PostgreSQL, and duplicates into a folder", async () => {
    const { box, worker } = await clusterBox();
    const [database, elsewhere] = await Promise.all([createDatabase(), createDatabase()]);
    box.defer(() => Promise.all([database.drop(), elsewhere.drop()]));
    box.write('zones.csv', ZONES_CSV);
    box.write(
      'orders.csv',
      `id;city\n${Array.from({ length: 3000 }, (_, i) => `${i === 7 ? 'x' : i % 100 === 0 ? '' : i};"Å;${i % 3}"`).join('\r\n')}`,
    );
    box.write(
      'orders.mjs',
      `import { col, pipeline } from 'tripline';
     export default pipeline('orders').column('id', 'int64').column('city', 'string')
       .rule('no_id', col('id').isNotNull()).field('id').field('city', col('city').lower());`,
    );
    await box.trips('in/a.parquet', { rows: 2000 });
    await box.trips('in/b.parquet', { rows: 3000 });
    await worker('same', { TRIPLINE_TO: database.uri });
    const orders = box.start(`run ./orders.mjs orders.csv --to ${database.uri} --json`);
    const trips = box.start('run enriched in --zones zones.csv --to lake --json');

    expect((await orders.ended()).json.workers).toMatchObject([{ writes: 'direct', rows: 3000 }]);
    expect(
      await database.sql(
        `SELECT count(DISTINCT id)::int AS ids, count(*)::int AS rows, min(city) AS city FROM orders`,
      ),
    ).toEqual([{ ids: 2969, rows: 2969, city: 'å;0' }]);
    const { json: rejected } = await box.tripline(
      `rejects ./orders.mjs --to ${database.uri} --json --limit 2`,
    );
    expect(rejected).toMatchObject([
      { line: 2, rule: 'no_id', values: { id: null, city: 'Å;0' } },
      { line: 9, rule: 'unreadable_value' },
    ]);
    const { json } = await trips.ended();
    expect(json).toMatchObject({
      workers: [{ writes: 'relayed' }],
      files: [{ loaded: 1600 }, { loaded: 800, rejected: { duplicate: 1600 } }],
    });
    const lake = sqlText(box.path('lake/trips_enriched.parquet/*.parquet'));
    expect(
      await duckdb(
        `SELECT count(*)::INT AS rows, count(DISTINCT pickup_datetime)::INT AS trips, min(dropoff_zone) AS zone FROM ${lake}`,
      ),
    ).toEqual([{ rows: 2400, trips: 2400, zone: 'Zone 132' }]);

    // A worker writes nowhere but to its own --to, and only if the run does too.
    const apart = await box.tripline(`run ./orders.mjs orders.csv --to ${elsewhere.uri} --json`);
    expect(apart.json.workers).toMatchObject([{ writes: 'relayed' }]);
    expect(await elsewhere.sql('SELECT count(*)::int AS rows FROM orders')).toEqual([{ rows: 2969 }]);
    expect(await database.sql('SELECT count(*)::int AS rows FROM orders')).toEqual([{ rows: 2969 }]);
  });

  test('in mid-run: /status shows the worker, the coordinator wants its token, and SIGTERM lets the task finish', async () => {
    const { box, redis, worker } = await clusterBox({ server: mongod.uri });
    await box.trips('a.parquet', { rows: 60_000 });
    const first = await worker('first');
    const inserts = await holdInserts(box);
    const running = box.start('a.parquet --memory 16MB --json');
    const [, status] = await running.printed(/JSON: (\S+)/);
    await inserts.reached();
    expect((await (await fetch(status)).json()).workers).toMatchObject([
      { id: 'first', host: hostname(), state: 'up', active: 1 },
    ]);

    const [job] = await redis.call('lrange', 'tripline:tasks:active', 0, 0);
    const { url, token, task } = JSON.parse(await redis.call('hget', `tripline:tasks:${job}`, 'data'));
    const ask = async (path, bearer, method = 'POST') =>
      (await fetch(url + path, { method, headers: { authorization: `Bearer ${bearer}` } })).status;
    expect(await ask(`/tasks/${task}/attempts`, 'guess')).toBe(401);
    expect(await ask(box.path('a.parquet'), token, 'GET')).toBe(404);
    expect(await ask('/tasks/999999/attempts', token)).toBe(410);

    const left = first.kill('SIGTERM');
    await first.printed(/Finishing its tasks/);
    await inserts.release();
    await left.then(() => first.ended());
    await running.printed(/Waiting up to 60 s for a worker/);
    await worker('second');
    const { json } = await running.ended();
    expect(json.workers).toMatchObject([
      { id: 'first', tasks: 1, failed: 0, state: 'left' },
      { id: 'second', failed: 0 },
    ]);
    expect(await box.collection().countDocuments()).toBe(42_000);
  });

  test('with no worker, or only one of another version, a run says so and loads nothing', async () => {
    const { box, redis, worker } = await clusterBox();
    await box.trips('a.parquet');
    expect((await box.tripline('a.parquet --worker-wait 0.2', { exit: 1 })).errors.at(-1)).toMatch(
      /No worker has joined redis:.* in 0.2 s/,
    );
    expect(await redis.call('dbsize')).toBe(0);

    cpSync(join(ROOT, 'dist'), box.path('other/dist'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), box.path('other/node_modules'));
    box.write('other/package.json', JSON.stringify({ type: 'module', version: '99.0.0' }));
    const other = box.spawn([process.execPath, 'other/dist/cli.js', 'worker', '--name', 'other']);
    await other.printed(/Joined/);
    expect((await box.tripline('a.parquet', { exit: 1 })).errors.at(-1)).toMatch(
      /worker other is tripline 99\.0\.0 .*refuses.*one version/,
    );
    expect(await box.collection().countDocuments()).toBe(0);

    // Beside a worker that is frozen, it is the one to be offered the task.
    const own = await worker('own');
    await box.trips('b.parquet', { rows: 60_000 });
    void own.kill('SIGSTOP');
    const running = box.start('b.parquet --memory 16MB --json');
    await other.printed(/refuses a task of/);
    void own.kill('SIGCONT');
    expect(byName((await running.ended()).json.workers, 'rows')).toEqual({ other: 0, own: 60_000 });
  });

  test('after a failover, a run and its worker find the new primary; a replica is refused at the start', async () => {
    const { box, redis: old, worker } = await clusterBox();
    const next = await startRedis();
    box.defer(next.stop);
    // As a host name does, it leads only new connections to the new primary.
    let primary = old;
    const endpoint = createServer((client) => {
      const server = connect(primary.port, '127.0.0.1');
      client.on('error', () => server.destroy()).pipe(server);
      server.on('error', () => client.destroy()).pipe(client);
    });
    await once(endpoint.listen(0, '127.0.0.1'), 'listening');
    box.defer(() => endpoint.close());
    box.env.TRIPLINE_CLUSTER = `redis://127.0.0.1:${(endpoint.address() as AddressInfo).port}`;

    await worker('a');
    const running = box.start(`${await box.trips('a.parquet')} --min-workers 2 --json`);
    await running.printed(/Waiting up to/);
    primary = next;
    await old.call('replicaof', '127.0.0.1', next.port);
    // This one can take no task, and so only makes up the number.
    const other = { process: { host: 'other', pid: 1 }, threads: 1, obstacles: {} };
    await eventually('the worker to come back', () => next.call('hget', 'tripline:workers', 'a'));
    const { version } = JSON.parse((await next.call('hget', 'tripline:workers', 'a')) as string);
    await next.call(
      'hset',
      'tripline:workers',
      'b',
      JSON.stringify({ ...other, version, at: Date.now() + 120_000 }),
    );
    expect((await running.ended()).json.files).toMatchObject([countsOf(10)]);
    expect(await box.rowsByVendor()).toEqual({ 1: 7 });

    await expect(promptConnection(redisAddress(old.url))).rejects.toThrow(/It is a replica/);
  });

  test('a Redis Cluster is refused by name, even by a node that has every slot', async () => {
    const bus = ['--cluster-port', `${await freePort()}`];
    const { box, redis } = await clusterBox({ args: ['--cluster-enabled', 'yes', ...bus] });
    for (const url of [redis.url, `${redis.url}/2`])
      await expect(promptConnection(redisAddress(url))).rejects.toThrow(/it is a Redis Cluster/);
    await redis.call('cluster', 'addslotsrange', 0, 16_383);
    await eventually('the cluster', async () =>
      /cluster_state:ok/.test(`${await redis.call('cluster', 'info')}`),
    );
    for (const words of ['worker', await box.trips('a.parquet')])
      expect((await box.tripline(words, { exit: 1 })).errors).toEqual([
        expect.stringContaining('it is a Redis Cluster'),
      ]);
  });

  test('rediss:// with an ACL user, whose password is never shown or stored', async () => {
    const folder = sandbox();
    const [certificate, key] = ['redis.crt', 'redis.key'].map((name) => folder.path(name));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
    const port = await freePort();
    const tls = `--tls-port ${port} --tls-auth-clients no --tls-cert-file ${certificate} --tls-key-file ${key}`;
    const { box, worker } = await clusterBox({
      args: `${tls} --user default off --user taxi on >s3cr/et ~tripline:* +@all`.split(' '),
    });
    const address = (password) => `rediss://taxi:${password}@127.0.0.1:${port}/2`;
    box.env.TRIPLINE_CLUSTER = address('s3cr%2Fet');
    const untrusted = await box.tripline('worker', { exit: 1 });
    expect(untrusted.errors).toEqual([expect.stringMatching(/certificate.*NODE_EXTRA_CA_CERTS/)]);

    box.env.NODE_EXTRA_CA_CERTS = certificate;
    const wrong = await box.tripline(`worker --cluster ${address('s3crwrong')}`, { exit: 1 });
    expect(wrong.errors).toEqual([expect.stringMatching(/WRONGPASS.*Check the user and password/)]);
    const malformed = await box.tripline(`worker --cluster ${address('s3cr/et')}`, { exit: 2 });
    const healthPort = await freePort();
    const joined = await worker('a', {}, `--health-port ${healthPort}`);
    await eventually('health', async () => (await fetch(`http://127.0.0.1:${healthPort}/healthz`)).ok);
    const loaded = await box.tripline(`${await box.trips('a.parquet')} --json`);

    expect(loaded.json).toMatchObject({ cluster: `rediss://127.0.0.1:${port}/2`, files: [countsOf(10)] });
    const said = [untrusted, wrong, malformed, joined, loaded].flatMap(({ stdout, stderr }) => [
      stdout,
      stderr,
    ]);
    expect(
      [...said, ...box.files().map((name) => readFileSync(box.path(name), 'latin1'))].join(),
    ).not.toContain('s3cr');
  });
});

test('a Redis that is down stops a run before its files, and not a dry run', async () => {
  const box = sandbox();
  await box.trips('a.parquet');
  const address = `127.0.0.1:${await freePort()}`;
  const words = `a.parquet --to lake --cluster redis://:s3cret@${address}`;
  const [down, plan, malformed] = await Promise.all([
    box.tripline(`${words} --json`, { exit: 1 }),
    box.tripline(`${words} --dry-run`),
    box.tripline('a.parquet --to lake --cluster http://127.0.0.1 --dry-run', { exit: 2 }),
  ]);

  expect(down.json).toMatchObject({ files: [], error: expect.stringMatching(/Cannot use Redis/) });
  expect(plan.stdout).toContain(`on redis://${address}, into`);
  expect(malformed.errors).toEqual([expect.stringContaining('--cluster')]);
});

test("a cluster's flags get a warning where there is no --cluster", async () => {
  const box = sandbox();
  const { json } = await box.tripline(`${await box.trips('a.parquet')} --to lake --min-workers 2 --json`);
  expect(json.warnings).toEqual([expect.stringMatching(/Without --cluster/)]);
});
