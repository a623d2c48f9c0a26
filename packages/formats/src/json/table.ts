import type { OpenContext } from '@tripline/engine';
import type { StagingFolder } from '@tripline/storage/staging';
import type { Contents } from '../compression/contents.ts';
import type { FileTable } from '../format.ts';
import type { ReadOptions } from '../read-options.ts';
import { documentTable } from './bson/document-table.ts';
import { columnTable } from './column-table.ts';
import { wrapperWarning } from './one-document.ts';
import { JsonText } from './text.ts';

export async function openJson(
  contents: Contents,
  options: ReadOptions,
  staging: StagingFolder,
  context: OpenContext,
): Promise<FileTable> {
  const text = await JsonText.of(contents, options, staging, context);
  const warning = wrapperWarning(text);
  if (warning) context.warn(warning);
  return {
    ...(options.asDocuments && text.rows > 0
      ? documentTable(text, context)
      : await columnTable(text, context)),
    synthetic: false,
    dialect: () => Promise.resolve(text.dialect),
    isEmpty: text.rows === 0,
    usualDecimal: '.',
    endsInRow: () => Promise.resolve(text.endsInsideRow),
    rowsBefore: (bytes) => text.rowsBefore(bytes),
  };
}
