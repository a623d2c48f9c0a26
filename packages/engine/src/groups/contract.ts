// What a destination offers so that many small files load for the cost of one.
import type { LoadRange } from '../ledger/entry.ts';
import type { Batch, Encoding } from '../task/task.ts';

/** A batch of a group. With an encoder that has `endLoad`, it holds the rows of several loads. */
export interface GroupBatch extends Batch {
  /** Whose rows it has, in their order. */
  readonly loads: readonly { readonly id: string; readonly rows: number }[];
}

/**
 * Writes the loads of several small files, which have the same columns and commit together. Each is still a load of its
 * own, to count and to remove. A load whose file fails gets no batch, and is not in the commit.
 *
 * After an error that does not stop the run, the engine tries fewer of the loads at a time, and at last each alone. So
 * an error here need not name a file or a row.
 */
export interface GroupWriter<Writer> {
  encodingOf(load: LoadRange): Encoding;
  /** One call at a time, in the order of the loads. With `repeated`, the same call has failed before. */
  write(batches: readonly GroupBatch[], repeated: boolean): Promise<void>;
  /** Makes the rows durable, and returns how many the loads have between them. */
  seal(): Promise<number>;
  /** What the commit's `add` carries for this load. */
  writerOf(load: LoadRange): Writer;
}
