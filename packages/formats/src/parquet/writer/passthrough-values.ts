import { TICKS_A_SECOND, bitAt, type IntegerArray, type SourceColumn, type TimeUnit } from '@tripline/core';
import { withCapacity } from './byte-sink.ts';
import { ByteValues } from './byte-values.ts';
import type { ChunkWriter } from './chunk-writer.ts';
import { KnownCodes } from './known-codes.ts';
import { WideDecimalValues, type BooleanValues, type UuidValues } from './plain-values.ts';
import { WordValues } from './word-values.ts';

let lengths = new Int32Array(0);

function addWords(
  target: WordValues,
  values: IntegerArray | Float32Array | Float64Array,
  positions: Int32Array,
): void {
  const words = target.reserve(positions.length);
  const at = target.count;
  const source =
    values.BYTES_PER_ELEMENT < 4
      ? (values as Int16Array)
      : new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  if (target.width === 1) {
    for (let i = 0; i < positions.length; i++) words[at + i] = source[positions[i]];
  } else {
    for (let i = 0; i < positions.length; i++) {
      words[(at + i) * 2] = source[positions[i] * 2];
      words[(at + i) * 2 + 1] = source[positions[i] * 2 + 1];
    }
  }
  target.count += positions.length;
}

function addMicroseconds(
  writer: ChunkWriter,
  values: BigInt64Array,
  unit: TimeUnit,
  positions: Int32Array,
): void {
  const target = writer.values as WordValues;
  if (unit === 'microsecond') return addWords(target, values, positions);
  const converted = new BigInt64Array(target.reserve(positions.length).buffer);
  const factor = TICKS_A_SECOND.microsecond / TICKS_A_SECOND[unit];
  for (let i = 0; i < positions.length; i++) {
    const value = values[positions[i]];
    if (unit === 'nanosecond') {
      const rest = value % 1000n;
      if (rest !== 0n) writer.lostDigits = true;
      converted[target.count++] = rest < 0n ? value / 1000n - 1n : value / 1000n;
    } else {
      converted[target.count++] = value * factor;
    }
  }
}

function addDecimals(
  writer: ChunkWriter,
  { bytes, width }: SourceColumn & { kind: 'decimal' },
  positions: Int32Array,
): void {
  if (writer.values instanceof WideDecimalValues) {
    for (const position of positions) writer.values.add(bytes, position * width, width);
    return;
  }
  const target = writer.values as WordValues;
  const words = target.reserve(positions.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i];
    const at = target.count++ * target.width;
    words[at] = view.getInt32(position * width, true);
    if (target.width === 2)
      words[at + 1] = width > 4 ? view.getInt32(position * width + 4, true) : words[at] >> 31;
  }
}

function addValues(writer: ChunkWriter, column: SourceColumn, positions: Int32Array): void {
  switch (column.kind) {
    case 'boolean':
      for (const position of positions) (writer.values as BooleanValues).add(bitAt(column.bits, position));
      return;
    case 'integer':
    case 'float':
    case 'date':
      return addWords(writer.values as WordValues, column.values, positions);
    case 'timestamp':
      return addMicroseconds(writer, column.values, column.unit, positions);
    case 'time':
      return addMicroseconds(writer, column.values, 'nanosecond', positions);
    case 'decimal':
      return addDecimals(writer, column, positions);
    case 'uuid':
      for (const position of positions) (writer.values as UuidValues).add(column.bytes, position * 16);
      return;
    case 'text':
    case 'binary': {
      const { offsets } = column;
      const sizes = (lengths = withCapacity(lengths, offsets.length));
      for (let i = 0; i < positions.length; i++)
        sizes[positions[i]] = offsets[positions[i] + 1] - offsets[positions[i]];
      return (writer.values as ByteValues).add(column.bytes, offsets, sizes, positions);
    }
    default:
      throw new TypeError(`Expected a leaf, and found ${column.kind}`);
  }
}

/** Adds the values at `positions`. None of them is null, and the column has the leaf's type. */
export function addLeafValues(writer: ChunkWriter, column: SourceColumn, positions: Int32Array): void {
  const { values } = writer;
  const { codes } = column;
  const hasDictionary = values instanceof WordValues || values instanceof ByteValues;
  if (!codes || !hasDictionary || !values.canIndex(positions.length))
    return addValues(writer, column, positions);
  if (writer.knownCodes?.codes !== codes) writer.knownCodes = new KnownCodes(codes);
  writer.knownCodes.add(values, positions, (first) => addValues(writer, column, first));
}
