import type { DuckDBConnection } from '@duckdb/node-api';
import { Transform, type BoundTable } from '../../../packages/core/src/index.ts';
import { csv } from '../../../packages/formats/src/csv/index.ts';
import { fileOpener } from '../../../packages/formats/src/open-file.ts';
import { parquet } from '../../../packages/formats/src/parquet/index.ts';
import { threadReader } from '../../../packages/formats/src/slice-readers.ts';

const FORMATS = [parquet, csv];
const read = threadReader(FORMATS);

export interface Workspace {
  /** Has one thread, and the input's rows in the table `input`. */
  readonly duckdb: DuckDBConnection;
  readonly rows: number;
  /** For files that are removed afterwards. It holds the input's rows as `input.parquet` and `input.csv`. */
  readonly folder: string;
}

/**
 * Reads a file as a load does, and gives `use` each row group with all its columns passed through. With `asText`,
 * no types are inferred. Returns the number of rows.
 */
export async function readWithTripline(
  path: string,
  { folder }: Workspace,
  asText: boolean,
  use: (transform: Transform, table: BoundTable, rows: number) => Promise<void> | void = () => {},
): Promise<number> {
  const context = { signal: new AbortController().signal, info() {}, warn() {}, progress() {} };
  const file = await fileOpener(FORMATS, { stagingDir: folder, knownNames: [] })(
    path,
    { name: 'input' },
    context,
  );
  const prepared = await file.prepare(
    file.columns.map((_, index) => ({ index, as: asText ? 'string' : undefined })),
  );
  const passthrough = file.columns.map(({ name }, i) => ({
    name,
    type: prepared.columns[i].type ?? ({ kind: 'text' } as const),
  }));
  const table: BoundTable = { columns: [], rules: [], fields: [], passthrough };
  let firstRow = 1;
  for (const [group, rows] of prepared.groups.entries()) {
    const data = await read(prepared.slice({ group, offset: 0, rows, firstRow }));
    const found = data.columns.map((column, i) => ({ ...prepared.columns[i], column }));
    await use(new Transform(table, { rows, firstRow, columns: [], passthrough: found }), table, rows);
    data.release();
    firstRow += rows;
  }
  await file.close();
  return firstRow - 1;
}
