import { readFile } from 'node:fs/promises';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { messageOf } from '@tripline/core';
import { parquetMetadata, parquetReadObjects, parquetSchema, type Compressors } from 'hyparquet';
import { loadUnzstd } from '../parquet/zstd.ts';
import { actionsOf, damagedLog, type Action } from './actions.ts';

const STATE_COLUMNS = ['protocol', 'metaData', 'add', 'remove', 'txn', 'domainMetadata', 'sidecar'];

async function decompressors(needsZstd: boolean): Promise<Compressors> {
  const unzstd = needsZstd ? await loadUnzstd() : undefined;
  return {
    GZIP: (bytes) => gunzipSync(bytes),
    BROTLI: (bytes) => brotliDecompressSync(bytes),
    ZSTD: (bytes, length) => {
      const page = new Uint8Array(length);
      unzstd?.(bytes, page);
      return page;
    },
  };
}

async function readRows(file: ArrayBuffer): Promise<unknown[]> {
  const metadata = parquetMetadata(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  return parquetReadObjects({
    file,
    metadata,
    columns: names.filter((name) => STATE_COLUMNS.includes(name)),
    compressors: await decompressors(chunks.some((chunk) => chunk.meta_data?.codec === 'ZSTD')),
  });
}

/** The actions in one Parquet part of a checkpoint, or in a sidecar. `name` is for errors. */
export async function readCheckpointFile(path: string, name: string): Promise<Action[]> {
  const file = new Uint8Array(await readFile(path)).buffer;
  const rows = await readRows(file).catch((error: unknown) => {
    throw damagedLog(name, `cannot be read as Parquet (${messageOf(error)})`);
  });
  return rows.flatMap((row) => actionsOf(row, name));
}
