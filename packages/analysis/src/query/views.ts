import type { DataType, NamedType } from '@tripline/core';
import type { TableFiles } from '@tripline/engine';
import { sqlPath, sqlText } from '../duckdb.ts';

export interface StagedColumn extends NamedType {
  /** The type that the ledger has for it. */
  readonly loadedAs?: DataType;
}

/** What was scanned of a server's table. It has a file, unless no column was needed. */
export interface StagedTable {
  readonly rows: number;
  readonly columns: readonly StagedColumn[];
  /** More columns, as items of a select list. */
  readonly derived: readonly string[];
}

/** A table, as SQL sees it. */
export interface View extends TableFiles {
  readonly name: string;
  readonly staged?: StagedTable;
}

export function isLoaded({ files, staged }: View): boolean {
  return files.length > 0 || staged !== undefined;
}

const PARTITION = /[\\/]YEAR=([\w-]+)[\\/]MONTH=(\w+)[\\/][^\\/]+$/;

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The columns that a file's folders stand for, each after a comma. */
function partitionColumns(file: string): string {
  const [, year, month] = PARTITION.exec(file) ?? [];
  const column = (name: string, value: string): string =>
    `, (${/^-?\d+$/.test(value) ? Number(value) : 'null'})::integer as "${name}"`;
  return year === undefined ? '' : column('YEAR', year) + column('MONTH', month);
}

export function sqlType(type: DataType): string {
  switch (type.kind) {
    case 'integer':
      return type.signed ? `int${type.bits / 8}` : `uint${type.bits}`;
    case 'null':
      return 'integer';
    case 'float':
      return type.bits === 64 ? 'double' : 'float';
    case 'decimal':
      return `decimal(${type.precision}, ${type.scale})`;
    case 'timestamp':
      return type.zoned ? 'timestamptz' : 'timestamp';
    case 'list':
      return `${sqlType(type.item)}[]`;
    case 'map':
      return `map(${sqlType(type.key)}, ${sqlType(type.value)})`;
    case 'struct':
      return `struct(${type.fields.map((field) => `${sqlName(field.name)} ${sqlType(field.type)}`).join(', ')})`;
    default:
      return ['boolean', 'binary', 'date', 'time', 'uuid', 'json'].includes(type.kind) ? type.kind : 'text';
  }
}

export function readFiles(files: readonly string[]): string {
  return `read_parquet([${files.map(sqlPath).join(', ')}], union_by_name = true, hive_partitioning = false)`;
}

/** One `select` for the files that share what `columnsOf` gives them. */
function selectEach(
  files: readonly string[],
  columnsOf: (file: string, index: number) => string,
  select: (columns: string, source: string) => string,
): string {
  const partitions = new Map<string, string[]>();
  for (const [index, file] of files.entries()) {
    const columns = columnsOf(file, index);
    if (!partitions.get(columns)?.push(file)) partitions.set(columns, [file]);
  }
  return Array.from(partitions, ([columns, own]) => select(columns, readFiles(own))).join(
    ' union all by name ',
  );
}

/** The log gives the columns, their order and their types. A file may lack any of them. */
function selectByLog(files: readonly string[], { columns, partitions }: NonNullable<View['log']>): string {
  const typed = (valueOf: (name: string) => string): string =>
    columns
      .map(({ name, type }) => `cast(${valueOf(name)} as ${sqlType(type)}) as ${sqlName(name)}`)
      .join(', ');
  const columnsOf = (_: string, index: number): string =>
    typed((name) => {
      if (!Object.hasOwn(partitions[index], name)) return sqlName(name);
      const value = partitions[index][name];
      return value === null ? 'null' : sqlText(value);
    });
  const noRows = `select ${typed(() => 'null')} where false`;
  return selectEach(
    files,
    columnsOf,
    (own, source) => `select ${own} from (${noRows} union all by name from ${source})`,
  );
}

/**
 * DuckDB's own reading of partitions would also make columns of `key=value` folders above the table. A filter on
 * these constants skips a partition just as well.
 */
export function createView({ name, files, log }: View): string {
  const select = log
    ? selectByLog(files, log)
    : selectEach(files, partitionColumns, (columns, source) => `select *${columns} from ${source}`);
  return `create view ${sqlName(name)} as ${select}`;
}
