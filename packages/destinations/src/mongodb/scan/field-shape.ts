import type { ByteViews } from '@tripline/core';
import { BSON_TAG, elementEnd, valueEnd, valueStart } from '@tripline/core/bson';
import { DAY_MS } from '@tripline/core/calendar';
import { BINARY_SUBTYPE, DecimalParts, clockAt, int64At } from './bson-scalars.ts';
import { FieldIndex } from './field-index.ts';

export const KIND = {
  boolean: 1,
  int32: 2,
  int64: 4,
  double: 8,
  decimal: 16,
  string: 32,
  objectId: 64,
  date: 128,
  binary: 256,
  uuid: 512,
  object: 1024,
  array: 2048,
  /** Anything that only Extended JSON can hold, such as a regular expression. */
  other: 4096,
} as const;

/** Each is set once any value has it. */
export const TRAIT = {
  notFloat32: 1,
  notMidnight: 2,
  notClock: 4,
  notFinite: 8,
  notUint64: 16,
  repeatsKey: 32,
} as const;

/** What all the values of one field have shown. This much of it passes between threads. */
export interface Shape {
  readonly kinds: number;
  readonly traits: number;
  /** Of its integers or its dates. */
  readonly min: number;
  readonly max: number;
  /** The most digits that a decimal has before its point, and after it. */
  readonly wholeDigits: number;
  readonly scale: number;
  /** Of its arrays' items. */
  readonly item?: Shape;
  /** Of its objects' fields, by name. */
  readonly fields: ReadonlyMap<string, Shape>;
  /** Of all its objects' fields together, once they have too many names. */
  readonly entry?: Shape;
}

/** Shared by the shapes within one top-level field. */
interface ShapeLimits {
  /** Objects with more names than this are maps. */
  readonly maxFields: number;
  /** How many more names may be told apart. It bounds the memory that maps within maps take. */
  namesLeft: number;
}

/** Deeper values are JSON. */
const MAX_LEVELS = 32;
const MAX_NAMES = 5000;
const decimal = new DecimalParts();

export class FieldShape implements Shape {
  kinds = 0;
  traits = 0;
  min: number = Infinity;
  max: number = -Infinity;
  wholeDigits = 0;
  scale = 0;
  item?: FieldShape = undefined;
  readonly fields: Map<string, FieldShape> = new Map();
  entry?: FieldShape = undefined;
  readonly #limits: ShapeLimits;
  readonly #level: number;
  #index?: FieldIndex;
  /** The shapes of `fields` as the index numbers them, and for each the last object that had it. */
  readonly #indexed: { shape: FieldShape; object: number }[] = [];
  #objects = 0;

  private constructor(limits: ShapeLimits, level: number) {
    this.#limits = limits;
    this.#level = level;
  }

  static ofColumn(maxFields: number): FieldShape {
    return new FieldShape({ maxFields, namesLeft: Math.max(MAX_NAMES, maxFields) }, 0);
  }

  add(from: ByteViews, tag: number, at: number): void {
    const { view } = from;
    switch (tag) {
      case BSON_TAG.null:
        return;
      case BSON_TAG.double:
        return this.#addDouble(view.getFloat64(at, true));
      case BSON_TAG.int32:
        return this.#addWhole(KIND.int32, view.getInt32(at, true));
      case BSON_TAG.int64:
        return this.#addWhole(KIND.int64, int64At(view, at));
      case BSON_TAG.date:
        if (!(this.traits & TRAIT.notMidnight) && int64At(view, at) % DAY_MS !== 0)
          this.traits |= TRAIT.notMidnight;
        return this.#addWhole(KIND.date, int64At(view, at));
      case BSON_TAG.string:
        if (!(this.traits & TRAIT.notClock) && Number.isNaN(clockAt(from, at))) this.traits |= TRAIT.notClock;
        this.kinds |= KIND.string;
        return;
      case BSON_TAG.decimal:
        return this.#addDecimal(decimal.read(view, at));
      case BSON_TAG.document:
        return this.#addObject(from, at);
      case BSON_TAG.array:
        return this.#addArray(from, at);
      default:
        this.kinds |= plainKind(from, tag, at);
    }
  }

  /** Adds values that lie end to end. A tag of 0 stands for none. */
  addAll(tags: Uint8Array, from: ByteViews): void {
    for (let row = 0, at = 0; row < tags.length;) {
      const first = row;
      const tag = tags[row];
      while (row < tags.length && tags[row] === tag) row++;
      if (tag !== 0) at = this.#addRun(from, tag, at, row - first);
    }
  }

  absorb(other: Shape): this {
    this.kinds |= other.kinds;
    this.traits |= other.traits;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    this.wholeDigits = Math.max(this.wholeDigits, other.wholeDigits);
    this.scale = Math.max(this.scale, other.scale);
    if (other.item) (this.item ??= this.#child()).absorb(other.item);
    if (other.entry) this.#asMap().absorb(other.entry);
    for (const [name, shape] of other.fields) this.#field(name).absorb(shape);
    return this;
  }

  /** Adds values with one tag, and returns where they end. Numbers have loops of their own. */
  #addRun(from: ByteViews, tag: number, start: number, count: number): number {
    const { bytes, view } = from;
    if (
      tag === BSON_TAG.int32 ||
      tag === BSON_TAG.int64 ||
      (tag === BSON_TAG.date && this.traits & TRAIT.notMidnight)
    ) {
      const width = tag === BSON_TAG.int32 ? 4 : 8;
      let { min, max } = this;
      for (let at = start; at < start + width * count; at += width) {
        const value = width === 4 ? view.getInt32(at, true) : int64At(view, at);
        if (value < min) min = value;
        if (value > max) max = value;
      }
      [this.min, this.max] = [min, max];
      this.add(from, tag, start);
      return start + width * count;
    }
    if (tag === BSON_TAG.double) {
      const end = start + 8 * count;
      let at = start;
      while (at < end - 8 && fitsFloat32(view.getFloat64(at, true))) at += 8;
      this.add(from, tag, at);
      return end;
    }
    let at = start;
    for (let i = 0; i < count; i++, at = valueEnd(bytes, tag, at)) this.add(from, tag, at);
    return at;
  }

  #child(): FieldShape {
    return new FieldShape(this.#limits, this.#level + 1);
  }

  #asMap(): FieldShape {
    if (this.entry) return this.entry;
    this.entry = this.#child();
    this.#limits.namesLeft += this.fields.size;
    for (const shape of this.fields.values()) this.entry.absorb(shape);
    this.fields.clear();
    this.#indexed.length = 0;
    return this.entry;
  }

  #field(name: string): FieldShape {
    const known = this.entry ?? this.fields.get(name);
    if (known) return known;
    if (this.fields.size >= this.#limits.maxFields || this.#limits.namesLeft <= 0) return this.#asMap();
    this.#limits.namesLeft--;
    const shape = this.#child();
    this.fields.set(name, shape);
    return shape;
  }

  #addDouble(value: number): void {
    this.kinds |= KIND.double;
    if (!fitsFloat32(value)) this.traits |= TRAIT.notFloat32;
  }

  #addWhole(kind: number, value: number): void {
    this.kinds |= kind;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  #addDecimal({ special, digits, exponent, isNegative }: DecimalParts): void {
    this.kinds |= KIND.decimal;
    if (special) this.traits |= TRAIT.notFinite;
    if (special || isNegative || exponent !== 0 || digits >= 2 ** 64) this.traits |= TRAIT.notUint64;
    if (special) return;
    if (-exponent > this.scale) this.scale = -exponent;
    if (digits === 0) return;
    let length = 1;
    if (typeof digits === 'bigint') length = String(digits).length;
    else for (let bound = 10; digits >= bound; bound *= 10) length++;
    if (length + exponent > this.wholeDigits) this.wholeDigits = length + exponent;
  }

  #addArray(from: ByteViews, start: number): void {
    this.kinds |= this.#level < MAX_LEVELS ? KIND.array : KIND.other;
    if (this.#level >= MAX_LEVELS) return;
    const { bytes } = from;
    const item = (this.item ??= this.#child());
    for (let at = start + 4; bytes[at] !== 0;) {
      const value = valueStart(bytes, at);
      item.add(from, bytes[at], value);
      at = valueEnd(bytes, bytes[at], value);
    }
  }

  #addObject(from: ByteViews, start: number): void {
    this.kinds |= this.#level < MAX_LEVELS ? KIND.object : KIND.other;
    if (this.#level >= MAX_LEVELS) return;
    const { bytes } = from;
    const index = (this.#index ??= new FieldIndex());
    const object = ++this.#objects;
    index.beginDocument();
    let at = start + 4;
    for (; bytes[at] !== 0 && !this.entry; at = valueEnd(bytes, bytes[at], index.value)) {
      const found = index.find(from, at);
      const field = (this.#indexed[found] ??= { shape: this.#field(index.names[found]), object: 0 });
      if (field.object === object) this.traits |= TRAIT.repeatsKey;
      field.object = object;
      field.shape.add(from, bytes[at], index.value);
    }
    for (; bytes[at] !== 0; at = elementEnd(bytes, at))
      this.entry?.add(from, bytes[at], valueStart(bytes, at));
  }
}

function fitsFloat32(value: number): boolean {
  return Math.fround(value) === value || Number.isNaN(value);
}

function plainKind({ bytes, view }: ByteViews, tag: number, at: number): number {
  if (tag === BSON_TAG.boolean) return KIND.boolean;
  if (tag === BSON_TAG.objectId) return KIND.objectId;
  if (tag !== BSON_TAG.binary) return KIND.other;
  if (bytes[at + 4] === BINARY_SUBTYPE.plain) return KIND.binary;
  return bytes[at + 4] === BINARY_SUBTYPE.uuid && view.getInt32(at, true) === 16 ? KIND.uuid : KIND.other;
}
