import { createRequire } from 'node:module';
import { withLateOptimising } from './wasm-tiering.ts';

export type Compress = (bytes: Uint8Array) => Uint8Array;
/** Fills `into`, and returns how many bytes it wrote. Throws if they do not fit. */
export type Decompress = (bytes: Uint8Array, into: Uint8Array) => number;

/** Most pages are dictionary indexes, in which higher levels find little more. */
const LEVEL = 2;
/** A smaller page is stored as it is, since compressing it takes as long as all else and saves a few bytes at most. */
const MIN_COMPRESSED_BYTES = 128;
/** A smaller page does not repay the time that the addon takes to load. */
const MIN_ADDON_BYTES = 8 << 10;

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

interface Addon {
  Encoder: new (level: number) => { encodeSync(bytes: Buffer): Buffer };
}

/** The library as machine code, which compresses about three times as fast. It is optional, and not built for every machine. */
function openAddon(): Compress | undefined {
  try {
    const encoder = new (createRequire(import.meta.url)('@toondepauw/node-zstd') as Addon).Encoder(LEVEL);
    return ({ buffer, byteOffset, length }) => encoder.encodeSync(Buffer.from(buffer, byteOffset, length));
  } catch {
    return undefined;
  }
}

/** A frame that states its size in one byte, and has one raw block (RFC 8878). */
function rawFrame(bytes: Uint8Array): Uint8Array {
  const frame = Buffer.allocUnsafe(9 + bytes.length);
  frame.writeUInt32LE(0xfd2fb528);
  frame[4] = 0x20;
  frame[5] = bytes.length;
  frame.writeUIntLE((bytes.length << 3) | 1, 6, 3);
  frame.set(bytes, 9);
  return frame;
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
  const fromPackage = createRequire(createRequire(import.meta.url).resolve('@bokuweb/zstd-wasm'));
  const { init, compress } = fromPackage('./index.node.js') as typeof import('@bokuweb/zstd-wasm');
  // The package's `decompress` trusts the size that a damaged frame states. This goes beneath it, so its version is pinned.
  const { Module: library } = fromPackage('./module.js') as { Module: Library };
  await withLateOptimising(init);
  const inWasm: Compress = (bytes) => compress(bytes, LEVEL);
  let compressLarge: Compress | undefined;
  return {
    compress(bytes) {
      if (bytes.length < MIN_COMPRESSED_BYTES) return rawFrame(bytes);
      return bytes.length < MIN_ADDON_BYTES
        ? inWasm(bytes)
        : (compressLarge ??= openAddon() ?? inWasm)(bytes);
    },
    // The addon's decoder takes no limit on its output, and each page would stay in memory until it is collected.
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
