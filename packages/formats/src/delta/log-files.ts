export const LOG_FOLDER = '_delta_log';

export interface Checkpoint {
  readonly version: number;
  /** Its parts. */
  readonly keys: readonly string[];
}

export interface LogFiles {
  /** The versions that have a JSON entry, in order. */
  readonly entries: readonly number[];
  /** Only those that have all their parts, the newest first. */
  readonly checkpoints: readonly Checkpoint[];
}

const ENTRY = /^(\d{20})\.json$/;
const WHOLE_CHECKPOINT = /^(\d{20})\.checkpoint\.(parquet|[0-9a-f-]{36}\.(json|parquet))$/i;
const CHECKPOINT_PART = /^(\d{20})\.checkpoint\.\d{10}\.(\d{10})\.parquet$/;

function stemOf(version: number): string {
  return `${LOG_FOLDER}/${String(version).padStart(20, '0')}`;
}

export function entryKey(version: number): string {
  return `${stemOf(version)}.json`;
}

/** The key of a checkpoint in one part. */
export function checkpointKey(version: number): string {
  return `${stemOf(version)}.checkpoint.parquet`;
}

/** Sorts out a listing of the log's folder. Checksums, compacted entries and temporary files are left out. */
export function logFiles(keys: readonly string[]): LogFiles {
  const entries: number[] = [];
  const checkpoints: Checkpoint[] = [];
  const partsFound = new Map<string, string[]>();
  for (const key of keys) {
    const name = key.slice(LOG_FOLDER.length + 1);
    const version = Number(name.slice(0, 20));
    if (ENTRY.test(name)) entries.push(version);
    if (WHOLE_CHECKPOINT.test(name)) checkpoints.push({ version, keys: [key] });
    const partCount = CHECKPOINT_PART.exec(name)?.[2];
    if (partCount === undefined) continue;
    const parts = partsFound.get(`${version} ${partCount}`) ?? [];
    partsFound.set(`${version} ${partCount}`, parts);
    if (parts.push(key) === Number(partCount)) checkpoints.push({ version, keys: parts });
  }
  return {
    entries: entries.sort((a, b) => a - b),
    checkpoints: checkpoints.sort((a, b) => b.version - a.version),
  };
}
