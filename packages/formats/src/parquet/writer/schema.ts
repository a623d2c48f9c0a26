import { mapLeafTypes, type DataType, type NamedType } from '@tripline/core';
import { binary, bool, i32, i8, list, struct, type ThriftFields, type ThriftValue } from './thrift.ts';

// The numbers here are those of parquet.thrift.

export const PHYSICAL = { boolean: 0, int32: 1, int64: 2, float: 4, double: 5, bytes: 6, fixed: 7 } as const;
const REPETITION = { required: 0, optional: 1, repeated: 2 };
const CONVERTED = {
  utf8: 0,
  map: 1,
  list: 3,
  decimal: 5,
  date: 6,
  time: 8,
  timestamp: 10,
  uint8: 11,
  int8: 15,
  json: 19,
};
const LOGICAL = {
  text: 1,
  map: 2,
  list: 3,
  decimal: 5,
  date: 6,
  time: 7,
  timestamp: 8,
  integer: 10,
  null: 11,
  json: 12,
  uuid: 14,
};
const MICROSECONDS = struct({ 2: struct() });
const NANOSECONDS = struct({ 3: struct() });

export interface SchemaOptions {
  /** A lake holds microseconds, which every engine reads. An export keeps the nanoseconds that its table has. */
  readonly keepsNanoseconds?: boolean;
}

/** A column that holds values, and is a chunk in each row group. */
export interface Leaf {
  readonly type: DataType;
  readonly physical: number;
  readonly path: readonly string[];
  /** Which child leads to it, at each level below its top-level column. A map's key is 0 and its value 1. */
  readonly route: readonly number[];
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

type LeafPosition = Omit<Leaf, 'type' | 'physical'>;

/** A type as a file holds it: all timestamps are in microseconds, and intervals are text. */
export function storedType(type: DataType): DataType {
  return mapLeafTypes(type, (leaf) => {
    if (leaf.kind === 'timestamp') return { kind: 'timestamp', unit: 'microsecond', zoned: leaf.zoned };
    return leaf.kind === 'interval' ? { kind: 'text' } : leaf;
  });
}

/** Spark refuses names that differ only in case, so the second such name gets a number. */
export function storedNames(columns: readonly NamedType[]): string[] {
  const given = new Set(columns.map(({ name }) => name.toLowerCase()));
  const taken = new Set<string>();
  return columns.map((column) => {
    let { name } = column;
    const isFree = (key: string): boolean => !taken.has(key) && (name === column.name || !given.has(key));
    for (let copy = 2; !isFree(name.toLowerCase()); copy++) name = `${column.name}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

export function decimalBytes(precision: number): number {
  return precision <= 9 ? 4 : precision <= 18 ? 8 : precision <= 38 ? 16 : 32;
}

function physicalOf(type: DataType): number {
  switch (type.kind) {
    case 'boolean':
      return PHYSICAL.boolean;
    case 'integer':
      return type.bits === 64 ? PHYSICAL.int64 : PHYSICAL.int32;
    case 'float':
      return type.bits === 64 ? PHYSICAL.double : PHYSICAL.float;
    case 'decimal':
      return { 4: PHYSICAL.int32, 8: PHYSICAL.int64 }[decimalBytes(type.precision)] ?? PHYSICAL.fixed;
    case 'time':
    case 'timestamp':
      return PHYSICAL.int64;
    case 'text':
    case 'json':
    case 'interval':
    case 'binary':
      return PHYSICAL.bytes;
    case 'uuid':
      return PHYSICAL.fixed;
    default:
      return PHYSICAL.int32;
  }
}

/** Writes both annotations: the logical type, and the converted type that older readers know. */
function annotate(logical: number, converted?: number, details?: ThriftFields): ThriftFields {
  return {
    6: converted === undefined ? undefined : i32(converted),
    10: struct({ [logical]: struct(details) }),
  };
}

function annotationOf(type: DataType, { keepsNanoseconds }: SchemaOptions): ThriftFields {
  switch (type.kind) {
    case 'null':
      return annotate(LOGICAL.null);
    case 'text':
    case 'interval':
      return annotate(LOGICAL.text, CONVERTED.utf8);
    case 'uuid':
      return { 2: i32(16), ...annotate(LOGICAL.uuid) };
    case 'json':
    case 'date':
    case 'list':
    case 'map':
      return annotate(LOGICAL[type.kind], CONVERTED[type.kind]);
    case 'time':
      return annotate(LOGICAL.time, CONVERTED.time, { 1: bool(false), 2: MICROSECONDS });
    case 'timestamp':
      if (keepsNanoseconds && type.unit === 'nanosecond')
        return annotate(LOGICAL.timestamp, undefined, { 1: bool(type.zoned), 2: NANOSECONDS });
      return annotate(LOGICAL.timestamp, CONVERTED.timestamp, { 1: bool(type.zoned), 2: MICROSECONDS });
    case 'integer': {
      if (type.signed && type.bits >= 32) return {};
      const converted = (type.signed ? CONVERTED.int8 : CONVERTED.uint8) + Math.log2(type.bits / 8);
      return annotate(LOGICAL.integer, converted, { 1: i8(type.bits), 2: bool(type.signed) });
    }
    case 'decimal':
      return {
        2: physicalOf(type) === PHYSICAL.fixed ? i32(decimalBytes(type.precision)) : undefined,
        7: i32(type.scale),
        8: i32(type.precision),
        ...annotate(LOGICAL.decimal, CONVERTED.decimal, { 1: i32(type.scale), 2: i32(type.precision) }),
      };
    default:
      return {};
  }
}

/** A nested type's children, and the name of the repeated group that they lie in, if any. */
function childrenOf(type: DataType): { children: readonly NamedType[]; repeated?: string } | undefined {
  if (type.kind === 'struct') {
    const names = storedNames(type.fields);
    return { children: type.fields.map((field, i) => ({ name: names[i], type: field.type })) };
  }
  if (type.kind === 'list') return { repeated: 'list', children: [{ name: 'element', type: type.item }] };
  if (type.kind !== 'map') return undefined;
  const children = [
    { name: 'key', type: type.key },
    { name: 'value', type: type.value },
  ];
  return { repeated: 'key_value', children };
}

/** Only a map's keys cannot be null. */
export function isRequired(parent: { readonly kind: string }, child: number): boolean {
  return parent.kind === 'map' && child === 0;
}

function leavesUnder(type: DataType, parent: LeafPosition): Leaf[] {
  const nested = childrenOf(type);
  if (!nested) return [{ ...parent, type, physical: physicalOf(type) }];
  const groups = nested.repeated ? [nested.repeated] : [];
  return nested.children.flatMap((child, i) =>
    leavesUnder(child.type, {
      path: [...parent.path, ...groups, child.name],
      route: [...parent.route, i],
      maxDefinition: parent.maxDefinition + groups.length + (isRequired(type, i) ? 0 : 1),
      maxRepetition: parent.maxRepetition + groups.length,
    }),
  );
}

/** The leaves of each column. */
export function leavesOf(columns: readonly NamedType[]): Leaf[][] {
  return storedNames(columns).map((name, i) =>
    leavesUnder(columns[i].type, { path: [name], route: [], maxDefinition: 1, maxRepetition: 0 }),
  );
}

function elementsOf({ name, type }: NamedType, required: boolean, options: SchemaOptions): ThriftValue[] {
  const own = {
    3: i32(required ? REPETITION.required : REPETITION.optional),
    4: binary(name),
    ...annotationOf(type, options),
  };
  const nested = childrenOf(type);
  if (!nested) return [struct({ ...own, 1: i32(physicalOf(type)) })];
  const count = i32(nested.children.length);
  const groups = nested.repeated
    ? [
        struct({ ...own, 5: i32(1) }),
        struct({ 3: i32(REPETITION.repeated), 4: binary(nested.repeated), 5: count }),
      ]
    : [struct({ ...own, 5: count })];
  return [
    ...groups,
    ...nested.children.flatMap((child, i) => elementsOf(child, isRequired(type, i), options)),
  ];
}

/** The schema as a footer holds it. */
export function schemaElements(columns: readonly NamedType[], options: SchemaOptions = {}): ThriftValue {
  const elements = storedNames(columns).flatMap((name, i) =>
    elementsOf({ name, type: columns[i].type }, false, options),
  );
  return list('struct', [struct({ 4: binary('schema'), 5: i32(columns.length) }), ...elements]);
}
