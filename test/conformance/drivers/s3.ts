import { startS3, type S3 } from '../../support/s3.ts';
import type { Driver } from '../driver.ts';
import { openBucketLake } from './bucket.ts';

let server: S3;

export const s3: Driver = {
  name: 'a lake on S3',
  histories: 4,
  start: async () => void (server = await startS3()),
  stop: () => server.stop(),
  async open(box) {
    Object.assign(box.env, server.env);
    // Some cases run the library in this process.
    Object.assign(process.env, server.env);
    return openBucketLake(box, await server.bucket());
  },
};
