import type { Bytes } from '../compression/decompress.ts';
import { RecordReader } from './records.ts';
import { CR, INCOMPLETE, LF, RecordScanner, type Dialect } from './scanner.ts';

/** The first bytes of a character of UTF-8, read as Latin-1. */
const PART_OF_A_CHARACTER = /([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

export async function endsInCharacter(bytes: Bytes): Promise<boolean> {
  let last = '';
  for await (const chunk of bytes) last = (last + chunk.subarray(-3).toString('latin1')).slice(-3);
  return PART_OF_A_CHARACTER.test(last);
}

export function hasLineEnd(text: Buffer): boolean {
  return text.at(-1) === LF || text.at(-1) === CR;
}

/**
 * Whether the last row lacks fields and its line end, or is in a quoted field that nothing closes. `tail` begins with
 * a record. A cut row can make quotes look like plain text, so `mayQuote` asks for them whatever the dialect says.
 */
export function endsInRow(tail: Buffer, dialect: Dialect, width: number, mayQuote: boolean): boolean {
  const [bytes, end] = [Buffer.concat([tail, Buffer.of(LF, LF)]), tail.length];
  const records = new RecordReader(dialect, width);
  const quoting = new RecordScanner({ ...dialect, literalQuotes: false });
  /** How many whole rows have come since a quote that is open to the end. With some, it is taken for a stray one. */
  let rowsInQuote: number | undefined;
  for (let at = 0; at < end;) {
    if (mayQuote && rowsInQuote === undefined && quoting.scan(bytes, at, end + 1, false) === INCOMPLETE) {
      rowsInQuote = 0;
      at = records.read(bytes, at, end, true);
      continue;
    }
    at = records.read(bytes, at, end, true);
    if (rowsInQuote === undefined) continue;
    if (records.kind === 'fault') return true;
    if (records.kind === 'row') rowsInQuote++;
  }
  if (rowsInQuote !== undefined) return rowsInQuote === 0 || !hasLineEnd(tail);
  return records.kind === 'fault' && records.fields < width && !hasLineEnd(tail);
}
