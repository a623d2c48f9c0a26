import type { MergeKey } from '@tripline/core';
import type { LedgerEntry, Load } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import type { UncomparedFile } from './contract.ts';
import { AT } from './records.ts';

/** One load, and what the comparison has learnt of it. */
export interface LoadState {
  readonly index: number;
  readonly entry: LedgerEntry;
  readonly load: Load;
  readonly ownsRows: boolean;
  /** The table has each row's number in the file. */
  readonly isNumbered: boolean;
  readonly merge?: MergeKey;
  uncompared?: Omit<UncomparedFile, 'file'>;
  /** Counts the readings of its file. Only the records of the last one count. */
  attempt: number;
  /** The codes of the table's columns that it writes. */
  written: ReadonlySet<number>;
}

/** Throw this for a load whose rows cannot be read again as they were. */
export class Uncomparable extends Error {
  readonly kind: UncomparedFile['cause'];

  constructor(kind: UncomparedFile['cause'], reason: string) {
    super(reason);
    this.kind = kind;
  }
}

/** The ledger's loads, in the order in which they reached the table. */
export function listLoads(ledger: LedgerView, hasRowNumbers: boolean): LoadState[] {
  const { key, orderBy } = ledger.table;
  // A merge ends the generation in which it began.
  const turnOf = ({ generation = 0, mode }: Load): number => 2 * generation + Number(mode === 'merge');
  return ledger.entries
    .flatMap((entry) => entry.loads.map((load) => ({ entry, load })))
    .sort((a, b) => turnOf(a.load) - turnOf(b.load) || (a.load.id < b.load.id ? -1 : 1))
    .map(({ entry, load }, index) => ({
      index,
      entry,
      load,
      ownsRows: ledger.ownsRows(load),
      isNumbered: hasRowNumbers && !load.restores,
      merge: load.mergedBy ?? (load.mode === 'merge' && key ? { key, orderBy } : undefined),
      attempt: 0,
      written: new Set(),
    }));
}

/** Whether a file's record counts. */
export function isCurrent(loads: readonly LoadState[], words: Int32Array, record: number): boolean {
  const { attempt, uncompared } = loads[words[record + AT.load]];
  return !uncompared && attempt === words[record + AT.attempt];
}
