import type { Batch, GroupBatch, GroupWriter } from '@tripline/engine';
import { rowOffsets } from './copy/row-numbers.ts';
import type { PostgresLoadWriter } from './load-writer.ts';

/** A length, and a bigint. */
const ID_FIELD_BYTES = 12;
/** More than any small file has. */
const ROWS_A_LOAD = 2 ** 32;
const [TAB, NEWLINE] = [0x09, 0x0a];

/** Binary rows, each with its load's id as one more field. */
function withLoadId(batch: GroupBatch): Buffer {
  const offsets = rowOffsets(batch);
  const rows = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length);
  const field = Buffer.alloc(ID_FIELD_BYTES);
  field.writeInt32BE(8);
  field.writeBigInt64BE(BigInt(`0x${batch.loads[0].id}`), 4);
  const out = Buffer.allocUnsafe(rows.length + batch.rows * ID_FIELD_BYTES);
  out.set(rows);
  // From the last row back, so that each moves into room that is free.
  for (let row = batch.rows - 1; row >= 0; row--) {
    const shift = row * ID_FIELD_BYTES;
    out.copyWithin(offsets[row] + shift, offsets[row], offsets[row + 1]);
    out.writeInt16BE(rows.readInt16BE(offsets[row]) + 1, offsets[row] + shift);
    out.set(field, offsets[row + 1] + shift);
  }
  return out;
}

/** Text rows end in their number, by which they are inserted. This makes the numbers ascend through the whole group. */
function withRowsFrom({ bytes }: Batch, first: number): Buffer {
  const rows = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: Uint8Array[] = [];
  for (let start = 0; start < rows.length;) {
    const end = rows.indexOf(NEWLINE, start);
    const numberAt = Math.max(start, rows.lastIndexOf(TAB, end) + 1);
    const number = first + Number(rows.toString('latin1', numberAt, end));
    pieces.push(rows.subarray(start, numberAt), Buffer.from(`${number}\n`));
    start = end + 1;
  }
  return Buffer.concat(pieces);
}

/** Sends the rows of all `loadIds` to one staged table, many loads in each COPY. */
export function groupWriter(
  writer: PostgresLoadWriter,
  loadIds: readonly string[],
): GroupWriter<PostgresLoadWriter> {
  const places = new Map(loadIds.map((id, i) => [id, i * ROWS_A_LOAD]));
  const placeOf = ({ loads }: GroupBatch): number => places.get(loads[0].id) ?? 0;
  return {
    encodingOf: () => writer.encoding,
    write(batches, repeated) {
      const pieces = batches.map((batch) =>
        writer.staged.own ? withRowsFrom(batch, placeOf(batch)) : withLoadId(batch),
      );
      const rows = batches.reduce((sum, batch) => sum + batch.rows, 0);
      // It marks the batch as written, so it is unique in the group.
      const firstRow = placeOf(batches[0]) + batches[0].firstRow;
      return writer.write(
        { bytes: Buffer.concat(pieces), rows, firstRow, lastRow: firstRow + rows - 1 },
        repeated,
      );
    },
    seal: () => writer.seal(),
    writerOf: () => writer,
  };
}
