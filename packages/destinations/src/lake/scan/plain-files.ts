// A folder of Parquet files, which may differ in their columns and lie in `key=value` folders.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { TriplineError, describeType, widerType, type DataType, type NamedType } from '@tripline/core';
import type { LakeStorage, ListedObject, SourceContext } from '@tripline/engine';
import { openParquet } from '@tripline/formats/parquet/reader/table';
import { foldersOf } from '@tripline/storage/partition-folders';
import { forEach } from '../contents.ts';
import { STAGING, isVisible, tableFiles } from '../layout.ts';
import { readManifest, type Manifest } from '../manifest.ts';
import {
  changedWhileRead,
  inFile,
  stampOf,
  type FileColumns,
  type LocalFile,
  type ScanFiles,
} from './scan-files.ts';

type Folders = Readonly<Record<string, string | null>>;

const COMMIT_WAIT = { attempts: 25, ms: 200 };
const CONSTANT_BYTES = 8;
const NULL: DataType = { kind: 'null' };

/** While a commit's renames are under way, the folder has some rows twice or not at all. */
function isHalfCommitted({ moves, removals = [] }: Manifest, objects: readonly ListedObject[]): boolean {
  const sizes = new Map(objects.map(({ key, bytes }) => [key, bytes]));
  const filled = new Set(moves.map(({ to }) => to));
  const isDue = (from: string): boolean =>
    from.startsWith(`${STAGING}/`) || (isVisible(from) && !filled.has(from));
  return (
    moves.some(({ from }) => sizes.has(from) && isDue(from)) ||
    removals.some(({ path, bytes }) => sizes.get(path) === bytes && !filled.has(path))
  );
}

/** The files between two commits. Undefined where there is no table. */
async function listFiles(
  storage: LakeStorage,
  signal: AbortSignal,
): Promise<{ files: (LocalFile & { key: string })[]; manifest: Manifest } | undefined> {
  for (let attempt = 0; attempt < COMMIT_WAIT.attempts; attempt++) {
    if (attempt > 0) await sleep(COMMIT_WAIT.ms, undefined, { signal });
    const before = await readManifest(storage);
    const { manifest, version } = before;
    const objects = await storage.list();
    if (isHalfCommitted(manifest, objects)) continue;
    const keys = tableFiles(objects).map(({ key }) => key);
    const files = await forEach(keys, async (key) => {
      const [address, path] = [`${storage.address}/${key}`, await storage.localPath(key)];
      return path === undefined ? [] : { key, address, path, stamp: stampOf(path) };
    });
    if ((await readManifest(storage, before)).version !== version) continue;
    if (files.flat().length < keys.length) throw changedWhileRead(`A file of ${storage.address}`);
    return keys.length > 0 || version !== undefined ? { files: files.flat(), manifest } : undefined;
  }
  throw new TriplineError(
    `A load is changing the files of ${storage.address}, or was stopped while it did. Wait for that load, or run it again, and then try again.`,
  );
}

/** Whole numbers and dates, where every folder has one that would be spelt the same again. */
function folderType(values: readonly string[]): DataType {
  if (values.every((text) => /^(0?\d|-?[1-9]\d{0,17})$/.test(text)))
    return { kind: 'integer', bits: values.every((text) => text.length < 10) ? 32 : 64, signed: true };
  const isDate = (text: string): boolean =>
    /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);
  return { kind: values.every(isDate) ? 'date' : 'text' };
}

/** `01` is a number only as a month, a day or an hour. Anywhere else it may be a code. */
function folderColumnType(name: string, folders: readonly Folders[]): DataType {
  const values = [...new Set(folders.flatMap((own) => (Object.hasOwn(own, name) ? (own[name] ?? []) : [])))];
  const isCode = !/^(month|day|hour|minute|week)$/i.test(name) && values.some((text) => /^0\d$/.test(text));
  return isCode ? { kind: 'text' } : folderType(values);
}

async function openFile(
  { path }: LocalFile,
  folders: Folders,
  columns: readonly NamedType[],
): Promise<FileColumns> {
  const table = await openParquet(path, { warn: () => {} });
  const indexes = columns.map(({ name }) => table.columns.findIndex((column) => column.name === name));
  const stored = indexes.filter((index) => index >= 0);
  const rows = await table.select(stored.map((index) => ({ index })));
  const sources = await Promise.all(
    columns.map(async ({ name, type }, i) => {
      const index = stored.indexOf(indexes[i]);
      if (index < 0) return { text: Object.hasOwn(folders, name) ? folders[name] : null };
      return { index, isNarrower: !isDeepStrictEqual(await rows.typeOf?.(index), type) };
    }),
  );
  const rowBytes = rows.rowBytes + CONSTANT_BYTES * (columns.length - stored.length);
  return { groups: rows.groups, rowBytes, sources, slice: (range) => rows.slice(range, [...stored.keys()]) };
}

async function columnsIn({ path }: LocalFile, context: SourceContext): Promise<NamedType[]> {
  const table = await openParquet(path, { warn: () => {} });
  const rows = await table.select(table.columns.map((_, index) => ({ index })));
  const columns: NamedType[] = [];
  for (const [index, { name }] of table.columns.entries()) {
    if (columns.some((column) => column.name === name))
      throw new TriplineError(`it has two columns called "${name}".`);
    columns.push({ name, type: (await rows.typeOf?.(index)) ?? NULL });
  }
  context.signal.throwIfAborted();
  return columns;
}

/** Every file's footer is read, and each column gets the narrowest type that holds all of its values. */
export async function plainFiles(
  storage: LakeStorage,
  context: SourceContext,
): Promise<ScanFiles | undefined> {
  const listed = await listFiles(storage, context.signal);
  if (!listed) return undefined;
  const { files, manifest } = listed;
  const types = new Map<string, DataType>(
    files.length > 0 ? [] : manifest.columns.map(({ name, type }) => [name, type]),
  );
  const clashes = new Map<string, string>();
  for (const file of files) {
    for (const { name, type } of await inFile(file, () => columnsIn(file, context))) {
      const known = types.get(name) ?? NULL;
      const wider = widerType(known, type);
      if (wider) types.set(name, wider);
      else
        clashes.set(
          name,
          `${describeType(type)} in ${file.address}, and ${describeType(known)} in files before it`,
        );
    }
  }
  const folders = files.map(({ key }) => foldersOf(key) ?? {});
  const stored = new Set([...types.keys()].map((name) => name.toLowerCase()));
  for (const name of new Set(folders.flatMap((own) => Object.keys(own))))
    if (!stored.has(name.toLowerCase())) types.set(name, folderColumnType(name, folders));
  return {
    files: files.map((file, i) => ({ ...file, open: (columns) => openFile(file, folders[i], columns) })),
    names: [...types.keys()],
    columnOf(name) {
      if (!clashes.has(name)) return { name, type: types.get(name) ?? NULL };
      throw new TriplineError(
        `The column "${name}" is ${clashes.get(name)}. Neither holds the other. Leave it out with --select, or rewrite those files.`,
      );
    },
  };
}
