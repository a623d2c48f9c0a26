import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '@tripline/engine';
import type { BucketOptions } from '../bucket/bucket.ts';
import { connect, type Connection } from './connect.ts';
import { regionIn, translateS3Error } from './errors.ts';

const MIB = 2 ** 20;

export interface Limits {
  /** A connection that moves no byte for this long is given up. */
  readonly silenceMs: number;
  /** A larger file is uploaded in parts of this size. */
  readonly uploadPartBytes: number;
  /** A larger object is copied in parts. S3 copies up to 5 GB at once, but a server may be silent while it does. */
  readonly copyPartBytes: number;
}

const LIMITS: Limits = { silenceMs: 30_000, uploadPartBytes: 8 * MIB, copyPartBytes: 128 * MIB };

export interface S3Options extends BucketOptions {
  readonly limits?: Partial<Limits>;
}

/** S3 answers 503 in ordinary use. Repeating that one request costs less than the engine's repeating a whole commit. */
const QUICK_WAITS_MS = [50, 150, 450];
/** A failure that took longer than this is an outage, of which the user should hear. */
const QUICK_FAILURE_MS = 5000;

/** Sends one bucket's requests, in its own region, and repeats those that fail for a passing cause. */
export class Requests {
  readonly bucket: string;
  readonly address: string;
  readonly limits: Limits;
  /** For transfers. Small requests go on after an interrupt, so that the lease can still be released. */
  readonly signal: AbortSignal;
  readonly #options: S3Options;
  #connection?: Promise<Connection>;

  constructor(bucket: string, options: S3Options) {
    this.bucket = bucket;
    this.address = `s3://${bucket}`;
    this.limits = { ...LIMITS, ...options.limits };
    this.signal = options.signal;
    this.#options = options;
  }

  /** `request` must be safe to repeat. */
  send<T>(request: (connection: Connection) => Promise<T>): Promise<T> {
    return this.#options.retry?.(() => this.sendBriefly(request)) ?? this.sendBriefly(request);
  }

  /** As `send`, but never waits out an outage, and works after an interrupt. For cleaning up. */
  async sendBriefly<T>(request: (connection: Connection) => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const began = performance.now();
      try {
        return await this.#sendOnce(request);
      } catch (error) {
        const isQuick = attempt < QUICK_WAITS_MS.length && performance.now() - began < QUICK_FAILURE_MS;
        if (!(error instanceof TransientError) || !isQuick) throw error;
      }
      await sleep(QUICK_WAITS_MS[attempt] * (0.5 + Math.random()));
    }
  }

  async #sendOnce<T>(request: (connection: Connection) => Promise<T>): Promise<T> {
    const { address } = this;
    const connection = await (this.#connection ??= connect(address, this.limits.silenceMs).catch(
      (error: unknown) => {
        if (error instanceof TransientError) this.#connection = undefined;
        throw error;
      },
    ));
    try {
      return await request(connection).catch((error: unknown) => {
        const region = regionIn(error);
        if (!region || region === connection.region) throw error;
        const moved = connection.inRegion(region);
        this.#connection = Promise.resolve(moved);
        return request(moved);
      });
    } catch (error) {
      throw translateS3Error(error, { ...connection, address, access: this.#options.access });
    }
  }
}
