import { TriplineError, type ByteViews, type Chunk } from '@tripline/core';

/** Where a task's rows are written. Each write past the view's end throws a RangeError. */
export interface Output extends ByteViews {
  /** Set when a time had finer digits than the destination keeps. */
  lostDigits: boolean;
}

/** A server takes rows in batches of a few megabytes, so a larger task than this would only take memory. */
export const SERVER_TASK_BYTES: number = 56 << 20;

const MAX_BUFFER_BYTES = 2 ** 31 - 1;
/** Memory that is never written costs nothing, and the margin lets a larger task reuse it. */
const MARGIN = 1.25;
/** A few long rows at a task's start must not claim gigabytes. */
const MAX_GROWTH = 8;

/** With an object literal instead, V8 compiles the row writers again at each thread's second task. */
class BufferOutput implements Output {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  lostDigits: boolean;

  constructor(buffer: SharedArrayBuffer, lostDigits: boolean) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.lostDigits = lostDigits;
  }
}

/** The memory that a task's rows are encoded into. It grows as need be. */
export class TaskBuffer {
  memory: SharedArrayBuffer;
  output: Output;
  readonly #rows: number;

  /** `rowBytes` is a guess. */
  constructor(rows: number, rowBytes: number, pooled?: SharedArrayBuffer) {
    const expected = rows * rowBytes;
    this.#rows = rows;
    this.memory =
      pooled && pooled.byteLength >= expected ? pooled : new SharedArrayBuffer(Math.ceil(expected * MARGIN));
    this.output = new BufferOutput(this.memory, false);
  }

  /** Has `write` put a chunk after the bytes that are `written`, again if it runs out of room. Returns where it ends. */
  append({ start, firstRow }: Chunk, written: number, write: (output: Output) => number): number {
    // The chunks so far foretell the rest. It pays to grow early: V8 never again inlines a write that has once thrown.
    const foretold = start === 0 ? 0 : (written / start) * this.#rows;
    if (foretold > this.memory.byteLength)
      this.#grow(Math.min(foretold * MARGIN, this.memory.byteLength * MAX_GROWTH), written);
    for (;;) {
      try {
        return write(this.output);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        if (this.memory.byteLength >= MAX_BUFFER_BYTES) {
          throw new TriplineError(
            `the rows around row ${firstRow} take over 2 GiB in one task. Lower --memory for smaller tasks.`,
          );
        }
        this.#grow(this.memory.byteLength * 2 + 1024, written);
      }
    }
  }

  #grow(size: number, written: number): void {
    if (this.memory.byteLength >= MAX_BUFFER_BYTES) return;
    const { bytes, lostDigits } = this.output;
    this.memory = new SharedArrayBuffer(Math.min(Math.ceil(size), MAX_BUFFER_BYTES));
    this.output = new BufferOutput(this.memory, lostDigits);
    this.output.bytes.set(bytes.subarray(0, written));
  }
}
