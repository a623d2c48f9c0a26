import type { SourceColumn } from './source-column.ts';

/**
 * How a table stores rows that are whole documents. A field that is not named here is stored as the file has it. The
 * table's passthrough columns are then only the fields that a flag needs, and the file's `key=value` folders.
 */
export interface DocumentShape {
  /** Names of fields that the file is known to have, after `--rename`. It may have others. */
  readonly known: readonly string[];
  /** Pairs of a field's name in the file and its new name, or null to leave it out. */
  readonly renames: readonly (readonly [from: string, to: string | null])[];
  /** `--select`: only the fields in `renames` stay. */
  readonly dropsOthers: boolean;
  /** One for each passthrough column. */
  readonly columns: readonly DocumentColumn[];
}

export interface DocumentColumn {
  /** Its name in the file. */
  readonly source: string;
  /**
   * A `typed` column replaces the field's value, where the document has the field. A `folder` is added where it has not.
   * A `sortKey` is not stored: its bytes are equal, and ordered, as the field's values are in MongoDB.
   */
  readonly role: 'typed' | 'folder' | 'sortKey';
}

/** In the sort key of `_id`, this byte and a digest stand for a document that has none. No value's key begins so. */
export const NO_ID_MARK = 0xff;

/** Whether the cell of a `sortKey` column stands for a document with no `_id`. */
export function lacksId(keys: SourceColumn, index: number): boolean {
  return (
    keys.kind === 'binary' &&
    keys.offsets[index + 1] > keys.offsets[index] &&
    keys.bytes[keys.offsets[index]] === NO_ID_MARK
  );
}
