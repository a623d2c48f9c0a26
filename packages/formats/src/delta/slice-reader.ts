import { NULL_COLUMN, castColumn, type SourceColumn } from '@tripline/core';

import type { SliceReader } from '../format.ts';
import type { ParquetSlice } from '../parquet/reader/slice.ts';
import { indexOfName, type MappedField } from './layout.ts';
import { partitionColumn } from './partition-values.ts';
import { takeRows } from './take-rows.ts';

/** Parquet's slice, whose columns also say what they are to the table. A column that is not read has no `field`. */
export interface DeltaSlice extends Omit<ParquetSlice, 'format' | 'columns'> {
  readonly format: 'delta';
  /** The indexes among its `rows` of those that a deletion vector takes out, ascending. */
  readonly deleted: readonly number[];
  readonly columns: readonly (ParquetSlice['columns'][number] & {
    readonly field?: MappedField;
    readonly partitionValue?: string | null;
  })[];
}

/** Gives nested fields the table's names, and leaves out those that it has dropped. */
function withTableFields(column: SourceColumn, { children }: MappedField): SourceColumn {
  switch (column.kind) {
    case 'struct':
      return {
        ...column,
        names: children.map(({ name }) => name),
        children: children.map((child) =>
          withTableFields(
            column.children[indexOfName(column.names, child.physicalName)] ?? NULL_COLUMN,
            child,
          ),
        ),
      };
    case 'list':
      return { ...column, items: withTableFields(column.items, children[0]) };
    case 'map':
      return {
        ...column,
        keys: withTableFields(column.keys, children[0]),
        items: withTableFields(column.items, children[1]),
      };
    case 'timestamp':
      if (column.unit !== 'nanosecond') return column;
      // Delta's times are microseconds, though some writers store them in a finer unit.
      return {
        ...column,
        unit: 'microsecond',
        values: column.values.map((ns) => (ns < 0n ? ns - 999n : ns) / 1000n),
      };
    default:
      return column;
  }
}

function liveIndexes({ rows, deleted }: DeltaSlice): Int32Array | undefined {
  if (deleted.length === 0) return undefined;
  let skipped = 0;
  return new Int32Array(rows - deleted.length).map((_, live) => {
    while (deleted[skipped] === live + skipped) skipped++;
    return live + skipped;
  });
}

export function deltaReader(parquet: SliceReader<ParquetSlice>): SliceReader<DeltaSlice> {
  return {
    async read(slice) {
      const data = await parquet.read({ ...slice, format: 'parquet' });
      try {
        const live = liveIndexes(slice);
        const read = live ? data.columns.map((column) => takeRows(column, live)) : data.columns;
        const columns = slice.columns.map(({ field, partitionValue }, i) => {
          if (!field) return read[i];
          const column =
            partitionValue === undefined
              ? withTableFields(read[i], field)
              : partitionColumn(partitionValue, field, live?.length ?? slice.rows);
          return castColumn(column, field.type);
        });
        return { ...data, columns };
      } catch (error) {
        data.release();
        throw error;
      }
    },
  };
}
