// The only reading of the server. It keeps the documents, so the columns are later built from the very values whose
// types it saw, whatever has been written to the collection meanwhile.
import { viewsOf } from '@tripline/core';
import { valueEnd } from '@tripline/core/bson';
import type { ScanStep, ScanThread } from '@tripline/engine';
import type { MongoAddress } from '../address.ts';
import { MongoConnection } from '../connection.ts';
import type { Query } from './cursor.ts';
import { FieldShape, type Shape } from './field-shape.ts';
import { FieldSplitter, type RawColumn } from './field-splitter.ts';
import { OwnIds, type OwnIdRule } from './own-ids.ts';
import { ScanSource } from './source.ts';
import { holdRows, spoolRows, type SpooledRows } from './spooled-rows.ts';

export interface SurveyStep extends ScanStep {
  readonly address: MongoAddress;
  readonly query: Query;
  readonly ownIds: OwnIdRule;
  readonly maxStructFields: number;
  /** The file for its rows. */
  readonly path: string;
}

export interface Survey {
  /** In the order in which the fields were met. */
  readonly shapes: ReadonlyMap<string, Shape>;
  /** Some document has an `_id` that tripline did not make. */
  readonly hasOtherIds: boolean;
  readonly spooled: readonly SpooledRows[];
}

/** A step with less than this returns its rows. */
const MAX_HELD_BYTES = 64 << 10;

function hasOtherId(ownIds: OwnIds, { tags, values }: RawColumn): boolean {
  const from = viewsOf(values);
  for (let row = 0, at = 0; row < tags.length; at = valueEnd(from.bytes, tags[row++], at))
    if (tags[row] !== 0 && !ownIds.has(from, tags[row], at)) return true;
  return false;
}

export async function surveyDocuments(step: SurveyStep, thread: ScanThread): Promise<Survey> {
  const { address, query, path } = step;
  const connection = await thread.keep(
    `mongodb ${address.uri} ${address.database} ${address.table}`,
    () => MongoConnection.open(address, new AbortController().signal),
    (opened) => opened.close(),
  );
  const splitter = new FieldSplitter(query.fields);
  const ownIds = new OwnIds(step.ownIds);
  const shapes = new Map<string, FieldShape>();
  const spooled: SpooledRows[] = [];
  let hasOtherIds = false;
  let position = 0;

  const flush = (): void => {
    const columns = splitter.columns();
    for (const column of columns) {
      const shape = shapes.get(column.name) ?? FieldShape.ofColumn(step.maxStructFields);
      shapes.set(column.name, shape);
      shape.addAll(column.tags, viewsOf(column.values));
      if (column.name === '_id') hasOtherIds ||= hasOtherId(ownIds, column);
    }
    const { rows } = splitter;
    const isSmall = columns.reduce((sum, { values }) => sum + values.length + rows, 0) < MAX_HELD_BYTES;
    const kept = isSmall ? holdRows(rows, columns) : spoolRows(rows, columns, path, position);
    if (!isSmall) position += kept.length;
    spooled.push(kept);
    splitter.clear();
  };

  for await (const batch of new ScanSource(connection).batches(query)) {
    for (let next = 0; next < batch.starts.length;) {
      next = splitter.add(batch, next);
      if (splitter.isFull) flush();
    }
  }
  if (splitter.rows > 0) flush();
  return { shapes, hasOtherIds, spooled };
}
