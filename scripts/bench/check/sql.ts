import { onDuckDb } from '../duckdb.ts';
import type { Totals } from '../totals.ts';
import { BUCKETS, TIME_MODULUS, bucketColumn, inDuckDb, quoted, weighted, type Column } from './columns.ts';

export interface Dialect {
  value(column: Column): string;
  milliseconds(time: string): string;
  /** A sum that does not depend on the order of the rows. */
  sum(number: string): string;
  /** From 0 to 65,535. */
  hash(text: string): string;
}

export const DUCKDB: Dialect = {
  value: ({ path }) => inDuckDb(path),
  milliseconds: (time) => `epoch_ms(${time})`,
  sum: (number) => `fsum(${number})`,
  hash: (text) => `('0x' || left(md5(${text}), 4))::int`,
};

export const POSTGRES: Dialect = {
  value({ path: [column, part], kind }) {
    if (part === undefined) return quoted(column);
    if (typeof part === 'number') return `${quoted(column)}[${part + 1}]`;
    return `(${quoted(column)} ->> '${part}')${kind === 'number' ? '::float8' : ''}`;
  },
  milliseconds: (time) => `(date_part('epoch', ${time}) * 1000)::bigint`,
  // Its sum of doubles drifts, so it adds millionths.
  sum: (number) => `sum(((${number})::float8 * 1e6::float8)::bigint) / 1e6`,
  hash: (text) => `('x' || left(md5(${text}), 4))::bit(16)::int`,
};

/** A query whose rows are `Bucket`s. Each figure has 1 added, so that a null differs from a zero. */
export function selectBuckets(dialect: Dialect, columns: readonly Column[], source: string): string {
  const sums = columns.map((column, i) => {
    const value = dialect.value(column);
    const sum = {
      number: dialect.sum(`${value} + 1`),
      time: `sum(${dialect.milliseconds(value)} % ${TIME_MODULUS} + 1)`,
      text: `sum(${dialect.hash(value)} + 1)`,
      flag: `sum(${value}::int + 1)`,
    }[column.kind];
    return `${sum} as c${i}`;
  });
  const bucket = `${dialect.milliseconds(dialect.value(bucketColumn(columns)))} % ${BUCKETS}`;
  return `select ${bucket} as bucket, count(*) as rows, ${sums.join(', ')} from ${source} group by 1`;
}

export async function totalsOnDuckDb(
  columns: readonly Column[],
  source: string,
  signal: AbortSignal,
  dialect: Dialect = DUCKDB,
): Promise<Totals> {
  return weighted(columns, await onDuckDb(selectBuckets(dialect, columns, source), signal));
}
