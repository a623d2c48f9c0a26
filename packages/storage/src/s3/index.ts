import { bucketProvider } from '../bucket/provider.ts';
import type { Storage } from '../storage.ts';

export const s3: Storage = bucketProvider({
  // Hadoop and Spark write s3a:// and s3n://.
  schemes: ['s3', 's3a', 's3n'],
  inputForm: 'an s3:// address',
  async load() {
    const { S3Bucket } = await import('./bucket.ts');
    return (name, options) => new S3Bucket(name, options);
  },
});
