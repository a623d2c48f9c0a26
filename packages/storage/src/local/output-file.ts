import { createHash, randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import {
  access,
  link,
  lstat,
  open,
  readdir,
  realpath,
  rename,
  rm,
  stat,
  type FileHandle,
} from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { TriplineError, UsageError, codeOf, messageOf } from '@tripline/core';
import { alreadyExists, type OutputFile } from '../output-file.ts';
import { ifPresent } from './disk-errors.ts';
import { syncFolder } from './durable.ts';

const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const OWN_DRAFT = new RegExp(`^\\.tripline-${HOST}-(\\d+)-[0-9a-f]{8}\\.partial$`);

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a file lies where its folder has to be',
};

async function writingTo<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!('syscall' in Object(error))) throw error;
    throw new TriplineError(
      `Cannot write ${path}: ${CAUSES[String(codeOf(error))] ?? messageOf(error)}. Put that right, or give another place.`,
    );
  }
}

function isGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** Removes the drafts of this machine's killed processes. One that stays costs only space. */
async function sweepDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const pid = OWN_DRAFT.exec(name)?.[1];
    if (pid && isGone(Number(pid))) await rm(join(folder, name)).catch(() => {});
  }
}

/** A link fails where the name is taken. FAT and some network disks have none, so there the name is checked first. */
async function moveIfAbsent(from: string, to: string): Promise<boolean> {
  try {
    await link(from, to);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || (await ifPresent(lstat(to)))) return false;
    await rename(from, to);
  }
  return true;
}

/** It is written as a hidden draft in the same folder, and then renamed. A link is followed, and stays. */
export async function openLocalOutput(given: string, replaces: boolean): Promise<OutputFile> {
  const { location, old } = await writingTo(given, async () => {
    const path = resolve(given);
    const found = await ifPresent(stat(path));
    if (found && !found.isFile())
      throw new UsageError(
        `${given} is ${found.isDirectory() ? 'a folder' : 'no plain file'}. Give a file's name, or - for standard output.`,
      );
    if (!replaces && (await ifPresent(lstat(path)))) throw alreadyExists(given);
    const real = found ? await realpath(path) : join(await realpath(dirname(path)), basename(path));
    await access(dirname(real), constants.W_OK);
    return { location: real, old: found };
  });
  const folder = dirname(location);
  const draft = join(folder, `.tripline-${HOST}-${process.pid}-${randomBytes(4).toString('hex')}.partial`);
  let opened: Promise<FileHandle> | undefined;
  // The new file is no more open to others than the one that it replaces.
  const file = (): Promise<FileHandle> =>
    (opened ??= sweepDrafts(folder).then(() => open(draft, 'wx', old && old.mode & 0o777)));
  return {
    location,
    write: (bytes) => writingTo(given, async () => (await file()).writeFile(bytes)),
    commit: () =>
      writingTo(given, async () => {
        const handle = await file();
        await handle.sync();
        await handle.close();
        if (replaces) await rename(draft, location);
        else if (!(await moveIfAbsent(draft, location))) throw alreadyExists(given);
        await syncFolder(folder);
      }),
    async close() {
      await opened?.then((handle) => handle.close()).catch(() => {});
      await rm(draft, { force: true }).catch(() => {});
    },
  };
}
