// V8's bytecode for a script, saved beside it. Only the build writes it, so it is as safe from other users as the script is.
import type { Script } from 'node:vm';

// Importing these would also load all that they export lazily.
const { createHash } = process.getBuiltinModule('node:crypto');
const fs = process.getBuiltinModule('node:fs');
const vm = process.getBuiltinModule('node:vm');

const DIGEST_BYTES = 20;

/** V8 compares only the source's length, so it would run an edited script's old bytecode, or crash on a damaged cache. */
function digestOf(source: Uint8Array, bytecode: Uint8Array): Buffer {
  const node = `${process.version} ${process.platform} ${process.arch}`;
  return createHash('sha1').update(node).update(source).update(bytecode).digest();
}

/** Undefined unless the cache is whole, and this version of Node made it from this source. */
function readCache(filename: string, source: Uint8Array): Uint8Array | undefined {
  try {
    const cache = fs.readFileSync(`${filename}.cache`);
    const bytecode = cache.subarray(DIGEST_BYTES);
    return digestOf(source, bytecode).equals(cache.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Takes the script's cache if it is valid, and otherwise compiles the source. */
export function compileScript(filename: string): Script {
  const source = fs.readFileSync(filename);
  return new vm.Script(source.toString(), { filename, cachedData: readCache(filename, source) });
}

/** Saves the bytecode of the functions that have been compiled so far. */
export function saveCache(filename: string, script: Script): void {
  const bytecode = script.createCachedData();
  const digest = digestOf(fs.readFileSync(filename), bytecode);
  fs.writeFileSync(`${filename}.cache`, Buffer.concat([digest, bytecode]));
}
