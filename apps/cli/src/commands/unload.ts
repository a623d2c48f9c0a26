import { HELP, unload } from '@tripline/api/internal';
import { EXIT, READ_FLAGS, defineCommand, type Command } from '../command.ts';
import { logNotices, print, printJson } from '../terminal/output.ts';
import { plural } from '../terminal/units.ts';

export const unloadCommand: Command = defineCommand({
  usage: 'unload <pipeline> <file>',
  summary: 'Remove the rows of a file, a folder or a glob',
  positionals: {
    pipeline: "The pipeline that loaded it, or its table's name",
    file: "A month; a file's name, path or URL; a folder; or a glob in quotes",
  },
  flags: READ_FLAGS,
  examples: HELP.examples.unload,
  async execute({ flags, words: [pipeline, file], signal }) {
    const unloaded = await unload({ ...flags, pipeline, signal }, file, logNotices);
    if (flags.json) printJson(unloaded);
    for (const { name, files, removed, restored, destination } of flags.json
      ? []
      : (unloaded.tables ?? [unloaded])) {
      const what = files ? `${plural(files.length, 'file')} of ${name}` : name;
      print(`Unloaded ${what}: removed ${plural(removed, 'row')} from ${destination}`);
      if (restored > 0) print(`Loaded ${plural(restored, 'row')} that other files had as its duplicates.`);
    }
    return EXIT.ok;
  },
});
