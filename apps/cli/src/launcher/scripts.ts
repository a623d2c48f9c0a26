// Node takes longer to find and compile the command's modules than a small load takes. So the build joins them into
// main.cjs, and each database's driver and the S3 client into a script of its own. This runs those scripts from their cached bytecode.
import type { Script } from 'node:vm';
import { compileScript } from './code-cache.ts';

const modules = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** By script, the modules that it holds for main.cjs. */
export const DRIVERS: Readonly<Record<string, readonly string[]>> = {
  mongodb: [
    'mongodb',
    'mongodb-connection-string-url',
    'mongodb/lib/cmap/commands.js',
    'mongodb/lib/cmap/connection.js',
  ],
  pg: ['pg', 'pg-copy-streams', 'pgpass'],
  s3: ['@tripline/storage/s3/sdk'],
};

type Require = (specifier: string) => unknown;

/** A script is one such function. Cached bytecode cannot call `import()`, so the build writes `importModule()` for it. */
type ScriptFunction = (
  module: { exports: unknown },
  require: Require,
  importModule: (specifier: string) => Promise<unknown>,
  importMetaUrl: string,
) => void;

const loadedDrivers: Record<string, Record<string, unknown>> = {};

/** Like Node's, but takes a driver from its script. main.cjs gets it too, so that it never holds two copies of a driver. */
function createRequire(from: string): Require & Pick<NodeJS.Require, 'resolve'> {
  const requireInstalled = modules.createRequire(from);
  const require = (specifier: string): unknown => {
    if (specifier === 'node:module') return { ...modules, createRequire };
    const driver = Object.keys(DRIVERS).find((name) => DRIVERS[name].includes(specifier));
    if (driver === undefined) return requireInstalled(specifier);
    loadedDrivers[driver] ??= runScript(driver) as Record<string, unknown>;
    return loadedDrivers[driver][specifier];
  };
  return Object.assign(require, { resolve: requireInstalled.resolve });
}

/** A driver's optional packages, such as `kerberos`, are found from where the driver is installed. */
function requireForDriver(driver: string): Require {
  return (specifier) =>
    process.getBuiltinModule(specifier) ??
    (modules.createRequire(createRequire(import.meta.url).resolve(driver))(specifier) as unknown);
}

export const scriptPath = (name: string): string => fileURLToPath(new URL(`${name}.cjs`, import.meta.url));

/** Returns the script's exports. */
export function runScript(name: string, script: Script = compileScript(scriptPath(name))): unknown {
  const run = script.runInThisContext() as ScriptFunction;
  const module = { exports: {} };
  const require = name in DRIVERS ? requireForDriver(name) : createRequire(import.meta.url);
  run(module, require, (specifier) => import(specifier), import.meta.url);
  return module.exports;
}
