// Types for columns whose values each have their own, as JSON's do.
import {
  TriplineError,
  describeType,
  settleShapes,
  typeFlag,
  widerType,
  type DataType,
  type NamedType,
  type ShapeLimits,
  type ValueShape,
} from '@tripline/core';
import type { PreparedColumn } from './format.ts';

interface ShapedColumn {
  readonly name: string;
  readonly stored: PreparedColumn;
  read: PreparedColumn;
}

/** The innermost field whose two types cannot be reconciled. */
function conflict(
  path: string,
  own: DataType,
  held: DataType,
): [path: string, own: DataType, held: DataType] {
  if (own.kind === 'list' && held.kind === 'list') return conflict(`${path}[]`, own.item, held.item);
  for (const { name, type } of own.kind === 'struct' ? own.fields : []) {
    const other = held.kind === 'struct' ? held.fields.find((field) => field.name === name) : undefined;
    if (other && !widerType(other.type, type)) return conflict(`${path}.${name}`, type, other.type);
  }
  return [path, own, held];
}

/** Throws for values that the table's type cannot take. Rows that are loaded already keep their type. */
export function checkShape(
  { name, stored: { shape } }: ShapedColumn,
  held: NamedType,
  limits: ShapeLimits,
): void {
  if (!shape) return;
  const { type, cause } = settleShapes(name, [shape], held.type, limits);
  if (widerType(held.type, type)) return;
  const [path, own, other] = conflict(name, type, held.type);
  const isNested = held.type.kind === 'struct' || held.type.kind === 'list';
  const rejecting = `, or give the table's type, as in ${typeFlag(name, other.kind === 'integer' ? describeType(other) : 'TYPE')}, to reject the rows that do not fit`;
  throw new TriplineError(
    `its column "${path}" is ${describeType(own)}, and the table's is ${describeType(other)}. Neither holds the other` +
      `${cause?.startsWith(`"${path}"`) ? ` (${cause})` : ''}. Load all the table's files again with --mode replace --force, ` +
      `which keeps such a column as JSON${isNested ? '' : rejecting}.`,
  );
}

/** Gives each such column the one type that holds its values in all the files. `heldFor` gives its place in the table. */
export function shareShapedTypes<C extends ShapedColumn>(
  columns: readonly C[],
  heldFor: (column: C) => NamedType,
  limits: ShapeLimits,
): void {
  const groups = new Map<NamedType, C[]>();
  for (const column of columns.filter(({ stored }) => stored.shape)) {
    const held = heldFor(column);
    if (!groups.get(held)?.push(column)) groups.set(held, [column]);
  }
  for (const [held, group] of groups) {
    const shapes = group.map(({ stored }) => stored.shape as ValueShape);
    const { type, warning } = settleShapes(held.name, shapes, held.type, limits);
    group.forEach((column, i) => (column.read = { type, warning: i === 0 ? warning : undefined }));
  }
}
