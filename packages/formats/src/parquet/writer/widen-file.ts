import { open } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { NULL_COLUMN, TriplineError, castColumn, type NamedType, type SourceColumn } from '@tripline/core';
import { ChunkWriter } from './chunk-writer.ts';
import { readRange, writeParquetFile, type RowGroupBytes } from './file.ts';
import { MAGIC, readRowGroups } from './footer.ts';
import { sizeOf, type EncodedChunk } from './row-group.ts';
import { leavesOf, type Leaf } from './schema.ts';
import { addPassthrough } from './shred.ts';
import { ENCODINGS } from './values.ts';
import { loadZstd, type Compress } from '../zstd.ts';

/** Decodes one top-level column of one row group. The column is valid only during `use`. */
export type ColumnDecoder = <T>(
  group: number,
  column: number,
  use: (column: SourceColumn) => T,
) => Promise<T>;

export type OpenDecoder = (path: string) => Promise<ColumnDecoder>;

/** A change from one schema to a wider one. */
export interface SchemaChange {
  readonly from: readonly NamedType[];
  readonly to: readonly NamedType[];
  /** For each column of `to`, the index of the column of `from` that fills it. Null makes it all null. */
  readonly sources: readonly (number | null)[];
}

const STEP = Int32Array.from({ length: 2048 }, (_, i) => i);

function encodeColumn(
  column: SourceColumn,
  rows: number,
  leaves: readonly Leaf[],
  compress: Compress,
): EncodedChunk[] {
  return leaves.map((leaf) => {
    const writer = new ChunkWriter(leaf, compress);
    for (let start = 0; start < rows; start += STEP.length)
      addPassthrough(writer, column, start, STEP.subarray(0, rows - start));
    return writer.finish();
  });
}

/** Renames a column's struct fields to those of its type, because a cast matches fields by name. */
function withNamesOf(type: NamedType['type'], column: SourceColumn): SourceColumn {
  if (type.kind === 'list' && column.kind === 'list')
    return { ...column, items: withNamesOf(type.item, column.items) };
  if (type.kind === 'map' && column.kind === 'map')
    return {
      ...column,
      keys: withNamesOf(type.key, column.keys),
      items: withNamesOf(type.value, column.items),
    };
  if (type.kind !== 'struct' || column.kind !== 'struct') return column;
  const children = type.fields.map((field, i) => withNamesOf(field.type, column.children[i]));
  return { ...column, names: type.fields.map(({ name }) => name), children };
}

/** Throws for a value that the wider type cannot hold exactly. */
export function widen(column: SourceColumn, from: NamedType, to: NamedType): SourceColumn {
  try {
    return castColumn(withNamesOf(from.type, column), to.type);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TriplineError(`in the column "${to.name}", ${error.message}`);
  }
}

/** False for a chunk in an encoding that only tripline 0.1.0 wrote. */
export function isPortable({ facts }: Pick<EncodedChunk, 'facts'>): boolean {
  return facts.encodings.every((encoding) => Object.values<number>(ENCODINGS).includes(encoding));
}

async function* widenedGroups(
  path: string,
  { from, to, sources }: SchemaChange,
  openDecoder: OpenDecoder,
): AsyncIterable<RowGroupBytes> {
  const [held, wanted] = [leavesOf(from), leavesOf(to)];
  const groups = await readRowGroups(path);
  if (!groups?.every(({ chunks }) => chunks.length === held.flat().length))
    throw new TriplineError('it is damaged, or another program has rewritten it');
  const compress = await loadZstd();
  let decode: ColumnDecoder | undefined;
  const file = await open(path);
  try {
    let position = MAGIC.length;
    for (const [index, { rows, chunks }] of groups.entries()) {
      const bytes = await readRange(file, position, sizeOf(chunks));
      position += bytes.length;
      let end = 0;
      const stored = chunks.map((facts) => ({ facts, pieces: [bytes.subarray(end, (end += facts.bytes))] }));
      const byColumn = held.map((leaves) => stored.splice(0, leaves.length));

      const made: EncodedChunk[] = [];
      for (const [i, source] of sources.entries()) {
        const encode = (column: SourceColumn): EncodedChunk[] =>
          encodeColumn(column, rows, wanted[i], compress);
        if (source === null || from[source].type.kind === 'null') made.push(...encode(NULL_COLUMN));
        else if (isDeepStrictEqual(from[source].type, to[i].type) && byColumn[source].every(isPortable))
          made.push(...byColumn[source]);
        else {
          decode ??= await openDecoder(path);
          made.push(...(await decode(index, source, (column) => encode(widen(column, from[source], to[i])))));
        }
      }
      yield { rows, chunks: made.map(({ facts }) => facts), pieces: made.flatMap(({ pieces }) => pieces) };
    }
  } finally {
    await file.close();
  }
}

/** Copies one of tripline's own files into a wider schema. Only columns whose type or encoding changes are decoded. */
export function widenFile(
  path: string,
  target: string,
  schemaChange: SchemaChange,
  openDecoder: OpenDecoder,
): Promise<void> {
  return writeParquetFile(target, schemaChange.to, widenedGroups(path, schemaChange, openDecoder));
}
