import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TriplineError, UsageError, messageOf } from '@tripline/core';
import { retryFor } from '@tripline/engine';
import { alreadyExists, type OutputFile } from '../output-file.ts';
import { StagingFolder, sweepStaging } from '../staging.ts';
import type { OutputOptions } from '../storage.ts';
import { parseBucketAddress } from './address.ts';
import type { OpenBucket } from './bucket.ts';

/** It is written to the data folder first, so that an upload can be repeated through an outage. */
export async function openBucketOutput(
  openBucket: OpenBucket,
  address: string,
  options: OutputOptions,
): Promise<OutputFile> {
  const { name, bucket: bucketName } = parseBucketAddress(address, 'The output');
  if (name === '' || name.endsWith('/')) throw new UsageError(`${address} is a folder. Give a file's name.`);
  const bucket = openBucket(bucketName, {
    signal: options.signal,
    access: 'write',
    retry: retryFor(options),
  });
  if (!options.replaces && (await bucket.stat(name))) throw alreadyExists(address);
  const stagingDir = join(options.dataDir, 'staging');
  await sweepStaging(stagingDir);
  const staging = new StagingFolder(stagingDir);
  return {
    location: address,
    async write(bytes) {
      await appendFile(await staging.path('output'), bytes).catch((error: unknown) => {
        throw new TriplineError(`Cannot write ${address}: ${messageOf(staging.cannotWrite(error))}`);
      });
    },
    async commit() {
      const path = await staging.path('output');
      if (options.replaces) await bucket.upload(name, path);
      else if (!(await bucket.uploadIfAbsent(name, path))) throw alreadyExists(address);
    },
    close: () => staging.remove(),
  };
}
