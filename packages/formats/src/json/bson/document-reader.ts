import { repeatedText, typeFlag, type SourceColumn } from '@tripline/core';
import { BSON_TAG, elementName, elementsOf, encodeName, hasName, valueStart } from '@tripline/core/bson';
import type { SliceData } from '@tripline/engine/task/index';
import type { SliceDocuments } from '../documents.ts';
import type { DocumentSlice } from '../slice.ts';
import { DOLLAR } from '../tokens.ts';
import { DocumentFault, type Loss } from './bson-buffer.ts';
import { FieldColumn, refuseAsKey } from './field-columns.ts';
import { Transcoder } from './transcoder.ts';

const ID = encodeName('_id');
/** Those of a DBRef, the only ones that an `_id` may have. */
const REFERENCE_FIELDS = ['$ref', '$id', '$db'];
/** How many fields a task names in its warnings. */
const MAX_LOSSES = 10;

function describeLoss(loss: Loss, field: string): string {
  const where = `in the field ${JSON.stringify(field)}`;
  if (loss === 'time')
    return `Some times ${where} have digits below a millisecond, which MongoDB's dates do not keep.`;
  if (loss === 'surrogate')
    return `Some text ${where} has half of a surrogate pair. It is stored as U+FFFD, as mongoimport stores it.`;
  return (
    `Some numbers ${where} have more digits than a double keeps. They are stored rounded, as mongoimport stores them. ` +
    `To keep every digit, write them as {"$numberDecimal": "…"}, or use ${typeFlag(field, 'string')}.`
  );
}

function refuseOperators(bytes: Uint8Array, document: number): void {
  for (const element of elementsOf(bytes, document)) {
    if (bytes[element + 1] === DOLLAR && !REFERENCE_FIELDS.includes(elementName(bytes, element)))
      throw new DocumentFault(
        `its _id has the field ${JSON.stringify(elementName(bytes, element))}, and none may begin with $`,
      );
    if (bytes[element] === BSON_TAG.document || bytes[element] === BSON_TAG.array)
      refuseOperators(bytes, valueStart(bytes, element));
  }
}

/** Reads a slice's rows as BSON documents, with the fields that it asks for as columns beside them. */
export class DocumentReader {
  readonly #transcoder = new Transcoder();
  readonly #documents: SliceDocuments;
  #fields: readonly FieldColumn[] = [];
  #whole: DocumentSlice['whole'];
  #warnings = new Set<string>();
  /** Of the current document: how many of the fields are yet to come, and whether it has shown an `_id`. */
  #awaited = 0;
  #hasId = false;

  constructor(documents: SliceDocuments) {
    this.#documents = documents;
    this.#transcoder.listener = (element, start, end) => this.#takeField(element, start, end);
  }

  read(slice: DocumentSlice): SliceData {
    const { rows, whole } = slice;
    const documents = this.#documents;
    const { out } = this.#transcoder;
    const fields = slice.columns.map((column) =>
      'name' in column ? new FieldColumn(column, rows) : undefined,
    );
    this.#fields = fields.filter((field) => field !== undefined);
    this.#whole = whole;
    this.#warnings = new Set();
    const offsets = new Int32Array(rows + 1);
    documents.open(slice);
    out.end = 0;
    if (whole) out.reserve(slice.bytes);
    while (documents.next()) {
      const start = out.end;
      if (!documents.isRejected) this.#transcode(slice.origin);
      if (documents.isRejected || !whole) out.end = start;
      offsets[documents.row + 1] = out.end;
      for (const field of this.#fields) field.endRow(documents.row, documents.isRejected);
    }
    const columns = slice.columns.map((column, i): SourceColumn => {
      if ('constant' in column) return repeatedText(column.constant, rows);
      return fields[i]?.finish() ?? { kind: 'binary', offset: 0, offsets, bytes: out.bytes };
    });
    return { columns, lines: documents.lines(), warnings: [...this.#warnings], release() {} };
  }

  #transcode(origin: string): void {
    const documents = this.#documents;
    const { out } = this.#transcoder;
    const start = out.end;
    this.#awaited = this.#fields.length;
    this.#hasId = false;
    out.loss = undefined;
    try {
      this.#transcoder.append(documents.bytes, documents.start, documents.end);
    } catch (error) {
      if (!(error instanceof DocumentFault)) throw error;
      return documents.reject(`cannot be stored, since ${error.message}`);
    }
    for (const field of this.#fields)
      if (field.request.as === 'id' && !field.isFound)
        field.addDigest(origin, out.bytes.subarray(start, out.end));
  }

  /** Returns true once a reading of keys alone has all that it needs. */
  #takeField(element: number, jsonStart: number, jsonEnd: number): boolean {
    const { out } = this.#transcoder;
    const { bytes } = out;
    const [fields, whole] = [this.#fields, this.#whole];
    for (let i = 0; i < fields.length; i++) {
      if (fields[i].isFound || !hasName(bytes, element, fields[i].name)) continue;
      fields[i].add(out, element, this.#documents.bytes, jsonStart, jsonEnd);
      this.#awaited--;
    }
    if (!whole) return this.#awaited === 0;
    if (hasName(bytes, element, ID) && whole.keepsId) {
      if (this.#hasId) throw new DocumentFault('it has _id twice');
      this.#hasId = true;
      refuseAsKey('_id', bytes[element]);
      if (bytes[element] === BSON_TAG.document) refuseOperators(bytes, valueStart(bytes, element));
    }
    if (out.loss !== undefined && this.#warnings.size < MAX_LOSSES) {
      const name = elementName(bytes, element);
      const isStored = whole.only?.includes(name) !== false && !whole.except.includes(name);
      if (isStored) this.#warnings.add(describeLoss(out.loss, name));
    }
    out.loss = undefined;
    return false;
  }
}
