import { TriplineError, viewsOf, type ByteViews, type NamedType, type SourceColumn } from '@tripline/core';
import { COPY_DATA, MESSAGE_HEAD } from './copy-out.ts';
import { ChangedValueError, decodeColumn } from './decode-column.ts';

/** Binary COPY's signature, flags and empty extension, which come in the first row's message. */
const HEADER_BYTES = 19;
/** No row begins so, since these bytes would be a count of 20,551 columns. */
const SIGNATURE_START = 0x5047;
const TRAILER = -1;

/** Where each row's first cell is. Notices and other messages among the rows are skipped. */
function findRows({ bytes, view }: ByteViews): Int32Array {
  const starts: number[] = [];
  for (let at = 0; at + MESSAGE_HEAD <= bytes.length; at += 1 + view.getInt32(at + 1)) {
    if (bytes[at] !== COPY_DATA) continue;
    let row = at + MESSAGE_HEAD;
    if (view.getInt16(row) === SIGNATURE_START) row += HEADER_BYTES;
    if (view.getInt16(row) !== TRAILER) starts.push(row + 2);
  }
  return Int32Array.from(starts);
}

/** Makes columns of one of the pieces that `copyOut` gives. */
export function decodeRows(
  piece: Uint8Array,
  types: readonly NamedType[],
): { rows: number; columns: SourceColumn[] } {
  const source = viewsOf(piece);
  const cells = findRows(source);
  const columns = types.map(({ name, type }) => {
    try {
      return decodeColumn(source, cells, type);
    } catch (error) {
      if (!(error instanceof ChangedValueError)) throw error;
      throw new TriplineError(
        `The column "${name}" holds ${error.message}. Leave it out, or read a view that casts it to text.`,
      );
    }
  });
  return { rows: cells.length, columns };
}
