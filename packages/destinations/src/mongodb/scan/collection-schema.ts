import { containsKind, type DataType, type NamedType } from '@tripline/core';
import type { ScanRequest } from '@tripline/engine';
import { FieldShape, KIND } from './field-shape.ts';
import { refuseTooManyColumns } from './field-splitter.ts';
import { fieldType, maxStructFields } from './field-type.ts';
import type { LedgerFacts } from './ledger-facts.ts';
import type { Survey } from './survey.ts';

const CLOCK_TIME: DataType = { kind: 'timestamp', unit: 'millisecond', zoned: false };
const MAX_WARNINGS = 20;

export interface SettledColumns {
  readonly columns: readonly NamedType[];
  readonly warnings: readonly string[];
  /** The columns that were loaded as plain JSON. */
  readonly plainJson: readonly string[];
}

/** One schema for the documents of all of a scan's surveys. */
export class CollectionSchema {
  readonly maxStructFields: number;
  readonly #ledger: LedgerFacts;
  readonly #shapes = new Map<string, FieldShape>();
  #hasOtherIds = false;

  constructor(ledger: LedgerFacts) {
    this.#ledger = ledger;
    this.maxStructFields = maxStructFields([...ledger.types.values()]);
  }

  add({ shapes, hasOtherIds }: Survey): void {
    this.#hasOtherIds ||= hasOtherIds;
    for (const [name, shape] of shapes) this.#shapes.set(name, this.#shapeOf(name).absorb(shape));
    refuseTooManyColumns(this.#shapes.size);
  }

  settle(select: readonly string[] | undefined): SettledColumns {
    const { types, hasClockTimes } = this.#ledger;
    const settled = (select ?? this.#names()).map((name) => {
      const shape = this.#shapeOf(name);
      const declared = hasClockTimes && shape.kinds === KIND.date ? CLOCK_TIME : undefined;
      return { name, ...fieldType(name, shape, types.get(name) ?? declared) };
    });
    const warnings = settled.flatMap((column) => column.warnings);
    const untold = warnings.splice(MAX_WARNINGS).length;
    if (untold > 0) warnings.push(`${untold} more fields are read as text, for such causes.`);
    return {
      columns: settled.map(({ name, type }) => ({ name, type })),
      warnings,
      plainJson: [...types].filter(([, type]) => containsKind(type, ['json'])).map(([name]) => name),
    };
  }

  /** The fields for a query. Words that no document has as a field are its aliases and the like. */
  found({ names, needsAll }: NonNullable<ScanRequest['mentions']>): string[] {
    const words = new Set(names.map((name) => name.toLowerCase()));
    const usual = new Set(needsAll ? this.#names() : []);
    const all = new Set([...this.#shapes.keys(), ...this.#ledger.types.keys()]);
    return [...all].filter((name) => usual.has(name) || words.has(name.toLowerCase()));
  }

  /** With no document, they are the ledger's. `_id` stays if nothing else would. */
  #names(): string[] {
    const all = [...(this.#shapes.size > 0 ? this.#shapes : this.#ledger.types).keys()];
    const kept = all.filter((name) => name !== '_id' || this.#hasOtherIds || this.#ledger.types.has(name));
    return kept.length > 0 ? kept : ['_id'];
  }

  #shapeOf(name: string): FieldShape {
    return this.#shapes.get(name) ?? FieldShape.ofColumn(this.maxStructFields);
  }
}
