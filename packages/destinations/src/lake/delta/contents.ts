// Reads a Delta table by its log. Its folder also holds the files of older versions.
import { TriplineError } from '@tripline/core';
import type { LakeStorage, TableFacts, TableFiles } from '@tripline/engine';
import type { AddFile } from '@tripline/formats/delta/actions';
import { tableLayout } from '@tripline/formats/delta/layout';
import { dataTypeOf, parseSchema } from '@tripline/formats/delta/schema';
import { readSnapshot, type Snapshot } from '@tripline/formats/delta/snapshot';
import { countRowsIn, firstRows, forEach } from '../contents.ts';
import { rowsByPath } from '../manifest.ts';
import { keyOf, type DeltaState } from './state.ts';

/** Beyond what no reading allows, a file's own columns and rows have to be the table's. */
function refuseUnreadable({ protocol, metadata, files }: Snapshot, address: string): void {
  tableLayout(protocol, metadata);
  const feature = [
    (metadata.configuration['delta.columnMapping.mode'] ?? 'none') !== 'none' &&
      'column mapping (columnMapping)',
    [...files.values()].some(({ deletionVector }) => deletionVector) && 'deletion vectors (deletionVectors)',
  ].find(Boolean);
  if (feature)
    throw new TriplineError(
      `${address} is a Delta table that uses ${feature}, so tripline cannot query or count its rows. Use a Delta reader that can.`,
    );
}

/** The files of the newest version, for a query. */
export async function liveFiles(storage: LakeStorage): Promise<TableFiles> {
  const snapshot = await readSnapshot(storage);
  if (!snapshot) return { files: [] };
  refuseUnreadable(snapshot, storage.address);
  const { schemaString, partitionColumns } = snapshot.metadata;
  const live = [...snapshot.files.values()];
  const files = await forEach(live, async (file) => {
    const path = await storage.localPath(keyOf(file));
    if (path !== undefined) return path;
    throw new TriplineError(
      `${storage.address} lacks ${file.path}, which its Delta log lists. Restore that file.`,
    );
  });
  const columns = parseSchema(schemaString).fields.map(({ name, type }) => ({
    name,
    type: dataTypeOf(type, name),
  }));
  const partitions = live.map(({ partitionValues }) =>
    Object.fromEntries(partitionColumns.map((name) => [name, partitionValues[name] || null])),
  );
  return { files, log: { columns, partitions } };
}

/** By the log's statistics. Only a file that has none is opened. */
export async function countLiveRows(storage: LakeStorage, { files }: DeltaState): Promise<number> {
  const uncounted: AddFile[] = [];
  let rows = 0;
  for (const file of files.values()) {
    const { numRecords } = JSON.parse(file.stats || '{}') as { numRecords?: number };
    if (typeof numRecords === 'number') rows += numRecords - (file.deletionVector?.cardinality ?? 0);
    else uncounted.push(file);
  }
  return rows + (await countRowsIn(storage, uncounted.map(keyOf)));
}

/** Counts rows by the files' footers, so a file that is lost or damaged shows. */
export async function inspectTable(
  storage: LakeStorage,
  { snapshot, manifest, files }: DeltaState,
): Promise<TableFacts> {
  if (snapshot) refuseUnreadable(snapshot, storage.address);
  const [live, own] = [[...files.values()], rowsByPath(manifest)];
  const first = live.find(({ path }) => own.has(path));
  const path = first && (await storage.localPath(first.path));
  const samples = first && path ? await firstRows(path, first.size).catch(() => []) : [];
  return {
    rows: await countRowsIn(storage, live.map(keyOf)),
    sizes: {
      data: live.reduce((sum, { size }) => sum + size, 0),
      storage: (await storage.list()).reduce((sum, { bytes }) => sum + bytes, 0),
      indexes: 0,
    },
    samples,
  };
}
