import type { TableFacts } from './destination.ts';
import { loadsToRestore } from './duplicates/restore.ts';
import type { TableAccess } from './job.ts';
import type { LedgerEntry, LoadRange } from './ledger/entry.ts';
import { inputEntries } from './ledger/files.ts';
import { LedgerView } from './ledger/view.ts';
import { countEachLoad } from './load-queries.ts';
import { retryFor } from './session.ts';

export interface VerifiedFile {
  readonly name: string;
  readonly expected: number;
  readonly found: number;
  /** Rows of an unfinished or a replaced load, which the next run finishes or removes. */
  readonly stray: number;
  /** Some of its rows were suppressed as duplicates of a file that has gone. The next run loads them. */
  readonly owesTwins?: boolean;
  /** Its rows cannot be found again, as after a merge, so they are in neither count. */
  readonly ownsNoRows?: boolean;
  /** Its merge stopped part of the way. */
  readonly isPartlyMerged?: boolean;
  readonly ok: boolean;
}

export interface Verification extends TableFacts {
  readonly ok: boolean;
  readonly files: readonly VerifiedFile[];
  /** Rows that tripline did not write. They are no mismatch. It is 0 where some file owns no rows, since nothing tells then. */
  readonly foreign: number;
}

export function readLedger(access: TableAccess): Promise<LedgerView> {
  return LedgerView.read(access.destination, retryFor(access));
}

/** Counts every load's rows in the table, and compares them with the ledger. */
export async function verifyTable(access: TableAccess, ledger: LedgerView): Promise<Verification> {
  const { destination } = access;
  const retry = retryFor(access);
  const strayLoads = ({ dead, pending }: LedgerEntry): LoadRange[] =>
    [...dead, ...(pending ? [pending] : [])].filter((load) => ledger.ownsRows(load));
  const all = ledger.entries.flatMap((entry) => [
    ...entry.loads.filter((load) => ledger.ownsRows(load)),
    ...strayLoads(entry),
  ]);
  const counts = await countEachLoad(destination, all, retry);
  const countEach = (loads: readonly LoadRange[]): number[] => loads.map(({ id }) => counts.get(id) ?? 0);
  const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

  const files: VerifiedFile[] = [];
  for (const entry of inputEntries(ledger)) {
    const owned = entry.loads.filter((load) => ledger.ownsRows(load));
    const found = countEach(owned);
    const stray = sum(countEach(strayLoads(entry)));
    const { isPartlyMerged } = entry;
    if (entry.loads.length === 0 && stray === 0 && !isPartlyMerged) continue;
    // With the table empty, the rows of a load that owns none are known to be missing.
    const live = ledger.liveLoads(entry);
    const missing = entry.loads.filter((load) => !owned.includes(load) && !live.includes(load));
    const expected = [...owned, ...missing].map(({ loaded }) => loaded);
    const awaitsRestore = loadsToRestore(entry, ledger).length > 0 || undefined;
    const ok =
      stray === 0 &&
      !awaitsRestore &&
      !isPartlyMerged &&
      expected.every((rows, i) => rows === (found[i] ?? 0));
    files.push({
      name: entry.filename,
      expected: sum(expected),
      found: sum(found),
      stray,
      owesTwins: awaitsRestore,
      ownsNoRows: expected.length < entry.loads.length || undefined,
      isPartlyMerged,
      ok,
    });
  }
  const facts = await retry(() => destination.inspect());
  const foreign = ledger.hasUntrackedRows
    ? 0
    : facts.rows - sum(files.map(({ found, stray }) => found + stray));
  return { ok: files.every(({ ok }) => ok), files, foreign, ...facts };
}
