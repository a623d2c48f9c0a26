import type { IntegerArray, SourceValues } from '@tripline/core';
import type { Arena } from './arena.ts';
import type { LeafShape } from './shape.ts';
import { booleanCells, fixedCells, variableCells, wordsOf, type LeafValues } from './values.ts';

const DECIMAL_BYTES = 16;

function integers(cells: Uint8Array, bits: number, signed: boolean): IntegerArray {
  const { buffer, byteOffset, length } = cells;
  if (bits === 64)
    return new (signed ? BigInt64Array : BigUint64Array)(buffer as ArrayBuffer, byteOffset, length / 8);
  const words = wordsOf(cells);
  if (bits === 32) return signed ? words : new Uint32Array(buffer, byteOffset, words.length);
  if (bits === 16) return signed ? new Int16Array(words) : new Uint16Array(words);
  return signed ? new Int8Array(words) : new Uint8Array(words);
}

/** Parquet has decimals as little-endian integers or as big-endian bytes, and Arrow as 16 little-endian bytes. */
function decimals(cells: Uint8Array, { physical, width }: LeafShape, arena: Arena): Uint8Array {
  const count = cells.length / width;
  const bytes = arena.take(Uint8Array, count * DECIMAL_BYTES);
  const words = wordsOf(bytes);
  const [lowest, step] = physical === 'FIXED_LEN_BYTE_ARRAY' ? [width - 1, -1] : [0, 1];
  for (let i = 0; i < count; i++) {
    const start = i * width + lowest;
    const sign = (cells[start + step * (width - 1)] << 24) >> 31;
    words[i * 4] = words[i * 4 + 1] = words[i * 4 + 2] = words[i * 4 + 3] = sign;
    for (let byte = 0; byte < width; byte++) bytes[i * DECIMAL_BYTES + byte] = cells[start + step * byte];
  }
  return bytes;
}

/** Decodes a leaf's values into Arrow's layout for its type. */
export function typedValues(values: LeafValues, leaf: LeafShape, arena: Arena, scratch: Arena): SourceValues {
  const { type, width } = leaf;
  const { length } = values;
  if (type.kind === 'boolean') return { kind: 'boolean', bits: booleanCells(values, arena, scratch) };
  if (width === 0) return { kind: 'binary', ...variableCells(values, arena, scratch) };
  const cells = fixedCells(values, width, type.kind === 'decimal' || type.kind === 'null' ? scratch : arena);
  const [buffer, start] = [cells.buffer as ArrayBuffer, cells.byteOffset];
  switch (type.kind) {
    case 'null':
      return { kind: 'null' };
    case 'integer':
      return { kind: 'integer', values: integers(cells, type.bits, type.signed) };
    case 'float':
      return {
        kind: 'float',
        values: new (width === 4 ? Float32Array : Float64Array)(buffer, start, length),
      };
    case 'date':
      return { kind: 'date', values: wordsOf(cells) };
    case 'timestamp':
      return { kind: 'timestamp', values: new BigInt64Array(buffer, start, length), unit: type.unit };
    case 'decimal':
      return {
        kind: 'decimal',
        bytes: decimals(cells, leaf, arena),
        width: DECIMAL_BYTES,
        scale: type.scale,
      };
    default: {
      const offsets = arena.take(Int32Array, length + 1);
      for (let i = 0; i <= length; i++) offsets[i] = i * width;
      return { kind: 'binary', offsets, bytes: cells };
    }
  }
}
