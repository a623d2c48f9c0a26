import { TriplineError, type NamedType } from '@tripline/core';
import type { ColumnBatch, ScanRange, ScanThread } from '@tripline/engine';
import { RANGE_BYTES } from '@tripline/engine/scan/run-scan';
import type { PostgresAddress } from '../address.ts';
import { PostgresConnection } from '../connection.ts';
import { copyOut } from './copy-out.ts';
import { decodeRows } from './decode-rows.ts';
import { joinSnapshot } from './snapshot.ts';

/** Rows that the thread asks the server for. */
export interface QueriedRange extends ScanRange {
  readonly reader: 'postgres';
  readonly address: PostgresAddress;
  readonly snapshot: string;
  readonly queries: readonly string[];
}

/** Rows that the scan's own connection has read. */
export interface CopiedRange extends ScanRange {
  readonly reader: 'postgres';
  readonly pieces: readonly Uint8Array[];
}

/** Compressed values can make a range far larger than its pages. */
const MAX_RANGE_BYTES = 4 * RANGE_BYTES;

/** After any failure here, the scan's own connection reads on from this range. */
async function* queryPieces(range: QueriedRange, thread: ScanThread): AsyncGenerator<Uint8Array> {
  const connection = await thread.keep(
    `postgres ${JSON.stringify(range.address.settings)} ${range.address.database}`,
    () => Promise.resolve(new PostgresConnection(range.address)),
    (kept) => kept.close(),
  );
  const client = await connection.borrow();
  let isClean = false;
  let bytes = 0;
  try {
    await joinSnapshot(client, range.snapshot);
    for (const query of range.queries) {
      for await (const piece of copyOut(client, query)) {
        if ((bytes += piece.length) > MAX_RANGE_BYTES) throw new TriplineError('A range has too many bytes.');
        yield piece;
      }
    }
    await client.query('COMMIT');
    isClean = true;
  } catch (error) {
    throw connection.translate(error);
  } finally {
    client.release(!isClean);
  }
}

export async function* readRange(
  range: QueriedRange | CopiedRange,
  columns: readonly NamedType[],
  thread: ScanThread,
): AsyncGenerator<ColumnBatch> {
  for await (const piece of 'pieces' in range ? range.pieces : queryPieces(range, thread))
    yield decodeRows(piece, columns);
}
