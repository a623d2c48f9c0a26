import { spawn } from 'node:child_process';
import { createHash, createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { freePort } from './mongod.ts';
import { eventually } from './process.ts';

const { TRIPLINE_CACHE_DIR, XDG_CACHE_HOME, CI } = process.env;
const CACHE = TRIPLINE_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'tripline');
const PROGRAM = join(CACHE, 'versitygw-1.8.0', 'versitygw');
const MISSING = 'The S3 server is not installed. Run scripts/s3-server.';

export const S3_KEY = { AWS_ACCESS_KEY_ID: 'tripline', AWS_SECRET_ACCESS_KEY: 'not-a-real-secret' };

/** Defines the tests where the server is installed. Elsewhere they are skipped, but in CI that fails. */
export function withS3(define: () => void): void {
  if (existsSync(PROGRAM)) return define();
  if (CI) throw new Error(MISSING);
  console.warn(MISSING);
  test.skip(MISSING, () => {});
}

type Headers = Record<string, string>;
export type Reply = { status: number; headers: Headers; body: Buffer };

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const escape = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
const tags = (xml: Buffer | string, tag: string) =>
  [...String(xml).matchAll(new RegExp(`<${tag}>(.*?)</${tag}>`, 'gs'))].map((match) => match[1]);
const unescapeXml = (text: string) =>
  text
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(
      /&(amp|lt|gt|quot|apos);/g,
      (_, name) => ({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" })[name],
    );

async function send(endpoint: string, method: string, path: string, headers: Headers, body): Promise<Reply> {
  const [answer] = await once(
    request(endpoint, { method, path, headers, agent: false }).end(body),
    'response',
  );
  return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
}

/** Signs with Signature Version 4, so that the tests share no client with tripline. */
function sign(endpoint: string, region: string, method: string, url: string, given: Headers, body): Headers {
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const headers = {
    ...given,
    host: new URL(endpoint).host,
    'x-amz-date': time,
    'x-amz-content-sha256': sha256(body),
  };
  const names = Object.keys(headers)
    .filter((name) => /^(host|x-amz-.*)$/.test(name))
    .sort();
  const [path, search] = url.split('?');
  const query = [...new URLSearchParams(search)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map((pair) => pair.map(escape).join('='))
    .join('&');
  const lines = [
    method,
    path,
    query,
    ...names.map((name) => `${name}:${headers[name]}`),
    '',
    names.join(';'),
    sha256(body),
  ];
  const scope = [time.slice(0, 8), region, 's3', 'aws4_request'];
  const signature = [
    ...scope,
    ['AWS4-HMAC-SHA256', time, scope.join('/'), sha256(lines.join('\n'))].join('\n'),
  ]
    .reduce(
      (key: Buffer, text) => createHmac('sha256', key).update(text).digest(),
      Buffer.from(`AWS4${S3_KEY.AWS_SECRET_ACCESS_KEY}`),
    )
    .toString('hex');
  const credential = [S3_KEY.AWS_ACCESS_KEY_ID, ...scope].join('/');
  return {
    ...headers,
    authorization: `AWS4-HMAC-SHA256 Credential=${credential}, SignedHeaders=${names.join(';')}, Signature=${signature}`,
  };
}

/** A bucket, as plain HTTP reaches it. */
export class S3TestBucket {
  readonly name: string;
  readonly address: string;
  readonly #server: { endpoint: string; region: string };

  constructor(server: { endpoint: string; region: string }, name: string) {
    this.name = name;
    this.address = `s3://${name}`;
    this.#server = server;
  }

  async call(method: string, name: string, query = '', body: string | Uint8Array = ''): Promise<Buffer> {
    const { endpoint, region } = this.#server;
    const url = `/${this.name}${name && `/${name.split('/').map(escape).join('/')}`}${query && `?${query}`}`;
    const reply = await send(endpoint, method, url, sign(endpoint, region, method, url, {}, body), body);
    if (reply.status < 300) return reply.body;
    throw Object.assign(new Error(`${method} ${url}: ${reply.status} ${reply.body}`), {
      status: reply.status,
    });
  }

  /** Returns the object's address. */
  async put(name: string, body: string | Uint8Array): Promise<string> {
    await this.call('PUT', name, '', body);
    return `${this.address}/${name}`;
  }

  get(name: string): Promise<Buffer> {
    return this.call('GET', name);
  }

  async remove(name: string): Promise<void> {
    await this.call('DELETE', name);
  }

  async list(prefix = '', after = ''): Promise<{ name: string; generation: string }[]> {
    const page = await this.call(
      'GET',
      '',
      `list-type=2&prefix=${escape(prefix)}${after && `&continuation-token=${escape(after)}`}`,
    );
    const objects = tags(page, 'Contents').map((item) => ({
      name: unescapeXml(tags(item, 'Key')[0]),
      generation: `${tags(item, 'ETag')} ${tags(item, 'LastModified')}`,
    }));
    const [next] = tags(page, 'NextContinuationToken');
    return next ? [...objects, ...(await this.list(prefix, next))] : objects;
  }

  async names(prefix = ''): Promise<string[]> {
    return (await this.list(prefix)).map(({ name }) => name);
  }

  /** The keys of unfinished multipart uploads. */
  async uploads(): Promise<string[]> {
    return tags(await this.call('GET', '', 'uploads='), 'Key');
  }

  /** Lets anybody do this, unsigned. */
  async allow(...Action: string[]): Promise<void> {
    const Resource = [`arn:aws:s3:::${this.name}`, `arn:aws:s3:::${this.name}/*`];
    await this.call(
      'PUT',
      '',
      'policy=',
      JSON.stringify({ Statement: [{ Effect: 'Allow', Principal: '*', Action, Resource }] }),
    );
  }

  /** Makes a local folder hold just what lies under a prefix. */
  async mirror(prefix: string, folder: string): Promise<string> {
    const objects = new Map<string, Buffer>();
    for (const name of await this.names(prefix)) {
      // A run may be moving it.
      const bytes = await this.get(name).catch((error) =>
        error.status === 404 ? undefined : Promise.reject(error),
      );
      if (bytes) objects.set(join(folder, name.slice(prefix.length)), bytes);
    }
    rmSync(folder, { recursive: true, force: true });
    for (const [path, bytes] of objects) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
    }
    return folder;
  }
}

/** versitygw on loopback, over a temporary folder. `env` sends tripline to it. */
export async function startS3(region = 'us-east-1') {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'tripline-s3-'))];
  const endpoint = `http://127.0.0.1:${port}`;
  const env = { ROOT_ACCESS_KEY: S3_KEY.AWS_ACCESS_KEY_ID, ROOT_SECRET_KEY: S3_KEY.AWS_SECRET_ACCESS_KEY };
  const flags = ['--port', `127.0.0.1:${port}`, '--region', region, '--quiet', 'posix', folder];
  const child = spawn(PROGRAM, flags, { stdio: 'ignore', env });
  const exited = once(child, 'exit');
  const stop = async () => {
    await Promise.all([exited, child.kill('SIGKILL')]);
    rmSync(folder, { recursive: true, force: true });
  };
  await eventually('the S3 server', () => send(endpoint, 'GET', '/', {}, '').catch(() => false)).catch(
    (error) => stop().then(() => Promise.reject(error)),
  );
  return {
    ...{ endpoint, region, folder, stop },
    env: { ...S3_KEY, AWS_ENDPOINT_URL: endpoint },
    async bucket(name = `test-${randomBytes(6).toString('hex')}`) {
      const bucket = new S3TestBucket({ endpoint, region }, name);
      await bucket.call('PUT', '');
      return bucket;
    },
  };
}

export type S3 = Awaited<ReturnType<typeof startS3>>;

export interface Exchange {
  /** As `METHOD /decoded/path?query`. */
  readonly line: string;
  /** Changes to these reach the server. */
  readonly headers: Headers;
  readonly body: Buffer;
  readonly response: ServerResponse;
  /** Sends the request on, signed again, and gives the server's reply. */
  pass(): Promise<Reply>;
}

export const s3Error = (status: number, code: string, headers: Headers = {}): Reply => ({
  ...{ status, headers },
  body: Buffer.from(`<Error><Code>${code}</Code><Message>As the test asked</Message></Error>`),
});

/** Stands before the server, to note requests and to do what it never does. A `handle` that gives no reply cuts the connection. */
export async function startS3Front({ endpoint, region }: S3) {
  const front = {
    endpoint: '',
    requests: [] as string[],
    handle: (({ pass }) => pass()) as (exchange: Exchange) => Reply | void | Promise<Reply | void>,
    stop: () => void server.close().closeAllConnections(),
  };
  const relay = async (incoming: IncomingMessage, response: ServerResponse) => {
    const { method, url } = incoming;
    const [headers, body] = [incoming.headers as Headers, await buffer(incoming)];
    const line = `${method} ${decodeURIComponent(url)}`;
    front.requests.push(line);
    const pass = () =>
      send(
        endpoint,
        method,
        url,
        headers.authorization ? sign(endpoint, region, method, url, headers, body) : headers,
        body,
      );
    const reply = await front.handle({ line, headers, body, response, pass });
    if (reply) response.writeHead(reply.status, reply.headers).end(reply.body);
    else response.destroy();
  };
  const server = createServer((incoming, response) =>
    relay(incoming, response).catch(() => response.destroy()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  front.endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return front;
}
