import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as ParquetWasm from 'parquet-wasm/esm';
import { withLateOptimising } from '../wasm-tiering.ts';

export type Decoder = Pick<typeof ParquetWasm, 'readParquet' | 'readSchema' | 'wasmMemory'>;

function locate(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}

let compiled: Promise<WebAssembly.Module> | undefined;

function compileDecoder(): Promise<WebAssembly.Module> {
  compiled ??= readFile(locate('parquet-wasm/esm/parquet_wasm_bg.wasm')).then((bytes) =>
    withLateOptimising(() => WebAssembly.compile(bytes)),
  );
  return compiled;
}

let instances = 0;

export async function instantiateDecoder(): Promise<Decoder> {
  // The library keeps one wasm instance for each import. A new query string forces a new import.
  const url = `${pathToFileURL(locate('parquet-wasm/esm')).href}?instance=${instances++}`;
  const library = (await import(url)) as typeof ParquetWasm;
  library.initSync({ module: await compileDecoder() });
  return library;
}
