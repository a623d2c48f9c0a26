import { select, type Client } from '../connection.ts';
import { quoteName } from '../names.ts';

/** A table, a view or the like. */
export interface Relation {
  readonly oid: number;
  /** Quoted, with its schema. */
  readonly sql: string;
  readonly name: string;
  /** `relkind`: r for a table, p for a partitioned one, v for a view, m for a materialized one, f for a foreign table. */
  readonly kind: string;
}

/** A column's type, with domains resolved to what they stand on. */
export interface RelationColumn {
  readonly name: string;
  /** `typname` of the type or of its items, if it is built in. */
  readonly type: string | null;
  readonly modifier: number;
  readonly isArray: boolean;
  readonly isReadable: boolean;
}

/**
 * Looks where a load would put the table, then along the search path, and last takes the name as `schema.table`. The
 * catalog tells this with no right on any schema.
 */
export async function findRelation(
  client: Client,
  name: string,
  schema?: string,
): Promise<Relation | undefined> {
  const found = await select<{ oid: number; schema: string; name: string; kind: string }>(
    client,
    `SELECT c.oid, nspname AS schema, relname AS name, relkind AS kind
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
       LATERAL (SELECT CASE WHEN $2::text IS NULL THEN current_schemas(false)::text[] ELSE ARRAY[$2] END) AS search (path)
     WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND (relname::text = $1 AND nspname::text = ANY (path)
       OR $1 IN (nspname || '.' || relname, quote_ident(nspname) || '.' || quote_ident(relname)))
     ORDER BY relname::text <> $1, array_position(path, nspname::text) LIMIT 1`,
    [name, schema ?? null],
  );
  return found.map((row) => ({ ...row, sql: quoteName(row.schema, row.name) })).at(0);
}

/** The recursion goes down through domains, and once from an array to its items. */
export function readColumns(client: Client, { oid }: Relation): Promise<RelationColumn[]> {
  return select<RelationColumn>(
    client,
    `WITH RECURSIVE step (attnum, attname, type, modifier, is_array, depth) AS (
       SELECT attnum, attname, atttypid, atttypmod, false, 0 FROM pg_attribute
       WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped
       UNION ALL
       SELECT attnum, attname, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END,
         CASE typtype WHEN 'd' THEN typtypmod ELSE modifier END, is_array OR typtype <> 'd', depth + 1
       FROM step JOIN pg_type t ON t.oid = type
       WHERE typtype = 'd' OR NOT is_array AND EXISTS (SELECT FROM pg_type WHERE oid = t.typelem AND typarray = t.oid))
     SELECT DISTINCT ON (attnum) attname AS name, modifier, is_array AS "isArray",
       CASE WHEN typnamespace = 'pg_catalog'::regnamespace THEN typname END AS type,
       has_column_privilege($1::oid, attnum, 'SELECT') AS "isReadable"
     FROM step JOIN pg_type t ON t.oid = type ORDER BY attnum, depth DESC`,
    [oid],
  );
}
