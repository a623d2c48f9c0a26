import type { DataType } from './data-type.ts';
import { NULL_COLUMN, type SourceColumn, type SourceValues } from './source-column.ts';

const INTEGERS = {
  8: [Uint8Array, Int8Array],
  16: [Uint16Array, Int16Array],
  32: [Uint32Array, Int32Array],
  64: [BigUint64Array, BigInt64Array],
} as const;

/** The bytes of one value, for a type whose values all have one size. */
function widthOf(type: DataType): number {
  if (type.kind === 'integer' || type.kind === 'float') return type.bits / 8;
  if (type.kind === 'decimal') return type.precision <= 38 ? 16 : 32;
  if (type.kind === 'timestamp' || type.kind === 'time') return 8;
  return type.kind === 'date' ? 4 : type.kind === 'uuid' ? 16 : 0;
}

function childTypes(type: DataType): DataType[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  return type.kind === 'list' ? [type.item] : type.kind === 'map' ? [type.key, type.value] : [];
}

function grown(bytes: Uint8Array, length: number): Uint8Array {
  const larger = new Uint8Array(length);
  larger.set(bytes);
  return larger;
}

/**
 * Builds a column of any type for a scanner. Rows are set in ascending order, and one that is passed over is null. It is
 * one class for all types, so that a loop over many columns stays monomorphic.
 */
export class ColumnBuilder {
  readonly type: DataType;
  /** The bytes of one value, or 0 for booleans, text, binary and nested types. */
  readonly width: number;
  /** A struct's fields, set at the struct's row; a list's items; or a map's keys and values. */
  readonly children: readonly ColumnBuilder[];
  /** The values, little-endian. Both may be new after `set` or `setBytes`. */
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  readonly #hasOffsets: boolean;
  #validity: Uint8Array = new Uint8Array(0);
  #offsets = new Int32Array(1);
  #capacity = 0;
  #present = 0;
  /** How many rows have their start in `#offsets`, and where the last of them ends. */
  #started = 0;
  #end = 0;

  constructor(type: DataType, expectedRows: number = 0) {
    this.type = type;
    this.width = widthOf(type);
    this.children = childTypes(type).map((child) => new ColumnBuilder(child, expectedRows));
    this.#hasOffsets = this.width === 0 && !['null', 'boolean', 'struct'].includes(type.kind);
    this.#reserve(expectedRows);
  }

  /** Gives a row a value, and returns where its `width` bytes go. Call it before reading `bytes` or `view`. */
  set(row: number): number {
    if (row >= this.#capacity) this.#reserve(Math.max(row + 1, this.#capacity * 2));
    this.#validity[row >>> 3] |= 1 << (row & 7);
    this.#present++;
    return row * this.width;
  }

  setBoolean(row: number, value: boolean): void {
    this.set(row);
    if (value) this.bytes[row >>> 3] |= 1 << (row & 7);
  }

  /** For an integer, a decimal's unscaled value, a timestamp or a time, of 8 bytes or more. */
  setBigInt(row: number, value: bigint): void {
    const at = this.set(row);
    for (let i = 0; i < this.width; i += 8) this.view.setBigInt64(at + i, value >> BigInt(8 * i), true);
  }

  /** For text and binary. */
  setBytes(row: number, from: Uint8Array, start: number = 0, end: number = from.length): void {
    let at = this.setItems(row, end - start);
    if (this.#end > this.bytes.length) this.#resize(Math.max(this.#end, this.bytes.length * 2));
    const { bytes } = this;
    if (end - start > 48) bytes.set(from.subarray(start, end), at);
    else for (let i = start; i < end; i++) bytes[at++] = from[i];
  }

  /** Gives a list or a map some items, and returns the row of the first in its children. */
  setItems(row: number, count: number): number {
    this.set(row);
    while (this.#started <= row) this.#offsets[this.#started++] = this.#end;
    return this.addItems(count);
  }

  /** As `setItems`, for more items of the last row. */
  addItems(count: number): number {
    return (this.#end += count) - count;
  }

  /** The builder is of no use afterwards. */
  finish(rows: number): SourceColumn {
    if (this.type.kind === 'null') return NULL_COLUMN;
    this.#reserve(rows);
    this.#offsets.fill(this.#end, this.#started, rows + 1);
    return { ...this.#values(rows), offset: 0, validity: this.#present < rows ? this.#validity : undefined };
  }

  #values(rows: number): SourceValues {
    const { type, bytes, width, children } = this;
    const { buffer } = bytes as Uint8Array<ArrayBuffer>;
    const offsets = this.#offsets.subarray(0, rows + 1);
    switch (type.kind) {
      case 'null':
        return type as SourceValues;
      case 'boolean':
        return { kind: 'boolean', bits: bytes };
      case 'integer':
        return {
          kind: 'integer',
          values: new INTEGERS[type.bits as 8][type.signed ? 1 : 0](buffer, 0, rows),
        };
      case 'float':
        return { kind: 'float', values: new (width === 8 ? Float64Array : Float32Array)(buffer, 0, rows) };
      case 'decimal':
        return { kind: 'decimal', bytes, width, scale: type.scale };
      case 'timestamp':
        return { kind: 'timestamp', unit: type.unit, values: new BigInt64Array(buffer, 0, rows) };
      case 'time':
        return { kind: 'time', values: new BigInt64Array(buffer, 0, rows) };
      case 'date':
        return { kind: 'date', values: new Int32Array(buffer, 0, rows) };
      case 'uuid':
        return { kind: 'uuid', bytes, offsets: new Int32Array(rows + 1).map((_, row) => row * 16) };
      case 'text':
      case 'binary':
        return { kind: type.kind, offsets, bytes };
      case 'json':
      case 'interval':
        return { kind: 'text', syntax: type.kind, offsets, bytes };
      case 'list':
        return { kind: 'list', offsets, items: children[0].finish(this.#end) };
      case 'map':
        return {
          kind: 'map',
          offsets,
          keys: children[0].finish(this.#end),
          items: children[1].finish(this.#end),
        };
      case 'struct':
        return {
          kind: 'struct',
          names: type.fields.map(({ name }) => name),
          children: children.map((child) => child.finish(rows)),
        };
    }
  }

  #reserve(rows: number): void {
    if (rows <= this.#capacity) return;
    this.#capacity = rows;
    this.#validity = grown(this.#validity, (rows + 7) >>> 3);
    if (this.width > 0) this.#resize(rows * this.width);
    else if (this.type.kind === 'boolean') this.#resize(this.#validity.length);
    else if (this.#hasOffsets) {
      const offsets = new Int32Array(rows + 1);
      offsets.set(this.#offsets);
      this.#offsets = offsets;
    }
  }

  #resize(length: number): void {
    this.bytes = grown(this.bytes, length);
    this.view = new DataView(this.bytes.buffer);
  }
}
