// The columns that a Delta table has, and will have after a commit.
import { isDeepStrictEqual } from 'node:util';
import {
  TriplineError,
  growSchema,
  outputColumns,
  type BoundTable,
  type DataType,
  type NamedType,
} from '@tripline/core';
import { matchColumns, type TableColumn } from '@tripline/engine';
import { dataTypeOf, parseSchema, type DeltaField } from '@tripline/formats/delta/schema';
import { deltaField, writableType } from '@tripline/formats/delta/write-types';
import { isPartitioned } from '@tripline/formats/parquet/writer/months';
import { storedNames, storedType } from '@tripline/formats/parquet/writer/schema';
import type { SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import { rowsByPath, type LoadFiles } from '../manifest.ts';
import { refuseOtherLayout } from '../table-schema.ts';
import type { DeltaState } from './state.ts';

const MONTH_COLUMNS = ['YEAR', 'MONTH'];
const [NULL, INT32]: DataType[] = [{ kind: 'null' }, { kind: 'integer', bits: 32, signed: true }];

export interface Layout {
  /** The log's schema. */
  readonly fields: readonly DeltaField[];
  readonly partitionColumns: readonly string[];
  /** The partition columns that a row's month fills: its year's, then its month's. */
  readonly monthColumns: readonly string[];
  /** All the other columns, in Delta's types. */
  readonly columns: readonly NamedType[];
  /** The same in the types that the loads brought, such as `uuid`, or `null` for a column with no values yet. */
  readonly given: readonly NamedType[];
}

/** Another program made it, or has partitioned it in its own way. Tripline then leaves its schema as it is. */
export function isFixed({ snapshot, manifest }: DeltaState): boolean {
  if (!snapshot) return false;
  const { id, partitionColumns } = snapshot.metadata;
  return (
    id !== manifest.delta?.madeId ||
    !isDeepStrictEqual(partitionColumns, manifest.partitioned ? MONTH_COLUMNS : [])
  );
}

/** With `table`, a fixed table's partitions by year and month are filled as that pipeline's folders would be. */
export function currentLayout(state: DeltaState, table?: BoundTable): Layout {
  const { snapshot, manifest } = state;
  const fields = snapshot ? parseSchema(snapshot.metadata.schemaString).fields : [];
  const partitionColumns = snapshot?.metadata.partitionColumns ?? [];
  const hasMonths = isFixed(state) ? table && isPartitioned(table) : manifest.partitioned;
  const found = MONTH_COLUMNS.flatMap((name) => partitionColumns.filter((own) => own.toUpperCase() === name));
  const monthColumns = hasMonths && found.length === 2 ? found : [];
  const columns = fields
    .filter(({ name }) => !monthColumns.includes(name))
    .map(({ name, type }) => ({ name, type: dataTypeOf(type, name) }));
  const given = columns.map(
    (column) =>
      manifest.columns.find(
        ({ name, type }) => name === column.name && isDeepStrictEqual(writableType(type), column.type),
      ) ?? column,
  );
  return { fields, partitionColumns, monthColumns, columns, given };
}

/** A fixed table's columns, for the engine to read files by. `fitColumn` narrows what it cannot parse. */
export function tableColumns({ columns, fields }: Layout): TableColumn[] {
  return columns.map(({ name, type }) => {
    const spelled = fields.find((field) => field.name === name)?.type;
    const readAs =
      type.kind === 'integer' || type.kind === 'float'
        ? { ...type, bits: type.kind === 'float' ? 64 : Math.max(32, type.bits) }
        : type;
    const isParsed = !['list', 'map', 'struct', 'binary', 'null'].includes(type.kind);
    return {
      name,
      type,
      typeName: typeof spelled === 'object' ? spelled.type : String(spelled),
      readAs: isParsed ? readAs : undefined,
    };
  });
}

function withStoredNames(columns: readonly NamedType[]): NamedType[] {
  const inner = (type: DataType): DataType => {
    if (type.kind === 'list') return { ...type, item: inner(type.item) };
    if (type.kind === 'map') return { ...type, key: inner(type.key), value: inner(type.value) };
    return type.kind === 'struct' ? { ...type, fields: withStoredNames(type.fields) } : type;
  };
  return storedNames(columns).map((name, i) => {
    const own = columns[i].name;
    // The number that it gets would depend on the other columns, and could move to one that older files have.
    if (
      name !== own &&
      columns.some((other) => other.name.toLowerCase().replace(/_\d+$/, '_') === `${own.toLowerCase()}_`)
    )
      throw new TriplineError(
        `its column "${own}" differs from another only in case, which Delta forbids. Use --rename.`,
      );
    return { name, type: inner(columns[i].type) };
  });
}

/** A load's columns, as its staged files have them. */
export function stagedColumns(table: BoundTable): NamedType[] {
  return withStoredNames(outputColumns(table).map(({ name, type }) => ({ name, type: storedType(type) })));
}

/** How a load's staged files fill the table's columns. Throws for a column that the table lacks. */
export function changeFor(table: BoundTable, layout: Layout): SchemaChange {
  const from = stagedColumns(table);
  const targets = matchColumns(
    from.map(({ name }) => name),
    tableColumns(layout),
  ).map(({ name }) => name);
  const sources = layout.columns.map(({ name }) => (targets.includes(name) ? targets.indexOf(name) : null));
  return { from, to: layout.columns, sources };
}

export interface Arrival {
  readonly tables: readonly BoundTable[];
  /** The loads that stay in the table. */
  readonly staying: readonly LoadFiles[];
  /** Other writers' files go too. */
  readonly isReplacement?: boolean;
}

/** The columns that the files which stay have a say in. One that none of them has values in may take any type. */
function heldColumns(
  state: DeltaState,
  { given }: Layout,
  { staying, isReplacement }: Arrival,
): { held: NamedType[]; isEmptied: boolean } {
  const own = rowsByPath(state.manifest);
  if (!isReplacement && [...state.files.keys()].some((path) => !own.has(path)))
    return { held: [...given], isEmptied: false };
  const filled = staying.filter(({ parts }) => parts.some(({ path }) => state.files.has(path)));
  const held = given.flatMap((column) => {
    if (!state.manifest.columns.includes(column) && !(isReplacement && filled.length === 0)) return column;
    if (filled.some(({ lacks }) => column.type.kind === 'null' || !lacks.includes(column.name)))
      return column;
    return isReplacement || filled.length === 0 ? [] : { ...column, type: NULL };
  });
  return { held, isEmptied: filled.length === 0 };
}

/** The layout once the table has taken these loads. Throws for one that cannot be reconciled with it. */
export function nextLayout(state: DeltaState, arrival: Arrival): Layout {
  const first = arrival.tables.at(0);
  const current = currentLayout(state, first);
  if (isFixed(state) || (!first && !arrival.isReplacement)) return current;
  const { held, isEmptied } = heldColumns(state, current, arrival);
  const hasMonths = isEmptied && first ? isPartitioned(first) : current.monthColumns.length > 0;
  let grown: readonly NamedType[] = held;
  for (const table of arrival.tables) {
    refuseOtherLayout(table, hasMonths);
    grown = growSchema(grown, stagedColumns(table)).schema;
  }
  if (grown.length === 0) return current;
  const earlier = (name: string): NamedType | undefined =>
    current.given.find((column) => column.name === name);
  const given = grown.map((column) =>
    column.type.kind === 'null' ? (earlier(column.name) ?? column) : column,
  );
  const columns = given.map(({ name, type }) => ({ name, type: writableType(type) }));
  if (storedNames(columns).some((name, i) => name !== columns[i].name))
    throw new TriplineError(
      "one of its columns differs from another of the table's only in case, which Delta forbids. Use --rename.",
    );
  const monthColumns = hasMonths ? MONTH_COLUMNS : [];
  const fields = [...columns, ...monthColumns.map((name) => ({ name, type: INT32 }))].map(({ name, type }) =>
    deltaField(
      name,
      type,
      current.fields.find((field) => field.name === name),
    ),
  );
  return { fields, partitionColumns: monthColumns, monthColumns, columns, given };
}
