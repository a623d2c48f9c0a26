import { startGcs, type Gcs } from '../../support/gcs.ts';
import type { Driver } from '../driver.ts';
import { openBucketLake } from './bucket.ts';

let emulator: Gcs;

export const gcs: Driver = {
  name: 'a lake in Cloud Storage',
  histories: 4,
  start: async () => void (emulator = await startGcs()),
  stop: () => emulator.stop(),
  async open(box) {
    box.env.STORAGE_EMULATOR_HOST = emulator.endpoint;
    return openBucketLake(box, await emulator.bucket());
  },
};
