import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { dirname, posix, resolve } from 'node:path';
import { TriplineError, messageOf } from '@tripline/core';
import type { FetchContext, FetchResult } from '@tripline/engine';
import picomatch from 'picomatch';
import { liesInClutter } from './clutter.ts';
import { globClutterTest } from './glob-clutter.ts';
import { withDownloadLock } from './http/download-lock.ts';
import { sidePath } from './http/records.ts';
import { inspectCopy, storeCopy, storedVersion } from './http/stored-copy.ts';
import { DEFAULT_TIMING } from './http/timing.ts';
import { ListedFolders } from './listed-folders.ts';
import { WILDCARD, splitGlob } from './matcher.ts';
import { schemeOf, type FolderReader, type ListFiles, type StoredFile } from './storage.ts';
import { DELTA_LOG } from './table-formats.ts';
import { WriterRules, writersOwn } from './writer-rules.ts';

export interface BucketObject {
  readonly name: string;
  readonly generation: string;
  readonly bytes: number;
}

/** What inputs need from a bucket of any provider. Each method does its own retries. */
export interface ReadableBucket<T extends BucketObject> {
  /** Such as `gs://bucket`. */
  readonly address: string;
  stat(name: string): Promise<T | undefined>;
  /** In order of name. */
  list(prefix: string): Promise<T[]>;
  /** Undefined when the account may not list there, as when it may only read the objects that it is given. */
  listIfAllowed(prefix: string): Promise<T[] | undefined>;
  read(name: string): Promise<{ bytes: Buffer } | undefined>;
  /** Downloads exactly that generation, and verifies its checksum. Returns false if the generation is gone. */
  download(object: T, path: string, signal: AbortSignal, progress: (bytes: number) => void): Promise<boolean>;
}

/** Web consoles and Hadoop represent a folder by an empty object with such a name. */
const PLACEHOLDER = /(\/|_\$folder\$)$/;

/** Tests whether a glob matches an object or a folder above it. As on a disk, clutter below the glob's fixed part is left out. */
function globTest(pattern: string): (name: string) => boolean {
  const matches = picomatch(pattern.replace(/\/+$/, ''), { windows: false, nonegate: true });
  const [base, isClutter] = [splitGlob(pattern).folder, globClutterTest(pattern)];
  return (name) => {
    const parts = name.split('/');
    if (isClutter(name.slice(base.length))) return false;
    return parts.some((_, depth) => matches(parts.slice(0, depth + 1).join('/')));
  };
}

/** Puts one object, named as its log's folder, in place of the files of each Delta table whose folder is taken. */
function withDeltaTables<T extends BucketObject>(
  files: readonly T[],
  listed: readonly T[],
  takesFolder: (folder: string) => boolean,
): T[] {
  const logs = new Map<string, T>();
  for (const object of listed) {
    const at = `/${object.name}`.indexOf(`/${DELTA_LOG}/`);
    if (at < 0 || PLACEHOLDER.test(object.name)) continue;
    const folder = object.name.slice(0, at);
    if (!logs.has(folder) && takesFolder(folder)) logs.set(folder, { ...object, name: folder + DELTA_LOG });
  }
  if (logs.size === 0) return [...files];
  const isInTable = (name: string): boolean =>
    [...logs].some(([folder, log]) => name.startsWith(folder) && name !== log.name);
  return [...files, ...logs.values()]
    .filter(({ name }) => !isInTable(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The objects that a name, a folder or a glob stands for. A name that exists is never treated as a glob. */
async function expandObjects<T extends BucketObject>(
  bucket: ReadableBucket<T>,
  given: string,
  folders: ListedFolders,
): Promise<T[]> {
  const folder = given.replace(/[^/]$/, '$&/');
  const exact = given === folder ? undefined : await bucket.stat(given);
  if (exact && exact.bytes > 0) return [exact];

  const wildcard = given.search(WILDCARD);
  const prefix = wildcard < 0 ? folder : given.slice(0, wildcard);
  const listed = await bucket.list(prefix);
  folders.add(
    prefix,
    listed.map(({ name }) => name),
  );
  const inFolder = listed.filter(({ name }) => name.startsWith(folder));
  const isGlob = wildcard >= 0 && inFolder.length === 0 && !exact;
  const takes = isGlob ? globTest(given) : (name: string) => !liesInClutter(name.slice(folder.length));
  const found = (isGlob ? listed : inFolder).filter(({ name }) => !PLACEHOLDER.test(name) && takes(name));
  // Some tools represent a folder by an empty object with exactly the folder's name.
  const isFolder = (object: T): boolean =>
    object.bytes === 0 && listed.some(({ name }) => name.startsWith(`${object.name}/`));
  const files = withDeltaTables(
    found.filter((object) => !isFolder(object)),
    isGlob ? listed : inFolder,
    (table) => takes(isGlob ? table.slice(0, -1) : table),
  );
  if (files.length > 0) return files;
  if (exact) return [exact];
  const error = new TriplineError(
    isGlob
      ? 'no object matches it. Check the pattern.'
      : inFolder.length > 0
        ? 'the folder has no files to load.'
        : 'there is no such object or folder. Check the name.',
  );
  throw Object.assign(error, { code: 'ENOENT' });
}

async function fetchObject<T extends BucketObject>(
  bucket: ReadableBucket<T>,
  listed: T,
  path: string,
  context: FetchContext,
): Promise<FetchResult> {
  // If the object was replaced after the listing, its new generation is fetched.
  for (let object: T | undefined = listed; object; object = await bucket.stat(listed.name)) {
    const wanted = object;
    // The version includes the name: a generation is unique only within one name, and an identity can move to another.
    const version = `${bucket.address}/${wanted.name}#${wanted.generation}`;
    if (version === context.loadedVersion) return { kind: 'unchanged' };
    const isHere = await withDownloadLock(path, DEFAULT_TIMING.staleLockMs, context, async (signal) => {
      if ((await storedVersion(path)) === version && (await inspectCopy(path, false)).state === 'whole')
        return true;
      const draft = sidePath(path, 'part');
      try {
        if (!(await bucket.download(wanted, draft, signal, (bytes) => context.progress(bytes, wanted.bytes))))
          return false;
        await storeCopy(draft, path, version);
        return true;
      } finally {
        await rm(draft, { force: true });
      }
    });
    if (isHere) return { kind: 'ready', path, version };
  }
  throw new TriplineError('it was deleted after it was listed.');
}

function objectFile<T extends BucketObject>(
  bucket: ReadableBucket<T>,
  object: T,
  downloadDir: string,
): StoredFile {
  const location = `${bucket.address}/${object.name}`;
  const name = object.name.slice(object.name.lastIndexOf('/') + 1).replace(/[\p{Cc}\\]/gu, '_');
  // An object's name may hold anything, even `..`, so no part of it becomes a local folder.
  const key = createHash('sha256').update(location).digest('hex').slice(0, 16);
  const path = resolve(
    downloadDir,
    schemeOf(location) ?? '',
    key,
    name.slice(-100).replace(/^\.|^$|[^\w.-]/g, '_'),
  );
  return {
    name,
    location,
    partitionPath: object.name,
    fetch: (context) =>
      fetchObject(bucket, object, path, context).catch((error: unknown) => {
        context.signal.throwIfAborted();
        // Whatever is wrong with this bucket, other inputs may still load.
        throw new TriplineError(
          typeof error === 'object' && error !== null && 'syscall' in error
            ? `it cannot be saved in ${dirname(path)}: ${messageOf(error)}. Make room there, or give another --data-dir.`
            : messageOf(error),
        );
      }),
  };
}

function folderReader(bucket: ReadableBucket<BucketObject>, folders: ListedFolders): FolderReader {
  const nameAt = (location: string): string => location.slice(bucket.address.length + 1);
  return {
    parent: (location) =>
      location === bucket.address ? undefined : location.slice(0, location.lastIndexOf('/')),
    async namesIn(folder, subfolder) {
      const prefix = nameAt(`${folder}/${subfolder}/`);
      if (folders.covers(prefix)) return folders.namesIn(prefix);
      const objects = await bucket.listIfAllowed(prefix);
      return objects?.length ? objects.map(({ name }) => name.slice(prefix.length)) : undefined;
    },
    readText: async (location) => (await bucket.read(nameAt(location)))?.bytes.toString() ?? '',
  };
}

/** Lists one run's inputs in a bucket. It takes them without the bucket's own address. */
export function bucketLister<T extends BucketObject>(
  bucket: ReadableBucket<T>,
  downloadDir: string,
): ListFiles {
  const folders = new ListedFolders();
  const rules = new WriterRules(folderReader(bucket, folders));
  return async (name, options) => {
    const own = writersOwn(
      name,
      { name: posix.basename(name), location: `${bucket.address}/${name}` },
      options,
    );
    if (own) return [own];
    const objects = options.exact
      ? [name ? await bucket.stat(name) : undefined]
      : await expandObjects(bucket, name, folders);
    const files = objects.map((object) => {
      if (!object)
        throw Object.assign(new TriplineError('there is no such object. Check the name.'), {
          code: 'ENOENT',
        });
      return objectFile(bucket, object, downloadDir);
    });
    return objects[0]?.name === name && !options.isOneOfMany ? files : rules.apply(files);
  };
}
