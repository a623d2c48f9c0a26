// Questions about thousands of small loads, for which one query each would take seconds.
import { probeEach, type LoadRange } from '@tripline/engine';
import type { RowCollection } from './collection.ts';

/** Past this many rows, reading a load's documents costs the server more than a query for its first one does. */
const MAX_SCANNED_ROWS = 500;
const MAX_RUN_LOADS = 1000;

/** The loads of a group have consecutive ids, so no other load's rows lie among theirs. */
function runsOf(loads: readonly LoadRange[]): LoadRange[][] {
  const runs: LoadRange[][] = [];
  let next: bigint | undefined;
  for (const load of loads.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
    const id = BigInt(`0x${load.id}`);
    const run = runs[runs.length - 1];
    if (id === next && run.length < MAX_RUN_LOADS) run.push(load);
    else runs.push([load]);
    next = id + 1n;
  }
  return runs;
}

/** The ids of those that have a row in the collection. */
export async function findLoadsWithRows(
  collection: RowCollection,
  loads: readonly LoadRange[],
): Promise<string[]> {
  const found: string[] = [];
  const unsure = await probeEach(runsOf(loads), async (run) => {
    if (run.length === 1) return run;
    if (!(await collection.hasAnyFrom(run[0], run[run.length - 1]))) return [];
    if (run.reduce((sum, { read }) => sum + read, 0) > run.length * MAX_SCANNED_ROWS) return run;
    // A load may lack its first row, which a rule has rejected, and still have others.
    const withFirst = await collection.withFirstRow(run);
    found.push(...withFirst);
    return run.filter(({ id }) => !withFirst.has(id));
  });
  await probeEach(unsure.flat(), async (load) => (await collection.has(load)) && found.push(load.id));
  return found;
}
