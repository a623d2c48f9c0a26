import { onDuckDb } from '../duckdb.ts';
import type { Totals } from '../totals.ts';

/** A column's name, then a struct's field or a list's index, from 0. */
export type Path = readonly [column: string, part?: string | number];

export type Kind = 'number' | 'time' | 'text' | 'flag';

export interface Column {
  readonly path: Path;
  readonly kind: Kind;
}

/** One group of rows, as a store sums it: `bucket`, `rows`, and the sum of each column's figure as `c0`, `c1` and so on. */
export type Bucket = Readonly<Record<string, unknown>>;

/** Rows are grouped by their first time column, in milliseconds, modulo this. */
export const BUCKETS = 97;
/** A time's figure is its milliseconds modulo this prime, which keeps the sums exact. */
export const TIME_MODULUS = 10_007;

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function inDuckDb([column, part]: Path): string {
  if (part === undefined) return quoted(column);
  return typeof part === 'number' ? `${quoted(column)}[${part + 1}]` : `${quoted(column)}.${quoted(part)}`;
}

/** The columns of `source`, which is DuckDB's SQL for a table. A nested table needs the `paths` of its values. */
export async function columnsOf(
  source: string,
  signal: AbortSignal,
  paths?: readonly Path[],
): Promise<Column[]> {
  const described = await onDuckDb(
    `describe select ${paths?.map(inDuckDb).join() ?? '*'} from ${source}`,
    signal,
  );
  return described.map(({ column_name: name, column_type: type }, i) => ({
    path: paths?.[i] ?? [String(name)],
    kind: kindOf(String(type)),
  }));
}

function kindOf(type: string): Kind {
  if (type.startsWith('TIMESTAMP')) return 'time';
  if (type === 'BOOLEAN') return 'flag';
  return type === 'VARCHAR' ? 'text' : 'number';
}

export function bucketColumn(columns: readonly Column[]): Column {
  const column = columns.find(({ kind }) => kind === 'time');
  if (!column) throw new Error('The check needs a time column to group the rows by.');
  return column;
}

/** Each bucket has its own weight, so a value that moves to another row changes its column's total. */
export function weighted(columns: readonly Column[], buckets: readonly Bucket[]): Totals {
  const sum = (figure: (bucket: Bucket) => number): number =>
    buckets.reduce((total, bucket) => total + figure(bucket), 0);
  const totals = columns.map(({ path }, i): [string, number] => [
    path.join('.'),
    sum((bucket) => Number(bucket[`c${i}`]) * (Math.abs(Number(bucket.bucket)) + 1)),
  ]);
  return { ...Object.fromEntries(totals), rows: sum(({ rows }) => Number(rows)) };
}
