import { mapLeafTypes, type DataType } from '@tripline/core';
import type { DeltaField, DeltaType } from './schema.ts';

const MAX_PRECISION = 38;
const TEXT: DataType = { kind: 'text' };
const INTEGER_NAMES: Record<number, string> = { 8: 'byte', 16: 'short', 32: 'integer', 64: 'long' };

/** The nearest type that Delta has, which holds every value. Timestamps are in microseconds already. */
export function writableType(type: DataType): DataType {
  return mapLeafTypes(type, (leaf) => {
    if (leaf.kind === 'integer' && !leaf.signed)
      return leaf.bits < 64
        ? { ...leaf, bits: leaf.bits * 2, signed: true }
        : { kind: 'decimal', precision: 20, scale: 0 };
    if (leaf.kind === 'float') return { kind: 'float', bits: Math.max(32, leaf.bits) };
    if (leaf.kind === 'decimal')
      return leaf.precision > MAX_PRECISION || leaf.scale < 0 || leaf.scale > leaf.precision ? TEXT : leaf;
    return ['null', 'time', 'uuid', 'json', 'interval'].includes(leaf.kind) ? TEXT : leaf;
  });
}

/** A field of a `writableType`. It keeps what `earlier`, the same field before a change of type, declared. */
export function deltaField(name: string, type: DataType, earlier?: DeltaField): DeltaField {
  return { nullable: true, metadata: {}, ...earlier, name, type: deltaType(type, earlier?.type) };
}

function deltaType(type: DataType, earlier?: DeltaType): DeltaType {
  const old = typeof earlier === 'object' ? earlier : undefined;
  switch (type.kind) {
    case 'integer':
      return INTEGER_NAMES[type.bits];
    case 'float':
      return type.bits === 64 ? 'double' : 'float';
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'timestamp':
      return type.zoned ? 'timestamp' : 'timestamp_ntz';
    case 'text':
      return 'string';
    case 'list': {
      const list = old?.type === 'array' ? old : undefined;
      return {
        type: 'array',
        containsNull: true,
        ...list,
        elementType: deltaType(type.item, list?.elementType),
      };
    }
    case 'map': {
      const map = old?.type === 'map' ? old : undefined;
      const [keyType, valueType] = [deltaType(type.key, map?.keyType), deltaType(type.value, map?.valueType)];
      return { type: 'map', valueContainsNull: true, ...map, keyType, valueType };
    }
    case 'struct': {
      const held = old?.type === 'struct' ? old.fields : [];
      const fields = type.fields.map((field) =>
        deltaField(
          field.name,
          field.type,
          held.find(({ name }) => name === field.name),
        ),
      );
      return { type: 'struct', fields };
    }
    default:
      return type.kind;
  }
}
