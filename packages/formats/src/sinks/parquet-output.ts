import { writeFile } from 'node:fs/promises';
import type { ScanPlan, SinkSpec } from '@tripline/engine';
import { runScan, type ScanContext } from '@tripline/engine/scan/run-scan';
import { MAGIC, footerBytes } from '../parquet/writer/footer.ts';
import type { RowGroup } from '../parquet/writer/row-group.ts';
import { storedNames } from '../parquet/writer/schema.ts';
import type { ParquetPart } from './parquet-sink.ts';

/** The next bytes of an output, and how many rows they hold. */
export interface OutputPiece {
  readonly bytes: Uint8Array;
  readonly rows: number;
}

const PARQUET_SINK: SinkSpec<ParquetPart> = { sink: 'parquet' };

/** A scan as the bytes of one Parquet file, with a row group for each range that has rows. */
export async function* parquetPieces(plan: ScanPlan, context: ScanContext): AsyncGenerator<OutputPiece> {
  const { columns } = plan;
  storedNames(columns).forEach((name, i) => {
    if (name !== columns[i].name)
      context.warn(
        `The column "${columns[i].name}" is written as ${name}, since another differs from it only in case.`,
      );
  });
  const groups: RowGroup[] = [];
  yield { bytes: MAGIC, rows: 0 };
  for await (const { rows, result } of runScan(plan, PARQUET_SINK, context)) {
    if (rows === 0) continue;
    groups.push({ rows, chunks: result.chunks });
    yield { bytes: result.bytes, rows };
  }
  yield { bytes: footerBytes(columns, groups, { keepsNanoseconds: true }), rows: 0 };
}

/** Scans a table into a scratch file, and returns how many rows it has. After a failure, the caller removes the file. */
export async function scanToParquet(plan: ScanPlan, path: string, context: ScanContext): Promise<number> {
  let total = 0;
  async function* contents(): AsyncGenerator<Uint8Array> {
    for await (const { bytes, rows } of parquetPieces(plan, context)) {
      total += rows;
      yield bytes;
    }
  }
  await writeFile(path, contents(), { mode: 0o600 });
  return total;
}
