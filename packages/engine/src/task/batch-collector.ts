import type { Batch, Encoded } from './task.ts';

/** Gathers the batches of several encoders into one buffer, which crosses to the coordinator far quicker than many. */
export class BatchCollector {
  /** The last encoder's buffer, for the next one to use. */
  spareBuffer?: SharedArrayBuffer;
  readonly #batches: Batch[] = [];
  readonly #warnings = new Set<string>();

  /** `firstTask` is the index of the first task that this encoder took. */
  add({ batches, buffer, warnings }: Encoded, firstTask: number): void {
    for (const batch of batches) {
      const { bytes, shares = [{ task: 0, rows: batch.rows }] } = batch;
      this.#batches.push({
        ...batch,
        bytes: new Uint8Array(bytes),
        shares: shares.map(({ task, rows }) => ({ task: firstTask + task, rows })),
      });
    }
    for (const warning of warnings) this.#warnings.add(warning);
    this.spareBuffer = buffer;
  }

  finish(): Encoded {
    const buffer = new SharedArrayBuffer(this.#batches.reduce((sum, { bytes }) => sum + bytes.length, 0));
    const all = new Uint8Array(buffer);
    let end = 0;
    const batches = this.#batches.map((batch) => {
      all.set(batch.bytes, end);
      return { ...batch, bytes: all.subarray(end, (end += batch.bytes.length)) };
    });
    return { batches, buffer, warnings: [...this.#warnings] };
  }
}
