import type { RowRange } from '@tripline/engine';
import { pagesOfRange, readingsFor, type Leaf } from '../excerpt.ts';
import type { Page } from '../pages.ts';
import type { ParquetColumn } from '../schema.ts';
import { DIRECT_CODECS, type DirectColumn, type DirectLeaf } from '../slice.ts';
import { leafShapes, type LeafShape } from './shape.ts';

/** Up to here, a page's bits can be counted in 31 bits. */
const MAX_PAGE_BYTES = 128 << 20;
/** A page's levels are decoded from its start. A page of nulls can state any number of them in a few bytes. */
const MAX_PAGE_VALUES = 16 << 20;

function isSmall({ bodyBytes, uncompressedBytes, values }: Page): boolean {
  return Math.max(bodyBytes, uncompressedBytes) <= MAX_PAGE_BYTES && values <= MAX_PAGE_VALUES;
}

function canDecode(page: Page, { physical, repetition, defined }: LeafShape): boolean {
  if ((repetition > 0 && page.packedRepetitions) || (defined > 0 && page.packedDefinitions)) return false;
  const other = physical === 'BOOLEAN' ? 'runs' : 'dictionary';
  return isSmall(page) && (page.encoding === 'plain' || page.encoding === other);
}

/** The pages of a column's rows, if the direct decoder knows its type, its codec and those pages' encodings. */
export function cutDirect(
  column: ParquetColumn,
  chunks: readonly Leaf[],
  range: RowRange,
  asText: boolean,
): DirectColumn | undefined {
  const { shape } = column;
  if (!shape) return undefined;
  const pages: Page[][] = [];
  const leaves: DirectLeaf[] = [];
  for (const [i, leaf] of leafShapes(shape).entries()) {
    const { chunk, pages: all } = chunks[i];
    // Only its levels tell how many rows a page of lists has.
    const { data, skip } =
      leaf.repetition > 0 ? { data: all.data, skip: range.offset } : pagesOfRange(all.data, range);
    const dictionary = data.some(({ encoding }) => encoding === 'dictionary') ? all.dictionary : undefined;
    const codec = DIRECT_CODECS.find((name) => name === chunk.codec);
    if (!codec || !data.every((page) => canDecode(page, leaf))) return undefined;
    if (dictionary && (!isSmall(dictionary) || dictionary.encoding === 'other')) return undefined;
    pages.push(dictionary ? [dictionary, ...data] : [...data]);
    leaves.push({ codec, hasDictionary: dictionary !== undefined, dataPages: data.length, before: skip });
  }
  return { column: column.name, pages: pages.flat(), shape, leaves, readings: readingsFor(column, asText) };
}
