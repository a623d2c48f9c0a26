import { TriplineError } from '@tripline/core';
import type { LakeStorage, SourceContext } from '@tripline/engine';
import { decodePath, type DeletionVector } from '@tripline/formats/delta/actions';
import { openDataFile } from '@tripline/formats/delta/data-file';
import { deletedRows, unreadableVector, vectorPath } from '@tripline/formats/delta/deletion-vector';
import { tableLayout } from '@tripline/formats/delta/layout';
import { readSnapshot } from '@tripline/formats/delta/snapshot';
import { forEach } from '../contents.ts';
import { keyOf } from '../delta/state.ts';
import { stampOf, type ScanFile, type ScanFiles } from './scan-files.ts';

async function readVector(storage: LakeStorage, vector: DeletionVector): Promise<number[]> {
  const path = vectorPath(vector);
  if (path === undefined) return deletedRows(vector, undefined);
  const file = vector.storageType === 'u' && (await storage.read(decodePath(path)));
  if (!file) throw unreadableVector();
  return deletedRows(vector, file.bytes);
}

/** The newest version of a Delta table, by its log. Undefined while it has none. */
export async function deltaFiles(
  storage: LakeStorage,
  context: SourceContext,
): Promise<ScanFiles | undefined> {
  const snapshot = await readSnapshot(storage);
  if (!snapshot) return undefined;
  const layout = tableLayout(snapshot.protocol, snapshot.metadata);
  const names = layout.columns.map(({ name }) => name);
  // A checkpoint has no order.
  const live = [...snapshot.files.values()].sort((a, b) => a.modificationTime - b.modificationTime);
  const files = await forEach(live, async (file): Promise<ScanFile> => {
    const { partitionValues, deletionVector: vector } = file;
    const path = await storage.localPath(keyOf(file));
    if (path === undefined)
      throw new TriplineError(
        `${storage.address} lacks ${file.path}, which its Delta log lists. Restore that file.`,
      );
    const readDeletedRows = vector ? (): Promise<number[]> => readVector(storage, vector) : undefined;
    return {
      address: `${storage.address}/${keyOf(file)}`,
      path,
      stamp: stampOf(path),
      async open(columns) {
        const table = await openDataFile(
          path,
          { ...layout, partitionValues, readDeletedRows },
          { ...context, progress: () => {} },
        );
        const rows = await table.select(columns.map(({ name }) => ({ index: names.indexOf(name) })));
        const sources = columns.map((_, index) => ({ index, isNarrower: false }));
        return {
          groups: rows.groups,
          rowBytes: rows.rowBytes,
          sources,
          slice: (range) => rows.slice(range, [...columns.keys()]),
        };
      },
    };
  });
  return { files, names, columnOf: (name) => ({ name, type: layout.columns[names.indexOf(name)].type }) };
}
