// Reads single values of BSON.
import type { ByteViews } from '@tripline/core';

export const WORD: number = 2 ** 32;
export const BINARY_SUBTYPE = { plain: 0, old: 2, uuid: 4 } as const;
/** The dates that JavaScript can write, and that DuckDB can hold, end about here. */
export const MAX_DATE_MS = 8.64e15;
const DECIMAL_BIAS = 6176;
const DECIMAL_END = 10n ** 34n;
const CLOCK = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.((?:\d{3}){1,3}))?$/;

/** Rounded where it lies beyond 2^53. */
export function int64At(view: DataView, at: number): number {
  return view.getInt32(at + 4, true) * WORD + view.getUint32(at, true);
}

/** The nanoseconds since midnight of a string such as `13:05:00.250`, or NaN. */
export function clockAt({ bytes, view }: ByteViews, at: number): number {
  const length = view.getInt32(at, true) - 1;
  const match = length <= 18 && CLOCK.exec(String.fromCharCode(...bytes.subarray(at + 4, at + 4 + length)));
  if (!match) return NaN;
  const [, hours, minutes, seconds, fraction = ''] = match;
  return (
    (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1e9 + Number(fraction.padEnd(9, '0'))
  );
}

/** The parts of a Decimal128. One object serves for many values. */
export class DecimalParts {
  isNegative = false;
  special: 'NaN' | 'Infinity' | undefined = undefined;
  exponent = 0;
  /** A number where that is exact. */
  digits: number | bigint = 0;

  read(view: DataView, at: number): this {
    const top = view.getInt32(at + 12, true);
    const combination = (top >>> 26) & 0x1f;
    this.isNegative = top < 0;
    this.special = combination < 0x1e ? undefined : combination === 0x1e ? 'Infinity' : 'NaN';
    // In this form the digits would exceed 34, and the standard reads any such value as zero.
    const isOverlong = combination >= 0x18;
    this.exponent = ((top >>> (isOverlong ? 15 : 17)) & 0x3fff) - DECIMAL_BIAS;
    if (isOverlong) this.digits = 0;
    else if (((top & 0x1ffff) | view.getInt32(at + 8, true) | (view.getInt32(at + 4, true) >>> 21)) === 0)
      this.digits = int64At(view, at);
    else {
      const digits =
        (BigInt.asUintN(49, view.getBigUint64(at + 8, true)) << 64n) | view.getBigUint64(at, true);
      this.digits = digits < DECIMAL_END ? digits : 0;
    }
    return this;
  }

  /** As the standard writes it, which keeps trailing zeros: `1.50`, `1E+400`. */
  text(): string {
    if (this.special === 'NaN') return this.special;
    const sign = this.isNegative ? '-' : '';
    if (this.special) return sign + this.special;
    const [digits, { exponent }] = [String(this.digits), this];
    const power = digits.length - 1 + exponent;
    if (exponent > 0 || power < -6)
      return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${power < 0 ? '' : '+'}${power}`;
    if (exponent === 0) return sign + digits;
    const padded = digits.padStart(1 - exponent, '0');
    return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
  }
}
