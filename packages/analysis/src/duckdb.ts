import { TriplineError, messageOf } from '@tripline/core';
import type { DuckDBInstance } from '@duckdb/node-api';

export const EXPLAIN: RegExp = /^\s*explain\s+(analy[sz]e\s+)?/i;

export interface DuckDbOptions {
  readonly memoryBytes: number;
  /** Where it spills what does not fit. */
  readonly spillFolder: string;
}

/** An in-memory DuckDB that downloads nothing. Its library is large, so it is loaded only here. */
export async function startDuckDb({ memoryBytes, spillFolder }: DuckDbOptions): Promise<DuckDBInstance> {
  const library = await import('@duckdb/node-api').catch((error: unknown) => {
    throw new TriplineError(
      `DuckDB cannot be loaded on this machine (${messageOf(error).split('\n')[0]}). Install tripline again.`,
    );
  });
  return library.DuckDBInstance.create(':memory:', {
    memory_limit: `${Math.ceil(memoryBytes / 2 ** 20)}MiB`,
    temp_directory: spillFolder,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
  });
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** For a path that DuckDB reads, which it would otherwise take for a glob. */
export function sqlPath(path: string): string {
  return sqlText(path.replace(/[[*?]/g, '[$&]'));
}
