/** The kinds of value that a field of documents can hold, as bits. `other` is what only JSON can spell. */
export const VALUE_KINDS = {
  boolean: 1,
  number: 2,
  string: 4,
  objectId: 8,
  date: 16,
  binary: 32,
  uuid: 64,
  object: 128,
  list: 256,
  other: 512,
} as const;

/** What any one of a field's values has shown, as bits. */
export const VALUE_TRAITS = {
  isNull: 1,
  /** A number that is not declared to have 32 bits. */
  wide: 2,
  /** It has a point or an exponent, or is declared a double. */
  fractional: 4,
  beyondInt64: 8,
  /** A double would not give its digits back in its shortest form. */
  beyondDouble: 16,
  /** Nor when printed to as many digits, as 0.10000000000000001 is. */
  beyondPrintedDouble: 32,
  declaredDecimal: 64,
  notFinite: 128,
  /** A time that is finer than milliseconds. */
  microseconds: 256,
} as const;

/** An object with more names than this is taken for a map, whose keys are data. */
export const MAX_STRUCT_FIELDS = 200;

/** All that the values of one field have shown, in a format whose values each have their own type. */
export class ValueShape {
  kinds = 0;
  traits = 0;
  /** The most digits that its numbers have before the point, and after it. */
  wholeDigits = 1;
  scale = 0;
  /** Those of its objects, in the order in which they first came. */
  fields?: Map<string, ValueShape> = undefined;
  /** That of its lists' items. */
  item?: ValueShape = undefined;

  /** Takes in what another file has shown. It keeps no part of `other`. */
  merge(other: ValueShape): this {
    this.kinds |= other.kinds;
    this.traits |= other.traits;
    this.wholeDigits = Math.max(this.wholeDigits, other.wholeDigits);
    this.scale = Math.max(this.scale, other.scale);
    if (other.item) (this.item ??= new ValueShape()).merge(other.item);
    for (const [name, field] of other.fields ?? []) {
      this.fields ??= new Map();
      if (this.fields.size > MAX_STRUCT_FIELDS) break;
      this.fields.set(name, (this.fields.get(name) ?? new ValueShape()).merge(field));
    }
    return this;
  }
}
