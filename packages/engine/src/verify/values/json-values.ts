import { digitsOf, fitsInt64 } from '@tripline/core';
import {
  NULL,
  exactValue,
  isList,
  isScalar,
  textValue,
  wholeValue,
  type Scalar,
  type Value,
} from './value.ts';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}]+/g;

const unquote = (token: string): string =>
  token.includes('\\') ? (JSON.parse(token) as string) : token.slice(1, -1);

/** Reads valid JSON, in which `JSON.parse` would round long numbers. Of a repeated key the last wins. */
export function jsonValue(text: string, numberOf: (token: string) => Scalar = exactValue): Value {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  const hasMore = (close: string): boolean => next < tokens.length && (tokens[next] !== close || !++next);
  const read = (): Value => {
    const token = tokens.at(next++) ?? 'null';
    if (token === '[') {
      const items: Value[] = [];
      while (hasMore(']')) items.push(read());
      return items;
    }
    if (token === '{') {
      const members = new Map<string, Value>();
      while (hasMore('}')) members.set(unquote(tokens[next++]), read());
      return members;
    }
    if (token === 'true' || token === 'false') return { kind: 'boolean', value: Number(token === 'true') };
    return token === 'null' ? NULL : token.startsWith('"') ? textValue(unquote(token)) : numberOf(token);
  };
  return read();
}

/** A Decimal128 keeps its scale, as far as its 34 digits allow. */
export function bsonDecimal(unscaled: bigint, scale: number): Scalar {
  let digits = String(unscaled < 0n ? -unscaled : unscaled);
  for (; digits.length > 34 && digits.endsWith('0'); scale--) digits = digits.slice(0, -1);
  const sign = unscaled < 0n ? '-' : '';
  if (scale <= 0 || scale > 100)
    return { kind: 'decimal', value: sign + digits + (scale ? `e${-scale}` : '') };
  const padded = digits.padStart(scale + 1, '0');
  return { kind: 'decimal', value: `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}` };
}

/** The first of int32, int64, double and Decimal128 that keeps every digit. */
export function bsonNumber(token: string): Scalar {
  const near = Number(token);
  if (/^-?\d+$/.test(token)) {
    if (near === (near | 0)) return { kind: 'int32', value: near | 0 };
    if (fitsInt64(BigInt(token))) return wholeValue(BigInt(token), 'int64');
  } else if (digitsOf(String(near))?.digits === digitsOf(token)?.digits)
    return { kind: 'number', value: near };
  const [mantissa, exponent = '0'] = token.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  return bsonDecimal(BigInt(whole + fraction), fraction.length - Number(exponent));
}

function numericText(token: string): Scalar {
  const [mantissa, exponent = '0'] = token.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = fraction.length - Number(exponent);
  const unscaled = BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const text = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return { kind: 'number', value: (unscaled < 0n ? '-' : '') + text };
}

function spell(value: Value): string {
  if (isList(value)) return `[${value.map(spell).join(', ')}]`;
  if (isScalar(value)) {
    if (value.kind === 'text') return JSON.stringify(value.value);
    return value.kind === 'null'
      ? 'null'
      : String(value.kind === 'boolean' ? value.value === 1 : value.value);
  }
  const members = [...value].sort(
    ([a], [b]) =>
      Buffer.byteLength(a) - Buffer.byteLength(b) || Buffer.compare(Buffer.from(a), Buffer.from(b)),
  );
  return `{${members.map(([name, member]) => `${JSON.stringify(name)}: ${spell(member)}`).join(', ')}}`;
}

/** What PostgreSQL makes of JSON when its `jsonb` column widens to text. */
export function jsonbText(json: string): string {
  return spell(jsonValue(json, numericText));
}
