import type { TimeUnit } from './data-type.ts';

export type IntegerArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array;

/** The values of a column as a file holds them, in Arrow's layout. */
export type SourceValues =
  | { readonly kind: 'null' }
  | { readonly kind: 'boolean'; readonly bits: Uint8Array }
  | { readonly kind: 'integer'; readonly values: IntegerArray }
  | { readonly kind: 'float'; readonly values: Float32Array | Float64Array }
  /** Little-endian two's complement, `width` bytes a value. */
  | { readonly kind: 'decimal'; readonly bytes: Uint8Array; readonly width: number; readonly scale: number }
  | { readonly kind: 'timestamp'; readonly values: BigInt64Array; readonly unit: TimeUnit }
  /** Days since 1970. */
  | { readonly kind: 'date'; readonly values: Int32Array }
  /** Nanoseconds since midnight. */
  | { readonly kind: 'time'; readonly values: BigInt64Array }
  | {
      readonly kind: 'text';
      readonly offsets: Int32Array;
      readonly bytes: Uint8Array;
      /** One bit a row, set where CSV had the cell in quotes. Absent when it had none so. */
      readonly quoted?: Uint8Array;
      /** Set where the table has this type, and each cell was checked against it. */
      readonly syntax?: 'json' | 'interval';
    }
  /** 16 bytes a value. */
  | { readonly kind: 'uuid'; readonly offsets: Int32Array; readonly bytes: Uint8Array }
  | { readonly kind: 'binary'; readonly offsets: Int32Array; readonly bytes: Uint8Array }
  /** To find an item, add the child column's own `offset` to the index from `offsets`. */
  | { readonly kind: 'list'; readonly offsets: Int32Array; readonly items: SourceColumn }
  | {
      readonly kind: 'map';
      readonly offsets: Int32Array;
      readonly keys: SourceColumn;
      readonly items: SourceColumn;
    }
  | {
      readonly kind: 'struct';
      readonly names: readonly string[];
      readonly children: readonly SourceColumn[];
    };

export type SourceKind = SourceValues['kind'];

export type SourceColumn = SourceValues & {
  /** The index, in every buffer, of the first row. */
  readonly offset: number;
  /** One bit a row, set where there is a value. Absent when no row is null. */
  readonly validity?: Uint8Array;
  /** The cells that reject their rows, by index. Each has words that follow the column's name: `holds "x", which…`. */
  readonly faults?: ReadonlyMap<number, string>;
  /** The values as the file stores them, where the reader has made them readable. Older tables hold these. */
  readonly stored?: SourceColumn;
  /** Each cell's index in the file's dictionary. Cells with one code are equal, so an encoder need not compare them. */
  readonly codes?: Uint16Array;
};

export type TextColumn = SourceColumn & { readonly kind: 'text' };

export const NULL_COLUMN: SourceColumn = { kind: 'null', offset: 0 };

export function bitAt(bits: Uint8Array, index: number): number {
  return (bits[index >>> 3] >>> (index & 7)) & 1;
}

/** In this function and the following ones, `index` already includes the column's offset. */
export function isNullAt({ kind, validity }: SourceColumn, index: number): boolean {
  return kind === 'null' || (validity !== undefined && bitAt(validity, index) === 0);
}

/** The unscaled value of a decimal. */
export function decimalAt({ bytes, width }: { bytes: Uint8Array; width: number }, index: number): bigint {
  let value = 0n;
  for (let i = width - 1; i >= 0; i--) value = (value << 8n) | BigInt(bytes[index * width + i]);
  return BigInt.asIntN(width * 8, value);
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** A cell as text, for a message or for parsing. */
export function cellText(column: SourceColumn, index: number): string {
  switch (column.kind) {
    case 'boolean':
      return String(bitAt(column.bits, index) === 1);
    case 'decimal':
      return `${decimalAt(column, index)}e${-column.scale}`;
    case 'uuid':
      return Array.from(column.bytes.subarray(index * 16, index * 16 + 16), (byte) => HEX[byte])
        .join('')
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    case 'text':
    case 'binary':
      return utf8.decode(column.bytes.subarray(column.offsets[index], column.offsets[index + 1]));
    default:
      return 'values' in column ? String(column.values[index]) : '';
  }
}

/** A column of `rows` rows that all hold the same text. */
export function repeatedText(text: string | null, rows: number): SourceColumn {
  if (text === null) return NULL_COLUMN;
  const one = new TextEncoder().encode(text);
  const bytes = new Uint8Array(one.length * rows);
  if (rows > 0) bytes.set(one);
  for (let filled = one.length; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return { kind: 'text', offset: 0, bytes, offsets: new Int32Array(rows + 1).map((_, i) => i * one.length) };
}

/** Makes text of the first `length` cells of a column. Nulls stay null. */
export function spelledColumn(
  column: SourceColumn,
  length: number,
  spell: (index: number) => string,
): TextColumn {
  const { offset, validity } = column;
  const cells = Array.from({ length }, (_, i) => (i < offset || isNullAt(column, i) ? '' : spell(i)));
  const offsets = new Int32Array(length + 1);
  // `spell` gives ASCII, in which a character is a byte.
  cells.forEach((cell, i) => (offsets[i + 1] = offsets[i] + cell.length));
  return { kind: 'text', offset, validity, offsets, bytes: new TextEncoder().encode(cells.join('')) };
}

/** A time such as `13:05:00` or `-00:30:00`, with a fraction of a second only if it has one. */
export function clockOfDay(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `-${clockOfDay(-nanoseconds)}`;
  const seconds = Number(nanoseconds / 1_000_000_000n);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  );
  return (
    parts.join(':') + `.${String(nanoseconds % 1_000_000_000n).padStart(9, '0')}`.replace(/\.?(000)*$/, '')
  );
}
