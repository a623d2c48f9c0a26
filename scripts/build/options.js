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
  // Arrow is installed for `scan`, which imports it by a variable. Loads use a few of its modules, compiled in.
  external: Object.keys(manifestOf(ROOT).dependencies).filter((name) => name !== 'apache-arrow'),
  metafile: true,
  logLevel: 'warning',
};
