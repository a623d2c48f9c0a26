import { elementEnd, elementName, elementsOf, int32At, valueStart } from '@tripline/core/bson';
import type { MergeContext } from '@tripline/engine';
import type { Rows } from '../encoded-rows.ts';
import { DOCUMENT_HEAD_BYTES } from '../ids.ts';
import type { MongoTable } from '../load-writer.ts';
import { repeatsName, replacementOf } from './repeated-names.ts';
import type { MergeStatements } from './statements.ts';

/** A file with more names than this sends each statement only those that its documents have. */
const MAX_SENT_FIELDS = 200;

/** How one row is written over the stored document. */
export interface DocumentUpdate {
  /** The stored fields that give way to the file's, or go. */
  readonly fields: readonly string[];
  /** Set where a pipeline cannot do it: see repeated-names.ts. */
  readonly replacement?: Buffer;
}

/**
 * Looks at the stored documents that these rows are about to update. Gives what it found by where each row starts.
 * `inFile` is given for rows that are whole documents.
 */
export async function planDocumentUpdates(
  { connection, collection }: MongoTable,
  statements: MergeStatements,
  rows: Rows,
  inFile: ReadonlySet<string> | undefined,
  context: MergeContext,
): Promise<Map<number, DocumentUpdate>> {
  const written = inFile ?? statements.updatedColumns;
  const all = !inFile || inFile.size <= MAX_SENT_FIELDS ? [...written] : undefined;
  const updates = new Map<number, DocumentUpdate>();
  const read = async (): Promise<void> => {
    const cursor = connection.db
      .collection(collection.name)
      .aggregate<Uint8Array>(statements.stored(rows), { ...statements.options, raw: true });
    for await (const found of cursor) {
      const start = rows.starts[int32At(found, valueStart(found, 4))] as number | undefined;
      if (start === undefined) continue;
      const stored = found.subarray(valueStart(found, elementEnd(found, 4)));
      const first = start + DOCUMENT_HEAD_BYTES;
      const isOdd = repeatsName(stored, 4) || repeatsName(rows.bytes, first);
      updates.set(start, {
        fields:
          all ??
          elementsOf(stored, 0)
            .map((at) => elementName(stored, at))
            .filter((name) => written.has(name)),
        replacement: isOdd ? replacementOf(stored, rows.bytes, first, written) : undefined,
      });
    }
  };
  await context.retry(() => connection.guard(read));
  return updates;
}
