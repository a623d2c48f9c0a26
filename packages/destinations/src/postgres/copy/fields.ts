import {
  viewsOf,
  wordsOf,
  type ByteViews,
  type Chunk,
  type DataType,
  type SourceColumn,
  type ValueType,
} from '@tripline/core';
import { writeCell, writeText, type Output, type ValueWriter } from './output.ts';
import { EPOCH_MS, postgresDays, postgresTimestamp } from './times.ts';
import { valueWriter } from './values.ts';

// A table's columns are compiled into straight-line JavaScript. The source is made of this file's own text and of
// numbers: no name or value goes into it.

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

/** Writes some columns of a chunk's row from `at`, and returns where they end. Throws a RangeError when out of room. */
export type FieldsWriter = (
  chunk: Chunk,
  lanes: readonly Lane[],
  row: number,
  output: Output,
  at: number,
) => number;

const WORD = 2 ** 32;
/** Times within this many milliseconds of 2000, some 6,000 years, need no check of their range. */
const NEAR_MS = 2e14;

function sized(bytes: number, store: string): string {
  return `view.setInt32(at, ${bytes}); ${store} at += ${4 + bytes};`;
}

/** `low` may carry into the high word, or borrow from it. */
function int64Code(high: string, low: string): string {
  const store = `view.setInt32(at + 4, ${high} + Math.floor(low * ${1 / WORD})); view.setUint32(at + 8, low);`;
  return sized(8, `const low = ${low}; ${store}`);
}

/** Each writes the value `x`. */
const FIELD_CODE: Record<ValueType, string> = {
  boolean: sized(1, 'view.setUint8(at + 4, x);'),
  int32: sized(4, 'view.setInt32(at + 4, x);'),
  int64: `const high = Math.floor(x * ${1 / WORD}); ${int64Code('high', `x - high * ${WORD} + vector.remainders[row]`)}`,
  double: sized(8, 'view.setFloat64(at + 4, x);'),
  date: sized(4, 'view.setInt32(at + 4, postgresDays(Math.floor(x / 86400000)));'),
  // In two words, since microseconds may not fit a double.
  timestamp: `const whole = Math.floor(x), ms = whole - ${EPOCH_MS}, high = Math.floor(ms * ${1 / WORD});
    if (!(Math.abs(ms) < ${NEAR_MS})) postgresTimestamp(BigInt(Math.min(Math.max(whole, -1e16), 1e16)), 'millisecond', output);
    ${int64Code('high * 1000', `(ms - high * ${WORD}) * 1000 + Math.round((x - whole) * 1000)`)}`,
  string: 'at = writeText(vector.bytes, vector.starts[row], x, output, at);',
};

const NULL_CODE = 'view.setInt32(at, -1); at += 4;';
const ANY_CODE = 'at = callWriter(write, i, output, at);';

/** Writes the value at `i`. Undefined for what is left to the lane's own writer. */
function quickCode(column: SourceColumn): string | undefined {
  if (column.kind === 'text' && !column.syntax)
    return 'at = writeCell(text, words[i], words[i + 1] - words[i], output, at);';
  if (column.kind === 'timestamp' && (column.unit === 'microsecond' || column.unit === 'millisecond')) {
    const factor = column.unit === 'microsecond' ? 1 : 1000;
    const epoch = EPOCH_MS * 1000;
    return `const high = words[2 * i + 1] * ${factor};
      if (Math.abs(high) > ${Math.floor((NEAR_MS * 1000 * 0.9) / WORD)}) { ${ANY_CODE} }
      else { ${int64Code('high', `(words[2 * i] >>> 0) * ${factor} - ${epoch}`)} }`;
  }
  if (column.kind !== 'integer' && column.kind !== 'float') return undefined;
  const { values } = column;
  if (values instanceof Int32Array || values instanceof Float32Array)
    return sized(4, 'view.setInt32(at + 4, words[i]);');
  if (values instanceof BigInt64Array || values instanceof Float64Array)
    return sized(8, 'view.setInt32(at + 4, words[2 * i + 1]); view.setInt32(at + 8, words[2 * i]);');
  return undefined;
}

export function laneOf(column: SourceColumn, type: DataType): Lane {
  const words = 'values' in column && quickCode(column) ? wordsOf(column.values) : undefined;
  const isText = column.kind === 'text';
  return {
    column,
    offset: column.offset,
    validity: column.validity,
    words: isText ? column.offsets : words,
    text: isText ? viewsOf(column.bytes) : undefined,
    write: valueWriter(column, type),
  };
}

function laneCode({ column }: Lane, index: number): string {
  const quick = quickCode(column);
  const hasValue = 'validity === undefined || ((validity[i >>> 3] >>> (i & 7)) & 1) === 1';
  return `{ const { offset, validity, words, text, write } = lanes[${index}], i = offset + chunk.start + row;
    ${quick ? `if (${hasValue}) { ${quick} } else { ${NULL_CODE} }` : ANY_CODE} }`;
}

function fieldCode(type: ValueType, index: number): string {
  const [array, hasValue] = type === 'string' ? ['lengths', 'x >= 0'] : ['values', 'x === x'];
  return `{ const vector = chunk.fields[${index}], x = vector.${array}[row];
    if (${hasValue}) { ${FIELD_CODE[type]} } else { ${NULL_CODE} } }`;
}

/** V8 does not optimise a function that is too long. */
const COLUMNS_A_FUNCTION = 32;

/** Each task has new writers. V8 would tie the compiled code to the first task's, were they not all called from here. */
function callWriter(write: ValueWriter, index: number, output: Output, at: number): number {
  return write(index, output, at);
}

const HELPERS = { callWriter, writeCell, writeText, postgresDays, postgresTimestamp };

/** By source, so that a thread optimises a table's code once and not for each task. */
const compiled = new Map<string, FieldsWriter>();

function compile(body: string): FieldsWriter {
  const source = `'use strict';
    return function writeFields(chunk, lanes, row, output, at) { const { view } = output; ${body} return at; };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the top of this file
  const define = new Function(...Object.keys(HELPERS), source) as (...helpers: unknown[]) => FieldsWriter;
  const writer = define(...Object.values(HELPERS));
  compiled.set(body, writer);
  return writer;
}

/** Functions that, called in turn, write all of a row's columns, `each` at a time. */
export function fieldsWriters(
  lanes: readonly Lane[],
  fields: readonly ValueType[],
  each: number = COLUMNS_A_FUNCTION,
): FieldsWriter[] {
  const codes = [...lanes.map(laneCode), ...fields.map(fieldCode)];
  return Array.from({ length: Math.ceil(codes.length / each) }, (_, part) => {
    const body = codes.slice(part * each, (part + 1) * each).join('\n');
    return compiled.get(body) ?? compile(body);
  });
}
