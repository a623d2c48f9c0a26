import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleCommand, cacheCommand } from './command.js';
import { buildDashboard } from './dashboard.js';
import { licences } from './licences.js';
import { COMMON } from './options.js';
import { workspacePlugin } from './workspace.js';

/** The command line, the library and the threads' entry. Returns the files that went into them. */
export async function bundleProgram(outdir, plugins = []) {
  const [commandInputs, { metafile }] = await Promise.all([
    bundleCommand(outdir, plugins),
    build({
      ...COMMON,
      outdir,
      plugins: [...plugins, workspacePlugin],
      entryPoints: { index: 'packages/api/src/index.ts', thread: 'packages/api/src/thread.ts' },
      // Each lazy import becomes a file of its own, so a program or a thread loads only what it uses.
      splitting: true,
    }),
  ]);
  return [...commandInputs, ...Object.keys(metafile.inputs)];
}

export async function bundle(outdir) {
  const inputs = await Promise.all([buildDashboard(outdir), bundleProgram(outdir)]);
  writeFileSync(join(outdir, 'THIRD-PARTY-LICENSES.txt'), licences(inputs.flat()));
  cacheCommand(outdir);
}
