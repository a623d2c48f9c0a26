import { ROOT, manifestOf } from './workspace.js';

/**
 * The package's `dependencies` stay outside the bundle. Any other library is compiled in, because loading its
 * hundreds of modules one by one would take longer than a small load does.
 */
export const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys(manifestOf(ROOT).dependencies),
  metafile: true,
  logLevel: 'warning',
};
