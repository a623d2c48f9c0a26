import { BSON_TAG as TAG } from '@tripline/core/bson';
import { copyBytes } from '@tripline/core';
import type { Output } from '../task-buffer.ts';

export type { Output };

/** A value that BSON has no room for. The encoder finds its row, which is rejected. */
export class UnfitValueError extends Error {}

export { TAG };

const DECIMAL_END = 10n ** 34n;
export const DECIMAL_BIAS = 6176n;
export const MAX_EXPONENT = 6111n;

export function writeDecimal(unscaled: bigint, scale: number, { view }: Output, at: number): number {
  let [digits, exponent] = [unscaled < 0n ? -unscaled : unscaled, BigInt(-scale)];
  for (; digits >= DECIMAL_END && digits % 10n === 0n; exponent++) digits /= 10n;
  if (digits >= DECIMAL_END)
    throw new UnfitValueError(`${unscaled}e${-scale} has more than the 34 digits of MongoDB's Decimal128`);
  if (exponent < -DECIMAL_BIAS || exponent > MAX_EXPONENT)
    throw new UnfitValueError(`${unscaled}e${-scale} lies outside the range of MongoDB's Decimal128`);
  view.setBigUint64(at, digits, true);
  view.setBigUint64(
    at + 8,
    (unscaled < 0n ? 1n << 63n : 0n) | ((exponent + DECIMAL_BIAS) << 49n) | (digits >> 64n),
    true,
  );
  return at + 16;
}

export function writeText(
  from: Uint8Array,
  start: number,
  length: number,
  { view, bytes }: Output,
  at: number,
): number {
  view.setInt32(at, length + 1, true);
  view.setUint8(at + 4 + length, 0);
  copyBytes(from, start, length, bytes, at + 4);
  return at + 5 + length;
}

/** Writes a name after the byte for the tag, and returns where the value goes. */
export function writeName(name: Uint8Array, { view, bytes }: Output, at: number): number {
  view.setUint8(at + 1 + name.length, 0);
  copyBytes(name, 0, name.length, bytes, at + 1);
  return at + 2 + name.length;
}

const ZERO = 0x30;

export function writeIndex(index: number, { view }: Output, at: number): number {
  if (index < 10) {
    view.setUint16(at + 1, ZERO + index, true);
    return at + 3;
  }
  const digits = String(index);
  for (let i = 0; i < digits.length; i++) view.setUint8(at + 1 + i, digits.charCodeAt(i));
  view.setUint8(at + 1 + digits.length, 0);
  return at + 2 + digits.length;
}

export function closeDocument({ view }: Output, start: number, end: number): number {
  view.setUint8(end, 0);
  view.setInt32(start, end + 1 - start, true);
  return end + 1;
}
