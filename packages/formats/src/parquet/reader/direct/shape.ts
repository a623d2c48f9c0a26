import type { DataType, TimeUnit } from '@tripline/core';
import type { ParquetType, SchemaElement } from 'hyparquet';

/** Where a node of a column's schema lies, in Parquet's levels. */
export interface NodeLevels {
  /** The number of lists and maps above it. */
  readonly repetition: number;
  /** From this definition level on it has a cell, which may be null. Below it, a list above is empty or null. */
  readonly exists: number;
  /** From this definition level on it is not null. */
  readonly defined: number;
}

export interface LeafShape extends NodeLevels {
  readonly type: DataType;
  readonly physical: ParquetType;
  /** The bytes of a stored value. 0 where that varies, and for a boolean. */
  readonly width: number;
}

export interface GroupShape extends NodeLevels {
  readonly type: DataType;
  /** A struct's fields, a list's item, or a map's key and value. */
  readonly children: readonly Shape[];
}

/** A column's schema, as the direct decoder needs it. Its types are those that parquet-wasm gives. */
export type Shape = LeafShape | GroupShape;

const WIDTHS: Partial<Record<ParquetType, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8 };
const UNITS: Record<string, TimeUnit | undefined> = {
  MILLIS: 'millisecond',
  MICROS: 'microsecond',
  NANOS: 'nanosecond',
};
const UNANNOTATED: Partial<Record<ParquetType, DataType>> = {
  BOOLEAN: { kind: 'boolean' },
  INT32: { kind: 'integer', bits: 32, signed: true },
  INT64: { kind: 'integer', bits: 64, signed: true },
  FLOAT: { kind: 'float', bits: 32 },
  DOUBLE: { kind: 'float', bits: 64 },
  BYTE_ARRAY: { kind: 'binary' },
  FIXED_LEN_BYTE_ARRAY: { kind: 'binary' },
};

function annotationOf(element: SchemaElement): string | undefined {
  return element.logical_type?.type ?? element.converted_type;
}

function decimalType(element: SchemaElement, width: number): DataType | undefined {
  const { type, precision = 0, scale = 0, logical_type: logical } = element;
  if (logical?.type === 'DECIMAL' && (logical.precision !== precision || logical.scale !== scale))
    return undefined;
  if (type === 'FLOAT' || type === 'DOUBLE' || width > 16) return undefined;
  const fits = precision >= 1 && precision <= (width * 8 - 1) * Math.log10(2);
  return fits && scale >= 0 && scale <= precision ? { kind: 'decimal', precision, scale } : undefined;
}

function leafType(element: SchemaElement, physical: ParquetType, width: number): DataType | undefined {
  const { logical_type: logical } = element;
  const annotation = annotationOf(element);
  if (annotation === undefined) return UNANNOTATED[physical];
  if (annotation === 'DECIMAL') return decimalType(element, width);
  if (annotation === 'NULL' && physical === 'INT32') return { kind: 'null' };
  if (annotation === 'DATE' && physical === 'INT32') return { kind: 'date' };
  const [, unsigned, bits] = /^(U?)INT_(8|16|32|64)$/.exec(annotation) ?? [];
  if (bits && physical === (bits === '64' ? 'INT64' : 'INT32'))
    return { kind: 'integer', bits: Number(bits), signed: !unsigned };
  if (!annotation.startsWith('TIMESTAMP') || physical !== 'INT64') return undefined;
  const stated = logical?.type === 'TIMESTAMP' ? logical : undefined;
  const unit = UNITS[stated?.unit ?? annotation.slice('TIMESTAMP_'.length)];
  return unit && { kind: 'timestamp', unit, zoned: stated?.isAdjustedToUTC ?? true };
}

function leafShape(element: SchemaElement, levels: NodeLevels): LeafShape | undefined {
  const { type: physical, type_length: length = 0 } = element;
  if (!physical || (physical === 'FIXED_LEN_BYTE_ARRAY' && !(length > 0))) return undefined;
  const width = physical === 'FIXED_LEN_BYTE_ARRAY' ? length : (WIDTHS[physical] ?? 0);
  const type = leafType(element, physical, width);
  return type && { ...levels, type, physical, width };
}

/**
 * Takes a column's elements, depth first, from `decoderElements`. Undefined for a type that is left to parquet-wasm, such
 * as a time of day, or a list in one of the older layouts.
 */
export function shapeOf(elements: readonly SchemaElement[]): Shape | undefined {
  let next = 0;

  const childrenOf = (group: SchemaElement, parent: NodeLevels): [string, Shape][] | undefined => {
    const children: [string, Shape][] = [];
    while (children.length < (group.num_children ?? 0)) {
      const { name } = elements[next];
      const child = visit(parent);
      if (!child) return undefined;
      children.push([name, child]);
    }
    return children;
  };

  const repeatedShape = (group: SchemaElement, levels: NodeLevels): Shape | undefined => {
    const repeated = elements[next++];
    if (group.num_children !== 1 || repeated.repetition_type !== 'REPEATED') return undefined;
    if (repeated.name === 'array' || repeated.name.endsWith('_tuple')) return undefined;
    const defined = levels.defined + 1;
    const named = childrenOf(repeated, { repetition: levels.repetition + 1, exists: defined, defined });
    const children = named?.map(([, child]) => child) ?? [];
    const [first, second] = children;
    if (annotationOf(group) === 'LIST')
      return children.length === 1
        ? { ...levels, children, type: { kind: 'list', item: first.type } }
        : undefined;
    if (children.length !== 2 || first.defined !== defined) return undefined;
    return { ...levels, children, type: { kind: 'map', key: first.type, value: second.type } };
  };

  const visit = ({ repetition, exists, defined }: NodeLevels): Shape | undefined => {
    const element = elements[next++];
    const isOptional = element.repetition_type === 'OPTIONAL';
    if (!isOptional && element.repetition_type !== 'REQUIRED') return undefined;
    const levels = { repetition, exists, defined: defined + Number(isOptional) };
    if (!element.num_children) return leafShape(element, levels);
    const annotation = annotationOf(element);
    if (annotation === 'LIST' || annotation === 'MAP') return repeatedShape(element, levels);
    const named = annotation === undefined ? childrenOf(element, levels) : undefined;
    if (!named?.length) return undefined;
    const fields = named.map(([name, { type }]) => ({ name, type }));
    return { ...levels, children: named.map(([, child]) => child), type: { kind: 'struct', fields } };
  };

  return visit({ repetition: 0, exists: 0, defined: 0 });
}

export function leafShapes(shape: Shape): LeafShape[] {
  return 'children' in shape ? shape.children.flatMap(leafShapes) : [shape];
}
