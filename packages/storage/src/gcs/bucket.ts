import { createHash } from 'node:crypto';
import type { Bucket as ClientBucket, File, FileMetadata } from '@google-cloud/storage';
import { messageOf } from '@tripline/core';
import { RunStoppedError, TransientError } from '@tripline/engine';
import type { Bucket, BucketOptions, Content, StoredObject } from '../bucket/bucket.ts';
import { emulatorEndpoint, requireCredentials } from '../google/credentials.ts';
import { isPermissionDenied, statusOf, translateGoogleError } from '../google/errors.ts';
import { ConditionalWrites, ThrottledError } from './conditional-writes.ts';
import { SILENCE_MS, digestFile, downloadFile, readBytes, uploadFile } from './transfer.ts';

const WRITE_ID = 'tripline-write';
const LISTED_FIELDS = 'nextPageToken,items(name,generation,size,md5Hash,crc32c,contentEncoding)';
/** A signal that never aborts. Small requests go on after an interrupt, so that the lease can still be released. */
const NEVER = new AbortController().signal;

function objectOf({
  name = '',
  generation,
  size,
  md5Hash,
  crc32c,
  contentEncoding,
  metadata,
}: FileMetadata): StoredObject {
  return {
    name,
    generation: String(generation),
    bytes: Number(size ?? 0),
    md5: md5Hash || undefined,
    crc32c,
    isGzipped: contentEncoding === 'gzip',
    writeId: metadata?.[WRITE_ID]?.toString(),
  };
}

async function connect(name: string): Promise<ClientBucket> {
  const { Storage } = await import('@google-cloud/storage');
  const apiEndpoint = emulatorEndpoint('STORAGE_EMULATOR_HOST');
  const client = new Storage({ apiEndpoint, timeout: SILENCE_MS, retryOptions: { autoRetry: false } });
  // The client reads that variable as the API's root in some requests, and as the host in others.
  if (apiEndpoint) Object.assign(client, { baseUrl: `${apiEndpoint}/storage/v1` });
  else await requireCredentials(client.authClient, `gs://${name}`);
  return client.bucket(name);
}

/** A Cloud Storage bucket. It needs permissions on objects only. */
export class GcsBucket implements Bucket {
  readonly address: string;
  readonly #name: string;
  readonly #options: BucketOptions;
  readonly #writes = new ConditionalWrites(this);
  #client?: Promise<ClientBucket>;
  #isThere = false;

  constructor(name: string, options: BucketOptions) {
    this.address = `gs://${name}`;
    this.#name = name;
    this.#options = options;
  }

  stat(name: string): Promise<StoredObject | undefined> {
    return this.#ifPresent(name, async (file) => objectOf((await file.getMetadata())[0]));
  }

  /** Every object whose name starts with `prefix`, in order of name. */
  async list(prefix: string): Promise<StoredObject[]> {
    const objects: StoredObject[] = [];
    let pageToken: string | undefined;
    do {
      const page = await this.#page(prefix, 1000, pageToken);
      objects.push(...(page.items ?? []).map(objectOf));
      pageToken = page.nextPageToken;
    } while (pageToken);
    return objects;
  }

  listIfAllowed(prefix: string): Promise<StoredObject[] | undefined> {
    return this.list(prefix).catch((error: unknown) => {
      if (isPermissionDenied(error)) return undefined;
      throw error;
    });
  }

  read(name: string): Promise<{ bytes: Buffer; generation: string } | undefined> {
    return this.#ifPresent(name, (file) => readBytes(file, NEVER));
  }

  /** Undefined when that generation is gone. */
  readRange({ name, generation }: StoredObject, start: number, end: number): Promise<Buffer | undefined> {
    const { signal } = this.#options;
    return this.#ifPresent(
      name,
      async (file) => (await readBytes(file, signal, { start, end })).bytes,
      generation,
    );
  }

  /** False when that generation is gone. */
  async download(
    object: StoredObject,
    path: string,
    signal: AbortSignal,
    progress?: (bytes: number) => void,
  ): Promise<boolean> {
    const save = (file: File): Promise<true> =>
      downloadFile(file, object, path, signal, progress).then(() => true);
    return (await this.#ifPresent(object.name, save, object.generation)) ?? false;
  }

  async upload(name: string, path: string): Promise<Content> {
    const digest = await digestFile(path);
    await this.#request((bucket) => uploadFile(bucket.file(name), path, digest, this.#options.signal));
    return digest;
  }

  async uploadIfAbsent(name: string, path: string): Promise<boolean> {
    const digest = await digestFile(path);
    return this.#request((bucket) =>
      uploadFile(bucket.file(name), path, { ...digest, ifAbsent: true }, this.#options.signal).then(
        () => true,
        unless([412], false),
      ),
    );
  }

  replace(name: string, bytes: Uint8Array | null, generation: string | undefined): Promise<boolean> {
    return this.#writes.replace(name, bytes, generation);
  }

  /**
   * Writes JSON only if the object still has that generation, or with none, only if it is absent. Returns whether it
   * wrote.
   */
  writeIf(
    name: string,
    bytes: Uint8Array,
    generation: string | undefined,
    writeId: string,
  ): Promise<boolean> {
    return this.#request((bucket) =>
      bucket
        .file(name)
        .save(Buffer.from(bytes), {
          resumable: false,
          validation: false,
          preconditionOpts: { ifGenerationMatch: generation ?? 0 },
          metadata: {
            contentType: 'application/json',
            // Otherwise a public object is served from caches for an hour.
            cacheControl: 'no-store',
            md5Hash: createHash('md5').update(bytes).digest('base64'),
            metadata: { [WRITE_ID]: writeId },
          },
        })
        .then(() => true, unless([412], false)),
    );
  }

  /** Returns whether it removed the object. Given a generation, it removes only that generation. */
  remove(name: string, generation?: string): Promise<boolean> {
    const condition = generation === undefined ? {} : { ifGenerationMatch: generation };
    return this.#request((bucket) =>
      bucket
        .file(name)
        .delete(condition)
        .then(() => true, unless([404, 412], false)),
    );
  }

  copy(from: string, to: string): Promise<{ source: Content; copy: Content } | undefined> {
    return this.#ifPresent(from, async (file) => {
      const [, answer] = await file.copy(file.bucket.file(to));
      const copy = objectOf((answer as { resource: FileMetadata }).resource);
      // A copy has its source's checksums.
      return { source: copy, copy };
    });
  }

  #page(
    prefix: string,
    maxResults: number,
    pageToken?: string,
  ): Promise<{ items?: FileMetadata[]; nextPageToken?: string }> {
    return this.#request(async (bucket) => {
      const query = { prefix, maxResults, fields: LISTED_FIELDS, autoPaginate: false };
      const [, , page] = await bucket.getFiles(pageToken ? { ...query, pageToken } : query);
      return page as { items?: FileMetadata[]; nextPageToken?: string };
    });
  }

  /**
   * A 404 may mean that the bucket is missing, which must not look like an empty table. A listing tells which it is.
   */
  async #ifPresent<T>(
    name: string,
    request: (file: File) => Promise<T>,
    generation?: string,
  ): Promise<T | undefined> {
    const found = await this.#request((bucket) =>
      request(bucket.file(name, { generation })).catch(unless([404], undefined)),
    );
    if (found === undefined && !this.#isThere) await this.#page(name, 1);
    return found;
  }

  #request<T>(request: (bucket: ClientBucket) => Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      const bucket = await (this.#client ??= connect(this.#name));
      try {
        const answer = await request(bucket);
        this.#isThere ||= Boolean(answer);
        return answer;
      } catch (error) {
        throw this.#explain(error);
      }
    };
    return this.#options.retry?.(attempt) ?? attempt();
  }

  #explain(error: unknown): unknown {
    const { address } = this;
    const status = statusOf(error);
    if (status === 404) {
      return new RunStoppedError(
        `There is no bucket ${address}. Check its name, or make it with \`gcloud storage buckets create ${address}\`.`,
      );
    }
    if (status === 429)
      return new ThrottledError(`${address} answered 429: it takes fewer requests for now.`);
    if (status === 410) return new TransientError(`${address} dropped an upload that was under way.`);
    // A resumable upload reports every retryable error with this message, and with no status.
    if (messageOf(error).startsWith('Retry limit exceeded'))
      return new TransientError(`An upload to ${address} was cut short.`);
    const role = this.#options.access === 'read' ? 'objectViewer' : 'objectUser';
    return translateGoogleError(error, { address, role: `roles/storage.${role} on the bucket` });
  }
}

function unless<T>(statuses: readonly number[], answer: T): (error: unknown) => T {
  return (error) => {
    if (statuses.includes(statusOf(error) ?? 0)) return answer;
    throw error;
  };
}
