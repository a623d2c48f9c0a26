import { TriplineError } from '@tripline/core';
import type { RowRange } from '@tripline/engine';
import type { ColumnChunk, ColumnMetaData } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import type { ChunkPages, Page } from './pages.ts';
import { decoderElements, type ParquetColumn } from './schema.ts';
import { MAGIC, type Excerpt, type PageExtent } from './slice.ts';

// A reader that is asked for part of a row group still reads and decompresses its columns from their start, so a
// group in n slices costs n² pages, and all of it in memory. An excerpt holds only the pages of the slice's rows.

export interface Leaf {
  readonly chunk: Pick<ColumnMetaData, 'type' | 'path_in_schema' | 'codec'>;
  readonly pages: ChunkPages;
}

const MAX_PAGE_BYTES = 512 << 20;

function sum(pages: readonly Page[], measure: (page: Page) => number): number {
  return pages.reduce((total, page) => total + measure(page), 0);
}

export function pagesOfRange(
  pages: readonly Page[],
  { offset, rows }: RowRange,
): { data: Page[]; skip: number } {
  const data: Page[] = [];
  let skip = offset;
  for (let i = 0, start = 0; i < pages.length && start < offset + rows; start += pages[i++].values) {
    if (start + pages[i].values > offset) data.push(pages[i]);
    else skip -= pages[i].values;
  }
  return { data, skip };
}

/** A pipeline's column is read from text, so its plain bytes are taken to be text, and its UUIDs are spelled. */
export function readingsFor({ kind, readings }: ParquetColumn, asText: boolean): Excerpt['readings'] {
  if (asText && kind === 'binary') return [{ as: 'text' }];
  return asText && readings[0].as === 'uuid' ? [{ as: 'uuid text' }] : readings;
}

function encodeFooter(column: ParquetColumn, chunks: ColumnChunk[], rows: number): string {
  const writer = new ByteWriter(256);
  // Without the Arrow schema that pyarrow stores, large strings and categories come back as plain strings.
  writeMetadata(writer, {
    version: 1,
    schema: [{ name: 'schema', num_children: 1 }, ...decoderElements(column)],
    num_rows: BigInt(rows),
    row_groups: [{ columns: chunks, total_byte_size: 0n, num_rows: BigInt(rows) }],
    metadata_length: 0,
  });
  return Buffer.concat([writer.getBytes(), Buffer.from(MAGIC)]).toString('base64');
}

/** An excerpt with no rows, from which the decoder reports the column's type. */
export function emptyExcerpt(column: ParquetColumn): Excerpt {
  const leaves = column.elements
    .filter((element) => !element.num_children)
    .map(({ name, type = 'INT32' }): Leaf => ({
      chunk: { type, path_in_schema: [name], codec: 'UNCOMPRESSED' },
      pages: { data: [] },
    }));
  return cutExcerpt(
    column,
    leaves,
    { group: 0, offset: 0, rows: 0, firstRow: 1 },
    { groupRows: 0, asText: false },
  );
}

interface Part {
  readonly extents: readonly PageExtent[];
  readonly chunk: ColumnChunk;
  readonly end: number;
}

/** Lays out some of a leaf's pages from `start`, with its dictionary if they use it. */
function layOut({ chunk, pages }: Leaf, data: readonly Page[], start: number): Part {
  const dictionary =
    pages.dictionary && data.some((page) => page.encoding === 'dictionary') ? [pages.dictionary] : [];
  const all = [...dictionary, ...data];
  const inflate =
    chunk.codec === 'GZIP' && all.every((page) => page.inflatedHeaderBytes && page.bodyBytes > 0);
  const size = (page: Page): number =>
    inflate ? (page.inflatedHeaderBytes ?? 0) + page.uncompressedBytes : page.headerBytes + page.bodyBytes;
  const meta_data: ColumnMetaData = {
    type: chunk.type === 'INT96' ? 'FIXED_LEN_BYTE_ARRAY' : chunk.type,
    encodings: ['PLAIN'],
    path_in_schema: chunk.path_in_schema,
    codec: inflate ? 'UNCOMPRESSED' : chunk.codec,
    num_values: BigInt(sum(data, (page) => page.values)),
    total_uncompressed_size: BigInt(sum(all, (page) => page.headerBytes + page.uncompressedBytes)),
    total_compressed_size: BigInt(sum(all, size)),
    dictionary_page_offset: dictionary.length > 0 ? BigInt(start) : undefined,
    data_page_offset: BigInt(start + sum(dictionary, size)),
  };
  const extents = all.map(({ position, headerBytes, bodyBytes, crc, uncompressedBytes }) => ({
    ...{ position, headerBytes, bodyBytes, crc },
    inflateTo: inflate ? uncompressedBytes : undefined,
  }));
  return { extents, chunk: { file_offset: BigInt(start), meta_data }, end: start + sum(all, size) };
}

export function cutExcerpt(
  column: ParquetColumn,
  leaves: readonly Leaf[],
  range: RowRange,
  { groupRows, asText }: { groupRows: number; asText: boolean },
): Excerpt {
  const cut = column.flat ? pagesOfRange(leaves[0].pages.data, range) : undefined;
  const data = leaves.map(({ pages }) => cut?.data ?? pages.data);
  if (
    [...data.flat(), ...leaves.flatMap(({ pages }) => pages.dictionary ?? [])].some(
      (page) => page.uncompressedBytes > MAX_PAGE_BYTES,
    )
  ) {
    throw new TriplineError(
      `its column "${column.name}" has a page of over ${MAX_PAGE_BYTES >> 20} MiB. Save it with smaller row groups.`,
    );
  }
  const parts: Part[] = [];
  leaves.forEach((leaf, i) => parts.push(layOut(leaf, data[i], parts.at(-1)?.end ?? MAGIC.length)));
  const rows = cut ? sum(cut.data, (page) => page.values) : groupRows;
  return {
    column: column.name,
    pages: parts.flatMap(({ extents }) => extents),
    footer: encodeFooter(
      column,
      parts.map(({ chunk }) => chunk),
      rows,
    ),
    readings: readingsFor(column, asText),
    before: cut?.skip ?? range.offset,
    // The decoder cannot skip within some delta-encoded pages, such as DuckDB's.
    canSkip: data.flat().every((page) => page.encoding === 'plain' || page.encoding === 'dictionary'),
  };
}
