import { TriplineError, UsageError } from '@tripline/core';
import type { CreateSink, ScanJob, ScanOutput, ScanRegistry, ScanServer, ScanThread } from './contract.ts';

interface Kept {
  readonly opened: Promise<unknown>;
  close(): Promise<unknown>;
}

function registered<T>(tables: readonly (Readonly<Record<string, T>> | undefined)[], name: string): T {
  const found = tables.find((table) => table && Object.hasOwn(table, name));
  if (!found) throw new Error(`Nothing is registered for scans as "${name}".`);
  return found[name];
}

/** Serves a thread's scan jobs with the readers of these destinations, and with these sinks. */
export function scanServer(
  destinations: readonly ScanRegistry[],
  sinks: Readonly<Record<string, CreateSink>>,
): ScanServer {
  const readers = destinations.map(({ scanReaders }) => scanReaders);
  const steps = destinations.map(({ scanSteps }) => scanSteps);
  const kept = new Map<string, Kept>();

  function keep<T>(key: string, open: () => Promise<T>, close: (value: T) => unknown): Promise<T> {
    const known = kept.get(key);
    if (known) return known.opened as Promise<T>;
    const opened = open();
    kept.set(key, { opened, close: () => opened.then(close) });
    opened.catch(() => kept.delete(key));
    return opened;
  }

  async function run(job: ScanJob, thread: ScanThread): Promise<Omit<ScanOutput, 'warnings'>> {
    if ('step' in job)
      return { rows: 0, result: await registered(steps, job.step.step)(job.step as never, thread) };
    const { range, columns } = job;
    const sink = await registered([sinks], job.sink.sink)(job.sink as never, columns, thread);
    let rows = 0;
    for await (const batch of registered(readers, range.reader)(range as never, columns, thread)) {
      if (batch.rows === 0) continue;
      rows += batch.rows;
      if ('columns' in batch) sink.append(batch);
      else if ('documents' in batch && sink.appendDocuments) sink.appendDocuments(batch);
      else if ('jsonLines' in batch && sink.appendLines) sink.appendLines(batch);
      else throw new Error(`The sink "${job.sink.sink}" takes only columns.`);
    }
    return { rows, result: sink.finish() };
  }

  return {
    async serve(job) {
      const warnings = new Set<string>();
      try {
        const output = await run(job, { keep, warn: (message) => warnings.add(message) });
        return { ...output, warnings: [...warnings] };
      } catch (error) {
        if (!(error instanceof TriplineError)) throw error;
        return { failure: error.message, isUsage: error instanceof UsageError };
      }
    },
    async close() {
      const open = [...kept.values()];
      kept.clear();
      await Promise.allSettled(open.map((one) => one.close()));
    },
  };
}
