// Asks a destination about many loads: all at once where it can answer so, and otherwise a few at a time.
import type { Destination } from './destination.ts';
import type { LoadRange } from './ledger/entry.ts';
import type { Retry } from './retry.ts';

/** How many small questions the destination is asked at once. */
const PROBES = 4;

export async function probeEach<T, R>(items: readonly T[], probe: (item: T) => Promise<R>): Promise<R[]> {
  const results = new Array<R>(items.length);
  let next = 0;
  const takeTurns = async (): Promise<void> => {
    try {
      while (next < items.length) {
        const at = next++;
        results[at] = await probe(items[at]);
      }
    } catch (error) {
      next = items.length;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: PROBES }, takeTurns));
  return results;
}

/** The ids of those for which `hasRows` holds. */
export async function findLoadsWithRows(
  destination: Destination,
  loads: readonly LoadRange[],
  retry: Retry,
): Promise<ReadonlySet<string>> {
  const found = loads.length > PROBES && (await retry(async () => destination.findLoadsWithRows?.(loads)));
  if (found) return found;
  const answers = await probeEach(loads, (load) => retry(() => destination.hasRows(load)));
  return new Set(loads.filter((_, i) => answers[i]).map(({ id }) => id));
}

/** Each load's visible rows, by its id. */
export async function countEachLoad(
  destination: Destination,
  loads: readonly LoadRange[],
  retry: Retry,
): Promise<ReadonlyMap<string, number>> {
  const found = loads.length > PROBES && (await retry(async () => destination.countEachLoad?.(loads)));
  if (found) return found;
  return new Map(
    await probeEach(loads, async (load) => [load.id, await retry(() => destination.countRows(load))]),
  );
}

/** Returns how many of the removed rows readers once saw. */
export async function removeLoads(
  destination: Destination,
  loads: readonly LoadRange[],
  retry: Retry,
  signal: AbortSignal,
): Promise<number> {
  const atOnce =
    loads.length > PROBES ? await retry(async () => destination.removeLoads?.(loads, signal)) : undefined;
  if (atOnce !== undefined) return atOnce;
  let removed = 0;
  for (const load of loads) removed += await retry(() => destination.removeRows(load, signal));
  return removed;
}
