// One form for values, whichever file or store they come from. Two values are equal when their forms are.
import { clockOfDay, digitsOf } from '@tripline/core';

/** Only BSON tells `int32`, `int64` and `decimal` from `number`. Dates, instants and clocks count microseconds. */
export const KINDS = {
  null: 1,
  boolean: 2,
  number: 3,
  int32: 4,
  int64: 5,
  decimal: 6,
  text: 7,
  bytes: 8,
  date: 9,
  instant: 10,
  clock: 11,
  objectId: 12,
  other: 13,
} as const;

export type Kind = keyof typeof KINDS;

export interface Scalar {
  readonly kind: Kind;
  /** A number that a double cannot hold is text, and bytes are hexadecimal. */
  readonly value: number | string;
}

/** The order of a map's keys does not count. */
export type Value = Scalar | readonly Value[] | ReadonlyMap<string, Value>;

export const NULL: Scalar = { kind: 'null', value: 0 };
export const DAY_MICROSECONDS = 86_400_000_000n;

export const isScalar = (value: Value): value is Scalar => 'kind' in value;
export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);
export const textValue = (value: string): Scalar => ({ kind: 'text', value });

export function bytesValue(bytes: Uint8Array, kind: Kind = 'bytes'): Scalar {
  return { kind, value: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex') };
}

/** An integer has the same form as the double that equals it. */
export function wholeValue(whole: bigint, kind: Kind = 'number'): Scalar {
  const near = Number(whole);
  const isExact = Number.isSafeInteger(near) || (Number.isFinite(near) && BigInt(near) === whole);
  return { kind, value: isExact ? near : String(whole) };
}

/** A number in decimal digits, such as `-1.50` or `15e-1`. */
export function exactValue(plain: string): Scalar {
  const parts = digitsOf(plain);
  if (!parts) return { kind: 'number', value: Number(plain) };
  const { digits, exponent } = parts;
  const sign = plain.startsWith('-') ? '-' : '';
  if (Math.abs(exponent) > 400) return { kind: 'number', value: `${sign}${digits}e${exponent}` };
  if (exponent >= 0) return wholeValue(BigInt(sign + (digits || '0')) * 10n ** BigInt(exponent));
  const padded = digits.padStart(1 - exponent, '0');
  return { kind: 'number', value: `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}` };
}

export function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

const NUMBER_KINDS: readonly Kind[] = ['number', 'int32', 'int64', 'decimal'];

/** As a merge compares a key: 1 equals 1.0, whatever their types. */
export function asKey(value: Value): Value {
  if (isList(value)) return value.map(asKey);
  if (!isScalar(value)) return new Map([...value].map(([name, one]) => [name, asKey(one)]));
  if (!NUMBER_KINDS.includes(value.kind)) return value;
  if (typeof value.value === 'string') return exactValue(value.value);
  if (Number.isInteger(value.value)) return { kind: 'number', value: value.value + 0 };
  return exactValue(String(value.value));
}

function sortableNumber(plain: string): string {
  const parts = digitsOf(plain);
  if (!parts) return plain === 'NaN' ? '5' : plain.startsWith('-') ? '0' : '4';
  if (!parts.digits) return '2';
  const text = String(500_000 + parts.exponent + parts.digits.length) + parts.digits;
  return plain.startsWith('-')
    ? `1${text.replace(/\d/g, (digit) => String(9 - Number(digit)))}~`
    : `3${text}`;
}

/** MongoDB's order of types. A column of any other store has one. */
const RANKS: Partial<Record<Kind, string>> = { text: 'c', bytes: 'f', objectId: 'g', other: 'j' };

/** Text whose UTF-8 is in the order that `--order-by` gives the values. */
export function sortableText(value: Value): string {
  if (isList(value)) return `e${value.map(sortableText).join('\x01')}`;
  if (!isScalar(value))
    return `d${[...value].map(([key, one]) => `${key}\x01${sortableText(one)}`).join('\x01')}`;
  const { kind, value: own } = value;
  if (kind === 'null') return '';
  const rank = RANKS[kind];
  if (rank) return rank + own;
  const plain = Number.isInteger(own) && !Number.isSafeInteger(own) ? String(BigInt(own)) : String(own);
  return (NUMBER_KINDS.includes(kind) ? 'b' : kind === 'boolean' ? 'h' : 'i') + sortableNumber(plain);
}

function timeText(microseconds: bigint, isDate: boolean): string {
  const days = floorDivide(microseconds, DAY_MICROSECONDS);
  const date = new Date(Number(days) * 86_400_000);
  const day = Number.isNaN(date.getTime()) ? `day ${days}` : date.toISOString().split('T')[0];
  return isDate ? day : `${day}T${clockOfDay((microseconds - days * DAY_MICROSECONDS) * 1000n)}`;
}

/** For people. `withTypes` tells apart values that would look the same. */
export function showValue(value: Value, withTypes: boolean = false): string {
  const show = (inner: Value): string => showValue(inner, withTypes);
  if (isList(value)) return `[${value.map(show).join(', ')}]`;
  if (!isScalar(value))
    return `{${[...value].map(([key, one]) => `${JSON.stringify(key)}: ${show(one)}`).join(', ')}}`;
  const { kind, value: own } = value;
  if (withTypes) return `${showValue(value)} (${kind === 'number' ? 'double' : kind})`;
  if (kind === 'null') return 'null';
  if (kind === 'boolean') return String(own === 1);
  if (kind === 'text') return JSON.stringify(own);
  if (kind === 'bytes') return `\\x${own}`;
  if (kind === 'date' || kind === 'instant') return timeText(BigInt(own), kind === 'date');
  if (kind === 'clock') return clockOfDay(BigInt(own) * 1000n);
  if (Object.is(own, -0)) return '-0';
  return typeof own === 'number' && Number.isInteger(own) && Math.abs(own) < 1e21
    ? String(BigInt(own))
    : String(own);
}
