import type { DocumentShape } from './documents.ts';
import type { DataType, NamedType } from './data-type.ts';
import type { ExpressionNode } from './expression.ts';
import type { ColumnSelection } from './selection/selection.ts';
import type { DateOrder } from './text/reading.ts';
import type { ValueType } from './vector.ts';

/** The rule that comes before all others: every cell that the pipeline reads can be read as its type. */
export const UNREADABLE_RULE = 'unreadable_value';

/** The rule that comes after all others, in a table that has a `distinct` key. */
export const DUPLICATE_RULE = 'duplicate';

/** In a merge: a row with a null in its key, and a row that loses to another with its key. */
export const KEY_MISSING_RULE = 'key_missing';
export const SUPERSEDED_RULE = 'superseded';

/** The output columns by which rows are merged. Of rows with one key, that with the greatest `orderBy` wins. */
export interface MergeKey {
  readonly key: readonly string[];
  readonly orderBy?: string;
}

export interface ColumnDefinition {
  readonly name: string;
  readonly type: ValueType;
  /** Other names that files give it. */
  readonly aliases?: readonly string[];
  /** A file may lack it without a warning. */
  readonly optional?: boolean;
  /** A file that lacks it fails, though no rule needs it. */
  readonly required?: boolean;
  /** A cell that cannot be read is null, and its row stays. */
  readonly lenient?: boolean;
  /** Words that stand for numbers, in any case. */
  readonly codes?: Readonly<Record<string, number>>;
}

export interface RuleDefinition {
  readonly name: string;
  /** A row stays where this is true. */
  readonly keeps: ExpressionNode;
}

export interface FieldDefinition {
  readonly name: string;
  readonly type: ValueType;
  readonly value: ExpressionNode;
}

/** Of rows that agree on every `key`, nulls being equal, one stays. */
export interface DistinctDefinition {
  readonly key: readonly ExpressionNode[];
  /** Within a file the highest of this stays, and then the earliest row. */
  readonly prefer?: ExpressionNode;
}

/** A small table in a file of its own, in which expressions look values up. */
export interface LookupDefinition {
  readonly name: string;
  readonly key: string;
  readonly type: 'int32' | 'string';
  readonly file?: string;
}

/** What a lookup's file holds, in order of key. */
export interface LookupRows {
  readonly keys: readonly (number | string)[];
  readonly columns: Readonly<Record<string, readonly (string | null)[]>>;
}

/** Named areas in a GeoJSON file, in which expressions look points up. */
export interface AreasDefinition {
  readonly name: string;
  /** The properties that may hold an area's name. The first that a feature has counts. */
  readonly nameFrom: readonly string[];
  readonly file?: string;
  /** A longitude and latitude among the areas, which shows up a file that has the two swapped. */
  readonly around?: readonly [number, number];
}

/** What such a file holds. */
export interface Areas {
  /** Tells these from other areas without comparing them. */
  readonly digest: string;
  readonly names: readonly string[];
  /** In the file's order. `area` is an index into the names. A ring is closed, and goes x, y, x, y; holes follow the first. */
  readonly polygons: readonly { readonly area: number; readonly rings: readonly (readonly number[])[] }[];
}

/** How a file's rows become a table's. Plain data, already type-checked. */
export interface TableDefinition {
  /** Every column of a file passes through as it is, before the fields. The table then grows with its files. */
  readonly carriesAll?: boolean;
  /** Its files are known to differ in their columns, so none is warned of for lacking some. */
  readonly mixesLayouts?: boolean;
  readonly columns: readonly ColumnDefinition[];
  readonly rules: readonly RuleDefinition[];
  readonly fields: readonly FieldDefinition[];
  readonly distinct?: DistinctDefinition;
  /** A run that merges fills this in. */
  readonly merge?: MergeKey;
  /** A file's `_id` keeps its name, since it is the key. A run fills this in. */
  readonly keepsId?: boolean;
  /** A lake files each row under the month of this time. */
  readonly partitionTime?: ExpressionNode;
  /** BigQuery partitions the table by the day of the field `time`, and clusters it `by` these fields. */
  readonly clustering?: { readonly time: string; readonly by: readonly string[] };
  /** The columns of a CSV file that has no header. Its number of fields tells which layout it has. */
  readonly headerless?: readonly (readonly string[])[];
  readonly primaryKey?: readonly string[];
  /** Fields of type int32 whose distinct values each load records. */
  readonly tallied?: readonly string[];
  /**
   * What `--select`, `--exclude` and `--rename` say of the columns that pass through. A run fills this in, having applied
   * the rest to `fields`. A file's column still gives way to the name of a field in `declaredFields`.
   */
  readonly selection?: ColumnSelection & { readonly declaredFields: readonly string[] };
  /** The pattern before `YYYY-MM` in the name of a month's file, for `fileMonth()`. A run fills this in. */
  readonly monthPrefix?: string;
  /** What the files of lookups and areas hold, by their names. A run fills this in. */
  readonly references?: Readonly<Record<string, LookupRows | Areas>>;
}

/** A table's definition once a file is known. Its output is `passthrough`, then `fields`. */
export interface BoundTable extends TableDefinition {
  readonly passthrough: readonly NamedType[];
  /** Set where each row is a whole document, which is stored in place of `passthrough`. */
  readonly documents?: DocumentShape;
  /** `--date-format`, for a destination that reads dates out of text itself. */
  readonly dateOrder?: DateOrder;
}

export interface PipelineDefinition extends TableDefinition {
  readonly name: string;
  /** The name that it began with, if it has been given another. */
  readonly origin?: string;
  /** Where it loads unless the user says otherwise. */
  readonly database: string;
  readonly table: string;
  readonly lookups?: readonly LookupDefinition[];
  readonly areas?: readonly AreasDefinition[];
}

export function loadsNothing({ carriesAll, columns, fields }: TableDefinition): boolean {
  return !carriesAll && (fields.length === 0 || columns.length === 0);
}

/** The names of all that can reject a row, in the order in which they are tried. */
export function ruleNames({ rules, distinct, merge }: TableDefinition): string[] {
  return [
    UNREADABLE_RULE,
    ...rules.map(({ name }) => name),
    ...(distinct ? [DUPLICATE_RULE] : []),
    ...(merge ? [KEY_MISSING_RULE, SUPERSEDED_RULE] : []),
  ];
}

/** Every expression of a table. */
export function expressionsOf({ rules, fields, distinct, partitionTime }: TableDefinition): ExpressionNode[] {
  return [
    ...rules.map(({ keeps }) => keeps),
    ...fields.map(({ value }) => value),
    ...(distinct?.key ?? []),
    ...[distinct?.prefer, partitionTime].filter((node) => node !== undefined),
  ];
}

const DATA_TYPES: Record<ValueType, DataType> = {
  boolean: { kind: 'boolean' },
  int32: { kind: 'integer', bits: 32, signed: true },
  int64: { kind: 'integer', bits: 64, signed: true },
  double: { kind: 'float', bits: 64 },
  date: { kind: 'date' },
  timestamp: { kind: 'timestamp', unit: 'microsecond', zoned: false },
  string: { kind: 'text' },
};

/** What a destination stores of each row, in order. */
export function outputColumns({ passthrough, fields }: BoundTable): NamedType[] {
  return [...passthrough, ...fields.map(({ name, type }) => ({ name, type: DATA_TYPES[type] }))];
}

/** The names that a table's rows are known to have. */
export function outputNames(table: BoundTable): readonly string[] {
  return table.documents?.known ?? outputColumns(table).map(({ name }) => name);
}

/** Whether all that it does is store what its files hold, so that a row can stay a whole document. */
export function storesRowsAsTheyAre({
  carriesAll,
  columns,
  fields,
  rules,
  distinct,
}: TableDefinition): boolean {
  return carriesAll === true && columns.length + fields.length + rules.length === 0 && !distinct;
}
