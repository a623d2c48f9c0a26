import type { Encoding, GroupBatch, GroupWriter } from '@tripline/engine';
import type { StagedFile } from './commit.ts';
import { LakeLoadWriter } from './load-writer.ts';

type Share = GroupBatch['loads'][number];

/** The writer of files that hold the rows of several loads, one load's after another's. */
export class SharedFilesWriter extends LakeLoadWriter {
  /** For each month, whose rows its files have, in their order. */
  readonly #shares = new Map<string | undefined, Share[]>();
  readonly #numbers = new Map<GroupBatch, number>();

  /** Row numbers repeat from load to load, so the stage is given each batch's place in the group instead. */
  async writeShared(batch: GroupBatch): Promise<void> {
    if (!this.#numbers.has(batch)) {
      this.#numbers.set(batch, this.#numbers.size);
      const month = batch.label || undefined;
      const shares = this.#shares.get(month) ?? [];
      this.#shares.set(month, shares);
      for (const { id, rows } of batch.loads) {
        // A load of several row groups comes as several shares.
        const before = shares.at(-1)?.id === id ? (shares.pop()?.rows ?? 0) : 0;
        shares.push({ id, rows: before + rows });
      }
    }
    await this.write({ ...batch, firstRow: this.#numbers.get(batch) as number });
  }

  /** The sealed files, each with the loads whose rows it has. */
  get sharedFiles(): StagedFile[] {
    const left = new Map([...this.#shares].map(([month, shares]) => [month, shares.toReversed()]));
    return (this.sealed?.files ?? []).map((file) => {
      const waiting = left.get(file.month) ?? [];
      const shares: Share[] = [];
      for (let room = file.rows; room > 0;) {
        const next = waiting.pop();
        if (!next) throw new Error(`The staged file ${file.key} has rows of no load`);
        shares.push({ id: next.id, rows: Math.min(room, next.rows) });
        if (next.rows > room) waiting.push({ id: next.id, rows: next.rows - room });
        room -= next.rows;
      }
      return { ...file, shares };
    });
  }
}

export function groupWriter(writer: SharedFilesWriter): GroupWriter<LakeLoadWriter> {
  return {
    encodingOf: (): Encoding => writer.encoding,
    async write(batches) {
      for (const batch of batches) await writer.writeShared(batch);
    },
    seal: () => writer.seal(),
    writerOf: () => writer,
  };
}
