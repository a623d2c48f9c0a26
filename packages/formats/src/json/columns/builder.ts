import type { SourceColumn, SourceValues } from '@tripline/core';
import { changedWhileRead } from '../../text/line-faults.ts';
import { grown, type Tape } from '../tape.ts';
import { LETTER_N } from '../tokens.ts';
import { TypedValue } from '../typed-value.ts';

/** Builds one column in Arrow's layout. Its rows are set in ascending order, and any that is passed over is null. */
export abstract class ColumnBuilder {
  protected readonly value: TypedValue = new TypedValue();
  protected faults?: Map<number, string> = undefined;
  #validity = new Uint8Array(0);
  #capacity = 0;
  #filled = 0;

  set(row: number, tape: Tape, value: number): void {
    if (tape.firstByte(value) === LETTER_N) return;
    if (row >= this.#capacity) this.reserve(Math.max(row + 1, this.#capacity * 2));
    this.#validity[row >>> 3] |= 1 << (row & 7);
    this.#filled++;
    this.store(row, tape, value);
  }

  reserve(rows: number): void {
    if (rows <= this.#capacity) return;
    this.#validity = grown(this.#validity, (rows >>> 3) + 1);
    this.resize((this.#capacity = rows));
  }

  finish(rows: number): SourceColumn {
    this.reserve(Math.max(rows, 1));
    const validity = this.#filled < rows ? this.#validity : undefined;
    return { ...this.values(rows), offset: 0, validity, faults: this.faults };
  }

  /** The column's type was found from these very values, so one of another kind means that the file has changed. */
  protected expect(kind: number, tape: Tape, value: number): TypedValue {
    if (this.value.read(tape, value) !== kind) throw changedWhileRead();
    return this.value;
  }

  protected abstract resize(rows: number): void;
  protected abstract store(row: number, tape: Tape, value: number): void;
  protected abstract values(rows: number): SourceValues;
}

/** A column whose rows each take a run of bytes or of items. */
export abstract class RunsBuilder extends ColumnBuilder {
  /** Where the last run ends. */
  protected size = 0;
  #offsets = new Int32Array(1);
  /** The rows whose runs have a start. */
  #begun = 0;

  protected resize(rows: number): void {
    this.#offsets = grown(this.#offsets, rows + 1);
  }

  protected beginRun(row: number): void {
    while (this.#begun <= row) this.#offsets[this.#begun++] = this.size;
  }

  protected offsets(rows: number): Int32Array {
    this.beginRun(rows);
    return this.#offsets.subarray(0, rows + 1);
  }
}
