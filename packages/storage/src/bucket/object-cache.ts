import { createHash } from 'node:crypto';
import { mkdir, readdir, rename, rm, rmdir, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ifPresent } from '../local/disk-errors.ts';
import type { Content } from './bucket.ts';

const HOUR_MS = 3_600_000;
const UNUSED_MS = 7 * 24 * HOUR_MS;
const MAX_CACHE_BYTES = 10 * 2 ** 30;
const PARTITION = /(?:^|\/)(YEAR=[\w-]{1,40}\/MONTH=\w{1,40})\/[^/]+$/;
const ENTRY = /^[0-9a-f]{24}-(\d+)$/;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 24);

/** Entries are named by content, so that a copy stays valid when its object is moved. */
function entryOf({ md5, generation, bytes }: Content): string {
  return `${digest(md5 ?? String(generation))}-${bytes}`;
}

/** Local copies of one folder of a bucket, at `<root>/<folder>/<content>/YEAR=/MONTH=/<name>`. */
export class ObjectCache {
  readonly #folder: string;

  constructor(root: string, address: string) {
    this.#folder = join(root, digest(address));
  }

  /** Finding a copy also updates its time of last use. */
  async find(key: string, content: Content): Promise<string | undefined> {
    const path = this.#path(key, content);
    const facts = await ifPresent(stat(path));
    if (!facts || (facts.size !== content.bytes && !content.isGzipped)) return undefined;
    await ifPresent(utimes(join(this.#folder, entryOf(content)), new Date(), new Date()));
    return path;
  }

  /** Moves a complete, synced file into the cache. */
  async adopt(key: string, content: Content, file: string): Promise<string> {
    const path = this.#path(key, content);
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await rename(file, path);
    return path;
  }

  /** Follows a move. On S3 the copy may have another ETag than its source. */
  async follow(from: string, source: Content, to: string, copy: Content): Promise<void> {
    const path = await this.find(from, source);
    if (path) await ifPresent(this.adopt(to, copy, path));
  }

  /** Drops the copies of objects that a listing lacks, unless they were used after the listing began. */
  async keepOnly(listed: Iterable<Content>, listedAt: number): Promise<void> {
    const live = new Set(Array.from(listed, entryOf));
    for (const { name, path, usedAt } of await entriesIn(this.#folder))
      if (!live.has(name) && usedAt < listedAt) await rm(path, { recursive: true, force: true });
  }

  /** Queries read the partition from the path. No other part of a key is trusted to be a safe name. */
  #path(key: string, content: Content): string {
    const name = key.slice(key.lastIndexOf('/') + 1).slice(-120);
    return join(
      this.#folder,
      entryOf(content),
      PARTITION.exec(key)?.[1] ?? '',
      name.replace(/^\.|^$|[^\w.-]/g, '_'),
    );
  }
}

interface Entry {
  readonly name: string;
  readonly path: string;
  readonly bytes: number;
  readonly usedAt: number;
}

async function entriesIn(folder: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const [path, bytes] = [join(folder, name), ENTRY.exec(name)?.[1]];
    const facts = bytes && (await ifPresent(stat(path)));
    if (facts) entries.push({ name, path, bytes: Number(bytes), usedAt: facts.mtimeMs });
  }
  return entries;
}

/**
 * Drops copies unused for a week, then the least recently used beyond the size limit. Those used in the last hour stay.
 */
export async function pruneCache(root: string, maxBytes: number = MAX_CACHE_BYTES): Promise<void> {
  const folders = (await readdir(root).catch(() => [])).map((name) => join(root, name));
  const entries = (await Promise.all(folders.map(entriesIn))).flat().sort((a, b) => b.usedAt - a.usedAt);
  let total = 0;
  for (const { path, bytes, usedAt } of entries) {
    const idleMs = Date.now() - usedAt;
    total += bytes;
    if (idleMs < (total > maxBytes ? HOUR_MS : UNUSED_MS)) continue;
    await rm(path, { recursive: true, force: true });
    await rmdir(dirname(path)).catch(() => {});
  }
}
