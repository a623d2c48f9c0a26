// Numbers and times as CSV and JSON both spell them. Common values take a path that makes no string and no BigInt.
import { TICKS_A_SECOND, bitAt, cellText, valueText, type DataType, type SourceColumn } from '@tripline/core';
import { DAY_MS, civilDate } from '@tripline/core/calendar';
import type { TextBuffer } from './text-buffer.ts';

/** Writes the cell at an index of a column's buffers. */
export type CellWriter = (index: number) => void;

type Of<Kind extends SourceColumn['kind']> = SourceColumn & { kind: Kind };

const [ZERO, DASH, POINT, COLON, LETTER_T] = [0x30, 0x2d, 0x2e, 0x3a, 0x54];
const WORD = 2 ** 32;
const DAY_SECONDS = 86_400;
const DAYS_IN_400_YEARS = 146_097;

/** A 64-bit value as a number, or NaN where that would not be exact. */
export function safeIntegers(values: BigInt64Array | BigUint64Array): (index: number) => number {
  const Words = values instanceof BigInt64Array ? Int32Array : Uint32Array;
  const words = new Words(values.buffer as ArrayBuffer, values.byteOffset, values.length * 2);
  return (index) => {
    const value = words[2 * index + 1] * WORD + (words[2 * index] >>> 0);
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : NaN;
  };
}

function integerWriter({ values }: Of<'integer'>, out: TextBuffer): CellWriter {
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array))
    return (index) => out.integer(values[index]);
  const numberAt = safeIntegers(values);
  return (index) => {
    const value = numberAt(index);
    if (Number.isNaN(value)) out.ascii(String(values[index]));
    else out.integer(value);
  };
}

/** The fewest digits that give the value back, and always a point or an exponent, so that it is read as a float again. */
function floatWriter(column: Of<'float'>, type: DataType, out: TextBuffer): CellWriter {
  const { values } = column;
  const isSingle = values instanceof Float32Array;
  const limit = isSingle ? 1e4 : 1e12;
  return (index) => {
    const value = values[index];
    const hundredths = Math.round(value * 100);
    const back = isSingle ? Math.fround(hundredths / 100) : hundredths / 100;
    if (Object.is(value, -0)) out.ascii('-0.0');
    else if (back === value && Math.abs(value) < limit) {
      out.scaled(hundredths, 2, 100);
      if (out.bytes[out.length - 1] === ZERO) out.length--;
    } else {
      const text = isSingle ? valueText(column, index, type) : String(value);
      // From 2^53 on, digits with no exponent would claim to be exact.
      if (!Number.isInteger(value)) out.ascii(text);
      else out.ascii(Math.abs(value) < 2 ** 53 ? `${text}.0` : Number(text).toExponential());
    }
  };
}

function decimalWriter(column: Of<'decimal'>, type: DataType, out: TextBuffer): CellWriter {
  const { bytes, width, scale } = column;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const divisor = 10 ** scale;
  return (index) => {
    const at = index * width;
    const low = view.getInt32(at, true);
    const high = width > 4 ? view.getInt32(at + 4, true) : low >> 31;
    const unscaled = high * WORD + (low >>> 0);
    let isShort = scale >= 0 && scale <= 9 && Math.abs(unscaled) <= Number.MAX_SAFE_INTEGER;
    for (let i = 8; i < width; i += 4) isShort &&= view.getInt32(at + i, true) === high >> 31;
    if (!isShort) out.ascii(valueText(column, index, type));
    else if (scale === 0) out.integer(unscaled);
    else out.scaled(unscaled, scale, divisor);
  };
}

/** A year outside 0 to 9999 has a sign and six digits or more, as in ISO 8601. */
function writeDate(days: number, out: TextBuffer): void {
  const cycles = Math.floor(days / DAYS_IN_400_YEARS);
  const date = civilDate((days - cycles * DAYS_IN_400_YEARS) * DAY_MS) | 0;
  const year = ((date / 10_000) | 0) + cycles * 400;
  if (year >= 0 && year <= 9999) out.digits(year, 4);
  else out.ascii((year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0'));
  out.byte(DASH);
  out.digits((date / 100) % 100, 2);
  out.byte(DASH);
  out.digits(date % 100, 2);
}

function writeClock(seconds: number, nanoseconds: number, out: TextBuffer): void {
  out.digits(seconds / 3600, 2);
  out.byte(COLON);
  out.digits((seconds / 60) % 60, 2);
  out.byte(COLON);
  out.digits(seconds % 60, 2);
  if (nanoseconds === 0) return;
  out.byte(POINT);
  out.digits(nanoseconds, 9);
  out.length -= nanoseconds % 1e6 === 0 ? 6 : nanoseconds % 1000 === 0 ? 3 : 0;
}

/** With no zone. */
function timestampWriter({ values, unit }: Of<'timestamp'>, out: TextBuffer): CellWriter {
  const ticksASecond = Number(TICKS_A_SECOND[unit]);
  const ticksADay = ticksASecond * DAY_SECONDS;
  const numberAt = safeIntegers(values);
  return (index) => {
    const ticks = numberAt(index);
    let days = Math.trunc(ticks / ticksADay);
    let rest = ticks - days * ticksADay;
    if (Number.isNaN(ticks)) {
      days = Number(values[index] / BigInt(ticksADay));
      rest = Number(values[index] % BigInt(ticksADay));
    }
    if (rest < 0) [days, rest] = [days - 1, rest + ticksADay];
    const seconds = Math.floor(rest / ticksASecond);
    writeDate(days, out);
    out.byte(LETTER_T);
    writeClock(seconds, (rest - seconds * ticksASecond) * (1e9 / ticksASecond), out);
  };
}

/** For the kinds whose text is ASCII that needs no quoting or escaping. The cell must not be null. */
export function plainWriter(column: SourceColumn, type: DataType, out: TextBuffer): CellWriter {
  switch (column.kind) {
    case 'boolean':
      return (index) => out.ascii(bitAt(column.bits, index) === 1 ? 'true' : 'false');
    case 'integer':
      return integerWriter(column, out);
    case 'float':
      return floatWriter(column, type, out);
    case 'decimal':
      return decimalWriter(column, type, out);
    case 'date':
      return (index) => writeDate(column.values[index], out);
    case 'timestamp':
      return timestampWriter(column, out);
    case 'time':
      return (index) => out.ascii(valueText(column, index, type));
    case 'uuid':
      return (index) => out.ascii(cellText(column, index));
    default:
      throw new TypeError(`A column of ${column.kind} has no plain text`);
  }
}

/** Puts ASCII around each cell. */
export function between(before: string, write: CellWriter, after: string, out: TextBuffer): CellWriter {
  return (index) => {
    out.ascii(before);
    write(index);
    out.ascii(after);
  };
}

export function bytesWriter(
  { bytes, offsets }: Of<'binary'>,
  encoding: 'hex' | 'base64',
  out: TextBuffer,
): CellWriter {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return (index) => out.ascii(buffer.toString(encoding, offsets[index], offsets[index + 1]));
}
