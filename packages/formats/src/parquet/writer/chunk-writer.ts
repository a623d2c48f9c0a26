import { crc32 } from 'node:zlib';
import { ByteSink, withCapacity } from './byte-sink.ts';
import { ByteValues } from './byte-values.ts';
import type { KnownCodes } from './known-codes.ts';
import { BooleanValues, UuidValues, WideDecimalValues } from './plain-values.ts';
import type { EncodedChunk } from './row-group.ts';
import { bitsFor, writeRun, writeRunLength } from './run-length.ts';
import { PHYSICAL, decimalBytes, type Leaf } from './schema.ts';
import { ArrayPool } from './array-pool.ts';
import { i32, struct, type ThriftFields } from './thrift.ts';
import { ENCODINGS, type Values } from './values.ts';
import { WordValues } from './word-values.ts';
import type { Compress } from '../zstd.ts';

const PAGE_VALUES = 30_000;
const PAGE_BYTES = 1 << 20;
const PAGE_TYPES = { data: 0, dictionary: 2 };

/** All writers share these buffers, since a page is encoded synchronously. */
const body = new ByteSink();
const header = new ByteSink();

const levelPool = new ArrayPool<Uint16Array>(new Uint16Array(0));

function valuesFor({ type, physical }: Leaf): Values {
  if (physical === PHYSICAL.boolean) return new BooleanValues();
  if (type.kind === 'uuid') return new UuidValues();
  if (physical === PHYSICAL.bytes) return new ByteValues(type.kind === 'binary' ? 'binary' : 'text');
  if (physical === PHYSICAL.fixed && type.kind === 'decimal')
    return new WideDecimalValues(decimalBytes(type.precision));
  return new WordValues(
    physical === PHYSICAL.int64 || physical === PHYSICAL.double ? 2 : 1,
    type.kind === 'float' ? 'float' : type.kind === 'integer' && !type.signed ? 'unsigned' : 'signed',
  );
}

/** One leaf's pages in one row group. Callers add levels and values for some whole rows, then call `endRows`. */
export class ChunkWriter {
  readonly leaf: Leaf;
  readonly values: Values;
  /** The open page's levels, and how many it has. */
  definitions: Uint16Array = levelPool.take();
  repetitions: Uint16Array = new Uint16Array(0);
  levels: number = 0;
  /** Set when a time had digits below a microsecond, which were dropped. */
  lostDigits: boolean = false;
  /** For the source column whose values were added last. */
  knownCodes?: KnownCodes;
  readonly #compress: Compress;
  readonly #pieces: Uint8Array[] = [];
  readonly #encodings = new Set<number>([ENCODINGS.runLength]);
  readonly #totals = { values: 0, nulls: 0, bytes: 0, uncompressedBytes: 0 };

  constructor(leaf: Leaf, compress: Compress) {
    this.leaf = leaf;
    this.values = valuesFor(leaf);
    this.#compress = compress;
  }

  reserveLevels(count: number): void {
    this.definitions = withCapacity(this.definitions, this.levels + count);
    if (this.leaf.maxRepetition > 0) this.repetitions = withCapacity(this.repetitions, this.levels + count);
  }

  endRows(): void {
    if (this.levels >= PAGE_VALUES || this.values.size >= PAGE_BYTES) this.#endPage();
  }

  finish(): EncodedChunk {
    if (this.levels > 0) this.#endPage();
    levelPool.give(this.definitions);
    const dataBytes = this.#totals.bytes;
    const dictionary = this.values.dictionary?.();
    if (dictionary && dictionary.entries > 0) {
      const header = {
        1: i32(PAGE_TYPES.dictionary),
        7: struct({ 1: i32(dictionary.entries), 2: i32(ENCODINGS.plain) }),
      };
      this.#pieces.unshift(...this.#page(header, dictionary.bytes));
      this.#encodings.add(ENCODINGS.plain);
    }
    const facts = {
      ...this.#totals,
      encodings: [...this.#encodings],
      dictionaryBytes: this.#totals.bytes - dataBytes,
      bounds: this.values.bounds()?.map((bound) => Buffer.from(bound).toString('hex')),
    };
    return { facts, pieces: this.#pieces };
  }

  #endPage(): void {
    const { levels, values, leaf } = this;
    const nulls = levels - values.count;
    body.length = 0;
    if (leaf.maxRepetition > 0) writeLevels(this.repetitions, levels, leaf.maxRepetition);
    const isFlatAndEmpty = values.count === 0 && leaf.maxDefinition === 1;
    writeLevels(
      this.definitions,
      levels,
      leaf.maxDefinition,
      nulls === 0 ? leaf.maxDefinition : isFlatAndEmpty ? 0 : undefined,
    );
    const encoding = values.count > 0 ? values.takePage(body) : ENCODINGS.plain;
    const details = {
      1: i32(levels),
      2: i32(encoding),
      3: i32(ENCODINGS.runLength),
      4: i32(ENCODINGS.runLength),
    };
    this.#pieces.push(...this.#page({ 1: i32(PAGE_TYPES.data), 5: struct(details) }, body.written()));
    this.#encodings.add(encoding);
    this.#totals.values += levels;
    this.#totals.nulls += nulls;
    this.levels = 0;
  }

  #page(fields: ThriftFields, bytes: Uint8Array): Uint8Array[] {
    const compressed = this.#compress(bytes);
    header.length = 0;
    struct({
      ...fields,
      2: i32(bytes.length),
      3: i32(compressed.length),
      4: i32(crc32(compressed) | 0),
    }).write(header);
    this.#totals.bytes += header.length + compressed.length;
    this.#totals.uncompressedBytes += header.length + bytes.length;
    return [Buffer.from(header.written()), compressed];
  }
}

/** `all`, if given, is the level that every value is known to have. */
function writeLevels(levels: Uint16Array, count: number, highest: number, all?: number): void {
  body.reserve(4);
  const start = (body.length += 4);
  if (all !== undefined) writeRun(body, all, count, bitsFor(highest));
  else writeRunLength(body, levels, count, bitsFor(highest));
  body.view.setInt32(start - 4, body.length - start, true);
}
