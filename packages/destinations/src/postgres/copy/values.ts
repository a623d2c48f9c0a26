import {
  bitAt,
  cellText,
  copyWords,
  viewsOf,
  wordsOf,
  parseInterval,
  type DataType,
  type Interval,
  type SourceColumn,
} from '@tripline/core';
import { WideIntegers } from '../../wide-integers.ts';
import { isNested, sqlType } from '../column-types.ts';
import { jsonWriter } from './json-bytes.ts';
import { numericWriter } from './numeric.ts';
import { writeCell, writeLength, type Output, type ValueWriter } from './output.ts';
import { postgresDays, postgresTime, postgresTimestamp, storeInterval } from './times.ts';

/** An array names the type of its items. These numbers are fixed for all servers. */
const TYPE_IDS: Record<string, number> = {
  boolean: 16,
  bytea: 17,
  bigint: 20,
  smallint: 21,
  integer: 23,
  text: 25,
  real: 700,
  'double precision': 701,
  date: 1082,
  'time without time zone': 1083,
  'timestamp without time zone': 1114,
  'timestamp with time zone': 1184,
  interval: 1186,
  numeric: 1700,
  uuid: 2950,
  jsonb: 3802,
};

const JSONB_VERSION = 1;

function fixed(length: number, store: (index: number, output: Output, at: number) => void): ValueWriter {
  return (index, output, at) => {
    store(index, output, at + 4);
    return writeLength(length, output, at);
  };
}

function integerWriter({ values }: SourceColumn & { kind: 'integer' }, type: string): ValueWriter {
  if (type === 'smallint') return fixed(2, (i, { view }, at) => view.setInt16(at, Number(values[i])));
  if (type === 'integer') return fixed(4, (i, { view }, at) => view.setInt32(at, Number(values[i])));
  if (values instanceof BigUint64Array) return numericWriter(new WideIntegers(values, 8, false), 0);
  if (!(values instanceof BigInt64Array))
    return fixed(8, (i, { view }, at) => view.setBigInt64(at, BigInt(values[i])));
  const words = wordsOf(values);
  return fixed(8, (i, { view }, at) => {
    view.setInt32(at, words[2 * i + 1]);
    view.setInt32(at + 4, words[2 * i]);
  });
}

function textWriter({ bytes, offsets }: SourceColumn & { kind: 'text' }): ValueWriter {
  const from = viewsOf(bytes);
  return (i, output, at) => writeCell(from, offsets[i], offsets[i + 1] - offsets[i], output, at);
}

function arrayWriter({ offsets, items }: SourceColumn & { kind: 'list' }, item: DataType): ValueWriter {
  const writeItem = valueWriter(items, item);
  const typeId = TYPE_IDS[sqlType(item).replace(/\(.*/, '')];
  return (index, output, start) => {
    const { view } = output;
    // One dimension that counts from 1. The server finds the nulls itself, whatever the flag says.
    view.setInt32(start + 4, 1);
    view.setInt32(start + 8, 0);
    view.setInt32(start + 12, typeId);
    view.setInt32(start + 16, offsets[index + 1] - offsets[index]);
    view.setInt32(start + 20, 1);
    let at = start + 24;
    for (let i = offsets[index]; i < offsets[index + 1]; i++) at = writeItem(items.offset + i, output, at);
    return writeLength(at - start - 4, output, start);
  };
}

function jsonbWriter(column: SourceColumn, type: DataType): ValueWriter {
  const write = jsonWriter(column, type);
  return (index, output, at) => {
    output.view.setUint8(at + 4, JSONB_VERSION);
    return writeLength(write(index, output, at + 5) - at - 4, output, at);
  };
}

const writeNull: ValueWriter = (_, { view }, at) => {
  view.setInt32(at, -1);
  return at + 4;
};

function presentWriter(column: SourceColumn, type: DataType): ValueWriter {
  switch (column.kind) {
    case 'null':
      return writeNull;
    case 'boolean':
      return fixed(1, (i, { view }, at) => view.setUint8(at, bitAt(column.bits, i)));
    case 'integer':
      return integerWriter(column, sqlType(type));
    case 'float':
      return sqlType(type) === 'real'
        ? fixed(4, (i, { view }, at) => view.setFloat32(at, column.values[i]))
        : fixed(8, (i, { view }, at) => view.setFloat64(at, column.values[i]));
    case 'decimal':
      return numericWriter(new WideIntegers(column.bytes, column.width, true), column.scale);
    case 'timestamp':
      return fixed(8, (i, output, at) =>
        output.view.setBigInt64(at, postgresTimestamp(column.values[i], column.unit, output)),
      );
    case 'date':
      return fixed(4, (i, { view }, at) => view.setInt32(at, postgresDays(column.values[i])));
    case 'time':
      return fixed(8, (i, output, at) => output.view.setBigInt64(at, postgresTime(column.values[i], output)));
    case 'text': {
      if (column.syntax === 'json') return jsonbWriter(column, type);
      // The cast to the table's type has checked each cell.
      if (column.syntax === 'interval')
        return fixed(16, (i, output, at) =>
          storeInterval(parseInterval(cellText(column, i)) as Interval, output, at),
        );
      return textWriter(column);
    }
    case 'uuid':
    case 'binary': {
      const [from, { offsets }] = [viewsOf(column.bytes), column];
      return (i, output, at) => {
        const length = offsets[i + 1] - offsets[i];
        copyWords(from, offsets[i], length, output, at + 4);
        return writeLength(length, output, at);
      };
    }
    case 'list':
      return type.kind === 'list' && !isNested(type.item)
        ? arrayWriter(column, type.item)
        : jsonbWriter(column, type);
    case 'map':
    case 'struct':
      return jsonbWriter(column, type);
  }
}

/** Writes the values of a passthrough column of any type, each after its length. The commonest have a quicker way in fields.ts. */
export function valueWriter(column: SourceColumn, type: DataType): ValueWriter {
  const write = presentWriter(column, type);
  const { validity } = column;
  if (!validity) return write;
  return (index, output, at) => (bitAt(validity, index) === 0 ? writeNull : write)(index, output, at);
}
