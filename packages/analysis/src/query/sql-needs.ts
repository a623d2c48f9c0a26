import { tmpdir } from 'node:os';
import { EXPLAIN, startDuckDb } from '../duckdb.ts';

/** What has to be read of one table. */
export interface TableNeeds {
  /** Words that may name its columns, in any case. Many name something else. */
  readonly names: readonly string[];
  readonly needsAll: boolean;
  /** Its first rows are enough, or with 0 its columns' types. */
  readonly maxRows?: number;
}

/** Undefined for a table that is not needed. */
export type Needs = (table: string) => TableNeeds | undefined;

/** A node of the tree that DuckDB's parser gives, with its empty members left out. */
interface SqlNode {
  readonly [member: string]: unknown;
  readonly type?: unknown;
  readonly table_name?: string;
  readonly schema_name?: string;
  readonly alias?: string;
  readonly from_table?: SqlNode;
  readonly left?: SqlNode;
  readonly right?: SqlNode;
  readonly source?: SqlNode;
  readonly function?: SqlNode;
  readonly select_list?: readonly SqlNode[];
  readonly modifiers?: readonly SqlNode[];
}

/** Any other table function may read a table by a name in a string, as `query_table` does. */
const SELF_CONTAINED = /^(range|generate_series|unnest|json_each|json_tree)$/i;
const CATALOG = /^(duckdb|sqlite|pg|pragma)_/i;
/** The members that hold columns' names. In `price.round()`, the column is parsed as the function's schema. */
const NAMING = ['column_names', 'using_columns', 'relation_name', 'schema', 'catalog'];
/** The members of a SELECT that reads no more than its first rows. */
const PLAIN_SELECT = ['type', 'select_list', 'from_table', 'modifiers', 'cte_map', 'aggregate_handling'];

function isNode(value: unknown): value is SqlNode {
  return typeof value === 'object' && value !== null;
}

/** The tables of a FROM clause, less those in its subqueries. */
function tablesIn(from: SqlNode | undefined): string[] {
  if (!from) return [];
  if (from.type === 'BASE_TABLE') return [from.table_name?.toLowerCase() ?? ''];
  return [from.left, from.right, from.source].flatMap(tablesIn);
}

function constantOf(node: unknown): number {
  const value = isNode(node) && node.type === 'VALUE_CONSTANT' && isNode(node.value) ? node.value : undefined;
  return isNode(value?.type) && value.type.id === 'INTEGER' ? Number(value.value) : NaN;
}

/** For DESCRIBE, and for bare columns of one table with a LIMIT and no other clause. */
function rowsNeeded(select: SqlNode): number | undefined {
  const { from_table: from, select_list: list = [], modifiers = [] } = select;
  if (from?.show_type === 'DESCRIBE' && isNode(from.query)) {
    // A pivot's or a table function's columns may depend on rows, and neither is a plain table.
    if (from.query.from_table?.type === 'BASE_TABLE' && !JSON.stringify(select).includes('"SUBQUERY"'))
      return 0;
  }
  const isBare = ({ type, expr, replace_list: replaced }: SqlNode): boolean =>
    type === 'COLUMN_REF' || (type === 'STAR' && !expr && !replaced);
  const isPlain =
    Object.keys(select).every((member) => PLAIN_SELECT.includes(member) || member === 'query_location') &&
    select.aggregate_handling === 'STANDARD_HANDLING' &&
    !(isNode(select.cte_map) && select.cte_map.map) &&
    from?.type === 'BASE_TABLE' &&
    !from.sample &&
    list.every(isBare);
  if (!isPlain || modifiers.length !== 1 || modifiers[0].type !== 'LIMIT_MODIFIER') return undefined;
  const [{ limit, offset }] = modifiers;
  const rows = constantOf(limit) + (offset === undefined ? 0 : constantOf(offset));
  return rows >= 0 ? rows : undefined;
}

/** Errs on the side of reading more: a name counts for every table, whatever its scope. */
function needsOfTree(statement: SqlNode): Needs {
  const names = new Set<string>();
  /** Each table, by every name that it goes by. */
  const aliases: [alias: string, table: string][] = [];
  const bare = new Set<string | undefined>();
  const whole = new Set<string>();
  const seen = { catalog: false, unknownSource: false, position: false };

  function visit(node: SqlNode, outer: readonly string[]): void {
    const scope = node.type === 'SELECT_NODE' ? tablesIn(node.from_table) : outer;
    if (node.type === 'BASE_TABLE') {
      const [table] = tablesIn(node);
      aliases.push([table, table], [node.alias?.toLowerCase() ?? table, table]);
      if (node.column_name_alias) whole.add(table);
      seen.catalog ||=
        CATALOG.test(table) || /^(information_schema|pg_catalog)$/i.test(node.schema_name ?? '');
    }
    if (node.type === 'STAR' || node.type === 'PIVOT' || node.ref_type === 'NATURAL')
      for (const table of scope) whole.add(table);
    seen.position ||= node.type === 'POSITIONAL_REFERENCE';
    seen.catalog ||= node.type === 'SHOW_REF' && !node.query;
    seen.unknownSource ||=
      (node.type === 'TABLE_FUNCTION' && !SELF_CONTAINED.test(String(node.function?.function_name))) ||
      (node.show_type === 'SUMMARY' && !node.query);
    for (const name of NAMING.flatMap((member) => node[member] ?? []))
      if (typeof name === 'string') names.add(name);
    // A name before a dot is a table's or a struct's. Alone, a table's name is its whole row.
    const parts = (node.column_names ?? [node.relation_name ?? node.schema]) as (string | undefined)[];
    bare.add(parts.at(-1)?.toLowerCase());
    for (const child of Object.values(node)) if (isNode(child)) visit(child, scope);
  }
  visit(statement, []);

  const words = [...names];
  const maxRows = rowsNeeded(statement);
  return (name) => {
    const own = aliases.filter(([, table]) => table === name.toLowerCase());
    if (seen.unknownSource) return { names: words, needsAll: true };
    if (own.length === 0) return seen.catalog ? { names: [], needsAll: true, maxRows: 0 } : undefined;
    const needsAll =
      seen.catalog ||
      seen.position ||
      whole.has(name.toLowerCase()) ||
      own.some(([alias]) => bare.has(alias));
    return { names: words, needsAll, maxRows };
  };
}

/** What a query reads, as far as its text shows. One that does not parse needs nothing, since it fails anyway. */
export async function needsOfSql(sql: string): Promise<Needs> {
  const duckdb = await startDuckDb({ memoryBytes: 64 << 20, spillFolder: tmpdir() });
  const connection = await duckdb.connect();
  try {
    const result = await connection.run(
      'select json_serialize_sql($1::varchar, skip_null := true, skip_empty := true)',
      [sql.replace(EXPLAIN, '')],
    );
    const [[json]] = await result.getRows();
    const parsed = JSON.parse(String(json)) as { error_type?: string; statements?: { node: SqlNode }[] };
    if (parsed.error_type === 'parser') return () => undefined;
    if (parsed.statements?.length === 1) return needsOfTree(parsed.statements[0].node);
  } catch {
    // A constant such as 1e999 makes a tree that is no JSON.
  } finally {
    connection.closeSync();
    duckdb.closeSync();
  }
  // DuckDB gives no tree for a PIVOT, so each word may name a column.
  return () => ({ names: sql.match(/\w+/g) ?? [], needsAll: true });
}
