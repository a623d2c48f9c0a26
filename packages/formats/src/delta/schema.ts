import { TriplineError, type DataType } from '@tripline/core';
import { damagedLog } from './actions.ts';

export interface DeltaField {
  readonly name: string;
  readonly type: DeltaType;
  readonly nullable: boolean;
  readonly metadata: Readonly<Record<string, unknown>>;
}

export interface DeltaStruct {
  readonly type: 'struct';
  readonly fields: readonly DeltaField[];
}

/** A type as `schemaString` spells it. A string is a primitive type, such as `long` or `decimal(10,2)`. */
export type DeltaType =
  | string
  | DeltaStruct
  | { readonly type: 'array'; readonly elementType: DeltaType; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: DeltaType;
      readonly valueType: DeltaType;
      readonly valueContainsNull: boolean;
    };

const PRIMITIVES = new Map<string, DataType>([
  ['string', { kind: 'text' }],
  ['long', { kind: 'integer', bits: 64, signed: true }],
  ['integer', { kind: 'integer', bits: 32, signed: true }],
  ['short', { kind: 'integer', bits: 16, signed: true }],
  ['byte', { kind: 'integer', bits: 8, signed: true }],
  ['float', { kind: 'float', bits: 32 }],
  ['double', { kind: 'float', bits: 64 }],
  ['boolean', { kind: 'boolean' }],
  ['binary', { kind: 'binary' }],
  ['date', { kind: 'date' }],
  ['timestamp', { kind: 'timestamp', unit: 'microsecond', zoned: true }],
  ['timestamp_ntz', { kind: 'timestamp', unit: 'microsecond', zoned: false }],
  ['void', { kind: 'null' }],
]);

function isType(value: unknown): value is DeltaType {
  if (typeof value === 'string') return true;
  const { type, fields, elementType, keyType, valueType } = (value ?? {}) as Record<string, unknown>;
  if (type === 'array') return isType(elementType);
  if (type === 'map') return isType(keyType) && isType(valueType);
  const isField = (field: Partial<DeltaField> | null): boolean =>
    typeof field?.name === 'string' && isType(field.type);
  return type === 'struct' && Array.isArray(fields) && fields.every(isField);
}

/** The table's columns, partition columns included, from its metadata's `schemaString`. */
export function parseSchema(schemaString: string): DeltaStruct {
  let schema: unknown;
  try {
    schema = JSON.parse(schemaString);
  } catch {
    throw damagedLog('its schema', 'is not JSON');
  }
  if (isType(schema) && typeof schema !== 'string' && schema.type === 'struct') return schema;
  throw damagedLog('its schema', 'is not a struct of named types');
}

/** Throws for a type that tripline has no equal of, such as `variant`. `column` is for that error. */
export function dataTypeOf(type: DeltaType, column: string): DataType {
  if (typeof type === 'string') {
    const decimal = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(type);
    if (decimal) return { kind: 'decimal', precision: Number(decimal[1]), scale: Number(decimal[2]) };
    const primitive = PRIMITIVES.get(type);
    if (primitive) return primitive;
    throw new TriplineError(
      `its column "${column}" has the Delta type ${type}, which tripline does not read. Copy the table with that column as a string.`,
    );
  }
  if (type.type === 'array') return { kind: 'list', item: dataTypeOf(type.elementType, column) };
  if (type.type === 'map')
    return { kind: 'map', key: dataTypeOf(type.keyType, column), value: dataTypeOf(type.valueType, column) };
  const fields = type.fields.map(({ name, type: own }) => ({
    name,
    type: dataTypeOf(own, `${column}.${name}`),
  }));
  return { kind: 'struct', fields };
}
