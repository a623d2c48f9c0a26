import type { BoundTable } from '@tripline/core';
import type { LoadRange, LoadWriter, MergeSpec, MergeWriter } from '@tripline/engine';
import { refuseUnindexable } from '../indexes.ts';
import { MongoMergeWriter, type MergedTable } from './writer.ts';

/** The merges of one run into one collection. */
export class MongoMerges {
  readonly #table: MergedTable;
  readonly #writers = new Map<string, MongoMergeWriter>();
  readonly #checked = new Set<string>();

  constructor(table: MergedTable) {
    this.#table = table;
  }

  async open(range: LoadRange, bound: BoundTable, spec: MergeSpec): Promise<LoadWriter & MergeWriter> {
    refuseUnindexable(spec.key, '--key');
    await this.discard(range);
    const writer = new MongoMergeWriter(this.#table, range, bound, spec, this.#checked);
    this.#writers.set(range.id, writer);
    return writer;
  }

  /** Whether the load's rows are still staged. */
  has({ id }: LoadRange): boolean {
    return this.#writers.get(id)?.isMerged === false;
  }

  async discard({ id }: Pick<LoadRange, 'id'>): Promise<void> {
    await this.#writers.get(id)?.spool.remove();
    this.#writers.delete(id);
  }

  async close(): Promise<void> {
    for (const id of this.#writers.keys()) await this.discard({ id });
  }
}
