import type { SourceColumn, SourceValues } from '@tripline/core';
import type { DirectColumn } from '../slice.ts';
import type { Arena } from './arena.ts';
import { typedValues } from './leaf-types.ts';
import { cellsOf, joinLevels, listOffsets, pageRanges, tooFewValues, type Levels } from './levels.ts';
import type { PageReader } from './page-reader.ts';
import type { GroupShape, LeafShape, Shape } from './shape.ts';
import { codesOf, withIndexes } from './values.ts';

export interface Workspace {
  /** It reads into `scratch`. */
  readonly reader: PageReader;
  /** For what is needed only until the next leaf. */
  readonly scratch: Arena;
  /** For the decoded columns. */
  readonly arena: Arena;
}

interface Decoded {
  readonly column: SourceColumn;
  readonly length: number;
  /** Those of the last leaf under it. */
  readonly levels: Levels;
}

/** Decodes a slice's rows of one column, without parquet-wasm. Throws for any damage that it meets. */
export function decodeColumn(direct: DirectColumn, rows: number, workspace: Workspace): SourceColumn {
  const { reader, scratch, arena } = workspace;
  let nextLeaf = 0;
  let nextPage = 0;

  const decodeLeaf = (shape: LeafShape): Decoded => {
    const leaf = direct.leaves[nextLeaf++];
    const entries = leaf.hasDictionary ? direct.pages[nextPage++] : undefined;
    const pages = direct.pages.slice(nextPage, (nextPage += leaf.dataPages));
    const found = pageRanges(pages, leaf, shape, rows, workspace);
    const levels = joinLevels(found, shape, scratch);
    const { length, validity } = cellsOf(levels, shape, arena);
    const ranges = found.filter(({ take }) => take > 0).map((range) => withIndexes(range, scratch));
    const dictionary =
      entries && ranges.some(({ indexes }) => indexes)
        ? { bytes: reader.dictionary(entries, leaf.codec), size: entries.values }
        : { bytes: scratch.take(Uint8Array, 0), size: 0 };
    const count = ranges.reduce((sum, { take }) => sum + take, 0);
    const values = { ranges, dictionary, count, length, validity };
    const typed = typedValues(values, shape, arena, scratch);
    // Spreading objects of so many kinds is slow, and a small file has little else to do.
    const column = Object.assign(
      typed,
      typed.kind === 'null' ? { offset: 0 } : { offset: 0, validity, codes: codesOf(values, arena) },
    );
    return { column, length, levels };
  };

  const decodeGroup = (shape: GroupShape): Decoded => {
    const decoded = shape.children.map(decode);
    const children = decoded.map(({ column }) => column);
    const { levels } = decoded[decoded.length - 1];
    const { length, validity } = cellsOf(levels, shape, arena);
    const { type } = shape;
    let values: SourceValues;
    let childLength = length;
    if (type.kind === 'struct') {
      values = { kind: 'struct', names: type.fields.map(({ name }) => name), children };
    } else {
      const offsets = arena.take(Int32Array, length + 1);
      listOffsets(levels, shape, offsets);
      childLength = offsets[length];
      values =
        type.kind === 'map'
          ? { kind: 'map', offsets, keys: children[0], items: children[1] }
          : { kind: 'list', offsets, items: children[0] };
    }
    if (decoded.some((child) => child.length !== childLength)) throw tooFewValues();
    return { column: { ...values, offset: 0, validity }, length, levels };
  };

  const decode = (shape: Shape): Decoded => ('children' in shape ? decodeGroup(shape) : decodeLeaf(shape));
  return decode(direct.shape).column;
}
