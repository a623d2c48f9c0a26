import { UsageError } from '@tripline/core';
import type { ListedObject } from '@tripline/engine';

// The keys within a table's folder. Spark and pyarrow pass over names that begin with `_`. DuckDB does not, so no
// name under `_tripline` ends in `.parquet`.

export const MANIFEST = '_manifest.json';
export const LEASE = '_lease.json';
/** No other program writes here. */
export const WORK = '_tripline';
export const STAGING = '_tripline/staging';
export const RETIRED = '_tripline/retired';
export const ARTIFACTS = '_tripline/attachments';
/** Where the files that a merge or a replacement has hidden wait, until the same commit deletes them. */
export const DISCARDED = '_tripline/discarded';

/** Hive's name for a null, which pyarrow, DuckDB and Spark all know. */
const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';
const INNER_TABLE = /^(.+\/)(_manifest\.json$|_lease\.json$|_delta_log\/)/;
const MAX_NAME_BYTES = 255;
const MAX_STEM_LENGTH = 80;

export function stagingOf(loadId: string): string {
  return `${STAGING}/${loadId}`;
}

/** Where a load's files wait, out of sight, between its death and their removal. */
export function retiredOf(loadId: string): string {
  return `${RETIRED}/${loadId}`;
}

export function artifactsOf(loadId: string): string {
  return `${ARTIFACTS}/${loadId}`;
}

/** The ids of the loads that have an object among these, which lie in `STAGING`, `RETIRED` or `ARTIFACTS`. */
export function loadsWithObjects(objects: readonly ListedObject[]): Set<string> {
  return new Set(objects.map(({ key }) => key.split('/')[2]));
}

export function isVisible(key: string): boolean {
  return key.endsWith('.parquet') && !/(^|\/)[._]/.test(key);
}

/** The visible files, less those of other tables whose folders lie within this one's. */
export function tableFiles(all: readonly ListedObject[]): ListedObject[] {
  const inner = all.flatMap(({ key }) => INNER_TABLE.exec(key)?.[1] ?? []);
  const folders = [...new Set(inner)];
  return all.filter(({ key }) => isVisible(key) && !folders.some((folder) => key.startsWith(folder)));
}

export function monthFolder(month: string | undefined): string {
  const [year, number] = month?.split('-') ?? [NULL_FOLDER, NULL_FOLDER];
  return `YEAR=${year}/MONTH=${number}`;
}

/** The month that `monthFolder` was given for a data file's folder. */
export function monthOfFile(key: string): string | undefined {
  return /^YEAR=(\d+)\/MONTH=(\d+)\//.exec(key)?.slice(1).join('-');
}

/** Such as `orders-65a1b2c3d4e5f6-000.parquet`. No reader hides it, or takes it for a glob or a `key=value`. */
export function dataFileName(source: string, loadId: string, part: number): string {
  const stem = source
    .replace(/(\.(parquet|csv|tsv|txt|jsonl?|ndjson|gz|zst|zip))+$/i, '')
    .replace(/[^A-Za-z0-9_-]+/g, '_')
    .replace(/^[_-]+/, '')
    .slice(0, MAX_STEM_LENGTH);
  return `${stem || 'part'}-${loadId}-${String(part).padStart(3, '0')}.parquet`;
}

/** The id in a name from `dataFileName`, if the file lies where a load puts its own. Deeper ones may be another table's. */
export function loadIdOfFile(key: string): string | undefined {
  return /^(?:YEAR=[^/]+\/MONTH=[^/]+\/)?[^/]+-([0-9a-f]{14})-\d{3,}\.parquet$/.exec(key)?.[1];
}

/** A table is a folder within its lake, perhaps some levels down. */
export function checkTableFolder(table: string): void {
  const isUnfit = (name: string): boolean =>
    /^\.{0,2}$|^[a-z]:$|[\\\p{Cc}]/iu.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES;
  if (table.split('/').some(isUnfit)) {
    throw new UsageError(
      `${JSON.stringify(table)} cannot name a table in a lake. Give --table the name of a folder within the lake, such ` +
        `as orders or gold/orders: no "..", no leading slash, no backslash, and at most ${MAX_NAME_BYTES} bytes a name.`,
    );
  }
}
