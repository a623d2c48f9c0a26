import { bucketProvider } from '../bucket/provider.ts';
import type { Storage } from '../storage.ts';

export const gcs: Storage = bucketProvider({
  schemes: ['gs'],
  inputForm: 'a gs:// address',
  async load() {
    const { GcsBucket } = await import('./bucket.ts');
    return (name, options) => new GcsBucket(name, options);
  },
});
