import { open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  NULL_COLUMN,
  TriplineError,
  describeType,
  growSchema,
  widerType,
  type NamedType,
  type SourceColumn,
} from '@tripline/core';
import { RunStoppedError, TransientError } from '@tripline/engine';
import { coordinatorReader } from '../reader/coordinator-reader.ts';
import { columnTypes } from '../reader/column-types.ts';
import { ParquetFile } from '../reader/file.ts';
import { readRange } from '../writer/file.ts';
import { MAGIC } from '../writer/footer.ts';
import { sizeOf, type ChunkMetadata, type EncodedChunk, type RowGroup } from '../writer/row-group.ts';
import { leavesOf, storedNames } from '../writer/schema.ts';
import { isPortable, widen, type SchemaChange } from '../writer/widen-file.ts';

/** A row group of some file, seen in the table's schema. A column is an index into that schema. */
export interface SourceGroup {
  /** Names its file in messages. */
  readonly file: string;
  readonly rows: number;
  /** In the file. */
  readonly bytes: number;
  /** Roughly what a column takes before compression. */
  columnBytes(column: number): number;
  /** The least and the greatest value, plainly encoded, if the footer has them in the table's type. */
  bounds(column: number): readonly Uint8Array[] | undefined;
  /** The columns are valid only during `use`. */
  decode<T>(columns: readonly number[], use: (columns: SourceColumn[]) => T): Promise<T>;
  /** The column's chunks, if they can go into another file as they are. */
  copy(column: number): Promise<EncodedChunk[] | undefined>;
}

export interface SourceFile {
  readonly name: string;
  readonly signal: AbortSignal;
  /** Called only when more than the footer is needed, since it may download the file. */
  localPath(): Promise<string>;
  /** Gives a column the table's type. By default only a wider type will do. */
  readonly convert?: (column: SourceColumn, from: NamedType, to: NamedType, rows: number) => SourceColumn;
  /** Words the error for a file that cannot be read so. By default it speaks of a merge. */
  refusal?(cause: string): string;
}

function convert(column: SourceColumn, from: NamedType, to: NamedType): SourceColumn {
  if (isDeepStrictEqual(from.type, to.type)) return column;
  if (isDeepStrictEqual(widerType(to.type, from.type), to.type)) return widen(column, from, to);
  throw new TriplineError(
    `its column "${from.name}" is ${describeType(from.type)}, and the table's is ${describeType(to.type)}`,
  );
}

async function naming<T>(source: SourceFile, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (
      !(error instanceof TriplineError) ||
      error instanceof RunStoppedError ||
      error instanceof TransientError
    )
      throw error;
    const cause = error.message.replace(/\.$/, '');
    throw new TriplineError(
      source.refusal?.(cause) ??
        `it cannot be merged with ${source.name}: ${cause}. Load it into another --table.`,
    );
  }
}

function decoderOf(
  source: SourceFile,
  { from, to, sources }: SchemaChange,
  opened?: ParquetFile,
): (group: number) => SourceGroup['decode'] {
  return (group) => (columns, use) =>
    naming(source, async () => {
      // Decoding never waits, and the lease is renewed from a timer.
      await setImmediate();
      source.signal.throwIfAborted();
      const file = (opened ??= await ParquetFile.open(await source.localPath()));
      const stored = columns.map((column) => sources[column] ?? -1);
      const needed = [...new Set(stored)].filter((index) => index >= 0 && from[index].type.kind !== 'null');
      const firstRow = file.groups.slice(0, group).reduce((a, b) => a + b, 1);
      const slice = file.slice(
        { group, offset: 0, rows: file.groups[group], firstRow },
        needed.map((index) => ({ index })),
      );
      return coordinatorReader(async (reader) => {
        const data = await reader.read(slice);
        try {
          return use(
            stored.map((index, i) =>
              needed.includes(index)
                ? (source.convert ?? convert)(
                    data.columns[needed.indexOf(index)],
                    from[index],
                    to[columns[i]],
                    file.groups[group],
                  )
                : NULL_COLUMN,
            ),
          );
        } finally {
          data.release();
        }
      });
    });
}

async function readChunks(
  path: string,
  position: number,
  chunks: readonly ChunkMetadata[],
): Promise<EncodedChunk[]> {
  const file = await open(path);
  const bytes = await readRange(file, position, sizeOf(chunks)).finally(() => file.close());
  let end = 0;
  return chunks.map((facts) => ({ facts, pieces: [bytes.subarray(end, (end += facts.bytes))] }));
}

/** The row groups of a file that tripline wrote with the columns `change.from`. Undefined if it has others. */
export function ownGroups(
  source: SourceFile,
  groups: readonly RowGroup[],
  change: SchemaChange,
): SourceGroup[] | undefined {
  const { from, to, sources } = change;
  const firstLeaves = [0];
  for (const leaves of leavesOf(from)) firstLeaves.push(firstLeaves[firstLeaves.length - 1] + leaves.length);
  if (groups.some(({ chunks }) => chunks.length !== firstLeaves[from.length])) return undefined;
  const isSameType = sources.map((at, i) => at !== null && isDeepStrictEqual(from[at].type, to[i].type));
  const decoder = decoderOf(source, change);
  let end = MAGIC.length;
  return groups.map(({ rows, chunks }, index) => {
    const start = end;
    end += sizeOf(chunks);
    const chunksOf = (column: number, at = sources[column]): ChunkMetadata[] =>
      at === null ? [] : chunks.slice(firstLeaves[at], firstLeaves[at + 1]);
    return {
      file: source.name,
      rows,
      bytes: sizeOf(chunks),
      columnBytes: (column) => chunksOf(column).reduce((sum, chunk) => sum + chunk.uncompressedBytes, 0),
      bounds: (column) =>
        isSameType[column] ? chunksOf(column)[0].bounds?.map((hex) => Buffer.from(hex, 'hex')) : undefined,
      decode: decoder(index),
      async copy(column) {
        const own = chunksOf(column);
        if (!isSameType[column] || !own.every((facts) => isPortable({ facts }))) return undefined;
        const before = sizeOf(chunks.slice(0, firstLeaves[sources[column] ?? 0]));
        return readChunks(await source.localPath(), start + before, own);
      },
    };
  });
}

export interface OtherFile {
  readonly groups: SourceGroup[];
  /** The names of its columns that the table lacks. */
  readonly extra: readonly string[];
  has(column: number): boolean;
}

/** A file that another program wrote. Its columns are matched to the table's by name. */
export function openOtherFile(source: SourceFile, columns: readonly NamedType[]): Promise<OtherFile> {
  return naming(source, async () => {
    const file = await ParquetFile.open(await source.localPath());
    const from: NamedType[] = [];
    for (const column of file.columns.filter(({ sequence }) => !sequence)) {
      const { type } = await columnTypes(column);
      from.push({ name: column.name, type });
    }
    const untyped = (name: string): NamedType => ({ name, type: { kind: 'null' } });
    const { schema, sources } = growSchema(
      storedNames(columns).map(untyped),
      from.map(({ name }) => untyped(name)),
    );
    const decoder = decoderOf(source, { from, to: columns, sources }, file);
    const groups = file.groups.map((rows, index): SourceGroup => {
      const bytesOf = (at: number | null): number => (at === null ? 0 : rows * file.rowBytes([at]));
      return {
        file: source.name,
        rows,
        bytes: file.storedBytes(index),
        columnBytes: (column) => bytesOf(sources[column]),
        bounds: () => undefined,
        decode: decoder(index),
        copy: () => Promise.resolve(undefined),
      };
    });
    return {
      groups: groups.filter(({ rows }) => rows > 0),
      extra: schema.slice(columns.length).map(({ name }) => name),
      has: (column) => sources[column] !== null,
    };
  });
}
