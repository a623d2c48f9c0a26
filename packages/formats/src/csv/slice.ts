import type { ConstantColumn, FileSlice } from '../format.ts';
import type { RowSpan } from '../text/checkpoints.ts';
import type { Dialect } from './scanner.ts';

/** Some rows of a file of UTF-8 text. */
export interface CsvSlice extends FileSlice, RowSpan {
  readonly format: 'csv';
  readonly dialect: Dialect;
  /** The number of fields in a well-formed row. */
  readonly width: number;
  readonly columns: readonly ({ readonly field: number } | ConstantColumn)[];
}
