import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { TriplineError } from '@tripline/core';
import { TransientError } from '@tripline/engine';
import type { Content, StoredObject } from '../bucket/bucket.ts';
import { nameOf, statusOf } from './errors.ts';
import { explainExisting, writeInParts } from './multipart.ts';
import { etagOf, generationOf } from './objects.ts';
import type { Requests } from './requests.ts';

/** The server refuses bytes that do not have this MD5, so a damaged object never becomes visible. */
export function checkedBody(Body: Uint8Array): { Body: Uint8Array; ContentMD5: string } {
  return { Body, ContentMD5: createHash('md5').update(Body).digest('base64') };
}

async function readPart(file: FileHandle, start: number, end: number): Promise<Uint8Array> {
  const bytes = Buffer.allocUnsafe(end - start);
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await file.read(bytes, done, bytes.length - done, start + done);
    if (bytesRead === 0) throw new TriplineError('A file shrank while it was being uploaded.');
    done += bytesRead;
  }
  return bytes;
}

/** With `ifAbsent`, it throws an `ObjectExistsError` where there is an object already. */
export async function upload(
  requests: Requests,
  name: string,
  path: string,
  ifAbsent: boolean = false,
): Promise<Content> {
  const [abortSignal, partBytes] = [requests.signal, requests.limits.uploadPartBytes];
  const file = await open(path);
  try {
    const { size: bytes } = await file.stat();
    if (bytes <= partBytes) {
      const input = { Bucket: requests.bucket, Key: name, ...checkedBody(await readPart(file, 0, bytes)) };
      const reply = await requests.send(({ client, sdk }) =>
        client
          .send(new sdk.PutObjectCommand({ ...input, IfNoneMatch: ifAbsent ? '*' : undefined }), {
            abortSignal,
          })
          .catch(explainExisting),
      );
      return { bytes, generation: generationOf(reply) };
    }
    const generation = await writeInParts(requests, { name, bytes, partBytes, ifAbsent }, async (part) => {
      const input = { ...part.target, ...checkedBody(await readPart(file, part.start, part.end)) };
      const reply = await requests.send(({ client, sdk }) =>
        client.send(new sdk.UploadPartCommand(input), { abortSignal }),
      );
      return reply.ETag;
    });
    return { bytes, generation };
  } catch (error) {
    abortSignal.throwIfAborted();
    throw error;
  } finally {
    await file.close();
  }
}

/** The source of a copy was replaced or removed. */
export class SourceChangedError extends TransientError {}

/** Copies exactly that generation, on the server. */
export async function copy(requests: Requests, source: StoredObject, name: string): Promise<Content> {
  const { bucket, address, limits } = requests;
  const { bytes } = source;
  const from = {
    CopySource: `${bucket}/${source.name.split('/').map(encodeURIComponent).join('/')}`,
    CopySourceIfMatch: etagOf(source.generation),
  };
  const explain = (error: unknown): never => {
    if (statusOf(error) !== 412 && nameOf(error) !== 'NoSuchKey') throw error;
    throw new SourceChangedError(`${address}/${source.name} changed while it was being copied.`);
  };
  if (bytes <= limits.copyPartBytes) {
    const reply = await requests.send(({ client, sdk }) =>
      client.send(new sdk.CopyObjectCommand({ Bucket: bucket, Key: name, ...from })).catch(explain),
    );
    // S3 answers 200 before it copies, so only the answer's body says that the copy was made.
    if (!reply.CopyObjectResult) throw new TransientError(`${address} did not finish a copy to ${name}.`);
    return { bytes, generation: generationOf(reply.CopyObjectResult) };
  }
  const partBytes = limits.copyPartBytes;
  const generation = await writeInParts(
    requests,
    { name, bytes, partBytes },
    async ({ target, start, end }) => {
      const input = { ...target, ...from, CopySourceRange: `bytes=${start}-${end - 1}` };
      const reply = await requests.send(({ client, sdk }) =>
        client.send(new sdk.UploadPartCopyCommand(input)).catch(explain),
      );
      return reply.CopyPartResult?.ETag;
    },
  );
  return { bytes, generation };
}
