import type { ColumnNeed, OpenContext } from '@tripline/engine';
import type { FileTable, SelectedRows } from '../../format.ts';
import type { DocumentSlice } from '../slice.ts';
import type { JsonText } from '../text.ts';
import { findFields } from './find-fields.ts';

/** A task holds a document as JSON, as BSON, and as it is sent. */
const COPIES = 3;

function select(
  text: JsonText,
  names: readonly string[],
  origin: string,
  needs: readonly ColumnNeed[],
): SelectedRows {
  const columns = needs.map(({ index, sortKey, whole }): DocumentSlice['columns'][number] =>
    whole ? { isDocument: true } : { name: names[index], as: sortKey ?? 'text' },
  );
  return {
    groups: text.groups,
    layout: text.layout,
    rowBytes: Math.ceil((COPIES * text.bytes) / Math.max(1, text.rows)),
    slice: (range, indexes): DocumentSlice => ({
      ...text.locate(range),
      format: 'json',
      origin,
      whole: indexes.map((index) => needs[index].whole).find(Boolean),
      columns: indexes.map((index) => columns[index]),
    }),
  };
}

/** The file's rows as whole documents. Nothing looks into them until a flag names a field. */
export function documentTable(
  text: JsonText,
  { signal }: OpenContext,
): Pick<FileTable, 'columns' | 'select' | 'documents'> {
  const searches = new Map<string, Promise<string[]>>();
  const withFields = (names: readonly string[], origin: string): Pick<FileTable, 'columns' | 'select'> => ({
    columns: [...names.map((name) => ({ name, kind: 'field' })), { name: '', kind: 'document' }],
    select: (needs) => Promise.resolve(select(text, names, origin, needs)),
  });
  return {
    ...withFields([], ''),
    documents: {
      withFields,
      findFields(search) {
        const key = JSON.stringify(search);
        const found = searches.get(key) ?? findFields(text, search, signal);
        searches.set(key, found);
        return found;
      },
    },
  };
}
