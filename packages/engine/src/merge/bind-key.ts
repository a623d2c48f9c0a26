import {
  TriplineError,
  columnsIn,
  describeType,
  listNames,
  outputColumns,
  type DataType,
  type MergeKey,
} from '@tripline/core';
import type { BoundFile } from '../binder.ts';
import type { MergeSpec } from '../modes.ts';
import { findColumn } from '../named-columns.ts';

type Binding = BoundFile['binding'];

/** DuckDB, which finds the repeated keys, rounds a longer decimal. */
const MAX_DIGITS = 38;

function isComparable(type: DataType): boolean {
  if (type.kind === 'decimal') return type.precision <= MAX_DIGITS;
  return !['list', 'struct', 'map', 'json'].includes(type.kind);
}

/** A field is missing when the file has none of the columns that it is made from. */
function columnsInFile({ table, columns, passthrough }: Binding): string[] {
  const found = new Set(table.columns.filter((_, i) => columns[i]).map(({ name }) => name));
  const fields = table.fields.filter(({ value }) => {
    const used = columnsIn(value);
    return used.length === 0 || used.some((name) => found.has(name));
  });
  return [...table.passthrough.filter((_, i) => passthrough[i]), ...fields].map(({ name }) => name);
}

/** Finds the key and the order among a file's columns, and gives them the table's spelling. */
export function bindKey(binding: Binding, { key, orderBy }: MergeKey): MergeSpec {
  const columns = columnsInFile(binding);
  const own = outputColumns(binding.table).filter(({ name }) => columns.includes(name));
  const find = (wanted: string, role: string, flag: string): string => {
    const column = findColumn(own, wanted);
    if (!column) {
      throw new TriplineError(
        `it has no column "${wanted}", which is ${role}. Its columns are ${listNames(binding.table.documents?.known ?? columns)}. Give another ${flag}, ` +
          'or give a column that name with --rename. --mode append and --mode replace need no key.',
      );
    }
    if (isComparable(column.type) && !(flag === '--order-by' && column.type.kind === 'interval'))
      return column.name;
    throw new TriplineError(
      `its column "${column.name}" is ${describeType(column.type)}, which cannot be ${role}. Give another ${flag}.`,
    );
  };
  return {
    key: [...new Set(key.map((name) => find(name, 'the key of the merge', '--key')))],
    orderBy: orderBy && find(orderBy, 'the order of the merge', '--order-by'),
    columns,
  };
}
