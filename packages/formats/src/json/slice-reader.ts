import type { SliceData } from '@tripline/engine/task/index';
import { DocumentReader } from './bson/document-reader.ts';
import { readColumns } from './column-reader.ts';
import { SliceDocuments } from './documents.ts';
import type { DocumentSlice, JsonSlice } from './slice.ts';

/** Reads slices, one at a time. Each one's columns are valid until the next is read. */
export class JsonSliceReader {
  readonly #documents = new SliceDocuments();

  readonly #asBson = new DocumentReader(this.#documents);

  read(slice: JsonSlice | DocumentSlice): SliceData {
    if ('origin' in slice) return this.#asBson.read(slice);
    const documents = this.#documents;
    documents.open(slice);
    const columns = readColumns(documents, slice);
    return { columns, lines: documents.lines(), release() {} };
  }
}
