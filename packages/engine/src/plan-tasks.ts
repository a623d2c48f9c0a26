import { TriplineError } from '@tripline/core';
import type { RowRange } from './format.ts';

export interface PoolSize {
  readonly workers: number;
  readonly cores: number;
  /** How many tasks run at once. More than the machine has CPUs for would only take memory. */
  readonly concurrency: number;
}

export interface TaskPlan {
  readonly ranges: readonly RowRange[];
  /** How many tasks may be running or waiting to be written. Each has a buffer, so this bounds memory. */
  readonly slots: number;
  /** What a row takes in flight, read and encoded. */
  readonly rowBytes: number;
}

/** Smaller tasks decompress the same pages more often; larger ones only take memory. */
const TASK_BYTES = 96 << 20;
/** Below this, a task costs more to hand over than to do. */
const MIN_ROWS = 512;
/** In a large pool, tasks shrink to fit this many into the budget, and no further. */
const SLOTS_TO_FIT = 10;

const MAX_TASKS = 1_000_000;

/** Cuts a file into tasks, from its footer alone. `rowBytes` is what a row takes in flight, read and encoded. The first `skipRows` rows are loaded already. */
export function planTasks(
  groups: readonly number[],
  rowBytes: number,
  pool: PoolSize,
  memoryBytes: number,
  skipRows: number = 0,
  maxTaskBytes: number = TASK_BYTES,
): TaskPlan {
  const total = groups.reduce((sum, rows) => sum + rows, -skipRows);
  // One task is being written while the others run.
  const wanted = pool.concurrency + 1;
  const taskBytes = Math.min(maxTaskBytes, memoryBytes / Math.min(wanted, SLOTS_TO_FIT));
  // Every worker gets a share of even the smallest file, and every thread of one that is worth it.
  const share = Math.min(total / pool.workers, Math.max(total / (pool.workers * pool.cores), MIN_ROWS));
  const target = Math.max(1, Math.min(Math.floor(taskBytes / rowBytes), share));

  if (total / target > MAX_TASKS) {
    throw new TriplineError(
      `it would take over ${MAX_TASKS.toLocaleString('en-US')} tasks. Raise --memory, or split the file.`,
    );
  }

  return {
    ranges: cutRanges(groups, skipRows, target),
    slots: Math.max(1, Math.min(wanted, Math.floor(memoryBytes / (target * rowBytes)))),
    rowBytes,
  };
}

/** One range for each row group, as a small file needs. */
export function wholeRanges(groups: readonly number[], skipRows: number = 0): RowRange[] {
  return cutRanges(
    groups,
    skipRows,
    groups.reduce((most, rows) => Math.max(most, rows), 1),
  );
}

/** Cuts each row group evenly into ranges of at most about `target` rows. */
export function cutRanges(groups: readonly number[], skipRows: number, target: number): RowRange[] {
  const ranges: RowRange[] = [];
  let rowsBefore = 0;
  groups.forEach((groupRows, group) => {
    const start = Math.min(groupRows, Math.max(0, skipRows - rowsBefore));
    // The margin keeps a rounding error from adding a task.
    const parts = Math.ceil((groupRows - start) / target - 1e-9);
    for (let part = 0, offset = start; part < parts; part++) {
      const rows = start + Math.round(((groupRows - start) * (part + 1)) / parts) - offset;
      ranges.push({ group, offset, rows, firstRow: rowsBefore + offset + 1 });
      offset += rows;
    }
    rowsBefore += groupRows;
  });
  return ranges;
}
