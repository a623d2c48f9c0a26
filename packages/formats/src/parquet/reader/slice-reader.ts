import { messageOf, repeatedText, type DataType, type SourceColumn } from '@tripline/core';
import type { SliceData } from '@tripline/engine/task/index';
import { openSliceBytes, type SliceBytes } from '../../slice-bytes.ts';
import { loadUnzstd } from '../zstd.ts';
import { damaged } from './damage.ts';
import { Arena } from './direct/arena.ts';
import { decodeColumn } from './direct/decode-column.ts';
import { PageReader } from './direct/page-reader.ts';
import type { DecodedExcerpt, ExcerptDecoder } from './excerpt-decoder.ts';
import { readLeaves } from './leaf-values.ts';
import { sequenceValues } from './pandas.ts';
import { SMALL_FILE_BYTES } from './read-at.ts';
import type { Excerpt, ParquetSlice } from './slice.ts';

function usesZstd({ columns }: ParquetSlice): boolean {
  return columns.some((part) => 'leaves' in part && part.leaves.some(({ codec }) => codec === 'ZSTD'));
}

/** Pages that all lie near the file's start are read in one call. */
function openPages(slice: ParquetSlice): SliceBytes {
  const source = openSliceBytes(slice);
  let end = 0;
  for (const part of slice.columns) {
    for (const page of 'pages' in part ? part.pages : [])
      end = Math.max(end, page.position + page.headerBytes + page.bodyBytes);
  }
  if (slice.content || end > SMALL_FILE_BYTES) return source;
  try {
    const content = Buffer.allocUnsafe(end);
    // If the file has been cut short, the first page reports that.
    return openSliceBytes({ path: slice.path, content: source.read(content, 0) ? content : Buffer.alloc(0) });
  } finally {
    source.close();
  }
}

/** Decodes slices in one thread, one at a time. */
export class ParquetSliceReader {
  readonly #scratch = new Arena();
  /** Absent while a slice's columns lie in it. */
  #arena?: Arena;
  #wasm?: ExcerptDecoder;

  async read(slice: ParquetSlice): Promise<SliceData> {
    const { rows, firstRow } = slice;
    const within = `within rows ${firstRow} to ${firstRow + rows - 1}`;
    const unzstd = usesZstd(slice) ? await loadUnzstd() : undefined;
    const source = openPages(slice);
    try {
      const excerpts = new Map<Excerpt, DecodedExcerpt>();
      for (const part of slice.columns.filter((column) => 'footer' in column)) {
        const wasm = await this.#startWasm();
        excerpts.set(
          part,
          this.#guard(part, within, () => wasm.decode(part, source, rows)),
        );
      }
      const [arena, scratch] = [this.#arena ?? new Arena(), this.#scratch];
      this.#arena = undefined;
      const workspace = { arena, scratch, reader: new PageReader(source, scratch, unzstd) };
      const columns = slice.columns.map((part): SourceColumn => {
        if ('constant' in part) return repeatedText(part.constant, rows);
        if ('step' in part) return sequenceValues(part, rows);
        return this.#guard(part, within, () =>
          readLeaves(
            'shape' in part
              ? decodeColumn(part, rows, workspace)
              : (excerpts.get(part) as DecodedExcerpt).view(),
            part.readings,
          ),
        );
      });
      const release = (): void => {
        for (const excerpt of excerpts.values()) excerpt.free();
        arena.trim();
        arena.reset();
        this.#arena = arena;
      };
      return { columns, release };
    } finally {
      source.close();
    }
  }

  /** The type that parquet-wasm gives a column. */
  async typeOf(excerpt: Excerpt): Promise<DataType> {
    const wasm = await this.#startWasm();
    return this.#guard(excerpt, 'at all', () => wasm.typeOf(excerpt));
  }

  async #startWasm(): Promise<ExcerptDecoder> {
    return (this.#wasm ??= await (await import('./excerpt-decoder.ts')).ExcerptDecoder.start());
  }

  #guard<T>({ column }: { column: string }, where: string, use: () => T): T {
    try {
      return use();
    } catch (error) {
      // A damaged page can make parquet-wasm panic and corrupt its memory, so the next read gets a new instance.
      this.#wasm = undefined;
      throw damaged(`column "${column}" cannot be read ${where} (${messageOf(error)})`);
    }
  }
}
