// What `verify --deep` needs to know of a destination, and what it reports.
import type { BoundTable, NamedType } from '@tripline/core';
import type { Encoding } from '../task/task.ts';

/** How a server reads text into a column of the user's own table. `other` is a type that only the server can read. */
export type ParsedType =
  | { readonly kind: 'boolean' | 'number' | 'date' | 'time' | 'uuid' | 'json' | 'bytes' }
  | { readonly kind: 'text' | 'padded' | 'label' | 'other' }
  | { readonly kind: 'float'; readonly bits: number }
  /** `timeZone` is that of a time which names none. */
  | { readonly kind: 'timestamp'; readonly timeZone?: string }
  | { readonly kind: 'array'; readonly item: ParsedType };

/** The conversions that a store documents, beyond those that its columns' types show. Plain data. */
export interface Conversions {
  /** Rows are BSON documents, whose `_id` has the load and the row's number. */
  readonly isBson?: boolean;
  /** JSON loses its spacing and the order of its keys. */
  readonly normalizesJson?: boolean;
  readonly hasNoNullLists?: boolean;
}

/** Some rows of one of a table's files. */
export interface FileSpan {
  readonly loadId: string;
  readonly address: string;
  readonly offset: number;
  readonly rows: number;
}

export interface StoredValues {
  readonly conversions: Conversions;
  /** The column that has each row's load as a number. */
  readonly loadColumn?: string;
  /** For a table that is made of files: where each load's rows lie. */
  readonly spans?: readonly FileSpan[];
  /** For a table whose server reads text, by the name of the column. */
  readonly parsedTypes?: ReadonlyMap<string, ParsedType>;
  /** The names that the store gives a load's columns. */
  storedNames?(columns: readonly NamedType[]): readonly string[];
  /** An encoding that refuses the rows which the store cannot hold. Absent where such a row fails its file. */
  refusingEncoding?(table: BoundTable): Encoding;
}

export interface ValueDifference {
  readonly column: string;
  /** As text. Null stands for a field that is absent; a null value is `"null"`. */
  readonly inFile: string | null;
  readonly inTable: string | null;
}

export interface RowDifference {
  /** A `missing` row is only in a file, and an `extra` one only in the table. */
  readonly kind: 'changed' | 'missing' | 'extra';
  readonly file?: string;
  /** Its number among the file's rows, from 1. */
  readonly row?: number;
  /** In a text file, the line on which it begins. */
  readonly line?: number;
  /** Of a changed row, the columns that differ. Of any other, all of them. */
  readonly columns: readonly ValueDifference[];
}

export interface UncomparedFile {
  readonly file: string;
  readonly cause: 'gone' | 'changed' | 'piped' | 'definition' | 'unreadable';
  readonly reason: string;
}

export interface DeepVerification {
  /** `incomplete`: no difference was found, but not everything could be compared. */
  readonly result: 'equal' | 'different' | 'incomplete';
  /** Rows that the table has just as the files do. */
  readonly equal: number;
  /** Rows of the files that the table lacks, or has with other values. */
  readonly differing: number;
  /** Rows that bear a load's id or a merged key, beyond those of the files. */
  readonly extra: number;
  /** Rows that no compared file accounts for, such as those of other programs. They are no difference. */
  readonly others: number;
  /** Rows that differ, but may do so rightly. `warnings` says why. */
  readonly undecided: number;
  /** The first few. */
  readonly differences: readonly RowDifference[];
  readonly uncompared: readonly UncomparedFile[];
  readonly warnings: readonly string[];
}
