import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { GetObjectCommandOutput } from '@aws-sdk/client-s3';
import { TriplineError, codeOf } from '@tripline/core';
import { TransientError } from '@tripline/engine';
import type { StoredObject } from '../bucket/bucket.ts';
import type { Connection } from './connect.ts';
import { unless } from './errors.ts';
import { etagOf, generationOf } from './objects.ts';
import type { Requests } from './requests.ts';

const WRITE_BYTES = 1 << 20;

type Reply = GetObjectCommandOutput & { readonly Body: Readable };

/** Undefined unless the ETag is the MD5 of the bytes. It is not after a multipart upload, with KMS, or in a directory bucket. */
export function md5In(reply: GetObjectCommandOutput, bucket: string): string | undefined {
  const isPlain = (reply.ServerSideEncryption ?? 'AES256') === 'AES256' && !bucket.endsWith('--x-s3');
  return isPlain ? /^[0-9a-f]{32}$/.exec(generationOf(reply))?.[0] : undefined;
}

/** Asks for some bytes of exactly this generation. Undefined when it is gone. */
async function openRange(
  { client, sdk }: Connection,
  { bucket, address }: Requests,
  object: StoredObject,
  [start, end]: readonly [number, number],
  abortSignal: AbortSignal,
): Promise<Reply | undefined> {
  const Range = start > 0 || end < object.bytes ? `bytes=${start}-${end - 1}` : undefined;
  const input = { Bucket: bucket, Key: object.name, IfMatch: etagOf(object.generation), Range };
  const reply = (await client
    .send(new sdk.GetObjectCommand(input), { abortSignal })
    .catch(unless([404, 412, 416], undefined))) as Reply | undefined;
  if (!reply) return undefined;
  // These checks hold where a server or a proxy ignores If-Match or Range.
  const isSame = generationOf(reply) === object.generation;
  if (isSame && (!Range || reply.ContentRange?.startsWith(`bytes ${start}-${end - 1}/`))) return reply;
  reply.Body.destroy();
  if (isSame) throw new TriplineError(`${address} sent other bytes of ${object.name} than were asked for.`);
  return undefined;
}

/** Undefined when that generation is gone. */
export function readRange(
  requests: Requests,
  object: StoredObject,
  start: number,
  end: number,
): Promise<Buffer | undefined> {
  const range = [start, Math.min(end, object.bytes)] as const;
  return requests.send(async (connection) => {
    const reply = await openRange(connection, requests, object, range, requests.signal);
    const bytes = reply && Buffer.concat((await reply.Body.toArray()) as Buffer[]);
    if (bytes && bytes.length !== range[1] - start)
      throw new TransientError(`${requests.address}/${object.name} was cut short on its way here.`);
    return bytes;
  });
}

/** Saves exactly that generation, and goes on where a connection broke. Returns false when the generation is gone. */
export async function download(
  requests: Requests,
  object: StoredObject,
  path: string,
  signal: AbortSignal,
  progress: (bytes: number) => void,
): Promise<boolean> {
  const file = await open(path, 'w');
  let [saved, hash] = [0, createHash('md5')];
  const save = async (chunks: Buffer[]): Promise<void> => {
    const bytes = Buffer.concat(chunks.splice(0));
    for (let done = 0; done < bytes.length;)
      done += (await file.write(bytes, done, bytes.length - done, saved + done)).bytesWritten;
    hash.update(bytes);
    progress((saved += bytes.length));
  };
  const saveBody = async (body: AsyncIterable<Buffer>): Promise<void> => {
    const chunks: Buffer[] = [];
    let received = saved;
    try {
      for await (const chunk of body) {
        chunks.push(chunk);
        if ((received += chunk.length) - saved >= WRITE_BYTES) await save(chunks);
      }
    } finally {
      await save(chunks);
    }
  };
  const attempt = async (connection: Connection): Promise<boolean> => {
    for (;;) {
      const before = saved;
      const reply = await openRange(connection, requests, object, [saved, object.bytes], signal);
      if (!reply) return false;
      try {
        await saveBody(reply.Body);
      } catch (error) {
        if (saved === before || !/^(ECONNRESET|UND_ERR_SOCKET)$/.test(String(codeOf(error)))) throw error;
      }
      // A break after some progress is no outage, however many a long download meets.
      if (saved > before && saved < object.bytes) continue;
      const md5 = md5In(reply, requests.bucket);
      if (saved === object.bytes && (!md5 || md5 === hash.digest('hex'))) return true;
      [saved, hash] = [0, createHash('md5')];
      await file.truncate();
      throw new TransientError(`${requests.address}/${object.name} was damaged on its way here.`);
    }
  };
  try {
    const isWhole = await requests.send((connection) =>
      attempt(connection).finally(() => signal.throwIfAborted()),
    );
    if (isWhole) await file.sync();
    return isWhole;
  } finally {
    await file.close();
  }
}
