import { repeatedText, type SourceColumn } from '@tripline/core';
import { changedWhileRead } from '../text/line-faults.ts';
import type { ColumnBuilder } from './columns/builder.ts';
import { builderFor } from './columns/nested.ts';
import type { SliceDocuments } from './documents.ts';
import { FieldNames, repeatedName } from './field-names.ts';
import type { JsonSlice } from './slice.ts';
import { Tape } from './tape.ts';

/** Reads the fields of an open slice's documents as columns. A rejected row is null in all of them. */
export function readColumns(
  documents: SliceDocuments,
  { columns, fields = [], rows }: JsonSlice,
): SourceColumn[] {
  const builders = columns.map((column) => ('field' in column ? builderFor(column.type) : undefined));
  for (const builder of builders) builder?.reserve(rows);
  // A pipeline may read one field twice: as its own column, and to pass it through.
  const readers = fields.map((): ColumnBuilder[] => []);
  columns.forEach(
    (column, i) => 'field' in column && readers[column.field].push(builders[i] as ColumnBuilder),
  );

  const [tape, names] = [new Tape(), new FieldNames(fields)];
  const indexes: number[] = [];
  while (documents.next()) {
    if (documents.isRejected) continue;
    if (!tape.read(documents.bytes, documents.start, documents.end)) {
      documents.reject();
      continue;
    }
    const repeated = repeatedName(tape, names, indexes);
    if (repeated !== undefined)
      documents.reject(`has the field ${JSON.stringify(repeated.slice(0, 60))} twice`);
    else setRow(documents.row, tape, indexes, readers);
  }
  return columns.map((column, i) =>
    'field' in column ? (builders[i] as ColumnBuilder).finish(rows) : repeatedText(column.constant, rows),
  );
}

function setRow(
  row: number,
  tape: Tape,
  indexes: readonly number[],
  readers: readonly ColumnBuilder[][],
): void {
  const { nexts } = tape;
  for (let name = 1, i = 0; name < nexts[0]; name = nexts[name + 1], i++) {
    if (indexes[i] < 0) throw changedWhileRead();
    for (const builder of readers[indexes[i]]) builder.set(row, tape, name + 1);
  }
}
