import { messageOf } from '@tripline/core';
import type { Emit, LedgerFile } from '@tripline/engine';
import { contentsOf } from '../table-recorder.ts';
import { keyOf, readKnownTable, writeKnownTable, type KnownTable, type TableOrigin } from './record.ts';

type Counts = Pick<KnownTable, 'rows' | 'files' | 'contents'>;

/**
 * Follows one table's events, and keeps its record. Only a run that loads a file, or finds it loaded, makes a record.
 * Writes are synchronous, so they happen under the table's lease, and an earlier run never overwrites a later one.
 */
export function rememberTable(dataDir: string, origin: TableOrigin, warn: (message: string) => void): Emit {
  let lastRun: string | undefined;
  let firstSeen: string | undefined;
  /** The ledger of a merged table does not tell its rows, so a run counts them at its end. */
  let counted: number | undefined;
  let areCountsOld = false;
  let hasWarned = false;

  const save = (countsAfter: (before?: KnownTable) => Counts, hasChanged: boolean): void => {
    try {
      const before = readKnownTable(dataDir, keyOf(origin, dataDir));
      const { rows, files, contents } = countsAfter(before);
      if (lastRun !== undefined) writeKnownTable(dataDir, { ...origin, rows, files, contents, lastRun });
      else if (before && before.contents !== contents)
        writeKnownTable(dataDir, { ...before, rows, files, contents });
      // An unload, from a table that only the history knows.
      else if (!before && hasChanged)
        writeKnownTable(dataDir, { ...origin, rows, files, contents, lastRun: new Date().toISOString() });
    } catch (error) {
      if (!hasWarned)
        warn(
          `${dataDir} cannot remember where ${origin.name} is (${messageOf(error)}). Give --from to read it.`,
        );
      hasWarned = true;
    }
  };

  const see = (files: readonly LedgerFile[]): void => {
    const contents = contentsOf(files);
    const held = files.filter(({ status, processedAt }) => status !== 'missing' && processedAt !== undefined);
    const rowsIn = (before?: KnownTable): number | undefined =>
      held.some(({ ownsNoRows }) => ownsNoRows)
        ? (counted ?? (before?.contents === contents ? before.rows : undefined))
        : held.reduce((sum, { loaded }) => sum + loaded, 0);
    firstSeen ??= contents;
    areCountsOld = false;
    save((before) => ({ rows: rowsIn(before), files: held.length, contents }), contents !== firstSeen);
  };

  return (event) => {
    if (event.type === 'table-counted') counted = event.rows;
    if (event.type === 'ledger-seen') see(event.files);
    if (event.type !== 'file-ended') return;
    const { status } = event.outcome;
    if (status === 'loaded' || status === 'skipped') lastRun = new Date().toISOString();
    if (status !== 'loaded' || areCountsOld) return;
    // If the run is killed from here on, the table can be found, and shows no counts rather than wrong ones.
    areCountsOld = true;
    counted = undefined;
    save(() => ({}), true);
  };
}
