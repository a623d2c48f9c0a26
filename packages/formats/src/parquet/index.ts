import type { Format } from '../format.ts';
import type { PageExtent, ParquetSlice } from './reader/slice.ts';

function withPackedPages<Column extends { readonly pages: readonly PageExtent[] }>(
  column: Column,
  pack: (position: number, bytes: number) => number,
): Column {
  const pages = column.pages.map((page) => ({
    ...page,
    position: pack(page.position, page.headerBytes + page.bodyBytes),
  }));
  return { ...column, pages };
}

export const parquet: Format<ParquetSlice> = {
  name: 'parquet',
  detect(head) {
    const start = head.toString('latin1', 0, 12);
    // PARE is encrypted Parquet. A CSV's first column may be PARENT or PAR1_id, but Parquet never starts with only text.
    return /^PAR[1E]/.test(start) && !/^[ -~\t\r\n]{5,}$/.test(start);
  },
  async open(contents, _options, staging, context) {
    const { openParquet } = await import('./reader/table.ts');
    // Parquet is read from its end, so a compressed file has to be decompressed whole.
    return openParquet(await contents.seekablePath(staging, context), context);
  },
  createReader: async () => new (await import('./reader/slice-reader.ts')).ParquetSliceReader(),
  borrowReader: async (use) => (await import('./reader/coordinator-reader.ts')).coordinatorReader(use),
  packSlice: (slice, pack) => ({
    ...slice,
    columns: slice.columns.map((column) => {
      if (!('pages' in column)) return column;
      return withPackedPages(column, pack);
    }),
  }),
};
