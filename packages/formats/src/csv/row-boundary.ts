import { open } from 'node:fs/promises';
import type { Layout } from './head.ts';
import { RecordReader } from './records.ts';
import type { Checkpoint } from '../text/checkpoints.ts';
import { LF } from './scanner.ts';

/**
 * How many rows come before a byte of the text. Undefined when a row goes on past that byte, as when the file had
 * ended in the middle of a line or of a quoted field. A row whose line end is all that follows is whole.
 */
export async function rowsEndingAt(
  byte: number,
  text: { readonly path: string; readonly offset: number; readonly checkpoints: readonly Checkpoint[] },
  { dialect, names }: Layout,
): Promise<number | undefined> {
  const from = text.checkpoints.findLast((checkpoint) => checkpoint.byte <= byte);
  const to = text.checkpoints.find((checkpoint) => checkpoint.byte > byte);
  if (!from || from.byte === byte) return from?.rows;
  if (!to) return undefined;

  const end = to.byte - from.byte;
  const bytes = Buffer.alloc(end + 1, LF);
  const file = await open(text.path);
  await file.read(bytes, 0, end, text.offset + from.byte).finally(() => file.close());

  const records = new RecordReader(dialect, names.length);
  const target = byte - from.byte;
  let [at, rows] = [0, from.rows];
  while (at < target) {
    at = records.read(bytes, at, end, true);
    if (records.kind !== 'blank') rows++;
  }
  return /^\r?\n?$/.test(bytes.toString('latin1', target, Math.min(at, end))) ? rows : undefined;
}
