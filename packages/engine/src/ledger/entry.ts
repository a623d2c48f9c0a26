import { randomInt } from 'node:crypto';
import type { MergeKey } from '@tripline/core';
import type { Origin, SourceTable } from '../source.ts';

/**
 * These types are a stored format. Tripline 0.1.0 passes over the fields that it does not know, so an entry has a
 * higher format only where that would mislead it: 2 while a load `continues` another, and 3 while one owns no rows or
 * the table has been merged. A data file of an input table has 4.
 */
export const LEDGER_FORMAT = 4;

/** Enough to find a load's rows in the table. */
export interface LoadRange {
  /** 14 hex digits: the second in which the load began, and 3 bytes that tell loads apart. */
  readonly id: string;
  /** How many rows the file has. Row numbers run from 1 to this. */
  readonly read: number;
  /** The table's generation when the load began. */
  readonly generation?: number;
  /** Its rows cannot be found again: they were merged, or the table has no column for their load. */
  readonly ownsNoRows?: boolean;
}

/** What the ledger keeps of the table as a whole. */
export interface TableRecord extends Partial<MergeKey> {
  /**
   * How many merges there have been. A merge may change any row, and may bring an `_id` from any range. So a load of an
   * earlier generation owns no rows, and a dead range of one is never swept.
   */
  readonly generation?: number;
  /** The key was given to a run with nothing to merge, so the table may still have it twice. */
  readonly isKeyUnchecked?: boolean;
  /** The id of the last `--mode replace`. It shows that such a commit has landed, though no file's entry changed. */
  readonly replacement?: string;
  /** By the digest of a load's `definition`: the flags that shaped it, as JSON. A load with no such flag has none. */
  readonly flags?: Readonly<Record<string, string>>;
}

/** An attempt to put one version of a file into the table. */
export interface PendingLoad extends LoadRange {
  readonly sha256: string;
  readonly bytes: number;
  /** Of the decompressed bytes, where the file is compressed. */
  readonly plain?: { readonly sha256: string; readonly bytes: number };
  /** The last of the decompressed bytes. It makes the search for files that begin with these bytes cheap. */
  readonly lastByte?: number;
  /** The file has grown. Its first `rows` rows are in that `load` and those before it, and this one has the rest. */
  readonly continues?: { readonly load: string; readonly rows: number };
  /** A digest of the pipeline's columns, rules and fields. */
  readonly definition: string;
  readonly synthetic: boolean;
  /** The `key=value` folders that the file lay in, as JSON. The same bytes in others are no copy. */
  readonly folders?: string;
  /** The table's passthrough columns, as of this load: `NamedType`s as JSON, which may nest deeper than a store does. */
  readonly schema?: string;
  /** Its rows are whole documents, so the table may have fields that no `schema` names. */
  readonly hasDocuments?: boolean;
  /** Its documents bring their own `_id`, which an export therefore keeps. */
  readonly hasIds?: boolean;
  /** How its dates and numbers were read, as JSON: pairs of a column's normalised name and a `Precedent`. */
  readonly readings?: string;
  /** The ids of the loads that die when this one commits. */
  readonly replaces: readonly string[];
  /** Absent for an append, which is the only kind of load that can be resumed. */
  readonly mode?: 'merge' | 'replace';
}

/** What is known of a file's bytes before it is opened. */
export type FileContent = Pick<
  PendingLoad,
  'sha256' | 'bytes' | 'plain' | 'lastByte' | 'definition' | 'folders'
>;

export interface Load extends Omit<PendingLoad, 'replaces'> {
  readonly loaded: number;
  readonly rejected: Readonly<Record<string, number>>;
  readonly processed_at: string;
  /** Why it owns no rows: another program has compacted, changed or deleted a file that held them. */
  readonly isRewritten?: boolean;
  /** Where it was written by key. With `keepsIds`, whole documents kept their own `_id`. */
  readonly mergedBy?: MergeKey & { readonly keepsIds?: boolean };
  /** The name that its file had then, if the file has been renamed. */
  readonly loadedAs?: string;
  /** Of a merge. They add up to `loaded`. */
  readonly inserted?: number;
  readonly updated?: number;
  /** The values that each tallied field takes, as ranges: `1..6,99`. */
  readonly codes?: Readonly<Record<string, string>>;
  /** In a table with a duplicate key: the artifacts that hold the key of every row that passed the rules. */
  readonly keys?: { readonly shape: string; readonly files: readonly string[] };
  /** The artifacts that hold its suppressed rows: those that were rejected only because the loads `behind` had their keys. */
  readonly twins?: { readonly files: readonly string[]; readonly behind: readonly string[] };
  /** Set when this is no version of the file, but the suppressed rows of `load` whose keys the loads `behind` lack. */
  readonly restores?: { readonly load: string; readonly behind: readonly string[] };
}

/** All that is known of one identity. A commit always writes an entry whole. */
export interface LedgerEntry {
  readonly format: number;
  readonly identity: string;
  readonly filename: string;
  readonly month?: string;
  readonly origin: Origin;
  readonly location: string;
  /** The input table, such as a Delta table, of which this is a data file. */
  readonly partOf?: SourceTable;
  /** The source's version token for the bytes of the newest load. */
  readonly version?: string;
  /** One, or several after the file has grown or was appended. None when nothing has committed, or after `unload`. */
  readonly loads: readonly Load[];
  readonly pending?: PendingLoad;
  /** Loads that were replaced, unloaded or abandoned. A write may still reach them late, so each run sweeps them. */
  readonly dead: readonly LoadRange[];
  /** A run has found the file deleted from its folder, or overwritten by a rename. Its rows stay. */
  readonly gone?: 'deleted' | 'overwritten';
  /** Why the last attempt failed. */
  readonly error?: string;
  /** A merge of it has begun to change the table in place, and none has finished since. */
  readonly isPartlyMerged?: boolean;
  /** In the ledger's first entries: the table was there before them, so tripline did not make it. */
  readonly tableWasThere?: boolean;
  /** Only in the table's own entry. */
  readonly about?: TableRecord;
}

export function formatOf({
  loads,
  pending,
  partOf,
}: Pick<LedgerEntry, 'loads' | 'pending' | 'partOf'>): number {
  if (partOf && (pending || loads.length > 0)) return 4;
  if (loads.some(({ ownsNoRows, generation }) => ownsNoRows || generation !== undefined)) return 3;
  return pending?.continues || loads.some(({ continues }) => continues) ? 2 : 1;
}

/** An entry that is left only for its dead ranges. */
export function isUnloaded(entry: LedgerEntry): boolean {
  return entry.loads.length === 0 && !entry.pending && entry.error === undefined;
}

/** The millisecond leads the 3 bytes, so that loads within one second ascend too. */
export function newLoadId(now: number = Date.now()): string {
  const apart = (now % 1000) * 2 ** 14 + randomInt(2 ** 14);
  return (
    Math.floor(now / 1000)
      .toString(16)
      .padStart(8, '0') + apart.toString(16).padStart(6, '0')
  );
}

/** When the load began, in milliseconds, cut to the second. */
export function loadTimeOf({ id }: LoadRange): number {
  return parseInt(id.slice(0, 8), 16) * 1000;
}
