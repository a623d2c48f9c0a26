import { TICKS_A_SECOND, isNullAt, type DataType, type Reading, type SourceColumn } from '@tripline/core';
import type { Conversions, ParsedType } from './contract.ts';
import type { Cells, Rows } from './records.ts';
import { bsonCell, integerKind } from './values/bson-values.ts';
import { columnCell, isSingle } from './values/column-values.ts';
import { nameCode, type Digest } from './values/digest.ts';
import { parsedCell } from './values/parsed-values.ts';
import { KINDS, NULL, type Value } from './values/value.ts';

/** One of the table's columns. Plain data. */
export interface StoredColumn {
  readonly name: string;
  readonly type: DataType;
  readonly parsed?: ParsedType;
}

export interface GivenColumn {
  readonly column: SourceColumn;
  readonly type: DataType;
  readonly stored: StoredColumn;
  /** Set for a file's column. */
  readonly reading?: Reading;
}

/** Digests a cell that is not null with no object for it, just as its `Value` would be. False leaves it to that. */
type QuickDigest = (index: number, digest: Digest) => boolean;

/** Calls `use` with each 64-bit integer that a double holds. */
function safeIntegers(values: BigInt64Array, use: (value: number, digest: Digest) => boolean): QuickDigest {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  return (index, digest) => {
    const high = words[2 * index + 1];
    return high < 0x200000 && high > -0x200000 && use(high * 2 ** 32 + (words[2 * index] >>> 0), digest);
  };
}

function quickDigest(
  { column, type, stored }: GivenColumn,
  { isBson }: Conversions,
): QuickDigest | undefined {
  const held = stored.type.kind;
  if (stored.parsed) return undefined;
  if (column.kind === 'text' && type.kind === 'text' && held === 'text') {
    const { bytes, offsets } = column;
    return (index, digest) => (digest.bytes(KINDS.text, bytes, offsets[index], offsets[index + 1]), true);
  }
  if (held === 'text' || held === 'json') return undefined;
  if (column.kind === 'float') {
    const { values } = column;
    if (isSingle(stored.type) && values instanceof Float64Array) return undefined;
    return (index, digest) => (digest.number(KINDS.number, values[index]), true);
  }
  if (column.kind === 'integer') {
    const { values } = column;
    const kind = isBson ? KINDS[integerKind(column)] : KINDS.number;
    if (values instanceof BigUint64Array) return undefined;
    if (values instanceof BigInt64Array)
      return safeIntegers(values, (value, digest) => (digest.number(kind, value), true));
    return (index, digest) => (digest.number(kind, values[index]), true);
  }
  if (column.kind !== 'timestamp' || column.unit === 'nanosecond') return undefined;
  const factor = 1e6 / Number(TICKS_A_SECOND[column.unit]);
  return safeIntegers(column.values, (ticks, digest) => {
    const microseconds = ticks * factor;
    if (Math.abs(microseconds) > 2 ** 52) return false;
    digest.number(KINDS.instant, isBson ? Math.floor(microseconds / 1000) * 1000 : microseconds);
    return true;
  });
}

interface Lane {
  readonly name: string;
  readonly code: number;
  readonly column: SourceColumn;
  readonly quick: QuickDigest | undefined;
  readonly valueAt: (index: number) => Value;
}

function laneOf(given: GivenColumn, conversions: Conversions): Lane {
  const { type, stored, reading } = given;
  const { parsed, name } = stored;
  // A merge's key comes as values, with the text that the server read.
  const column =
    parsed && given.column.stored?.kind === 'text' && given.column.kind !== 'text'
      ? given.column.stored
      : given.column;
  const valueAt = (index: number): Value => {
    if (conversions.isBson) return bsonCell(column, index);
    return parsed
      ? parsedCell(column, index, type, parsed, reading)
      : columnCell(column, index, type, stored.type, conversions);
  };
  return { name, code: nameCode(name), column, quick: quickDigest(given, conversions), valueAt };
}

/** Rows that lie in columns. Outside MongoDB a null is no cell, so a column that is added later changes no row. */
export class ColumnRows implements Rows {
  readonly #lanes: readonly Lane[];
  readonly #keepsNulls: boolean;

  constructor(columns: readonly GivenColumn[], conversions: Conversions) {
    this.#lanes = columns.map((column) => laneOf(column, conversions));
    this.#keepsNulls = conversions.isBson === true;
  }

  addCells(row: number, cells: Cells): void {
    const { digest } = cells;
    for (const { code, column, quick, valueAt } of this.#lanes) {
      const index = column.offset + row;
      const isNull = isNullAt(column, index);
      if (isNull && !this.#keepsNulls) continue;
      digest.begin(code);
      if (isNull || !quick?.(index, digest)) {
        const value = valueAt(index);
        if (value === NULL && !this.#keepsNulls) continue;
        digest.value(value);
      }
      cells.add(code);
    }
  }

  value(row: number, name: string): Value | undefined {
    const lane = this.#lanes.find((one) => one.name === name);
    return lane?.valueAt(lane.column.offset + row);
  }

  values(row: number): Map<string, Value> {
    return new Map(this.#lanes.map(({ name, column, valueAt }) => [name, valueAt(column.offset + row)]));
  }
}
