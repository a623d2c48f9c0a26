import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_STRUCT_FIELDS, TriplineError, VALUE_KINDS, VALUE_TRAITS, ValueShape } from '@tripline/core';
import { MAX_COLUMNS } from '../limits.ts';
import { SliceDocuments } from './documents.ts';
import { FieldNames, repeatedName } from './field-names.ts';
import { addNumber } from './number-shape.ts';
import { Tape } from './tape.ts';
import type { JsonText } from './text.ts';
import { TypedValue } from './typed-value.ts';

/** Bounds the memory that maps within maps can take. The object that brings one more field is kept as JSON. */
const MAX_NESTED_FIELDS = 50_000;
const SPANS_IN_A_TURN = 8;

/** A field's shape, with the means to find its own fields quickly. */
class Field {
  readonly shape = new ValueShape();
  names?: FieldNames = undefined;
  readonly members: Field[] = [];
  item?: Field = undefined;

  addMember(names: FieldNames, name: string): number {
    const member = new Field();
    this.members.push(member);
    (this.shape.fields ??= new Map()).set(name, member.shape);
    return names.add(name);
  }
}

class ShapeFinder {
  readonly root = new Field();
  readonly #names = new FieldNames();
  readonly #indexes: number[] = [];
  readonly #value = new TypedValue();
  #nestedFields = 0;

  /** A document that will be rejected has no say. */
  addDocument(tape: Tape): void {
    const { root } = this;
    if (repeatedName(tape, this.#names, this.#indexes) !== undefined) return;
    for (let name = 1, i = 0; name < tape.nexts[0]; name = tape.nexts[name + 1], i++) {
      const index = this.#indexes[i] >= 0 ? this.#indexes[i] : root.addMember(this.#names, tape.text(name));
      if (index >= MAX_COLUMNS) {
        throw new TriplineError(
          `its documents have over ${MAX_COLUMNS} fields, such as ${JSON.stringify(tape.text(name).slice(0, 60))}. ` +
            "If those are keys of records, make a row of each: jq -c 'to_entries[]' FILE > rows.jsonl",
        );
      }
      this.#add(root.members[index], tape, name + 1);
    }
  }

  #add(field: Field, tape: Tape, value: number): void {
    const { shape } = field;
    const kind = this.#value.read(tape, value);
    shape.kinds |= kind;
    if (kind === VALUE_KINDS.string) return;
    if (kind === VALUE_KINDS.number) addNumber(shape, tape.bytes, this.#value);
    else if (kind === 0) shape.traits |= VALUE_TRAITS.isNull;
    else if (kind === VALUE_KINDS.date)
      shape.traits |= this.#value.microseconds > 0 ? VALUE_TRAITS.microseconds : 0;
    // Values of two kinds are kept as JSON, whatever is in them.
    else if (shape.kinds === VALUE_KINDS.object) this.#addObject(field, tape, value);
    else if (shape.kinds === VALUE_KINDS.list) {
      shape.item = (field.item ??= new Field()).shape;
      for (let item = value + 1; item < tape.nexts[value]; item = tape.nexts[item])
        this.#add(field.item, tape, item);
    }
  }

  #addObject(field: Field, tape: Tape, value: number): void {
    if (field.members.length > MAX_STRUCT_FIELDS) return;
    const names = (field.names ??= new FieldNames());
    names.beginObject();
    for (let name = value + 1; name < tape.nexts[value]; name = tape.nexts[name + 1]) {
      let index = names.find(tape, name);
      if (index < 0 && ++this.#nestedFields <= MAX_NESTED_FIELDS)
        index = field.addMember(names, tape.text(name));
      if (index >= MAX_STRUCT_FIELDS) return;
      if (index < 0 || names.repeats(index)) {
        field.shape.kinds |= VALUE_KINDS.other;
        return;
      }
      this.#add(field.members[index], tape, name + 1);
    }
  }
}

/** Reads every document, and gives the shape of each field in the order in which they first came. */
export async function inferShapes(text: JsonText, signal: AbortSignal): Promise<Map<string, ValueShape>> {
  const [documents, tape, finder] = [new SliceDocuments(), new Tape(), new ShapeFinder()];
  const addSpan = (): void => {
    while (documents.next())
      if (!documents.isRejected && tape.read(documents.bytes, documents.start, documents.end))
        finder.addDocument(tape);
  };
  let spans = 0;
  for (const span of text.spans()) {
    documents.open(span);
    addSpan();
    if (++spans % SPANS_IN_A_TURN === 0) await nextTurn(undefined, { signal });
  }
  return finder.root.shape.fields ?? new Map();
}
