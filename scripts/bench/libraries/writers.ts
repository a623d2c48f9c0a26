import { deepStrictEqual } from 'node:assert';
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBDataChunk, type DuckDBValue } from '@duckdb/node-api';
import { sqlText } from '../../../packages/analysis/src/duckdb.ts';
import { CHUNK_ROWS } from '../../../packages/core/src/index.ts';
import { parquetEncoder } from '../../../packages/formats/src/parquet/writer/encoder.ts';
import { stageParquet } from '../../../packages/formats/src/parquet/writer/stage.ts';
import { loadZstd } from '../../../packages/formats/src/parquet/zstd.ts';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import * as wasm from 'parquet-wasm/node';
import { compare, cpuMs, type Contender } from './compare.ts';
import { readWithTripline, type Workspace } from './workspace.ts';

type Write = (path: string) => ReturnType<Contender['run']>;

function byTripline(workspace: Workspace, input: string): Write {
  return async (path) => {
    let spent = 0;
    await readWithTripline(input, workspace, false, async (transform, table, rows) => {
      const before = cpuMs();
      const encoder = await parquetEncoder(table);
      for (let start = 0; start < rows; start += CHUNK_ROWS) encoder.append(transform.chunk(start));
      const stage = stageParquet(table, workspace.folder);
      for (const batch of encoder.finish().batches) await stage.write(batch);
      renameSync((await stage.finish())[0].path, path);
      spent += cpuMs() - before;
    });
    return spent;
  };
}

function byParquetWasm(input: string): Write {
  const stream = wasm.readParquet(readFileSync(input), { batchSize: 1 << 20 }).intoIPCStream();
  return (path) => {
    const properties = new wasm.WriterPropertiesBuilder()
      .setCompression(wasm.Compression.ZSTD)
      .setDictionaryEnabled(true)
      .setStatisticsEnabled(wasm.EnabledStatistics.Chunk);
    writeFileSync(path, wasm.writeParquet(wasm.Table.fromIPCStream(stream), properties.build()));
  };
}

async function byHyparquet(input: string, rowGroupSize: number): Promise<Write> {
  const file = new Uint8Array(readFileSync(input)).buffer;
  const { schema } = parquetMetadata(file);
  const rows = await parquetReadObjects({ file });
  const columnData = schema
    .slice(1)
    .map(({ name }) => ({ name, data: rows.map((row): unknown => row[name]) }));
  const options = { columnData, schema, rowGroupSize, compressors: { ZSTD: await loadZstd() } };
  return (path) => writeFileSync(path, new Uint8Array(parquetWriteBuffer({ ...options, codec: 'ZSTD' })));
}

function byDuckDb({ duckdb }: Workspace, table: string): Write {
  const format = 'FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL 1';
  return async (path) => void (await duckdb.run(`COPY ${table} TO ${sqlText(path)} (${format})`));
}

/** A task's rows are in JavaScript, so they must first go through DuckDB's appender. */
async function byDuckDbAppender(workspace: Workspace): Promise<Write> {
  const { duckdb } = workspace;
  const result = await duckdb.run('FROM input');
  const types = result.columnTypes();
  const chunks: DuckDBValue[][][] = (await result.fetchAllChunks()).map((chunk) => chunk.getColumns());
  return async (path) => {
    await duckdb.run('CREATE OR REPLACE TABLE appended AS FROM input LIMIT 0');
    const appender = await duckdb.createAppender('appended');
    for (const columns of chunks) {
      const chunk = DuckDBDataChunk.create(types, columns[0].length);
      chunk.setColumns(columns);
      appender.appendDataChunk(chunk);
    }
    appender.closeSync();
    await byDuckDb(workspace, 'appended')(path);
  };
}

/** Each writer starts from columns in memory, in the form that it takes, and ends with a ZSTD file. */
export async function compareWriters(workspace: Workspace): Promise<void> {
  const { duckdb, folder, rows } = workspace;
  const input = join(folder, 'input.parquet');
  const writers: Record<string, Write> = {
    tripline: byTripline(workspace, input),
    'parquet-wasm, from a ready IPC stream': byParquetWasm(input),
    'hyparquet-writer': await byHyparquet(input, rows),
    'DuckDB, through its appender': await byDuckDbAppender(workspace),
    'DuckDB, from a table that it already holds': byDuckDb(workspace, 'input'),
  };
  const contenders = Object.entries(writers).map(([label, write], i): Contender => {
    const path = join(folder, `written-${i}.parquet`);
    return {
      label,
      run: () => write(path),
      async check() {
        const written = `FROM read_parquet(${sqlText(path)})`;
        const differences = `(${written} EXCEPT ALL FROM input) UNION ALL (FROM input EXCEPT ALL ${written})`;
        deepStrictEqual((await duckdb.runAndReadAll(`${differences} LIMIT 1`)).getRows(), [], label);
        return `${(statSync(path).size / 1e6).toFixed(2)} MB`;
      },
    };
  });
  await compare('Write Parquet', contenders);
}
