import {
  HELP,
  PIPELINE_NAMES,
  UsageError,
  type ReadOptions,
  type TableOptions,
} from '@tripline/api/internal';
import type { CommandModule } from 'yargs';
import { flagName, number, readFlags, text, toggle, type Flag, type Flags } from './flags.ts';
import { showDashes } from './lone-dash.ts';

export const EXIT = { ok: 0, failed: 1, usage: 2, incomplete: 3 } as const;

export interface Invocation<Values> {
  readonly flags: Values;
  /** The positional arguments, in order. */
  readonly words: readonly string[];
  /** Aborts on Ctrl-C and SIGTERM. */
  readonly signal: AbortSignal;
}

export interface CommandSpec<Values> {
  /** In yargs's notation, such as `unload <pipeline> <file>`. */
  readonly usage: string;
  readonly isDefault?: boolean;
  readonly summary: string;
  readonly positionals: Readonly<Record<string, string>>;
  readonly flags: Flags<Values>;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Sees the command line before unknown flags are refused, to say something better of them. */
  readonly check?: (parsed: Readonly<Record<string, unknown>>) => void;
  /** Returns the exit code. */
  execute(invocation: Invocation<Values>): Promise<number>;
}

export interface Command {
  readonly name: string;
  readonly flags: readonly string[];
  /** The names of its flags that take no value. */
  readonly switches: readonly string[];
  module(signal: AbortSignal): CommandModule;
}

/** `--from` and `--to` mean the same to a command that reads. Either flag wins over both variables. */
function withOneAddress<Values>(values: Values, parsed: Readonly<Record<string, unknown>>): Values {
  if (parsed.to !== undefined) return parsed.from === undefined ? { ...values, from: undefined } : values;
  const { from } = values as ReadFlags;
  return from === undefined ? { ...values, isToInherited: true } : { ...values, to: undefined };
}

export function defineCommand<Values>(spec: CommandSpec<Values>): Command {
  const flags = Object.entries<Flag<unknown>>(spec.flags);
  const module = (signal: AbortSignal): CommandModule => ({
    command: spec.usage,
    aliases: spec.isDefault ? ['$0'] : [],
    describe: spec.summary,
    builder(yargs) {
      for (const [name, describe] of Object.entries(spec.positionals))
        yargs.positional(name, { type: 'string', describe });
      for (const [option, { isSwitch, describe, shownDefault }] of flags) {
        // Numbers are taken as text, so that a wrong one can be quoted.
        yargs.option(flagName(option), {
          type: isSwitch ? 'boolean' : 'string',
          describe: shownDefault ? `${describe} (default: ${shownDefault})` : describe,
        });
      }
      for (const [command, meaning] of spec.examples) yargs.example(command, meaning);
      if (spec.check) yargs.middleware(spec.check, true);
      // Any other failure goes on to the handler in main.ts.
      return yargs.fail((message: string | null) => {
        if (message?.startsWith('Not enough non-option'))
          throw new UsageError(`Something is missing. Write it as: tripline ${spec.usage}`);
      });
    },
    async handler(given) {
      const parsed = Object.fromEntries(
        Object.entries(given).map(([name, value]) => [name, showDashes(value)]),
      );
      const words = [...Object.keys(spec.positionals), '--'].flatMap(
        (name) => (parsed[name] ?? []) as string[],
      );
      const values = readFlags(spec.flags, parsed);
      process.exitCode = await spec.execute({
        flags: 'from' in spec.flags ? withOneAddress(values, parsed) : values,
        words,
        signal,
      });
    },
  });
  return {
    name: spec.usage.split(' ')[0],
    flags: flags.map(([option]) => flagName(option)),
    module,
    switches: flags.flatMap(([option, { isSwitch }]) => (isSwitch ? flagName(option) : [])),
  };
}

export interface CommonFlags extends Pick<TableOptions, 'dataDir' | 'offline'> {
  readonly json?: boolean;
}

export const COMMON_FLAGS: Flags<CommonFlags> = {
  dataDir: text("Downloads, the local server's data, rejected rows", './data'),
  offline: toggle(`Ask neither ${HELP.catalogHost} nor MongoDB's downloads`),
  json: toggle('Print the result as JSON'),
};

export interface TableFlags
  extends CommonFlags, Pick<TableOptions, 'to' | 'table' | 'lake' | 'location' | 'outageTimeout'> {}

export const TABLE_FLAGS: Flags<TableFlags> = {
  to: text(
    'mongodb://..., postgres://..., s3://..., gs://..., bigquery://..., a folder, or mongodb or postgres for a local server',
    "the pipeline's",
  ),
  table: text('The collection, table or folder; a prefix where there are several', "the pipeline's"),
  lake: text(
    "Holds a layered pipeline's landing, bronze and gold: a folder, s3://... or gs://..., where {layer} is each one's name",
    '--data-dir',
  ),
  location: text('Where a new BigQuery dataset is made, such as EU or us-east1', 'US'),
  outageTimeout: number('Seconds to retry a server that goes away', '60'),
  ...COMMON_FLAGS,
};

export interface ReadFlags extends TableFlags, Pick<ReadOptions, 'from'> {}

/** For the commands that find a table by its name. */
export const READ_FLAGS: Flags<ReadFlags> = {
  from: text(TABLE_FLAGS.to.describe, "the pipeline's, or where the table was loaded"),
  ...TABLE_FLAGS,
  to: text('The same as --from'),
};

export const PUBLISH_FLAG: Flag<string> = text(
  'Replace the tables of the named reports there; as --to is written',
);

export const PIPELINE_WORD: Record<string, string> = {
  pipeline: `${PIPELINE_NAMES[0]} (the default), ${PIPELINE_NAMES.slice(1).join(', ')}, or the path of your own .ts or .js module`,
};

/** For the commands that read a table. */
export const TABLE_WORD: Record<string, string> = {
  pipeline: `${PIPELINE_WORD.pipeline}; or a table's name`,
};
