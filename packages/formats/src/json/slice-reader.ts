import type { SliceData } from '@tripline/engine/task/index';
import { readColumns } from './column-reader.ts';
import { SliceDocuments } from './documents.ts';
import type { JsonSlice } from './slice.ts';

/** Reads slices, one at a time. Each one's columns are valid until the next is read. */
export class JsonSliceReader {
  readonly #documents = new SliceDocuments();

  read(slice: JsonSlice): SliceData {
    const documents = this.#documents;
    documents.open(slice);
    const columns = readColumns(documents, slice);
    return { columns, lines: documents.lines(), release() {} };
  }
}
