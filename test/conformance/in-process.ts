import { statSync } from 'node:fs';
import { DESTINATIONS, FORMATS, STORAGES } from '@tripline/api/registry';
import { resolveResources } from '@tripline/api/resources';
import { pipeline } from '@tripline/core';
import { createStore } from '@tripline/destinations/choose-store';
import { RejectStore, RunStoppedError, RunTracker, runJob, type DestinationType } from '@tripline/engine';
import { serveTask } from '@tripline/engine/task/index';
import { threadReader } from '@tripline/formats/slice-readers';
import { userInputs } from '@tripline/sources';
import type { World } from './world.ts';

export interface InProcessRun {
  readonly inputs: string[];
  readonly table: string;
  readonly options?: object;
  readonly definition?: object;
  /** Default: the table was named with `--table`. */
  readonly declarations?: object;
  /** The run dies at this call to the destination, before or after the call takes effect. `uncounted` names methods that are passed over. */
  readonly kill?: {
    readonly call: number;
    readonly applied: boolean;
    readonly uncounted?: readonly string[];
  };
  /** Gives even a fresh file a version token, as one that is a few seconds old has. */
  readonly hasTokens?: boolean;
  /** Even two small files load as a group. */
  readonly groupsEarly?: boolean;
}

/** Runs tasks one at a time, in this thread. */
export function inlineExecutor(types: readonly DestinationType[]) {
  const encoders = new Map(types.flatMap((type) => Object.entries(type.encoders)));
  const toolkit = { read: threadReader(FORMATS), encoders };
  let turn: Promise<unknown> = Promise.resolve();
  return {
    pool: { workers: 2, cores: 1, concurrency: 1 },
    takesFollowers: true,
    slots: () => 1,
    async ready() {},
    async run(request) {
      // A task's columns point into the reader's memory, so tasks must not overlap.
      const served = turn.then(() => serveTask(request, toolkit));
      turn = served.catch(() => {});
      const { output, failure } = await served;
      if (failure) throw new Error(failure);
      return { ...output, worker: 'worker-1', thread: 1 };
    },
  };
}

/** From the fatal call on, nothing reaches the store but the release of the lease, which stands for its expiry. */
function mortal(destination, kill: InProcessRun['kill']) {
  let calls = 0;
  const guard = (target) =>
    new Proxy(target, {
      get(_, name) {
        if (typeof target[name] !== 'function' || name === 'then') return target[name];
        if (name === 'encodingOf' || name === 'writerOf') return target[name].bind(target);
        return async (...args) => {
          if (calls < kill.call && kill.uncounted?.includes(String(name))) return target[name](...args);
          const call = ++calls;
          if (name === 'commit')
            args[0] = {
              ...args[0],
              add: args[0].add.map((load) => ({ ...load, writer: writers.get(load.writer) ?? load.writer })),
            };
          const result = call < kill.call + Number(kill.applied) ? await target[name](...args) : undefined;
          if (call >= kill.call) throw new RunStoppedError('killed');
          if (!/^open(Load|Merge|Replacement|Group)$/.test(String(name))) return result;
          const writer = guard(result);
          writers.set(writer, result);
          return writer;
        };
      },
    });
  const writers = new Map();
  return kill ? guard(destination) : destination;
}

function withToken(file) {
  const fetch = async (context) => {
    const fetched = await file.fetch(context);
    const { size, ino, ctimeNs } = statSync(file.location, { bigint: true });
    const version = [size, ino, ctimeNs].join();
    return version === context.loadedVersion ? { kind: 'unchanged' } : { ...fetched, version };
  };
  return { ...file, fetch };
}

/** Loads CSV as `run copy` does, with the real engine and destination, at a small part of a command's cost. */
export async function runInProcess(
  { box, store }: World,
  type: DestinationType | undefined,
  run: InProcessRun,
) {
  const types = type ? [type] : DESTINATIONS;
  const tracker = new RunTracker();
  const access = { signal: new AbortController().signal, outageMs: 0, emit: (event) => tracker.apply(event) };
  const dataDir = box.path('data');
  const opened = await createStore(types, store.to, '--to', {
    ...access,
    dataDir,
    offline: true,
    clustered: true,
  });
  // Closing tidies up, which a killed run does not.
  box.defer(() => opened.close());
  const destination = await opened.openTable(
    { database: 'unused', table: run.table },
    { ...access, info() {}, warn() {} },
  );

  const inputs = await userInputs(
    run.inputs.map((input) => box.path(input)),
    { ...access, storages: STORAGES, downloadDir: dataDir },
  );
  const source = {
    ...inputs,
    async *find(context) {
      for await (const file of inputs.find(context)) yield run.hasTokens ? withToken(file) : file;
    },
  };
  const resources = await resolveResources(
    run.options ?? {},
    box.path('data/staging'),
    inlineExecutor([...DESTINATIONS, ...types]),
    run.declarations ?? { isTableExplicit: true },
  );
  const definition = run.definition ?? pipeline('copy').allColumns().definition;
  let isKilled = false;
  await runJob({
    ...access,
    ...resources.jobConfig({ definition, store: opened }, source),
    minSmallFiles: run.groupsEarly ? 2 : undefined,
    destination: mortal(destination, run.kill),
    rejects: new RejectStore(box.path('data/rejects')),
  }).catch((error) => {
    if (error.message !== 'killed') throw error;
    isKilled = true;
  });
  const entries = await destination.readLedger();
  if (!isKilled) await opened.close();
  return { ...tracker.summary(), isKilled, entries };
}
