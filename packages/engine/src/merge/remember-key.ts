import { isDeepStrictEqual } from 'node:util';
import { UsageError, listNames, outputColumns } from '@tripline/core';
import { findColumn } from '../named-columns.ts';
import { heldSchema } from '../settle-schema.ts';
import type { Run } from '../write-rows.ts';

/** For a merge that has skipped all its files. The next run must still merge by its key, and not append. */
export async function rememberKey({ job, session: { ledger } }: Run): Promise<void> {
  const { table, live } = ledger.view;
  const { merge } = job.table;
  if (!merge || live.length === 0) return;
  const columns = job.tableState?.columns ?? outputColumns({ ...job.table, passthrough: heldSchema(live) });
  const find = (wanted: string): string => {
    const column = findColumn(columns, wanted);
    if (column) return column.name;
    if (live.some(({ hasDocuments }) => hasDocuments)) return wanted;
    const names = listNames(columns.map(({ name }) => name));
    throw new UsageError(`The table has no column "${wanted}" to merge by. Its columns are ${names}.`);
  };
  const [key, orderBy] = [merge.key.map(find), merge.orderBy && find(merge.orderBy)];
  const isSameKey = isDeepStrictEqual(table.key, key);
  if (isSameKey && table.orderBy === orderBy) return;
  const isKeyUnchecked = isSameKey ? table.isKeyUnchecked : true;
  await ledger.commit([{ type: 'set-table', table: { ...table, key, orderBy, isKeyUnchecked } }]);
}
