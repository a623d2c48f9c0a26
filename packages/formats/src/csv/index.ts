import type { Format, SliceReader } from '../format.ts';
import { readerLender } from '../text/reader-lender.ts';
import type { CsvSlice } from './slice.ts';

/** Importing a module again takes longer than reading a small file. */
let table: Promise<typeof import('./table.ts')> | undefined;

async function createReader(): Promise<SliceReader<CsvSlice>> {
  return new (await import('./slice-reader.ts')).CsvSliceReader();
}

export const csv: Format<CsvSlice> = {
  name: 'csv',
  // CSV has no signature, so it takes whatever is left and must come last. `open` refuses what is not text.
  detect: () => true,
  async checkOptions({ encoding }) {
    if (encoding !== undefined) await (await import('../text/encoding.ts')).checkEncoding(encoding);
  },
  open: async (...file) => (await (table ??= import('./table.ts'))).openCsv(...file),
  createReader,
  borrowReader: readerLender(createReader),
  packSlice: (slice, pack) => ({ ...slice, position: pack(slice.position, slice.bytes) }),
};
