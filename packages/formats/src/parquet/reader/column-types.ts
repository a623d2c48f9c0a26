import { coordinatorReader } from './coordinator-reader.ts';
import { emptyExcerpt } from './excerpt.ts';
import { typesOf } from './leaf-values.ts';
import type { ParquetColumn } from './schema.ts';

/** The type of a column that has pages, and that of its values' `stored` forms. */
export async function columnTypes(column: ParquetColumn): Promise<ReturnType<typeof typesOf>> {
  const decoded =
    column.shape?.type ?? (await coordinatorReader((reader) => reader.typeOf(emptyExcerpt(column))));
  return typesOf(decoded, column.readings);
}
