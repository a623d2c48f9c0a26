import type { Format, SliceReader } from '../format.ts';
import { readerLender } from '../text/reader-lender.ts';
import { looksLikeJson } from './detect.ts';
import type { JsonSlice } from './slice.ts';

let table: Promise<typeof import('./table.ts')> | undefined;

async function createReader(): Promise<SliceReader<JsonSlice>> {
  return new (await import('./slice-reader.ts')).JsonSliceReader();
}

export const json: Format<JsonSlice> = {
  name: 'json',
  detect: looksLikeJson,
  open: async (...file) => (await (table ??= import('./table.ts'))).openJson(...file),
  createReader,
  borrowReader: readerLender(createReader),
  packSlice: (slice, pack) => ({ ...slice, position: pack(slice.position, slice.bytes) }),
};
