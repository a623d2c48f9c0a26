import {
  NULL_COLUMN,
  VALUE_KINDS,
  type DataType,
  type NamedType,
  type SourceColumn,
  type SourceValues,
} from '@tripline/core';
import { changedWhileRead } from '../../text/line-faults.ts';
import { FieldNames } from '../field-names.ts';
import type { Tape } from '../tape.ts';
import { ColumnBuilder, RunsBuilder } from './builder.ts';
import { BinaryBuilder, JsonBuilder, TextBuilder, UuidBuilder } from './bytes.ts';
import {
  BooleanBuilder,
  DecimalBuilder,
  DoubleBuilder,
  IntegerBuilder,
  TimestampBuilder,
} from './fixed-width.ts';

class NullBuilder extends ColumnBuilder {
  override finish(): SourceColumn {
    return NULL_COLUMN;
  }

  protected resize(): void {}

  protected store(): void {
    throw changedWhileRead();
  }

  protected values(): SourceValues {
    return NULL_COLUMN;
  }
}

class ListBuilder extends RunsBuilder {
  readonly #items: ColumnBuilder;

  constructor(item: DataType) {
    super();
    this.#items = builderFor(item);
  }

  protected store(row: number, tape: Tape, value: number): void {
    this.expect(VALUE_KINDS.list, tape, value);
    this.beginRun(row);
    const { nexts } = tape;
    for (let item = value + 1; item < nexts[value]; item = nexts[item])
      this.#items.set(this.size++, tape, item);
  }

  protected values(rows: number): SourceValues {
    return { kind: 'list', offsets: this.offsets(rows), items: this.#items.finish(this.size) };
  }
}

class StructBuilder extends ColumnBuilder {
  readonly #names: FieldNames;
  readonly #children: readonly ColumnBuilder[];

  constructor(fields: readonly NamedType[]) {
    super();
    this.#names = new FieldNames(fields.map(({ name }) => name));
    this.#children = fields.map(({ type }) => builderFor(type));
  }

  protected resize(rows: number): void {
    for (const child of this.#children) child.reserve(rows);
  }

  protected store(row: number, tape: Tape, value: number): void {
    this.expect(VALUE_KINDS.object, tape, value);
    this.#names.beginObject();
    const { nexts } = tape;
    for (let name = value + 1; name < nexts[value]; name = nexts[name + 1]) {
      const index = this.#names.find(tape, name);
      if (index < 0) throw changedWhileRead();
      this.#children[index].set(row, tape, name + 1);
    }
  }

  protected values(rows: number): SourceValues {
    return {
      kind: 'struct',
      names: this.#names.names,
      children: this.#children.map((child) => child.finish(rows)),
    };
  }
}

/** For a type that `settleShapes` gave. */
export function builderFor(type: DataType): ColumnBuilder {
  switch (type.kind) {
    case 'boolean':
      return new BooleanBuilder();
    case 'integer':
      return new IntegerBuilder(type.bits);
    case 'float':
      return new DoubleBuilder();
    case 'decimal':
      return new DecimalBuilder(type.scale);
    case 'timestamp':
      return new TimestampBuilder(type.unit === 'millisecond' ? type.unit : 'microsecond');
    case 'text':
      return new TextBuilder();
    case 'json':
      return new JsonBuilder();
    case 'binary':
      return new BinaryBuilder();
    case 'uuid':
      return new UuidBuilder();
    case 'list':
      return new ListBuilder(type.item);
    case 'struct':
      return new StructBuilder(type.fields);
    default:
      return new NullBuilder();
  }
}
