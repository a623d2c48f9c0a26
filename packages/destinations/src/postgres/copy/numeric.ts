import type { WideIntegers } from '../../wide-integers.ts';
import { writeLength, type ValueWriter } from './output.ts';

const NEGATIVE = 0x4000;
const BASE = 10_000;

/** Divides the number in the lowest `count` words in place, and returns the remainder. */
function divide(words: Uint32Array, count: number, divisor: number): number {
  let rest = 0;
  for (let i = count - 1; i >= 0; i--) {
    const part = rest * 2 ** 32 + words[i];
    const quotient = Math.floor(part / divisor);
    words[i] = quotient;
    rest = part - quotient * divisor;
  }
  return rest;
}

function usedWords(words: Uint32Array, count: number): number {
  while (count > 0 && words[count - 1] === 0) count--;
  return count;
}

/** Digits in base 10,000, aligned on the decimal point. The server drops zeros at either end. */
export function numericWriter(values: WideIntegers, scale: number): ValueWriter {
  const { words } = values;
  const fractionDigits = Math.ceil(scale / 4);
  // With a scale of 2, the cents 45 are the digit 4500.
  const padding = 10 ** (fractionDigits * 4 - scale);
  const digits = new Int16Array(words.length * 3);
  return (index, output, at) => {
    const isNegative = values.read(index);
    let used = usedWords(words, words.length);
    let count = 0;
    digits[count++] = divide(words, used, BASE / padding) * padding;
    while ((used = usedWords(words, used)) > 0) digits[count++] = divide(words, used, BASE);

    const end = writeLength(8 + count * 2, output, at);
    const { view } = output;
    view.setInt16(at + 4, count);
    view.setInt16(at + 6, count - fractionDigits - 1);
    view.setUint16(at + 8, isNegative ? NEGATIVE : 0);
    view.setInt16(at + 10, Math.max(scale, 0));
    for (let i = 0; i < count; i++) view.setInt16(end - 2 - 2 * i, digits[i]);
    return end;
  };
}
