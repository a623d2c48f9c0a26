import { bitAt, type SourceColumn, type SourceValues } from '@tripline/core';

function takeBits(bits: Uint8Array, indexes: Int32Array): Uint8Array {
  const taken = new Uint8Array(Math.ceil(indexes.length / 8));
  indexes.forEach((index, row) => (taken[row >>> 3] |= bitAt(bits, index) << (row & 7)));
  return taken;
}

/** For cells of varying length: their new offsets, and the indexes of their bytes or items. */
function takeSpans(from: Int32Array, indexes: Int32Array): { offsets: Int32Array; inner: Int32Array } {
  const offsets = new Int32Array(indexes.length + 1);
  indexes.forEach((index, row) => (offsets[row + 1] = offsets[row] + from[index + 1] - from[index]));
  const inner = new Int32Array(offsets[indexes.length]);
  indexes.forEach((index, row) => {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) inner[at] = from[index] + at - offsets[row];
  });
  return { offsets, inner };
}

function takeItems<T extends { [index: number]: number | bigint }>(
  values: T,
  indexes: Int32Array,
  width = 1,
): T {
  const taken = new (values.constructor as new (length: number) => T)(indexes.length * width);
  const slots: Record<number, number | bigint> = taken;
  indexes.forEach((index, row) => {
    for (let i = 0; i < width; i++) slots[row * width + i] = values[index * width + i];
  });
  return taken;
}

function plainBytes({ buffer, byteOffset, length }: Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

/** `indexes` include the column's offset. */
function takeValues(column: SourceColumn, indexes: Int32Array): SourceValues {
  switch (column.kind) {
    case 'null':
      return column;
    case 'boolean':
      return { kind: 'boolean', bits: takeBits(column.bits, indexes) };
    case 'decimal':
      return { ...column, bytes: takeItems(plainBytes(column.bytes), indexes, column.width) };
    case 'text':
    case 'binary':
    case 'uuid': {
      const { offsets, inner } = takeSpans(column.offsets, indexes);
      return { ...column, offsets, bytes: takeItems(plainBytes(column.bytes), inner) };
    }
    case 'list': {
      const { offsets, inner } = takeSpans(column.offsets, indexes);
      return { kind: 'list', offsets, items: takeRows(column.items, inner) };
    }
    case 'map': {
      const { offsets, inner } = takeSpans(column.offsets, indexes);
      return {
        kind: 'map',
        offsets,
        keys: takeRows(column.keys, inner),
        items: takeRows(column.items, inner),
      };
    }
    case 'struct':
      return { ...column, children: column.children.map((child) => takeRows(child, indexes)) };
    default:
      return { ...column, values: takeItems(column.values, indexes) } as SourceValues;
  }
}

/** A copy of a Parquet column with only these rows, counted from its first. */
export function takeRows(column: SourceColumn, rows: Int32Array): SourceColumn {
  const { offset, validity, faults, stored, codes } = column;
  const indexes = rows.map((row) => row + offset);
  const keptFaults = new Map<number, string>();
  if (faults?.size)
    indexes.forEach((index, row) => faults.has(index) && keptFaults.set(row, faults.get(index) as string));
  return {
    ...takeValues(column, indexes),
    offset: 0,
    validity: validity && takeBits(validity, indexes),
    faults: faults && keptFaults,
    stored: stored && takeRows(stored, rows),
    codes: codes && takeItems(codes, indexes),
  };
}
