// Runs in a thread: takes a file's rows where a destination's encoder would, and makes records of them.
import { serialize } from 'node:v8';
import { outputColumns, type Chunk } from '@tripline/core';
import type { Encoded, Encoder, Encoding, Task } from '../task/task.ts';
import { ColumnRows, type GivenColumn, type StoredColumn } from './column-rows.ts';
import type { Conversions } from './contract.ts';
import { FileDocuments } from './document-rows.ts';
import { Cells, RecordWriter, type Matching, type Rows } from './records.ts';
import type { Value } from './values/value.ts';
import { vectorColumn } from './values/vector-column.ts';

export interface FileEncoding extends Encoding {
  readonly codec: 'verify';
  readonly conversions: Conversions;
  readonly matching: Matching;
  /** For each output column, the table's. Null for one that is not compared. */
  readonly stored: readonly (StoredColumn | null)[];
  readonly load: number;
  readonly attempt: number;
  /** Set where the key is the `_id` that tripline made of this and the row's number. */
  readonly loadId?: string;
  /** The rows that the destination refused. */
  readonly refused: readonly number[];
  /** With these, the batch is those rows as `ShownRow`s in V8's serialisation, and has no records. */
  readonly shown?: readonly number[];
}

export interface ShownRow {
  readonly row: number;
  readonly line?: number;
  readonly values: ReadonlyMap<string, Value>;
  /** As in `Cells`. */
  readonly cells: Int32Array;
}

/** The label of a batch in which some document had no `_id`. */
export const MADE_IDS = 'made ids';

export function fileEncoder(task: Task): Encoder {
  const { table, range, rowFilter } = task;
  const { conversions, matching, stored, load, attempt, loadId, refused, shown } =
    task.encoding as FileEncoding;
  const types = outputColumns(table).map(({ type }) => type);
  const records = new RecordWriter(matching, attempt);
  const [skipped, wanted] = [new Set(refused), shown && new Set(shown)];
  const found: ShownRow[] = [];
  let [count, hasMadeIds] = [0, false];

  /** The rows of a chunk of columns are counted from its start. */
  function columnRows({ passthrough, fields, start, kept }: Chunk): Rows {
    const columns = [
      ...passthrough.map((column) => ({
        ...column,
        offset: column.offset + start,
        stored: column.stored && { ...column.stored, offset: column.stored.offset + start },
      })),
      ...fields.map((field) => vectorColumn(field, kept[kept.length - 1] + 1)),
    ];
    const given = columns.flatMap((column, i): GivenColumn[] => {
      const reading = { dateOrder: table.dateOrder, ...task.passthrough.at(i)?.reading };
      return stored[i] ? [{ column, type: types[i], stored: stored[i], reading }] : [];
    });
    return new ColumnRows(given, conversions);
  }

  return {
    append(chunk) {
      if (chunk.kept.length === 0) return;
      const documents =
        table.documents && new FileDocuments(chunk, table, table.documents, rowFilter?.superseded);
      const rows = documents ?? columnRows(chunk);
      for (const position of chunk.kept) {
        const [number, row] = [chunk.firstRow + position, documents ? chunk.start + position : position];
        if (skipped.has(number) || wanted?.has(number) === false) continue;
        count++;
        if (wanted) {
          const cells = new Cells(matching);
          cells.read(rows, row);
          const line = chunk.lines?.[chunk.start + position];
          found.push({
            row: number,
            line,
            values: rows.values(row),
            cells: cells.words.slice(0, cells.length),
          });
        } else if (loadId === undefined) records.add(rows, row, load, number);
        else
          records.add(rows, row, load, number, {
            kind: 'objectId',
            value: loadId + number.toString(16).padStart(10, '0'),
          });
      }
      hasMadeIds ||= documents?.hasMadeIds === true;
    },
    finish(): Encoded {
      const bytes = wanted ? new Uint8Array(serialize(found)) : new Uint8Array(records.finish().buffer);
      const { firstRow } = range;
      const batch = {
        bytes,
        rows: count,
        firstRow,
        lastRow: firstRow + range.rows - 1,
        label: hasMadeIds ? MADE_IDS : undefined,
      };
      return { batches: [batch], buffer: new SharedArrayBuffer(0), warnings: [] };
    },
  };
}
