import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataFiles, folderOf, readFolder } from '../../conformance/drivers/lake.ts';
import { preloading } from '../../support/faulty-threads.ts';
import { duckdb, sqlText, writeParquet } from '../../support/parquet.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { summarise, type Destination, type Table } from '../destination.ts';
import { LakeWatch, readJson } from './watch.ts';

/** What the lake's own scenarios may reach beyond the common interface. */
export interface LakeTable extends Table {
  readonly watch: LakeWatch;
  readonly folder: string;
}

async function rowsAsText(paths: string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const rows = await duckdb(`SELECT t::VARCHAR AS text FROM read_parquet([${paths.map(sqlText)}]) t`);
  return rows.map(({ text }) => text).sort();
}

/** Hears of the file operations of the sandbox's runs, under `lake`. */
export async function watchFiles(box: Sandbox, lake: string): Promise<LakeWatch> {
  const socket = box.path('watch');
  const watch = new LakeWatch();
  await watch.listen(socket);
  box.defer(() => watch.close());
  box.env.NODE_OPTIONS = preloading(box, 'test/faults/lake/file-operations.cjs');
  box.env.LAKE_WATCH = JSON.stringify({ lake, socket });
  return watch;
}

/** `publish` takes each planted file to where the table really is, if the folder is a copy. */
export function folderContents(
  folder: string,
  publish?: (path: string, bytes: Buffer) => Promise<unknown>,
): Pick<Table, 'plant' | 'read'> {
  const planted = new Map<string, Buffer>();
  return {
    async plant() {
      const neighbours = dataFiles(folder).map((own) => own.replace(/\d+\.parquet$/, '999.parquet'));
      for (const path of [join(folder, 'part-0.parquet'), ...neighbours]) {
        await writeParquet(path, "SELECT -1 AS VendorID, 'planted' AS note");
        planted.set(path, readFileSync(path));
        await publish?.(path, planted.get(path));
      }
      return planted.size;
    },
    read: async () => ({
      rows: await rowsAsText(dataFiles(folder).filter((path) => !planted.has(path))),
      planted: [...planted].filter(([path, bytes]) => existsSync(path) && bytes.equals(readFileSync(path)))
        .length,
      ledger: (readJson(join(folder, '_manifest.json'))?.files ?? []).map(summarise),
    }),
  };
}

export class LakeDestination implements Destination {
  async open(box: Sandbox): Promise<LakeTable> {
    const to = box.path('lake');
    const folder = join(to, 'processed_trips');
    const watch = await watchFiles(box, to);
    return {
      ...{ to, folder, watch, hidesUnfinishedLoads: true },
      hold: (point) => watch.hold(point),
      steps: () => watch.steps,
      spoilCommits: () => watch.spoilCommits(),
      rows: (name) => readFolder(folderOf(to, name)),
      ...folderContents(folder),
      async expireLease(table = 'processed_trips') {
        const path = join(to, table, '_lease.json');
        writeFileSync(path, JSON.stringify({ ...readJson(path), expires: 0 }));
      },
    };
  }

  async stop(): Promise<void> {}
}
