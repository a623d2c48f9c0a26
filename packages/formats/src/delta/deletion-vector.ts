import { TriplineError } from '@tripline/core';
import type { DeletionVector } from './actions.ts';

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const UUID_CHARACTERS = 20;
const MAGIC = 1681511377;

// From the specification of Roaring bitmaps, which keep their values in containers of 65,536.
const COOKIE_WITH_RUNS = 12347;
const COOKIE_WITHOUT_RUNS = 12346;
const MIN_CONTAINERS_WITH_OFFSETS = 4;
const MAX_ARRAY_VALUES = 4096;
const CONTAINER_VALUES = 65_536;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  return ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), -1) >>> 0;
}

function fromZ85(text: string): Buffer {
  const bytes = Buffer.alloc(Math.floor(text.length / 5) * 4);
  for (let word = 0; word < bytes.length / 4; word++) {
    const digits = [...text.slice(word * 5, word * 5 + 5)];
    bytes.writeUInt32BE(digits.reduce((value, digit) => value * 85 + Z85.indexOf(digit), 0) >>> 0, word * 4);
  }
  return bytes;
}

/** The path of a vector's file, in the form of an action's. Undefined for a vector that is inline. */
export function vectorPath({ storageType, pathOrInlineDv: text }: DeletionVector): string | undefined {
  if (storageType !== 'u') return storageType === 'i' ? undefined : text;
  const folder = text.slice(0, -UUID_CHARACTERS);
  const hex = fromZ85(text.slice(-UUID_CHARACTERS)).toString('hex');
  const name = `deletion_vector_${hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}.bin`;
  return folder === '' ? name : `${encodeURI(folder)}/${name}`;
}

/** Reads the 64-bit Roaring bitmap that follows the magic number. A `RangeError` means that it is damaged. */
function readBitmap(bytes: Buffer): number[] {
  const rows: number[] = [];
  let at = 0;
  const next = (width: number): number => bytes.readUIntLE((at += width) - width, width);
  if (next(4) !== MAGIC) throw new RangeError('unknown magic number');
  for (let buckets = next(4) + next(4) * 2 ** 32; buckets > 0; buckets--) {
    const [high, cookie] = [next(4) * 2 ** 32, next(4)];
    const hasRuns = (cookie & 0xffff) === COOKIE_WITH_RUNS;
    if (!hasRuns && cookie !== COOKIE_WITHOUT_RUNS) throw new RangeError('unknown cookie');
    const count = hasRuns ? (cookie >>> 16) + 1 : next(4);
    const runFlags = hasRuns ? bytes.subarray(at, (at += Math.ceil(count / 8))) : undefined;
    const headers = Array.from({ length: count }, () => [high + next(2) * CONTAINER_VALUES, next(2) + 1]);
    if (!hasRuns || count >= MIN_CONTAINERS_WITH_OFFSETS) at += 4 * count;
    headers.forEach(([base, values], container) => {
      if (runFlags && (runFlags[container >> 3] >> (container & 7)) & 1) {
        for (let runs = next(2); runs > 0; runs--) {
          const [start, more] = [base + next(2), next(2)];
          for (let row = start; row <= start + more; row++) rows.push(row);
        }
      } else if (values <= MAX_ARRAY_VALUES) {
        for (let i = 0; i < values; i++) rows.push(base + next(2));
      } else {
        for (let first = 0; first < CONTAINER_VALUES; first += 8) {
          const byte = next(1);
          for (let bit = 0; bit < 8; bit++) if ((byte >> bit) & 1) rows.push(base + first + bit);
        }
      }
    });
  }
  return rows;
}

/** In a file, a bitmap lies between its size and its checksum. */
function storedBitmap({ offset = 1, sizeInBytes }: DeletionVector, file: Buffer): Buffer {
  const end = offset + 4 + sizeInBytes;
  const bitmap = file.subarray(offset + 4, end);
  if (file[0] !== 1 || file.readUInt32BE(offset) !== sizeInBytes || file.readUInt32BE(end) !== crc32(bitmap))
    throw new RangeError('wrong version, size or checksum');
  return bitmap;
}

export function unreadableVector(): TriplineError {
  return new TriplineError(
    'its deletion vector is damaged, or in a form that tripline does not read. Restore it, or rewrite the file with ' +
      'REORG TABLE ... APPLY (PURGE).',
  );
}

/** The indexes of a data file's deleted rows, from 0 and ascending. `file` has the bytes at `vectorPath`. */
export function deletedRows(vector: DeletionVector, file: Uint8Array | undefined): number[] {
  try {
    const rows = readBitmap(file ? storedBitmap(vector, Buffer.from(file)) : fromZ85(vector.pathOrInlineDv));
    if (rows.length === vector.cardinality && rows.every((row, i) => i === 0 || row > rows[i - 1]))
      return rows;
  } catch (error) {
    if ((error as Error).name !== 'RangeError') throw error;
  }
  throw unreadableVector();
}
