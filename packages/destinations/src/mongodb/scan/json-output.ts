import { civilDate, DAY_MS } from '@tripline/core/calendar';

const [QUOTE, MINUS, POINT, ZERO, BACKSLASH] = [0x22, 0x2d, 0x2e, 0x30, 0x5c];
const HEX_DIGITS = Buffer.from('0123456789abcdef');
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, byte) =>
  JSON.stringify(String.fromCharCode(byte)).slice(1, -1),
);

/** Growing memory for text. Each method makes its own room. */
export class JsonOutput {
  bytes: Uint8Array = new Uint8Array(256);
  end = 0;

  reserve(more: number): Uint8Array {
    if (this.end + more > this.bytes.length) {
      const bytes = new Uint8Array(Math.max(this.end + more, this.bytes.length * 2));
      bytes.set(this.bytes.subarray(0, this.end));
      this.bytes = bytes;
    }
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.end++] = value;
  }

  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    let at = this.end;
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    this.end = at;
  }

  copy(from: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    if (end - start > 48) bytes.set(from.subarray(start, end), this.end);
    else for (let i = start, at = this.end; i < end; i++) bytes[at++] = from[i];
    this.end += end - start;
  }

  hex(from: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(2 * (end - start));
    let at = this.end;
    for (let i = start; i < end; i++) {
      bytes[at++] = HEX_DIGITS[from[i] >> 4];
      bytes[at++] = HEX_DIGITS[from[i] & 15];
    }
    this.end = at;
  }

  /** UTF-8 as a JSON string. */
  string(from: Uint8Array, start: number, end: number): void {
    let bytes = this.reserve(end - start + 2);
    let at = this.end;
    bytes[at++] = QUOTE;
    for (let i = start; i < end; i++) {
      const byte = from[i];
      if (byte >= 0x20 && byte !== QUOTE && byte !== BACKSLASH) bytes[at++] = byte;
      else {
        this.end = at;
        this.ascii(ESCAPES[byte]);
        bytes = this.reserve(end - i);
        at = this.end;
      }
    }
    bytes[at++] = QUOTE;
    this.end = at;
  }

  /** A safe integer. */
  integer(value: number): void {
    if (value < 0) this.byte(MINUS);
    const size = Math.abs(value);
    if (size >= 2 ** 31) return this.ascii(String(size));
    let digits = 1;
    for (let bound = 10; size >= bound; bound *= 10) digits++;
    this.#digits(size, digits);
  }

  /** A finite double, always with a point or an exponent, so that it is read back as a double. */
  double(value: number): void {
    const scaled = Math.round(Math.abs(value) * 1e4) | 0;
    if (scaled / 1e4 !== Math.abs(value)) {
      const text = String(value);
      return this.ascii(Number.isInteger(value) && Math.abs(value) < 1e21 ? `${text}.0` : text);
    }
    if (value < 0 || Object.is(value, -0)) this.byte(MINUS);
    this.integer((scaled / 1e4) | 0);
    this.byte(POINT);
    let fraction = scaled % 1e4;
    let digits = 4;
    for (; digits > 1 && fraction % 10 === 0; digits--) fraction = (fraction / 10) | 0;
    this.#digits(fraction, digits);
  }

  /** A time of the years 1970 to 9999, as ISO 8601. */
  instant(ms: number): void {
    const date = civilDate(ms) | 0;
    const time = (ms - Math.floor(ms / DAY_MS) * DAY_MS) | 0;
    this.#digits((date / 10_000) | 0, 4);
    this.#part('-', ((date / 100) | 0) % 100, 2);
    this.#part('-', date % 100, 2);
    this.#part('T', (time / 3_600_000) | 0, 2);
    this.#part(':', ((time / 60_000) | 0) % 60, 2);
    this.#part(':', ((time / 1000) | 0) % 60, 2);
    if (time % 1000 !== 0) this.#part('.', time % 1000, 3);
    this.ascii('Z');
  }

  #part(separator: string, value: number, count: number): void {
    this.byte(separator.charCodeAt(0));
    this.#digits(value, count);
  }

  #digits(value: number, count: number): void {
    const bytes = this.reserve(count);
    for (let at = this.end + count - 1, rest = value | 0; at >= this.end; at--, rest = (rest / 10) | 0)
      bytes[at] = ZERO + (rest % 10);
    this.end += count;
  }
}
