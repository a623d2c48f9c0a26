import { isAscii } from 'node:buffer';
import { parseNumber, parseTime } from '@tripline/core';
import { isRowCount } from './printed-lines.ts';
import { INCOMPLETE, RecordScanner, type Dialect } from './scanner.ts';

export interface Position {
  /** The byte, in UTF-8. */
  readonly start: number;
  readonly line: number;
}

export interface Row extends Position {
  readonly cells: readonly string[];
  /** 1 for each cell that had quotes. */
  readonly quoted: readonly number[];
  /** The number of cells that are not empty, and the number of cells up to the last such one. */
  readonly filled: number;
  readonly width: number;
  /** Where the following record begins. */
  readonly next: Position;
}

/** A file's first rows, as one dialect reads them. */
export interface Sample {
  readonly dialect: Dialect;
  /** Empty rows are left out. */
  readonly rows: readonly Row[];
  /** The lines whose quotes do not pair up. */
  readonly faults: readonly number[];
}

const SAMPLED_ROWS = 200;
/** About what those rows take. */
const SAMPLED_BYTES = 32 << 10;

function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

/** `text` has one more line feed after its end. */
export function sample(
  text: Buffer,
  from: Position,
  isWhole: boolean,
  dialect: Dialect,
  maxRows: number = SAMPLED_ROWS,
): Sample {
  const scanner = new RecordScanner(dialect);
  const end = text.length - 1;
  const head = text.subarray(0, SAMPLED_BYTES);
  const ascii = from.start < head.length && isAscii(head) ? head.toString('latin1') : '';
  const rows: Row[] = [];
  const faults: number[] = [];
  for (let { start, line } = from; start < end && rows.length + faults.length < maxRows;) {
    const next = { start: scanner.scan(text, start, end, isWhole), line: line + scanner.lines };
    if (next.start === INCOMPLETE) break;
    if (scanner.fields === 0) faults.push(line);
    else if (!scanner.isBlankFrom(text, 0) && !(rows.length > 0 && isRowCount(scanner, text))) {
      const cells = scanner.cells(text, ascii);
      rows.push({
        cells,
        quoted: scanner.quoted.slice(0, cells.length),
        filled: cells.reduce((count, cell) => count + Number(isFilled(cell)), 0),
        width: cells.findLastIndex(isFilled) + 1,
        start,
        line,
        next,
      });
    }
    ({ start, line } = next);
  }
  return { dialect, rows, faults };
}

/** Of whole numbers. */
export function median(values: readonly number[]): number {
  return new Int32Array(values).sort()[values.length >> 1] ?? 0;
}

/** Whether a cell is a number or a time, and so is unlikely to be a name. */
export function isValue(cell: string): boolean {
  const text = cell.trim();
  return (
    /\d/.test(text) && (parseNumber(text, '.') ?? parseNumber(text, ',') ?? parseTime(text)) !== undefined
  );
}
