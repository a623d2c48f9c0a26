import { TriplineError, distinctNames, settleShapes, type DataType, type ValueShape } from '@tripline/core';
import type { ColumnNeed, OpenContext } from '@tripline/engine';
import type { FileTable, SelectedRows } from '../format.ts';
import { inferShapes } from './infer-shapes.ts';
import type { JsonSlice } from './slice.ts';
import type { JsonText } from './text.ts';

const TEXT: DataType = { kind: 'text' };
/** The types that a pipeline's own columns can be read from. It reads any other as text. */
const PLAIN_KINDS = ['null', 'boolean', 'integer', 'float', 'decimal', 'timestamp'];

function innermostItem(type: DataType): DataType {
  return type.kind === 'list' ? innermostItem(type.item) : type;
}

/** The type to read a field as, where a pipeline or `--type` then converts it. Text keeps a number's digits as written. */
function typeToConvert(own: DataType, { as, declared, wantsJson }: ColumnNeed): DataType {
  if (wantsJson === true || declared?.kind === 'json') return { kind: 'json' };
  if (own.kind === declared?.kind) return own;
  // A PostgreSQL table's bytea and arrays are declared as text, and need the values themselves.
  const isArray = own.kind === 'list' && !['struct', 'json'].includes(innermostItem(own).kind);
  if (declared && (isArray || own.kind === 'binary')) return own;
  return as !== 'string' && declared?.kind !== 'text' && PLAIN_KINDS.includes(own.kind) ? own : TEXT;
}

/** What a row takes in a column of this shape, even where it is null. */
function fixedBytes({ fields }: ValueShape): number {
  return [...(fields?.values() ?? [])].reduce((sum, field) => sum + fixedBytes(field), 12);
}

/** A file's documents as rows, with a column for each field that any of them has. */
export async function columnTable(
  text: JsonText,
  context: OpenContext,
): Promise<Pick<FileTable, 'columns' | 'select'>> {
  const found = await inferShapes(text, context.signal);
  if (found.size === 0 && text.rows > 0)
    throw new TriplineError(
      'its documents have no fields, or each has one twice, so it has no columns. Export it again.',
    );
  const [fields, shapes] = [[...found.keys()], [...found.values()]];
  const types = shapes.map((shape, i) => settleShapes(fields[i], [shape]).type);
  // A name made from the field's position would differ from file to file.
  const names = distinctNames(
    fields.map((name) => Buffer.from(name).toString().replaceAll('\0', '') || 'unnamed'),
  );

  function select(needs: readonly ColumnNeed[]): Promise<SelectedRows> {
    const isPlain = needs.map(({ as, declared }) => !as && !declared);
    const typeOf = (at: number): DataType =>
      isPlain[at] ? types[needs[at].index] : typeToConvert(types[needs[at].index], needs[at]);
    return Promise.resolve({
      groups: text.groups,
      layout: text.layout,
      // A row is in memory three times: as its document, as its cells, and encoded.
      rowBytes:
        (3 * text.bytes) / (text.rows || 1) +
        needs.reduce((sum, { index }) => sum + fixedBytes(shapes[index]), 16),
      typeOf: (at) => Promise.resolve(typeOf(at)),
      shapeOf: (at) => (isPlain[at] ? shapes[needs[at].index] : undefined),
      slice: (range, indexes, settled = []): JsonSlice => ({
        format: 'json',
        ...text.locate(range),
        fields,
        columns: indexes.map((at, i) => ({
          field: needs[at].index,
          type: (isPlain[at] && settled[i]) || typeOf(at),
        })),
      }),
    });
  }

  const columns = names.map((name, i) => ({
    name,
    kind: PLAIN_KINDS.includes(types[i].kind) ? types[i].kind : 'text',
  }));
  return { columns, select };
}
