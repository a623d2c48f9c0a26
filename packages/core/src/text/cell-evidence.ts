import { bitAt, cellText, isNullAt, type TextColumn } from '../source-column.ts';
import type { ValueType } from '../vector.ts';
import { DateOrderInference } from './date-inference.ts';
import { DecimalInference } from './number-inference.ts';
import { NumberRange } from './number-range.ts';
import { plainNumber, parseNumber } from './numbers.ts';
import { NumericTime } from './numeric-time.ts';
import { meansNull, type DateOrder, type DecimalMark } from './reading.ts';
import { SerialDates } from './serial-dates.ts';
import { PADDED } from './spellings.ts';
import { StrayWords } from './stray-words.ts';
import { plainTime, parseTime, type ParsedTime } from './times.ts';

/** What is known of a file before its cells are looked at. */
export interface InferenceHints {
  /** What the user gave with `--date-format` and `--decimal`. */
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  /** The mark to assume where no cell shows it. */
  readonly usualDecimal?: DecimalMark;
  /** The `YYYY-MM` in the file's name. */
  readonly month?: string;
  /** How many values a column may remember, to find two spellings of one. */
  readonly maxSpellings?: number;
  /** The one cell is the value of a `key=value` folder. */
  readonly isFolder?: boolean;
  /** The wanted type comes from `--type`. */
  readonly isDeclared?: boolean;
}

/** The kinds of cell that a column has had. */
interface Signs {
  word: boolean;
  comma: boolean;
  clock: boolean;
  zoned: boolean;
  unzoned: boolean;
  offset: boolean;
  /** A number with no quotes, and one with quotes that it did not need. */
  bareNumber: boolean;
  quotedNumber: boolean;
  /** A date that can be no code. */
  plainDate: boolean;
}

const POINT = 0x2e;
const ZERO = 0x30;
/** Dates that may as well be sort codes or versions: 20-11-45, 10.15.17 and 2024.1.3. */
const CODE_LIKE_DATE = /^(\d\d?([-.])\d\d?\2\d\d|\d{4}\.\d\d?\.\d|\d{4}\.\d\.\d\d)$/;

/** Gathers what the cells of a column of text show, one cell at a time. `ColumnInference` makes the guess from it. */
export class CellEvidence {
  readonly wanted?: ValueType;
  readonly hints: InferenceHints;
  readonly dates: DateOrderInference;
  readonly #numeric = new NumericTime();
  readonly #days = new Map<number, readonly [ParsedTime, string]>();
  readonly marks: DecimalInference = new DecimalInference();
  readonly ranges: Record<DecimalMark, NumberRange>;
  readonly strays: StrayWords = new StrayWords();
  readonly serials?: SerialDates;
  readonly seen: Signs = {
    word: false,
    comma: false,
    clock: false,
    zoned: false,
    unzoned: false,
    offset: false,
    bareNumber: false,
    quotedNumber: false,
    plainDate: false,
  };
  /** The first cell with a value. */
  sample?: string;
  /** A time with digits below a microsecond. */
  fineTime?: string;
  readonly mayBe: { boolean: boolean; number: boolean; time: boolean };

  constructor(name: string, wanted: ValueType | undefined, hints: InferenceHints) {
    this.wanted = wanted;
    this.hints = hints;
    this.dates = new DateOrderInference(hints.month);
    if (!wanted && !hints.isFolder) this.serials = new SerialDates(name);
    const maxSpellings = wanted ? 0 : (hints.maxSpellings ?? 1);
    this.ranges = { '.': new NumberRange(maxSpellings), ',': new NumberRange(maxSpellings) };
    const time = wanted === 'timestamp' || wanted === 'date';
    this.mayBe = { boolean: !wanted, number: !time, time: !wanted || time };
  }

  /** Whether more cells could change the guess. A pipeline's column that starts in a plain form is taken to stay in it. */
  get wantsMore(): boolean {
    const { boolean, number, time } = this.mayBe;
    if (!this.wanted) return boolean || number || time || this.strays.wantsMore;
    if (this.hints.isDeclared) return true;
    const begun = this.sample !== undefined || this.seen.clock;
    if (time) return (!begun || this.dates.cells > 0) && !this.hints.dateOrder;
    const plain = this.hints.usualDecimal === '.' && !this.seen.comma;
    return !this.hints.decimal && !plain && this.marks.shown === undefined;
  }

  /** Adds a cell of any form. `at` includes the column's offset. */
  addCell(column: TextColumn, at: number): void {
    if (isNullAt(column, at)) return;
    const { bytes, offsets, quoted } = column;
    const { mayBe, seen, strays } = this;
    if (!(mayBe.number || mayBe.time || mayBe.boolean)) {
      if (!strays.wantsMore) return;
      const text = cellText(column, at).trim();
      if (!meansNull(text)) strays.add(text);
      return;
    }
    const start = offsets[at];
    const end = offsets[at + 1];
    const isBegun = this.wanted !== undefined || this.sample !== undefined;
    const isQuoted = quoted !== undefined && bitAt(quoted, at) === 1;
    if (isBegun && mayBe.time && !Number.isNaN(plainTime(bytes, start, end))) {
      seen.clock = seen.unzoned = seen.plainDate = true;
      strays.dates++;
    } else if (mayBe.time && !mayBe.number && this.#numeric.read(bytes, start, end)) {
      this.#addNumericTime(column, at);
    } else if (isBegun && mayBe.number && this.#addPlainNumber(bytes, start, end)) {
      if (isQuoted) seen.quotedNumber = true;
      else seen.bareNumber = true;
      strays.numbers++;
    } else {
      // An empty string that the file tells from a null is a value.
      seen.word ||= start === end;
      this.#addText(cellText(column, at).trim(), isQuoted);
    }
  }

  /** Frees what served only the reading, and the values remembered beyond `maxValues`. Returns how many it keeps. */
  compact(maxValues: number): number {
    this.#days.clear();
    const spellings = Object.values(this.ranges).map((range) => range.spellings);
    const size = spellings.reduce((sum, { size: own }) => sum + own, 0);
    if (size <= maxValues) return size;
    for (const own of spellings) own.forget();
    return 0;
  }

  /** A fast path for a number that says nothing new about the decimal mark. */
  #addPlainNumber(bytes: Uint8Array, start: number, end: number): boolean {
    const value = plainNumber(bytes, start, end, POINT);
    if (Number.isNaN(value)) return false;
    let places = -1;
    for (let at = start; at < end; at++) if (bytes[at] === POINT) places = end - at - 1;
    const first = bytes[start] < POINT ? start + 1 : start;
    const leadingZero = bytes[first] === ZERO && first + 1 < end && bytes[first + 1] !== POINT;
    const [hasMark, looksGrouped] = [places >= 0, places === 3];
    const { '.': withPoint, ',': withComma } = this.ranges;
    if (leadingZero || (hasMark && (withComma.isNumeric || (looksGrouped && this.marks.shown !== '.'))))
      return false;
    if (hasMark && !looksGrouped) this.marks.only['.']++;
    if (this.wanted) return true;
    if (!withPoint.isNumeric && !withComma.isNumeric) return false;
    if (withPoint.isNumeric) withPoint.addPlain(value, places);
    if (withComma.isNumeric) withComma.addPlain(value, places);
    return true;
  }

  /** A fast path for a time on a day that the column has already shown. */
  #addNumericTime(column: TextColumn, at: number): void {
    const known = this.#days.get(this.#numeric.date);
    if (known) {
      this.strays.dates++;
      return this.dates.add(known[0], known[1]);
    }
    const text = cellText(column, at);
    const time = parseTime(text);
    if (time) this.#days.set(this.#numeric.date, [time, text]);
    this.#addText(text, false);
  }

  #addText(text: string, isQuoted: boolean): void {
    const mayBe = this.mayBe;
    if (meansNull(text)) {
      this.seen.word ||= text !== '';
      return;
    }
    this.sample ??= text.slice(0, 60);
    // So month=01 is a number, as month=10 is.
    if (this.hints.isFolder && !this.wanted && /^0\d$/.test(text)) {
      mayBe.boolean = mayBe.time = false;
      return this.ranges['.'].addPlain(Number(text), PADDED);
    }
    mayBe.boolean &&= /^(true|false)$/i.test(text);
    if (mayBe.time) this.#addTime(text);
    if (mayBe.number) this.#addNumber(text, isQuoted);
    if (mayBe.time) this.strays.dates++;
    else if (mayBe.number) this.strays.numbers++;
    else if (!mayBe.boolean) this.strays.add(text);
  }

  #addTime(text: string): void {
    const seen = this.seen;
    const time = parseTime(text);
    // 1.2.10 is a version more often than a date.
    if (!this.wanted && (!time || (/^\d\d?\.\d\d?\.\d\d$/.test(text) && text.length < 8)))
      this.mayBe.time = false;
    if (!time) return;
    this.dates.add(time, text);
    if (time.isFinerThanMicroseconds) this.fineTime ??= text;
    seen.plainDate ||= !CODE_LIKE_DATE.test(text);
    seen.offset ||= Boolean(time.zoneMinutes);
    seen.clock ||= time.microseconds !== undefined;
    seen[time.zoneMinutes === undefined ? 'unzoned' : 'zoned'] = true;
  }

  #addNumber(text: string, isQuoted: boolean): void {
    const seen = this.seen;
    const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
    const hasComma = text.includes(',');
    seen.comma ||= hasComma;
    seen.bareNumber ||= !isQuoted;
    seen.quotedNumber ||= isQuoted && !hasComma;
    this.marks.add(withPoint, withComma, text);
    this.ranges['.'].add(withPoint, text);
    this.ranges[','].add(withComma, text);
    if (!this.wanted) this.mayBe.number = this.ranges['.'].isNumeric || this.ranges[','].isNumeric;
  }
}
