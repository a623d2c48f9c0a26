import { TriplineError } from '@tripline/core';
import type { OpenContext } from '@tripline/engine';
import type { StagingFolder } from '@tripline/storage/staging';
import type { Contents } from '../compression/contents.ts';
import type { FileTable } from '../format.ts';
import type { ReadOptions } from '../read-options.ts';
import { JsonText } from './text.ts';

export async function openJson(
  contents: Contents,
  options: ReadOptions,
  staging: StagingFolder,
  context: OpenContext,
): Promise<FileTable> {
  await JsonText.of(contents, options, staging, context);
  throw new TriplineError('it is JSON. Save it as CSV or Parquet.');
}
