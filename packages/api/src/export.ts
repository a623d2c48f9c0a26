import { resolveRunSettings, sourceContext, type Emit } from '@tripline/engine';
import type { ScanSource } from '@tripline/formats/export/open-scan';
import type { ArrowBatch, ExportOptions, ExportSummary, ScanOptions } from '@tripline/formats/export/options';
import { resolveLoadedTarget } from './loaded-table.ts';
import type { TableOptions } from './options.ts';
import { STORAGES } from './registry.ts';
import { resolveCommandSettings } from './settings.ts';
import { threadExecutor } from './threads.ts';

/** @internal As on the command line, `pipeline` is the word that names the table, and `table` is `--table`. */
export type ExportFlags = Omit<ExportOptions, 'table'> & TableOptions;

async function openSource(
  options: Omit<ScanOptions, 'table'> & TableOptions,
  emit: Emit,
): Promise<ScanSource> {
  const executor = threadExecutor(resolveRunSettings(options));
  // Among a load's options, these two mean something else.
  const found = { ...options, select: undefined, format: undefined };
  const target = await resolveLoadedTarget(found, emit);
  const { store, folder: table, definition } = target.main;
  return {
    store,
    name: { database: definition.database, table },
    executor,
    context: sourceContext(target),
    close: () => target.close(),
  };
}

function warningsTo({ onWarning }: ScanOptions): Emit {
  return (event) => event.type === 'notice' && event.level === 'warning' && onWarning?.(event.message);
}

/** @internal */
export async function exportNamed(flags: ExportFlags, emit: Emit): Promise<ExportSummary> {
  const { runExport } = await import('@tripline/formats/export/export-table');
  const resources = { ...resolveCommandSettings(flags), storages: STORAGES, emit };
  return runExport(flags, { ...resources, openSource: (own) => openSource(flags, own) });
}

/** Writes a table, collection or view to Parquet, CSV or JSON. The file appears whole or not at all. */
export async function exportTable(options: ExportOptions): Promise<ExportSummary> {
  (await import('@tripline/formats/export/export-table')).checkExportOptions(options);
  return exportNamed({ ...options, pipeline: options.table, table: undefined }, warningsTo(options));
}

/** A table's rows as Apache Arrow record batches, in order. Leaving the loop stops the workers. */
export async function* scan<Batch extends ArrowBatch = ArrowBatch>(
  options: ScanOptions,
): AsyncGenerator<Batch, void> {
  const { arrowBatches } = await import('@tripline/formats/export/arrow-batches');
  const open = (): Promise<ScanSource> =>
    openSource({ ...options, pipeline: options.table, table: undefined }, warningsTo(options));
  yield* arrowBatches(options, open) as AsyncIterable<unknown> as AsyncIterable<Batch>;
}
