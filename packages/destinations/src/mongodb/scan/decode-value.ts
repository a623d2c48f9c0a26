// From BSON values to Arrow's layout. A column's type was found from these very values, so each of them fits.
import { TICKS_A_SECOND, type ByteViews } from '@tripline/core';
import { BSON_TAG, OBJECT_ID_BYTES, valueEnd, valueStart } from '@tripline/core/bson';
import { DAY_MS } from '@tripline/core/calendar';
import type { ColumnBuilder } from '@tripline/core/column-builder';
import { DecimalParts, WORD, clockAt, int64At } from './bson-scalars.ts';
import type { ExtendedJsonWriter } from './extended-json.ts';
import { FieldIndex } from './field-index.ts';

/** Gives a row the value at `at`, which is not null. */
export type ValueDecoder = (row: number, from: ByteViews, tag: number, at: number) => void;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const decimal = new DecimalParts();

/** For a safe integer, in a column of 8 bytes or more. */
function setWhole(to: ColumnBuilder, row: number, value: number): void {
  const start = to.set(row);
  to.view.setUint32(start, value, true);
  to.view.setInt32(start + 4, Math.floor(value / WORD), true);
  if (value < 0) for (let i = 8; i < to.width; i += 4) to.view.setInt32(start + i, -1);
}

/** A uint64 comes as a Decimal128, whose digits also begin with their low words. */
function integerDecoder(to: ColumnBuilder): ValueDecoder {
  return (row, { view }, tag, at) => {
    const start = to.set(row);
    const low = view.getInt32(at, true);
    if (to.width === 1) to.view.setInt8(start, low);
    else if (to.width === 2) to.view.setInt16(start, low, true);
    else to.view.setInt32(start, low, true);
    if (to.width === 8)
      to.view.setInt32(start + 4, tag === BSON_TAG.int32 ? low >> 31 : view.getInt32(at + 4, true), true);
  };
}

function floatDecoder(to: ColumnBuilder): ValueDecoder {
  return (row, { view }, tag, at) => {
    const start = to.set(row);
    if (to.width === 4) to.view.setFloat32(start, view.getFloat64(at, true), true);
    else if (tag === BSON_TAG.double) to.view.setFloat64(start, view.getFloat64(at, true), true);
    else
      to.view.setFloat64(start, tag === BSON_TAG.int32 ? view.getInt32(at, true) : int64At(view, at), true);
  };
}

function decimalDecoder(to: ColumnBuilder, scale: number): ValueDecoder {
  return (row, { view }, tag, at) => {
    if (tag !== BSON_TAG.decimal) {
      const whole = tag === BSON_TAG.int32 ? BigInt(view.getInt32(at, true)) : view.getBigInt64(at, true);
      return to.setBigInt(row, whole * 10n ** BigInt(scale));
    }
    const { digits, exponent, isNegative } = decimal.read(view, at);
    const small = digits === 0 ? 0 : Number(digits) * POWERS_OF_TEN[exponent + scale];
    if (Number.isSafeInteger(small)) setWhole(to, row, isNegative ? -small : small);
    else to.setBigInt(row, BigInt(isNegative ? -digits : digits) * 10n ** BigInt(exponent + scale));
  };
}

/** It multiplies word by word, since the product may not fit a double. */
function timestampDecoder(to: ColumnBuilder, ticksAMillisecond: number): ValueDecoder {
  return (row, { view }, _tag, at) => {
    const start = to.set(row);
    const low = view.getUint32(at, true) * ticksAMillisecond;
    const carry = Math.floor(low / WORD);
    to.view.setUint32(start, low - carry * WORD, true);
    to.view.setInt32(start + 4, Math.imul(view.getInt32(at + 4, true), ticksAMillisecond) + carry, true);
  };
}

function textDecoder(to: ColumnBuilder, { out }: ExtendedJsonWriter): ValueDecoder {
  return (row, { bytes, view }, tag, at) => {
    if (tag === BSON_TAG.string) return to.setBytes(row, bytes, at + 4, at + 3 + view.getInt32(at, true));
    out.end = 0;
    if (tag === BSON_TAG.objectId) out.hex(bytes, at, at + OBJECT_ID_BYTES);
    else out.ascii(decimal.read(view, at).text());
    to.setBytes(row, out.bytes, 0, out.end);
  };
}

/** An array's items, or a map's entries. */
function itemsDecoder(to: ColumnBuilder, json: ExtendedJsonWriter): ValueDecoder {
  const keys = to.type.kind === 'map' ? to.children[0] : undefined;
  const decodeItem = valueDecoder(to.children[keys ? 1 : 0], json);
  return (row, from, _tag, start) => {
    const { bytes } = from;
    to.setItems(row, 0);
    for (let at = start + 4; bytes[at] !== 0;) {
      const item = to.addItems(1);
      const value = valueStart(bytes, at);
      keys?.setBytes(item, bytes, at + 1, value - 1);
      if (bytes[at] !== BSON_TAG.null) decodeItem(item, from, bytes[at], value);
      at = valueEnd(bytes, bytes[at], value);
    }
  };
}

function structDecoder(to: ColumnBuilder, names: readonly string[], json: ExtendedJsonWriter): ValueDecoder {
  const index = new FieldIndex(names);
  const fields = to.children.map((child) => valueDecoder(child, json));
  return (row, from, _tag, start) => {
    const { bytes } = from;
    to.set(row);
    index.beginDocument();
    for (let at = start + 4; bytes[at] !== 0; at = valueEnd(bytes, bytes[at], index.value)) {
      const field = index.find(from, at);
      if (bytes[at] !== BSON_TAG.null) fields[field](row, from, bytes[at], index.value);
    }
  };
}

/** `json` writes whatever part of the column is JSON. */
export function valueDecoder(to: ColumnBuilder, json: ExtendedJsonWriter): ValueDecoder {
  const { type } = to;
  switch (type.kind) {
    case 'boolean':
      return (row, { bytes }, _tag, at) => to.setBoolean(row, bytes[at] !== 0);
    case 'integer':
      return integerDecoder(to);
    case 'float':
      return floatDecoder(to);
    case 'decimal':
      return decimalDecoder(to, type.scale);
    case 'timestamp':
      return timestampDecoder(to, Number(TICKS_A_SECOND[type.unit]) / 1000);
    case 'date':
      return (row, { view }, _tag, at) => {
        const start = to.set(row);
        to.view.setInt32(start, int64At(view, at) / DAY_MS, true);
      };
    case 'time':
      return (row, from, _tag, at) => setWhole(to, row, clockAt(from, at));
    case 'uuid':
      return (row, { view }, _tag, at) => {
        const start = to.set(row);
        for (let i = 0; i < to.width; i += 4) to.view.setInt32(start + i, view.getInt32(at + 5 + i));
      };
    case 'binary':
      return (row, { bytes, view }, _tag, at) =>
        to.setBytes(row, bytes, at + 5, at + 5 + view.getInt32(at, true));
    case 'text':
      return textDecoder(to, json);
    case 'list':
    case 'map':
      return itemsDecoder(to, json);
    case 'struct':
      return structDecoder(
        to,
        type.fields.map(({ name }) => name),
        json,
      );
    default:
      return (row, from, tag, at) => {
        json.out.end = 0;
        json.value(from, tag, at);
        to.setBytes(row, json.out.bytes, 0, json.out.end);
      };
  }
}
