import { threadId } from 'node:worker_threads';
import { CHUNK_ROWS, Tally, Transform, TriplineError, type Chunk, type FoundColumn } from '@tripline/core';
import type { Slice } from '../format.ts';
import { BatchCollector } from './batch-collector.ts';
import type {
  ColumnSource,
  CreateEncoder,
  Encoded,
  Encoder,
  Task,
  TaskOutput,
  TaskPart,
  TaskRows,
  TaskStages,
  ThreadReply,
  ThreadRequest,
  Toolkit,
} from './task.ts';

const NO_ROWS: TaskRows = {
  rejected: { counts: [], rows: [], lines: [], rules: [], details: [], values: [] },
  tallies: {},
};

/** Runs one request, and times its stages. */
class TaskRunner<S extends Slice> {
  readonly #toolkit: Toolkit<S>;
  readonly #stages = { read: 0, transform: 0, encode: 0 };
  readonly #warnings = new Set<string>();
  #since = performance.now();

  constructor(toolkit: Toolkit<S>) {
    this.#toolkit = toolkit;
  }

  async runAlone({ task, pooledBuffer }: ThreadRequest<S>): Promise<TaskOutput> {
    const encoder = await this.#createEncoder(task, pooledBuffer);
    const rows = await this.#encodeRows(task, encoder);
    const encoded = encoder.finish();
    this.#charge('encode');
    return { ...this.#withWarnings(encoded), ...rows, stages: this.#stages };
  }

  /** Runs every task, to find all that fail. The batches are of no use if one has. */
  async runTogether(tasks: readonly Task<S>[]): Promise<TaskOutput> {
    const parts: TaskPart[] = [];
    const collector = new BatchCollector();
    let encoder: Encoder | undefined;
    let first = 0;
    for (const [i, task] of tasks.entries()) {
      try {
        if (!encoder) [encoder, first] = [await this.#createEncoder(task, collector.spareBuffer), i];
        const rows = await this.#encodeRows(task, encoder);
        encoder.endLoad?.();
        if (!encoder.endLoad || i === tasks.length - 1) {
          collector.add(encoder.finish(), first);
          encoder = undefined;
        }
        parts.push(rows);
      } catch (error) {
        if (!(error instanceof TriplineError)) throw error;
        parts.push({ failure: error.message });
        encoder = undefined;
      }
      this.#charge('encode');
    }
    return { ...this.#withWarnings(collector.finish()), ...NO_ROWS, parts, stages: this.#stages };
  }

  /** Comes before the read, whose columns point into memory that another task could move meanwhile. */
  async #createEncoder(task: Task<S>, pooledBuffer: SharedArrayBuffer | undefined): Promise<Encoder> {
    const create = this.#toolkit.encoders.get(task.encoding.codec);
    if (!create)
      throw new TriplineError(`this worker has no encoder "${task.encoding.codec}". Upgrade its tripline.`);
    const encoder = await create(task, pooledBuffer);
    this.#charge('encode');
    return encoder;
  }

  async #encodeRows(task: Task<S>, encoder: Encoder): Promise<TaskRows> {
    const data = await this.#toolkit.read(task.slice);
    try {
      this.#charge('read');
      for (const warning of data.warnings ?? []) this.#warnings.add(warning);
      const find = (source: ColumnSource | null): FoundColumn | null =>
        source && { ...source, column: data.columns[source.sliceIndex] };
      const found = {
        columns: task.columns.map(find),
        passthrough: task.passthrough.map(find),
        documents: task.documentsAt === undefined ? undefined : data.columns[task.documentsAt],
        lines: data.lines,
      };
      const transform = new Transform(task.table, { ...task.range, ...found, rowFilter: task.rowFilter });
      const tally = new Tally(task.table);
      const encode = (chunk: Chunk): void => {
        this.#charge('transform');
        encoder.append(chunk);
        this.#charge('encode');
      };
      for (let start = 0; start < task.range.rows; start += CHUNK_ROWS)
        tally.add(transform.chunk(start, encode));
      return { rejected: transform.rejected, tallies: tally.finish() };
    } finally {
      data.release();
    }
  }

  #withWarnings(encoded: Encoded): Encoded {
    return { ...encoded, warnings: [...this.#warnings, ...encoded.warnings] };
  }

  #charge(stage: keyof TaskStages): void {
    const now = performance.now();
    this.#stages[stage] += now - this.#since;
    this.#since = now;
  }
}

/** Reads, cleans and encodes one task and its followers, in a worker's thread. */
export async function serveTask<S extends Slice>(
  request: ThreadRequest<S>,
  toolkit: Toolkit<S>,
): Promise<ThreadReply> {
  const { task } = request;
  const runner = new TaskRunner(toolkit);
  try {
    const output = await (task.followers
      ? runner.runTogether([task, ...task.followers])
      : runner.runAlone(request));
    return { threadId, output };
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
  encoders.set('verify', async (task) => (await import('../verify/file-encoder.ts')).fileEncoder(task));
  return (request) => serveTask(request, { read, encoders });
}
