import { TriplineError, outputColumns, type BoundTable } from '@tripline/core';
import { RunStoppedError } from '@tripline/engine';
import { refuseNewer, type Catalog } from './catalog.ts';
import { isUntyped, sqlType } from './column-types.ts';
import { execute, select, type Client } from './connection.ts';
import { LOAD_COLUMN, isColumnName, quoteName, quoteText, standInName } from './names.ts';

/** These types are a stored format. */
export interface Column {
  /** What the pipeline calls it. */
  readonly source: string;
  readonly name: string;
  /** The type that tripline gave it, which the user may since have changed. */
  readonly type: string;
  readonly untyped?: boolean;
}

/** The primary key or unique index that tripline made for a merge. It lasts as long as that is the table's key. */
export interface MergeIndex {
  /** Not quoted. It has a random part, so that no index of the user's has it. */
  readonly name: string;
  /** The columns that it made NOT NULL. */
  readonly nullable: readonly string[];
  /** Set if it also serves an `--index`, which has to outlast it. */
  readonly serves?: { readonly unique: boolean };
}

/** What tripline knows of a table that it made. */
export interface TableSchema {
  readonly columns: readonly Column[];
  /** That of `.primaryKey()`. */
  readonly key: readonly string[];
  readonly mergeIndex?: MergeIndex;
  /** It has no `key`, and is not partitioned by load either. */
  readonly plain?: boolean;
  /** Some of its partitions hold the rows of several loads. */
  readonly sharesPartitions?: boolean;
  /** How many rows tripline has deleted from a plain table, to tell others' deletes in the server's statistics. */
  readonly deleted?: number;
}

/** The format of a plain table's record. Format 1 would take it for a partitioned table. */
const PLAIN_FORMAT = 2;
/** That of a table with shared partitions. Format 1 would take a load with no partition of its own to have no rows to replace. */
const SHARED_FORMAT = 3;

export function isPartitioned({ key, plain }: TableSchema): boolean {
  return key.length === 0 && !plain;
}

const MAX_COLUMNS = 1599;

export type FoundTable =
  | { readonly kind: 'missing' }
  /** The user made it, and it has no `_load_id`. */
  | { readonly kind: 'own' }
  | { readonly kind: 'made'; readonly schema: TableSchema };

export function notMadeHere({ table }: Catalog): RunStoppedError {
  return new RunStoppedError(
    `${table} exists, and tripline did not make it under that name, so it cannot be loaded exactly once. ` +
      "If it is a table of tripline's that was renamed, rename it back and load under that name. Otherwise give " +
      'another --table, or drop or rename that one.',
  );
}

/** Throws for a table with `_load_id` that tripline did not make under this name. It needs tripline's own tables. */
export async function findTable(client: Client, catalog: Catalog): Promise<FoundTable> {
  const [found] = await select<{ format: number | null; schema: TableSchema; hasLoadIds: boolean }>(
    client,
    `SELECT format, shape AS schema,
        EXISTS (SELECT FROM pg_attribute WHERE attrelid = found AND attname = $3) AS "hasLoadIds"
      FROM to_regclass($1) AS found
      LEFT JOIN ${catalog.tables} ON table_name = $2 AND relation = found WHERE found IS NOT NULL`,
    [catalog.table, catalog.name, LOAD_COLUMN],
  );
  if (!found) return { kind: 'missing' };
  if (found.format === null && found.hasLoadIds) throw notMadeHere(catalog);
  if (found.format === null) return { kind: 'own' };
  refuseNewer(found.format, catalog.table, SHARED_FORMAT);
  return { kind: 'made', schema: found.schema };
}

export function saveTableSchema({ tables, name, table }: Catalog, tableSchema: TableSchema): string {
  const format = tableSchema.sharesPartitions ? SHARED_FORMAT : tableSchema.plain ? PLAIN_FORMAT : 1;
  return `INSERT INTO ${tables}
    VALUES (${quoteText(name)}, ${format}, ${quoteText(table)}::regclass, ${quoteText(JSON.stringify(tableSchema))})
    ON CONFLICT (table_name) DO UPDATE SET format = excluded.format, relation = excluded.relation, shape = excluded.shape`;
}

/** The schema that a load would give a new table, but with the names that `held` has given out. */
export function schemaFor(table: BoundTable, held: TableSchema | undefined): TableSchema {
  const output = outputColumns(table);
  if (output.length > MAX_COLUMNS) {
    throw new TriplineError(
      `it has ${output.length} columns, and a PostgreSQL table takes ${MAX_COLUMNS} beside ${LOAD_COLUMN}. ` +
        'Load it into another kind of destination.',
    );
  }
  const names = new Map(held?.columns.map(({ source, name }) => [source, name]));
  const taken = new Set(names.values());
  // Names that need no change keep theirs.
  for (const { name } of output) if (isColumnName(name) && !taken.has(name)) names.set(name, name);
  for (const name of names.values()) taken.add(name);
  const columns = output.map(({ name: source, type }): Column => {
    const name = names.get(source) ?? standInName(source, taken);
    taken.add(name);
    return { source, name, type: sqlType(type), ...(isUntyped(type) && { untyped: true }) };
  });
  const key = (table.primaryKey ?? []).flatMap((part) => columns.filter(({ source }) => source === part));
  return { columns, key: key.map(({ name }) => name) };
}

export function nameList(names: readonly string[]): string {
  return names.map((name) => quoteName(name)).join(', ');
}

/** `unique` tells its default partition from that of a table which had the name before, and was renamed. */
export async function createTable(
  client: Client,
  catalog: Catalog,
  tableSchema: TableSchema,
  unique: string,
): Promise<void> {
  const { table } = catalog;
  const columns = [
    ...tableSchema.columns.map(({ name, type }) => `${quoteName(name)} ${type}`),
    `${LOAD_COLUMN} bigint`,
  ];
  if (tableSchema.key.length > 0) columns.push(`PRIMARY KEY (${nameList(tableSchema.key)})`);
  const creation = isPartitioned(tableSchema)
    ? [
        `CREATE TABLE ${table} (${columns.join(', ')}) PARTITION BY LIST (${LOAD_COLUMN})`,
        // The check spares a scan of others' rows whenever a load is attached.
        `CREATE TABLE ${catalog.back(`tripline_others_${unique}`)} PARTITION OF ${table}
          (CONSTRAINT load_id_is_for_tripline CHECK (${LOAD_COLUMN} IS NULL)) DEFAULT`,
      ]
    : [`CREATE TABLE ${table} (${columns.join(', ')})`];
  await execute(client, [...creation, saveTableSchema(catalog, tableSchema)]);
}
