import { VALUE_TRAITS, digitsOf, fitsDouble, type ValueShape } from '@tripline/core';
import { MINUS, POINT, isDigit } from './tokens.ts';
import type { NumberForm, TypedValue } from './typed-value.ts';

const { wide, fractional, beyondInt64, beyondDouble, beyondPrintedDouble, declaredDecimal, notFinite } =
  VALUE_TRAITS;
/** A double holds every number of this many digits, and 32 bits every one of the second. */
const DOUBLE_DIGITS = 15;
const INT32_DIGITS = 9;
/** No type holds a longer number, and the limit bounds the time that its digits can take. */
const MAX_NUMBER_BYTES = 100;
const BEYOND_DOUBLES = beyondDouble | beyondPrintedDouble;

function traitsOfForm(form: NumberForm): number {
  if (form === 'decimal') return wide | declaredDecimal;
  return form === 'int32' ? 0 : form === 'double' ? wide | fractional : wide;
}

function noteDigits(shape: ValueShape, wholeDigits: number, scale: number): void {
  if (wholeDigits > shape.wholeDigits) shape.wholeDigits = wholeDigits;
  if (scale > shape.scale) shape.scale = scale;
}

function traitsOfInteger(text: string): number {
  const value = BigInt(text);
  const isExact = value >= -(2n ** 53n) && value <= 2n ** 53n;
  const isWide = BigInt.asIntN(32, value) !== value;
  return (
    (isWide ? wide : 0) |
    (isExact ? 0 : BEYOND_DOUBLES) |
    (BigInt.asIntN(64, value) === value ? 0 : beyondInt64)
  );
}

function traitsOfFraction(text: string, form: NumberForm): number {
  const nearest = Number(text);
  if (!Number.isFinite(nearest)) return fractional | BEYOND_DOUBLES;
  if (form === 'double' || String(nearest) === text || fitsDouble(text, 'shortest')) return fractional;
  return fractional | (fitsDouble(text, 'printed') ? beyondDouble : BEYOND_DOUBLES);
}

/** Notes the number that `value` has just read. Most are short, and need no string. */
export function addNumber(shape: ValueShape, bytes: Buffer, { start, end, form }: TypedValue): void {
  shape.traits |= traitsOfForm(form);
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  while (isDigit(bytes[at])) at++;
  const wholeDigits = at - first;
  if (bytes[at] === POINT) for (at++; isDigit(bytes[at]);) at++;
  const scale = Math.max(0, at - first - wholeDigits - 1);
  noteDigits(shape, wholeDigits, at === end ? scale : 0);
  if (at === end && wholeDigits + scale <= (form === 'int32' ? INT32_DIGITS : DOUBLE_DIGITS)) {
    if (scale > 0) shape.traits |= fractional;
  } else if (wholeDigits === 0) shape.traits |= fractional | notFinite;
  else if (end - start > MAX_NUMBER_BYTES) shape.traits |= fractional | notFinite | BEYOND_DOUBLES;
  else {
    const text = bytes.toString('latin1', start, end);
    shape.traits |= at === end && scale === 0 ? traitsOfInteger(text) : traitsOfFraction(text, form);
    const exact = at < end && digitsOf(text);
    if (exact) noteDigits(shape, exact.digits.length + exact.exponent, -exact.exponent);
  }
}
