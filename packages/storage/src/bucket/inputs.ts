import { TriplineError, UsageError, codeOf, messageOf } from '@tripline/core';
import { retryFor } from '@tripline/engine';
import { bucketLister } from '../bucket-inputs.ts';
import type { ListFiles, StorageContext } from '../storage.ts';
import { parseBucketAddress } from './address.ts';
import type { OpenBucket } from './bucket.ts';

/** Lists one provider's inputs. Those in one bucket share a client. */
export function bucketInputs(
  openBucket: OpenBucket,
  context: StorageContext,
  downloadDir: string,
): ListFiles {
  const { signal } = context;
  const listers = new Map<string, ListFiles>();
  return async (address, options) => {
    const path = parseBucketAddress(address, 'An input');
    const list =
      listers.get(path.bucket) ??
      bucketLister(
        openBucket(path.bucket, { signal, access: 'read', retry: retryFor(context) }),
        downloadDir,
      );
    listers.set(path.bucket, list);
    return list(path.name, options).catch((error: unknown) => {
      signal.throwIfAborted();
      if (error instanceof UsageError) throw error;
      // A plain TriplineError fails this input, and does not stop the run.
      throw Object.assign(new TriplineError(messageOf(error)), { code: codeOf(error) });
    });
  };
}
