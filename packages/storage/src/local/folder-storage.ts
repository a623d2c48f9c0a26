import { createHash } from 'node:crypto';
import { constants, copyFile, link, open, readdir, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TriplineError } from '@tripline/core';
import { ifPresent, onDisk } from './disk-errors.ts';
import { cancelOtherDrafts, isDraft, withDraft } from './drafts.ts';
import { makeFolder, renameDurably, syncFile, syncFolder, syncUpTo, tryRename } from './durable.ts';
import { fileVersion, hasFineTimes, isSettled } from './file-version.ts';
import type { LakeStorage, ListedObject, SmallObject } from '@tripline/engine';

const MAX_BACKOFF_MS = 20;

/** A lake's storage in a folder of a file system that renames atomically. */
export class FolderStorage implements LakeStorage {
  readonly address: string;

  constructor(folder: string) {
    this.address = resolve(folder);
  }

  read(key: string): Promise<SmallObject | undefined> {
    return this.#guard(async () => {
      const file = await ifPresent(open(this.#path(key)));
      if (!file) return undefined;
      try {
        const { ino, mtimeNs } = await file.stat({ bigint: true });
        const bytes = await file.readFile();
        return {
          bytes,
          version: createHash('sha256').update(`${ino} ${mtimeNs} `).update(bytes).digest('hex'),
        };
      } finally {
        await file.close();
      }
    });
  }

  /**
   * Each writer makes its draft, cancels all other drafts, compares versions, and renames. When two writers overlap,
   * the later one either cancels the earlier one or sees what it wrote.
   */
  replace(key: string, bytes: Uint8Array | null, version: string | undefined): Promise<boolean> {
    const path = this.#path(key);
    const attempt = async (next: string): Promise<boolean | undefined> => {
      if (bytes) await writeFile(next, bytes, { flush: true });
      await cancelOtherDrafts(path, next);
      if ((await this.read(key))?.version !== version) return false;
      if (!bytes && version === undefined) return true;
      return (await (bytes ? renameDurably(next, path) : renameDurably(path, next))) || undefined;
    };
    return this.#guard(async () => {
      for (;;) {
        const done = await withDraft(path, attempt);
        if (done !== undefined) return done;
        await sleep(Math.random() * MAX_BACKOFF_MS);
      }
    });
  }

  /** A hard link fails where the name is taken, whoever took it. The draft lies at the top, outside others' listings. */
  create(key: string, bytes: Uint8Array): Promise<boolean> {
    const [path, beside] = [this.#path(key), this.#path(basename(key))];
    const attempt = async (next: string): Promise<boolean> => {
      await writeFile(next, bytes, { flush: true });
      await cancelOtherDrafts(beside, next);
      await makeFolder(dirname(path));
      try {
        await link(next, path);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
        throw error;
      }
      await syncFolder(dirname(path));
      return true;
    };
    return this.#guard(async () => {
      for (;;) {
        const done = await withDraft(beside, attempt);
        if (done !== undefined) return done;
        await sleep(Math.random() * MAX_BACKOFF_MS);
      }
    });
  }

  workFolder(prefix: string): Promise<string> {
    return Promise.resolve(this.#path(prefix));
  }

  put(key: string, source: string, { consume = false }: { readonly consume?: boolean } = {}): Promise<void> {
    const path = this.#path(key);
    const copy = async (next: string): Promise<true | undefined> => {
      await copyFile(source, next, constants.COPYFILE_FICLONE);
      await syncFile(next);
      if (!(await renameDurably(next, path))) return undefined;
      await cancelOtherDrafts(path, next);
      return true;
    };
    return this.#guard(async () => {
      // The file was written directly at its final path, since that is in the work folder.
      if (resolve(source) === path) return syncFile(path).then(() => syncUpTo(dirname(path), this.address));
      do await stat(source);
      while (!(await withDraft(path, copy)));
      if (consume) await rm(source, { force: true });
    });
  }

  async localPath(key: string): Promise<string | undefined> {
    return (await this.has(key)) ? this.#path(key) : undefined;
  }

  has(key: string): Promise<boolean> {
    return this.#guard(async () => (await ifPresent(stat(this.#path(key))))?.isFile() ?? false);
  }

  stat(key: string): Promise<ListedObject | undefined> {
    return this.#guard(async () => {
      const stats = await ifPresent(stat(this.#path(key), { bigint: true }));
      if (!stats?.isFile()) return undefined;
      const version = hasFineTimes(stats) || isSettled(stats) ? fileVersion(stats) : undefined;
      return { key, bytes: Number(stats.size), version };
    });
  }

  list(prefix: string = ''): Promise<ListedObject[]> {
    return this.#guard(async () => (await this.#walk(prefix)).sort((a, b) => (a.key < b.key ? -1 : 1)));
  }

  move(from: string, to: string): Promise<void> {
    const [source, target] = [this.#path(from), this.#path(to)];
    return this.#guard(async () => {
      // Retries, because another process may remove the target's empty folder just after it is made.
      while (await this.has(from)) {
        await makeFolder(dirname(target));
        if (await renameDurably(source, target)) return this.#prune(dirname(source));
      }
    });
  }

  /** Readers see each step, so folders are made before the first rename, and synced after the last. */
  moveAll(moves: readonly { readonly from: string; readonly to: string }[]): Promise<void> {
    return this.#guard(async () => {
      const due = [];
      for (const { from, to } of moves)
        if (await this.has(from)) due.push({ from, to, source: this.#path(from), target: this.#path(to) });
      const targetFolders = new Set(due.map(({ target }) => dirname(target)));
      for (const folder of targetFolders) await makeFolder(folder);
      for (const { from, to, source, target } of due)
        if (!(await tryRename(source, target))) await this.move(from, to);
      for (const folder of targetFolders) await syncFolder(folder);
      for (const folder of new Set(due.map(({ source }) => dirname(source)))) await this.#prune(folder);
    });
  }

  remove(key: string): Promise<void> {
    const path = this.#path(key);
    return this.#guard(() => rm(path, { force: true }).then(() => this.#prune(dirname(path))));
  }

  removeFolder(prefix: string): Promise<void> {
    const path = this.#path(prefix);
    return this.#guard(() =>
      rm(path, { recursive: true, force: true, maxRetries: 3 }).then(() => this.#prune(dirname(path))),
    );
  }

  async #walk(prefix: string): Promise<ListedObject[]> {
    const entries = (await ifPresent(readdir(join(this.address, prefix), { withFileTypes: true }))) ?? [];
    const found = entries.map(async (entry) => {
      const key = prefix === '' ? entry.name : `${prefix}/${entry.name}`;
      if (entry.isDirectory()) return isDraft(entry.name) ? [] : this.#walk(key);
      return (await this.stat(key)) ?? [];
    });
    return (await Promise.all(found)).flat();
  }

  async #prune(folder: string): Promise<void> {
    if (folder === this.address) return;
    const isGone = await ifPresent(rmdir(folder)).then(
      () => true,
      () => false,
    );
    if (isGone) await this.#prune(dirname(folder));
  }

  #path(key: string): string {
    const path = resolve(this.address, key);
    // Keys also come from a manifest, which anyone may have edited.
    if (!path.startsWith(join(this.address, sep)))
      throw new TriplineError(`${key} lies outside ${this.address}.`);
    return path;
  }

  #guard<T>(work: () => Promise<T>): Promise<T> {
    return onDisk(this.address, work);
  }
}
