import {
  TICKS_A_SECOND,
  bitAt,
  cellText,
  clockOfDay,
  copyWords,
  decimalAt,
  isNullAt,
  viewsOf,
  wordsOf,
  type SourceColumn,
} from '@tripline/core';
import { WideIntegers } from '../wide-integers.ts';
import { writeJson } from './bson-json.ts';
import {
  DECIMAL_BIAS,
  MAX_EXPONENT,
  TAG,
  UnfitValueError,
  closeDocument,
  writeDecimal,
  writeIndex,
  writeName,
  writeText,
  type Output,
} from './bson-output.ts';

// A column's type is looked at once, to make its writer. The commonest types have a quicker way in bson-fields.ts when
// they are not nested.

/** Writes a value at `at`, and its tag at `tagAt`. Returns where it ends. `index` includes the column's offset. */
export type ValueWriter = (index: number, output: Output, tagAt: number, at: number) => number;

/** Writes a value that is not null, and no tag. */
type BodyWriter = (index: number, output: Output, at: number) => number;

type Column<Kind> = SourceColumn & { kind: Kind };

const UUID_SUBTYPE = 4;
const DAY_MS = 86_400_000;
const WORD = 2 ** 32;
/** The highest word of 10^34. A number with a lower one has at most 34 digits. */
const DECIMAL_END_WORD = 0x1ed09;
const utf8 = new TextEncoder();

/** Takes the index within the parent, and writes the name too. */
function fieldWriter(name: string, column: SourceColumn): BodyWriter {
  // The tag's place, the name, and zeros that end it and fill its last word.
  const head = viewsOf(utf8.encode(`\0${name}\0\0\0\0`));
  const length = Buffer.byteLength(name) + 2;
  const write = valueWriter(column);
  const { offset } = column;
  return (index, output, at) => {
    copyWords(head, 0, length, output, at);
    return write(offset + index, output, at, at + length);
  };
}

function documentWriter(fields: readonly BodyWriter[]): BodyWriter {
  return (index, output, start) => {
    let at = start + 4;
    for (let i = 0; i < fields.length; i++) at = fields[i](index, output, at);
    return closeDocument(output, start, at);
  };
}

function arrayWriter(offsets: Int32Array, firstItem: number, writeItem: ValueWriter): BodyWriter {
  return (index, output, start) => {
    const first = offsets[index];
    const count = offsets[index + 1] - first;
    let at = start + 4;
    for (let i = 0; i < count; i++)
      at = writeItem(firstItem + first + i, output, at, writeIndex(i, output, at));
    return closeDocument(output, start, at);
  };
}

/** A map whose keys are text is a document. */
function textMapWriter({ offsets, items }: Column<'map'>, keys: Column<'text'>): BodyWriter {
  const writeItem = valueWriter(items);
  return (index, output, start) => {
    let at = start + 4;
    for (let entry = offsets[index]; entry < offsets[index + 1]; entry++) {
      const key = keys.offset + entry;
      const name = keys.bytes.subarray(keys.offsets[key], keys.offsets[key + 1]);
      if (name.includes(0))
        throw new UnfitValueError(
          `the map key ${JSON.stringify(cellText(keys, key))} has a NUL, which a field's name cannot`,
        );
      at = writeItem(items.offset + entry, output, at, writeName(name, output, at));
    }
    return closeDocument(output, start, at);
  };
}

function pairsWriter({ offsets, keys, items }: Column<'map'>): BodyWriter {
  const pair = documentWriter([fieldWriter('key', keys), fieldWriter('value', items)]);
  return arrayWriter(offsets, 0, tagged(TAG.document, pair));
}

/** `exactAt` serves the rare value that has too many digits as it is. */
function decimalWriter(values: WideIntegers, scale: number, exactAt: (index: number) => bigint): BodyWriter {
  const { words } = values;
  const hasExponent = scale <= DECIMAL_BIAS && -scale <= MAX_EXPONENT;
  const exponent = (Number(DECIMAL_BIAS) - scale) << 17;
  return (index, output, at) => {
    const isNegative = values.read(index);
    let fits = hasExponent && words[3] < DECIMAL_END_WORD;
    for (let i = 4; i < words.length; i++) fits &&= words[i] === 0;
    if (!fits) return writeDecimal(exactAt(index), scale, output, at);
    const { view } = output;
    for (let i = 0; i < 3; i++) view.setUint32(at + 4 * i, words[i], true);
    view.setInt32(at + 12, (isNegative ? 1 << 31 : 0) | exponent | words[3], true);
    return at + 16;
  };
}

function writeInt64(value: number, { view }: Output, at: number): number {
  view.setUint32(at, value, true);
  view.setInt32(at + 4, Math.floor(value / WORD), true);
  return at + 8;
}

function integerWriter({ values }: Column<'integer'>): [number, BodyWriter] {
  if (values instanceof BigUint64Array)
    return [TAG.decimal, decimalWriter(new WideIntegers(values, 8, false), 0, (i) => values[i])];
  if (values instanceof Uint32Array) return [TAG.int64, (i, output, at) => writeInt64(values[i], output, at)];
  if (values instanceof BigInt64Array) {
    const words = wordsOf(values);
    const write: BodyWriter = (i, { view }, at) => {
      view.setInt32(at, words[2 * i], true);
      view.setInt32(at + 4, words[2 * i + 1], true);
      return at + 8;
    };
    return [TAG.int64, write];
  }
  const write: BodyWriter = (i, { view }, at) => {
    view.setInt32(at, values[i], true);
    return at + 4;
  };
  return [TAG.int32, write];
}

/** Long division on the two words, since the count itself may not fit a double. */
function timestampWriter({ values, unit }: Column<'timestamp'>): BodyWriter {
  if (unit === 'second') {
    return (i, { view }, at) => {
      view.setBigInt64(at, values[i] * 1000n, true);
      return at + 8;
    };
  }
  const words = wordsOf(values);
  const perMs = Number(TICKS_A_SECOND[unit]) / 1000;
  return (i, output, at) => {
    const upper = Math.floor(words[2 * i + 1] / perMs);
    const rest = (words[2 * i + 1] - upper * perMs) * WORD + (words[2 * i] >>> 0);
    const lower = Math.floor(rest / perMs);
    if (rest !== lower * perMs) output.lostDigits = true;
    output.view.setUint32(at, lower, true);
    output.view.setInt32(at + 4, upper, true);
    return at + 8;
  };
}

function textWriter({ bytes, offsets }: Column<'text'>): BodyWriter {
  const from = viewsOf(bytes);
  return (i, output, at) => {
    const { view } = output;
    const length = offsets[i + 1] - offsets[i];
    view.setInt32(at, length + 1, true);
    copyWords(from, offsets[i], length, output, at + 4);
    view.setUint8(at + 4 + length, 0);
    return at + 5 + length;
  };
}

function binaryWriter({ bytes, offsets }: Column<'uuid' | 'binary'>, subtype: number): BodyWriter {
  const from = viewsOf(bytes);
  return (i, output, at) => {
    const { view } = output;
    const length = offsets[i + 1] - offsets[i];
    view.setInt32(at, length, true);
    view.setUint8(at + 4, subtype);
    copyWords(from, offsets[i], length, output, at + 5);
    return at + 5 + length;
  };
}

/** A type's tag, and the writer of its values. */
function bodyWriter(column: SourceColumn): [number, BodyWriter] {
  switch (column.kind) {
    case 'null':
      return [TAG.null, (_index, _output, at) => at];
    case 'boolean': {
      const write: BodyWriter = (i, { view }, at) => {
        view.setUint8(at, bitAt(column.bits, i));
        return at + 1;
      };
      return [TAG.boolean, write];
    }
    case 'integer':
      return integerWriter(column);
    case 'float': {
      const write: BodyWriter = (i, { view }, at) => {
        view.setFloat64(at, column.values[i], true);
        return at + 8;
      };
      return [TAG.double, write];
    }
    case 'decimal': {
      const values = new WideIntegers(column.bytes, column.width, true);
      return [TAG.decimal, decimalWriter(values, column.scale, (i) => decimalAt(column, i))];
    }
    case 'timestamp':
      return [TAG.date, timestampWriter(column)];
    case 'date':
      // The product is exact: a day's milliseconds are 84,375 times a power of two.
      return [TAG.date, (i, output, at) => writeInt64(column.values[i] * DAY_MS, output, at)];
    case 'time': {
      const write: BodyWriter = (i, output, at) => {
        const text = utf8.encode(clockOfDay(column.values[i]));
        return writeText(text, 0, text.length, output, at);
      };
      return [TAG.string, write];
    }
    case 'text':
      return [TAG.string, textWriter(column)];
    case 'uuid':
    case 'binary':
      return [TAG.binary, binaryWriter(column, column.kind === 'uuid' ? UUID_SUBTYPE : 0)];
    case 'list':
      return [TAG.array, arrayWriter(column.offsets, column.items.offset, valueWriter(column.items))];
    case 'map':
      return column.keys.kind === 'text'
        ? [TAG.document, textMapWriter(column, column.keys)]
        : [TAG.array, pairsWriter(column)];
    case 'struct':
      return [
        TAG.document,
        documentWriter(column.names.map((name, i) => fieldWriter(name, column.children[i]))),
      ];
  }
}

function tagged(tag: number, write: BodyWriter, validity?: Uint8Array): ValueWriter {
  return (index, output, tagAt, at) => {
    const isNull = validity !== undefined && bitAt(validity, index) === 0;
    output.bytes[tagAt] = isNull ? TAG.null : tag;
    return isNull ? at : write(index, output, at);
  };
}

export function valueWriter(column: SourceColumn): ValueWriter {
  if (column.kind !== 'text' || column.syntax !== 'json')
    return tagged(...bodyWriter(column), column.validity);
  // Each JSON value has a tag of its own.
  return (index, output, tagAt, at) =>
    writeJson(isNullAt(column, index) ? 'null' : cellText(column, index), output, tagAt, at);
}
