import { open } from 'node:fs/promises';
import { TriplineError } from '@tripline/core';
import {
  isLoadId,
  type KnownRows,
  type LakeStorage,
  type ListedObject,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import type { AsyncBuffer } from 'hyparquet';
import PQueue from 'p-queue';
import { readRange } from '@tripline/formats/parquet/writer/file';
import { countParquetRows } from '@tripline/formats/parquet/writer/footer';
import { ifPresent, onDisk } from '@tripline/storage/local/disk-errors';
import { MANIFEST, isVisible, loadIdOfFile, retiredOf, tableFiles } from './layout.ts';
import { rowsByPath, type DataFile, type Manifest } from './manifest.ts';

const SAMPLES = 3;
/** Most footers fit in this. */
const FOOTER_BYTES = 64 << 10;

/** Some at a time, since in a bucket each waits on the network. */
export function forEach<Key, T>(keys: readonly Key[], work: (key: Key) => Promise<T>): Promise<T[]> {
  const queue = new PQueue({ concurrency: 8 });
  return queue.addAll(keys.map((key) => () => work(key))).finally(() => queue.clear());
}

async function visibleFiles(storage: LakeStorage): Promise<ListedObject[]> {
  return (await storage.list()).filter(({ key }) => isVisible(key));
}

/** The local paths of the files that a table's readers see, others' included. */
export async function parquetFiles(storage: LakeStorage): Promise<string[]> {
  const keys = (await visibleFiles(storage)).map(({ key }) => key);
  const paths = await forEach(keys, (key) => storage.localPath(key));
  return paths.filter((path) => path !== undefined);
}

async function countRowsOf(storage: LakeStorage, key: string): Promise<number> {
  const remote = await storage.ranges?.(key);
  if (remote) {
    const { parquetMetadataAsync } = await import('hyparquet');
    return parquetMetadataAsync(remote, { initialFetchSize: FOOTER_BYTES }).then(
      ({ num_rows }) => Number(num_rows),
      (error: unknown) => {
        if (error instanceof TriplineError) throw error;
        // As on a disk, a file with no sound footer has no rows that a reader could see.
        return 0;
      },
    );
  }
  const path = await storage.localPath(key);
  if (path === undefined) return 0;
  return (await onDisk(storage.address, () => ifPresent(countParquetRows(path)))) ?? 0;
}

/** By their footers. A file that is gone has none. */
export async function countRowsIn(storage: LakeStorage, keys: readonly string[]): Promise<number> {
  return (await forEach(keys, (key) => countRowsOf(storage, key))).reduce((sum, rows) => sum + rows, 0);
}

/** A live load's files, or a dead one's that the last commit may not have hidden yet. */
export function visibleParts({ loads, moves }: Manifest, id: string): readonly DataFile[] {
  if (Object.hasOwn(loads, id)) return loads[id].parts;
  return moves
    .filter(({ to }) => to.startsWith(`${retiredOf(id)}/`))
    .map(({ from }) => ({ path: from, rows: 0 }));
}

/** By the files' footers. If a shared file has lost or gained rows, nothing tells whose, so each of its loads is off by that many. */
export async function countEachLoad(
  storage: LakeStorage,
  manifest: Manifest,
  loadIds: readonly string[],
): Promise<Map<string, number>> {
  const parts = loadIds.map((id) => visibleParts(manifest, id));
  const paths = [...new Set(parts.flat().map(({ path }) => path))];
  const found = new Map(
    await forEach(paths, async (path) => [path, await countRowsOf(storage, path)] as const),
  );
  const expected = rowsByPath(manifest);
  const countPart = ({ path, rows, offset }: DataFile): number => {
    const inFile = found.get(path) ?? 0;
    return offset === undefined ? inFile : Math.max(0, rows + inFile - (expected.get(path) ?? 0));
  };
  return new Map(loadIds.map((id, i) => [id, parts[i].reduce((sum, part) => sum + countPart(part), 0)]));
}

/** Opens only the files that others wrote. */
export async function estimateRows(storage: LakeStorage, manifest: Manifest): Promise<number> {
  const own = rowsByPath(manifest);
  const keys = tableFiles(await storage.list()).map(({ key }) => key);
  const foreign = await countRowsIn(
    storage,
    keys.filter((key) => !own.has(key)),
  );
  return keys.reduce((sum, key) => sum + (own.get(key) ?? 0), foreign);
}

/** Opens files only until one has a row. */
export async function describeTable(storage: LakeStorage, manifest: Manifest): Promise<TableState> {
  const visible = tableFiles(await storage.list()).map(({ key }) => key);
  const wasLoaded = Object.keys(manifest.loads).length > 0;
  const state = { exists: wasLoaded || visible.length > 0, isUsersOwn: !wasLoaded && visible.length > 0 };
  // A commit that was cut short has files that are still to be shown.
  const due = manifest.moves.filter(({ to }) => isVisible(to)).flatMap(({ from, to }) => [from, to]);
  for (const key of [...visible, ...due])
    if ((await countRowsOf(storage, key)) > 0) return { ...state, isEmpty: false };
  return { ...state, isEmpty: true };
}

/** Goes by the files' names, and opens none. */
export async function findUnknownRows(
  storage: LakeStorage,
  known: KnownRows,
): Promise<UnknownRows | undefined> {
  for (const { key } of await visibleFiles(storage)) {
    const loadId = loadIdOfFile(key);
    if (loadId === undefined || known.loadIds.has(loadId) || !isLoadId(loadId)) continue;
    return {
      loadId,
      example: `such as the file ${key}`,
      howToRestore: `restore the ${MANIFEST} that lists them`,
    };
  }
  return undefined;
}

export async function firstRows(path: string, byteLength: number): Promise<Record<string, unknown>[]> {
  const [{ parquetReadObjects, toJson }, { decompress }] = await Promise.all([
    import('hyparquet'),
    import('fzstd'),
  ]);
  const handle = await open(path);
  const file: AsyncBuffer = {
    byteLength,
    slice: async (start, end = byteLength) =>
      new Uint8Array(await readRange(handle, start, end - start)).buffer,
  };
  try {
    const compressors = { ZSTD: (bytes: Uint8Array) => decompress(bytes) };
    const rows = await parquetReadObjects({ file, compressors, rowEnd: SAMPLES, utf8: false });
    return toJson(rows) as Record<string, unknown>[];
  } finally {
    await handle.close();
  }
}

export async function inspectTable(storage: LakeStorage, { loads }: Manifest): Promise<TableFacts> {
  const all = await storage.list();
  const visible = all.filter(({ key }) => isVisible(key));
  const own = new Set(Object.values(loads).flatMap(({ parts }) => parts.map(({ path }) => path)));
  const first = visible.find(({ key }) => own.has(key));
  const path = first && (await storage.localPath(first.key));
  const total = (objects: readonly ListedObject[]): number =>
    objects.reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    rows: await countRowsIn(
      storage,
      visible.map(({ key }) => key),
    ),
    sizes: { data: total(visible), storage: total(all), indexes: 0 },
    // A file that cannot be sampled must not keep the counts from being shown.
    samples: first && path ? await firstRows(path, first.bytes).catch(() => []) : [],
  };
}
