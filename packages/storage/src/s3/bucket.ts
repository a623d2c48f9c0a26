import type { Bucket, Content, StoredObject } from '../bucket/bucket.ts';
import { PROBE } from './conditions.ts';
import { download, readRange } from './download.ts';
import { ObjectExistsError, abortUploads } from './multipart.ts';
import { deleteObject, headObject, listObjects, peek, unlessDenied } from './objects.ts';
import { Requests, type S3Options } from './requests.ts';
import { SmallObjects } from './small-objects.ts';
import { SourceChangedError, copy, upload } from './upload.ts';

/** A bucket of S3, or of a server that speaks its protocol. */
export class S3Bucket implements Bucket {
  readonly address: string;
  readonly #requests: Requests;
  readonly #small: SmallObjects;
  #isThere = false;

  constructor(name: string, options: S3Options) {
    this.#requests = new Requests(name, options);
    this.#small = new SmallObjects(this.#requests);
    this.address = this.#requests.address;
  }

  async stat(name: string): Promise<StoredObject | undefined> {
    const object = await headObject(this.#requests, name);
    // A missing bucket must not look like a missing object. A listing tells which it is.
    if (!object && !this.#isThere) await peek(this.#requests, name);
    this.#isThere = true;
    return object;
  }

  async list(prefix: string): Promise<StoredObject[]> {
    const objects = await listObjects(this.#requests, prefix);
    this.#isThere = true;
    return objects.filter(({ name }) => !name.endsWith(`/${PROBE}`));
  }

  listIfAllowed(prefix: string): Promise<StoredObject[] | undefined> {
    return this.list(prefix).catch(unlessDenied);
  }

  read(name: string): Promise<{ bytes: Buffer; generation: string } | undefined> {
    return this.#small.read(name);
  }

  replace(name: string, bytes: Uint8Array | null, generation: string | undefined): Promise<boolean> {
    return this.#small.replace(name, bytes, generation);
  }

  readRange(object: StoredObject, start: number, end: number): Promise<Buffer | undefined> {
    return readRange(this.#requests, object, start, end);
  }

  download(
    object: StoredObject,
    path: string,
    signal: AbortSignal,
    progress: (bytes: number) => void,
  ): Promise<boolean> {
    return download(this.#requests, object, path, signal, progress);
  }

  upload(name: string, path: string): Promise<Content> {
    return upload(this.#requests, name, path);
  }

  async uploadIfAbsent(name: string, path: string): Promise<boolean> {
    try {
      await upload(this.#requests, name, path, true);
      return true;
    } catch (error) {
      if (error instanceof ObjectExistsError) return false;
      throw error;
    }
  }

  async copy(from: string, to: string): Promise<{ source: Content; copy: Content } | undefined> {
    const source = await this.stat(from);
    try {
      return source && { source, copy: await copy(this.#requests, source, to) };
    } catch (error) {
      // Another run may have finished the same move.
      if (error instanceof SourceChangedError && !(await this.stat(from))) return undefined;
      throw error;
    }
  }

  remove(name: string): Promise<void> {
    return deleteObject(this.#requests, name);
  }

  abortUploads(prefix: string): Promise<void> {
    return abortUploads(this.#requests, prefix);
  }
}
