import { gzipSync } from 'node:zlib';
import type { ScanThread, SinkSpec } from '@tripline/engine';
import { TextBuffer } from './text-buffer.ts';

/** What a sink of text makes of one range. */
export interface TextPart {
  readonly bytes: Uint8Array;
  /** How many cells were kept from being formulas. */
  readonly formulas?: number;
}

export interface TextSinkSpec extends SinkSpec<TextPart> {
  /** Each part is a gzip member. Joined, they are one gzip file. */
  readonly isGzipped: boolean;
}

/** Twice as fast as the default, for a file that is a tenth larger. */
const GZIP_LEVEL = 4;

/** The thread's one buffer, emptied. It has grown to fit a range already. */
export async function emptyBuffer(thread: ScanThread): Promise<TextBuffer> {
  const out = await thread.keep(
    'text-buffer',
    () => Promise.resolve(new TextBuffer()),
    () => {},
  );
  out.length = 0;
  return out;
}

/** A copy that fills its own memory. */
export function partBytes(text: Uint8Array, isGzipped: boolean): Uint8Array {
  return isGzipped ? gzipSync(text, { level: GZIP_LEVEL }) : new Uint8Array(text);
}
