import { coordinatorReader } from './coordinator-reader.ts';
import { emptyExcerpt } from './excerpt.ts';
import { typesOf } from './leaf-values.ts';
import type { ParquetColumn } from './schema.ts';

type Types = ReturnType<typeof typesOf>;

/** Files with one schema share their columns. */
const known = new WeakMap<ParquetColumn, Types>();

/** The type of a column that has pages, and that of its values' `stored` forms. */
export async function columnTypes(column: ParquetColumn): Promise<Types> {
  const types =
    known.get(column) ??
    typesOf(
      column.shape?.type ?? (await coordinatorReader((reader) => reader.typeOf(emptyExcerpt(column)))),
      column.readings,
    );
  known.set(column, types);
  return types;
}
