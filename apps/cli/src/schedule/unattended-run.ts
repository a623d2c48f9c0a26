import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { UsageError, isAddress, isModulePath } from '@tripline/api/internal';
import { flagName } from '../flags.ts';
import { printable } from '../terminal/output.ts';
import { inheritedVariables, variableOf } from './environment.ts';
import { RUN_FLAGS, type Schedule } from './flags.ts';

/** A `tripline run` that needs nothing of the shell that asked for it, and holds no secret. */
export interface UnattendedRun {
  readonly workingFolder: string;
  readonly cli: string;
  readonly command: readonly (string | { readonly variable: string })[];
  readonly variables: readonly (readonly [name: string, value: string])[];
  /** The variables that the user must set in `secretsFile`, and what each stands for. */
  readonly secrets: ReadonlyMap<string, string>;
  readonly secretsFile: string;
  readonly logFile: string;
}

const SECRET_NAME = /pass|pwd|secret|token|credential|key$|access_key_id|authMechanismProperties/i;

/** A login or a signed query may be anywhere in an address, so it errs towards yes. */
function isSecret(variable: string, value: string): boolean {
  if (SECRET_NAME.test(variable)) return true;
  if (!isAddress(value) && !/_proxy$/i.test(variable)) return false;
  const parameters = [...value.matchAll(/[?&;]([^=&;]*)/g)].map(([, name]) => name);
  return value.includes('@') || parameters.some((name) => /^http/i.test(value) || SECRET_NAME.test(name));
}

async function absoluteInput(input: string): Promise<string> {
  if (isAddress(input) || isAbsolute(input)) return input;
  if (!/[*?[{]/.test(input) || existsSync(input)) return resolve(input);
  // The working folder's own name is no pattern.
  const { escapePath } = await import('tinyglobby');
  return join(escapePath(process.cwd()), input);
}

function flagWords(option: string, value: string | number | boolean | readonly string[]): string[] {
  if (typeof value === 'object') return value.flatMap((one) => flagWords(option, one));
  const name = flagName(option);
  if (typeof value === 'boolean') return [value ? `--${name}` : `--no-${name}`];
  return String(value).startsWith('-') ? [`--${name}=${value}`] : [`--${name}`, String(value)];
}

export async function unattendedRun({ job, options }: Schedule): Promise<UnattendedRun> {
  const cli = realpathSync(process.argv[1]);
  const command: UnattendedRun['command'][number][] = [process.execPath, cli, 'run'];
  const pipeline = typeof options.pipeline === 'string' ? options.pipeline : job.pipeline;
  command.push(isModulePath(pipeline) ? resolve(pipeline) : pipeline);
  const secrets = new Map<string, string>();

  for (const [index, input] of (options.inputs ?? []).entries()) {
    const variable = `TRIPLINE_INPUT_${index + 1}`;
    if (isSecret(variable, input)) secrets.set(variable, `the URL of input ${index + 1}`);
    command.push(secrets.has(variable) ? { variable } : await absoluteInput(input));
  }
  const flags = { ...options, dataDir: job.dataDir };
  for (const option of Object.keys(RUN_FLAGS) as (keyof typeof RUN_FLAGS)[]) {
    const [variable, value] = [variableOf(option), flags[option]];
    if (value === undefined) continue;
    if (isSecret(variable, String(value))) secrets.set(variable, `the whole value of --${flagName(option)}`);
    else command.push(...flagWords(option, value));
  }
  const inherited = inheritedVariables(
    [options.to ?? '', ...(options.publish === undefined ? [] : [options.publish])],
    [...(options.inputs ?? []), options.lake ?? ''],
  );
  for (const [name, value] of inherited)
    if (isSecret(name, value)) secrets.set(name, 'its value in this shell');

  return {
    workingFolder: process.cwd(),
    cli,
    command,
    variables: inherited.filter(([name]) => !secrets.has(name)),
    secrets,
    secretsFile: resolve(
      process.env.XDG_CONFIG_HOME || join(homedir(), '.config'),
      'tripline',
      `${job.name}.env`,
    ),
    logFile: join(job.folder, `${job.name}.log`),
  };
}

/** The run as one line for `/bin/sh`. All three systems start this, so that it behaves the same under each. */
export function shellLine(run: UnattendedRun, quoteWord: (word: string) => string): string {
  const quote = (word: string): string => {
    if (printable(word) === word) return quoteWord(word);
    throw new UsageError(
      `An entry cannot hold a newline or another control character, as in "${printable(word)}". Rename it.`,
    );
  };
  const secrets = [...run.secrets.keys()];
  const settings = run.variables.map(([name, value]) => `${name}=${quote(value)}`);
  const words = run.command.map((word) => (typeof word === 'string' ? quote(word) : `"$${word.variable}"`));
  const steps = [
    'date',
    // For paths inside other values, such as an address's tlsCAFile.
    `cd ${quote(run.workingFolder)}`,
    // Without the check, a forgotten TRIPLINE_TO would send the rows to the local server.
    ...(secrets.length > 0
      ? ['set -a', `. ${quote(run.secretsFile)}`, `: ${secrets.map((name) => `"\${${name}:?}"`).join(' ')}`]
      : []),
    ...(settings.length > 0 ? [`export ${settings.join(' ')}`] : []),
    `exec ${words.join(' ')}`,
  ];
  return `mkdir -p ${quote(dirname(run.logFile))} && { ${steps.join(' && ')}; } >> ${quote(run.logFile)} 2>&1`;
}
