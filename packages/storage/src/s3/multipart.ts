import type { CompletedPart } from '@aws-sdk/client-s3';
import { TriplineError } from '@tripline/core';
import { statusOf, unless } from './errors.ts';
import { generationOf } from './objects.ts';
import type { Requests } from './requests.ts';

/** S3's limit. */
const MAX_PARTS = 10_000;
const PARTS_AT_ONCE = 4;

export interface Part {
  readonly target: { Bucket: string; Key: string; UploadId: string | undefined; PartNumber: number };
  readonly start: number;
  readonly end: number;
}

/** An upload that was to make a new object has found one. */
export class ObjectExistsError extends TriplineError {}

export function explainExisting(error: unknown): never {
  throw statusOf(error) === 412 ? new ObjectExistsError('The object exists already.') : error;
}

function abort(requests: Requests, Key: string | undefined, UploadId: string | undefined): Promise<unknown> {
  return requests.sendBriefly(({ client, sdk }) =>
    client
      .send(new sdk.AbortMultipartUploadCommand({ Bucket: requests.bucket, Key, UploadId }))
      .catch(unless([404], undefined)),
  );
}

/**
 * Aborts the unfinished uploads under a prefix, whose parts no listing shows but which are paid for. They cost only
 * space, so this gives up quietly where the account or the server does not allow it.
 */
export async function abortUploads(
  requests: Requests,
  Prefix: string,
  isMeant: (name: string | undefined) => boolean = () => true,
): Promise<void> {
  try {
    for (let after = {}, hasMore = true; hasMore;) {
      const page = await requests.sendBriefly(({ client, sdk }) =>
        client.send(new sdk.ListMultipartUploadsCommand({ Bucket: requests.bucket, Prefix, ...after })),
      );
      for (const { Key, UploadId } of page.Uploads ?? [])
        if (Key?.startsWith(Prefix) && isMeant(Key)) await abort(requests, Key, UploadId);
      after = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
      hasMore = Boolean(page.IsTruncated && page.NextKeyMarker);
    }
  } catch (error) {
    if (!(error instanceof TriplineError)) throw error;
  }
}

/** Makes an object of parts, for each of which `sendPart` gives the ETag. Returns its generation. A failure aborts it. */
export async function writeInParts(
  requests: Requests,
  {
    name,
    bytes,
    partBytes,
    ifAbsent,
  }: {
    readonly name: string;
    readonly bytes: number;
    readonly partBytes: number;
    readonly ifAbsent?: boolean;
  },
  sendPart: (part: Part) => Promise<string | undefined>,
): Promise<string> {
  const object = { Bucket: requests.bucket, Key: name };
  // R2 wants every part but the last to be of one size.
  const size = Math.max(partBytes, Math.ceil(bytes / MAX_PARTS));
  const { UploadId } = await requests.send(({ client, sdk }) =>
    client.send(new sdk.CreateMultipartUploadCommand(object)),
  );
  const Parts: CompletedPart[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const sendParts = async (): Promise<void> => {
    while (next * size < bytes && failures.length === 0) {
      const [start, PartNumber] = [next * size, ++next];
      const target = { ...object, UploadId, PartNumber };
      const ETag = await sendPart({ target, start, end: Math.min(start + size, bytes) });
      Parts[PartNumber - 1] = { PartNumber, ETag };
    }
  };
  try {
    // A part that is still on its way could outlive the abort, so all of them end first.
    await Promise.all(
      Array.from({ length: PARTS_AT_ONCE }, () =>
        sendParts().catch((error: unknown) => failures.push(error)),
      ),
    );
    if (failures.length > 0) throw failures[0];
    const reply = await requests.send(({ client, sdk }) =>
      client
        .send(
          new sdk.CompleteMultipartUploadCommand({
            ...object,
            UploadId,
            MultipartUpload: { Parts },
            IfNoneMatch: ifAbsent ? '*' : undefined,
          }),
        )
        .catch(explainExisting),
    );
    // A killed run may have begun the same object.
    await abortUploads(requests, name, (other) => other === name);
    return generationOf(reply);
  } catch (error) {
    await abort(requests, name, UploadId).catch(() => {});
    throw error;
  }
}
