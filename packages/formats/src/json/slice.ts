import type { DataType } from '@tripline/core';
import type { ColumnNeed, StoredFields } from '@tripline/engine';
import type { ConstantColumn, FileSlice } from '../format.ts';
import type { RowSpan } from '../text/checkpoints.ts';
import type { Framing } from './framer.ts';

/** Where some documents lie in a file of UTF-8 text. */
export interface DocumentSpan extends RowSpan, Omit<FileSlice, 'format' | 'columns'> {
  /** What comes at `position`. */
  readonly framing: Framing;
  /** False where each document is known to have one line to itself, which saves a search. */
  readonly sharesLines?: boolean;
}

export interface JsonSlice extends DocumentSpan, FileSlice {
  readonly format: 'json';
  /** The names of all the file's fields. */
  readonly fields?: readonly string[];
  readonly columns: readonly ({ readonly field: number; readonly type: DataType } | ConstantColumn)[];
}

/** A top-level field, to read as a column beside whole documents. */
export interface FieldRequest {
  readonly name: string;
  readonly as: NonNullable<ColumnNeed['sortKey']> | 'text';
}

/** Rows to read as BSON. */
export interface DocumentSlice extends DocumentSpan, FileSlice {
  readonly format: 'json';
  /** Tells the file from others, in the digest of a document that has no `_id`. */
  readonly origin: string;
  /** Absent where only fields are read. */
  readonly whole?: StoredFields;
  readonly columns: readonly ({ readonly isDocument: true } | FieldRequest | ConstantColumn)[];
}
