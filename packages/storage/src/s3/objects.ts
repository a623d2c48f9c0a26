import { TriplineError } from '@tripline/core';
import type { StoredObject } from '../bucket/bucket.ts';
import { AccessDeniedError, regionIn, statusOf, unless } from './errors.ts';
import type { Requests } from './requests.ts';

/** The metadata that identifies a conditional write. */
export const WRITE_ID = 'tripline-write';
/** Begins the generation of an object that has no ETag, as a gateway serves the files that were put on its disk. */
const BY_TIME = 'modified-';

interface Facts {
  readonly ETag?: string;
  readonly LastModified?: Date;
}

/** Servers differ on quoting an ETag, and a proxy that compresses marks it as weak. Only listings give milliseconds. */
export function generationOf({ ETag, LastModified }: Facts): string {
  return ETag?.replace(/^W\/|"/g, '') || `${BY_TIME}${Math.floor(Number(LastModified) / 1000)}`;
}

/** For If-Match. */
export function etagOf(generation: string): string | undefined {
  return generation.startsWith(BY_TIME) ? undefined : `"${generation}"`;
}

/** Keys are listed URL-encoded, since XML cannot hold every character. A server that ignores the request says so. */
function decodeKey(key: string, encoding: string | undefined): string {
  return encoding === 'url' ? decodeURIComponent(key.replaceAll('+', ' ')) : key;
}

function listPage(
  requests: Requests,
  Prefix: string,
  page: { readonly MaxKeys?: number; readonly ContinuationToken?: string },
): Promise<{ objects: StoredObject[]; next?: string }> {
  return requests.send(async ({ client, sdk }) => {
    const reply = await client.send(
      new sdk.ListObjectsV2Command({ Bucket: requests.bucket, Prefix, EncodingType: 'url', ...page }),
    );
    const objects = (reply.Contents ?? []).map((item) => ({
      name: decodeKey(item.Key ?? '', reply.EncodingType),
      generation: generationOf(item),
      bytes: item.Size ?? 0,
    }));
    // Part of a listing must never pass for the whole, since a replacement removes the rows of what is missing.
    if (reply.IsTruncated === undefined || (reply.IsTruncated && !reply.NextContinuationToken)) {
      throw new TriplineError(
        `${requests.address} did not answer as S3 does to ListObjectsV2. Check AWS_ENDPOINT_URL.`,
      );
    }
    return { objects, next: reply.IsTruncated ? reply.NextContinuationToken : undefined };
  });
}

/** Every object whose name starts with `prefix`, in order of name. Not every server lists in that order. */
export async function listObjects(requests: Requests, prefix: string): Promise<StoredObject[]> {
  const objects: StoredObject[] = [];
  let ContinuationToken: string | undefined;
  do {
    const page = await listPage(requests, prefix, { ContinuationToken });
    objects.push(...page.objects);
    ContinuationToken = page.next;
  } while (ContinuationToken);
  return objects.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function unlessDenied(error: unknown): undefined {
  if (error instanceof AccessDeniedError) return undefined;
  throw error;
}

/** The first object under a prefix, if any. Undefined when the account may not list there. */
export async function peek(requests: Requests, prefix: string): Promise<StoredObject[] | undefined> {
  return (await listPage(requests, prefix, { MaxKeys: 1 }).catch(unlessDenied))?.objects;
}

/**
 * S3 denies a missing key to an account that may list only some prefixes. This makes a handler that asks a listing
 * whether the key is missing, or is a folder's name.
 */
export function unlessUnlisted(requests: Requests, name: string): (error: unknown) => Promise<undefined> {
  return async (error) => {
    if (!(error instanceof AccessDeniedError)) throw error;
    const found = await peek(requests, name);
    if (found ? found[0]?.name !== name : (await peek(requests, `${name}/`))?.length) return undefined;
    throw error;
  };
}

/** Undefined when there is no such object, and also when there is no such bucket. */
export function headObject(requests: Requests, name: string): Promise<StoredObject | undefined> {
  const target = { Bucket: requests.bucket, Key: name };
  return requests
    .send(async ({ client, sdk }) => {
      try {
        const reply = await client.send(new sdk.HeadObjectCommand(target));
        const [bytes, writeId] = [reply.ContentLength ?? 0, reply.Metadata?.[WRITE_ID]];
        return { name, generation: generationOf(reply), bytes, writeId };
      } catch (error) {
        if (statusOf(error) === 404) return undefined;
        // The answer to a HEAD has no body, so it takes a GET to learn the cause.
        if ([301, 400, 403].includes(statusOf(error) ?? 0) && !regionIn(error)) {
          const reply = await client.send(new sdk.GetObjectCommand({ ...target, Range: 'bytes=0-0' }));
          await reply.Body?.transformToByteArray();
        }
        throw error;
      }
    })
    .catch(unlessUnlisted(requests, name));
}

export async function deleteObject(requests: Requests, name: string): Promise<void> {
  await requests.send(({ client, sdk }) =>
    client
      .send(new sdk.DeleteObjectCommand({ Bucket: requests.bucket, Key: name }))
      .catch(unless([404], undefined)),
  );
}
