import { plainDays, plainSeconds, twoDigits } from './times.ts';

const [SPACE, PLUS, MINUS, POINT, ZERO, COLON, LETTER_T, LETTER_Z] = Array.from(' +-.0:TZ', (one) =>
  one.charCodeAt(0),
);
const DATE_BYTES = 10;
const TIME_BYTES = 19;
const MAX_FRACTION_DIGITS = 9;

/** Reads `2024-01-31` and `2024-01-31T23:59:59.123+01:00` straight from their bytes, as `parseTime` would. */
export class IsoTime {
  /** The last cell read: days from 1970, seconds from midnight, and the fraction of its second. */
  days = 0;
  seconds = 0;
  nanoseconds = 0;
  hasClock = false;
  hasZone = false;
  zoneMinutes = 0;

  /** Returns false for a cell that needs `parseTime`. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    if (length !== DATE_BYTES && length < TIME_BYTES) return false;
    const days = plainDays(bytes, start);
    if (Number.isNaN(days)) return false;
    this.days = days;
    this.seconds = this.nanoseconds = this.zoneMinutes = 0;
    this.hasZone = false;
    this.hasClock = length > DATE_BYTES;
    if (length === DATE_BYTES) return true;
    if (bytes[start + DATE_BYTES] !== SPACE && bytes[start + DATE_BYTES] !== LETTER_T) return false;
    this.seconds = plainSeconds(bytes, start + DATE_BYTES + 1);
    if (this.seconds < 0) return false;
    if (length === TIME_BYTES) return true;
    const zoneAt = this.#readFraction(bytes, start + TIME_BYTES, end);
    return zoneAt === end || this.#readZone(bytes, zoneAt, end);
  }

  /** Returns where the fraction ends, which is `start` if there is none. */
  #readFraction(bytes: Uint8Array, start: number, end: number): number {
    if (bytes[start] !== POINT) return start;
    let digits = 0;
    let value = 0;
    for (; digits < MAX_FRACTION_DIGITS && start + 1 + digits < end; digits++) {
      const digit = bytes[start + 1 + digits] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    for (let place = digits; place < MAX_FRACTION_DIGITS; place++) value *= 10;
    this.nanoseconds = value;
    return digits === 0 ? start : start + 1 + digits;
  }

  /** Reads `Z`, `+01`, `+0130` or `+01:30`. */
  #readZone(bytes: Uint8Array, start: number, end: number): boolean {
    const length = end - start;
    const sign = bytes[start];
    this.hasZone = true;
    if (sign === LETTER_Z) return length === 1;
    if (sign !== PLUS && sign !== MINUS) return false;
    if (length !== 3 && length !== 5 && (length !== 6 || bytes[start + 3] !== COLON)) return false;
    const minutes = twoDigits(bytes, start + 1) * 60 + (length === 3 ? 0 : twoDigits(bytes, end - 2));
    this.zoneMinutes = sign === MINUS ? 0 - minutes : minutes;
    return minutes >= 0;
  }
}
