// A data file's statistics, from its footer. Readers skip files by them, so a bound in doubt is left out.
import type { DataType, NamedType } from '@tripline/core';
import type { ChunkMetadata, RowGroup } from '../parquet/writer/row-group.ts';
import { leavesOf } from '../parquet/writer/schema.ts';

/** A value that `<` orders as Delta does. Text is its UTF-8 bytes in hex. */
type Bound = bigint | number | string;

/** Values are JSON already, since no double holds every digit of a long or a decimal. */
type Tree = Map<string, string | Tree>;

/** Bounds in hex for a chunk that has none, as where its text is very long. U+10FFFF is the last code point. */
const WIDEST: Partial<Record<DataType['kind'], readonly string[]>> = {
  text: ['', 'f48fbfbf'.repeat(16)],
  boolean: ['00', '01'],
};
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function boundOf(hex: string, type: DataType): Bound | undefined {
  const bytes = Buffer.from(hex, 'hex');
  if (type.kind === 'text') return hex;
  if (type.kind === 'boolean') return BigInt(bytes[0]);
  if (type.kind === 'float') return bytes.length === 8 ? bytes.readDoubleLE() : bytes.readFloatLE();
  if (!['integer', 'decimal', 'date', 'timestamp'].includes(type.kind)) return undefined;
  // Parquet's words are little-endian, and its wider decimals big-endian.
  return BigInt.asIntN(
    bytes.length * 8,
    BigInt(`0x${(bytes.length > 8 ? bytes : bytes.reverse()).toString('hex')}`),
  );
}

/** Undefined outside the years 1 to 9999, which readers cannot parse. */
function isoTime(milliseconds: number): string | undefined {
  const date = new Date(milliseconds);
  return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date.toISOString() : undefined;
}

function jsonOf(bound: Bound, type: DataType, isMax: boolean): string | undefined {
  if (typeof bound === 'number')
    return Number.isFinite(bound) ? (Object.is(bound, -0) ? '-0.0' : String(bound)) : undefined;
  if (typeof bound === 'string') {
    try {
      return JSON.stringify(strictUtf8.decode(Buffer.from(bound, 'hex')));
    } catch {
      return undefined;
    }
  }
  if (type.kind === 'boolean') return String(bound === 1n);
  if (type.kind === 'date') return JSON.stringify(isoTime(Number(bound) * 86_400_000)?.slice(0, 10));
  if (type.kind === 'timestamp') {
    // Delta keeps milliseconds, so each bound is rounded outwards.
    const finer = ((bound % 1000n) + 1000n) % 1000n;
    const time = isoTime(Number((bound - finer) / 1000n) + (isMax && finer > 0n ? 1 : 0));
    return JSON.stringify(type.zoned ? time : time?.slice(0, -1));
  }
  if (type.kind !== 'decimal' || type.scale === 0) return String(bound);
  const digits = String(bound < 0n ? -bound : bound).padStart(type.scale + 1, '0');
  return `${bound < 0n ? '-' : ''}${digits.slice(0, -type.scale)}.${digits.slice(-type.scale)}`;
}

/** Both bounds or neither. There are none with a NaN, or with a value that JSON cannot spell. */
function boundsOf(chunks: readonly ChunkMetadata[], type: DataType): [min: string, max: string] | undefined {
  let [min, max]: (Bound | undefined)[] = [];
  for (const { bounds, values, nulls } of chunks) {
    if (values === nulls) continue;
    const [least, greatest] = (bounds ?? WIDEST[type.kind])?.map((hex) => boundOf(hex, type)) ?? [];
    if (least === undefined || greatest === undefined) return undefined;
    if (min === undefined || least < min) min = least;
    if (max === undefined || greatest > max) max = greatest;
  }
  if (min === undefined || max === undefined) return undefined;
  const [low, high] = [jsonOf(min, type, false), jsonOf(max, type, true)];
  return low === undefined || high === undefined ? undefined : [low, high];
}

function put(tree: Tree, [name, ...rest]: readonly string[], json: string): void {
  if (rest.length === 0) return void tree.set(name, json);
  if (!tree.has(name)) tree.set(name, new Map());
  put(tree.get(name) as Tree, rest, json);
}

function print(tree: Tree): string {
  const pairs = Array.from(
    tree,
    ([name, value]) => `${JSON.stringify(name)}:${typeof value === 'string' ? value : print(value)}`,
  );
  return `{${pairs.join(',')}}`;
}

/**
 * The `stats` of a file that tripline wrote with these columns. Bytes, and values within lists and maps, have no bounds.
 * deltalake's pyarrow reader takes any other missing bound for a null, and drops rows that match a filter. So a file has
 * bounds for all its columns or for none.
 */
export function fileStatistics(columns: readonly NamedType[], groups: readonly RowGroup[]): string {
  const [minValues, maxValues, nullCount] = Array.from({ length: 3 }, (): Tree => new Map());
  const rows = groups.reduce((sum, group) => sum + group.rows, 0);
  let isBounded = true;
  for (const [index, { path, type, maxRepetition }] of leavesOf(columns).flat().entries()) {
    if (maxRepetition > 0) continue;
    const chunks = groups.map((group) => group.chunks[index]);
    const nulls = chunks.reduce((sum, chunk) => sum + chunk.nulls, 0);
    put(nullCount, path, String(nulls));
    if (nulls === rows || type.kind === 'binary') continue;
    const bounds = boundsOf(chunks, type);
    if (bounds) [minValues, maxValues].forEach((tree, side) => put(tree, path, bounds[side]));
    else isBounded = false;
  }
  return print(
    new Map(
      Object.entries({ numRecords: String(rows), ...(isBounded && { minValues, maxValues }), nullCount }),
    ),
  );
}
