import { verifyTable } from '@tripline/engine';
import type { DeepVerification } from '@tripline/engine/verify/contract';
import { refuseOtherOptions } from '../command-settings.ts';
import { VALUE_FLAGS } from '../load-flags.ts';
import { perTable, type TableLedgers } from '../table-ledgers.ts';
import type { Rereading } from './rereading.ts';
import type { RereadingOption, Verified, VerifyResult } from './result.ts';

export type { DeepVerification, Rereading };

/** The options of a run that `verify` takes: for the pool, and for a load whose ledger does not record them. */
export const REREADING_OPTIONS: readonly RereadingOption[] = [...VALUE_FLAGS, 'workers', 'cores', 'memory'];

const OPTIONS = [
  'pipeline',
  'table',
  'from',
  'to',
  'lake',
  'location',
  'dataDir',
  'offline',
  'outageTimeout',
  'signal',
  'deep',
  ...REREADING_OPTIONS,
];

/** `lookups` are the options that name a lookup's file. */
export function checkVerifyOptions<Options>(options: Options, lookups: readonly string[]): Options {
  refuseOtherOptions(options, [...OPTIONS, ...lookups], 'verify', "pipeline: 'orders'");
  return options;
}

/** Counts each table's rows and, with `rereading`, compares its values. It closes that executor. */
export async function verifyTables(
  loaded: TableLedgers,
  rereading?: Rereading | false,
): Promise<VerifyResult> {
  const isBlank = loaded.tables.every(({ ledger }) =>
    ledger.entries.every(({ loads }) => loads.length === 0),
  );
  try {
    // A wrong flag is wrong usage, and no fault of a file.
    if (rereading) await rereading.withFlags({});
    const report = await perTable<Verified>(loaded, async (table) => {
      const counts = table.access
        ? await verifyTable(table.access, table.ledger)
        : { ok: true, files: [], foreign: 0, rows: 0, samples: [] };
      if (!rereading) return counts;
      const deep = await (await import('./verify-values.ts')).verifyValues(table, counts, rereading);
      if (isBlank)
        return {
          ...counts,
          ok: false,
          deep: { ...deep, result: 'incomplete', warnings: ['No file is loaded.'] },
        };
      return { ...counts, ok: counts.ok && deep.result === 'equal', deep };
    });
    return { ...report, ok: (report.tables ?? [report]).every(({ ok }) => ok) };
  } finally {
    if (rereading) await rereading.executor.close();
  }
}
