import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { messageOf } from '../../../packages/core/src/errors.ts';
import { ROOT } from '../paths.ts';
import { outputOf } from '../program.ts';
import type { Bench } from '../suite.ts';

/** An earlier build of tripline. */
export interface Baseline {
  /** Its commit, where that is known. */
  readonly name: string;
  readonly cli: string;
}

function commitOf(checkout: string, revision: string, signal: AbortSignal): Promise<string> {
  return outputOf(
    ['git', '-C', checkout, 'rev-parse', '--short', '--verify', `${revision}^{commit}`],
    signal,
  );
}

async function inFolder(folder: string, signal: AbortSignal): Promise<Baseline> {
  const cli = join(folder, 'dist', 'cli.js');
  if (!existsSync(cli)) throw new Error(`${cli} does not exist`);
  const isCheckout = existsSync(join(folder, '.git'));
  return { name: isCheckout ? await commitOf(folder, 'HEAD', signal) : 'the baseline', cli };
}

async function built({ options, signal, say }: Bench, revision: string): Promise<Baseline> {
  const name = await commitOf(ROOT, revision, signal);
  const folder = join(options.workDir, 'baselines', name);
  const finished = join(folder, '.built');
  if (!existsSync(finished)) {
    say(`Building ${name} in ${folder}`);
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    const archive = join(folder, 'source.tar');
    await outputOf(['git', '-C', ROOT, 'archive', '--output', archive, name], signal);
    await outputOf(['tar', '-xf', archive, '-C', folder], signal);
    // Installing also builds.
    const network = options.offline ? '--offline' : '--prefer-offline';
    await outputOf(['pnpm', '--dir', folder, 'install', '--frozen-lockfile', network], signal);
    await writeFile(finished, '');
  }
  return { name, cli: join(folder, 'dist', 'cli.js') };
}

/** The build that `--baseline` names, or undefined where it cannot be had. */
export async function findBaseline(bench: Bench): Promise<Baseline | undefined> {
  const { baseline } = bench.options;
  try {
    return await (isAbsolute(baseline) ? inFolder(baseline, bench.signal) : built(bench, baseline));
  } catch (error) {
    bench.signal.throwIfAborted();
    bench.say(
      `The baseline ${baseline} is left out (${messageOf(error)}). Give --baseline a built checkout or a git revision.`,
    );
    return undefined;
  }
}
