import { repeatedText, type SourceColumn } from '@tripline/core';
import type { SliceData } from '@tripline/engine/task/index';
import { changedWhileRead, faultColumn } from '../text/line-faults.ts';
import { openSliceBytes } from '../slice-bytes.ts';
import { PlainRows } from './plain-rows.ts';
import { repeatedHeaderTest } from './printed-lines.ts';
import { RecordReader } from './records.ts';
import { LF, type Dialect, type RecordScanner } from './scanner.ts';
import type { CsvSlice } from './slice.ts';
import { OVERRUN, TextColumnBuilder } from './text-column.ts';

const QUOTED_LINE_BYTES = 300;

function addRow(
  row: number,
  scanner: RecordScanner,
  text: Buffer,
  view: DataView,
  fields: readonly number[],
  builders: readonly TextColumnBuilder[],
): void {
  const { starts, ends, quoted } = scanner;
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i];
    if (quoted[field] === 1) builders[i].markQuoted(row);
    if (starts[field] === ends[field]) builders[i].addNull(row);
    else if (quoted[field] === 0) builders[i].add(row, view, starts[field], ends[field]);
    else builders[i].addEscaped(row, text, starts[field], ends[field], scanner.dialect.backslashes);
  }
}

/** `addRow`, or a slower one for a dialect with words for null or with escapes outside quotes. */
function rowAdder({ nulls, literalQuotes, backslashes }: Dialect): typeof addRow {
  const hasBareEscapes = literalQuotes && backslashes;
  if (!nulls && !hasBareEscapes) return addRow;
  const words = ['', ...(nulls ?? []), ...(hasBareEscapes ? ['\\N'] : [])].map((word) => Buffer.from(word));
  return (row, scanner, text, view, fields, builders) => {
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const [start, end] = [scanner.starts[field], scanner.ends[field]];
      if (scanner.quoted[field] === 1) {
        builders[i].markQuoted(row);
        builders[i].addEscaped(row, text, start, end, backslashes);
      } else if (words.some((word) => scanner.holds(text, field, word))) builders[i].addNull(row);
      else if (hasBareEscapes) builders[i].addBackslashed(row, text, start, end);
      else builders[i].add(row, view, start, end);
    }
  };
}

function problemOf({ kind, fields }: RecordReader, width: number): string {
  if (kind === 'row') return 'repeats the header';
  if (fields === 0) return 'has a quote that is not closed';
  return `has ${fields} field${fields === 1 ? '' : 's'}, and the header has ${width}`;
}

function describeFault(records: RecordReader, width: number, line: Buffer): Buffer {
  const problem = problemOf(records, width);
  return Buffer.from(`the line ${problem}: ${line.toString('utf8', 0, QUOTED_LINE_BYTES).trimEnd()}`);
}

/** Splits slices into columns of text, one at a time. Each one's columns are valid until the next is read. */
export class CsvSliceReader {
  #text = Buffer.alloc(0);
  readonly #builders: TextColumnBuilder[] = [];

  read(slice: CsvSlice): SliceData {
    const { rows, columns } = slice;
    const fields = [...new Set(columns.flatMap((column) => ('field' in column ? column.field : [])))];
    const builders = fields.map((_, i) => (this.#builders[i] ??= new TextColumnBuilder()));
    for (const builder of builders) builder.begin(rows);
    this.#load(slice);
    const lines = this.#split(slice, fields, builders);
    const finished = new Map(fields.map((field, i) => [field, builders[i].finish(rows)]));
    return {
      columns: columns.map((column) =>
        'field' in column
          ? (finished.get(column.field) as SourceColumn)
          : repeatedText(column.constant, rows),
      ),
      lines,
      release() {},
    };
  }

  #load(slice: CsvSlice): void {
    const { position, bytes } = slice;
    if (this.#text.length < bytes + OVERRUN)
      this.#text = Buffer.allocUnsafeSlow(Math.ceil(bytes * 1.25) + OVERRUN);
    const source = openSliceBytes(slice);
    try {
      if (!source.read(this.#text.subarray(0, bytes), position)) throw changedWhileRead();
    } finally {
      source.close();
    }
    this.#text.fill(LF, bytes, bytes + OVERRUN);
  }

  #split(
    slice: CsvSlice,
    fields: readonly number[],
    builders: readonly TextColumnBuilder[],
  ): SliceData['lines'] {
    const { bytes: end, rows, width, dialect } = slice;
    const text = this.#text;
    const view = new DataView(text.buffer, text.byteOffset, text.length);
    const plain = PlainRows.of(dialect, width, Math.max(rows, slice.skip));
    const records = new RecordReader(dialect, width);
    const [add, repeatsHeader] = [rowAdder(dialect), repeatedHeaderTest(records.scanner)];
    const numbers = new Float64Array(rows);
    const faults = new Map<number, Buffer>();
    for (let at = 0, row = -slice.skip, line = slice.line; row < rows;) {
      if (at >= end) throw changedWhileRead();
      plain?.scan(text, view, at, end, row < 0 ? -row : rows - row);
      if (plain && plain.rows > 0) {
        if (row >= 0) {
          for (let i = 0; i < fields.length; i++) builders[i].addBlock(row, view, plain, fields[i]);
          for (let i = 0; i < plain.rows; i++) numbers[row + i] = line + i;
        }
        at = plain.next;
        row += plain.rows;
        line += plain.rows;
        continue;
      }
      const start = at;
      at = records.read(text, start, end, true);
      if (records.kind !== 'blank' && row >= 0) {
        numbers[row] = line;
        if (records.kind === 'row' && !repeatsHeader(text))
          add(row, records.scanner, text, view, fields, builders);
        else {
          faults.set(row, describeFault(records, width, text.subarray(start, at)));
          for (const builder of builders) builder.addNull(row);
        }
      }
      if (records.kind !== 'blank') row++;
      line += records.scanner.lines;
    }
    return { numbers, faults: faultColumn(faults, rows) };
  }
}
