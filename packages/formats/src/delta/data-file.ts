import { TriplineError, describeType, widerType, type DataType } from '@tripline/core';
import type { ColumnNeed, OpenContext } from '@tripline/engine';
import type { FileTable, SelectedRows } from '../format.ts';
import { columnTypes } from '../parquet/reader/column-types.ts';
import { ParquetFile } from '../parquet/reader/file.ts';
import { indexOfName, type FileLayout, type MappedField } from './layout.ts';
import { LiveRows } from './live-rows.ts';
import { partitionColumn } from './partition-values.ts';
import type { DeltaSlice } from './slice-reader.ts';

/** Where one of the table's columns comes from. With neither an index nor a value, the file is older than the column. */
interface ColumnOrigin {
  readonly field: MappedField;
  /** Among the file's columns. */
  readonly index?: number;
  readonly partitionValue?: string | null;
}

/** No Parquet column has this name. */
const ABSENT = '\0';
const VALUE_BYTES = 8;

/** The table's columns, each with the physical name that its id has in this file. */
function namedByIds(columns: readonly MappedField[], file: ParquetFile): MappedField[] {
  const names = new Map(
    file.columns.flatMap(({ elements }) => elements).map(({ field_id, name }) => [field_id, name]),
  );
  names.delete(undefined);
  if (names.size === 0)
    throw new TriplineError(
      'the table has column mapping by id, and this file has no field ids. Rewrite it.',
    );
  const rename = (field: MappedField): MappedField => ({
    ...field,
    physicalName: names.get(field.id) ?? ABSENT,
    children: field.children.map(rename),
  });
  return columns.map(rename);
}

function originsOf(file: ParquetFile, layout: FileLayout): ColumnOrigin[] {
  const stored = file.columns.filter(({ sequence }) => !sequence).map(({ name }) => name);
  const fields = layout.mapsById ? namedByIds(layout.columns, file) : layout.columns;
  const [keys, values] = [Object.keys(layout.partitionValues), Object.values(layout.partitionValues)];
  return layout.columns.map((column, i) => {
    const field = fields[i];
    if (!layout.partitionColumns.includes(column)) {
      const index = indexOfName(stored, field.physicalName);
      return index < 0 ? { field } : { field, index };
    }
    const partitionValue = values[indexOfName(keys, column.physicalName)] ?? null;
    // A bad value fails the file before any task runs.
    partitionColumn(partitionValue, field, 1);
    return { field, partitionValue };
  });
}

/** Whether the field's type holds every value of the type that the file stores, as it does after type widening. */
function holds({ type, children }: MappedField, stored: DataType): boolean {
  if (stored.kind === 'list') return type.kind === 'list' && holds(children[0], stored.item);
  if (stored.kind === 'map')
    return type.kind === 'map' && holds(children[0], stored.key) && holds(children[1], stored.value);
  if (stored.kind === 'struct') {
    const names = stored.fields.map(({ name }) => name);
    const typeOf = ({ physicalName }: MappedField): DataType =>
      stored.fields[indexOfName(names, physicalName)]?.type ?? { kind: 'null' };
    return type.kind === 'struct' && children.every((child) => holds(child, typeOf(child)));
  }
  // Spark's INT96 does not say that it is an instant. The table's schema does.
  if (stored.kind === 'timestamp') return type.kind === 'timestamp';
  const wider = widerType(type, stored);
  return wider !== undefined && describeType(wider) === describeType(type);
}

async function checkType({ field, index }: ColumnOrigin, file: ParquetFile): Promise<void> {
  if (index === undefined) return;
  const { type } = await columnTypes(file.columns[index]);
  if (holds(field, type)) return;
  throw new TriplineError(
    `its column "${field.name}" is ${describeType(type)}, and the Delta table's schema says ${describeType(field.type)}. ` +
      'Rewrite the file, or leave that column out with --exclude.',
  );
}

async function select(
  file: ParquetFile,
  live: LiveRows,
  all: readonly ColumnOrigin[],
  needs: readonly ColumnNeed[],
): Promise<SelectedRows> {
  const origins = needs.map(({ index }) => all[index]);
  for (const origin of origins) await checkType(origin, file);
  const constantBytes = origins.map(({ index, partitionValue }) =>
    index === undefined ? VALUE_BYTES + 2 * (partitionValue?.length ?? 0) : 0,
  );
  return {
    groups: live.groups,
    rowBytes: constantBytes.reduce(
      (a, b) => a + b,
      file.rowBytes(origins.flatMap(({ index }) => index ?? [])),
    ),
    typeOf: (selected) => Promise.resolve(origins[selected].field.type),
    slice(range, indexes): DeltaSlice {
      const storedNeeds = indexes.flatMap((selected) => {
        const { index } = origins[selected];
        return index === undefined ? [] : { ...needs[selected], index };
      });
      const { range: stored, deleted } = live.stored(range);
      const slice = file.slice(stored, storedNeeds);
      let next = 0;
      const columns = indexes.map((selected) => {
        const { field, index, partitionValue } = origins[selected];
        return index === undefined
          ? { constant: null, field, partitionValue }
          : { ...slice.columns[next++], field };
      });
      return { ...slice, format: 'delta', columns, deleted };
    },
  };
}

/** Opens a data file with the columns of the table's current schema, whichever the file was written with. */
export async function openDataFile(
  path: string,
  layout: FileLayout,
  context: OpenContext,
): Promise<FileTable> {
  const file = await ParquetFile.open(path);
  const origins = originsOf(file, layout);
  const live = new LiveRows(file.groups, (await layout.readDeletedRows?.(context)) ?? []);
  return {
    columns: layout.columns.map(({ name, type, children }) => ({
      name,
      kind: children.length > 0 ? 'nested' : type.kind,
    })),
    synthetic: false,
    usualDecimal: '.',
    codecs: () => file.codecs(),
    select: (needs) => select(file, live, origins, needs),
  };
}
