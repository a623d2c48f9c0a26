import type { DataType, NamedType } from '@tripline/core';
import type { Client } from '../connection.ts';
import { quoteName } from '../names.ts';
import type { RelationColumn } from './relation.ts';

export interface PlannedColumn extends NamedType {
  /** The expression that the server sends in the form that `decodeColumn` reads for the type. */
  readonly sql: string;
  /** Why it is text, where its declared type says otherwise. */
  readonly warning?: string;
}

/** What only the values tell. Each is null where no row has a value. */
interface Findings {
  readonly scale?: number | null;
  readonly wholeDigits?: number | null;
  readonly notFinite?: number | null;
  readonly fewestDimensions?: number | null;
  readonly mostDimensions?: number | null;
  readonly oddBounds?: number | null;
}

const TEXT: DataType = { kind: 'text' };
const MAX_PRECISION = 38;
const MAX_DECLARED_PRECISION = 76;
const MONEY_PRECISION = 19;

/** The types that are read in binary, and the cast that some need first. */
const TYPES: Record<string, readonly [DataType, string?] | undefined> = {
  bool: [{ kind: 'boolean' }],
  int2: [{ kind: 'integer', bits: 16, signed: true }],
  int4: [{ kind: 'integer', bits: 32, signed: true }],
  int8: [{ kind: 'integer', bits: 64, signed: true }],
  oid: [{ kind: 'integer', bits: 64, signed: true }, 'int8'],
  float4: [{ kind: 'float', bits: 32 }],
  float8: [{ kind: 'float', bits: 64 }],
  text: [TEXT],
  varchar: [TEXT],
  bpchar: [TEXT],
  bytea: [{ kind: 'binary' }],
  uuid: [{ kind: 'uuid' }],
  json: [{ kind: 'json' }],
  jsonb: [{ kind: 'json' }, 'text'],
  date: [{ kind: 'date' }],
  time: [{ kind: 'time' }],
  timestamp: [{ kind: 'timestamp', unit: 'microsecond', zoned: false }],
  timestamptz: [{ kind: 'timestamp', unit: 'microsecond', zoned: true }],
  interval: [{ kind: 'interval' }],
};

/** Since version 15 a scale may be negative, or greater than the precision. */
function declaredDigits(modifier: number): { precision: number; scale: number } | undefined {
  if (modifier < 0) return undefined;
  const [precision, scale] = [(modifier - 4) >> 16, (((modifier - 4) & 0x7ff) ^ 0x400) - 0x400];
  const digits = { precision: Math.max(precision, precision - scale, scale), scale: Math.max(scale, 0) };
  return digits.precision <= MAX_DECLARED_PRECISION ? digits : undefined;
}

/** For each finding about one value, an integer whose greatest is wanted. */
function valueProbes({ type, modifier }: RelationColumn, value: string): Record<string, string> {
  if (type === 'money') return { scale: `scale(${value}::numeric)` };
  // Version 17 has infinite intervals.
  if (type === 'interval') return { notFinite: `(NOT isfinite(${value}))::int` };
  if (type !== 'numeric') return {};
  const notFinite = `CASE WHEN ${value} IS NOT NULL THEN (scale(${value}) IS NULL)::int END`;
  if (declaredDigits(modifier)) return { notFinite };
  return { notFinite, scale: `scale(${value})`, wholeDigits: `length(trunc(abs(${value}))::text)` };
}

/** An aggregate for each finding. */
function probes(column: RelationColumn): [string, string][] {
  const name = quoteName(column.name);
  if (!column.isArray)
    return Object.entries(valueProbes(column, name)).map(([finding, sql]) => [finding, `max(${sql})`]);
  const oddBounds = `CASE array_ndims(${name}) WHEN 1 THEN array_lower(${name}, 1) <> 1
    ELSE strpos(replace(array_dims(${name}), '[1:', ''), '[') > 0 END`;
  return [
    ['fewestDimensions', `min(array_ndims(${name}))`],
    ['mostDimensions', `max(array_ndims(${name}))`],
    ['oddBounds', `max((${oddBounds})::int)`],
    ...Object.entries(valueProbes(column, 'item')).map(([finding, sql]): [string, string] => [
      finding,
      `max((SELECT max(${sql}) FROM unnest(${name}) AS items (item)))`,
    ]),
  ];
}

/** The type of a value or of an array's item, and its cast. A string says why none holds the values. */
function leafType(
  { type, modifier }: RelationColumn,
  found: Findings,
): readonly [DataType, string?] | string {
  if (found.notFinite) return type === 'numeric' ? 'NaN or an infinity' : 'an infinite interval';
  const scale = found.scale ?? 0;
  if (type === 'money') return [{ kind: 'decimal', precision: MONEY_PRECISION, scale }, 'numeric'];
  if (type !== 'numeric') return TYPES[type ?? ''] ?? [TEXT, 'text'];
  const declared = declaredDigits(modifier);
  if (declared) return [{ kind: 'decimal', ...declared }];
  if ((found.wholeDigits ?? 0) + scale > MAX_PRECISION)
    return `numbers that need over ${MAX_PRECISION} digits`;
  return [{ kind: 'decimal', precision: MAX_PRECISION, scale }];
}

function planColumn(column: RelationColumn, found: Findings): PlannedColumn {
  const { name, isArray } = column;
  const quoted = quoteName(name);
  // As psql shows it. A cast to text would add /32 to an inet, and IS NULL is true of a row of nulls.
  const asText = {
    name,
    type: TEXT,
    sql: `CASE num_nulls(${quoted}) WHEN 0 THEN format('%s', ${quoted}) END`,
  };
  const because = (cause: string): string => `The column "${name}" holds ${cause}, so it is read as text.`;
  if (found.oddBounds) return { ...asText, warning: because('arrays that do not start at index 1') };
  if (found.fewestDimensions !== found.mostDimensions)
    return { ...asText, warning: because('arrays with different numbers of dimensions') };
  const leaf = leafType(column, found);
  const warning = typeof leaf === 'string' ? because(leaf) : undefined;
  const [item, cast] = typeof leaf === 'string' ? [TEXT, 'text'] : leaf;
  if (!isArray && item === TEXT && cast) return { ...asText, warning };
  let type = item;
  for (let depth = isArray ? (found.mostDimensions ?? 1) : 0; depth > 0; depth--)
    type = { kind: 'list', item: type };
  return { name, type, warning, sql: cast ? `${quoted}::${cast}${isArray ? '[]' : ''}` : quoted };
}

/**
 * Gives each column a type that holds all its values. A declared type does not say whether a numeric has NaN or how
 * many dimensions an array has, so the server first reads such columns once. `from` is the query from FROM on.
 */
export async function planColumns(
  client: Client,
  columns: readonly RelationColumn[],
  from: string,
): Promise<PlannedColumn[]> {
  const asked = columns.map(probes);
  const aggregates = asked.flat().map(([, sql]) => sql);
  // One array, since a query may have only 1,664 columns.
  const sql = `SELECT ARRAY[${aggregates.join(', ')}] AS answers ${from}`;
  const answers =
    aggregates.length > 0 ? (await client.query<{ answers: (number | null)[] }>(sql)).rows[0].answers : [];
  return columns.map((column, i) =>
    planColumn(column, Object.fromEntries(asked[i].map(([finding]) => [finding, answers.shift()]))),
  );
}
