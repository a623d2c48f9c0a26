// From what a field's values have shown to a type that loses none of them.
import { TICKS_A_SECOND, type DataType } from '@tripline/core';
import { MAX_DATE_MS } from './bson-scalars.ts';
import { FieldShape, KIND, TRAIT, type Shape } from './field-shape.ts';

const NULL: DataType = { kind: 'null' };
const TEXT: DataType = { kind: 'text' };
const JSON_TEXT: DataType = { kind: 'json' };
const INTEGERS = KIND.int32 | KIND.int64;
const MAX_DIGITS = 38;
const MAX_STRUCT_FIELDS = 200;
/** Each leaf is a column in Parquet, and takes memory in every row. */
const MAX_LEAVES = 1000;
/** Such a name is data, as an id or a date is. */
const KEY_NAME = /^$|^\d/;

const KIND_NAMES: Record<keyof typeof KIND, string> = {
  boolean: 'booleans',
  int32: 'integers',
  int64: 'integers',
  double: 'doubles',
  decimal: 'decimals',
  string: 'strings',
  objectId: 'ObjectIds',
  date: 'dates',
  binary: 'binary values',
  uuid: 'UUIDs',
  object: 'objects',
  array: 'arrays',
  other: 'values of other types',
};

function kindNames(kinds: number): string {
  const found = Object.entries(KIND_NAMES).filter(([kind]) => kinds & KIND[kind as keyof typeof KIND]);
  return new Intl.ListFormat('en-GB').format(new Set(found.map(([, name]) => name)));
}

function childrenOf(type: DataType): DataType[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'list' ? [type.item] : [];
}

export function leavesOf(type: DataType): number {
  return Math.max(
    1,
    childrenOf(type).reduce((sum, child) => sum + leavesOf(child), 0),
  );
}

/** How many names an object may have and still be a struct: more than usual where a loaded file had such a struct. */
export function maxStructFields(loaded: readonly DataType[]): number {
  return loaded
    .map(childrenOf)
    .reduce(
      (most, children) => Math.max(most, children.length, maxStructFields(children)),
      MAX_STRUCT_FIELDS,
    );
}

function integerType({ kinds, min, max }: Shape, loaded: DataType): DataType {
  if (loaded.kind === 'integer') {
    const end = 2 ** (loaded.bits - Number(loaded.signed));
    if (min >= (loaded.signed ? -end : 0) && (max < end || loaded.bits === 64)) return loaded;
  }
  return { kind: 'integer', bits: kinds & KIND.int64 ? 64 : 32, signed: true };
}

function decimalType(shape: Shape, loaded: DataType): DataType | undefined {
  const { kinds, traits, min, max, scale } = shape;
  if (traits & TRAIT.notFinite) return undefined;
  const isUint64 = loaded.kind === 'integer' && loaded.bits === 64 && !loaded.signed;
  if (isUint64 && !(traits & TRAIT.notUint64) && min >= 0) return loaded;
  const whole = Math.max(shape.wholeDigits, kinds & INTEGERS ? String(Math.max(-min, max)).length : 0);
  if (loaded.kind === 'decimal' && scale <= loaded.scale && whole <= loaded.precision - loaded.scale)
    return loaded;
  // One of two precisions, so that the type seldom changes as the collection grows.
  const precision = [18, MAX_DIGITS].find((digits) => whole + scale <= digits);
  return precision === undefined ? undefined : { kind: 'decimal', precision, scale };
}

function dateType({ traits, min, max }: Shape, loaded: DataType): DataType | undefined {
  const farthest = Math.max(-min, max);
  if (farthest > MAX_DATE_MS) return undefined;
  if (loaded.kind === 'date' && !(traits & TRAIT.notMidnight)) return loaded;
  if (loaded.kind !== 'timestamp') return { kind: 'timestamp', unit: 'millisecond', zoned: true };
  const ticks = Number(TICKS_A_SECOND[loaded.unit]) / 1000;
  return ticks >= 1 && farthest * ticks < 2 ** 63 ? loaded : { ...loaded, unit: 'millisecond' };
}

class FieldTyper {
  readonly warnings: string[] = [];

  /** `loaded` is the type that the ledger has for the field, or null. */
  typeOf(shape: Shape, loaded: DataType, path: string): DataType {
    const { kinds, traits } = shape;
    if (kinds === 0 || loaded.kind === 'json') return loaded;
    switch (kinds) {
      case KIND.boolean:
        return { kind: 'boolean' };
      case KIND.string:
        return loaded.kind === 'time' && !(traits & TRAIT.notClock) ? loaded : TEXT;
      case KIND.objectId:
        return TEXT;
      case KIND.binary:
        return { kind: 'binary' };
      case KIND.uuid:
        return { kind: 'uuid' };
      case KIND.date:
        return dateType(shape, loaded) ?? this.#asText(path, 'it has a date beyond the year 275760');
      case KIND.array:
        return {
          kind: 'list',
          item: shape.item
            ? this.typeOf(shape.item, loaded.kind === 'list' ? loaded.item : NULL, `${path}[]`)
            : NULL,
        };
      case KIND.object:
        return this.#objectType(shape, loaded, path);
      case KIND.other:
        return JSON_TEXT;
      default:
        return this.#numberType(shape, loaded, path);
    }
  }

  #asText(path: string, cause: string, type: DataType = JSON_TEXT): DataType {
    const form = type.kind === 'json' ? 'Extended JSON text' : 'text';
    this.warnings.push(`The field "${path}" is read as ${form}: ${cause}.`);
    return type;
  }

  #numberType(shape: Shape, loaded: DataType, path: string): DataType {
    const { kinds, traits, min, max } = shape;
    const others = kinds & ~INTEGERS;
    if (others === 0) return integerType(shape, loaded);
    if (others === KIND.double) {
      if (kinds === others && loaded.kind === 'float' && !(traits & TRAIT.notFloat32)) return loaded;
      return Math.max(-min, max) <= Number.MAX_SAFE_INTEGER
        ? { kind: 'float', bits: 64 }
        : this.#asText(path, 'it holds doubles, and integers that a double would round');
    }
    if (others !== KIND.decimal) return this.#asText(path, `it holds ${kindNames(kinds)}`);
    const cause = traits & TRAIT.notFinite ? 'have NaN or an infinity' : `need over ${MAX_DIGITS} digits`;
    return (
      decimalType(shape, loaded) ??
      this.#asText(path, `its decimals ${cause}`, kinds === others ? TEXT : JSON_TEXT)
    );
  }

  #objectType(shape: Shape, loaded: DataType, path: string): DataType {
    if (shape.traits & TRAIT.repeatsKey) return this.#asText(path, 'one of its objects repeats a name');
    const names = [...shape.fields.keys()];
    const hasKeys =
      names.some((name) => KEY_NAME.test(name)) ||
      new Set(names.map((name) => name.toLowerCase())).size < names.length;
    if (shape.entry || loaded.kind === 'map' || (hasKeys && loaded.kind !== 'struct')) {
      const entry =
        shape.entry ??
        [...shape.fields.values()].reduce<FieldShape>(
          (all, field) => all.absorb(field),
          FieldShape.ofColumn(maxStructFields([loaded])),
        );
      const value = this.typeOf(entry, loaded.kind === 'map' ? loaded.value : NULL, `${path}.*`);
      return { kind: 'map', key: TEXT, value };
    }
    // Parquet has no struct without fields.
    if (names.length === 0) return JSON_TEXT;
    const known = new Map(
      loaded.kind === 'struct' ? loaded.fields.map(({ name, type }) => [name, type]) : [],
    );
    const warned = this.warnings.length;
    const fields = [...shape.fields].map(([name, field]) => ({
      name,
      type: this.typeOf(field, known.get(name) ?? NULL, `${path}.${name}`),
    }));
    const type: DataType = { kind: 'struct', fields };
    if (leavesOf(type) <= Math.max(MAX_LEAVES, leavesOf(loaded))) return type;
    this.warnings.length = warned;
    return this.#asText(path, `its objects have over ${MAX_LEAVES} fields in all`);
  }
}

export function fieldType(
  name: string,
  shape: Shape,
  loaded: DataType = NULL,
): { type: DataType; warnings: string[] } {
  const typer = new FieldTyper();
  return { type: typer.typeOf(shape, loaded, name), warnings: typer.warnings };
}
