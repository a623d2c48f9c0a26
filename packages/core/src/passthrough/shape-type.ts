import type { DataType } from '../data-type.ts';
import { typeFlag, type Finding } from '../text/guess.ts';
import { MAX_STRUCT_FIELDS, VALUE_KINDS, VALUE_TRAITS, ValueShape } from './value-shape.ts';

export interface ShapeLimits {
  /** The table's lists can hold neither lists nor nulls. */
  readonly hasPlainLists?: boolean;
}

const NULL: DataType = { kind: 'null' };
const TEXT: DataType = { kind: 'text' };
const JSON_TEXT: DataType = { kind: 'json' };
const MAX_DECIMAL_DIGITS = 38;
/** BigQuery nests no deeper. */
const MAX_LEVELS = 15;
/** Each leaf is a column in Parquet, and takes memory in every row. */
const MAX_LEAVES = 1000;
/** Such names are data, as ids, dates and sentences are, or no store takes them. */
const ODD_NAME = /^$|^[\d$]|[.\p{Cc}\p{Cs}]|^.{129}/u;

const KIND_NAMES: Record<keyof typeof VALUE_KINDS, string> = {
  boolean: 'booleans',
  number: 'numbers',
  string: 'strings',
  objectId: 'ObjectIds',
  date: 'dates',
  binary: 'binary values',
  uuid: 'UUIDs',
  object: 'objects',
  list: 'lists',
  other: 'other values',
};

function kindNames(kinds: number): string {
  const found = Object.entries(KIND_NAMES).filter(
    ([kind]) => kinds & VALUE_KINDS[kind as keyof typeof VALUE_KINDS],
  );
  return new Intl.ListFormat('en-GB').format(found.map(([, name]) => name));
}

/** Undefined if no type of number keeps every digit. Where two do, the kind of the table's column is `preferred`. */
function numberType(
  { traits, wholeDigits, scale }: ValueShape,
  preferred: DataType['kind'],
): DataType | undefined {
  const has = (trait: keyof typeof VALUE_TRAITS): boolean => (traits & VALUE_TRAITS[trait]) !== 0;
  const isWhole = !has('fractional') && !has('declaredDecimal');
  if (
    isWhole &&
    !has('beyondInt64') &&
    preferred !== 'decimal' &&
    !(preferred === 'float' && has('beyondDouble'))
  )
    return { kind: 'integer', bits: has('wide') ? 64 : 32, signed: true };
  const precision = wholeDigits + scale;
  const decimal: DataType | undefined =
    precision <= MAX_DECIMAL_DIGITS && !has('notFinite') ? { kind: 'decimal', precision, scale } : undefined;
  const double: DataType | undefined = has('beyondPrintedDouble') ? undefined : { kind: 'float', bits: 64 };
  if (preferred === 'float') return double ?? decimal;
  if (isWhole || has('declaredDecimal')) return decimal;
  return preferred === 'decimal' || has('beyondDouble') ? (decimal ?? double) : double;
}

function leavesOf(type: DataType): number {
  if (type.kind === 'list') return leavesOf(type.item);
  return type.kind === 'struct' ? type.fields.reduce((sum, field) => sum + leavesOf(field.type), 0) : 1;
}

/** Finds one column's type, and notes why any part of it is kept as JSON or as text. */
class ShapeTyper {
  readonly causes: string[] = [];
  readonly #limits: ShapeLimits;

  constructor(limits: ShapeLimits) {
    this.#limits = limits;
  }

  typeOf(shape: ValueShape, held: DataType, path: string, level: number): DataType {
    const { kinds, traits } = shape;
    if (kinds === 0) return NULL;
    if (held.kind === 'json') return held;
    if (held.kind === 'text') {
      const others = kinds & ~(VALUE_KINDS.string | VALUE_KINDS.objectId);
      if (others !== 0)
        this.causes.push(
          `"${path}" holds ${kindNames(others)}, which are loaded as text, since the table has text there`,
        );
      return held;
    }
    switch (kinds) {
      case VALUE_KINDS.boolean:
        return { kind: 'boolean' };
      case VALUE_KINDS.string:
      case VALUE_KINDS.objectId:
        return TEXT;
      case VALUE_KINDS.binary:
        return { kind: 'binary' };
      case VALUE_KINDS.uuid:
        return { kind: 'uuid' };
      case VALUE_KINDS.date:
        return {
          kind: 'timestamp',
          unit: traits & VALUE_TRAITS.microseconds ? 'microsecond' : 'millisecond',
          zoned: true,
        };
      case VALUE_KINDS.number:
        return (
          numberType(shape, held.kind) ?? this.#kept(TEXT, path, 'no type of number holds all its digits')
        );
      case VALUE_KINDS.list:
        return level > MAX_LEVELS ? JSON_TEXT : this.#listType(shape, held, path, level);
      case VALUE_KINDS.object:
        return level > MAX_LEVELS ? JSON_TEXT : this.#structType(shape, held, path, level);
      default:
        return kinds & VALUE_KINDS.other
          ? JSON_TEXT
          : this.#kept(JSON_TEXT, path, `it holds ${kindNames(kinds)}`);
    }
  }

  #kept(type: DataType, path: string, cause: string): DataType {
    this.causes.push(`"${path}" is kept as ${type.kind === 'json' ? 'JSON' : 'text'}: ${cause}`);
    return type;
  }

  #listType({ item = new ValueShape() }: ValueShape, held: DataType, path: string, level: number): DataType {
    if (this.#limits.hasPlainLists && (item.kinds === VALUE_KINDS.list || item.traits & VALUE_TRAITS.isNull))
      return this.#kept(JSON_TEXT, path, "the table's lists can hold neither lists nor nulls");
    return {
      kind: 'list',
      item: this.typeOf(item, held.kind === 'list' ? held.item : NULL, `${path}[]`, level + 1),
    };
  }

  #structType(
    { fields = new Map<string, ValueShape>() }: ValueShape,
    held: DataType,
    path: string,
    level: number,
  ): DataType {
    const known = new Map(held.kind === 'struct' ? held.fields.map(({ name, type }) => [name, type]) : []);
    const names = [...new Set([...known.keys(), ...fields.keys()])];
    if (names.length === 0) return JSON_TEXT;
    const odd = names.find((name) => ODD_NAME.test(name) && !known.has(name));
    if (odd !== undefined)
      return this.#kept(JSON_TEXT, path, `it has the key ${JSON.stringify(odd.slice(0, 40))}`);
    if (names.length > Math.max(MAX_STRUCT_FIELDS, known.size))
      return this.#kept(JSON_TEXT, path, `it has over ${MAX_STRUCT_FIELDS} keys`);
    if (new Set(names.map((name) => name.toLowerCase())).size < names.length)
      return this.#kept(JSON_TEXT, path, 'it has keys that differ only in case');
    const type: DataType = {
      kind: 'struct',
      fields: names.map((name) => ({
        name,
        type: this.typeOf(
          fields.get(name) ?? new ValueShape(),
          known.get(name) ?? NULL,
          `${path}.${name}`,
          level + 1,
        ),
      })),
    };
    return leavesOf(type) > MAX_LEAVES
      ? this.#kept(JSON_TEXT, path, `it has over ${MAX_LEAVES} fields in all`)
      : type;
  }
}

/**
 * The type that holds every value of a column, in any number of files and in whatever order. `held` is its type in the
 * table or in files that store types. The result may be one that `held` cannot take.
 */
export function settleShapes(
  name: string,
  shapes: readonly ValueShape[],
  held: DataType = NULL,
  limits: ShapeLimits = {},
): Pick<Finding, 'type' | 'warning'> & { readonly cause?: string } {
  const shape =
    shapes.length === 1 ? shapes[0] : shapes.reduce((all, one) => all.merge(one), new ValueShape());
  const typer = new ShapeTyper(limits);
  const type = typer.typeOf(shape, held, name, 1);
  const [cause, ...others] = typer.causes;
  if (typer.causes.length === 0) return { type };
  const more =
    others.length > 0
      ? ` So ${others.length === 1 ? 'is 1 more field' : `are ${others.length} more fields`} of "${name}".`
      : '';
  const flag = typeFlag(name, type.kind === 'text' ? 'string' : 'json');
  const advice =
    type.kind === 'text' || type.kind === 'json' ? ` Confirm that with ${flag}, or give another type.` : '';
  return { type, cause, warning: `its column ${cause}.${more}${advice}` };
}
