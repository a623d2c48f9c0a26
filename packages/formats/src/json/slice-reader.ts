import { repeatedText } from '@tripline/core';
import type { SliceData } from '@tripline/engine/task/index';
import { SliceDocuments } from './documents.ts';
import type { JsonSlice } from './slice.ts';

/** Reads slices, one at a time. Each one's columns are valid until the next is read. */
export class JsonSliceReader {
  readonly #documents = new SliceDocuments();

  read(slice: JsonSlice): SliceData {
    const documents = this.#documents;
    documents.open(slice);
    while (documents.next());
    const columns = slice.columns.map(({ constant }) => repeatedText(constant, slice.rows));
    return { columns, lines: documents.lines(), release() {} };
  }
}
