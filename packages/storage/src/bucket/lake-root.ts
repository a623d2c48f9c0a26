import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { retryFor, type LakeStorage } from '@tripline/engine';
import { StagingFolder, sweepStaging } from '../staging.ts';
import type { LakeContext, LakeRoot } from '../storage.ts';
import { parseLakeAddress, type BucketPath } from './address.ts';
import { BucketStorage } from './bucket-storage.ts';
import type { Bucket, OpenBucket } from './bucket.ts';
import { pruneCache } from './object-cache.ts';

/** A lake in a bucket. */
export class BucketLakeRoot implements LakeRoot {
  readonly #openBucket: OpenBucket;
  readonly #root: BucketPath;
  readonly #context: LakeContext;
  readonly #cacheDir: string;
  readonly #stagingDir: string;
  readonly #staging: StagingFolder;
  readonly #opened: BucketStorage[] = [];
  #plain?: Bucket;
  #retrying?: Bucket;

  constructor(openBucket: OpenBucket, address: string, flag: string, context: LakeContext) {
    this.#openBucket = openBucket;
    this.#root = parseLakeAddress(address, flag);
    this.#context = context;
    this.#cacheDir = join(context.dataDir, 'cache', this.#root.scheme);
    this.#stagingDir = join(context.dataDir, 'staging');
    this.#staging = new StagingFolder(this.#stagingDir);
  }

  get address(): string {
    const { scheme, bucket, name } = this.#root;
    return `${scheme}://${bucket}${name && `/${name}`}`;
  }

  table(name: string): LakeStorage {
    this.#plain ??= this.#openBucket(this.#root.bucket, { signal: this.#context.signal, access: 'write' });
    return this.#open(this.#plain, name);
  }

  folder(name: string, access: 'read' | 'write'): LakeStorage {
    const { signal } = this.#context;
    this.#retrying ??= this.#openBucket(this.#root.bucket, {
      signal,
      access,
      retry: retryFor(this.#context),
    });
    return this.#open(this.#retrying, name);
  }

  async close(): Promise<void> {
    await this.#staging.remove();
    if (this.#opened.length === 0) return;
    // A file that cannot be removed costs only space, so failures are ignored.
    await Promise.allSettled(this.#opened.map((storage) => storage.tidyCache()));
    await Promise.allSettled([pruneCache(this.#cacheDir), sweepStaging(this.#stagingDir)]);
  }

  #open(bucket: Bucket, folder: string): BucketStorage {
    const storage = new BucketStorage(bucket, [this.#root.name, folder].filter(Boolean).join('/'), {
      cacheDir: this.#cacheDir,
      scratch: () => this.#staging.path(randomBytes(4).toString('hex')),
      signal: this.#context.signal,
    });
    this.#opened.push(storage);
    return storage;
  }
}
