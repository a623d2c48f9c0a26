import type { ScanPlan } from '@tripline/engine';
import { runScan, type ScanContext } from '@tripline/engine/scan/run-scan';
import { csvHeader, type CsvSinkSpec } from './csv-sink.ts';
import type { JsonSinkSpec } from './json-sink.ts';
import type { OutputPiece } from './parquet-output.ts';
import { partBytes } from './text-part.ts';

/** A scan as the bytes of a CSV file with a header. */
export async function* csvPieces(
  plan: ScanPlan,
  options: Omit<CsvSinkSpec, 'sink'>,
  context: ScanContext,
): AsyncGenerator<OutputPiece> {
  const spec = { ...options, sink: 'csv' };
  const header = csvHeader(spec, plan.columns);
  let formulas = header.formulas ?? 0;
  yield { bytes: header.bytes, rows: 0 };
  for await (const { rows, result } of runScan(plan, spec, context)) {
    formulas += result.formulas ?? 0;
    if (rows > 0) yield { bytes: result.bytes, rows };
  }
  if (formulas === 0) return;
  context.warn(
    `${formulas.toLocaleString('en-US')} ${formulas === 1 ? 'cell' : 'cells'} that a spreadsheet would run as a formula ` +
      `${formulas === 1 ? 'has' : 'have'} an apostrophe in front, to stay text. --allow-formulas writes every cell unchanged.`,
  );
}

/** A scan as the bytes of JSON Lines, or of one array with an object on each line. */
export async function* jsonPieces(
  plan: ScanPlan,
  options: Omit<JsonSinkSpec, 'sink'>,
  context: ScanContext,
): AsyncGenerator<OutputPiece> {
  const { isArray, isGzipped } = options;
  const text = (content: string): OutputPiece => ({
    bytes: partBytes(Buffer.from(content), isGzipped),
    rows: 0,
  });
  let isEmpty = true;
  for await (const { rows, result } of runScan(plan, { ...options, sink: 'json' }, context)) {
    if (rows === 0) continue;
    if (isArray) yield text(isEmpty ? '[\n' : ',\n');
    isEmpty = false;
    yield { bytes: result.bytes, rows };
  }
  if (isArray) yield text(isEmpty ? '[]\n' : '\n]\n');
  // Even an empty gzip file needs one member.
  else if (isEmpty) yield text('');
}
