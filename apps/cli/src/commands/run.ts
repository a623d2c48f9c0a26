import { HELP } from '@tripline/api/internal';
import { defineCommand, type Command } from '../command.ts';
import { LOAD_WORDS, splitWords } from '../loading.ts';
import { refuseMongoimportFlags } from '../mongoimport-flags.ts';
import { RUN_COMMAND_FLAGS, executeRun, type RunFlags } from '../running.ts';
import { log } from '../terminal/output.ts';

export const runCommand: Command = defineCommand<RunFlags>({
  usage: 'run [pipeline] [input..]',
  isDefault: true,
  summary: `Load files or ${HELP.catalogFiles} into a table, exactly once`,
  positionals: LOAD_WORDS,
  flags: RUN_COMMAND_FLAGS,
  examples: HELP.examples.run,
  check: refuseMongoimportFlags,
  async execute({ flags, words, signal }) {
    const options = { ...flags, ...splitWords(words), signal };
    const code = await executeRun(options);
    if (options.pipeline === 'copy' && flags.table === undefined && !flags.json)
      log(
        'Every run of copy with no --table fills the one table copy. `tripline load` names a table after its input.',
      );
    return code;
  },
});
