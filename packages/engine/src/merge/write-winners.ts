import { isDeepStrictEqual } from 'node:util';
import { KEY_MISSING_RULE, UNREADABLE_RULE } from '@tripline/core';
import type { LoadWriter } from '../destination.ts';
import { sourceContext } from '../job.ts';
import type { PendingLoad } from '../ledger/entry.ts';
import type { MergeSpec } from '../modes.ts';
import { writeRows, type FileLoad, type OpenWriter, type Run, type WrittenRows } from '../write-rows.ts';
import { findSuperseded, findUnreadable } from './superseded.ts';

/** A writer keeps 8 bytes for each row whose `_id` it watches. */
const MAX_WATCHED_ROWS = 1 << 23;

/**
 * Documents seldom repeat their `_id`, and a search for repeats takes as long as staging them. So they are staged at once,
 * and the writer says whether a search is needed after all. Undefined for other rows.
 */
async function writeUnsearched<Writer extends LoadWriter>(
  fileLoad: FileLoad,
  { key }: MergeSpec,
  pending: PendingLoad,
  run: Run,
  open: OpenWriter<Writer>,
): Promise<{ written: WrittenRows<Writer>; areDistinct: boolean } | undefined> {
  const isById = fileLoad.binding.table.documents !== undefined && key.join() === '_id';
  if (!isById || pending.mode !== 'merge' || pending.read > MAX_WATCHED_ROWS) return undefined;
  let areDistinct: (() => boolean) | undefined;
  const written = await writeRows(fileLoad, pending, run, async (...load) => {
    const writer = await open(...load);
    areDistinct = writer.watchIds?.(pending.read);
    return writer;
  });
  return { written, areDistinct: areDistinct?.() === true };
}

/** Writes one row of a file for each key. */
export async function writeWinners<Writer extends LoadWriter>(
  fileLoad: FileLoad,
  merge: MergeSpec,
  pending: PendingLoad,
  run: Run,
  open: OpenWriter<Writer>,
): Promise<WrittenRows<Writer>> {
  const first = await writeUnsearched(fileLoad, merge, pending, run, open);
  const superseded = first?.areDistinct ? new Float64Array() : await findSuperseded(fileLoad, merge, run);
  let written =
    first && superseded.length === 0
      ? first.written
      : await writeRows({ ...fileLoad, superseded }, pending, run, open);

  // The search reads only the keys, so a row that won may have proved unreadable. It must not push out a good one.
  if (superseded.length > 0 && written.rejected[UNREADABLE_RULE] > 0) {
    const unreadable = await findUnreadable(fileLoad, written.writer, run);
    const exact = await findSuperseded(fileLoad, merge, run, unreadable);
    if (!isDeepStrictEqual(exact, superseded))
      written = await writeRows({ ...fileLoad, superseded: exact }, pending, run, open);
  }

  const keyless = written.rejected[KEY_MISSING_RULE];
  if (keyless > 0) {
    const rows = keyless === 1 ? '1 row is' : `${keyless} rows are`;
    sourceContext(run.job).warn(
      `${fileLoad.name}: ${rows} rejected as ${KEY_MISSING_RULE}, for a null in ${merge.key.join(' or ')}.`,
    );
  }
  return written;
}
