import { bitAt, NULL_COLUMN, type SourceColumn } from '@tripline/core';
import type { ColumnBatch, Sink, SinkSpec } from './contract.ts';

/** The sink that returns the batches themselves. Their columns own their memory, and start at offset 0. */
export const COLUMNS_SINK: SinkSpec<ColumnBatch[]> = { sink: 'columns' };

export function columnsSink(): Sink<ColumnBatch[]> {
  const batches: ColumnBatch[] = [];
  return {
    append: ({ rows, columns }) =>
      batches.push({ rows, columns: columns.map((one) => copyColumn(one, 0, rows)) }),
    finish: () => batches,
  };
}

/** A Buffer's `slice` would not copy. */
function copyBytes(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.subarray(start, end));
}

function copyBits(bits: Uint8Array, start: number, count: number): Uint8Array {
  if (start % 8 === 0) return copyBytes(bits, start / 8, (start + count + 7) >>> 3);
  const copy = new Uint8Array((count + 7) >>> 3);
  for (let i = 0; i < count; i++) copy[i >>> 3] |= bitAt(bits, start + i) << (i & 7);
  return copy;
}

/** Some rows of a column, in memory of their own. */
export function copyColumn(column: SourceColumn, firstRow: number, rows: number): SourceColumn {
  if (column.kind === 'null') return NULL_COLUMN;
  const start = column.offset + firstRow;
  const end = start + rows;
  const base = { offset: 0, validity: column.validity && copyBits(column.validity, start, rows) };
  if ('values' in column) {
    const unit = column.kind === 'timestamp' && { unit: column.unit };
    return { ...base, ...unit, kind: column.kind, values: column.values.slice(start, end) } as SourceColumn;
  }
  if (column.kind === 'boolean')
    return { ...base, kind: 'boolean', bits: copyBits(column.bits, start, rows) };
  if (column.kind === 'decimal') {
    const { kind, width, scale } = column;
    return { ...base, kind, width, scale, bytes: copyBytes(column.bytes, start * width, end * width) };
  }
  if (column.kind === 'struct') {
    const children = column.children.map((child) => copyColumn(child, start, rows));
    return { ...base, kind: 'struct', names: column.names, children };
  }
  const [first, last] = rows === 0 ? [0, 0] : [column.offsets[start], column.offsets[end]];
  const offsets = new Int32Array(rows + 1);
  for (let i = 1; i <= rows; i++) offsets[i] = column.offsets[start + i] - first;
  if ('bytes' in column) {
    const syntax = column.kind === 'text' && column.syntax && { syntax: column.syntax };
    return { ...base, ...syntax, kind: column.kind, offsets, bytes: copyBytes(column.bytes, first, last) };
  }
  const items = copyColumn(column.items, first, last - first);
  if (column.kind === 'list') return { ...base, kind: 'list', offsets, items };
  return { ...base, kind: 'map', offsets, items, keys: copyColumn(column.keys, first, last - first) };
}
