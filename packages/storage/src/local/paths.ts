import { realpathSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { TriplineError } from '@tripline/core';
import { statFile } from '@tripline/engine/stat-file';
import { isClutter, isClutterFolder } from '../clutter.ts';
import { splitGlob } from '../matcher.ts';
import { DELTA_LOG } from '../table-formats.ts';

/** Resolves links in the file's folders, so that one file has one location. Its own name is kept, even if it is a link. */
export function canonicalPath(path: string): Promise<string> {
  const absolute = resolve(path);
  return Promise.resolve(join(realFolder(dirname(absolute)), basename(absolute)));
}

/** It does not go through another thread, since a glob or a shell may name thousands of files. */
function realFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return folder;
  }
}

async function isFolder(path: string): Promise<boolean> {
  return (await statFile(path).catch(() => undefined))?.isDirectory() ?? false;
}

async function filesUnder(folder: string, visited: Set<string>): Promise<string[]> {
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const found: string[][] = [];
  const entries = (await readdir(real, { withFileTypes: true })).sort((a, b) => (a.name < b.name ? -1 : 1));
  const log = join(real, DELTA_LOG);
  // A Delta table's log stands for the table, which may have no other file.
  if (entries.some(({ name }) => name === DELTA_LOG) && (await readdir(log).catch(() => [])).length > 0)
    return [log];
  for (const entry of entries) {
    const { name } = entry;
    const path = join(real, name);
    // A link may lead to a folder.
    if (!entry.isFile() && (await isFolder(path)))
      found.push(isClutterFolder(name) ? [] : await filesUnder(path, visited));
    else if (!isClutter(name)) found.push([path]);
  }
  return found.flat();
}

async function filesAt(path: string, visited: Set<string>): Promise<string[]> {
  return (await isFolder(path)) ? filesUnder(path, visited) : [await canonicalPath(path)];
}

/** The files and Delta tables under a folder, in name order. None when it is not there. */
export async function filesIn(folder: string): Promise<string[]> {
  const paths = (await isFolder(folder)) ? await filesUnder(folder, new Set()) : [];
  return paths.map((path) => (basename(path) === DELTA_LOG ? dirname(path) : path));
}

async function matches(pattern: string): Promise<string[]> {
  const [{ glob }, { globClutterTest }] = await Promise.all([
    import('tinyglobby'),
    import('../glob-clutter.ts'),
  ]);
  const portable = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  const paths = await glob(portable, { onlyFiles: false, expandDirectories: false });
  const [base, isInClutter] = [resolve(splitGlob(portable).folder), globClutterTest(portable)];
  // A folder keeps its last slash, so that it is judged as a folder.
  const belowBase = (path: string): string =>
    relative(base, path).replaceAll(sep, '/') + (path.endsWith('/') ? '/' : '');
  return paths.filter((path) => !isInClutter(belowBase(path))).sort();
}

/** The files that a path, a folder or a glob stands for, in name order. A missing file is left for its fetch to report. */
export async function expandPath(input: string): Promise<string[]> {
  const isGlob = /[*?[{]/.test(input) && !(await stat(input).catch(() => undefined));
  const visited = new Set<string>();
  const found: string[][] = [];
  for (const path of isGlob ? await matches(input) : [input]) found.push(await filesAt(path, visited));
  const files = found.flat();
  if (files.length > 0) return files;
  const error = new TriplineError(
    isGlob ? 'no file matches it. Check the pattern.' : 'the folder has no files to load.',
  );
  throw Object.assign(error, { code: 'ENOENT' });
}
