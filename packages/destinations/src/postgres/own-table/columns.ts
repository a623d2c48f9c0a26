import type { DataType } from '@tripline/core';
import type { TableColumn } from '@tripline/engine';
import { select, type Client } from '../connection.ts';
import type { ValueRule } from './value-rules.ts';

export interface OwnColumn extends TableColumn {
  readonly rule: ValueRule;
  /** A wider type in which its values are staged, where only the server can tell whether they would be rounded. */
  readonly stagedType?: string;
}

interface TypeRow {
  readonly id: number;
  /** Null unless it is one of the server's own. */
  readonly builtIn: string | null;
  readonly form: 'domain' | 'array' | 'range' | 'base';
  /** A domain's base, an array's item or the bound of a range or a multirange. */
  readonly inner: number;
  readonly modifier: number;
  readonly delimiter: string;
}

const ATTRIBUTES = `pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped`;

/** The types of the table's columns, and all that those are made of. PostgreSQL 13 has no `rngmultitypid`. */
const TYPES = `
  WITH RECURSIVE types AS NOT MATERIALIZED (
    SELECT t.oid AS id, CASE WHEN typnamespace = 'pg_catalog'::regnamespace THEN typname END AS "builtIn",
      CASE WHEN typtype = 'd' THEN 'domain' WHEN typtype IN ('r', 'm') THEN 'range'
        WHEN typelem <> 0 AND typlen = -1 AND typstorage <> 'p' THEN 'array' ELSE 'base' END AS form,
      coalesce(nullif(typbasetype, 0), (SELECT rngsubtype FROM pg_range r
        WHERE typtype IN ('r', 'm') AND t.oid IN (rngtypid, (to_jsonb(r) ->> 'rngmultitypid')::oid)), typelem) AS "inner",
      typtypmod AS modifier, typdelim AS delimiter
    FROM pg_type t
  ), used AS (
    SELECT * FROM types WHERE id IN (SELECT atttypid FROM ${ATTRIBUTES})
    UNION SELECT types.* FROM used JOIN types ON types.id = used."inner"
  )
  SELECT * FROM used`;

/** The server adds this to the length or the digits that a type's modifier holds. */
const HEADER = 4;
const MAX_PRECISION = 38;
/** For a numeric of any size, where it is a merge's key or order. */
const USUAL_SCALE = 12;

function baseRule(name: string | null, modifier: number): ValueRule {
  const digits = modifier < 0 ? 6 : modifier;
  switch (name) {
    case null:
      return { kind: 'label' };
    case 'bool':
      return { kind: 'boolean' };
    case 'int2':
    case 'int4':
    case 'int8':
      return { kind: 'integer' };
    case 'float4':
    case 'float8':
      return { kind: 'float', bits: name === 'float4' ? 32 : 64 };
    case 'numeric':
    case 'money':
      // The scale is in the low 11 bits, with a sign.
      return { kind: 'numeric', scale: modifier < 0 ? undefined : ((modifier - HEADER) << 21) >> 21 };
    case 'varchar':
      return { kind: 'text', maxCharacters: modifier < 0 ? undefined : modifier - HEADER };
    case 'name':
    case 'char':
      return { kind: 'text', maxBytes: name === 'name' ? 63 : 1 };
    // Spaces at the end of a char(n) mean nothing, and the server refuses any other excess.
    case 'bpchar':
    case 'text':
      return { kind: 'text' };
    case 'timestamp':
    case 'timestamptz':
      return { kind: 'timestamp', zoned: name === 'timestamptz', digits };
    case 'time':
    case 'timetz':
      return { kind: 'time', zoned: name === 'timetz', digits };
    case 'json':
    case 'jsonb':
      return { kind: 'json' };
    case 'date':
    case 'interval':
    case 'uuid':
    case 'bytea':
      return { kind: name };
    default:
      return { kind: 'other' };
  }
}

function resolve(
  types: ReadonlyMap<number, TypeRow>,
  id: number,
  modifier: number,
): Pick<OwnColumn, 'rule' | 'stagedType'> {
  const type = types.get(id) as TypeRow;
  switch (type.form) {
    case 'domain':
      return resolve(types, type.inner, type.modifier);
    case 'range':
      return { rule: { kind: 'range', bound: resolve(types, type.inner, -1).rule } };
    case 'array': {
      const { rule, stagedType } = resolve(types, type.inner, modifier);
      return {
        rule: { kind: 'array', item: rule, delimiter: type.delimiter },
        stagedType: stagedType && `${stagedType}[]`,
      };
    }
    case 'base': {
      const name = type.builtIn;
      const stagedType =
        name === 'money' ? 'numeric' : name === 'interval' && modifier >= 0 ? name : undefined;
      return { rule: baseRule(name, modifier), stagedType };
    }
  }
}

function nearestType(rule: ValueRule): DataType {
  switch (rule.kind) {
    case 'boolean':
    case 'date':
    case 'uuid':
      return { kind: rule.kind };
    case 'integer':
      return { kind: 'integer', bits: 64, signed: true };
    case 'float':
      return { kind: 'float', bits: 64 };
    case 'numeric': {
      const scale = Math.min(Math.max(rule.scale ?? USUAL_SCALE, 0), MAX_PRECISION);
      return { kind: 'decimal', precision: MAX_PRECISION, scale };
    }
    case 'timestamp':
      return { kind: 'timestamp', unit: 'microsecond', zoned: rule.zoned };
    default:
      return { kind: 'text' };
  }
}

/** `table` is quoted, and exists. */
export async function readOwnColumns(client: Client, table: string): Promise<OwnColumn[]> {
  const types = new Map((await select<TypeRow>(client, TYPES, [table])).map((type) => [type.id, type]));
  const columns = await select<Omit<TableColumn, 'type'> & { id: number; modifier: number }>(
    client,
    `SELECT attname AS name, atttypid AS id, atttypmod AS modifier, format_type(atttypid, atttypmod) AS "typeName",
      attgenerated <> '' AS "isGenerated" FROM ${ATTRIBUTES} ORDER BY attnum`,
    [table],
  );
  return columns.map(({ id, modifier, ...column }) => {
    const resolved = resolve(types, id, modifier);
    const type = nearestType(resolved.rule);
    return {
      ...column,
      ...resolved,
      type,
      takesJson: resolved.rule.kind === 'json',
      hasOwnOrder: type.kind === 'text' && resolved.rule.kind !== 'text',
    };
  });
}
