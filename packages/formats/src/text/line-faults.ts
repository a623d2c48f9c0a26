import { NULL_COLUMN, TriplineError, type SourceColumn } from '@tripline/core';

export function changedWhileRead(): TriplineError {
  return new TriplineError('it changed while it was being read. Run again once nothing is writing to it.');
}

/** The column that says why each of these rows is malformed, and is null in the others. */
export function faultColumn(faults: ReadonlyMap<number, Buffer>, rows: number): SourceColumn {
  if (faults.size === 0) return NULL_COLUMN;
  const offsets = new Int32Array(rows + 1);
  const validity = new Uint8Array((rows >> 3) + 1);
  for (let row = 0; row < rows; row++) offsets[row + 1] = offsets[row] + (faults.get(row)?.length ?? 0);
  for (const row of faults.keys()) validity[row >> 3] |= 1 << (row & 7);
  return { kind: 'text', offset: 0, offsets, validity, bytes: Buffer.concat([...faults.values()]) };
}
