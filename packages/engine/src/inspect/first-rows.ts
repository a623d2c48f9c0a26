import { TriplineError, isNullAt, valueText, type Chunk } from '@tripline/core';
import type { RowRange, Slice } from '../format.ts';
import type { LoadPlan } from '../plan-load.ts';
import { serveTask } from '../task/run-task.ts';
import type { Encoder, Toolkit } from '../task/task.ts';

export type ReadSlice = Toolkit<Slice>['read'];

/** Each value as text, by its column's name. */
export type ShownRow = Record<string, string | null>;

/** A file's rows from the first, in ranges of at most `maxRows`. */
export function* rangesOf(groups: readonly number[], maxRows: number): Generator<RowRange> {
  let firstRow = 1;
  for (const [group, groupRows] of groups.entries()) {
    for (let offset = 0; offset < groupRows; offset += maxRows)
      yield { group, offset, rows: Math.min(maxRows, groupRows - offset), firstRow: firstRow + offset };
    firstRow += groupRows;
  }
}

/** Runs a load's own task on a file's first rows, with an encoder that keeps them as text. */
export async function firstRows(
  { binding, prepared }: LoadPlan,
  wanted: number,
  read: ReadSlice,
  warn: (message: string) => void,
): Promise<ShownRow[]> {
  const rows: ShownRow[] = [];
  const rowAt = ({ passthrough, start }: Chunk, position: number): ShownRow =>
    Object.fromEntries(
      binding.table.passthrough.map(({ name, type }, i) => {
        const column = passthrough[i];
        const index = column.offset + start + position;
        return [name, isNullAt(column, index) ? null : valueText(column, index, type)];
      }),
    );
  const encoder: Encoder = {
    append: (chunk) => chunk.kept.forEach((position) => rows.push(rowAt(chunk, position))),
    finish: () => ({ warnings: [], batches: [], buffer: new SharedArrayBuffer(0) }),
  };
  const toolkit = { read, encoders: new Map([['text', () => Promise.resolve(encoder)]]) };
  for (const range of rangesOf(prepared.groups, wanted)) {
    const task = { ...binding, range, slice: prepared.slice(range), encoding: { codec: 'text' } };
    const reply = await serveTask({ task }, toolkit);
    if ('failure' in reply) throw new TriplineError(reply.failure);
    const { warnings, rejected } = reply.output;
    warnings.forEach(warn);
    rejected.rows.forEach((row, i) => {
      const place = rejected.lines[i] ? `line ${rejected.lines[i]}` : `row ${row}`;
      warn(`${place} would be rejected: ${rejected.details[i]}`);
    });
    if (range.firstRow + range.rows > wanted) break;
  }
  return rows.slice(0, wanted);
}
