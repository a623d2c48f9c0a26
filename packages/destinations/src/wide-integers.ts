/** A column of whole numbers of any width, read without a BigInt for each. */
export class WideIntegers {
  /** The absolute value that `read` last found, in 32-bit words, the lowest first. There are at least four. */
  readonly words: Uint32Array;
  readonly #view: DataView;
  readonly #width: number;
  readonly #isSigned: boolean;

  /** Each value is `width` bytes, a multiple of four, little-endian and in two's complement. */
  constructor({ buffer, byteOffset, byteLength }: ArrayBufferView, width: number, isSigned: boolean) {
    this.words = new Uint32Array(Math.max(4, width / 4));
    this.#view = new DataView(buffer, byteOffset, byteLength);
    this.#width = width;
    this.#isSigned = isSigned;
  }

  /** Puts a value in `words`, and returns whether it is negative. */
  read(index: number): boolean {
    const { words } = this;
    const view = this.#view;
    const width = this.#width;
    const start = index * width;
    const isNegative = this.#isSigned && view.getInt8(start + width - 1) < 0;
    // To negate is to flip every bit and add one.
    const flip = isNegative ? -1 : 0;
    for (let i = 0, carry = -flip; i < width >> 2; i++) {
      words[i] = (view.getInt32(start + 4 * i, true) ^ flip) + carry;
      if (words[i] !== 0) carry = 0;
    }
    return isNegative;
  }
}
