import { open, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Collection, Document } from 'mongodb';
import { mongoAddress } from '../../../packages/destinations/src/mongodb/address.ts';
import { MongoConnection } from '../../../packages/destinations/src/mongodb/connection.ts';
import { DUMP_SENDER } from '../paths.ts';
import { count, seconds } from '../report/units.ts';
import { runOnce } from '../runner.ts';
import type { Bench, Contender } from '../suite.ts';
import { TRIPS } from './collection.ts';
import type { MongoStore } from './store.ts';

/** A dump is indexed in chunks of this many documents, so that its sender need not look at any. */
export const CHUNK_DOCUMENTS = 1000;

export interface Pace {
  /** In a batch. */
  readonly chunks: number;
  /** Batches in flight, each on its own connection. */
  readonly lanes: number;
  /** Each lane sends its own range of ids, and not the next batch of all. */
  readonly apart: boolean;
}

export interface Sending extends Pace {
  readonly collection: string;
  readonly writeConcern: Document;
  readonly mostChunks?: number;
}

export interface Limit {
  readonly contender: Contender;
  readonly note: string;
  /** Removes the dump. */
  remove(): Promise<void>;
}

const TRIAL_CHUNKS = 1000;
const FIRST_PACE: Pace = { chunks: 8, lanes: 8, apart: false };
const VARIATIONS: readonly (readonly Partial<Pace>[])[] = [
  [{ lanes: 2 }, { lanes: 4 }, { lanes: 16 }],
  [{ chunks: 2 }, { chunks: 32 }],
  [{ apart: true }],
];

/** Runs `loader` once, dumps what it loaded, and makes a contender that sends just those bytes. */
export async function prepareLimit(bench: Bench, store: MongoStore, loader: Contender): Promise<Limit> {
  await runOnce(bench, store, loader);
  return limitOfLoaded(bench, store, loader, TRIPS);
}

function dumpPath({ options }: Bench): string {
  return join(options.workDir, 'limit.bson');
}

export async function removeDump(bench: Bench): Promise<void> {
  for (const path of [dumpPath(bench), `${dumpPath(bench)}.json`]) await rm(path, { force: true });
}

/** The same, where `loader` has just had a turn, and its documents are still in `collection`. */
export async function limitOfLoaded(
  bench: Bench,
  store: MongoStore,
  loader: Contender,
  collection: string,
): Promise<Limit> {
  const dump = dumpPath(bench);
  const remove = (): Promise<void> => removeDump(bench);
  const writeConcern = await triplinesConcern(store, bench.signal);
  const sender = (pace: Pace, mostChunks?: number): Contender => ({
    id: 'limit',
    label: 'the limit: ready BSON',
    role: 'limit',
    inputs: loader.inputs,
    expected: loader.expected,
    command: {
      argv: [
        process.execPath,
        DUMP_SENDER,
        dump,
        JSON.stringify({ ...pace, collection, writeConcern, mostChunks }),
      ],
      env: { BENCH_URI: store.uri },
    },
  });

  try {
    bench.say('Dumping the documents for the limit');
    await writeDump(store.collection(collection), dump, bench.signal);
    const pace =
      bench.options.pace ??
      (await bestPace(async (tried) => {
        const { sample } = await runOnce(bench, store, sender(tried, TRIAL_CHUNKS));
        bench.say(`  trying ${describe(tried)}: ${seconds(sample.seconds)}`);
        return sample.seconds;
      }));
    return { contender: sender(pace), note: `The limit sends ${describe(pace)}.`, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

/** Varies one setting at a time. A pace has to beat the best so far twice, since one time may be luck. */
export async function bestPace(time: (pace: Pace) => Promise<number>): Promise<Pace> {
  let best = { pace: FIRST_PACE, seconds: Math.min(await time(FIRST_PACE), await time(FIRST_PACE)) };
  for (const changes of VARIATIONS) {
    for (const change of changes) {
      const pace = { ...best.pace, ...change };
      const first = await time(pace);
      if (first >= best.seconds) continue;
      const second = await time(pace);
      if (second < best.seconds) best = { pace, seconds: Math.min(first, second) };
    }
  }
  return best.pace;
}

function describe({ chunks, lanes, apart }: Pace): string {
  const order = apart ? 'each with its own range of ids' : 'in order of id';
  return `${count(chunks * CHUNK_DOCUMENTS)} documents a batch on ${lanes} connections, ${order}`;
}

async function triplinesConcern(store: MongoStore, signal: AbortSignal): Promise<Document> {
  const connection = await MongoConnection.open(mongoAddress(store.uri, '', TRIPS), signal);
  await connection.close();
  return connection.rowConcern;
}

/** The documents end to end in `path`, and the offsets of their chunks in `path.json`. */
async function writeDump(collection: Collection, path: string, signal: AbortSignal): Promise<void> {
  const file = await open(path, 'w');
  const offsets = [0];
  const append = async (documents: Uint8Array[]): Promise<void> => {
    const bytes = Buffer.concat(documents);
    await file.appendFile(bytes);
    offsets.push(offsets[offsets.length - 1] + bytes.length);
  };
  try {
    const chunk: Uint8Array[] = [];
    for await (const document of collection.find<Uint8Array>({}, { raw: true, sort: { _id: 1 }, signal })) {
      if (chunk.push(document) === CHUNK_DOCUMENTS) await append(chunk.splice(0));
    }
    if (chunk.length > 0) await append(chunk);
    // Or the system would write it out during someone's turn.
    await file.sync();
  } finally {
    await file.close();
  }
  await writeFile(`${path}.json`, JSON.stringify(offsets));
}
