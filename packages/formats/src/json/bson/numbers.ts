import { BSON_TAG } from '@tripline/core/bson';
import { DocumentFault, type BsonBuffer } from './bson-buffer.ts';

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** A double holds every number of this many digits. */
export const SAFE_DIGITS = 15;
/** A program that prints a double needs at most this many. */
const DOUBLE_DIGITS = 17;
const MIN_NORMAL = 2 ** -1022;
const DECIMAL_END = 10n ** 34n;
export const DECIMAL_BIAS = 6176;
const MAX_EXPONENT = 6111;

function significantDigits(text: string): string {
  const digits = text.replace(/e.*|[-+.]/gi, '');
  let [first, end] = [0, digits.length];
  while (first < end && digits[first] === '0') first++;
  while (end > first && digits[end - 1] === '0') end--;
  return digits.slice(first, end);
}

/** Whether the double that a text was read as no longer shows all of that text's digits. */
function isRounded(text: string, value: number): boolean {
  const size = Math.abs(value);
  const isOrdinary = size >= MIN_NORMAL && size < 2 ** 53;
  if (isOrdinary && text.length <= DOUBLE_DIGITS + 1) return false;
  const digits = significantDigits(text);
  if (isOrdinary && digits.length <= DOUBLE_DIGITS) return false;
  if (digits === significantDigits(String(value))) return false;
  return digits.length > 100 || digits !== significantDigits(value.toPrecision(digits.length));
}

export function writeDouble(text: string, out: BsonBuffer, at: number): void {
  const value = Number(text);
  if (!Number.isFinite(value)) throw new DocumentFault(`${text.slice(0, 40)} is too large for a double`);
  if (isRounded(text, value)) out.loss = 'digits';
  out.view.setFloat64(at, value, true);
}

/** False, with nothing written, for a whole number that lies outside int64. */
export function writeLong(text: string, out: BsonBuffer, at: number): boolean {
  // A BigInt of a million digits would take seconds.
  if (Math.abs(Number(text)) > 2 ** 63) return false;
  const value = BigInt(text);
  if (value !== BigInt.asIntN(64, value)) return false;
  out.view.setBigInt64(at, value, true);
  return true;
}

/** Writes any JSON number as an int64 or a double, and returns which. */
export function writeLongNumber(text: string, isWhole: boolean, out: BsonBuffer, at: number): number {
  if (isWhole && writeLong(text, out, at)) return BSON_TAG.int64;
  writeDouble(text, out, at);
  return BSON_TAG.double;
}

/** Reads a whole number of up to 15 digits, or gives NaN. */
export function shortInteger(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end === first || end - first > SAFE_DIGITS) return NaN;
  let value = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return first === start ? value : 0 - value;
}

/** Writes a Decimal128 such as -12.50, of up to 15 digits. False, with nothing written, for any other. */
export function writeShortDecimal(out: BsonBuffer, start: number, end: number, to: number): boolean {
  const { bytes, view } = out;
  const isNegative = bytes[start] === MINUS;
  let value = 0;
  let digits = 0;
  let point = -1;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      digits++;
    } else if (bytes[at] === POINT && point < 0) point = at;
    else return false;
  }
  if (digits === 0 || digits > SAFE_DIGITS) return false;
  const scale = point < 0 ? 0 : end - point - 1;
  out.setInt64(to, value);
  view.setInt32(to + 8, 0, true);
  view.setInt32(to + 12, (isNegative ? 1 << 31 : 0) | ((DECIMAL_BIAS - scale) << 17), true);
  return true;
}

/** The 128 bits of a Decimal128, less its sign. Undefined for a number that it cannot hold exactly. */
function decimalBits(unsigned: string): bigint | undefined {
  if (/^inf(inity)?$/i.test(unsigned)) return 0x1en << 122n;
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,18}))?$/i.exec(unsigned);
  if (!match) return undefined;
  const [, whole, fraction = '', power = '0'] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  if (/[1-9]/.test(all.slice(34))) return undefined;
  let digits = BigInt(all.slice(0, 34));
  let exponent = Number(power) - fraction.length + Math.max(0, all.length - 34);
  if (digits === 0n) exponent = Math.min(Math.max(exponent, -DECIMAL_BIAS), MAX_EXPONENT);
  for (; exponent < -DECIMAL_BIAS && digits % 10n === 0n; exponent++) digits /= 10n;
  for (; exponent > MAX_EXPONENT && digits * 10n < DECIMAL_END; exponent--) digits *= 10n;
  if (exponent < -DECIMAL_BIAS || exponent > MAX_EXPONENT) return undefined;
  return (BigInt(exponent + DECIMAL_BIAS) << 113n) | digits;
}

/** False, with nothing written, for a text that is no Decimal128. */
export function writeDecimal(text: string, { view }: BsonBuffer, at: number): boolean {
  const unsigned = text.replace(/^[-+]/, '');
  const isNaN = /^nan$/i.test(unsigned);
  const bits = isNaN ? 0x1fn << 122n : decimalBits(unsigned);
  if (bits === undefined) return false;
  view.setBigUint64(at, bits, true);
  view.setBigUint64(at + 8, (bits >> 64n) | (text.startsWith('-') && !isNaN ? 1n << 63n : 0n), true);
  return true;
}

/** The Decimal128 at `at`, as text that `Number` reads: `-1250e-2`, `Infinity` or `NaN`. */
export function decimalText({ view }: BsonBuffer, at: number): string {
  const high = view.getBigUint64(at + 8, true);
  const sign = high >> 63n ? '-' : '';
  const special = (high >> 58n) & 0x1fn;
  if (special >= 0x1en) return special === 0x1en ? `${sign}Infinity` : 'NaN';
  const digits = (BigInt.asUintN(49, high) << 64n) | view.getBigUint64(at, true);
  return `${sign}${digits}e${Number(BigInt.asUintN(14, high >> 49n)) - DECIMAL_BIAS}`;
}
