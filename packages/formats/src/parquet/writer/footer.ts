import { open } from 'node:fs/promises';
import type { NamedType } from '@tripline/core';
import type { ObjectRanges } from '@tripline/engine';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { ByteSink } from './byte-sink.ts';
import { sizeOf, type ChunkMetadata, type RowGroup } from './row-group.ts';
import { leavesOf, schemaElements, type Leaf, type SchemaOptions } from './schema.ts';
import { binary, i32, i64, list, struct, type ThriftValue } from './thrift.ts';

export const MAGIC: Buffer = Buffer.from('PAR1');

const ZSTD = 6;
/** Readers parse this to decide whether to trust the statistics. The version is that of this writer. */
const CREATED_BY = 'tripline version 1.0.0 (build 0)';

function columnChunk(leaf: Leaf, facts: ChunkMetadata, offset: number): ThriftValue {
  const [min, max] = facts.bounds?.map((hex) => binary(Buffer.from(hex, 'hex'))) ?? [];
  const metadata = struct({
    1: i32(leaf.physical),
    2: list('i32', facts.encodings.map(i32)),
    3: list('binary', leaf.path.map(binary)),
    4: i32(ZSTD),
    5: i64(facts.values),
    6: i64(facts.uncompressedBytes),
    7: i64(facts.bytes),
    9: i64(offset + facts.dictionaryBytes),
    11: facts.dictionaryBytes > 0 ? i64(offset) : undefined,
    12: struct({ 3: i64(facts.nulls), 5: max, 6: min }),
  });
  return struct({ 2: i64(0), 3: metadata });
}

/** The footer of a file whose row groups follow the opening magic with no gaps. */
export function footerBytes(
  columns: readonly NamedType[],
  groups: readonly RowGroup[],
  options: SchemaOptions = {},
): Uint8Array {
  const leaves = leavesOf(columns).flat();
  let offset = MAGIC.length;
  const rowGroups = groups.map(({ rows, chunks }) => {
    const start = offset;
    const described = chunks.map((facts, i) => {
      offset += facts.bytes;
      return columnChunk(leaves[i], facts, offset - facts.bytes);
    });
    return struct({
      1: list('struct', described),
      2: i64(chunks.reduce((sum, { uncompressedBytes }) => sum + uncompressedBytes, 0)),
      3: i64(rows),
      5: i64(start),
      6: i64(sizeOf(chunks)),
    });
  });
  const sink = new ByteSink();
  struct({
    1: i32(2),
    2: schemaElements(columns, options),
    3: i64(groups.reduce((sum, { rows }) => sum + rows, 0)),
    4: list('struct', rowGroups),
    6: binary(CREATED_BY),
    // Declares that each column's bounds use its type's natural order.
    7: list(
      'struct',
      leaves.map(() => struct({ 1: struct() })),
    ),
  }).write(sink);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(sink.length);
  return Buffer.concat([sink.written(), length, MAGIC]);
}

interface RawChunk {
  field_2: number[];
  field_5: bigint;
  field_6: bigint;
  field_7: bigint;
  field_9: bigint;
  field_11?: bigint;
  field_12: { field_3: bigint; field_5?: Uint8Array; field_6?: Uint8Array };
}

/**
 * The footer by Thrift field id. hyparquet's parser would turn the bounds into values, and here they must stay bytes.
 */
interface RawFooter {
  field_2: { field_4: Uint8Array; field_5?: number }[];
  field_3: bigint;
  field_4: { field_1: { field_3: RawChunk }[]; field_3: bigint }[];
  field_6?: Uint8Array;
}

async function parseFooter(file: ObjectRanges): Promise<RawFooter | undefined> {
  const size = file.byteLength;
  if (size < 12) return undefined;
  const tail = Buffer.from(await file.slice(size - 8, size));
  const length = tail.readUInt32LE(0);
  if (!tail.subarray(4).equals(MAGIC) || length > size - 12) return undefined;
  const view = new DataView(await file.slice(size - 8 - length, size - 8));
  try {
    return deserializeTCompactProtocol({ view, offset: 0 }) as unknown as RawFooter;
  } catch {
    return undefined;
  }
}

async function readRawFooter(source: string | ObjectRanges): Promise<RawFooter | undefined> {
  if (typeof source !== 'string') return parseFooter(source);
  const file = await open(source);
  try {
    const { size } = await file.stat();
    return await parseFooter({
      byteLength: size,
      slice: async (start, end = size) =>
        (await file.read(new Uint8Array(end - start), 0, end - start, start)).buffer.buffer,
    });
  } finally {
    await file.close();
  }
}

/**
 * Counts the rows of any Parquet file from its footer. A damaged footer counts as 0, since no reader could see the
 * rows.
 */
export async function countParquetRows(path: string): Promise<number> {
  return Number((await readRawFooter(path))?.field_3 ?? 0);
}

function factsOf(chunk: RawChunk): ChunkMetadata {
  const { field_3: nulls, field_5: max, field_6: min } = chunk.field_12;
  return {
    encodings: chunk.field_2,
    values: Number(chunk.field_5),
    nulls: Number(nulls),
    bytes: Number(chunk.field_7),
    uncompressedBytes: Number(chunk.field_6),
    dictionaryBytes: Number(chunk.field_9 - (chunk.field_11 ?? chunk.field_9)),
    bounds: min && max && [min, max].map((bound) => Buffer.from(bound).toString('hex')),
  };
}

/** Reads back the row groups that `footerBytes` wrote. Undefined for a damaged file, or one from another program. */
export async function readRowGroups(source: string | ObjectRanges): Promise<RowGroup[] | undefined> {
  return (await readOwnFooter(source))?.groups;
}

function topLevelNames({ field_2: elements }: RawFooter): string[] {
  const names: string[] = [];
  let nested = 0;
  for (const { field_4: name, field_5: children = 0 } of elements.slice(1)) {
    if (nested === 0) names.push(Buffer.from(name).toString());
    nested = Math.max(0, nested - 1) + children;
  }
  return names;
}

/** As `readRowGroups`, with the names of the file's columns. */
export async function readOwnFooter(
  source: string | ObjectRanges,
): Promise<{ names: string[]; groups: RowGroup[] } | undefined> {
  const footer = await readRawFooter(source);
  if (!footer?.field_6 || !Buffer.from(footer.field_6).toString().startsWith('tripline ')) return undefined;
  const groups = footer.field_4.map((group) => ({
    rows: Number(group.field_3),
    chunks: group.field_1.map((chunk) => factsOf(chunk.field_3)),
  }));
  return { names: topLevelNames(footer), groups };
}
