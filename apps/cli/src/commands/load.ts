import { UsageError, loadPipeline } from '@tripline/api/internal';
import { defineCommand, type Command } from '../command.ts';
import { text } from '../flags.ts';
import { LOAD_WORDS } from '../loading.ts';
import { refuseMongoimportFlags } from '../mongoimport-flags.ts';
import { RUN_COMMAND_FLAGS, executeRun, type RunFlags } from '../running.ts';

export const loadCommand: Command = defineCommand<RunFlags>({
  usage: 'load [input..]',
  summary: 'Load files as they are into a table named after the input',
  positionals: { input: `${LOAD_WORDS.input}. - is standard input. It, and several, need --table` },
  flags: {
    ...RUN_COMMAND_FLAGS,
    to: { ...RUN_COMMAND_FLAGS.to, shownDefault: 'mongodb' },
    table: text('The collection, table or folder', "the input's name less its endings"),
  },
  examples: [
    ['tripline load orders.csv.gz', 'Into the collection orders of a local MongoDB'],
    ['tripline load events/ --to postgres://host/shop', 'A folder, into the table events'],
    ['curl -fsS URL | tripline load - --table rates', 'From standard input'],
    ['tripline load jan.csv feb.csv --table sales --to lake', 'Two files, into one Parquet table'],
    [
      'tripline load users.csv --exclude password --rename mail=email',
      'With one column left out, and one renamed',
    ],
  ],
  check: refuseMongoimportFlags,
  async execute({ flags, words: inputs, signal }) {
    if (inputs.length === 0)
      throw new UsageError(
        'Something is missing. Write it as: tripline load INPUT... [--to DEST] [--table NAME]',
      );
    return executeRun({ ...flags, inputs, pipeline: await loadPipeline({ ...flags, inputs }), signal });
  },
});
