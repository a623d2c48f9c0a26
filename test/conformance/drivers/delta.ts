import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DESTINATIONS } from '@tripline/api/registry';
import { DeltalakeSession } from '../../support/deltalake-session.ts';
import type { Driver, Row } from '../driver.ts';
import { folderOf, lake } from './lake.ts';

const lakeType = DESTINATIONS.find(({ name }) => name === 'lake');

/** A lake whose new tables are Delta tables, for runs in the test's own process. */
export const DELTA_TYPE = {
  ...lakeType,
  createStore: (address, flag, options) =>
    lakeType.createStore(address, flag, { ...options, format: 'delta' }),
};

export async function readDelta(python: DeltalakeSession, folder: string): Promise<Row[]> {
  if (!existsSync(join(folder, '_delta_log'))) return [];
  const rows = await python.rows(folder);
  for (const row of rows) for (const name of ['YEAR', 'MONTH']) delete row[name];
  return rows;
}

const python = new DeltalakeSession();

export const delta: Driver = {
  name: 'a Delta table',
  type: DELTA_TYPE,
  histories: 6,
  exempt: {
    'a deleted month is missing, and is loaded again': "another writer's DELETE is never undone",
    'verify finds a load that is partly gone, and --force mends it': 'a rewritten load owns no rows',
    'a small file whose rows have gone is loaded again': 'a rewritten load owns no rows',
  },
  stop: () => python.stop(),
  async open(box) {
    box.env.TRIPLINE_FORMAT = 'delta';
    const store = await lake.open(box);
    const path = (table: string) => folderOf(store.to, table);
    return {
      ...store,
      rows: (table) => readDelta(python, path(table)),
      async deleteRows(table, where) {
        const predicate = Object.entries(where)
          .map(([name, value]) => `"${name}" = ${value}`)
          .join(' AND ');
        await python.run('DeltaTable(path).delete(predicate)', { path: path(table), predicate });
      },
      async addForeignRows(table, vendor) {
        await python.run(
          `rows = [{**row, 'VendorID': vendor} for row in sql(path).to_pylist()[:3]]
write_deltalake(path, pa.Table.from_pylist(rows, pa.schema(DeltaTable(path).schema().to_arrow())), mode='append')`,
          { path: path(table), vendor },
        );
      },
    };
  },
};
