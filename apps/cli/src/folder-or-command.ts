import { existsSync } from 'node:fs';
import type { Command } from './command.ts';
import { log } from './terminal/output.ts';

/** The commands whose names an older command line may use for an input, and whether so many words can be theirs. */
const TAKES_WORDS = new Map<string, (count: number, flags: readonly string[]) => boolean>([
  [
    'load',
    (count, flags) => count === 1 || (count > 1 && (flags.includes('table') || !!process.env.TRIPLINE_TABLE)),
  ],
  ['tables', (count) => count === 0],
  ['inspect', (count) => count > 0],
  ['export', (count) => count === 2],
]);

/** The names of a line's flags, and the positions of its other words. */
function split(args: readonly string[], switches: readonly string[]): { flags: string[]; words: number[] } {
  const [flags, words]: [string[], number[]] = [[], []];
  for (let at = 0; at < args.length; at++) {
    if (args[at] === '--') return { flags, words: [...words, ...[...args.keys()].slice(at + 1)] };
    const [, negation, name, value] = /^--?(no-)?([a-z][^=]*)(=)?/i.exec(args[at]) ?? [];
    if (name === undefined) words.push(at);
    else {
      flags.push(name);
      const takesNext = switches.includes(name)
        ? /^(true|false)$/.test(args[at + 1])
        : !args[at + 1]?.startsWith('--');
      if (!negation && !value && takesNext) at++;
    }
  }
  return { flags, words };
}

/** `run` is the default command, so `tripline export` is a run of the folder `export` where it cannot be that command. */
export function asRunOfFolder(args: readonly string[], commands: readonly Command[]): readonly string[] {
  const { flags, words } = split(
    args,
    commands.flatMap(({ switches }) => switches),
  );
  const [name, ...others] = words.map((at) => args[at]);
  const takesWords = TAKES_WORDS.get(name);
  if (!takesWords || !existsSync(name) || flags.some((flag) => /^(h|help|version)$/.test(flag))) return args;
  const flagsOf = (wanted: string): readonly string[] =>
    commands.find((command) => command.name === wanted)?.flags ?? [];
  const [own, ofRun] = [flagsOf(name), flagsOf('run')];
  const canBeCommand =
    takesWords(others.length, flags) && flags.every((flag) => own.includes(flag) || !ofRun.includes(flag));
  if (!canBeCommand && flags.every((flag) => ofRun.includes(flag))) return args.toSpliced(words[0], 0, 'run');
  if (!others.some((word) => new RegExp(`^(\\.[/\\\\])?${name}\\b`).test(word)))
    log(`"${name}" is taken for the command. To give the folder of that name as an input, write ./${name}.`);
  return args;
}
