import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, sandbox } from './support/sandbox.ts';

describe("the command's cached bytecode", () => {
  /** For each script: whether V8 took its cache, refused it, or was given none. */
  function cacheStates(dist: string) {
    const program = `
      const { compileScript, scriptPath } = await import('${pathToFileURL(join(dist, 'launcher.js'))}');
      const states = ['main', 'mongodb', 'pg'].map((name) => compileScript(scriptPath(name)).cachedDataRejected);
      console.log(states.map((refused) => (refused === undefined ? 'none' : refused ? 'refused' : 'taken')).join());`;
    return String(execFileSync(process.execPath, ['--input-type=module', '-e', program]))
      .trim()
      .split(',');
  }

  test('is taken until its script is edited or it is damaged', () => {
    const box = sandbox({ server: 'managed' });
    const dist = box.path('dist');
    cpSync(join(ROOT, 'dist'), dist, {
      recursive: true,
      filter: (path) => /(dist|launcher\.js|\.cjs)$/.test(path),
    });
    cpSync(join(ROOT, 'package.json'), box.path('package.json'));
    symlinkSync(join(ROOT, 'node_modules'), box.path('node_modules'));
    expect(cacheStates(dist)).toEqual(['none', 'none', 'none']);
    // Made anew, since another version of Node may have built dist/.
    execFileSync(process.execPath, [join(ROOT, 'scripts/build/train.js'), dist], {
      cwd: box.folder,
      env: box.env,
      stdio: 'pipe',
    });
    expect(cacheStates(dist)).toEqual(['taken', 'taken', 'taken']);

    // V8 alone would miss an edit that keeps the length.
    const main = join(dist, 'main.cjs');
    writeFileSync(main, readFileSync(main, 'utf8').replace('Interrupted.', 'INTERRUPTED.'));
    const cache = box.read('dist/pg.cjs.cache');
    cache[cache.length >> 1] ^= 1;
    box.write('dist/pg.cjs.cache', cache);
    expect(cacheStates(dist)).toEqual(['none', 'taken', 'none']);
  });
});
