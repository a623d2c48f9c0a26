import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import tls from 'node:tls';
import { needing } from './support/needs.ts';
import { startS3, withS3 } from './support/s3.ts';
import { sandbox } from './support/sandbox.ts';

const withOpenssl = needing('openssl', spawnSync('openssl', ['version']).status === 0, describe);

/** A proxy whose tunnels all end at one port of loopback, so that the endpoint's name is never looked up. */
async function startProxy(box, port: number) {
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=s3.test -addext subjectAltName=DNS:s3.test';
  execFileSync('openssl', [...request.split(' '), '-keyout', box.path('key'), '-out', box.path('cert')], {
    stdio: 'ignore',
  });
  const join = (socket, to: number) =>
    socket
      .on('error', () => {})
      .pipe(net.connect(to, '127.0.0.1').on('error', () => {}))
      .pipe(socket);
  const secure = tls.createServer({ key: box.read('key'), cert: box.read('cert') }, (socket) =>
    join(socket, port),
  );
  const proxy = http.createServer().on('connect', ({ headers }, socket) => {
    if (headers['proxy-authorization'] !== `Basic ${btoa('me:hunter2')}`)
      return socket.end('HTTP/1.1 407 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    join(socket, secure.address().port);
  });
  for (const server of [secure, proxy]) {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    box.defer(() => void server.close());
  }
  return `127.0.0.1:${proxy.address().port}`;
}

withS3(() =>
  withOpenssl('S3 behind a proxy', () => {
    test('inputs and a lake go through HTTPS_PROXY, and a refusal is explained without the password', async () => {
      const [box, server] = [sandbox({ server: 'managed' }), await startS3()];
      box.defer(server.stop);
      const bucket = await server.bucket();
      await bucket.put("in (1)/a b+c%'.csv", 'id\n1\n2\n');
      const proxy = await startProxy(box, Number(new URL(server.endpoint).port));
      const [input, to] = [`${bucket.address}/in (1)`, `${bucket.address}/lake`];
      const load = (password: string, exit: number) => {
        const address = `http://me:${password}@${proxy}`;
        const env = {
          ...server.env,
          ...{ HTTPS_PROXY: address, https_proxy: address, NO_PROXY: 'other.test', no_proxy: 'other.test' },
          AWS_ENDPOINT_URL: 'https://s3.test',
          NODE_EXTRA_CA_CERTS: box.path('cert'),
        };
        return box.start(['load', input, '--table', 't', '--to', to, '--json'], { env }).ended(exit);
      };
      expect((await load('hunter2', 0)).json.files).toMatchObject([{ loaded: 2 }]);
      expect((await bucket.names('lake/t/')).filter((name) => name.endsWith('.parquet'))).toHaveLength(1);
      const { stdout, stderr } = await load('hunter3', 1);
      expect(stderr).toContain('answered 407');
      expect(stdout + stderr).not.toContain('hunter3');
    });
  }),
);
