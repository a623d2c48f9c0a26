import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { finished } from 'node:stream/promises';
import { TriplineError } from '../../packages/core/src/errors.ts';
import { measure } from './measure/measure.ts';
import { megabytes, seconds } from './report/units.ts';
import type { Entry, Sample } from './results.ts';
import type { Bench, Contender, Heat, Store } from './suite.ts';
import { differences, type Totals } from './totals.ts';

interface Turn {
  readonly sample: Sample;
  /** The rows that the contender says it loaded. */
  readonly loaded?: number;
}

/** Runs a contender once, into an empty and settled store. */
export async function runOnce(bench: Bench, store: Store, contender: Contender): Promise<Turn> {
  await rm(bench.options.scratch, { recursive: true, force: true });
  await store.reset();
  return runOnStore(bench, store, contender);
}

async function runOnStore(bench: Bench, store: Store, contender: Contender): Promise<Turn> {
  await contender.prepare?.();
  // So that no contender pays for the disk, and the next one profits.
  for (const { path } of contender.inputs) await finished(createReadStream(path).resume());

  const cluster = await contender.cluster?.();
  try {
    const before = await store.cpuSeconds();
    const { stdout, ...usage } = await (cluster?.measure(contender) ??
      measure(contender.label, contender.command, bench.signal));
    const after = await store.cpuSeconds();
    const serverCpuSeconds = before === undefined || after === undefined ? undefined : after - before;
    const account = contender.account?.(stdout);
    const sample = {
      ...usage,
      serverCpuSeconds,
      stages: account?.stages,
      outputFiles: await store.outputFiles?.(),
    };
    return { sample, loaded: account?.loaded };
  } finally {
    await cluster?.stop();
  }
}

/** Gives the contenders their turns, and yields the standings after each. `run` marks the entries. */
export async function* runHeat(bench: Bench, heat: Heat, run: string): AsyncGenerator<Entry[]> {
  const entries = new Map<string, Entry>();
  const references = new Map<string, { label: string; totals: Totals }>();
  const repeatsOf = (contender: Contender): number => contender.repeats ?? bench.options.repeats;

  async function totalsAfter(contender: Contender, loaded: number | undefined): Promise<Totals> {
    const { id, label, inputs, expected, writesNothing } = contender;
    const key = inputs.map(({ path, origin = path }) => origin).join('\0');
    const known = expected ? { label: 'its input', totals: expected } : references.get(key);
    const rows = known && (writesNothing || entries.has(id)) ? await heat.store.count?.() : undefined;
    const totals = known && rows !== undefined ? { ...known.totals, rows } : await heat.store.totals();
    const reference = known ?? { label, totals };
    references.set(key, reference);
    check(label, totals, loaded, reference);
    return totals;
  }

  async function record(contender: Contender, { sample, loaded }: Turn): Promise<Entry[]> {
    const { id, label, role, inputs } = contender;
    const totals = await totalsAfter(contender, loaded);
    const samples = [...(entries.get(id)?.samples ?? []), sample];
    const rows = inputs.reduce((sum, input) => sum + input.rows, 0);
    entries.set(id, { id, label, role, run, files: inputs.length, rows, totals, samples });
    const figures = `${seconds(sample.seconds)}, ${megabytes(sample.peakBytes)}`;
    bench.say(`  ${samples.length}/${repeatsOf(contender)} ${label}: ${figures}`);
    return [...entries.values()];
  }

  async function* turn(contender: Contender, round: number): AsyncGenerator<Entry[]> {
    yield await record(contender, await runOnce(bench, heat.store, contender));
    for (const sequel of contender.sequels ?? []) {
      if (round >= repeatsOf(sequel)) continue;
      await heat.store.settle?.();
      yield await record(sequel, await runOnStore(bench, heat.store, sequel));
    }
  }

  for (const contender of heat.contenders) yield* turn(contender, 0);
  const latecomers = (await heat.latecomers?.([...entries.values()])) ?? [];
  for (const contender of latecomers) yield* turn(contender, 0);

  const field = [...heat.contenders, ...latecomers];
  for (let round = 1; round < Math.max(...field.map(repeatsOf)); round++) {
    // Every other round goes backwards, so that a machine that slows or speeds up favours no one.
    for (const contender of round % 2 ? field.toReversed() : field) {
      if (round < repeatsOf(contender)) yield* turn(contender, round);
    }
  }
}

function check(
  label: string,
  totals: Totals,
  claimed: number | undefined,
  reference: { label: string; totals: Totals },
): void {
  if (totals.rows === 0) throw new TriplineError(`${label} loaded no rows. Give an input with valid trips.`);
  if (claimed !== undefined && claimed !== totals.rows) {
    throw new TriplineError(`${label} reported ${claimed} rows as loaded, but ${totals.rows} are there.`);
  }
  const wrong = differences(reference.totals, totals);
  if (wrong.length > 0) {
    throw new TriplineError(
      `${label} did not load the same rows as ${reference.label}, so its time does not count: ${wrong.join('; ')}.`,
    );
  }
}
