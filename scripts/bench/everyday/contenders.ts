import { limitOfLoaded } from '../mongodb/limit.ts';
import type { Bench, Contender } from '../suite.ts';
import { tripline, type TriplineRun } from '../tripline.ts';
import type { Input } from './datasets.ts';
import type { TableStore } from './stores.ts';

/** The run of `copy` that loads an input into a store. */
export function copyRun({ files, folder, table }: Input, store: TableStore): TriplineRun {
  const flags = ['--table', table];
  return { id: 'tripline', label: 'tripline', pipeline: 'copy', inputs: files, folder, to: store.to, flags };
}

/** That run as a contender, which must leave the input's rows. */
export async function copyOf(
  bench: Bench,
  input: Input,
  store: TableStore,
  changes: Partial<TriplineRun> = {},
): Promise<Contender> {
  const contender = tripline(bench, { ...copyRun(input, store), ...changes });
  return { ...contender, expected: await store.expected(input.source) };
}

/** For a heat's `latecomers`. `loader` must go last in the first round, since the limit sends what it left. */
export async function lateLimit(bench: Bench, loader: Contender, { table }: Input): Promise<Contender[]> {
  const { contender, note } = await limitOfLoaded(bench, await bench.mongo(), loader, table);
  bench.say(note);
  return [{ ...contender, label: 'the limit' }];
}
