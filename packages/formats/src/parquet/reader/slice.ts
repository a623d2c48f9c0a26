import type { ConstantColumn, FileSlice } from '../../format.ts';
import type { Shape } from './direct/shape.ts';
import type { Page } from './pages.ts';

/** A page to copy from the file. */
export interface PageExtent {
  readonly position: number;
  readonly headerBytes: number;
  readonly bodyBytes: number;
  readonly crc?: number;
  /** The thread gunzips the body, to this many bytes. */
  readonly inflateTo?: number;
}

export const DIRECT_CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'ZSTD'] as const;
export type DirectCodec = (typeof DIRECT_CODECS)[number];

export interface DirectLeaf {
  readonly codec: DirectCodec;
  readonly hasDictionary: boolean;
  readonly dataPages: number;
  /** How many of those pages' rows come before the slice. */
  readonly before: number;
}

/** One column of a slice, as pages that tripline decodes itself. */
export interface DirectColumn {
  readonly column: string;
  readonly shape: Shape;
  /** Leaf after leaf: its dictionary if it has one, and then its data pages. */
  readonly pages: readonly Page[];
  /** These two have an item for each leaf, depth first. */
  readonly leaves: readonly DirectLeaf[];
  readonly readings: readonly LeafReading[];
}

/** One column of a slice, as a small file that the thread puts together for parquet-wasm: `PAR1`, pages, footer. */
export interface Excerpt {
  readonly column: string;
  readonly pages: readonly PageExtent[];
  /** In base64, with its length and closing magic. */
  readonly footer: string;
  /** How many of its rows come before the slice. */
  readonly before: number;
  /** Whether the decoder can skip those rows. If not, they are decoded and then ignored. */
  readonly canSkip: boolean;
  /** One for each leaf, depth first. */
  readonly readings: readonly LeafReading[];
}

/** What a leaf's values mean, where the decoder is not told: it then hands over plain bytes or integers. */
export interface LeafReading {
  readonly as?:
    'text' | 'json' | 'uuid' | 'uuid text' | 'int96' | 'interval' | 'timedelta' | 'int128' | 'uint128';
  /** Its dates or times are in Spark's old calendar, as kept in this time zone. */
  readonly legacyZone?: string;
}

/** A column that is in no page: `first`, `first + step` and so on. Both are int64s, as digits. */
export interface Sequence {
  readonly first: string;
  readonly step: string;
}

export interface ParquetSlice extends FileSlice {
  readonly format: 'parquet';
  readonly firstRow: number;
  readonly rows: number;
  readonly columns: readonly (DirectColumn | Excerpt | Sequence | ConstantColumn)[];
}

export const MAGIC = 'PAR1';
