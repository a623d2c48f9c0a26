import { bitAt, viewsOf, wordsOf, type DataType, type SourceColumn } from '@tripline/core';
import { jsonAt, memberName } from './json.ts';
import { copyPlainText, needRoom, type Output, type ValueWriter } from './output.ts';

// Writes the same JSON as json.ts. Nesting, whole numbers and plain text go straight from the column's bytes, and any
// other value by way of its string.

type Column<Kind> = SourceColumn & { kind: Kind };

const UNKNOWN: DataType = { kind: 'null' };
const [QUOTE, COMMA, COLON, MINUS, ZERO] = Buffer.from('",:-0');
/** A 64-bit number whose high word is within this fits a double. */
const SAFE_HIGH_WORD = 2 ** 21;

function writeByte(byte: number, { view }: Output, at: number): number {
  view.setUint8(at, byte);
  return at + 1;
}

function writeUtf8(text: string, output: Output, at: number): number {
  const length = Buffer.byteLength(text);
  needRoom(output, at + length);
  return at + Buffer.from(output.bytes.buffer, at, length).write(text);
}

function writeString(text: string, output: Output, at: number): number {
  const { bytes } = output;
  needRoom(output, at + text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return writeUtf8(text, output, at);
    bytes[at + i] = code;
  }
  return at + text.length;
}

function writeWhole(value: number, output: Output, start: number): number {
  let end = (value < 0 ? writeByte(MINUS, output, start) : start) + 1;
  let rest = Math.abs(value);
  for (let power = 10; power <= rest; power *= 10) end++;
  let at = end;
  do {
    const tens = Math.floor(rest / 10);
    output.view.setUint8(--at, ZERO + (rest - tens * 10));
    rest = tens;
  } while (rest > 0);
  return end;
}

function integerWriter({ values }: Column<'integer'>, spell: ValueWriter): ValueWriter {
  if (values instanceof BigUint64Array) return spell;
  if (!(values instanceof BigInt64Array)) return (i, output, at) => writeWhole(values[i], output, at);
  const words = wordsOf(values);
  return (i, output, at) =>
    Math.abs(words[2 * i + 1]) < SAFE_HIGH_WORD
      ? writeWhole(words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0), output, at)
      : spell(i, output, at);
}

function textWriter({ bytes, offsets }: Column<'text'>, spell: ValueWriter): ValueWriter {
  const from = viewsOf(bytes);
  return (i, output, at) => {
    const length = offsets[i + 1] - offsets[i];
    if (!copyPlainText(from, offsets[i], length, output, at + 1, true)) return spell(i, output, at);
    writeByte(QUOTE, output, at);
    return writeByte(QUOTE, output, at + 1 + length);
  };
}

/** Takes the index within the parent. */
function childWriter(column: SourceColumn, type: DataType): ValueWriter {
  const { offset, validity } = column;
  const write = jsonWriter(column, type);
  return (index, output, at) =>
    validity === undefined || bitAt(validity, offset + index) === 1
      ? write(offset + index, output, at)
      : writeString('null', output, at);
}

function entriesWriter(offsets: Int32Array, brackets: '[]' | '{}', writeEntry: ValueWriter): ValueWriter {
  const [open, close] = Buffer.from(brackets);
  return (index, output, start) => {
    let at = writeByte(open, output, start);
    for (let entry = offsets[index]; entry < offsets[index + 1]; entry++)
      at = writeEntry(entry, output, entry > offsets[index] ? writeByte(COMMA, output, at) : at);
    return writeByte(close, output, at);
  };
}

function objectWriter(names: readonly string[], members: readonly ValueWriter[]): ValueWriter {
  const heads = names.map((name, i) => `${i === 0 ? '{' : ','}${memberName(name)}:`);
  const tail = names.length === 0 ? '{}' : '}';
  return (index, output, at) => {
    for (let i = 0; i < heads.length; i++) at = members[i](index, output, writeString(heads[i], output, at));
    return writeString(tail, output, at);
  };
}

function mapWriter({ offsets, keys, items }: Column<'map'>, type: DataType): ValueWriter {
  const types = type.kind === 'map' ? type : { key: UNKNOWN, value: UNKNOWN };
  const [key, value] = [childWriter(keys, types.key), childWriter(items, types.value)];
  if (keys.kind !== 'text') return entriesWriter(offsets, '[]', objectWriter(['key', 'value'], [key, value]));
  return entriesWriter(offsets, '{}', (entry, output, at) =>
    value(entry, output, writeByte(COLON, output, key(entry, output, at))),
  );
}

/** Writes the JSON of a value that is not null, with no length before it. */
export function jsonWriter(column: SourceColumn, type: DataType): ValueWriter {
  const spell: ValueWriter = (index, output, at) => writeString(jsonAt(column, index, type), output, at);
  switch (column.kind) {
    case 'integer':
      return integerWriter(column, spell);
    case 'text':
      return column.syntax === 'json' ? spell : textWriter(column, spell);
    case 'list':
      return entriesWriter(
        column.offsets,
        '[]',
        childWriter(column.items, type.kind === 'list' ? type.item : UNKNOWN),
      );
    case 'map':
      return mapWriter(column, type);
    case 'struct':
      return objectWriter(
        column.names,
        column.children.map((child, i) =>
          childWriter(child, type.kind === 'struct' ? type.fields[i].type : UNKNOWN),
        ),
      );
    default:
      return spell;
  }
}
