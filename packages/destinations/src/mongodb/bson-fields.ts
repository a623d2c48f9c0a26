import {
  copyBytes,
  copyWords,
  viewsOf,
  wordsOf,
  type BoundTable,
  type ByteViews,
  type Chunk,
  type SourceColumn,
  type ValueType,
} from '@tripline/core';
import { TAG, type Output } from './bson-output.ts';
import { valueWriter, type ValueWriter } from './bson-values.ts';

// A table's fields are compiled into straight-line JavaScript, with their names as constants. The source is made
// of numbers alone: a name goes in as the bits of its bytes, never as text.

/** A passthrough column. It has the same properties whatever its type, so V8 keeps the compiled code's reads quick. */
export interface Lane {
  readonly column: SourceColumn;
  readonly offset: number;
  readonly validity: Uint8Array | undefined;
  /** The values, or for text their offsets. */
  readonly words: Int32Array | undefined;
  readonly text: ByteViews | undefined;
  readonly write: ValueWriter;
}

/** Writes some fields of a chunk's row from `at`, and returns where they end. Throws a RangeError when out of room. */
export type FieldsWriter = (
  chunk: Chunk,
  lanes: readonly Lane[],
  row: number,
  output: Output,
  at: number,
) => number;

interface BsonType {
  readonly tag: number;
  /** What a value takes, less any text. */
  readonly bytes: number;
  /** Writes a value at `at`: `x` for a field, and the value at `i` for a lane. */
  readonly code: string;
}

const DATE_CODE = `const high = Math.floor(x * ${2 ** -32}); view.setUint32(at, x - high * ${2 ** 32}, true); view.setInt32(at + 4, high, true);`;
/** The remainder may carry into the high word, or borrow from it. */
const INT64_CODE = `const high = Math.floor(x * ${2 ** -32}), low = x - high * ${2 ** 32} + vector.remainders[row]; view.setUint32(at, low, true); view.setInt32(at + 4, high + Math.floor(low * ${2 ** -32}), true);`;
const TEXT_CODE =
  'view.setInt32(at, x + 1, true); view.setUint8(at + 4 + x, 0); copyBytes(from, start, x, bytes, at + 4); at += x;';
const WORDS_CODE = 'view.setInt32(at, words[2 * i], true); view.setInt32(at + 4, words[2 * i + 1], true);';

const FIELD_TYPES: Record<ValueType, BsonType> = {
  boolean: { tag: TAG.boolean, bytes: 1, code: 'view.setUint8(at, x);' },
  int32: { tag: TAG.int32, bytes: 4, code: 'view.setInt32(at, x, true);' },
  int64: { tag: TAG.int64, bytes: 8, code: INT64_CODE },
  date: { tag: TAG.date, bytes: 8, code: DATE_CODE },
  double: { tag: TAG.double, bytes: 8, code: 'view.setFloat64(at, x, true);' },
  timestamp: { tag: TAG.date, bytes: 8, code: `x = Math.floor(x); ${DATE_CODE}` },
  string: {
    tag: TAG.string,
    bytes: 5,
    code: `const from = vector.bytes, start = vector.starts[row]; ${TEXT_CODE}`,
  },
};

/** Long division on the two words, since the count itself may not fit a double. */
function ticksCode(perMs: number): string {
  return `const upper = Math.floor(words[2 * i + 1] / ${perMs});
    const rest = (words[2 * i + 1] - upper * ${perMs}) * ${2 ** 32} + (words[2 * i] >>> 0);
    const lower = Math.floor(rest / ${perMs});
    if (rest !== lower * ${perMs}) output.lostDigits = true;
    view.setUint32(at, lower, true); view.setInt32(at + 4, upper, true);`;
}

/** Undefined for what is left to the lane's own writer. */
function laneType(column: SourceColumn): BsonType | undefined {
  if (column.kind === 'text' && column.syntax !== 'json') {
    const code = `const start = words[i], x = words[i + 1] - start; view.setInt32(at, x + 1, true);
      copyWords(text, start, x, output, at + 4); view.setUint8(at + 4 + x, 0); at += x;`;
    return { tag: TAG.string, bytes: 5, code };
  }
  if (column.kind === 'timestamp' && column.unit !== 'second') {
    const code =
      column.unit === 'millisecond' ? WORDS_CODE : ticksCode(column.unit === 'microsecond' ? 1e3 : 1e6);
    return { tag: TAG.date, bytes: 8, code };
  }
  if (column.kind !== 'integer' && column.kind !== 'float') return undefined;
  if (column.values instanceof Int32Array)
    return { tag: TAG.int32, bytes: 4, code: 'view.setInt32(at, words[i], true);' };
  if (column.values instanceof BigInt64Array) return { tag: TAG.int64, bytes: 8, code: WORDS_CODE };
  return column.values instanceof Float64Array ? { tag: TAG.double, bytes: 8, code: WORDS_CODE } : undefined;
}

export function laneOf(column: SourceColumn): Lane {
  const words = 'values' in column && laneType(column) ? wordsOf(column.values) : undefined;
  const isText = column.kind === 'text';
  return {
    column,
    offset: column.offset,
    validity: column.validity,
    words: isText ? column.offsets : words,
    text: isText ? viewsOf(column.bytes) : undefined,
    write: valueWriter(column),
  };
}

/** V8 does not optimise a function that is too long. */
const FIELDS_A_FUNCTION = 32;

/** What a field takes when it has a value, less any text. */
export function fieldBytes(name: string, type: ValueType): number {
  return Buffer.byteLength(name) + 2 + FIELD_TYPES[type].bytes;
}

/**
 * The tag and name, eight bytes at a time. The last may run past them, and what follows is written over it. No such
 * double is a NaN, whose bits could change, since UTF-8 has no such pair of bytes.
 */
function headCode(tag: number, name: string): { code: string; bytes: number } {
  const bytes = Buffer.byteLength(name) + 2;
  const padded = Buffer.concat([Buffer.of(tag), Buffer.from(name)], Math.ceil(bytes / 8) * 8);
  const stores: string[] = [];
  for (let at = 0; at < bytes; at += 8)
    stores.push(`view.setFloat64(at + ${at}, ${padded.readDoubleLE(at)}, true);`);
  return { code: stores.join(' '), bytes };
}

function elementCode(name: string, { tag, bytes, code }: BsonType, hasValue: string): string {
  const head = headCode(tag, name);
  return `${head.code}
    if (${hasValue}) { at += ${head.bytes}; ${code} at += ${bytes}; }
    else { bytes[at] = ${TAG.null}; at += ${head.bytes}; }`;
}

function fieldCode({ name, type }: BoundTable['fields'][number], index: number): string {
  const [array, hasValue] = type === 'string' ? ['lengths', 'x >= 0'] : ['values', 'x === x'];
  return `{ const vector = chunk.fields[${index}]; let x = vector.${array}[row]; ${elementCode(name, FIELD_TYPES[type], hasValue)} }`;
}

function laneCode(name: string, { column }: Lane, index: number): string {
  const type = laneType(column);
  const head = headCode(TAG.null, name);
  const element = type
    ? elementCode(name, type, 'validity === undefined || ((validity[i >>> 3] >>> (i & 7)) & 1) === 1')
    : `${head.code} at = callWriter(write, i, output, at, at + ${head.bytes});`;
  return `{ const { offset, validity, words, text, write } = lanes[${index}], i = offset + chunk.start + row; ${element} }`;
}

/** By source, so that a thread optimises a table's code once and not for each task. */
const compiled = new Map<string, FieldsWriter>();

/** Each task has new writers. V8 would tie the compiled code to the first task's, were they not all called from here. */
function callWriter(write: ValueWriter, index: number, output: Output, tagAt: number, at: number): number {
  return write(index, output, tagAt, at);
}

function compile(body: string): FieldsWriter {
  const source = `'use strict';
    return function writeFields(chunk, lanes, row, output, at) { const { bytes, view } = output; ${body} return at; };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the top of this file
  const define = new Function('copyBytes', 'copyWords', 'callWriter', source) as (
    ...helpers: unknown[]
  ) => FieldsWriter;
  const writer = define(copyBytes, copyWords, callWriter);
  compiled.set(body, writer);
  return writer;
}

/** Functions that, called in turn, write all of a row's fields. */
export function fieldsWriters({ passthrough, fields }: BoundTable, lanes: readonly Lane[]): FieldsWriter[] {
  const codes = [...passthrough.map(({ name }, i) => laneCode(name, lanes[i], i)), ...fields.map(fieldCode)];
  return Array.from({ length: Math.ceil(codes.length / FIELDS_A_FUNCTION) }, (_, part) => {
    const body = codes.slice(part * FIELDS_A_FUNCTION, (part + 1) * FIELDS_A_FUNCTION).join('\n');
    return compiled.get(body) ?? compile(body);
  });
}
