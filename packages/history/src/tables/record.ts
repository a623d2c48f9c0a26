import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { TableName, TablePlace } from '@tripline/engine';

export const KNOWN_TABLE_FORMAT = 1;

/** How a table is found again: its store, and the pipeline that filled it. It holds no secret. */
export interface TableOrigin extends TablePlace {
  readonly name: string;
  /** The name of its `DestinationType`. */
  readonly kind: string;
  readonly storeName: TableName;
  readonly pipeline: string;
  /** The pipeline is not a built-in. Its code is never run from a record, so its table is read as a plain one. */
  readonly isOwnPipeline?: boolean;
  /** Taking a file out takes more than deleting its rows: the pipeline has layers, or a duplicate key. */
  readonly unloadsByPipeline?: boolean;
  readonly isAuxiliary?: boolean;
  /** It holds the synthetic sample. */
  readonly isSample?: boolean;
  readonly layer?: string;
  /** Of a pipeline with layers: its run's `--lake` and `--table`. */
  readonly lake?: string;
  readonly prefix?: string;
}

/** `_tables/<key>.json` in the data folder. The counts are absent where a run ended before it could take them. */
export interface KnownTable extends TableOrigin {
  readonly rows?: number;
  readonly files?: number;
  /** In ISO 8601. */
  readonly lastRun: string;
  /** A digest of the loads that were counted. */
  readonly contents?: string;
  /** The counts come from the history of runs, which knows of no unload. */
  readonly isFromHistory?: boolean;
}

export function recordsFolder(dataDir: string): string {
  return join(dataDir, '_tables');
}

function isPath(address: string): boolean {
  return !address.includes('://');
}

function withoutLinks(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** A folder within the data folder is kept relative to it, so that the two can move together. */
function storedPath(address: string, dataDir: string): string {
  if (!isPath(address)) return address;
  const within = relative(withoutLinks(dataDir), withoutLinks(address));
  if (within.split(sep)[0] === '..' || isAbsolute(within)) return withoutLinks(address);
  return within.replaceAll(sep, '/') || '.';
}

function withPaths<Table extends TableOrigin>(table: Table, convert: (address: string) => string): Table {
  const { kind, address, where, lake } = table;
  const ofLake = kind === 'lake' ? { address: convert(address), where: convert(where) } : {};
  return { ...table, ...ofLake, lake: lake === undefined ? undefined : convert(lake) };
}

/** The same for every address of one table, whoever logs in and wherever the data folder is. */
export function keyOf(
  { kind, where, storeName }: Pick<TableOrigin, 'kind' | 'where' | 'storeName'>,
  dataDir: string,
): string {
  const place = kind === 'lake' ? storedPath(where, dataDir) : `${where}\0${storeName.table}`;
  return createHash('sha256').update(`${kind}\0${place}`).digest('hex').slice(0, 16);
}

/** Undefined for a record that is missing, damaged or from a later tripline. */
export function readKnownTable(dataDir: string, key: string): KnownTable | undefined {
  try {
    const text = readFileSync(join(recordsFolder(dataDir), `${key}.json`), 'utf8');
    const { format, ...table } = JSON.parse(text) as KnownTable & { format: number };
    const { name, kind, address, where, pipeline, lastRun, storeName } = table;
    const texts = [name, kind, address, where, pipeline, lastRun, storeName.database, storeName.table];
    if (format !== KNOWN_TABLE_FORMAT || texts.some((value) => typeof value !== 'string')) return undefined;
    return withPaths(table, (path) => (isPath(path) ? resolve(dataDir, path) : path));
  } catch {
    return undefined;
  }
}

/** Each table has a file of its own, which is replaced whole, so runs on other tables never meet. */
export function writeKnownTable(dataDir: string, table: KnownTable): void {
  mkdirSync(recordsFolder(dataDir), { recursive: true });
  const path = join(recordsFolder(dataDir), `${keyOf(table, dataDir)}.json`);
  const stored = withPaths(table, (address) => storedPath(address, dataDir));
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, JSON.stringify({ format: KNOWN_TABLE_FORMAT, ...stored }));
  renameSync(draft, path);
}
