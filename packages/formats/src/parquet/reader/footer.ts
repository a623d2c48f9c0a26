import { TriplineError, messageOf } from '@tripline/core';
import { parquetMetadata, type FileMetaData } from 'hyparquet';
import { damaged } from './damage.ts';
import type { ReadAt } from './read-at.ts';

const MAX_FOOTER_BYTES = 64 << 20;
const MAX_FILE_ROWS = 10_000_000_000;
/** The magic at each end, and the footer's length. */
const FRAME_BYTES = 12;

function checkRowGroups({ row_groups: groups, schema }: FileMetaData): void {
  const leaves = schema.filter((element, i) => i > 0 && !element.num_children).length;
  let rows = 0;
  for (const group of groups) {
    if (!(group.num_rows >= 0) || group.columns.length !== leaves)
      throw damaged('its footer contradicts itself');
    if (group.columns.some((chunk) => !chunk.meta_data || chunk.file_path)) {
      throw new TriplineError('its columns are encrypted, or lie in other files. Give the plain data files.');
    }
    rows += Number(group.num_rows);
  }
  if (rows > MAX_FILE_ROWS) {
    throw new TriplineError(
      `it has more than ${MAX_FILE_ROWS.toLocaleString('en-US')} rows. Split it into several files.`,
    );
  }
}

export function readFooter(read: ReadAt, size: number): FileMetaData {
  if (read(0, 4).toString('latin1') === 'PARE')
    throw new TriplineError('it is encrypted. Save it without encryption.');
  const tail = read(Math.max(0, size - 8), 8);
  if (size < FRAME_BYTES || tail.toString('latin1', 4) !== 'PAR1') {
    throw new TriplineError(
      'it is cut short: it begins as Parquet but has no footer, as after an interrupted download. ' +
        'Download or copy it again.',
    );
  }
  const length = tail.readUInt32LE(0);
  if (length > size - FRAME_BYTES) throw damaged('its footer claims to be longer than the file');
  if (length > MAX_FOOTER_BYTES) {
    throw new TriplineError(
      `its footer is over ${MAX_FOOTER_BYTES >> 20} MiB. Save it with fewer row groups.`,
    );
  }

  const bytes = read(size - 8 - length, length + 8);
  let footer: FileMetaData;
  try {
    footer = parquetMetadata(bytes, { geoparquet: false });
  } catch (error) {
    throw damaged(`its footer cannot be read (${messageOf(error)})`);
  }
  checkRowGroups(footer);
  return footer;
}
