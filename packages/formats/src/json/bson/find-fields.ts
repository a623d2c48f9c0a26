import { setImmediate } from 'node:timers/promises';
import { elementEnd, elementName, encodeName, hasName } from '@tripline/core/bson';
import type { FieldSearch } from '@tripline/engine';
import { SliceDocuments } from '../documents.ts';
import type { JsonText } from '../text.ts';
import { DocumentFault } from './bson-buffer.ts';
import { Transcoder } from './transcoder.ts';

/** How an escape begins that stands for a letter, a digit or an underscore. */
const ESCAPES = ['\\u003', '\\u004', '\\u005', '\\u006', '\\u007'];

/** False only if the text has no such name, at any depth. */
function mayHave(text: Buffer, name: string): boolean {
  // A search is quickest for a rare first byte, which a quote is not.
  return (
    !/^\w+$/.test(name) ||
    [`${name}"`, ...ESCAPES].some((bytes, i) => text.includes(bytes) && (i > 0 || text.includes(`"${bytes}`)))
  );
}

/** The names of top-level fields, in the order in which they first appear. Rows that cannot be stored have no say. */
export async function findFields(
  text: JsonText,
  search: FieldSearch,
  signal: AbortSignal,
): Promise<string[]> {
  const found = new Set<string>();
  const documents = new SliceDocuments();
  const transcoder = new Transcoder();
  const { out } = transcoder;
  /** The last name at each position. Most documents repeat them, and need no decoding. */
  const usual: Uint8Array[] = [];
  const isAwaited = (name: string): boolean => !found.has(name);
  const needsAll = (): boolean => search.all === true || search.until.some(isAwaited);
  for (const span of text.spans()) {
    if (!needsAll() && !search.exact.some(isAwaited)) break;
    await setImmediate();
    signal.throwIfAborted();
    documents.open(span);
    const bytes = documents.bytes.subarray(0, span.bytes);
    if (!needsAll() && !search.exact.some((name) => isAwaited(name) && mayHave(bytes, name))) continue;
    while (documents.next()) {
      if (documents.isRejected) continue;
      out.end = 0;
      try {
        transcoder.append(documents.bytes, documents.start, documents.end);
      } catch (error) {
        if (error instanceof DocumentFault) continue;
        throw error;
      }
      for (let at = 4, i = 0; out.bytes[at] !== 0; at = elementEnd(out.bytes, at), i++) {
        if (i < usual.length && hasName(out.bytes, at, usual[i])) continue;
        const name = elementName(out.bytes, at);
        found.add(name);
        usual[i] = encodeName(name);
      }
    }
  }
  return [...found];
}
