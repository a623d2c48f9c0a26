import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { sqlPath, sqlText } from '../../../packages/analysis/src/duckdb.ts';
import { onDuckDb } from '../duckdb.ts';
import type { InputFile } from '../inputs.ts';
import { count } from '../report/units.ts';
import type { Bench } from '../suite.ts';
import { totalsOf, type Totals } from '../totals.ts';

export const ORDERS = 'orders';

type Kind = 'integer' | 'amount' | 'text' | 'time' | 'flag';

/** `value` is DuckDB's SQL, of the key `i`, the file's `version`, and `h`, a hash of both. */
export const COLUMNS: readonly { readonly name: string; readonly kind: Kind; readonly value: string }[] = [
  { name: 'id', kind: 'integer', value: 'i' },
  { name: 'version', kind: 'integer', value: 'version' },
  { name: 'customer', kind: 'integer', value: 'h % 100000' },
  { name: 'product', kind: 'text', value: "'product-' || h % 5003" },
  {
    name: 'status',
    kind: 'text',
    value: "['new', 'paid', 'packed', 'shipped', 'returned'][(i + version) % 5 + 1]",
  },
  { name: 'quantity', kind: 'integer', value: 'h % 19 + 1' },
  { name: 'price', kind: 'amount', value: '(h % 99991) / 100' },
  { name: 'is_gift', kind: 'flag', value: 'h % 7 = 0' },
  { name: 'changed_at', kind: 'time', value: "timestamp '2024-01-01' + to_seconds(h % 31000000)" },
  { name: 'note', kind: 'text', value: "'note ' || left(md5(h::text), 8 + h % 23)" },
];

/** Whole numbers, which add up the same in any order. DuckDB and PostgreSQL both read this. */
const FIGURES: Record<Kind, (column: string) => string> = {
  integer: (column) => column,
  amount: (column) => `round(${column} * 100)`,
  text: (column) => `length(${column})`,
  time: (column) => `extract(epoch from ${column})::bigint % 86400`,
  flag: (column) => `${column}::int`,
};

/** The weight ties each value to its row. */
export const SQL_TOTALS: string = [
  'count(*) as rows',
  ...COLUMNS.map(({ name, kind }) => `sum((${FIGURES[kind](name)})::bigint * (id % 97 + 1)) as ${name}`),
].join(', ');

/** DuckDB's SQL for every `step`th of the first `rows` orders. */
export function selectOrders(rows: number, version = 2, step = 1): string {
  const keys = `select i, ${version} as version, (hash(i, ${version}) >> 1)::bigint as h from range(1, ${rows + 1}, ${step}) t(i)`;
  return `select ${COLUMNS.map(({ name, value }) => `${value} as ${name}`).join(', ')} from (${keys})`;
}

/** Version 1 has every second order of `rows`, and version 2 has them all. Each file is made once. */
export async function orders(
  bench: Bench,
  rows: number,
  version: 1 | 2,
  hasHeader = true,
): Promise<InputFile> {
  const pathOf = (suffix: string): string =>
    join(bench.options.workDir, 'inputs', `orders-${rows}`, `orders-${version}${suffix}.csv`);
  const path = pathOf(hasHeader ? '' : '-no-header');
  const step = version === 1 ? 2 : 1;
  if (!existsSync(path)) {
    bench.say(`Generating ${path}`);
    await mkdir(dirname(path), { recursive: true });
    await onDuckDb(
      `COPY (${selectOrders(rows, version, step)}) TO ${sqlText(`${path}.part`)} (FORMAT csv, HEADER ${hasHeader})`,
      bench.signal,
    );
    await rename(`${path}.part`, path);
  }
  const held = Math.ceil(rows / step);
  return {
    path,
    rows: held,
    title: `${basename(path)} (generated, ${count(held)} rows)`,
    origin: pathOf(''),
  };
}

export async function totalsIn({ signal }: Bench, { path }: InputFile): Promise<Totals> {
  return totalsOf(
    (
      await onDuckDb(
        `select ${SQL_TOTALS} from read_csv(${sqlPath(path)}, hive_partitioning = false)`,
        signal,
      )
    )[0],
  );
}
