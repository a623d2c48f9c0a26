import { TriplineError, UsageError, messageOf } from '@tripline/core';
import { isLoaded, sqlName, type View } from './views.ts';

const ONLY_READS = "A query only reads the pipeline's tables.";

export function notAQuery(): UsageError {
  return new UsageError(`${ONLY_READS} Give one SELECT, DESCRIBE, SUMMARIZE, PIVOT, SHOW or EXPLAIN.`);
}

export function tableList(views: readonly View[]): string {
  const names = views.map(
    (view) =>
      `${/^[a-z_]\w*$/i.test(view.name) ? view.name : sqlName(view.name)}${isLoaded(view) ? '' : ' (nothing loaded yet)'}`,
  );
  return `${names.length === 1 ? 'The table is' : 'The tables are'} ${names.join(', ')}.`;
}

/** DuckDB's advice is often about settings and extensions, which a user cannot reach from here. */
export function explainFailure(error: unknown, views: readonly View[]): Error {
  if (error instanceof TriplineError) return error;
  const message = messageOf(error).replace(/^Failed to extract statements: /, '');
  const [cause] = message.split('\n');
  const missing = /^Catalog Error: Table with name (.*) does not exist/.exec(cause)?.[1];
  if (missing !== undefined) return new UsageError(`There is no table "${missing}". ${tableList(views)}`);
  if (/^Permission Error/.test(cause))
    return new UsageError(`${ONLY_READS} It can reach no other file or address. ${tableList(views)}`);
  if (/\bINSTALL \w+;|^Missing Extension Error/.test(message))
    return new UsageError(`${cause}\nA query cannot load DuckDB's extensions.`);
  if (/^Out of Memory Error/.test(cause) && !message.includes('max_temp_directory_size'))
    return new TriplineError('The query needs more memory than it may use. Give a larger --memory.');
  if (/No space left|max_temp_directory_size/.test(message))
    return new TriplineError(
      'The query has filled the disk. Make room under --data-dir, or give a larger --memory.',
    );
  if (/^IO Error: (No files found|Cannot open file)/.test(cause))
    return new TriplineError(`${cause}. If a run has just replaced that file, try again.`);
  const compact = message.replaceAll('\n\n', '\n').trimEnd();
  return /^(Parser|Binder|Catalog) Error/.test(cause) ? new UsageError(compact) : new TriplineError(compact);
}
