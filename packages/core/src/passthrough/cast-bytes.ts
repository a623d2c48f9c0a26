import { invalidCell } from '../bad-cells.ts';
import type { DataType } from '../data-type.ts';
import { parseInterval } from '../interval.ts';
import { cellText, isNullAt, spelledColumn, type SourceColumn } from '../source-column.ts';

type Bytes = SourceColumn & { kind: 'text' | 'binary' | 'uuid' };

const UUID = /^[\da-f]{8}(-?)[\da-f]{4}\1[\da-f]{4}\1[\da-f]{4}\1[\da-f]{12}$/i;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The column's faults, with each cell that `accepts` does not. */
function faultsOf(column: Bytes, expected: string, accepts: (index: number) => boolean): Map<number, string> {
  const faults = new Map(column.faults);
  for (let index = column.offset; index < column.offsets.length - 1; index++) {
    if (!isNullAt(column, index) && !faults.has(index) && !accepts(index))
      faults.set(index, invalidCell(column, index, expected));
  }
  return faults;
}

/** Takes 32 hex digits, with or without dashes and braces. A binary cell may also be the 16 bytes themselves. */
function toUuids(column: Bytes): SourceColumn {
  const { offset, validity, offsets } = column;
  const bytes = new Uint8Array((offsets.length - 1) * 16);
  const faults = faultsOf(column, 'a valid uuid', (index) => {
    if (column.kind === 'binary' && offsets[index + 1] - offsets[index] === 16) {
      bytes.set(column.bytes.subarray(offsets[index], offsets[index + 1]), index * 16);
      return true;
    }
    const text = cellText(column, index)
      .trim()
      .replace(/^\{(.*)\}$/, '$1');
    if (!UUID.test(text)) return false;
    const digits = text.replaceAll('-', '');
    for (let i = 0; i < 16; i++) bytes[index * 16 + i] = parseInt(digits.slice(2 * i, 2 * i + 2), 16);
    return true;
  });
  return { kind: 'uuid', offset, validity, faults, bytes, offsets: offsets.map((_, i) => i * 16) };
}

/** Casts among text, bytes and the types that are held as one of them. A cell that does not fit becomes a fault. */
export function castBytes(column: Bytes, { kind }: DataType): SourceColumn {
  if (column.stored?.kind === kind) return column.stored;
  if (kind === 'uuid') return column.kind === 'uuid' ? column : toUuids(column);
  if (column.kind === 'uuid') {
    return kind === 'text'
      ? spelledColumn(column, column.offsets.length - 1, (index) => cellText(column, index))
      : { ...column, kind: 'binary' };
  }
  if (column.kind !== 'text' || (kind !== 'json' && kind !== 'interval')) return column;
  if (column.syntax === kind) return column;
  const parse = kind === 'json' ? isJson : parseInterval;
  const expected = kind === 'json' ? 'valid JSON' : 'a valid interval';
  const faults = faultsOf(column, expected, (index) => Boolean(parse(cellText(column, index))));
  return { ...column, syntax: kind, faults };
}
