import { withFileFacts, type NamedType } from '@tripline/core';
import type { LedgerView } from '@tripline/engine';
import type { TargetTable } from '@tripline/sources';
import { sqlText } from '../duckdb.ts';
import type { TableNeeds } from './sql-needs.ts';
import { sqlName } from './views.ts';

const FOLDER_NAME = /^(year|month)$/i;
const LOAD_ID_DIGITS = 14;

/** `YEAR` and `MONTH` for a server's table, with the values that its rows' folders would have in a lake. */
export interface MonthColumns {
  /** The one that tells which load wrote a row. */
  readonly loadColumn: string;
  /** The columns that they are made from. */
  readonly reads: readonly string[];
  /** Each as an item of a select list. There are none where the table has such a column itself. */
  sql(scanned: readonly NamedType[]): string[];
}

/** Undefined where a lake would have no such folders, or the query does not need them. */
export function monthColumns(
  { definition, store }: TargetTable,
  ledger: LedgerView,
  { names, needsAll }: TableNeeds,
): MonthColumns | undefined {
  const { partitionTime, fields } = definition;
  if (partitionTime?.op !== 'column' || !(needsAll || names.some((name) => FOLDER_NAME.test(name))))
    return undefined;
  const field = fields.find(({ value }) => value.op === 'column' && value.name === partitionTime.name);
  const time = field?.name ?? partitionTime.name;
  // All rows of a month's file belong to that month, also its strays.
  const filed = ledger.entries.flatMap((entry) => {
    const month = withFileFacts(definition, { name: entry.filename, columns: [], loadTime: 0 }).partitionTime;
    if (month?.op !== 'literal') return [];
    const start = `epoch_ms(${Number(month.value)})`;
    return entry.loads.map(
      ({ id }) => `when ${store.hasOwnIds ? sqlText(id) : BigInt(`0x${id}`)} then ${start}`,
    );
  });
  const loadColumn = store.hasOwnIds ? '_id' : '_load_id';
  const load = store.hasOwnIds ? `left(_id::varchar, ${LOAD_ID_DIGITS})` : loadColumn;
  return {
    loadColumn,
    reads: ['YEAR', 'MONTH', time, ...(filed.length > 0 ? [loadColumn] : [])],
    sql(scanned) {
      if (scanned.some(({ name }) => FOLDER_NAME.test(name))) return [];
      const has = (wanted: string): boolean => scanned.some(({ name }) => name === wanted);
      const own = has(time) ? `try_cast(${sqlName(time)} as timestamp)` : 'null::timestamp';
      const month =
        filed.length > 0 && has(loadColumn) ? `case ${load} ${filed.join(' ')} else ${own} end` : own;
      return [`year(${month})::integer as "YEAR"`, `month(${month})::integer as "MONTH"`];
    },
  };
}
