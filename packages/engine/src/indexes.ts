import { listNames, outputColumns, type BoundTable } from '@tripline/core';
import { RunStoppedError } from './errors.ts';
import { sourceContext, type JobConfig } from './job.ts';
import type { IndexSpec } from './modes.ts';
import type { Load } from './ledger/entry.ts';
import { findColumn } from './named-columns.ts';
import { heldSchema } from './settle-schema.ts';
import type { Run } from './write-rows.ts';

/** Gives the indexes' columns the table's spelling. Throws for one that the table lacks. */
export function bindIndexes(
  { policy: { indexes = [] }, tableState }: Pick<JobConfig, 'policy' | 'tableState'>,
  table: BoundTable,
  loads: () => readonly Load[],
): IndexSpec[] {
  const output = tableState?.columns ?? outputColumns(table);
  const find = (wanted: string): string => {
    const column = findColumn(output, wanted);
    if (column) return column.name;
    if (loads().some(({ hasDocuments }) => hasDocuments)) return wanted;
    throw new RunStoppedError(
      `--index names the column "${wanted}", which the table lacks. Its columns are ${listNames(output.map(({ name }) => name))}.`,
    );
  };
  return indexes.map(({ columns, unique }) => ({
    columns: columns.map(find),
    unique,
    ...(columns.some((name) => !findColumn(output, name)) && { hasPaths: true }),
  }));
}

/** An index that is built after the rows have come costs far less than one that is kept up while they do. */
export async function createIndexes({ job, session: { ledger, retry } }: Run): Promise<void> {
  const { destination, policy } = job;
  const loads = ledger.view.live;
  if (!policy.indexes?.length || !loads.some(({ loaded }) => loaded > 0)) return;
  if (!destination.createIndex)
    return sourceContext(job).warn(`${destination.address} cannot have indexes, so --index does nothing.`);
  for (const index of bindIndexes(job, { ...job.table, passthrough: heldSchema(loads) }, () => loads))
    await retry(async () => destination.createIndex?.(index));
}
