import type { Dialect, RecordScanner } from './scanner.ts';

// Lines among a file's rows that are not data: what a database's shell prints, and the headers of joined files.

export const OPENING_BRACKET = 0x28;
const DASH = 0x2d;

/** Whether the scanned record is the count that sqlcmd or psql prints after the rows, such as `(3 rows affected)`. */
export function isRowCount({ fields, starts, ends, quoted }: RecordScanner, bytes: Uint8Array): boolean {
  if (fields !== 1 || bytes[starts[0]] !== OPENING_BRACKET || quoted[0] === 1) return false;
  const text = String.fromCharCode(...bytes.subarray(starts[0], Math.min(ends[0], starts[0] + 60)));
  return /^\(\d+ row(s|\(s\))?( affected)?\) *$/.test(text);
}

/** Whether cells underline these names. A row of single dashes under longer names is data. */
export function isUnderline(cells: readonly string[], names: readonly string[]): boolean {
  return (
    cells.length === names.length &&
    cells.some((cell) => cell.includes('--') || cell.includes('==')) &&
    cells.every(
      (cell, i) => /^(-*|=*)$/.test(cell.trim()) && cell.trim().length >= Math.min(names[i].trim().length, 3),
    )
  );
}

/**
 * The one name that picks out the few rows that may be the header once more. It is not the first, which may follow a
 * byte-order mark. So in a file of one column, where a value may well equal the name, no row is taken for the header.
 */
export function headerClue({ header = [] }: Dialect): { field: number; name: Uint8Array } | undefined {
  const field = header.findLastIndex((name) => name !== '' && !/["\\]/.test(name));
  return field < 1 ? undefined : { field, name: Buffer.from(header[field]) };
}

/** Makes a test of whether the scanner's row is the header, or its underline, once more. */
export function repeatedHeaderTest(scanner: RecordScanner): (bytes: Buffer) => boolean {
  const { header = [], underlined } = scanner.dialect;
  const clue = headerClue(scanner.dialect);
  if (!clue) return () => false;
  const { field, name } = clue;
  // After a byte-order mark, the scanner takes quotes for text.
  const bare = (cell: string): string => cell.trim().replace(/^"(.*)"$/, '$1');
  return (bytes) => {
    if (underlined && bytes[scanner.starts[field]] === DASH) return isUnderline(scanner.cells(bytes), header);
    return (
      scanner.holds(bytes, field, name) &&
      header.every((one, i) => bare(scanner.cell(bytes, i)) === bare(one))
    );
  };
}
