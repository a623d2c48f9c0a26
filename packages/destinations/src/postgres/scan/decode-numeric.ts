import type { SourceValues } from '@tripline/core';

// A numeric is a count of digits, the weight of the first, a sign and a scale, and then its digits in base 10,000.

const NEGATIVE = 0x4000;
const WORD = 2 ** 32;
const POWERS = Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);

/** The digits times ten to the `shift`, or NaN unless that is whole and a double holds it for sure. */
function smallMagnitude(view: DataView, at: number, count: number, shift: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value = value * 10_000 + view.getInt16(at + 2 * i);
  if (value > Number.MAX_SAFE_INTEGER || Math.abs(shift) >= POWERS.length) return NaN;
  if (shift >= 0) return value * POWERS[shift];
  return value % POWERS[-shift] === 0 ? value / POWERS[-shift] : NaN;
}

function largeMagnitude(view: DataView, at: number, count: number, shift: number): bigint | undefined {
  let value = 0n;
  for (let i = 0; i < count; i++) value = value * 10_000n + BigInt(view.getInt16(at + 2 * i));
  const power = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return value * power;
  return value % power === 0n ? value / power : undefined;
}

/** Undefined if a value is not finite, or has more digits than the type. */
export function decodeNumeric(
  view: DataView,
  cells: Int32Array,
  { precision, scale }: { readonly precision: number; readonly scale: number },
): SourceValues | undefined {
  const wordCount = precision > 38 ? 8 : 4;
  const words = new Int32Array(cells.length * wordCount);
  const limit = 10n ** BigInt(precision);
  const smallLimit = Math.min(Number(limit), Number.MAX_SAFE_INTEGER);
  for (let i = 0, to = 0; i < cells.length; i++, to += wordCount) {
    const at = cells[i];
    if (view.getInt32(at) < 0) continue;
    const count = view.getInt16(at + 4);
    const sign = view.getUint16(at + 8);
    if (sign !== 0 && sign !== NEGATIVE) return undefined;
    const shift = 4 * (view.getInt16(at + 6) - count + 1) + scale;
    const small = smallMagnitude(view, at + 12, count, shift);
    if (small < smallLimit) {
      const value = sign === NEGATIVE ? -small : small;
      words[to] = value % WORD;
      words[to + 1] = Math.floor(value / WORD);
      if (value < 0) for (let word = 2; word < wordCount; word++) words[to + word] = -1;
      continue;
    }
    const large = largeMagnitude(view, at + 12, count, shift);
    if (large === undefined || large >= limit) return undefined;
    let rest = sign === NEGATIVE ? -large : large;
    for (let word = 0; word < wordCount; word++, rest >>= 32n)
      words[to + word] = Number(BigInt.asIntN(32, rest));
  }
  return { kind: 'decimal', bytes: new Uint8Array(words.buffer), width: wordCount * 4, scale };
}
