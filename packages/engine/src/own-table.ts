// How a file is read for a table whose columns are fixed, since the user made it.
import { TriplineError, type DataType, type DeclaredTypes, type TableDefinition } from '@tripline/core';
import type { PreparedColumn } from './format.ts';
import type { JobConfig } from './job.ts';
import { matchColumns } from './match-columns.ts';
import type { TableColumn } from './modes.ts';
import { findColumn } from './named-columns.ts';
import type { ColumnSource, Task } from './task/task.ts';

type Declaration = DeclaredTypes[number];

/** How one passthrough column reaches the table's. */
export interface ColumnGuide {
  /** The table's spelling. */
  readonly name: string;
  /** The user's `--type`, or else the table's type, so that inference looks only for a date order or a decimal mark. */
  readonly declaration: Declaration;
  /**
   * `stored` leaves the cells to the destination, which alone knows what its type would round. `compared` is a merge's
   * key or order, which the engine needs as values, so that 7 and 07 are one key.
   */
  readonly use: 'declared' | 'stored' | 'compared';
  readonly wantsJson?: boolean;
}

const TEXT: DataType = { kind: 'text' };

/** Throws for a passthrough column or a field that has no place in the table. */
export function guideColumns(
  names: readonly string[],
  declarations: readonly (Declaration | undefined)[],
  { fields, merge }: TableDefinition,
  columns: readonly TableColumn[],
): ColumnGuide[] {
  const targets = matchColumns([...names, ...fields.map(({ name }) => name)], columns);
  const order = merge?.orderBy === undefined ? undefined : findColumn(targets, merge.orderBy);
  const compared = [order, ...(merge?.key ?? []).map((name) => findColumn(targets, name))];
  const orderAt = targets.findIndex((target) => target === order && target.hasOwnOrder);
  if (orderAt >= 0) {
    const { name, typeName } = targets[orderAt];
    throw new TriplineError(
      `the table's column "${name}" is ${typeName}, which cannot be the order of the merge. Give another --order-by.`,
    );
  }
  return names.map((_, i): ColumnGuide => {
    const [{ name, type, readAs }, own] = [targets[i], declarations[i]];
    if (own && own[1].kind !== 'text') return { name, declaration: own, use: 'declared' };
    if (readAs) return { name, declaration: [name, readAs], use: 'declared' };
    if (compared.includes(targets[i]) && type.kind !== 'text')
      return { name, declaration: [name, type], use: 'compared' };
    // Timestamps are examined as dates are, and then files need not agree on having a zone.
    const examinedAs: DataType = type.kind === 'timestamp' ? { kind: 'date' } : type;
    return { name, declaration: [name, examinedAs], use: 'stored', wantsJson: targets[i].takesJson && !own };
  });
}

/** `stored` is what the file's footer says of the column, and `settled` what inference made of its declaration. */
function guidedColumn(
  { use }: ColumnGuide,
  stored: PreparedColumn,
  settled: PreparedColumn,
): Omit<ColumnSource, 'sliceIndex'> & { type: DataType } {
  const type = stored.type ?? TEXT;
  if (use === 'declared') return { ...settled, type: settled.type ?? type };
  if (use === 'stored' || type.kind !== 'text') return { reading: settled.reading, type };
  return { ...settled, type: settled.type ?? type, isStrict: true };
}

/** The load has only the file's columns, so that the table's others get their defaults. */
export function bindGuided(
  guides: readonly ColumnGuide[],
  stored: readonly PreparedColumn[],
  settled: { readonly columns: readonly PreparedColumn[]; readonly warnings: readonly string[] },
  binder: Pick<JobConfig, 'table'> &
    Partial<Pick<JobConfig, 'readOptions'>> & { warn(message: string): void },
): Pick<Task, 'table' | 'passthrough'> {
  // A guessed century is worth a warning, but no --type can keep such cells as text.
  for (const warning of settled.warnings) binder.warn(warning.replace(/ --type .*/s, ''));
  const sources = guides.map((guide, i) => ({
    ...guidedColumn(guide, stored[i], settled.columns[i]),
    sliceIndex: i,
  }));
  const passthrough = guides.map(({ name }, i) => ({ name, type: sources[i].type }));
  return {
    table: { ...binder.table, passthrough, dateOrder: binder.readOptions?.dateOrder },
    passthrough: sources,
  };
}
