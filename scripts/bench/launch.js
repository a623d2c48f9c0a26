// Compiles the benchmark and runs it. Plain JavaScript, since Node 20 runs no TypeScript.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT, manifestOf, resolveWorkspace } from '../build/workspace.js';

// Inside the checkout whatever the work folder, so that the libraries resolve. paths.ts counts on its depth.
const outdir = join(ROOT, '.bench', 'bin');

const SUITES = {
  main: 'scripts/bench/main.ts',
  'send-dump': 'scripts/bench/mongodb/send-dump.ts',
  'send-copy': 'scripts/bench/postgres/send-copy.ts',
  'copy-and-upsert': 'scripts/bench/merge/copy-and-upsert.ts',
  'copy-on-duckdb': 'scripts/bench/peers/copy-on-duckdb.ts',
  'enriched-on-duckdb': 'scripts/bench/peers/enriched-on-duckdb.ts',
};
const LIBRARIES = {
  libraries: 'scripts/bench/libraries/main.ts',
  'only-arrow-ffi': 'packages/formats/src/parquet/reader/arrow-ffi.ts',
  'only-arrow-js-ffi': 'scripts/bench/libraries/only-arrow-js-ffi.ts',
  'only-ipc': 'scripts/bench/libraries/only-ipc.ts',
};
const isLibraries = process.argv[2] === 'libraries';

await build({
  absWorkingDir: ROOT,
  entryPoints: isLibraries ? LIBRARIES : SUITES,
  outdir,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys(manifestOf(ROOT).dependencies),
  logLevel: 'warning',
  plugins: [
    {
      name: 'workspace',
      setup: (builder) =>
        builder.onResolve({ filter: /^@tripline\// }, ({ path }) => ({ path: resolveWorkspace(path) })),
    },
  ],
});
await import(pathToFileURL(join(outdir, isLibraries ? 'libraries.js' : 'main.js')).href);
