import { VALUE_KINDS, digitsOf, plainNumber, type SourceValues } from '@tripline/core';
import { changedWhileRead } from '../../text/line-faults.ts';
import { grown, type Tape } from '../tape.ts';
import { LETTER_T, MINUS, POINT, ZERO, isDigit } from '../tokens.ts';
import { ColumnBuilder } from './builder.ts';

const WORD = 2 ** 32;

export class BooleanBuilder extends ColumnBuilder {
  #bits = new Uint8Array(0);

  protected resize(rows: number): void {
    this.#bits = grown(this.#bits, (rows >>> 3) + 1);
  }

  protected store(row: number, tape: Tape, value: number): void {
    this.expect(VALUE_KINDS.boolean, tape, value);
    if (tape.firstByte(value) === LETTER_T) this.#bits[row >>> 3] |= 1 << (row & 7);
  }

  protected values(): SourceValues {
    return { kind: 'boolean', bits: this.#bits };
  }
}

export class DoubleBuilder extends ColumnBuilder {
  #values = new Float64Array(0);

  protected resize(rows: number): void {
    this.#values = grown(this.#values, rows);
  }

  protected store(row: number, tape: Tape, value: number): void {
    const { start, end } = this.expect(VALUE_KINDS.number, tape, value);
    const plain = plainNumber(tape.bytes, start, end, POINT);
    this.#values[row] = Number.isNaN(plain) ? Number(tape.bytes.toString('latin1', start, end)) : plain;
  }

  protected values(rows: number): SourceValues {
    return { kind: 'float', values: this.#values.subarray(0, rows) };
  }
}

/** Whole numbers of some 32-bit words each, the lowest first. */
abstract class WordsBuilder extends ColumnBuilder {
  protected words: Int32Array = new Int32Array(0);
  readonly #width: number;

  constructor(width: number) {
    super();
    this.#width = width;
  }

  protected resize(rows: number): void {
    this.words = grown(this.words, rows * this.#width);
  }

  protected setSafeInteger(row: number, integer: number): void {
    const width = this.#width;
    this.words[row * width] = integer;
    if (width > 1) this.words[row * width + 1] = Math.floor(integer / WORD);
    for (let word = 2; word < width && integer < 0; word++) this.words[row * width + word] = -1;
  }

  protected setBigInt(row: number, integer: bigint): void {
    if (BigInt.asIntN(32 * this.#width, integer) !== integer) throw changedWhileRead();
    for (let word = 0; word < this.#width; word++)
      this.words[row * this.#width + word] = Number(BigInt.asIntN(32, integer >> BigInt(32 * word)));
  }

  /** Stores a number times ten to the `scale`. */
  protected setScaled(row: number, tape: Tape, value: number, scale: number): void {
    const { start, end } = this.expect(VALUE_KINDS.number, tape, value);
    const { bytes } = tape;
    const isNegative = bytes[start] === MINUS;
    let at = isNegative ? start + 1 : start;
    let unscaled = 0;
    while (isDigit(bytes[at])) unscaled = unscaled * 10 + (bytes[at++] - ZERO);
    if (bytes[at] === POINT) at++;
    for (let place = 0; place < scale; place++)
      unscaled = unscaled * 10 + (isDigit(bytes[at]) ? bytes[at++] - ZERO : 0);
    if (at === end && unscaled <= Number.MAX_SAFE_INTEGER)
      return this.setSafeInteger(row, isNegative ? -unscaled : unscaled);
    const exact = digitsOf(bytes.toString('latin1', start, end));
    if (!exact || exact.exponent + scale < 0) throw changedWhileRead();
    const magnitude = BigInt(exact.digits) * 10n ** BigInt(exact.exponent + scale);
    this.setBigInt(row, isNegative ? -magnitude : magnitude);
  }
}

export class IntegerBuilder extends WordsBuilder {
  readonly #bits: number;

  constructor(bits: number) {
    super(bits / 32);
    this.#bits = bits;
  }

  protected store(row: number, tape: Tape, value: number): void {
    this.setScaled(row, tape, value, 0);
  }

  protected values(rows: number): SourceValues {
    const { words } = this;
    return {
      kind: 'integer',
      values: this.#bits === 32 ? words.subarray(0, rows) : new BigInt64Array(words.buffer, 0, rows),
    };
  }
}

export class DecimalBuilder extends WordsBuilder {
  readonly #scale: number;

  constructor(scale: number) {
    super(4);
    this.#scale = scale;
  }

  protected store(row: number, tape: Tape, value: number): void {
    this.setScaled(row, tape, value, this.#scale);
  }

  protected values(rows: number): SourceValues {
    return {
      kind: 'decimal',
      bytes: new Uint8Array(this.words.buffer, 0, rows * 16),
      width: 16,
      scale: this.#scale,
    };
  }
}

export class TimestampBuilder extends WordsBuilder {
  readonly #unit: 'millisecond' | 'microsecond';

  constructor(unit: 'millisecond' | 'microsecond') {
    super(2);
    this.#unit = unit;
  }

  protected store(row: number, tape: Tape, value: number): void {
    const { milliseconds, microseconds } = this.expect(VALUE_KINDS.date, tape, value);
    if (this.#unit === 'millisecond') this.setSafeInteger(row, milliseconds);
    else this.setBigInt(row, BigInt(milliseconds) * 1000n + BigInt(microseconds));
  }

  protected values(rows: number): SourceValues {
    return { kind: 'timestamp', unit: this.#unit, values: new BigInt64Array(this.words.buffer, 0, rows) };
  }
}
