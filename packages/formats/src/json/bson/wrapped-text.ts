import { OBJECT_ID_BYTES } from '@tripline/core/bson';
import { IsoTime } from '@tripline/core/text/iso-time';
import { hexDigit } from '../tokens.ts';
import type { BsonBuffer } from './bson-buffer.ts';
import { shortInteger, writeDecimal, writeDouble, writeLong, writeShortDecimal } from './numbers.ts';

// Each function reads a wrapper's string, from `from` to `to`, and writes its value at `start`. False for a wrong string.

const HEX = new Int8Array(256).map((_, byte) => hexDigit(byte));
const DAY_MS = 86_400_000;
const DAYS_IN_400_YEARS = 146_097;
/** The NaN that mongoimport writes. */
const NAN_BITS = 0x7ff8000000000001n;
const isoTime = new IsoTime();

export function writeObjectId({ bytes }: BsonBuffer, from: number, to: number, start: number): boolean {
  if (to - from !== 2 * OBJECT_ID_BYTES) return false;
  let all = 0;
  for (let i = 0; i < OBJECT_ID_BYTES; i++) {
    const byte = (HEX[bytes[from + 2 * i]] << 4) | HEX[bytes[from + 2 * i + 1]];
    bytes[start + i] = byte;
    all |= byte;
  }
  return all >= 0;
}

function integerOf({ bytes }: BsonBuffer, from: number, to: number): number | string | undefined {
  const short = shortInteger(bytes, from, to);
  return Number.isNaN(short) ? /^[-+]?\d+$/.exec(bytes.toString('latin1', from, to))?.[0] : short;
}

export function writeInt32(out: BsonBuffer, from: number, to: number, start: number): boolean {
  const value = Number(integerOf(out, from, to));
  out.view.setInt32(start, value, true);
  return value === (value | 0);
}

export function writeInt64(out: BsonBuffer, from: number, to: number, start: number): boolean {
  const value = integerOf(out, from, to);
  if (typeof value !== 'number') return value !== undefined && writeLong(value, out, start);
  out.setInt64(start, value);
  return true;
}

export function writeFloat(out: BsonBuffer, from: number, to: number, start: number): boolean {
  const text = out.bytes.toString('latin1', from, to);
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) writeDouble(text, out, start);
  else if (/^nan$/i.test(text)) out.view.setBigUint64(start, NAN_BITS, true);
  else if (/^[-+]?inf(inity)?$/i.test(text))
    out.view.setFloat64(start, text[0] === '-' ? -Infinity : Infinity, true);
  else return false;
  return true;
}

export function writeDecimal128(out: BsonBuffer, from: number, to: number, start: number): boolean {
  return (
    writeShortDecimal(out, from, to, start) ||
    writeDecimal(out.bytes.toString('latin1', from, to), out, start)
  );
}

export function writeIsoDate(out: BsonBuffer, from: number, to: number, start: number): boolean {
  let daysEarlier = 0;
  if (!isoTime.read(out.bytes, from, to)) {
    // mongoimport also takes the year 0, an hour of one digit, a decimal comma, and a fraction of any length.
    const text = out.bytes.toString('latin1', from, to);
    if (text.startsWith('0000')) daysEarlier = DAYS_IN_400_YEARS;
    const plain = Buffer.from(
      text
        .replace(/^0000/, '0400')
        .replace(/T(?=\d:)/, 'T0')
        .replace(/[.,](\d{1,9})\d*/, '.$1'),
    );
    if (!isoTime.read(plain, 0, plain.length)) return false;
  }
  const { days, seconds, nanoseconds, hasZone, zoneMinutes } = isoTime;
  if (!hasZone || Math.abs(zoneMinutes) > 25 * 60) return false;
  if (nanoseconds % 1e6 !== 0) out.loss = 'time';
  out.setInt64(
    start,
    (days - daysEarlier) * DAY_MS + (seconds - zoneMinutes * 60) * 1000 + Math.floor(nanoseconds / 1e6),
  );
  return true;
}
