import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { CreateReadStreamOptions, File } from '@google-cloud/storage';
import { TriplineError, codeOf } from '@tripline/core';
import { TransientError } from '@tripline/engine';
import type { StoredObject } from '../bucket/bucket.ts';

export const SILENCE_MS = 60_000;
/** Larger files go by a resumable upload, which costs one more request and has no limit on its time. */
const MAX_SIMPLE_UPLOAD_BYTES = 1 << 20;

/** Gives `work` a signal that aborts when it has not called `moved` for too long. */
async function whileMoving(
  address: string,
  outer: AbortSignal,
  work: (signal: AbortSignal, moved: () => void) => Promise<void>,
): Promise<void> {
  const stall = new AbortController();
  const timer = setTimeout(() => stall.abort(), SILENCE_MS);
  try {
    await work(AbortSignal.any([outer, stall.signal]), () => void timer.refresh());
  } catch (error) {
    outer.throwIfAborted();
    throw stall.signal.aborted
      ? new TransientError(`${address} was silent for ${SILENCE_MS / 1000} s.`)
      : error;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Streams the stored bytes. The client's own stream throws an uncatchable error if destroyed before the response comes.
 */
function storedBytes(
  file: File,
  range?: CreateReadStreamOptions,
  onGeneration?: (generation: string) => void,
): Readable {
  const [source, out] = [
    file.createReadStream({ ...range, validation: false, decompress: false }),
    new PassThrough(),
  ];
  source.on('error', (error) => out.destroy(error));
  source.once('response', ({ headers }: { headers: Record<string, string> }) => {
    onGeneration?.(headers['x-goog-generation']);
    if (out.destroyed) setImmediate(() => source.destroy());
    else out.once('close', () => source.destroy());
  });
  return source.pipe(out);
}

export async function readBytes(
  file: File,
  outer: AbortSignal,
  range?: { readonly start: number; readonly end: number },
): Promise<{ bytes: Buffer; generation: string }> {
  const chunks: Buffer[] = [];
  let generation = '';
  await whileMoving(file.cloudStorageURI.href, outer, (signal, moved) =>
    pipeline(
      storedBytes(file, range && { start: range.start, end: range.end - 1 }, (seen) => (generation = seen)),
      async (source: AsyncIterable<Buffer>) => {
        for await (const chunk of source) {
          chunks.push(chunk);
          moved();
        }
      },
      { signal },
    ),
  );
  return { bytes: Buffer.concat(chunks), generation };
}

/** Checks the stored bytes against `object`, and writes them with their Content-Encoding undone. */
export async function downloadFile(
  file: File,
  object: StoredObject,
  path: string,
  outer: AbortSignal,
  progress?: (bytes: number) => void,
): Promise<void> {
  const address = `gs://${file.bucket.name}/${object.name}`;
  // MD5 is preferred because it is native code, and the client's CRC32C is JavaScript.
  const [md5, crc32c] = [createHash('md5'), file.crc32cGenerator()];
  let bytes = 0;
  await whileMoving(address, outer, (signal, moved) => {
    async function* checked(source: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
      for await (const chunk of source) {
        (object.md5 ? md5 : crc32c).update(chunk);
        bytes += chunk.length;
        progress?.(bytes);
        moved();
        yield chunk;
      }
      const matches = object.md5
        ? md5.digest('base64') === object.md5
        : !object.crc32c || crc32c.validate(object.crc32c);
      if (!matches || bytes !== object.bytes)
        throw new TransientError(`${address} was damaged on its way here.`);
    }
    const decoder = object.isGzipped ? createGunzip() : new PassThrough();
    return pipeline(storedBytes(file), checked, decoder, createWriteStream(path, { flush: true }), {
      signal,
    });
  }).catch((error: unknown) => {
    if (!String(codeOf(error)).startsWith('Z_')) throw error;
    throw new TriplineError(`${address} has Content-Encoding gzip, and is not sound gzip. Upload it again.`);
  });
}

export async function digestFile(path: string): Promise<{ bytes: number; md5: string }> {
  const hash = createHash('md5');
  let bytes = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { bytes, md5: hash.digest('base64') };
}

/** The server refuses bytes that do not have this MD5, so a damaged object never becomes visible. */
export function uploadFile(
  file: File,
  path: string,
  { bytes, md5, ifAbsent }: { readonly bytes: number; readonly md5: string; readonly ifAbsent?: boolean },
  outer: AbortSignal,
): Promise<void> {
  return whileMoving(file.cloudStorageURI.href, outer, (signal, moved) => {
    const upload = file.createWriteStream({
      resumable: bytes > MAX_SIMPLE_UPLOAD_BYTES,
      validation: false,
      ...(ifAbsent && { preconditionOpts: { ifGenerationMatch: 0 } }),
      metadata: { md5Hash: md5, contentType: 'application/octet-stream' },
    });
    return pipeline(createReadStream(path), upload.on('progress', moved), { signal });
  });
}
