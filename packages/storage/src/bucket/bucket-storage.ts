import { randomBytes } from 'node:crypto';
import { constants, copyFile, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { TriplineError } from '@tripline/core';
import {
  TransientError,
  type LakeStorage,
  type ListedObject,
  type ObjectRanges,
  type SmallObject,
} from '@tripline/engine';
import PQueue from 'p-queue';
import { onDisk } from '../local/disk-errors.ts';
import { syncFile } from '../local/durable.ts';
import type { Bucket, StoredObject } from './bucket.ts';
import { ObjectCache } from './object-cache.ts';

export interface LocalSpace {
  readonly cacheDir: string;
  /** Makes a private folder on the cache's disk. The provider of this function removes it, even after a crash. */
  scratch(): Promise<string>;
  readonly signal: AbortSignal;
}

/** By key. */
type Listing = ReadonlyMap<string, StoredObject>;

const REMOVALS_AT_ONCE = 8;

/** A lake's storage under a prefix of a bucket. */
export class BucketStorage implements LakeStorage {
  readonly address: string;
  readonly #bucket: Bucket;
  readonly #prefix: string;
  readonly #local: LocalSpace;
  readonly #cache: ObjectCache;
  /** A cached listing, used until the next read or write, so that checking a hundred loads costs one request. */
  #listing?: Promise<Listing>;
  #lastListed?: { readonly objects: Listing; readonly at: number };
  #scratch?: Promise<string>;

  /** `folder` is not empty, and has no slash at either end. */
  constructor(bucket: Bucket, folder: string, local: LocalSpace) {
    this.address = `${bucket.address}/${folder}`;
    this.#bucket = bucket;
    this.#prefix = `${folder}/`;
    this.#local = local;
    this.#cache = new ObjectCache(local.cacheDir, this.address);
  }

  async read(key: string): Promise<SmallObject | undefined> {
    const found = await this.#invalidatingListing(this.#bucket.read(this.#name(key)));
    return found && { bytes: found.bytes, version: found.generation };
  }

  replace(key: string, bytes: Uint8Array | null, version: string | undefined): Promise<boolean> {
    return this.#invalidatingListing(this.#bucket.replace(this.#name(key), bytes, version));
  }

  /** Work files have unique names, so every prefix shares one folder. */
  workFolder(): Promise<string> {
    return (this.#scratch ??= this.#local.scratch());
  }

  /** The file stays in the cache, since the next layer, or a report, is about to read it. */
  async put(
    key: string,
    source: string,
    { consume = false }: { readonly consume?: boolean } = {},
  ): Promise<void> {
    const send = async (path: string): Promise<void> => {
      const content = await this.#invalidatingListing(this.#bucket.upload(this.#name(key), path));
      await syncFile(path);
      await this.#cache.adopt(key, content, path);
    };
    if (consume) return this.#onDisk(() => send(source));
    await this.#withDraft((draft) =>
      copyFile(source, draft, constants.COPYFILE_FICLONE).then(() => send(draft)),
    );
  }

  async localPath(key: string): Promise<string | undefined> {
    for (let object = await this.#find(key); object; object = await this.#bucket.stat(this.#name(key))) {
      const wanted = object;
      const path =
        (await this.#onDisk(() => this.#cache.find(key, wanted))) ??
        (await this.#withDraft(async (draft) =>
          (await this.#bucket.download(wanted, draft, this.#local.signal, () => {}))
            ? this.#cache.adopt(key, wanted, draft)
            : undefined,
        ));
      if (path) return path;
    }
    return undefined;
  }

  async ranges(key: string): Promise<ObjectRanges | undefined> {
    const object = await this.#find(key);
    // The server ignores a range of a gzipped object.
    if (!object || object.isGzipped || (await this.#onDisk(() => this.#cache.find(key, object))))
      return undefined;
    return {
      byteLength: object.bytes,
      slice: async (start, end = object.bytes) => {
        const bytes = start < end ? await this.#bucket.readRange(object, start, end) : Buffer.alloc(0);
        if (bytes) return new Uint8Array(bytes).buffer;
        this.#listing = undefined;
        throw new TransientError(`${this.address}/${key} changed while it was being read.`);
      },
    };
  }

  async has(key: string): Promise<boolean> {
    return (await this.#find(key)) !== undefined;
  }

  async stat(key: string): Promise<ListedObject | undefined> {
    const object = await this.#bucket.stat(this.#name(key));
    return object && { key, bytes: object.bytes, version: object.generation };
  }

  async list(prefix: string = ''): Promise<ListedObject[]> {
    const start = prefix && `${prefix}/`;
    return [...(await this.#all())].flatMap(([key, { bytes, generation }]) =>
      key.startsWith(start) ? { key, bytes, version: generation } : [],
    );
  }

  /** Copies, then removes. A repeat is safe however late it comes: it finds the same bytes to copy, or none. */
  async move(from: string, to: string): Promise<void> {
    const copied = await this.#invalidatingListing(this.#bucket.copy(this.#name(from), this.#name(to)));
    if (!copied) return;
    await this.remove(from);
    await this.#onDisk(() => this.#cache.follow(from, copied.source, to, copied.copy));
  }

  async remove(key: string): Promise<void> {
    await this.#invalidatingListing(this.#bucket.remove(this.#name(key)));
  }

  async removeFolder(prefix: string): Promise<void> {
    const removals = (await this.list(prefix)).map(
      ({ key }) =>
        () =>
          this.remove(key),
    );
    await new PQueue({ concurrency: REMOVALS_AT_ONCE }).addAll(removals);
    await this.abortUploads(prefix);
  }

  async abortUploads(prefix: string): Promise<void> {
    await this.#bucket.abortUploads?.(this.#name(prefix && `${prefix}/`));
  }

  /** Drops the local copies of objects that the last listing did not have. */
  async tidyCache(): Promise<void> {
    if (this.#lastListed) await this.#cache.keepOnly(this.#lastListed.objects.values(), this.#lastListed.at);
  }

  /** Asks the server about a key that the listing lacks, since another process may just have moved an object there. */
  async #find(key: string): Promise<StoredObject | undefined> {
    return (await this.#all()).get(key) ?? this.#bucket.stat(this.#name(key));
  }

  #all(): Promise<Listing> {
    const at = Date.now();
    return (this.#listing ??= this.#bucket.list(this.#prefix).then(
      (listed) => {
        // Web consoles and Hadoop represent a folder by an empty object.
        const files = listed.filter(({ name }) => !/(\/|_\$folder\$)$/.test(name));
        const objects = new Map(files.map((object) => [object.name.slice(this.#prefix.length), object]));
        this.#lastListed = { objects, at };
        return objects;
      },
      (error: unknown) => {
        this.#listing = undefined;
        throw error;
      },
    ));
  }

  #invalidatingListing<T>(request: Promise<T>): Promise<T> {
    return request.finally(() => (this.#listing = undefined));
  }

  async #withDraft<T>(use: (path: string) => Promise<T>): Promise<T> {
    const folder = await this.workFolder();
    const draft = join(folder, `${randomBytes(6).toString('hex')}.draft`);
    return this.#onDisk(async () => {
      await mkdir(folder, { recursive: true });
      return use(draft).finally(() => rm(draft, { force: true }));
    });
  }

  #onDisk<T>(work: () => Promise<T>): Promise<T> {
    return onDisk(this.#local.cacheDir, work);
  }

  #name(key: string): string {
    // Keys also come from a manifest, which anyone may have edited.
    if (key.split('/').includes('..')) throw new TriplineError(`${key} lies outside ${this.address}.`);
    return this.#prefix + key;
  }
}
