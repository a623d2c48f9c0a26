import type { RowRange } from '@tripline/engine';
import { unreadableVector } from './deletion-vector.ts';

/** A data file's rows less the deleted ones. The engine sees and numbers only these. */
export class LiveRows {
  /** How many each row group has. */
  readonly groups: readonly number[];
  readonly #deleted: readonly number[];
  /** The index in the file of each group's first row. */
  readonly #starts: number[] = [0];

  /** `deleted` are indexes in the file, ascending. */
  constructor(groups: readonly number[], deleted: readonly number[]) {
    this.#deleted = deleted;
    for (const [group, rows] of groups.entries()) this.#starts.push(this.#starts[group] + rows);
    if ((deleted.at(-1) ?? -1) >= this.#starts[groups.length]) throw unreadableVector();
    const before = this.#starts.map((start) => this.#countWhile((row) => row < start));
    this.groups = groups.map((rows, group) => rows - (before[group + 1] - before[group]));
  }

  /** The stored rows that span a range of live ones, and the indexes among them of those to leave out. */
  stored({ group, rows, firstRow }: RowRange): { range: RowRange; deleted: number[] } {
    const [from, to] = [firstRow - 1, firstRow + rows - 2].map((live) =>
      this.#countWhile((row, i) => row - i <= live),
    );
    const first = firstRow - 1 + from;
    return {
      range: { group, offset: first - this.#starts[group], rows: rows + to - from, firstRow: first + 1 },
      deleted: this.#deleted.slice(from, to).map((row) => row - first),
    };
  }

  /** How many deleted rows pass a test that holds up to some row, and for none after it. */
  #countWhile(holds: (row: number, index: number) => boolean): number {
    let [low, high] = [0, this.#deleted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (holds(this.#deleted[middle], middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
