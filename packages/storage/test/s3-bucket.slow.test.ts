import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { S3_KEY, s3Error, startS3, startS3Front, withS3 } from '../../../test/support/s3.ts';
import { S3Bucket } from '../src/s3/bucket.ts';

const MIB = 2 ** 20;
const { signal } = new AbortController();

withS3(() => {
  let server, front, store, bucket: S3Bucket, file: string;
  const open = (limits = {}) => new S3Bucket(store.name, { signal, access: 'write', limits });
  const write = (text, version?) => bucket.replace('t/a', text && Buffer.from(text), version);
  const version = async () => (await bucket.read('t/a')).generation;
  const download = async () => bucket.download(await bucket.stat('big'), file, signal, () => {});
  /** Handles the first request that matches, and passes the others. */
  const once = (pattern, handle) => {
    front.handle = (exchange) => {
      if (!pattern.test(exchange.line)) return exchange.pass();
      front.handle = ({ pass }) => pass();
      return handle(exchange);
    };
  };
  const strip = (header, method = '') => {
    front.handle = ({ line, headers, pass }) => (line.startsWith(method) && delete headers[header], pass());
  };
  const sendHalf = async ({ response }, { status, headers, body }) => {
    await new Promise((sent) =>
      response.writeHead(status, headers).write(body.subarray(0, body.length / 2), sent),
    );
  };

  beforeAll(async () => {
    server = await startS3();
    front = await startS3Front(server);
    file = join(server.folder, 'local');
    Object.assign(process.env, S3_KEY, { AWS_ENDPOINT_URL: front.endpoint });
  });
  afterAll(() => (front.stop(), server.stop()));
  beforeEach(async () => {
    Object.assign(front, { requests: [], handle: ({ pass }) => pass() });
    store = await server.bucket();
    bucket = open();
  });

  describe.each(['honours', 'ignores'])('a server that %s a conditional DELETE', (how) => {
    beforeEach(() => how === 'ignores' && strip('if-match', 'DELETE'));

    test('the same bytes get a new version, and a stale write or removal fails', async () => {
      expect([await write('{}'), await write('{}')]).toEqual([true, false]);
      const first = await version();
      expect(await write('{}', first)).toBe(true);
      expect([await write('[]', first), await write(null, first)]).toEqual([false, false]);
      expect(String((await bucket.read('t/a')).bytes)).toBe('{}');
      expect(JSON.parse(await store.get('t/a'))).toEqual({});
      const second = await version();
      expect(await write(null, second)).toBe(true);
      expect(await store.names()).toEqual(how === 'ignores' ? ['t/a'] : []);
      expect([await bucket.read('t/a'), await write('1', second), await write('2')]).toEqual([
        undefined,
        false,
        true,
      ]);
    });

    test('rivals lose no update', async () => {
      const add = async (own) => {
        for (;;) {
          const seen = await own.read('t/a');
          if (await own.replace('t/a', Buffer.from(`${Number(seen?.bytes ?? 0) + 1}`), seen?.generation))
            return;
        }
      };
      await Promise.all(Array.from({ length: 6 }, () => add(open())));
      expect(Number(await store.get('t/a'))).toBe(6);
    });
  });

  test.each(['If-Match', 'If-None-Match'])(
    'a server that ignores %s is refused, and nothing is written',
    async (header) => {
      strip(header.toLowerCase());
      await expect(write('{}')).rejects.toThrow(`ignores ${header} on a write`);
      expect(await store.names()).toEqual([]);
    },
  );

  test.each([
    ['a 500 in place of its reply', async ({ pass }) => (await pass(), s3Error(500, 'InternalError'))],
    ['a 409', () => s3Error(409, 'ConditionalRequestConflict')],
    ['a 503', () => s3Error(503, 'SlowDown')],
  ])('a conditional write succeeds after %s', async (_, handle) => {
    once(/^PUT .*t\/a/, handle);
    expect(await write('1')).toBe(true);
    once(/^PUT .*t\/a/, handle);
    expect(await write('2', await version())).toBe(true);
    expect(Number(await store.get('t/a'))).toBe(2);
  });

  test('a listing has every page', async () => {
    const names = Array.from({ length: 1005 }, (_, i) => `k${1000 + i}`);
    for (const name of names) writeFileSync(join(server.folder, store.name, name), '');
    expect((await bucket.list('k')).map(({ name }) => name)).toEqual(names);
    expect(front.requests).toHaveLength(2);
  });

  test('odd keys are listed, read and copied', async () => {
    const names = [
      'a b',
      'a+b',
      'a%2Bb',
      '100%',
      'a#b',
      'a?b',
      'é日本😀',
      '[a]*{b}',
      "a&<'b",
      'k=v/x',
    ].sort();
    for (const name of names) await store.put(`d/${name}`, name);
    expect((await bucket.list('d/')).map(({ name }) => name.slice(2))).toEqual(names);
    for (const name of names) {
      await bucket.copy(`d/${name}`, `e/${name}`);
      expect(String((await bucket.read(`e/${name}`)).bytes)).toBe(name);
    }
  });

  test('slashes and dots in a key reach the server as they are', async () => {
    front.handle = () => s3Error(404, 'NoSuchKey');
    await bucket.read('/a//b/../c');
    expect(front.requests[0]).toContain(`/${store.name}//a//b/../c`);
  });

  test.each(['breaks', 'stalls'])('a download that %s goes on where it stopped', async (how) => {
    const bytes = randomBytes(3 * MIB);
    await store.put('big', bytes);
    if (how === 'stalls') bucket = open({ silenceMs: 2000 });
    let range;
    once(/^GET/, async (exchange) => {
      once(/^GET/, ({ headers, pass }) => ((range = headers.range), pass()));
      await sendHalf(exchange, await exchange.pass());
      if (how === 'stalls') await new Promise(() => {});
    });
    expect(await download()).toBe(true);
    expect(readFileSync(file).equals(bytes)).toBe(true);
    expect(range).toMatch(/^bytes=[1-9]/);
  });

  test.each(['honours', 'ignores'])('versions are not mixed where the server %s If-Match', async (how) => {
    await store.put('big', randomBytes(MIB));
    const object = await bucket.stat('big');
    once(/^GET/, async (exchange) => {
      if (how === 'ignores') strip('if-match');
      await sendHalf(exchange, await exchange.pass());
      await store.put('big', randomBytes(MIB));
    });
    expect([await download(), await bucket.readRange(object, 5, 10)]).toEqual([false, undefined]);
  });

  test('a damaged download is made again', async () => {
    await store.put('big', 'sound');
    once(/^GET/, async ({ pass }) => ({ ...(await pass()), body: Buffer.from('wrong') }));
    await download();
    expect(readFileSync(file, 'utf8')).toBe('sound');
  });

  test('a large file is uploaded and copied in parts, and a failure aborts either', async () => {
    const bytes = randomBytes(11 * MIB);
    writeFileSync(file, bytes);
    bucket = open({ uploadPartBytes: 5 * MIB, copyPartBytes: 5 * MIB });
    for (const [name, make] of [
      ['a', () => bucket.upload('a', file)],
      ['b', () => bucket.copy('a', 'b')],
    ] as const) {
      once(/partNumber=2/, () => s3Error(403, 'AccessDenied'));
      await expect(make()).rejects.toThrow('Permission is denied');
      expect([await store.uploads(), await store.names(name)]).toEqual([[], []]);
      await store.call('POST', name, 'uploads=');
      once(/partNumber=2/, () => s3Error(503, 'SlowDown'));
      await make();
      expect((await store.get(name)).equals(bytes)).toBe(true);
      expect(await store.uploads()).toEqual([]);
    }
  });

  test('a missing bucket is not a missing object', async () => {
    store = { name: 'missing' };
    await expect(open().stat('a')).rejects.toThrow('There is no bucket s3://missing');
    await expect(open().read('a')).rejects.toThrow('There is no bucket s3://missing');
  });

  test('a redirect to another region is followed, once', async () => {
    await store.put('a', 'x');
    front.handle = ({ headers, pass }) =>
      headers.authorization.includes('/eu-west-2/')
        ? pass()
        : s3Error(301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-west-2' });
    expect([await bucket.stat('a'), await bucket.stat('a')]).toMatchObject([{ bytes: 1 }, { bytes: 1 }]);
    expect(front.requests).toHaveLength(3);
  });
});
