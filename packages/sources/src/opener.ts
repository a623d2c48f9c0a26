import { knownNames, storesRowsAsTheyAre, type TableDefinition } from '@tripline/core';
import type { FileOpener } from '@tripline/engine';
import type { Format } from '@tripline/formats/format';
import type { UserReadOptions } from '@tripline/formats/read-options';

export interface ReadSettings {
  readonly formats: readonly Format[];
  readonly stagingDir: string;
}

/** Opens files for a table, whose column names help to find a CSV file's header. The readers load on first use. */
export function openerFor(
  table: TableDefinition,
  { formats, stagingDir }: ReadSettings,
  readOptions: UserReadOptions = {},
  takesDocuments: boolean = false,
): FileOpener {
  const reading = {
    ...readOptions,
    knownNames: knownNames(table),
    headerless: table.headerless,
    asDocuments: takesDocuments && storesRowsAsTheyAre(table),
    stagingDir,
  };
  return async (...file) =>
    (await import('@tripline/formats/open-file')).fileOpener(formats, reading)(...file);
}
