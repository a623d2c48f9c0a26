import type { ColumnMetaData } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { inflatedHeader } from './inflate.ts';
import type { ReadAt } from './read-at.ts';

export interface Page {
  /** Where its header begins. */
  readonly position: number;
  readonly headerBytes: number;
  readonly bodyBytes: number;
  readonly uncompressedBytes: number;
  readonly crc?: number;
  readonly values: number;
  /** The size of its header after the body is inflated. Absent unless the body is GZIP as a whole. */
  readonly inflatedHeaderBytes?: number;
  readonly encoding: 'plain' | 'dictionary' | 'runs' | 'other';
  /** Set where levels have the deprecated encoding, which has no runs. Old writers also name it for no levels at all. */
  readonly packedRepetitions?: true;
  readonly packedDefinitions?: true;
  /** A version 2 page begins with its levels, which are never compressed. */
  readonly version2?: { repetitionBytes: number; definitionBytes: number; isCompressed: boolean };
}

export interface ChunkPages {
  readonly dictionary?: Page;
  readonly data: readonly Page[];
}

/** `PageHeader` of parquet.thrift, by field number. */
interface ThriftPageHeader {
  field_1: number;
  field_2: number;
  field_3: number;
  field_4?: number;
  /** A version 1 data page: its values, and the encodings of those, of its definitions and of its repetitions. */
  field_5?: { field_1: number; field_2: number; field_3: number; field_4: number };
  /** A dictionary: its entries and their encoding. */
  field_7?: { field_1: number; field_2: number };
  /** A version 2 data page: its values, their encoding, the bytes of both levels, and whether it is compressed. */
  field_8?: { field_1: number; field_4: number; field_5: number; field_6: number; field_7?: boolean };
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

const DICTIONARY_PAGE = 2;
const RUNS = 3;
const ENCODINGS: Record<number, Page['encoding']> = {
  0: 'plain',
  2: 'dictionary',
  [RUNS]: 'runs',
  8: 'dictionary',
};
/** The sizes to try reading in turn. A header does not state its length, and its statistics may be long. */
const HEADER_GUESSES = [512, 1 << 16, 1 << 24];

function readHeader(read: ReadAt, position: number): [ThriftPageHeader, Uint8Array] | undefined {
  for (const guess of HEADER_GUESSES) {
    const bytes = read(position, guess);
    const { length } = bytes;
    const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, length), offset: 0 };
    try {
      return [
        deserializeTCompactProtocol(reader) as unknown as ThriftPageHeader,
        bytes.subarray(0, reader.offset),
      ];
    } catch {
      if (length < guess) break;
    }
  }
  return undefined;
}

function isCount(value: unknown): boolean {
  return typeof value === 'number' && value >= 0;
}

/** Walks a column chunk's page headers. Undefined when they do not add up to the chunk. */
export function listPages(read: ReadAt, fileBytes: number, chunk: ColumnMetaData): ChunkPages | undefined {
  // Some writers put 0 where they have no dictionary.
  const starts = [chunk.dictionary_page_offset, chunk.data_page_offset]
    .map(Number)
    .filter((start) => start > 0);
  let position = Math.min(...starts);
  let dictionary: Page | undefined;
  const data: Page[] = [];
  let missing = Number(chunk.num_values);
  while (missing > 0) {
    const found = position < fileBytes ? readHeader(read, position) : undefined;
    if (!found) return undefined;
    const [fields, header] = found;
    const { field_1: type, field_2: uncompressedBytes, field_3: bodyBytes, field_4: crc } = fields;
    const { field_5: version1, field_7: entries, field_8: version2 } = fields;
    const headerBytes = header.length;
    const values = (version1 ?? entries ?? version2)?.field_1 ?? 0;
    if (![type, uncompressedBytes, bodyBytes, values].every(isCount)) return undefined;
    const page: Writable<Page> = {
      position,
      headerBytes,
      bodyBytes,
      uncompressedBytes,
      crc,
      values,
      encoding: ENCODINGS[(version1 ?? entries)?.field_2 ?? version2?.field_4 ?? -1] ?? 'other',
    };
    if (version1 && version1.field_3 !== RUNS) page.packedDefinitions = true;
    if (version1 && version1.field_4 !== RUNS) page.packedRepetitions = true;
    if (version2) {
      const { field_5: definitionBytes, field_6: repetitionBytes, field_7: isCompressed = true } = version2;
      page.version2 = { repetitionBytes, definitionBytes, isCompressed };
    } else if (chunk.codec === 'GZIP') page.inflatedHeaderBytes = inflatedHeader(header)?.length;
    if (type === DICTIONARY_PAGE) dictionary = page;
    else if (values > 0) data.push(page);
    if (type !== DICTIONARY_PAGE) missing -= values;
    position += headerBytes + bodyBytes;
  }
  return missing === 0 && (data.length === 0 || position <= fileBytes) ? { dictionary, data } : undefined;
}
