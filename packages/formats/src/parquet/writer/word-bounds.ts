import type { Bounds } from './values.ts';

export type WordOrder = 'signed' | 'unsigned' | 'float';

/** The bounds of 32-bit or 64-bit values, which are given as words. */
export class WordBounds {
  readonly #order: WordOrder;
  readonly #width: number;
  /** The least value so far, then the greatest. */
  #extremes?: Int32Array;
  #hasNaN = false;

  constructor(order: WordOrder, width: number) {
    this.#order = order;
    this.#width = width;
  }

  add(words: Int32Array, count: number): void {
    if (count === 0) return;
    const found = this.#extremesOf(words, count);
    this.#extremes = this.#extremes ? this.#extremesOf(Int32Array.of(...this.#extremes, ...found), 4) : found;
  }

  result(): Bounds | undefined {
    // Readers disagree on where NaN sorts, and would skip rows that match.
    if (!this.#extremes || this.#hasNaN) return undefined;
    if (this.#order === 'float') {
      const floats = this.#floats(this.#extremes, 2);
      if (floats[0] === 0) floats[0] = -0;
      if (floats[1] === 0) floats[1] = 0;
    }
    const bytes = new Uint8Array(this.#extremes.buffer);
    return [bytes.subarray(0, this.#width * 4), bytes.subarray(this.#width * 4)];
  }

  #floats({ buffer }: Int32Array, count: number): Float32Array | Float64Array {
    return this.#width === 2 ? new Float64Array(buffer, 0, count) : new Float32Array(buffer, 0, count);
  }

  #extremesOf(words: Int32Array, count: number): Int32Array {
    const width = this.#width;
    const positions =
      this.#order === 'float'
        ? this.#floatExtremes(this.#floats(words, count))
        : integerExtremes(words, count, width, this.#order === 'signed' ? 0 : 1 << 31);
    const extremes = new Int32Array(2 * width);
    for (let i = 0; i < extremes.length; i++)
      extremes[i] = words[positions[Math.floor(i / width)] * width + (i % width)];
    return extremes;
  }

  #floatExtremes(values: Float32Array | Float64Array): number[] {
    let least = 0;
    let greatest = 0;
    for (let i = 0; i < values.length; i++) {
      if (values[i] < values[least]) least = i;
      else if (values[i] > values[greatest]) greatest = i;
      else if (Number.isNaN(values[i])) this.#hasNaN = true;
    }
    return [least, greatest];
  }
}

/** Flipping the top bit of unsigned values makes them sort as signed ones. */
function integerExtremes(words: Int32Array, count: number, width: number, flip: number): number[] {
  // Flipping every bit reverses the order.
  return [leastInteger(words, count, width, flip, 0), leastInteger(words, count, width, ~flip, -1)];
}

function leastInteger(
  words: Int32Array,
  count: number,
  width: number,
  flipHigh: number,
  flipLow: number,
): number {
  let least = 0;
  let leastHigh = 0x7fffffff;
  let leastLow = 0x7fffffff;
  for (let i = 0; i < count; i++) {
    const high = words[(i + 1) * width - 1] ^ flipHigh;
    const low = words[i * width] ^ flipLow ^ (1 << 31);
    if (high > leastHigh || (high === leastHigh && low > leastLow)) continue;
    least = i;
    leastHigh = high;
    leastLow = low;
  }
  return least;
}
