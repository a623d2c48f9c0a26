import { basename } from 'node:path';
import type { Storage } from '../storage.ts';
import type { OpenBucket } from './bucket.ts';

export interface BucketProvider {
  /** The first is the one that ledgers store. The others are other names for it. */
  readonly schemes: readonly string[];
  readonly inputForm: string;
  readonly load: () => Promise<OpenBucket>;
}

/** The storage of a provider's buckets, for inputs and lakes. */
export function bucketProvider({ schemes, inputForm, load }: BucketProvider): Storage {
  const canonical = (address: string): string => address.replace(/^[^:]+/, schemes[0]);
  return {
    schemes,
    inputForms: [inputForm],
    locate: (address) =>
      Promise.resolve({ name: basename(address), location: canonical(address), shown: address }),
    async matcher(address) {
      const { pathMatcher, splitGlob } = await import('../matcher.ts');
      const { folder, pattern } = splitGlob(canonical(address));
      return pathMatcher(folder, pattern);
    },
    openInputs: async (context) =>
      (await import('./inputs.ts')).bucketInputs(await load(), context, context.downloadDir),
    openOutput: async (address, options) =>
      (await import('./output-file.ts')).openBucketOutput(await load(), canonical(address), options),
    lakes: {
      form: `${schemes[0]}://bucket/prefix`,
      open: async (address, flag, context) =>
        new (await import('./lake-root.ts')).BucketLakeRoot(await load(), canonical(address), flag, context),
    },
  };
}
