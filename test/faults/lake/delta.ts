import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDelta } from '../../conformance/drivers/delta.ts';
import { folderOf } from '../../conformance/drivers/lake.ts';
import { DeltalakeSession } from '../../support/deltalake-session.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { summarise, type Destination, type Scenario } from '../destination.ts';
import { LakeDestination, type LakeTable } from './destination.ts';
import { readJson } from './watch.ts';

interface DeltaTable extends LakeTable {
  readonly python: DeltalakeSession;
}

const PLANT = `
schema = pa.schema(DeltaTable(model).schema().to_arrow())
rows = pa.Table.from_pylist([{'VendorID': -1, 'YEAR': 2023, 'MONTH': 1}], schema)
write_deltalake(path, rows, mode='append', partition_by=['YEAR', 'MONTH'])`;

const READ = `
rows = sql(path).to_pylist()
own = [str(dict(sorted(row.items()))) for row in rows if row['VendorID'] != -1]
result = {'rows': own, 'planted': len(rows) - len(own), 'txn': DeltaTable(path).transaction_version('tripline')}`;

/** A lake of Delta tables. Where a trial plants rows before the first load, deltalake makes the table. */
export class DeltaDestination implements Destination {
  readonly #python = new DeltalakeSession();

  async open(box: Sandbox): Promise<DeltaTable> {
    box.env.TRIPLINE_FORMAT = 'delta';
    const [table, python] = [await new LakeDestination().open(box), this.#python];
    const { folder: path, to } = table;
    let planted = 0;
    return {
      ...table,
      python,
      rows: (name) => readDelta(python, folderOf(to, name)),
      readLayer: (folder) => readDelta(python, folder),
      async plant() {
        const model = existsSync(join(path, '_delta_log')) ? path : box.path('model/processed_trips');
        if (model !== path)
          await box.tripline([
            'run',
            'yellow',
            await box.trips('model.parquet'),
            '--to',
            './model',
            '--data-dir',
            'model-data',
          ]);
        await python.run(PLANT, { path, model });
        return ++planted;
      },
      async read() {
        const { rows, planted: found, txn } = await python.run(READ, { path });
        const { files = [], delta } = readJson(join(path, '_manifest.json')) ?? {};
        const entries = delta?.proposal && delta.proposal.txn === txn ? delta.proposal.after.entries : files;
        return { rows: rows.sort(), planted: found, ledger: entries.map(summarise) };
      },
    };
  }

  stop(): Promise<void> {
    return this.#python.stop();
  }
}

export const DELTA: Scenario[] = [
  {
    kind: 'kill -9 at the log entry',
    async strike(trial) {
      const { box, table } = trial;
      await trial.prepare(true);
      for (const applied of [false, true]) {
        await trial.killAt({ step: 'commit', applied });
        // The ledger follows the log, though the manifest is as it was before the entry.
        const { json } = await box.tripline('verify yellow --json');
        expect(json.files).toHaveLength(applied ? 2 : 1);
      }
      // Only the checkpoint's txn action is left to say that the commit landed.
      await table.python.run(
        `DeltaTable(path).create_checkpoint()
for name in os.listdir(path + '/_delta_log'):
    if name.endswith('.json') and int(name[:20]) < DeltaTable(path).version(): os.remove(path + '/_delta_log/' + name)`,
        { path: table.folder },
      );
      expect((await trial.rerun()).json.files[0]).toMatchObject({ status: 'skipped' });
      return true;
    },
  },
  {
    kind: 'a run that is frozen at its log entry wakes',
    async strike(trial) {
      await trial.prepare(true);
      const { run, held } = await trial.startUntil({ step: 'commit', applied: false });
      void run.kill('SIGSTOP');
      // Lets a renewal that was on its way arrive first.
      await sleep(100);
      await trial.table.expireLease();
      await trial.rerun();
      void run.kill('SIGCONT');
      await held.pass();
      expect((await run.ended(1)).json.error).toMatch(/no longer holds/);
      return true;
    },
  },
  {
    kind: 'another writer appends and compacts before the log entry',
    async strike(trial) {
      const { table, dice } = trial;
      await trial.prepare(true);
      const { run, held } = await trial.startUntil({
        step: 'commit',
        applied: false,
        nth: dice.between(1, 3),
      });
      await trial.plant();
      await table.python.run("DeltaTable(path).optimize.compact(partition_filters=[('YEAR', '=', '2023')])", {
        path: table.folder,
      });
      await held.pass();
      await run.ended(0);
      return true;
    },
  },
];
