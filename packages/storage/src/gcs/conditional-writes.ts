import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '@tripline/engine';
import type { StoredObject } from '../bucket/bucket.ts';

/** The server refused a write because the object, or the bucket, is written to too often. */
export class ThrottledError extends TransientError {}

interface Requests {
  stat(name: string): Promise<StoredObject | undefined>;
  writeIf(name: string, bytes: Uint8Array, generation: string | undefined, writeId: string): Promise<boolean>;
  remove(name: string, generation?: string): Promise<boolean>;
}

/** Cloud Storage promises one write a second to an object. */
const WRITE_GAP_MS = 1050;

/** Replaces small objects by their generation. */
export class ConditionalWrites {
  readonly #bucket: Requests;
  /**
   * For each object that was throttled, when it may next be written. Others are not paced, since short bursts often
   * succeed.
   */
  readonly #paced = new Map<string, number>();

  constructor(bucket: Requests) {
    this.#bucket = bucket;
  }

  /** As `LakeStorage.replace`. */
  async replace(name: string, bytes: Uint8Array | null, generation: string | undefined): Promise<boolean> {
    const bucket = this.#bucket;
    if (!bytes && generation === undefined) return !(await bucket.stat(name));
    const writeId = randomUUID();
    // A write may have taken effect though its reply was lost. The retry then fails its condition because of that same
    // write.
    const tookEffect = async (): Promise<boolean> => {
      const now = await bucket.stat(name);
      return bytes ? now?.writeId === writeId : !now;
    };
    try {
      const done = await this.#atPace(name, () =>
        bytes ? bucket.writeIf(name, bytes, generation, writeId) : bucket.remove(name, generation),
      );
      return done || (bytes !== null && (await tookEffect()));
    } catch (error) {
      if (error instanceof TransientError && (await tookEffect().catch(() => false))) return true;
      throw error;
    }
  }

  async #atPace(name: string, write: () => Promise<boolean>): Promise<boolean> {
    const due = this.#paced.get(name);
    if (due === undefined) {
      try {
        return await write();
      } catch (error) {
        if (!(error instanceof ThrottledError)) throw error;
      }
    }
    await sleep(due === undefined ? WRITE_GAP_MS : Math.max(0, due - performance.now()));
    return write().finally(() => this.#paced.set(name, performance.now() + WRITE_GAP_MS));
  }
}
