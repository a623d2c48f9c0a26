import { realpath } from 'node:fs/promises';
import { sep } from 'node:path';
import { UsageError, describeType } from '@tripline/core';
import { resolveOutageMs, type Emit, type Scanner } from '@tripline/engine';
import { planScan } from '@tripline/engine/scan/run-scan';
import type { OutputFile } from '@tripline/storage/output-file';
import { schemeOf, storageFor, type Storage } from '@tripline/storage/storage';
import { checkScanOptions, closeScan, openScanner, scanRequest, type ScanSource } from './open-scan.ts';
import type { ExportOptions, ExportSummary, ScanOptions } from './options.ts';
import { outputFormat, type OutputFormat } from './output-format.ts';
import { ReaderLeft, openStandardOutput } from './standard-output.ts';

type Request = Omit<ExportOptions, 'table'>;

export interface ExportResources {
  readonly storages: readonly Storage[];
  readonly dataDir: string;
  readonly signal: AbortSignal;
  readonly emit: Emit;
  openSource(emit: Emit): Promise<ScanSource>;
}

const EXPORT_OPTIONS = Object.keys({
  out: 0,
  format: 0,
  force: 0,
  allowFormulas: 0,
  plain: 0,
} satisfies Record<Exclude<keyof ExportOptions, keyof ScanOptions>, unknown>);

export function checkExportOptions(options: ExportOptions): void {
  checkScanOptions(options, 'exportTable', EXPORT_OPTIONS);
  for (const name of ['force', 'allowFormulas', 'plain'] as const)
    if (!['boolean', 'undefined'].includes(typeof options[name]))
      throw new UsageError(`exportTable() takes true or false for ${name}.`);
}

function storageOf(out: unknown, storages: readonly Storage[]): Storage['openOutput'] {
  if (typeof out !== 'string' || out === '')
    throw new UsageError(
      'An export needs a file to write, such as orders.parquet, or - for standard output.',
    );
  if (out === '-') return undefined;
  const open = storageFor(storages, out)?.openOutput;
  if (open) return open;
  throw new UsageError(
    `An export cannot go to a ${schemeOf(out)}:// address. Give a file, an s3:// or gs:// address, or - for standard output.`,
  );
}

/** The table's readers would take the file for more of its rows, or lose one of its own to it. */
async function refuseOwnFolder({ folder }: Scanner, { location }: OutputFile): Promise<void> {
  if (folder === undefined) return;
  const prefix = schemeOf(folder) ? `${folder}/` : (await realpath(folder).catch(() => folder)) + sep;
  if (location.startsWith(prefix))
    throw new UsageError(`${location} lies in the table's own folder. Export to another place.`);
}

async function copyRows(
  source: ScanSource,
  output: OutputFile,
  format: OutputFormat,
  options: Request,
): Promise<Pick<ExportSummary, 'source' | 'rows' | 'bytes' | 'columns'>> {
  let scanner: Scanner | undefined;
  try {
    scanner = await openScanner(source);
    await refuseOwnFolder(scanner, output);
    const context = { ...source.context, executor: source.executor };
    const plan = await planScan(
      scanner,
      {
        ...scanRequest(options),
        acceptsJsonLines: format.acceptsJsonLines,
        becomesText: format.name !== 'parquet',
      },
      context,
    );
    if (plan.columns.length === 0 && format.name === 'parquet')
      context.warn('The table has no columns, and some readers refuse such a Parquet file.');
    let [rows, bytes] = [0, 0];
    try {
      for await (const piece of await format.pieces(plan, context)) {
        await output.write(piece.bytes);
        rows += piece.rows;
        bytes += piece.bytes.length;
      }
    } catch (error) {
      if (!(error instanceof ReaderLeft)) throw error;
    }
    return {
      source: scanner.address,
      rows,
      bytes,
      columns: plan.columns.map(({ name, type }) => ({ name, type: describeType(type) })),
    };
  } finally {
    await closeScan(source, scanner);
  }
}

/** The output is checked before a server is started or a row is read. */
export async function runExport(options: Request, resources: ExportResources): Promise<ExportSummary> {
  const { out, force: replaces = false } = options;
  const { dataDir, signal } = resources;
  const began = performance.now();
  const warnings: string[] = [];
  const emit: Emit = (event) => {
    if (event.type === 'notice' && event.level === 'warning') warnings.push(event.message);
    resources.emit(event);
  };
  const openOutput = storageOf(out, resources.storages);
  const format = outputFormat(options);
  scanRequest(options);
  const output = openOutput
    ? await openOutput(out, { replaces, dataDir, signal, emit, outageMs: resolveOutageMs(options) })
    : openStandardOutput(format.name === 'parquet', signal);
  try {
    const copied = await copyRows(await resources.openSource(emit), output, format, options);
    signal.throwIfAborted();
    await output.commit();
    return {
      ...copied,
      out: output.location,
      format: format.name,
      seconds: Math.round(performance.now() - began) / 1000,
      warnings,
    };
  } finally {
    await output.close();
  }
}
