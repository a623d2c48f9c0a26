const [ZERO, MINUS, POINT] = [0x30, 0x2d, 0x2e];
const BILLION = 1e9;

/** A growing buffer of UTF-8, which takes numbers without making strings of them. */
export class TextBuffer {
  /** It may be a new one after any write. */
  bytes: Buffer = Buffer.allocUnsafeSlow(1 << 16);
  length: number = 0;

  reserve(size: number): Buffer {
    if (this.length + size > this.bytes.length) this.#grow(size);
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  append(from: Uint8Array, start: number = 0, end: number = from.length): void {
    const bytes = this.reserve(end - start);
    let at = this.length;
    this.length += end - start;
    if (end - start > 40) bytes.set(from.subarray(start, end), at);
    else for (let i = start; i < end; i++) bytes[at++] = from[i];
  }

  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    let at = this.length;
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    this.length = at;
  }

  /** A whole number below 2^31, with zeros in front to make `width` digits. */
  digits(value: number, width: number): void {
    const bytes = this.reserve(width);
    const start = this.length;
    for (let at = (this.length += width) - 1, rest = value | 0; at >= start; at--) {
      const tenth = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tenth * 10;
      rest = tenth;
    }
  }

  /** A safe integer. */
  integer(value: number): void {
    if (value < 0) this.byte(MINUS);
    const size = Math.abs(value);
    if (size >= BILLION) {
      const low = size % BILLION;
      this.integer((size - low) / BILLION);
      return this.digits(low, 9);
    }
    let width = 1;
    for (let limit = 10; size >= limit; limit *= 10) width++;
    this.digits(size, width);
  }

  /** A safe integer over ten to the `scale`, which is from 1 to 9. */
  scaled(unscaled: number, scale: number, divisor: number): void {
    if (unscaled < 0) this.byte(MINUS);
    const size = Math.abs(unscaled);
    const fraction = size % divisor;
    this.integer((size - fraction) / divisor);
    this.byte(POINT);
    this.digits(fraction, scale);
  }

  /** Valid until the next write. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  #grow(size: number): void {
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + size, this.bytes.length * 2));
    grown.set(this.written());
    this.bytes = grown;
  }
}
