import type { DateOrder } from './reading.ts';

const DAY_MS = 86_400_000;
const MAX_TEXT_LENGTH = 80;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
/** As in POSIX: 69 is 1969, and 68 is 2068. */
const FIRST_SHORT_YEAR = 69;

/** Days from 1970 in the Gregorian calendar, or NaN for a date that does not exist. */
export function daysOf(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? 28 + +leap : 30 + ((month + (month >> 3)) & 1);
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= length)) return NaN;
  // Counting years from March puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 719_469;
}

/** Reads two digits. Anything else gives a number so low that the date or time fails its range checks. */
export function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 0x30;
  const ones = bytes[at + 1] - 0x30;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -1_000_000;
}

/** Reads the ten bytes of `2024-01-31` as days from 1970, or gives NaN. */
export function plainDays(bytes: Uint8Array, at: number): number {
  if (bytes[at + 4] !== 0x2d || bytes[at + 7] !== 0x2d) return NaN;
  const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
  return daysOf(year, twoDigits(bytes, at + 5), twoDigits(bytes, at + 8));
}

/** Reads the eight bytes of `23:59:59` as seconds from midnight, or gives -1. */
export function plainSeconds(bytes: Uint8Array, at: number): number {
  if (bytes[at + 2] !== 0x3a || bytes[at + 5] !== 0x3a) return -1;
  const hour = twoDigits(bytes, at);
  const minute = twoDigits(bytes, at + 3);
  const second = twoDigits(bytes, at + 6);
  if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return -1;
  return (hour * 60 + minute) * 60 + second;
}

/** Reads `2024-01-31 23:59:59` straight from its bytes, or gives NaN to leave it to `parseTime`. */
export function plainTime(bytes: Uint8Array, at: number, end: number): number {
  if (end - at !== 19 || (bytes[at + 10] !== 0x20 && bytes[at + 10] !== 0x54)) return NaN;
  const seconds = plainSeconds(bytes, at + 11);
  return seconds < 0 ? NaN : plainDays(bytes, at) * DAY_MS + seconds * 1000;
}

export interface ParsedTime {
  /** Days from 1970 under each order, or NaN. All three are the same where the order is plain from the text. */
  readonly days: Readonly<Record<DateOrder, number>>;
  /** The text alone does not show the date order, as in 01/02/2024. */
  readonly needsOrder: boolean;
  /** The year has two digits, so its century is a guess. */
  readonly hasShortYear: boolean;
  /** Since midnight. Absent for a date alone. */
  readonly microseconds?: number;
  readonly isFinerThanMicroseconds?: boolean;
  /** Absent unless a suffix gives the zone. */
  readonly zoneMinutes?: number;
}

const DATE = new RegExp(
  '^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:' +
    '(?<first>\\d{1,4})(?<mark>[-/.])(?<second>\\d\\d?)\\k<mark>(?<third>\\d{1,4})|' +
    '(?<dayBefore>\\d\\d?)\\.?[-/ ](?<nameAfter>[a-z]{3,9})\\.?,?[-/ ](?<yearA>\\d{4}|\\d\\d)|' +
    '(?<nameBefore>[a-z]{3,9})\\.?[-/ ](?<dayAfter>\\d\\d?),?[-/ ](?<yearB>\\d{4}|\\d\\d)|' +
    '(?<yearC>\\d{4})[-/ ](?<nameWithin>[a-z]{3,9})[-/ ](?<dayLast>\\d\\d?)' +
    ')(?:(?:t|,? )(?<clock>.+))?$',
);

/** Every date has two numbers, each of up to four digits, with one short word at most between them. Most words fail here. */
const MAY_BE_DATE = /^\D*\d{1,4}[-/.,\s]+(?:[a-z]{3,9}[-/.,\s]+)?\d/i;

const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])\.?m\.?)?(?: ?(z|utc|gmt|e[sd]t|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?))?$/;

function yearOf(digits: string): number {
  if (digits.length === 2) return Number(digits) + (Number(digits) < FIRST_SHORT_YEAR ? 2000 : 1900);
  return digits.length === 4 ? Number(digits) : NaN;
}

function dateOf(year: string, month: string, day: string): number {
  const named = MONTHS.findIndex((name) => name.startsWith(month)) + 1;
  return month.length > 2 || day.length <= 2
    ? daysOf(yearOf(year), named || Number(month), Number(day))
    : NaN;
}

function parseDate(
  parts: Partial<Record<string, string>>,
): Pick<ParsedTime, 'days' | 'needsOrder' | 'hasShortYear'> {
  const { first, second = '', third = '' } = parts;
  if (first !== undefined && first.length <= 2) {
    const days = {
      dmy: dateOf(third, second, first),
      mdy: dateOf(third, first, second),
      ymd: dateOf(first, second, third),
    };
    return { days, needsOrder: true, hasShortYear: third.length <= 2 };
  }
  const year = first ?? parts.yearA ?? parts.yearB ?? parts.yearC ?? '';
  const days = dateOf(
    year,
    parts.nameAfter ?? parts.nameBefore ?? parts.nameWithin ?? second,
    parts.dayBefore ?? parts.dayAfter ?? parts.dayLast ?? third,
  );
  return { days: { dmy: days, mdy: days, ymd: days }, needsOrder: false, hasShortYear: year.length === 2 };
}

function zoneMinutesOf(zone: string): number {
  const offset = /([-+])(\d\d):?(\d\d)?$/.exec(zone);
  if (!offset) return zone === 'est' ? -300 : zone === 'edt' ? -240 : 0;
  return (offset[1] === '-' ? -1 : 1) * (Number(offset[2]) * 60 + Number(offset[3] ?? 0));
}

function parseClock(
  text: string,
): Pick<ParsedTime, 'microseconds' | 'isFinerThanMicroseconds' | 'zoneMinutes'> | undefined {
  const match: (string | undefined)[] | null = CLOCK.exec(text);
  if (!match) return undefined;
  const [hour, minute, second] = match.slice(1, 4).map((digits) => Number(digits ?? 0));
  const [fraction = '', half, zone] = match.slice(4);
  if (hour > (half ? 12 : 23) || minute > 59 || second > 59) return undefined;
  const hours = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour;
  const microseconds =
    ((hours * 60 + minute) * 60 + second) * 1e6 + Number(fraction.padEnd(6, '0').slice(0, 6));
  return {
    microseconds,
    isFinerThanMicroseconds: Number(fraction.slice(6)) > 0,
    zoneMinutes: zone === undefined ? undefined : zoneMinutesOf(zone),
  };
}

/** A column has few distinct days, so each date with no clock is parsed only once. */
const knownDates = new Map<string, ParsedTime>();
const MAX_KNOWN_DATES = 50_000;
const MAX_DATE_LENGTH = 'Jan 31, 2024'.length;

/**
 * Parses a date, with or without a time, as people and spreadsheets write it. Undefined if no date order makes it
 * valid.
 */
export function parseTime(trimmed: string): ParsedTime | undefined {
  const isShort = trimmed.length <= MAX_DATE_LENGTH;
  const known = isShort ? knownDates.get(trimmed) : undefined;
  if (known) return known;
  if (trimmed.length > MAX_TEXT_LENGTH || !MAY_BE_DATE.test(trimmed)) return undefined;
  const time = parseDateAndClock(trimmed);
  if (knownDates.size === MAX_KNOWN_DATES) knownDates.clear();
  if (time && isShort) knownDates.set(trimmed, time);
  return time;
}

function parseDateAndClock(trimmed: string): ParsedTime | undefined {
  const parts: Partial<Record<string, string>> | undefined = DATE.exec(
    trimmed.toLowerCase().replace(/\s+/g, ' '),
  )?.groups;
  if (!parts) return undefined;
  const date = parseDate(parts);
  const clock = parts.clock === undefined ? {} : parseClock(parts.clock);
  const { dmy, mdy, ymd } = date.days;
  return clock && ![dmy, mdy, ymd].every(Number.isNaN) ? Object.assign(date, clock) : undefined;
}

/** Days since 1970. With no order given, the result is NaN if day first and month first disagree. */
export function dayOf({ days }: ParsedTime, order: DateOrder | undefined): number {
  if (order) return days[order];
  if (Number.isNaN(days.dmy)) return days.mdy;
  return Number.isNaN(days.mdy) || days.mdy === days.dmy ? days.dmy : NaN;
}

/** Milliseconds since 1970 in the local time as written. A zone suffix is ignored. */
export function clockMsOf(time: ParsedTime, order: DateOrder | undefined): number {
  const microseconds = time.microseconds ?? 0;
  const whole = dayOf(time, order) * DAY_MS + Math.floor(microseconds / 1000);
  const ms = whole + (microseconds % 1000) / 1000;
  return ms >= whole + 1 ? whole : ms;
}
