import { basename, resolve } from 'node:path';
import type { LakeStorage } from '@tripline/engine';
import type { Storage } from '../storage.ts';

export const local: Storage = {
  schemes: [],
  inputForms: ['a file', 'a folder', 'a glob'],
  async locate(path) {
    const { canonicalPath } = await import('./paths.ts');
    return { name: basename(path), location: await canonicalPath(path), shown: path };
  },
  matcher: async (address) => (await import('./matcher.ts')).localMatcher(address),
  openInputs: async () => (await import('./inputs.ts')).localLister(),
  openOutput: async (path, { replaces }) =>
    (await import('./output-file.ts')).openLocalOutput(path, replaces),
  lakes: {
    form: 'a folder',
    async open(path) {
      const root = resolve(path);
      const { FolderStorage } = await import('./folder-storage.ts');
      const folder = (name: string): LakeStorage => new FolderStorage(resolve(root, name));
      return { address: root, table: folder, folder, close: () => Promise.resolve() };
    },
  },
};
