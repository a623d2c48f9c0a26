import { TriplineError, UsageError, parseNames } from '@tripline/core';
import type { ScanExecutor, ScanRequest, Scanner, SourceContext, Store, TableName } from '@tripline/engine';
import type { ScanOptions } from './options.ts';

/** A table that has been found, and the pool to read it on. */
export interface ScanSource {
  readonly store: Store;
  readonly name: TableName;
  readonly executor: ScanExecutor;
  readonly context: SourceContext;
  /** Closes the store. */
  close(): Promise<void>;
}

const SCAN_OPTIONS = Object.keys({
  table: 0,
  from: 0,
  select: 0,
  where: 0,
  workers: 0,
  cores: 0,
  lake: 0,
  location: 0,
  dataDir: 0,
  offline: 0,
  outageTimeout: 0,
  signal: 0,
  onWarning: 0,
} satisfies Record<keyof ScanOptions, unknown>);

/** With `filter` for `where`, a program would quietly get every row. `more` are the caller's other options. */
export function checkScanOptions(options: ScanOptions, caller: string, more: readonly string[] = []): void {
  const { table } = Object(options) as Partial<ScanOptions>;
  const known = [...SCAN_OPTIONS, ...more];
  const unknown =
    typeof options === 'object'
      ? Object.keys(options ?? {}).find((name) => !known.includes(name))
      : undefined;
  if (unknown !== undefined)
    throw new UsageError(`${caller}() has no option "${unknown}". Its options are ${known.join(', ')}.`);
  if (typeof table !== 'string' || table === '')
    throw new UsageError(`${caller}() takes options with a table's name, such as { table: 'orders' }.`);
}

export function scanRequest({ select, where }: Pick<ScanOptions, 'select' | 'where'>): ScanRequest {
  if (where !== undefined && (typeof where !== 'string' || where.trim() === ''))
    throw new UsageError('--where takes a filter as text. Leave it out for every row.');
  const names = select === undefined ? undefined : parseNames('--select', select);
  if (names?.length === 0) throw new UsageError('--select needs at least one column.');
  return { select: names, where };
}

export async function openScanner({ store, name, context }: ScanSource): Promise<Scanner> {
  if (!store.openScanner) throw new TriplineError(`tripline cannot read rows from ${store.kind}.`);
  if (store.isBlank())
    throw new TriplineError(
      `There is no table ${name.table}: nothing has been loaded into the local server yet.`,
    );
  return store.openScanner(name, context);
}

/** The threads stop first, since they read within the scanner's snapshot. */
export async function closeScan(source: ScanSource, scanner: Scanner | undefined): Promise<void> {
  await source.executor
    .close()
    .finally(() => scanner?.close())
    .finally(() => source.close());
}
