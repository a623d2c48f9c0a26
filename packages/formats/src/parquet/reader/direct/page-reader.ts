import { crc32, gunzipSync } from 'node:zlib';
import type { SliceBytes } from '../../../slice-bytes.ts';
import type { Decompress } from '../../zstd.ts';
import type { Page } from '../pages.ts';
import type { DirectCodec, PageExtent } from '../slice.ts';
import { paddedView, type Arena } from './arena.ts';
import { cutShort } from './run-length.ts';
import type { NodeLevels } from './shape.ts';
import { unsnappy } from './snappy.ts';

/** The three parts of a data page, uncompressed and still encoded. */
export interface PageParts {
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
  readonly values: Uint8Array;
}

export function checkCrc({ crc }: PageExtent, body: Uint8Array): void {
  if (crc !== undefined && crc32(body) !== crc >>> 0) throw new Error('a page does not match its checksum');
}

function gunzip(bytes: Uint8Array, into: Uint8Array): number {
  // With one extra byte of space, the whole output is one chunk.
  const capacity = Math.max(into.length + 1, 64);
  const body = gunzipSync(bytes, { chunkSize: capacity, maxOutputLength: capacity });
  body.copy(into);
  return body.length;
}

/** Splits off the part that begins with its length in four bytes. */
export function splitPrefixed(bytes: Uint8Array): [part: Uint8Array, rest: Uint8Array] {
  const end = 4 + paddedView(bytes).getUint32(0, true);
  if (end > bytes.length) throw cutShort();
  return [bytes.subarray(4, end), bytes.subarray(end)];
}

/** Reads, checks and decompresses a slice's pages into an arena. */
export class PageReader {
  readonly #source: SliceBytes;
  readonly #arena: Arena;
  readonly #codecs: Partial<Record<DirectCodec, Decompress>>;

  constructor(source: SliceBytes, arena: Arena, unzstd?: Decompress) {
    this.#source = source;
    this.#arena = arena;
    this.#codecs = { SNAPPY: unsnappy, GZIP: gunzip, ZSTD: unzstd };
  }

  /** The bytes begin on a multiple of eight, so numbers can be viewed in place. */
  dictionary(page: Page, codec: DirectCodec): Uint8Array {
    return this.#decompress(this.#body(page), codec, page.uncompressedBytes);
  }

  data(page: Page, codec: DirectCodec, leaf: NodeLevels): PageParts {
    const body = this.#body(page);
    if (page.version2) {
      const { repetitionBytes, definitionBytes, isCompressed } = page.version2;
      const levels = repetitionBytes + definitionBytes;
      if (!(repetitionBytes >= 0 && definitionBytes >= 0)) throw cutShort();
      if (levels > Math.min(body.length, page.uncompressedBytes)) throw cutShort();
      const values = body.subarray(levels);
      return {
        repetitions: body.subarray(0, repetitionBytes),
        definitions: body.subarray(repetitionBytes, levels),
        values: isCompressed ? this.#decompress(values, codec, page.uncompressedBytes - levels) : values,
      };
    }
    const whole = this.#decompress(body, codec, page.uncompressedBytes);
    const [repetitions, rest] = leaf.repetition > 0 ? splitPrefixed(whole) : [whole, whole];
    const [definitions, values] = leaf.defined > 0 ? splitPrefixed(rest) : [rest, rest];
    return { repetitions, definitions, values };
  }

  #body(page: Page): Uint8Array {
    const body = this.#arena.take(Uint8Array, page.bodyBytes);
    if (!this.#source.read(body, page.position + page.headerBytes))
      throw new Error('the file ends within a page');
    checkCrc(page, body);
    return body;
  }

  #decompress(bytes: Uint8Array, codec: DirectCodec, size: number): Uint8Array {
    if (codec === 'UNCOMPRESSED') return bytes;
    const into = this.#arena.take(Uint8Array, size);
    if (size > 0 && this.#codecs[codec]?.(bytes, into) !== size)
      throw new Error('a page is not of the size that it states');
    return into;
  }
}
