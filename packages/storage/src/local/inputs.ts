import { readFile, readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { TriplineError } from '@tripline/core';
import { statFile } from '@tripline/engine/stat-file';
import type { FolderReader, ListFiles, StoredFile } from '../storage.ts';
import { WriterRules, writersOwn } from '../writer-rules.ts';
import { fileVersion, isSettled } from './file-version.ts';
import { canonicalPath, expandPath } from './paths.ts';

/** `path` is absolute. */
function localFile(path: string): StoredFile {
  return {
    name: basename(path),
    location: path,
    partitionPath: path,
    async fetch({ loadedVersion }) {
      const stats = await statFile(path);
      if (!stats.isFile())
        throw new TriplineError('it is not a regular file. Save it to disk, and give that file.');
      const version = isSettled(stats) ? fileVersion(stats) : undefined;
      return version !== undefined && version === loadedVersion
        ? { kind: 'unchanged' }
        : { kind: 'ready', path, version };
    },
  };
}

const DISK: FolderReader = {
  parent: (path) => (dirname(path) === path ? undefined : dirname(path)),
  namesIn: (folder, subfolder) => readdir(join(folder, subfolder)).catch(() => undefined),
  readText: (path) => readFile(path, 'utf8'),
};

/** Lists one run's inputs on this machine. */
export function localLister(): ListFiles {
  const rules = new WriterRules(DISK);
  return async (address, options) => {
    const { exact, isOwn, isOneOfMany } = options;
    const named = localFile(await canonicalPath(address));
    if (exact) return [named];
    const own = writersOwn(address, named, options);
    if (own) return [own];
    const paths = await expandPath(address);
    if (paths[0] === named.location && !isOneOfMany) return [named];
    const usersPaths = paths.filter((path) => !isOwn?.(path));
    return rules.apply((usersPaths.length > 0 ? usersPaths : paths).map(localFile));
  };
}
