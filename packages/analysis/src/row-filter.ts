import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { TriplineError, UsageError, listNames, messageOf } from '@tripline/core';
import type { SqlRowFilter } from '@tripline/engine';
import { StagingFolder } from '@tripline/storage/staging';
import { sqlPath, sqlText, startDuckDb } from './duckdb.ts';

const MEMORY_BYTES = 512 << 20;
/** A name that no table has. */
const ROW = '"tripline row \u0001"';

function explain(error: unknown, names: readonly string[]): TriplineError {
  const [cause] = messageOf(error)
    .replace(/^Failed to extract statements: /, '')
    .split('\n');
  if (!/^(Parser|Binder|Catalog|Permission) Error/.test(cause))
    return new TriplineError(`--where failed: ${cause}`);
  return new UsageError(
    `--where: ${cause}\nOn a lake it is one condition in DuckDB's SQL, such as "total > 10 and city = 'Oslo'". The columns are ${listNames(names)}.`,
  );
}

/** Tests rows against a condition in DuckDB's SQL, which can open no file but the one that holds them. */
export async function openRowFilter(where: string, names: readonly string[]): Promise<SqlRowFilter> {
  const staging = new StagingFolder(tmpdir());
  const path = await staging.path('rows.parquet');
  const duckdb = await startDuckDb({
    memoryBytes: MEMORY_BYTES,
    spillFolder: await staging.path('spill'),
  }).catch(async (error: unknown) => {
    await staging.remove();
    throw error;
  });
  const connection = await duckdb.connect();
  // The file is written anew for each call, so none of it may be cached.
  await connection.run(`set threads = 1; set TimeZone = 'UTC'; set Calendar = 'gregorian'; set enable_external_file_cache = false;
    set allowed_paths = [${sqlText(path)}, ${sqlPath(path)}]; set enable_external_access = false; set lock_configuration = true`);
  const rows = `select *, (row_number() over () - 1)::integer as ${ROW} from read_parquet(${sqlPath(path)}, hive_partitioning = false)`;
  // With no brackets around it, a condition cannot close them and go on.
  const sql = `select ${ROW} from (${rows}) where ${where}\norder by 1`;
  return {
    async matches(parquet) {
      await writeFile(path, parquet).catch((error: unknown) => {
        throw new TriplineError(
          `--where cannot write to ${tmpdir()}: ${messageOf(error)}. Make room there, or set TMPDIR.`,
        );
      });
      try {
        const [numbers = []] = await (await (await connection.prepare(sql)).run()).getColumns();
        return Int32Array.from(numbers as number[]);
      } catch (error) {
        throw explain(error, names);
      }
    },
    async close() {
      connection.interrupt();
      connection.closeSync();
      duckdb.closeSync();
      await staging.remove();
    },
  };
}
