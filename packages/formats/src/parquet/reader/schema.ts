import { TriplineError, type FileColumn, type SourceKind } from '@tripline/core';
import type { ConvertedType, SchemaElement } from 'hyparquet';
import { MAX_COLUMNS, MAX_DEPTH } from '../../limits.ts';
import { damaged } from './damage.ts';
import { shapeOf, type Shape } from './direct/shape.ts';
import type { LeafReading, Sequence } from './slice.ts';

/** A top-level column. */
export interface ParquetColumn extends FileColumn {
  /** Its subtree, depth first. */
  readonly elements: readonly SchemaElement[];
  /** The indexes of its chunks within a row group. */
  readonly leaves: readonly number[];
  /** Each value is one row, so that pages can be picked by row number. */
  readonly flat: boolean;
  /** One for each leaf. */
  readonly readings: readonly LeafReading[];
  /** Absent for a type that only parquet-wasm decodes. */
  readonly shape?: Shape;
  /** The values of a column that only the footer holds. It has no elements and no leaves. */
  readonly sequence?: Sequence;
}

/** What the footer says of a leaf, given its top-level column's name and its place among that column's leaves. */
export type ReadingOf = (element: SchemaElement, column: string, leaf: number) => LeafReading;

/** Readings whose values a pipeline gets as text. */
const SPELLED = ['uuid', 'interval', 'timedelta', 'int128', 'uint128'];

export function kindOf(element: SchemaElement): SourceKind | 'nested' | 'time of day' | 'fixed-size binary' {
  if (element.num_children || element.repetition_type === 'REPEATED') return 'nested';
  const annotation = element.logical_type?.type ?? element.converted_type ?? '';
  if (annotation === 'NULL') return 'null';
  if (annotation === 'DECIMAL') return 'decimal';
  if (annotation === 'DATE') return 'date';
  if (annotation.startsWith('TIMESTAMP') || element.type === 'INT96') return 'timestamp';
  if (annotation.startsWith('TIME')) return 'time of day';
  if (['STRING', 'UTF8', 'JSON', 'ENUM'].includes(annotation)) return 'text';
  if (element.type === 'BOOLEAN') return 'boolean';
  if (element.type === 'INT32' || element.type === 'INT64') return 'integer';
  if (element.type === 'FLOAT' || element.type === 'DOUBLE' || annotation === 'FLOAT16') return 'float';
  return element.type === 'BYTE_ARRAY' ? 'binary' : 'fixed-size binary';
}

/** Rewrites a schema element for the decoder. Text is declared as bytes, or one bad cell would fail all its page. */
function forDecoder(element: SchemaElement, isTimedelta: boolean): SchemaElement {
  const bare = { ...element, logical_type: undefined, converted_type: undefined };
  const { logical_type: logical } = element;
  if (element.type === 'INT96') return { ...bare, type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12 };
  if (logical?.type === 'INTEGER') {
    // hyparquet-writer gives the bit width the wrong Thrift type, so use the older annotation, which means the same.
    return {
      ...bare,
      converted_type: `${logical.isSigned ? 'INT' : 'UINT'}_${logical.bitWidth}` as ConvertedType,
    };
  }
  const kind = kindOf({ ...element, repetition_type: undefined });
  if (kind === 'text' || isTimedelta) return bare;
  // An annotation that has no reading, such as GEOMETRY or VARIANT, is dropped: the values stay as stored.
  return kind.endsWith('binary') || logical?.type === 'VARIANT' ? bare : element;
}

export function decoderElements({
  elements,
  readings,
}: Pick<ParquetColumn, 'elements' | 'readings'>): SchemaElement[] {
  return elements.map((element) => forDecoder(element, readings[0].as === 'timedelta'));
}

export function topLevelColumns(schema: readonly SchemaElement[], readingOf: ReadingOf): ParquetColumn[] {
  const columns: ParquetColumn[] = [];
  for (let next = 1, leaf = 0; next < schema.length;) {
    const start = next;
    const leaves: number[] = [];
    // For each open group, how many of its children are yet to come.
    for (const open = [1]; open.length > 0; next++) {
      if (typeof schema[next]?.name !== 'string' || schema[next].name.includes('\0'))
        throw damaged('its schema is not valid');
      const children = schema[next].num_children ?? 0;
      open[open.length - 1]--;
      if (children > 0) open.push(children);
      else leaves.push(leaf++);
      if (open.length > MAX_DEPTH) {
        throw new TriplineError(
          `its column "${schema[start].name}" nests over ${MAX_DEPTH} levels deep. Flatten it.`,
        );
      }
      while (open.at(-1) === 0) open.pop();
    }
    if (leaf > MAX_COLUMNS)
      throw new TriplineError(`it has over ${MAX_COLUMNS} columns, nested ones included. Split it.`);
    const { name } = schema[start];
    const kind = kindOf(schema[start]);
    const flat = kind !== 'nested';
    const elements = schema.slice(start, next);
    const readings = elements
      .filter((element) => !element.num_children)
      .map((element, i) => readingOf(element, name, i));
    const isSpelled = flat && SPELLED.includes(readings[0].as ?? '');
    const shape = shapeOf(decoderElements({ elements, readings }));
    columns.push({ name, kind: isSpelled ? 'text' : kind, elements, leaves, flat, readings, shape });
  }
  return columns;
}
