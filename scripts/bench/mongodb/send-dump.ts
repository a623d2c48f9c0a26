// The limit's process: it sends documents that are already encoded, and does nothing else.
// usage: BENCH_URI=... node send-dump.js DUMP SENDING_AS_JSON
import { openSync, readFileSync, readSync } from 'node:fs';
import { MongoClient } from 'mongodb';
import { RAW_INSERT_OPTIONS, insertRaw } from '../../../packages/destinations/src/mongodb/raw-insert.ts';
import { CLUSTERED } from './collection.ts';
import type { Sending } from './limit.ts';

const [dump, sending] = process.argv.slice(2);
const {
  chunks,
  lanes,
  apart,
  mostChunks = Infinity,
  collection,
  writeConcern,
} = JSON.parse(sending) as Sending;
const offsets = (JSON.parse(readFileSync(`${dump}.json`, 'utf8')) as number[]).slice(0, mostChunks + 1);
const batches = Array.from({ length: Math.ceil((offsets.length - 1) / chunks) }, (_, i) => {
  const start = offsets[i * chunks];
  return { start, length: offsets[Math.min((i + 1) * chunks, offsets.length - 1)] - start };
});
const longest = batches.reduce((most, { length }) => Math.max(most, length), 0);
const file = openSync(dump, 'r');

const client = await MongoClient.connect(process.env.BENCH_URI ?? '', RAW_INSERT_OPTIONS);
const db = client.db();
await db.createCollection(collection, CLUSTERED);

async function send(queue: typeof batches): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(longest);
  for (let batch = queue.shift(); batch; batch = queue.shift()) {
    const length = readSync(file, buffer, 0, batch.length, batch.start);
    const reply = await insertRaw(db, collection, buffer.subarray(0, length), writeConcern);
    const refusal = reply.writeErrors?.[0] ?? reply.writeConcernError;
    if (refusal) throw new Error(refusal.errmsg);
  }
}

const share = Math.ceil(batches.length / lanes);
await Promise.all(
  Array.from({ length: lanes }, (_, i) => send(apart ? batches.slice(i * share, (i + 1) * share) : batches)),
);
// Closing the client first would only add to the time.
process.exit(0);
