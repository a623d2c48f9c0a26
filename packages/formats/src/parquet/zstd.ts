import { createRequire } from 'node:module';
import { withLateOptimising } from './wasm-tiering.ts';

export type Compress = (bytes: Uint8Array) => Uint8Array;
/** Fills `into`, and returns how many bytes it wrote. Throws if they do not fit. */
export type Decompress = (bytes: Uint8Array, into: Uint8Array) => number;

/** Most pages are dictionary indexes, in which higher levels find little more. */
const LEVEL = 1;

/** The reference library's own functions. */
interface Library {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  _ZSTD_isError(result: number): number;
  _ZSTD_decompress(target: number, capacity: number, source: number, size: number): number;
}

interface Zstd {
  readonly compress: Compress;
  readonly decompress: Decompress;
}

function decompress(library: Library, bytes: Uint8Array, into: Uint8Array): number {
  const source = library._malloc(bytes.length + into.length + 1);
  if (source === 0) throw new Error('there is no memory for a page');
  try {
    const target = source + bytes.length;
    library.HEAPU8.set(bytes, source);
    const size = library._ZSTD_decompress(target, into.length, source, bytes.length);
    if (library._ZSTD_isError(size)) throw new Error('a page is not valid ZSTD');
    into.set(library.HEAPU8.subarray(target, target + size));
    return size;
  } finally {
    library._free(source);
  }
}

/** Node 20 has no ZSTD of its own. This is the reference library, as WebAssembly. */
async function start(): Promise<Zstd> {
  const require = createRequire(createRequire(import.meta.url).resolve('@bokuweb/zstd-wasm'));
  const { init, compress } = require('./index.node.js') as typeof import('@bokuweb/zstd-wasm');
  // The package's `decompress` trusts the size that a damaged frame states. This goes beneath it, so its version is pinned.
  const { Module: library } = require('./module.js') as { Module: Library };
  await withLateOptimising(init);
  return {
    compress: (bytes) => compress(bytes, LEVEL),
    decompress: (bytes, into) => decompress(library, bytes, into),
  };
}

let started: Promise<Zstd> | undefined;

export async function loadZstd(): Promise<Compress> {
  return (await (started ??= start())).compress;
}

export async function loadUnzstd(): Promise<Decompress> {
  return (await (started ??= start())).decompress;
}
