import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { LedgerFile, ProcessIdentity } from '@tripline/engine';
import type { Charts, RunView } from './view.ts';

/** The version of the records of runs and tables. A change to these types, or to `TaskRecord`, needs a new one. */
export const HISTORY_FORMAT = 1;
/** Version 2 adds `declared`. Charts without it are still written as version 1. */
export const CHART_FORMAT = 2;

/** A run's table that has named reports. */
export interface ReportedTable {
  /** The name of its record, and of its charts'. */
  readonly table: string;
  /** The paths of the lookups that the run was given, by name. */
  readonly lookups: Readonly<Record<string, string | undefined>>;
}

/** `runs/<id>/run.json`, replaced as the run goes on. Its tasks are appended to `tasks.ndjson` beside it. */
export interface RunRecord extends Pick<RunView, 'id' | 'summary' | 'concurrency' | 'rules' | 'examples'> {
  readonly format: number;
  /** The name of its table's record. */
  readonly table?: string;
  readonly reported?: ReportedTable;
  /** The run kept its tables' records in `_tables` itself. An earlier tripline's runs did not. */
  readonly remembersTables?: boolean;
  readonly process: ProcessIdentity;
  readonly updatedAt: string;
}

/** `runs/tables/<name>.json`: the months in a table's ledger, so that showing them needs no server or password. */
export interface TableRecord {
  readonly format: number;
  readonly months: readonly Pick<LedgerFile, 'month' | 'status' | 'loaded' | 'error'>[];
  /** A digest of the loads that the table holds. */
  readonly contents?: string;
}

/** `runs/charts/<name>.json`: a table's reports as last computed, so that showing them needs no query. */
export interface ChartRecord {
  readonly format: number;
  /** Its table's `contents` at the time. */
  readonly contents: string;
  readonly charts: Charts;
}

type HistoryRecord = RunRecord | TableRecord | ChartRecord;

const RUN_ID = /^\d{8}T\d{9}Z-[0-9a-f]{6}$/;

/** Ids sort by time. */
export function newRunId(startedAt: string): string {
  return `${startedAt.replace(/[-:.]/g, '')}-${randomBytes(3).toString('hex')}`;
}

/** The managed server's port may change, so `address` is without it there. */
export function tableRecordName(address: string): string {
  return createHash('sha256').update(address).digest('hex').slice(0, 16);
}

/** Where the history of a data folder lies. */
export class HistoryFolder {
  readonly path: string;

  constructor(dataDir: string) {
    this.path = join(dataDir, 'runs');
  }

  /** Newest first. */
  async runIds(): Promise<string[]> {
    const names = await readdir(this.path).catch(() => []);
    return names
      .filter((name) => RUN_ID.test(name))
      .sort()
      .reverse();
  }

  folderOf(id: string): string {
    return join(this.path, id);
  }

  recordOf(id: string): string {
    return join(this.path, id, 'run.json');
  }

  tasksOf(id: string): string {
    return join(this.path, id, 'tasks.ndjson');
  }

  tableRecord(name: string): string {
    return join(this.path, 'tables', `${name}.json`);
  }

  chartRecord(name: string): string {
    return join(this.path, 'charts', `${name}.json`);
  }
}

/** A reader sees the old record or the new, never part of one. */
export async function writeRecord(path: string, record: HistoryRecord): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(draft, JSON.stringify(record));
  await rename(draft, path);
}

/** Undefined for one that is missing, damaged or from a later tripline: history is no reason to fail. */
export async function readRecord<T extends HistoryRecord>(
  path: string,
  newest: number = HISTORY_FORMAT,
): Promise<T | undefined> {
  try {
    const record = JSON.parse(await readFile(path, 'utf8')) as T;
    return record.format <= newest ? record : undefined;
  } catch {
    return undefined;
  }
}
