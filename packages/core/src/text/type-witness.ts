import { describeType, type DataType } from '../data-type.ts';
import { cellText, type TextColumn } from '../source-column.ts';
import { CellEvidence } from './cell-evidence.ts';
import { isCode } from './number-range.ts';
import { parseNumber } from './numbers.ts';
import type { Reading } from './reading.ts';

const ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' } as const;

const quote = (cell: string): string => JSON.stringify(cell.length > 40 ? `${cell.slice(0, 39)}…` : cell);

/** Finds the first cell after which inference allows a column of text no narrower type than the one that it has. */
export class TypeWitness {
  readonly #type: DataType;
  readonly #reading: Reading;
  readonly #evidence: CellEvidence;

  constructor(name: string, type: DataType, reading: Reading) {
    this.#type = type;
    this.#reading = reading;
    this.#evidence = new CellEvidence(name, undefined, { usualDecimal: '.', ...reading });
  }

  /** Whether one cell can be the cause of this type. */
  static explains(type: DataType): boolean {
    return ['text', 'float', 'decimal'].includes(type.kind) || (type.kind === 'integer' && type.bits === 64);
  }

  /** Takes the column's rows in their order, over any number of calls. `cause` follows "line 12 has". */
  find(column: TextColumn, rows: number): { row: number; cause: string } | undefined {
    for (let row = 0; row < rows; row++) {
      const before = this.#evidence.sample;
      this.#evidence.addCell(column, column.offset + row);
      if (this.#isReached())
        return { row, cause: this.#cause(cellText(column, column.offset + row).trim(), before) };
    }
    return undefined;
  }

  #isReached(): boolean {
    const { mayBe, ranges, sample } = this.#evidence;
    if (sample === undefined || mayBe.boolean || mayBe.time) return false;
    const range = ranges[this.#reading.decimal ?? '.'];
    const type = this.#type;
    if (type.kind === 'text') return !mayBe.number || (range.isNumeric && range.isWhole && !range.type());
    if (type.kind === 'float') return !range.isWhole;
    const soFar = range.type();
    return type.kind === 'decimal'
      ? soFar?.kind === 'decimal'
      : soFar !== undefined && describeType(soFar) === 'int64';
  }

  #cause(cell: string, earlier: string | undefined): string {
    const { kind } = this.#type;
    if (kind === 'integer') return `${quote(cell)}, a whole number too large for 32 bits`;
    if (kind === 'float') return `the number ${quote(cell)}, which is not written as an integer`;
    if (kind === 'decimal') return `${quote(cell)}, whose digits a double would change`;
    const number = parseNumber(cell, '.') ?? parseNumber(cell, ',');
    if (number && /^-?0\d/.test(number.plain)) return `the leading zero in ${quote(cell)}`;
    if (number && isCode(number, cell)) return `${quote(cell)}, which looks like a code`;
    if (this.#evidence.mayBe.number) return `${quote(cell)}, a whole number too large for 64 bits`;
    return earlier === undefined
      ? `${quote(cell)}, which is no number, date or boolean`
      : `${quote(cell)}, unlike earlier values such as ${quote(earlier)}`;
  }
}

/** Why a column of text has its type, where no one cell is the cause. */
export function reasonWithoutWitness(type: DataType, { dateOrder }: Reading): string {
  const order = dateOrder ? `, read ${ORDERS[dateOrder]}` : '';
  switch (type.kind) {
    case 'null':
      return 'it has no values';
    case 'boolean':
      return 'every value is true or false';
    case 'integer':
      return `every value is a whole number that fits ${type.bits} bits`;
    case 'date':
      return `every value is a date${order}`;
    case 'timestamp':
      return `its values are dates with times of day${type.zoned ? ' and zones' : ''}${order}`;
    case 'text':
      return 'its cells are quoted or spelt as codes are, mean null, or differ in kind between files';
    default:
      return 'every value is a number, and this type holds them all';
  }
}
