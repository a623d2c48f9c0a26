/** A position between two records, from which a task can begin to read. */
export interface Checkpoint {
  /** How many rows come before it. */
  readonly rows: number;
  readonly byte: number;
  readonly line: number;
}

/** The distance between checkpoints. A task skips up to this many bytes before its first row. */
export const CHECKPOINT_EVERY_BYTES: number = 64 << 10;

/** Bounds a task's bytes, however much the rows vary in length. */
const GROUP_BYTES = 24 << 20;

/** Some rows that lie within a byte range, after `skip` other rows. Its first byte is on `line`. */
export interface RowSpan {
  readonly position: number;
  readonly bytes: number;
  readonly line: number;
  readonly skip: number;
  readonly rows: number;
}

/** The number of checkpoints that have at most `rows` rows before them. */
function checkpointsUpTo(checkpoints: readonly Checkpoint[], rows: number): number {
  let [low, high] = [0, checkpoints.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (checkpoints[middle].rows <= rows) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Finds the byte range of `rows` rows, starting after the file's first `before` rows. */
export function locateRows(checkpoints: readonly Checkpoint[], before: number, rows: number): RowSpan {
  const from = checkpoints[checkpointsUpTo(checkpoints, before) - 1];
  const to = checkpoints[checkpointsUpTo(checkpoints, before + rows - 1)];
  return {
    position: from.byte,
    bytes: Math.max(0, to.byte - from.byte),
    line: from.line,
    skip: before - from.rows,
    rows,
  };
}

/** The number of rows before each group, followed by the total. */
export function groupBounds(checkpoints: readonly Checkpoint[]): number[] {
  const bounds = [0];
  let begun = checkpoints[0].byte;
  for (const checkpoint of checkpoints) {
    if (
      checkpoint.rows === bounds.at(-1) ||
      (checkpoint.byte - begun < GROUP_BYTES && checkpoint !== checkpoints.at(-1))
    )
      continue;
    bounds.push(checkpoint.rows);
    begun = checkpoint.byte;
  }
  return bounds;
}
