import type { Format } from '../format.ts';
import { parquet } from '../parquet/index.ts';
import type { FileLayout } from './layout.ts';
import type { DeltaSlice } from './slice-reader.ts';

/** A Delta table's data file: Parquet, read with the columns that the table's log gives it. */
export const delta: Format<DeltaSlice> = {
  name: 'delta',
  // Only the log can say that a file is a table's.
  detect: () => false,
  async open(contents, { layout }, staging, context) {
    const { openDataFile } = await import('./data-file.ts');
    return openDataFile(await contents.seekablePath(staging, context), layout as FileLayout, context);
  },
  createReader: async () => (await import('./slice-reader.ts')).deltaReader(await parquet.createReader()),
  async borrowReader(use) {
    const { deltaReader } = await import('./slice-reader.ts');
    await parquet.borrowReader?.((reader) => use(deltaReader(reader)));
  },
  packSlice: (slice, pack) =>
    ({ ...parquet.packSlice({ ...slice, format: 'parquet' }, pack), format: 'delta' }) as DeltaSlice,
};
