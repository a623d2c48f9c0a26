import { KEY_MISSING_RULE, SUPERSEDED_RULE, UsageError, type MergeKey } from '@tripline/core';
import { sourceContext, type JobConfig, type TableAccess } from './job.ts';
import type { LedgerView } from './ledger/view.ts';
import type { Policy } from './policy.ts';

type ModeJob = Pick<JobConfig, 'table' | 'policy' | 'tableState'> & Pick<TableAccess, 'emit' | 'signal'>;

/** A file has the column `_id`, so the run has to begin again with that as its key. */
export class IdKeyFound extends Error {}

function chooseKey({ mode, merge = {} }: Policy, ledger: LedgerView): MergeKey | undefined {
  if (mode === 'append' || mode === 'replace') return undefined;
  if (merge.key) return { key: merge.key, orderBy: merge.orderBy };
  const { key, orderBy } = ledger.table;
  return key && { key, orderBy: merge.orderBy ?? orderBy };
}

function refuseUnnamedTable({ policy, tableState }: ModeJob, ledger: LedgerView): void {
  const isForeign =
    tableState?.isUsersOwn ||
    (tableState?.exists && (ledger.isBlank || ledger.entries.some(({ tableWasThere }) => tableWasThere)));
  if (!isForeign || policy.isTableExplicit) return;
  throw new UsageError(
    '--mode replace would remove the rows of a table that tripline did not make. If you mean that, name it with --table.',
  );
}

function describeKey({ key, orderBy }: MergeKey): string {
  return key.join(', ') + (orderBy === undefined ? '' : `, where the greatest ${orderBy} wins`);
}

function announce(merge: MergeKey, job: ModeJob, ledger: LedgerView): void {
  const context = sourceContext(job);
  const { key, orderBy } = ledger.table;
  if (!key) return;
  if (!job.policy.merge?.key) context.info(`Merging by the table's key: ${describeKey(merge)}.`);
  else if (describeKey(merge) !== describeKey({ key, orderBy }) && !job.tableState?.isEmpty) {
    context.warn(
      `The table was last merged by ${describeKey({ key, orderBy })}. This run merges by ${describeKey(merge)}, ` +
        'and the table will remember that.',
    );
  }
}

/** Settles a run's mode and key, from its flags and from what the table remembers. */
export function settleMode<J extends ModeJob>(job: J, ledger: LedgerView, foundId = false): J {
  const { table } = job;
  const policy = {
    ...job.policy,
    keepsDocumentIds: job.policy.idIsKey && job.policy.mode !== 'append',
    tableKey: job.policy.mode === 'replace' ? ledger.table.key : undefined,
  };
  const merge = foundId ? { key: ['_id'], orderBy: policy.merge?.orderBy } : chooseKey(policy, ledger);
  const idIsKey = policy.idIsKey && !merge && policy.mode !== 'append';
  if (!merge && !idIsKey) refuseKeyless(policy);
  if (policy.mode === 'replace') refuseUnnamedTable(job, ledger);
  if (!merge) return { ...job, table: { ...table, keepsId: idIsKey }, policy: { ...policy, idIsKey } };

  const taken = table.rules.find(({ name }) => name === KEY_MISSING_RULE || name === SUPERSEDED_RULE);
  if (taken) throw new UsageError(`A merge has a rule "${taken.name}" of its own. Rename the pipeline's.`);
  if (!foundId) announce(merge, job, ledger);
  return {
    ...job,
    table: { ...table, merge, keepsId: merge.key.join() === '_id' },
    policy: { ...policy, idIsKey, mode: policy.mode ?? 'merge' },
  };
}

/** For a run that has no key. */
export function refuseKeyless({ mode, merge }: Policy): void {
  const flag = mode === 'merge' ? '--mode merge' : merge?.orderBy === undefined ? undefined : '--order-by';
  if (flag) throw new UsageError(`${flag} needs a key, and the table has none yet. Add --key.`);
}

/** Does `work` in the settled mode, and once more if a file's `_id` turns out to be the key. */
export async function inSettledMode<J extends ModeJob, T>(
  job: J,
  ledger: LedgerView,
  work: (job: J) => Promise<T>,
): Promise<T> {
  try {
    return await work(settleMode(job, ledger));
  } catch (error) {
    if (!(error instanceof IdKeyFound)) throw error;
    return work(settleMode(job, ledger, true));
  }
}
