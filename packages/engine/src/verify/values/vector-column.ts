import { copyBytes, type SourceColumn, type Vector } from '@tripline/core';

const WORD = 2 ** 32;

function int64s(
  rows: number,
  wholeAt: (row: number) => number,
  restAt: (row: number) => number,
): BigInt64Array {
  const values = new BigInt64Array(rows);
  const words = new Int32Array(values.buffer);
  for (let row = 0; row < rows; row++) {
    const whole = wholeAt(row);
    const high = Math.floor(whole / WORD);
    const low = whole - high * WORD + restAt(row);
    words[2 * row] = low;
    words[2 * row + 1] = high + Math.floor(low / WORD);
  }
  return values;
}

/** The first rows of a pipeline's field as a column, so that fields are compared as any other column is. */
export function vectorColumn(vector: Vector, rows: number): SourceColumn {
  const validity = new Uint8Array((rows + 7) >>> 3);
  const base = { offset: 0, validity };
  if (vector.type === 'string') {
    const { starts, lengths } = vector;
    const offsets = new Int32Array(rows + 1);
    for (let row = 0; row < rows; row++) offsets[row + 1] = offsets[row] + Math.max(lengths[row], 0);
    const bytes = new Uint8Array(offsets[rows]);
    for (let row = 0; row < rows; row++) {
      if (lengths[row] < 0) continue;
      validity[row >>> 3] |= 1 << (row & 7);
      copyBytes(vector.bytes, starts[row], lengths[row], bytes, offsets[row]);
    }
    return { ...base, kind: 'text', offsets, bytes };
  }
  const values = vector.values.subarray(0, rows);
  for (let row = 0; row < rows; row++) if (!Number.isNaN(values[row])) validity[row >>> 3] |= 1 << (row & 7);
  switch (vector.type) {
    case 'double':
      return { ...base, kind: 'float', values };
    case 'int32':
      return { ...base, kind: 'integer', values: new Int32Array(values) };
    case 'date':
      return {
        ...base,
        kind: 'date',
        values: new Int32Array(values.map((ms) => Math.floor(ms / 86_400_000))),
      };
    case 'int64':
      return {
        ...base,
        kind: 'integer',
        values: int64s(
          rows,
          (row) => values[row],
          (row) => vector.remainders?.[row] ?? 0,
        ),
      };
    case 'timestamp': {
      // Whole seconds times a million are exact in a double, far beyond the years that microseconds alone would reach.
      const secondsAt = (row: number): number => Math.floor(values[row] / 1000);
      const restAt = (row: number): number => Math.round((values[row] - secondsAt(row) * 1000) * 1000);
      return {
        ...base,
        kind: 'timestamp',
        unit: 'microsecond',
        values: int64s(rows, (row) => secondsAt(row) * 1e6, restAt),
      };
    }
    case 'boolean': {
      const bits = new Uint8Array(validity.length);
      for (let row = 0; row < rows; row++) if (values[row] === 1) bits[row >>> 3] |= 1 << (row & 7);
      return { ...base, kind: 'boolean', bits };
    }
  }
}
