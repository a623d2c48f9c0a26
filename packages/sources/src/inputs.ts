import { UsageError, codeOf } from '@tripline/core';
import { sourceContext, type FileQuery, type InputFile, type Source } from '@tripline/engine';
import {
  schemeOf,
  storageFor,
  type DeltaFolder,
  type ListFiles,
  type ListOptions,
  type Storage,
  type StorageContext,
  type StoredFile,
} from '@tripline/storage/storage';
import { DELTA_LOG } from '@tripline/storage/table-formats';
import { foldersOf } from '@tripline/storage/partition-folders';
import { formatRank, monthIdentity } from './identity.ts';
import { wasPiped, type Pipe } from './pipe.ts';

export interface InputContext extends StorageContext {
  readonly storages: readonly Storage[];
  readonly downloadDir: string;
  /** Files whose names start so are months. See `monthIdentity`. */
  readonly monthPrefix?: string;
}

function inputStorage(storages: readonly Storage[], input: string): Storage {
  const storage = storageFor(storages, input);
  if (storage) return storage;
  const forms = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(
    storages.flatMap(({ inputForms }) => inputForms),
  );
  throw new UsageError(`An input cannot be a ${schemeOf(input)}:// address. Give ${forms}.`);
}

export function inputFile(
  { name, location, partitionPath, leftOut, fetch }: StoredFile,
  monthPrefix?: string,
): InputFile {
  const folders = partitionPath === undefined ? undefined : foldersOf(partitionPath);
  return {
    name,
    identity: location,
    // A file that is left out must not displace the real file of its month.
    ...(leftOut === undefined ? monthIdentity(name, monthPrefix) : undefined),
    origin: 'user',
    location,
    folders,
    fetch,
  };
}

function unusable(input: string, error: unknown): InputFile {
  const fetch = (): Promise<never> => Promise.reject(error as Error);
  return { name: input, identity: input, origin: 'user', location: input, fetch };
}

type TableMember = StoredFile & { readonly delta: DeltaFolder; readonly list: ListFiles };

/** Puts each Delta table in the place of the first file that was listed in its folder, and leaves out the others. */
async function withTables(
  listed: readonly (InputFile | TableMember)[],
  context: InputContext,
): Promise<InputFile[]> {
  const members = listed.filter((file) => 'delta' in file);
  const locations = new Set(members.map(({ location }) => location));
  const logs = members.filter(({ name }) => name === DELTA_LOG);
  const [whole, seen] = [new Set(logs.map(({ delta }) => delta.location)), new Set<string>()];
  const files: InputFile[] = [];
  for (const file of listed) {
    if (!('delta' in file)) files.push(file);
    else if (!seen.has(file.delta.location)) {
      seen.add(file.delta.location);
      const table = new (await import('./delta-table.ts')).DeltaTable(file.delta, file.list);
      if (!whole.has(file.delta.location)) await table.refusePart(locations, sourceContext(context));
      files.push(table.input);
    }
  }
  return files;
}

/** An input that cannot be listed becomes one file whose fetch fails, so that the others still load. */
async function listInputs(
  inputs: readonly string[],
  context: InputContext,
  options: ListOptions,
  opened: Map<Storage, ListFiles> = new Map(),
): Promise<InputFile[]> {
  const found: (InputFile | TableMember)[][] = [];
  for (const input of inputs) {
    const storage = inputStorage(context.storages, input);
    const list = opened.get(storage) ?? (await storage.openInputs(context));
    opened.set(storage, list);
    try {
      found.push(
        (await list(input, options)).map((file) =>
          file.delta ? { ...file, delta: file.delta, list } : inputFile(file, context.monthPrefix),
        ),
      );
    } catch (error) {
      if (error instanceof UsageError) throw error;
      found.push([unusable(input, error)]);
    }
  }
  return withTables(found.flat(), context);
}

/** Of several files with one identity, one is loaded and the others are named. */
export function withoutRivals(files: readonly InputFile[]): InputFile[] {
  const distinct = [...new Map(files.map((file) => [file.location, file])).values()];
  const chosen = new Map<string, InputFile>();
  for (const file of distinct) {
    const rival = chosen.get(file.identity);
    if (!rival || formatRank(file.name) < formatRank(rival.name)) chosen.set(file.identity, file);
  }
  return distinct.map((file) => {
    const winner = chosen.get(file.identity) ?? file;
    const reason = `the same month as ${winner.location}, which this run takes instead`;
    return winner === file ? file : { ...file, fetch: () => Promise.resolve({ kind: 'skipped', reason }) };
  });
}

/**
 * The files, folders, globs and URLs that the user gave, in that order. Files that `isOwn` says are tripline's are
 * left out of a folder or glob, unless it holds nothing else.
 */
export async function userInputs(
  inputs: readonly string[],
  context: InputContext,
  isOwn?: ListOptions['isOwn'],
  pipe?: Pipe,
): Promise<Source> {
  const opened = new Map<Storage, ListFiles>();
  const named = inputs.filter((input) => input !== pipe?.input);
  const files = await listInputs(named, context, { isOwn, isOneOfMany: inputs.length > 1 }, opened);
  const matchers = await Promise.all(
    named.map(async (input) => inputStorage(context.storages, input).matcher?.(input)),
  );
  // A run reaches only the disk and the storages that its inputs name, and of those only the ones that can be listed.
  const canReach = (location: string): boolean => {
    const storage = storageFor(context.storages, location);
    return storage?.matcher !== undefined && (storage.schemes.length === 0 || opened.has(storage));
  };
  return {
    ...sourceOf(withoutRivals(files), pipe),
    covers: (location) => matchers.some((matches) => matches?.(location)),
    async isTableGone(location) {
      if (!canReach(location)) return false;
      const storage = inputStorage(context.storages, location);
      const list = opened.get(storage) ?? (await storage.openInputs(context));
      return list(location, {}).then(
        (found) => !found.some(({ delta }) => delta?.location === location),
        (error: unknown) => codeOf(error) === 'ENOENT',
      );
    },
    async fileAt({ identity, location }) {
      if (wasPiped(identity) || !canReach(location)) return undefined;
      return (await listInputs([location], context, { exact: true }, opened))[0];
    },
  };
}

/** One file or URL, taken as it is written. */
export async function singleInput(input: string, context: InputContext): Promise<InputFile> {
  return (await listInputs([input], context, { exact: true }))[0];
}

/** A pipe comes after the files. */
export function sourceOf(files: readonly InputFile[], pipe?: Pipe): Source {
  return {
    async *find(context) {
      context.expect?.(files.length + Number(pipe !== undefined));
      yield* files;
      if (pipe) yield await pipe.file(context.signal);
    },
  };
}

export interface NamedFile extends FileQuery {
  readonly name: string;
}

/** The name and the location of what the user typed. The file need not exist any more. */
export async function fileQuery(text: string, storages: readonly Storage[]): Promise<NamedFile> {
  const { name, location, shown } = await inputStorage(storages, text).locate(text);
  return { text: shown, name, identity: location };
}
