export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export type DecimalMark = '.' | ',';

/** What has to be known of a whole column before any one cell can be read. */
export interface Reading {
  /** Absent if inference saw no date such as 01/02/2024. A later date of that form must then be unambiguous. */
  readonly dateOrder?: DateOrder;
  /** Default: a point. */
  readonly decimal?: DecimalMark;
  /** The time zone that was saved with a column of instants. */
  readonly timeZone?: string;
}

/** What one file showed of how a column is written. Ledgers store these, so add fields and never change the old. */
export interface Precedent {
  /** The orders that its dates allow. */
  readonly dateOrders?: readonly DateOrder[];
  readonly decimal?: DecimalMark;
  /** The mark that is usual in such a file. One with semicolons says nothing of one with commas. */
  readonly usualDecimal?: DecimalMark;
}

/** What other files showed. */
export interface Precedents {
  /** Of a column of the same name: in the run's files, and then in the table's earlier loads. */
  readonly sameColumn: readonly (readonly Precedent[])[];
  readonly anyColumn: readonly Precedent[];
}

export const NO_PRECEDENTS: Precedents = { sameColumn: [], anyColumn: [] };

/** How programs write "no value" among numbers and times. Others, such as `n/a` and `#DIV/0!`, are unreadable. */
const NULL_WORDS = new Set(['', 'NA', 'NaT', 'None', 'NULL', 'null', 'Null', '<NA>', '\\N']);

export function meansNull(trimmed: string): boolean {
  return NULL_WORDS.has(trimmed);
}

const BOOLEAN_WORDS = new Map([
  ...['true', 't', 'yes', 'y', '1', '1.0'].map((word) => [word, 1] as const),
  ...['false', 'f', 'no', 'n', '0', '0.0'].map((word) => [word, 0] as const),
]);

export function parseBoolean(trimmed: string): number | undefined {
  return BOOLEAN_WORDS.get(trimmed.toLowerCase());
}

/** Four bytes as one number, with any letters in lower case. */
function lowerWord(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3] | 0x20202020;
}

const [TRUE, FALS, ALSE] = ['true', 'fals', 'alse'].map((word) =>
  lowerWord(new TextEncoder().encode(word), 0),
);

/** Reads `true` or `false`, in any case, straight from its bytes. Gives -1 to leave the cell to `parseBoolean`. */
export function plainBoolean(bytes: Uint8Array, start: number, end: number): number {
  if (end - start === 4) return lowerWord(bytes, start) === TRUE ? 1 : -1;
  return end - start === 5 && lowerWord(bytes, start) === FALS && lowerWord(bytes, start + 1) === ALSE
    ? 0
    : -1;
}
