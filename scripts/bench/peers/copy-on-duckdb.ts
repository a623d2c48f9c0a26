// A Parquet file copied into a lake table by one COPY, on the DuckDB that tripline installs.
// usage: node copy-on-duckdb.js TABLE_FOLDER FILE
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { sqlPath, sqlText } from '../../../packages/analysis/src/duckdb.ts';

const [table, file] = process.argv.slice(2);
const database = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
const connection = await database.connect();

mkdirSync(table, { recursive: true });
await connection.run(`
  copy (from read_parquet(${sqlPath(file)}, hive_partitioning = false))
  to ${sqlText(join(table, 'part-0.parquet'))} (format parquet, compression zstd)`);
