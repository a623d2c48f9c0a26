// Builds the command line as a launcher and the scripts that it runs. apps/cli/src/launcher/scripts.ts says why.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { COMMON } from './options.js';
import { ROOT, workspacePlugin } from './workspace.js';

const LAUNCHER = 'apps/cli/src/launcher';

/** What the drivers load only if the user has installed it. */
const OPTIONAL_PACKAGES = [
  '@aws-sdk/credential-providers',
  '@mongodb-js/zstd',
  'gcp-metadata',
  'kerberos',
  'mongodb-client-encryption',
  'pg-cloudflare',
  'pg-native',
  'snappy',
  'socks',
];

/** Turns a lazy import of a driver into a `require`, which the launcher answers with the driver's script. */
const requireDrivers = (specifiers) => ({
  name: 'require-drivers',
  setup(builder) {
    builder.onResolve({ filter: /^(mongodb|pg)/ }, ({ path, kind }) =>
      kind === 'dynamic-import' && specifiers.includes(path) ? { path, namespace: 'driver' } : undefined,
    );
    builder.onResolve({ filter: /^\.\/sdk\.ts$/ }, ({ resolveDir }) =>
      basename(resolveDir) === 's3' ? { path: '@tripline/storage/s3/sdk', namespace: 'driver' } : undefined,
    );
    builder.onResolve({ filter: /./, namespace: 'driver' }, ({ path }) => ({ path, external: true }));
    builder.onLoad({ filter: /./, namespace: 'driver' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
});

/**
 * Libraries that build large Unicode tables as they load, and that a load never calls, with the functions that are imported
 * from them. The first two lay out yargs's help, and tr46 reads the hosts of web addresses.
 */
const SLOW_MODULES = { cliui: ['default'], 'string-width': ['default'], tr46: ['toASCII'] };

/** Loads each of those when one of its functions is first called. */
const deferSlowModules = {
  name: 'defer-slow-modules',
  setup(builder) {
    const filter = new RegExp(`^(${Object.keys(SLOW_MODULES).join('|')})$`);
    builder.onResolve({ filter, namespace: 'file' }, ({ path, resolveDir }) => ({
      // Importers may have different versions of one library.
      path: `${path} for ${relative(ROOT, resolveDir).replaceAll(/node_modules|[\\/]/g, '')}`,
      namespace: 'deferred',
      pluginData: { library: path, resolveDir },
    }));
    builder.onLoad({ filter: /./, namespace: 'deferred' }, ({ pluginData: { library, resolveDir } }) => ({
      resolveDir,
      contents: SLOW_MODULES[library]
        .map(
          (name) =>
            `const _${name} = (...args) => require('${library}').${name}(...args); export { _${name} as ${name} };`,
        )
        .join('\n'),
    }));
  },
};

/** A user's pipeline module gets the library that is in main.cjs, so that both throw errors of the same classes. */
const shareLibrary = {
  name: 'share-library',
  setup: (builder) =>
    builder.onLoad({ filter: /sources.src.pipeline-module\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('import(PUBLIC_ENTRY)')) throw new Error(`${path} no longer imports PUBLIC_ENTRY`);
      return {
        contents: source.replace('import(PUBLIC_ENTRY)', "import('../../api/src/index.ts')"),
        loader: 'ts',
      };
    }),
};

async function buildScript(outfile, options) {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    format: 'cjs',
    define: { 'import.meta.url': 'importMetaUrl' },
    logOverride: { 'empty-import-meta': 'silent' },
    // Every start reads and hashes the source.
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
    ...options,
  });
  const body = outputFiles[0].text
    .replace(/(?<![\w.$])import\(/g, 'importModule(')
    // esbuild leaves these in regular expressions, and one is enough to make the whole source slow to decode.
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync(outfile, `(function (module, require, importModule, importMetaUrl) {${body}})`);
  return Object.keys(metafile.inputs);
}

function buildDriver(outfile, specifiers) {
  const entries = specifiers.map((specifier) => `'${specifier}': require('${specifier}')`);
  return buildScript(outfile, {
    stdin: { contents: `module.exports = { ${entries.join(', ')} };`, resolveDir: ROOT },
    // A file of the workspace picks from a library's ES modules, so that the rest can be left out.
    mainFields: specifiers[0].startsWith('@tripline/') ? COMMON.mainFields : ['main'],
    external: OPTIONAL_PACKAGES,
    // pg makes a Response to learn whether it runs on Cloudflare, and that loads all of Node's fetch.
    define: { Response: 'undefined' },
    plugins: [deferSlowModules, workspacePlugin],
  });
}

/** Returns the files that went into the scripts. */
export async function bundleCommand(outdir, plugins) {
  // launcher.js is for the build and the tests. cli.js holds its own copy, which spares it an import.
  await build({
    ...COMMON,
    outdir,
    entryPoints: { cli: `${LAUNCHER}/cli.ts`, launcher: `${LAUNCHER}/index.ts` },
  });
  chmodSync(join(outdir, 'cli.js'), 0o755);
  const { DRIVERS } = await import(pathToFileURL(join(outdir, 'launcher.js')).href);
  const inputs = await Promise.all([
    buildScript(join(outdir, 'main.cjs'), {
      entryPoints: ['apps/cli/src/main.ts'],
      plugins: [
        ...plugins,
        shareLibrary,
        requireDrivers(Object.values(DRIVERS).flat()),
        deferSlowModules,
        workspacePlugin,
      ],
    }),
    ...Object.entries(DRIVERS).map(([name, specifiers]) =>
      buildDriver(join(outdir, `${name}.cjs`), specifiers),
    ),
  ]);
  return inputs.flat();
}

/** Saves the scripts' bytecode. The command works without it, so a failure is only a warning. */
export function cacheCommand(outdir) {
  const cwd = mkdtempSync(join(tmpdir(), 'tripline-build-'));
  // The user's settings must not send the trial load anywhere.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^TRIPLINE_/i.test(name)));
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, 'scripts/build/train.js'), outdir], {
    cwd,
    env,
    timeout: 120_000,
  });
  rmSync(cwd, { recursive: true, force: true });
  if (status !== 0)
    console.warn(`The command's bytecode was not cached, so it will start more slowly.\n${stderr}`);
}
