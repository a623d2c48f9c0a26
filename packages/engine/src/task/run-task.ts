import { threadId } from 'node:worker_threads';
import { CHUNK_ROWS, Tally, Transform, TriplineError, type Chunk, type FoundColumn } from '@tripline/core';
import type { Slice } from '../format.ts';
import type { ColumnSource, CreateEncoder, TaskOutput, ThreadReply, ThreadRequest, Toolkit } from './task.ts';

async function runTask<S extends Slice>(
  { task, pooledBuffer }: ThreadRequest<S>,
  toolkit: Toolkit<S>,
): Promise<TaskOutput> {
  const stages = { read: 0, transform: 0, encode: 0 };
  let since = performance.now();
  const charge = (stage: keyof typeof stages): void => {
    const now = performance.now();
    stages[stage] += now - since;
    since = now;
  };

  const createEncoder = toolkit.encoders.get(task.encoding.codec);
  if (!createEncoder)
    throw new TriplineError(`this worker has no encoder "${task.encoding.codec}". Upgrade its tripline.`);
  // Before the read, whose columns point into memory that another task could move meanwhile.
  const encoder = await createEncoder(task, pooledBuffer);
  charge('encode');
  const data = await toolkit.read(task.slice);
  try {
    charge('read');
    const find = (source: ColumnSource | null): FoundColumn | null =>
      source && { ...source, column: data.columns[source.sliceIndex] };
    const found = {
      columns: task.columns.map(find),
      passthrough: task.passthrough.map(find),
      lines: data.lines,
    };
    const transform = new Transform(task.table, { ...task.range, ...found, rowFilter: task.rowFilter });
    const tally = new Tally(task.table);
    const encode = (chunk: Chunk): void => {
      charge('transform');
      encoder.append(chunk);
      charge('encode');
    };
    for (let start = 0; start < task.range.rows; start += CHUNK_ROWS) {
      tally.add(transform.chunk(start, encode));
    }
    const encoded = encoder.finish();
    charge('encode');
    return { ...encoded, rejected: transform.rejected, tallies: tally.finish(), stages };
  } finally {
    data.release();
  }
}

/** Reads, cleans and encodes one task, in a worker's thread. */
export async function serveTask<S extends Slice>(
  request: ThreadRequest<S>,
  toolkit: Toolkit<S>,
): Promise<ThreadReply> {
  try {
    return { threadId, output: await runTask(request, toolkit) };
  } catch (error) {
    if (error instanceof TriplineError) return { threadId, failure: error.message };
    throw error;
  }
}

export type TaskServer = (request: ThreadRequest) => Promise<ThreadReply>;

/** Serves tasks with this reader, and with the encoders of these destinations. */
export function taskServer(
  read: Toolkit<Slice>['read'],
  destinations: readonly { readonly encoders: Readonly<Record<string, CreateEncoder>> }[],
): TaskServer {
  const encoders = new Map(destinations.flatMap((destination) => Object.entries(destination.encoders)));
  return (request) => serveTask(request, { read, encoders });
}
