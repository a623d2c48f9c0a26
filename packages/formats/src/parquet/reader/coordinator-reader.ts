import PQueue from 'p-queue';
import type { ParquetSliceReader } from './slice-reader.ts';

const turns = new PQueue({ concurrency: 1 });
let reader: ParquetSliceReader | undefined;

/** Lends the coordinator's one reader, for column types and for type inference. Callers in one process take turns. */
export function coordinatorReader<T>(use: (reader: ParquetSliceReader) => Promise<T>): Promise<T> {
  return turns.add(async () => {
    reader ??= new (await import('./slice-reader.ts')).ParquetSliceReader();
    return use(reader);
  });
}
