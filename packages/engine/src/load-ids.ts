import { newLoadId } from './ledger/entry.ts';
import { findLoadsWithRows } from './load-queries.ts';
import { isLoadId } from './unknown-rows.ts';
import type { Run } from './write-rows.ts';

/** Consecutive ids that neither the ledger nor the table knows, for loads that read so many rows. */
export async function freshLoadIds(reads: readonly number[], { job, session }: Run): Promise<string[]> {
  for (;;) {
    const first = BigInt(`0x${newLoadId()}`);
    const ranges = reads.map((read, i) => ({ id: (first + BigInt(i)).toString(16).padStart(14, '0'), read }));
    const ids = ranges.map(({ id }) => id);
    if (ids.length > 1 && isLoadId(ids[0]) && !isLoadId(ids[ids.length - 1])) continue;
    // The rows of a load that shared a dead one's id would be swept.
    if (ranges.some((range) => session.ledger.view.standing(range) !== 'unknown')) continue;
    // Someone else's row may, by rare chance, have an id in a range.
    if ((await findLoadsWithRows(job.destination, ranges, session.retry)).size === 0) return ids;
  }
}

export async function freshLoadId(read: number, run: Run): Promise<string> {
  return (await freshLoadIds([read], run))[0];
}
