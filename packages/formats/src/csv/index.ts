import type { Format, SliceReader } from '../format.ts';
import type { CsvSlice } from './slice.ts';

/** Importing a module again takes longer than reading a small file. */
let table: Promise<typeof import('./table.ts')> | undefined;
/** The coordinator's last reader, whose buffers serve the next slice unless they have been collected. */
let idleReader: WeakRef<SliceReader<CsvSlice>> | undefined;

async function createReader(): Promise<SliceReader<CsvSlice>> {
  return new (await import('./slice-reader.ts')).CsvSliceReader();
}

export const csv: Format<CsvSlice> = {
  name: 'csv',
  // CSV has no signature, so it takes whatever is left and must come last. `open` refuses what is not text.
  detect: () => true,
  async checkOptions({ encoding }) {
    if (encoding !== undefined) await (await import('./encoding.ts')).checkEncoding(encoding);
  },
  open: async (...file) => (await (table ??= import('./table.ts'))).openCsv(...file),
  createReader,
  async borrowReader(use) {
    const idle = idleReader?.deref();
    idleReader = undefined;
    const reader = idle ?? (await createReader());
    await use(reader);
    idleReader = new WeakRef(reader);
  },
  packSlice: (slice, pack) => ({ ...slice, position: pack(slice.position, slice.bytes) }),
};
