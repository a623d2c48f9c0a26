import { invalidCell } from '../bad-cells.ts';
import { wordsOf } from '../conform/numbers.ts';
import { describeType, type DataType } from '../data-type.ts';
import { bitAt, cellText, type SourceColumn, type SourceValues, type TextColumn } from '../source-column.ts';
import { IsoTime } from '../text/iso-time.ts';
import { digitsOf, fitsDouble, plainNumber, parseNumber, wholeNumberOf } from '../text/numbers.ts';
import { NumericTime } from '../text/numeric-time.ts';
import { meansNull, parseBoolean, plainBoolean, type Reading } from '../text/reading.ts';
import { dayOf, parseTime } from '../text/times.ts';

/** Fills a column's values. */
interface CellParser {
  readonly values: SourceValues;
  /**
   * A fast path, which stores the cells from row `from` on while they have the type's plain form, and returns the first
   * row that has not. Each type has its own loop, so that no cell costs a call.
   */
  plain?(from: number): number;
  /** Stores a cell of any form as row `row`, and says whether it could. */
  spelled(trimmed: string, row: number): boolean;
}

/** The text of `rows` cells. The first begins at `offsets[0]`. */
interface Cells {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  readonly rows: number;
}

const DECIMAL_WORDS = 4;
const WORD = 2 ** 32;
const DAY_SECONDS = 86_400;

const iso = new IsoTime();

/** Stores `high * 2 ** 32 + low` as a 64-bit value, with no BigInt. `low` may be any safe whole number. */
function setInt64(words: Int32Array, row: number, high: number, low: number): void {
  words[row * 2] = low;
  words[row * 2 + 1] = high + Math.floor(low / WORD);
}

/** A count of microseconds may not fit a double. A million is 15,625 times 64, which splits it exactly. */
function setMicroseconds(words: Int32Array, row: number, seconds: number, microseconds: number): void {
  const high = Math.floor((seconds * 15_625) / 2 ** 26);
  setInt64(words, row, high, (seconds * 15_625 - high * 2 ** 26) * 64 + microseconds);
}

function booleanParser({ bytes, offsets, rows }: Cells): CellParser {
  const bits = new Uint8Array(Math.ceil(rows / 8));
  return {
    values: { kind: 'boolean', bits },
    plain(from) {
      for (let row = from; row < rows; row++) {
        const bit = plainBoolean(bytes, offsets[row], offsets[row + 1]);
        if (bit < 0) return row;
        bits[row >>> 3] |= bit << (row & 7);
      }
      return rows;
    },
    spelled(text, row) {
      const bit = parseBoolean(text);
      if (bit) bits[row >>> 3] |= 1 << (row & 7);
      return bit !== undefined;
    },
  };
}

function doubleParser(
  { bytes, offsets, rows }: Cells,
  { decimal = '.' }: Reading,
  isChecked: boolean,
): CellParser {
  const values = new Float64Array(rows);
  const mark = decimal.charCodeAt(0);
  return {
    values: { kind: 'float', values },
    plain(from) {
      for (let row = from; row < rows; row++) {
        const value = plainNumber(bytes, offsets[row], offsets[row + 1], mark);
        if (Number.isNaN(value)) return row;
        values[row] = value;
      }
      return rows;
    },
    spelled(text, row) {
      const plain = parseNumber(text, decimal)?.plain;
      if (plain === undefined) return false;
      values[row] = Number(plain);
      return !isChecked || fitsDouble(plain, 'shortest') || fitsDouble(plain, 'printed');
    },
  };
}

function integerParser(
  { bytes, offsets, rows }: Cells,
  { decimal = '.' }: Reading,
  bits: number,
): CellParser {
  const values = bits === 32 ? new Int32Array(rows) : new BigInt64Array(rows);
  const mark = decimal.charCodeAt(0);
  const words = wordsOf(values);
  return {
    values: { kind: 'integer', values },
    plain(from) {
      for (let row = from; row < rows; row++) {
        const value = plainNumber(bytes, offsets[row], offsets[row + 1], mark);
        if (value !== (bits === 32 ? value | 0 : Math.floor(value))) return row;
        if (bits === 32) words[row] = value;
        else setInt64(words, row, 0, value);
      }
      return rows;
    },
    spelled(text, row) {
      const number = parseNumber(text, decimal);
      const value = number && wholeNumberOf(number);
      if (value === undefined || BigInt.asIntN(bits, value) !== value) return false;
      values[row] = bits === 32 ? Number(value) : value;
      return true;
    },
  };
}

function decimalParser(
  rows: number,
  { decimal = '.' }: Reading,
  precision: number,
  scale: number,
): CellParser {
  const words = new BigUint64Array(rows * DECIMAL_WORDS);
  return {
    values: { kind: 'decimal', bytes: new Uint8Array(words.buffer), width: DECIMAL_WORDS * 8, scale },
    spelled(text, row) {
      const plain = parseNumber(text, decimal)?.plain;
      const exact = plain === undefined ? undefined : digitsOf(plain);
      if (!exact) return false;
      const zeros = exact.exponent + scale;
      if (zeros < 0 || exact.digits.length + zeros > precision) return false;
      const value = BigInt(exact.digits + '0'.repeat(zeros)) * (plain?.startsWith('-') ? -1n : 1n);
      for (let word = 0; word < DECIMAL_WORDS; word++)
        words[row * DECIMAL_WORDS + word] = value >> BigInt(64 * word);
      return true;
    },
  };
}

function dateParser({ bytes, offsets, rows }: Cells, { dateOrder }: Reading): CellParser {
  const values = new Int32Array(rows);
  return {
    values: { kind: 'date', values },
    plain(from) {
      for (let row = from; row < rows; row++) {
        if (!iso.read(bytes, offsets[row], offsets[row + 1]) || iso.hasClock) return row;
        values[row] = iso.days;
      }
      return rows;
    },
    spelled(text, row) {
      const time = parseTime(text);
      if (!time || time.microseconds || time.isFinerThanMicroseconds) return false;
      const day = dayOf(time, dateOrder);
      values[row] = day;
      return !Number.isNaN(day);
    },
  };
}

function timestampParser(
  { bytes, offsets, rows }: Cells,
  { dateOrder }: Reading,
  zoned: boolean,
  isChecked: boolean,
): CellParser {
  const values = new BigInt64Array(rows);
  const words = wordsOf(values);
  const numeric = new NumericTime();
  const days = new Map<number, number>();
  /** The seconds from 1970 of a cell such as 1/31/2024 9:30, or NaN. Each day is parsed only once. */
  const numericSeconds = (start: number, end: number): number => {
    if (zoned || !numeric.read(bytes, start, end)) return NaN;
    let day = days.get(numeric.date);
    if (day === undefined) {
      const time = parseTime(String.fromCharCode(...bytes.subarray(start, end)));
      days.set(numeric.date, (day = time ? dayOf(time, dateOrder) : NaN));
    }
    return day * DAY_SECONDS + numeric.clockMs / 1000;
  };
  return {
    values: { kind: 'timestamp', unit: 'microsecond', values },
    plain(from) {
      for (let row = from; row < rows; row++) {
        if (iso.read(bytes, offsets[row], offsets[row + 1])) {
          if (iso.hasZone !== zoned || (isChecked && iso.nanoseconds % 1000 !== 0)) return row;
          const seconds = iso.days * DAY_SECONDS + iso.seconds - iso.zoneMinutes * 60;
          setMicroseconds(words, row, seconds, (iso.nanoseconds / 1000) | 0);
        } else {
          const seconds = numericSeconds(offsets[row], offsets[row + 1]);
          if (Number.isNaN(seconds)) return row;
          setMicroseconds(words, row, seconds, 0);
        }
      }
      return rows;
    },
    spelled(text, row) {
      const time = parseTime(text);
      if (!time || zoned !== (time.zoneMinutes !== undefined) || (isChecked && time.isFinerThanMicroseconds))
        return false;
      const minutes = dayOf(time, dateOrder) * 1440 - (time.zoneMinutes ?? 0);
      if (Number.isNaN(minutes)) return false;
      values[row] = BigInt(minutes) * 60_000_000n + BigInt(time.microseconds ?? 0);
      return true;
    },
  };
}

function parserFor(cells: Cells, type: DataType, reading: Reading, isChecked: boolean): CellParser {
  switch (type.kind) {
    case 'boolean':
      return booleanParser(cells);
    case 'float':
      return doubleParser(cells, reading, isChecked);
    case 'integer':
      return integerParser(cells, reading, type.bits);
    case 'decimal':
      return decimalParser(cells.rows, reading, type.precision, type.scale);
    case 'date':
      return dateParser(cells, reading);
    case 'timestamp':
      return timestampParser(cells, reading, type.zoned, isChecked);
    default:
      throw new TypeError(`Text cannot be parsed as ${describeType(type)}`);
  }
}

/** One bit for each of the first `rows` rows, set where the text is not null. */
function validityOf(text: TextColumn, rows: number): Uint8Array {
  const validity = new Uint8Array(Math.ceil(rows / 8));
  if (!text.validity) validity.fill(0xff);
  else if (text.offset === 0) validity.set(text.validity.subarray(0, validity.length));
  else
    for (let row = 0; row < rows; row++)
      validity[row >>> 3] |= bitAt(text.validity, text.offset + row) << (row & 7);
  if (rows % 8 > 0) validity[rows >>> 3] &= (1 << (rows % 8)) - 1;
  return validity;
}

/**
 * Parses text as a type. A cell that does not fit becomes a fault. With `isChecked`, so does one that would lose a
 * digit; without, inference has looked at every cell already.
 */
export function parseColumn(
  text: TextColumn,
  rows: number,
  type: DataType,
  reading: Reading,
  isChecked = false,
): SourceColumn {
  const cells = { bytes: text.bytes, offsets: text.offsets.subarray(text.offset), rows };
  const parser = parserFor(cells, type, reading, isChecked);
  const validity = validityOf(text, rows);
  const faults = new Map<number, string>();
  for (let row = 0; row < rows; row++) {
    if (bitAt(validity, row) === 0) continue;
    row = parser.plain?.(row) ?? row;
    if (row === rows || bitAt(validity, row) === 0) continue;
    const trimmed = cellText(text, text.offset + row).trim();
    if (meansNull(trimmed)) validity[row >>> 3] &= ~(1 << (row & 7));
    else if (!parser.spelled(trimmed, row))
      faults.set(row, invalidCell(text, text.offset + row, `a valid ${describeType(type)}`));
  }
  return { ...parser.values, offset: 0, validity, faults };
}
