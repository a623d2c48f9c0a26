import { strictEqual } from 'node:assert';
import type { DuckDBConnection } from '@duckdb/node-api';
import { Transform, type BoundTable } from '../../../packages/core/src/index.ts';
import { bindFile } from '../../../packages/engine/src/bind-file.ts';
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
  const { prepared, binding } = await bindFile(file, {
    table: { columns: [], rules: [], fields: [], carriesAll: true },
    readOptions: asText ? { types: [['*', { kind: 'text' }]] } : {},
    alternatives: [],
    beside: [],
    warn() {},
  });
  const { table } = binding;
  const isTyped = table.passthrough.some(({ type }) => type.kind !== 'text' && type.kind !== 'null');
  strictEqual(isTyped, !asText, 'whether any column has another type than text');
  let firstRow = 1;
  for (const [group, rows] of prepared.groups.entries()) {
    const data = await read(prepared.slice({ group, offset: 0, rows, firstRow }));
    const found = binding.passthrough.map(
      (source) => source && { ...source, column: data.columns[source.sliceIndex] },
    );
    await use(new Transform(table, { rows, firstRow, columns: [], passthrough: found }), table, rows);
    data.release();
    firstRow += rows;
  }
  await file.close();
  return firstRow - 1;
}
