import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sqlPath, sqlText } from '../../../packages/analysis/src/duckdb.ts';
import { columnsOf, quoted, type Column } from '../check/columns.ts';
import { totalsOnDuckDb } from '../check/sql.ts';
import { onDuckDb } from '../duckdb.ts';
import type { Bench, Store } from '../suite.ts';
import type { Totals } from '../totals.ts';

export type Extension = 'parquet' | 'jsonl';

/** The file that contenders export a table to. DuckDB reads it back. */
export interface ExportedFile extends Store {
  readonly path: string;
  /** The totals of the rows that the table was loaded from. */
  readonly expected: Totals;
}

/** Extended JSON may have any number plain or wrapped. */
function fromExtendedJson({ path: [name], kind }: Column): string {
  const field = (...path: string[]): string =>
    `json_extract_string(json, ${sqlText(['$', ...[name, ...path].map((part) => `"${part}"`)].join('.'))})`;
  const value = {
    number: `coalesce(${field('$numberLong')}, ${field()})::double`,
    time: `coalesce(epoch_ms(${field('$date', '$numberLong')}::bigint), ${field('$date')}::timestamp)`,
    text: field(),
    flag: `${field()}::boolean`,
  }[kind];
  return `${value} as ${quoted(name)}`;
}

/** `source` is DuckDB's SQL for the rows that `server` holds. The server's table stays from turn to turn. */
export async function exportedFile(
  bench: Bench,
  server: Store,
  source: string,
  extension: Extension,
): Promise<ExportedFile> {
  const { signal, options } = bench;
  const path = join(options.scratch, `exported.${extension}`);
  const columns = await columnsOf(source, signal);
  const file =
    extension === 'parquet' ? `read_parquet(${sqlPath(path)})` : `read_ndjson_objects(${sqlPath(path)})`;
  const rows =
    extension === 'parquet' ? file : `(select ${columns.map(fromExtendedJson).join()} from ${file})`;
  return {
    path,
    expected: await totalsOnDuckDb(columns, source, signal),
    async reset() {
      await rm(path, { force: true });
      await mkdir(dirname(path), { recursive: true });
      await server.settle?.();
    },
    totals: () => totalsOnDuckDb(columns, rows, signal),
    count: async () => Number((await onDuckDb(`select count(*) as n from ${file}`, signal))[0].n),
    cpuSeconds: () => server.cpuSeconds(),
  };
}
