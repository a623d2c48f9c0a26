// A row's _id is an ObjectId of its load's id (7 bytes) and its row number (5 bytes, big-endian). So ids ascend,
// a load is one range, and writing a row twice is refused by the server.

export const LOAD_ID_BYTES = 7;
/** Set in the row number of a merged document's `_id`. That is outside its load's range, so no sweep removes it. */
export const MERGED_BIT = 0x80;

/** Names the index in a query. With `notablescan`, MongoDB 6.0 refuses even a range of a clustered `_id` without it. */
export const BY_ID = { hint: { _id: 1 } } as const;

export function rowIdHex(loadId: string, row: number): string {
  return loadId + row.toString(16).padStart(10, '0');
}

/** Every document that the encoder writes begins with its length and its `_id`. */
export const ID_OFFSET = 9;
export const DOCUMENT_HEAD_BYTES: number = ID_OFFSET + 12;

export interface EncodedDocument {
  readonly idHex: string;
  readonly bytes: Buffer;
}

export function* splitDocuments(batch: Uint8Array): Generator<EncodedDocument> {
  const all = Buffer.from(batch.buffer, batch.byteOffset, batch.length);
  for (let at = 0; at < all.length;) {
    const bytes = all.subarray(at, (at += all.readInt32LE(at)));
    yield { idHex: bytes.toString('hex', ID_OFFSET, DOCUMENT_HEAD_BYTES), bytes };
  }
}
