import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { tablesFromRuns } from './from-runs.ts';
import { readKnownTable, recordsFolder, type KnownTable } from './record.ts';

/** A table that was loaded from a data folder, as its last run or unload left it. */
export interface TableListing {
  readonly name: string;
  /** `mongodb`, `postgres`, `bigquery` or `lake`. */
  readonly kind: string;
  /** Its database or its folder, for people to read. */
  readonly where: string;
  /** What `from` takes for it, without any password. */
  readonly from: string;
  readonly pipeline: string;
  readonly layer?: string;
  /** Null where its last run stopped before counting. */
  readonly rows: number | null;
  readonly files: number | null;
  /** In ISO 8601. */
  readonly lastRun: string;
  /** The counts come from the history of an earlier tripline's runs, which knows of no unload. */
  readonly isFromHistory?: boolean;
}

function isDeleted({ kind, where }: KnownTable): boolean {
  return kind === 'lake' && !where.includes('://') && !existsSync(where);
}

/** By name. It reaches no server, and creates nothing. */
export async function knownTables(dataDir: string): Promise<KnownTable[]> {
  const tables = await tablesFromRuns(dataDir);
  for (const file of await readdir(recordsFolder(dataDir)).catch(() => [])) {
    const key = /^(\w+)\.json$/.exec(file)?.[1];
    const table = key && readKnownTable(dataDir, key);
    if (!table) continue;
    const past = tables.get(key);
    // An earlier tripline may have run since.
    const isOld = past !== undefined && past.lastRun > table.lastRun;
    const { rows, files, lastRun, isFromHistory } = isOld ? past : table;
    tables.set(key, { ...table, rows, files, lastRun, isFromHistory });
  }
  const order = ({ name, where }: KnownTable): string => `${name}\0${where}`;
  return [...tables.values()]
    .filter((table) => !isDeleted(table))
    .sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

export function listingOf(table: KnownTable): TableListing {
  const {
    name,
    kind,
    where,
    address,
    pipeline,
    layer,
    rows = null,
    files = null,
    lastRun,
    isFromHistory,
  } = table;
  return { name, kind, where, from: address, pipeline, layer, rows, files, lastRun, isFromHistory };
}
