import { TestDataset, startBigQuery, type Emulator } from '../../support/bigquery.ts';
import type { Driver } from '../driver.ts';

let emulator: Emulator;

export const bigquery: Driver = {
  name: 'BigQuery',
  lacksGroups: true,
  histories: 2,
  exempt: {
    'odd names of tables, columns and files stay as they are':
      'BigQuery cannot have such names; its own tests cover what is refused and what is renamed',
  },
  start: async () => void (emulator = await startBigQuery()),
  stop: () => emulator?.stop(),
  async open(box) {
    const dataset = new TestDataset(emulator.endpoint);
    box.env.BIGQUERY_EMULATOR_HOST = emulator.endpoint;
    return {
      to: dataset.to,
      hidesUnfinishedLoads: true,
      lacksSizes: true,
      rows: (table) => dataset.rows(table),
      async fingerprint() {
        if (!(await dataset.get())) return [];
        const contents = [dataset.name];
        for (const table of await dataset.tables()) {
          const rows = await dataset.sql(`SELECT * FROM ${dataset.path(table)}`);
          // Every run takes a lease.
          contents.push(
            table,
            ...rows.filter(({ kind }) => kind !== 'lease').map((row) => JSON.stringify(row)),
          );
        }
        return contents.sort();
      },
      dropTable: async (table) => void (await dataset.sql(`DROP TABLE ${dataset.path(table)}`)),
      async loseLedger(table) {
        const [ledger, backup] = [`_tripline_ledger_${table}`, 'backup'].map((name) => dataset.path(name));
        await dataset.sql(`CREATE TABLE ${backup} AS SELECT * FROM ${ledger} WHERE kind != 'lease'`);
        await dataset.sql(`DELETE FROM ${ledger} WHERE kind != 'lease'`);
        return async () => {
          await dataset.sql(`INSERT INTO ${ledger} SELECT * FROM ${backup}`);
          await dataset.sql(`DROP TABLE ${backup}`);
        };
      },
      async deleteRows(table, where) {
        const match = Object.entries(where).map(([name, value]) => `${name} = ${value}`);
        await dataset.sql(`DELETE FROM ${dataset.path(table)} WHERE ${match.join(' AND ')}`);
      },
      async addForeignRows(table, vendor) {
        await dataset.sql(
          `INSERT INTO ${dataset.path(table)} (VendorID, tpep_pickup_datetime, trip_distance)
           SELECT ${vendor}, tpep_pickup_datetime, trip_distance FROM ${dataset.path(table)} LIMIT 3`,
        );
      },
    };
  },
};
