import type { DecimalMark } from './reading.ts';

export const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const MINUS = 0x2d;
const ZERO = 0x30;
/** No real number is longer, and the limit bounds the time that the patterns below can take. */
const MAX_TEXT_LENGTH = 100;

/**
 * Reads a number such as -12.5 straight from its bytes, or gives NaN to leave it to `parseNumber`. Up to 15 digits,
 * both the digits and the power of ten are exact, so one division rounds correctly.
 */
export function plainNumber(bytes: Uint8Array, start: number, end: number, mark: number): number {
  if (start === end) return NaN;
  const negative = bytes[start] === MINUS;
  let digits = 0;
  let value = 0;
  let markAt = -1;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      digits++;
    } else if (bytes[at] === mark && markAt < 0) markAt = at;
    else return NaN;
  }
  if (digits === 0 || digits > 15) return NaN;
  if (markAt >= 0) value /= POWERS_OF_TEN[end - markAt - 1];
  return negative ? -value : value;
}

function pattern(mark: string, separators: string): RegExp {
  const whole = `[1-9]\\d{0,2}(?<separator>[${separators}])\\d{3}(?:\\k<separator>\\d{3})*|\\d*`;
  return new RegExp(
    `^(?<sign>[-+−(]?)(?:(?<before>[$€£¥])\\s?(?<inner>[-−(]?))?(?<whole>${whole})(?:[${mark}](?<fraction>\\d*))?` +
      `(?<exponent>[eE][-+]?\\d{1,3})?(?:\\s?(?<after>[$€£¥]))?(?<close>\\)?)$`,
  );
}

const PATTERNS: Record<DecimalMark, RegExp> = {
  '.': pattern('.', ",'’ \u00a0\u202f"),
  ',': pattern(',', ".'’ \u00a0\u202f"),
};

/** These two spare most cells the patterns above: numbers that JavaScript would write so, and words. */
const PLAIN: Record<DecimalMark, RegExp> = { '.': /^-?\d+(?:\.\d+)?$/, ',': /^-?\d+$/ };
const WORD = /^(?!nan|inf)[a-z]/i;

export interface ParsedNumber {
  /** The number as JavaScript would write it: no currency, no separators, and a decimal point. */
  readonly plain: string;
  readonly currency?: string;
}

/** Reads a number as people and spreadsheets write it: `$1,234.50`, `(12)`, `1 234,5 €`, `1e3`, `NaN`, `-inf`. */
export function parseNumber(trimmed: string, mark: DecimalMark): ParsedNumber | undefined {
  if (trimmed.length > MAX_TEXT_LENGTH || WORD.test(trimmed)) return undefined;
  if (PLAIN[mark].test(trimmed)) return { plain: trimmed, currency: undefined };
  // A spreadsheet's accounting format shows zero as a dash.
  const zero = /^([$€£¥])\s*-$|^-\s*([$€£¥])$/.exec(trimmed);
  if (zero) return { plain: '0', currency: zero.at(1) ?? zero.at(2) };
  const parts: Partial<Record<string, string>> | undefined = PATTERNS[mark].exec(trimmed)?.groups;
  if (!parts) {
    if (/^[-+]?nan$/i.test(trimmed)) return { plain: 'NaN' };
    return /^[-+]?inf(inity)?$/i.test(trimmed)
      ? { plain: trimmed[0] === '-' ? '-Infinity' : 'Infinity' }
      : undefined;
  }
  const { sign = '', inner = '', whole = '', fraction, exponent = '', before, after, close } = parts;
  const signs = sign + inner;
  const wellFormed = signs.length < 2 && (signs === '(') === (close === ')') && !(before && after);
  if (!wellFormed || (whole === '' && !fraction)) return undefined;
  const digits = whole.replace(/\D/g, '') + (fraction === undefined ? '' : `.${fraction}`);
  return { plain: (signs === '' || signs === '+' ? '' : '-') + digits + exponent, currency: before ?? after };
}

/** The exact value of a whole number, also one written as `12.0` or `1.2e1`. */
export function wholeNumberOf({ plain }: ParsedNumber): bigint | undefined {
  const match = /^(-?)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(plain);
  if (!match) return undefined;
  const [, sign, whole, fraction, exponent = '0'] = match;
  const digits = BigInt(sign + (whole + fraction));
  const shift = Number(exponent) - fraction.length;
  const power = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * power;
  return digits % power === 0n ? digits / power : undefined;
}

/** A number's magnitude as `digits` times ten to the `exponent`, with no zero at either end. Undefined for NaN and infinity. */
export function digitsOf(plain: string): { digits: string; exponent: number } | undefined {
  const match = /^-?(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(plain);
  if (!match) return undefined;
  const [, whole, fraction, exponent = '0'] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  const digits = all.replace(/0+$/, '');
  return { digits, exponent: digits ? Number(exponent) - fraction.length + all.length - digits.length : 0 };
}

/** Whether the nearest double gives the number's digits back: in its shortest form, or printed to as many digits. */
export function fitsDouble(plain: string, form: 'shortest' | 'printed'): boolean {
  const written = digitsOf(plain);
  if (!written?.digits) return true;
  const value = Number(plain);
  const back = digitsOf(form === 'shortest' ? String(value) : value.toPrecision(written.digits.length));
  return back?.digits === written.digits && back.exponent === written.exponent;
}
