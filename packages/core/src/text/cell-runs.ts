import { bitAt, type TextColumn } from '../source-column.ts';
import type { CellEvidence } from './cell-evidence.ts';
import { IsoTime } from './iso-time.ts';
import { POWERS_OF_TEN } from './numbers.ts';
import { plainBoolean } from './reading.ts';

const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_I = 0x69;
/** A double holds every number of this many digits. */
const MAX_DIGITS = 15;
/** A number with this many places may be a whole one with a thousands separator. */
const GROUP_DIGITS = 3;
/** A column remembers which numbers it has had, of those whose digits are below this and that have up to 3 places. */
const SMALL_DIGITS_END = 1 << 18;
/** A shorter column is not worth that memory. */
const MIN_NUMBERS_TO_REMEMBER = 2000;

const time = new IsoTime();

/**
 * Adds cells to a column's evidence, just as `CellEvidence.addCell` would. Most cells are of the kind that the column
 * has shown already, so runs of them are taken straight from their bytes. Each run ends at the first cell that may say
 * something new, and returns its index.
 */
export class CellRuns {
  readonly #evidence: CellEvidence;
  /** One bit for each small number that the ranges have had. Adding it again would change nothing. */
  #known?: Uint8Array;

  constructor(evidence: CellEvidence) {
    this.#evidence = evidence;
  }

  add(column: TextColumn, rows: number): void {
    const evidence = this.#evidence;
    const { mayBe, strays } = evidence;
    const end = column.offset + rows;
    if (strays.numbers + rows >= MIN_NUMBERS_TO_REMEMBER && mayBe.number && !evidence.wanted)
      this.#known ??= new Uint8Array(SMALL_DIGITS_END / 2);
    for (let at = column.offset; at < end; at++) {
      const kinds = Number(mayBe.number) + Number(mayBe.time) + Number(mayBe.boolean);
      if (kinds === 0 && !strays.wantsMore) return;
      if (kinds === 0 && isSurelyWord(column, at) && strays.addWord()) continue;
      const isBegun = evidence.sample !== undefined;
      if (kinds === 1) {
        if (mayBe.number && (isBegun || evidence.wanted)) at = this.#addNumbers(column, at, end);
        else if (mayBe.time && isBegun) at = this.#addTimes(column, at, end);
        else if (mayBe.boolean && isBegun) at = skipBooleans(column, at, end);
      }
      if (at < end) evidence.addCell(column, at);
    }
  }

  compact(): void {
    this.#known = undefined;
  }

  #addTimes({ bytes, offsets, validity }: TextColumn, from: number, end: number): number {
    const { seen, strays, fineTime } = this.#evidence;
    let at = from;
    for (; at < end; at++) {
      if (validity !== undefined && bitAt(validity, at) === 0) continue;
      if (!time.read(bytes, offsets[at], offsets[at + 1])) break;
      if (fineTime === undefined && time.nanoseconds % 1000 !== 0) break;
      seen.plainDate = true;
      if (time.hasClock) seen.clock = true;
      if (time.hasZone) seen.zoned = true;
      else seen.unzoned = true;
      if (time.zoneMinutes !== 0) seen.offset = true;
      strays.dates++;
    }
    return at;
  }

  /** Takes numbers such as -12 and 3.50, and fractions only once the column has ruled out the other decimal mark. */
  #addNumbers({ bytes, offsets, validity, quoted }: TextColumn, from: number, end: number): number {
    const { ranges, marks, seen, strays, wanted } = this.#evidence;
    const { '.': withPoint, ',': withComma } = ranges;
    const isComma = !withPoint.isNumeric && withComma.isNumeric && marks.isSurelyComma;
    const mark = isComma ? COMMA : withComma.isNumeric ? -1 : POINT;
    const takesGroupDigits = mark === POINT && marks.shown === '.';
    const known = this.#known;
    let numbers = 0;
    let fractions = 0;
    let at = from;
    for (; at < end; at++) {
      if (validity !== undefined && bitAt(validity, at) === 0) continue;
      const stop = offsets[at + 1];
      if (stop === offsets[at]) break;
      const isNegative = bytes[offsets[at]] === MINUS;
      const first = isNegative ? offsets[at] + 1 : offsets[at];
      let digits = 0;
      let markAt = -1;
      let next = first;
      for (; next < stop; next++) {
        const digit = bytes[next] - ZERO;
        if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
        else if (bytes[next] === mark && markAt < 0) markAt = next;
        else break;
      }
      const wholeDigits = (markAt < 0 ? stop : markAt) - first;
      const places = markAt < 0 ? 0 : stop - markAt - 1;
      if (next !== stop || wholeDigits < 1 || wholeDigits + places > MAX_DIGITS) break;
      // 007 is a code.
      if (wholeDigits > 1 && bytes[first] === ZERO) break;
      if (markAt >= 0) {
        if (places === 0 || (places === GROUP_DIGITS && !takesGroupDigits)) break;
        if (places !== GROUP_DIGITS) fractions++;
      }
      numbers++;
      if (quoted === undefined || bitAt(quoted, at) === 0) seen.bareNumber = true;
      else if (!isComma || markAt < 0) seen.quotedNumber = true;

      if (wanted !== undefined && (!isComma || markAt < 0)) continue;
      if (known !== undefined && digits < SMALL_DIGITS_END && places < 4 && !isNegative) {
        const bit = (digits << 2) | places;
        if (bitAt(known, bit) === 1) continue;
        known[bit >>> 3] |= 1 << (bit & 7);
      }
      const value = (isNegative ? -digits : digits) / POWERS_OF_TEN[places];
      if (withPoint.isNumeric) withPoint.addPlain(value, places || -1);
      if (withComma.isNumeric) withComma.addPlain(value, places || -1);
    }
    strays.numbers += numbers;
    marks.only[isComma ? ',' : '.'] += fractions;
    return at;
  }
}

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/**
 * True for most cells that can be no null, number or date. Those that begin with a letter are short, as NULL and NaN are,
 * or begin as Infinity does, or have something other than a letter after their first digits, as May 5, 2024 has.
 */
function isSurelyWord({ bytes, offsets, validity }: TextColumn, row: number): boolean {
  const [start, end] = [offsets[row], offsets[row + 1]];
  if (end - start < 5 || (validity !== undefined && bitAt(validity, row) === 0)) return false;
  if (!isLetter(bytes[start]) || (bytes[start] | 0x20) === LOWER_I) return false;
  if (!isLetter(bytes[end - 1]) && !isDigit(bytes[end - 1])) return false;
  let at = start;
  while (at < end && !isDigit(bytes[at])) at++;
  while (at < end && isDigit(bytes[at])) at++;
  return at === end || isLetter(bytes[at]);
}

function skipBooleans({ bytes, offsets }: TextColumn, from: number, end: number): number {
  let at = from;
  while (at < end && plainBoolean(bytes, offsets[at], offsets[at + 1]) >= 0) at++;
  return at;
}
