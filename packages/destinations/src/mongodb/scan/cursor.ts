import { setImmediate } from 'node:timers/promises';
import { elementEnd, elementName, elementsOf, int32At, valueStart } from '@tripline/core/bson';
import { Long, type Db, type Document } from 'mongodb';
import { orderedDocument } from './ordered-document.ts';

/** A `find`, as plain data. */
export interface Query {
  /** As BSON. */
  readonly filter: Uint8Array;
  /** The top-level fields that are needed. The server may send others too. */
  readonly fields?: readonly string[];
  readonly hint?: Readonly<Record<string, number>>;
  readonly limit?: number;
  /** It goes through `mongos`. */
  readonly isRouted: boolean;
}

export interface DocumentBatch {
  readonly bytes: Uint8Array;
  /** Where each document begins. */
  readonly starts: Int32Array;
}

const FIRST_BATCH_ROWS = 1000;
/** Large enough to hide the round trip, and small enough to stay in the CPU's cache. */
const BATCH_BYTES = 2 << 20;

/** A projection would read any other name as a path or as an operator. */
export const isPlainName = (name: string): boolean => /^[^$.\0][^.\0]*$/.test(name);

function findOptions({ fields, hint, limit }: Query): Document {
  const projection =
    fields?.every(isPlainName) &&
    new Map([['_id', Number(fields.length === 0)], ...fields.map((name) => [name, 1] as const)]);
  return { ...(projection && { projection }), ...(hint && { hint }), ...(limit && { limit }) };
}

const filler: unknown[][] = [];

/**
 * The driver leaves each reply's buffers as garbage outside V8's heap. A scan makes almost no objects, so only full
 * collections would free them. Making as many bytes of short-lived arrays brings on the minor ones, which cost far less.
 */
function promptMinorCollection(bytes: number): void {
  for (let made = 0; made < bytes; made += 8 * 8192) filler[0] = new Array<unknown>(8192);
}

function readCursor(bytes: Uint8Array): { id: Long; batch: DocumentBatch } {
  let id = Long.ZERO;
  const starts: number[] = [];
  for (const element of elementsOf(bytes, 0)) {
    const [name, value] = [elementName(bytes, element), valueStart(bytes, element)];
    if (name === 'id') id = Long.fromBits(int32At(bytes, value), int32At(bytes, value + 4));
    if (name !== 'firstBatch' && name !== 'nextBatch') continue;
    for (let at = value + 4; bytes[at] !== 0; at = elementEnd(bytes, at)) starts.push(valueStart(bytes, at));
  }
  return { id, batch: { bytes, starts: Int32Array.from(starts) } };
}

/** The driver's cursor makes objects for each document, even in its raw mode. A raw command leaves the batch whole. */
async function* commandBatches(db: Db, name: string, query: Query): AsyncGenerator<DocumentBatch> {
  const session = db.client.startSession();
  const send = async (command: Document): Promise<ReturnType<typeof readCursor>> => {
    const reply = await db.command(command, { session, raw: true, readPreference: 'primary' });
    const { buffer, byteOffset, length } = reply.cursor as Uint8Array;
    return readCursor(new Uint8Array(buffer, byteOffset, length));
  };
  const filter = orderedDocument(query.filter);
  let next = send({ find: name, filter, ...findOptions(query), batchSize: FIRST_BATCH_ROWS });
  try {
    for (;;) {
      const { id, batch } = await next;
      if (!id.isZero()) {
        const batchSize = Math.ceil((BATCH_BYTES * (batch.starts.length + 1)) / batch.bytes.length);
        next = send({ getMore: id, collection: name, batchSize });
        next.catch(() => {});
        // Lets the request leave, so that the server works on the next batch while this one is read.
        await setImmediate();
      }
      yield batch;
      promptMinorCollection(batch.bytes.length);
      if (id.isZero()) return;
    }
  } finally {
    await next
      .then(({ id }) =>
        id.isZero() ? undefined : db.command({ killCursors: name, cursors: [id] }, { session }),
      )
      .catch(() => {});
    await session.endSession();
  }
}

/** Only the driver's own cursor keeps to one of several routers. */
async function* cursorBatches(db: Db, name: string, query: Query): AsyncGenerator<DocumentBatch> {
  const filter = orderedDocument(query.filter) as Document;
  const cursor = db.collection(name).find<Uint8Array>(filter, { ...findOptions(query), raw: true });
  try {
    while (await cursor.hasNext()) {
      const documents = cursor.readBufferedDocuments();
      const starts = new Int32Array(documents.length);
      for (let i = 1; i < starts.length; i++) starts[i] = starts[i - 1] + documents[i - 1].length;
      const { buffer, byteOffset, length } = Buffer.concat(documents);
      yield { bytes: new Uint8Array(buffer, byteOffset, length), starts };
    }
  } finally {
    await cursor.close();
  }
}

/** The documents that a query finds, as the server sent them. */
export function rawBatches(db: Db, collection: string, query: Query): AsyncGenerator<DocumentBatch> {
  return (query.isRouted ? cursorBatches : commandBatches)(db, collection, query);
}
