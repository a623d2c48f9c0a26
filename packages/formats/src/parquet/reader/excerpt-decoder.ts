import type { DataType, SourceColumn } from '@tripline/core';
import type { FFIStream } from 'parquet-wasm/esm';
import type { SliceBytes } from '../../slice-bytes.ts';
import { ArrowColumn } from './arrow-ffi.ts';
import { checkCrc } from './direct/page-reader.ts';
import { inflatePage } from './inflate.ts';
import { MAGIC, type Excerpt, type PageExtent } from './slice.ts';
import { instantiateDecoder, type Decoder } from './wasm.ts';

/** A column in the decoder's memory. */
export interface DecodedExcerpt {
  /** Decoding another column may grow the memory, and so invalidate the view. */
  view(): SourceColumn;
  free(): void;
}

/** One instance of parquet-wasm. After any error it must be dropped: a damaged page can corrupt its memory. */
export class ExcerptDecoder {
  readonly #decoder: Decoder;
  #scratch = Buffer.alloc(0);

  private constructor(decoder: Decoder) {
    this.#decoder = decoder;
  }

  static async start(): Promise<ExcerptDecoder> {
    return new ExcerptDecoder(await instantiateDecoder());
  }

  decode(excerpt: Excerpt, source: SliceBytes, rows: number): DecodedExcerpt {
    const { before, canSkip } = excerpt;
    // The rows that are decoded before the slice's first row.
    const extra = canSkip ? 0 : before;
    const limit = extra + rows;
    const stream: FFIStream = this.#decoder
      .readParquet(this.#assemble(excerpt, source), { offset: before - extra, limit, batchSize: limit })
      .intoFFI();
    if (stream.numArrays() === 0) throw new Error('it has no values');
    const [schema, batch] = [stream.schemaAddr(), stream.arrayAddr(0)];
    return {
      view: () => {
        const column = new ArrowColumn(this.#decoder.wasmMemory().buffer, schema).values(batch);
        if (column.length !== limit) throw new Error('it has too few values');
        return { ...column, offset: column.offset + extra };
      },
      free: () => stream.free(),
    };
  }

  typeOf(excerpt: Excerpt): DataType {
    const schema = this.#decoder.readSchema(this.#assemble(excerpt)).intoFFI();
    const address = schema.addr();
    const type = new ArrowColumn(this.#decoder.wasmMemory().buffer, address).type();
    schema.free();
    return type;
  }

  #assemble({ pages, footer }: Excerpt, source?: SliceBytes): Buffer {
    // A page's header grows by a few bytes at most when it is inflated.
    const capacity = (page: PageExtent): number =>
      2 * page.headerBytes + Math.max(page.bodyBytes, page.inflateTo ?? 0);
    const size = pages.reduce((sum, page) => sum + capacity(page), MAGIC.length + footer.length);
    if (this.#scratch.length < size) this.#scratch = Buffer.allocUnsafeSlow(size * 2);
    const bytes = this.#scratch;
    let end = bytes.write(MAGIC);
    for (const extent of pages) {
      const { position, headerBytes, bodyBytes, inflateTo } = extent;
      const page = bytes.subarray(end, end + headerBytes + bodyBytes);
      if (!source?.read(page, position)) throw new Error('the file ends within a page');
      checkCrc(extent, page.subarray(headerBytes));
      if (inflateTo === undefined) end += page.length;
      else for (const part of inflatePage(page, headerBytes, inflateTo)) end += part.copy(bytes, end);
    }
    return bytes.subarray(0, end + bytes.write(footer, end, 'base64'));
  }
}
