import { HELP, status, type LedgerFile } from '@tripline/api/internal';
import { EXIT, TABLE_WORD, READ_FLAGS, defineCommand, type Command } from '../command.ts';
import { FILE_COLUMNS } from '../terminal/file-columns.ts';
import { eachTable } from '../terminal/layers.ts';
import { sayWhichTable } from '../terminal/looked-at.ts';
import { logNotices, print, printJson } from '../terminal/output.ts';
import { table } from '../terminal/table.ts';
import { plural } from '../terminal/units.ts';

function noteOn({ name, status: state, error, gone, location, ownsNoRows }: LedgerFile): string[] {
  if (state === 'missing')
    return [`${name}: its rows are gone from the table. A run with it loads it again.`];
  if (state === 'pending')
    return [`${name}: it is loading now, or was interrupted. A run with it finishes it.`];
  if (gone)
    return [
      `${name}: the file at ${location} was ${gone}. Its rows stay${ownsNoRows ? '' : ' until you unload it'}.`,
    ];
  if (error === undefined) return [];
  return [state === 'loaded' ? `A later version failed. ${error}` : error];
}

function describeLedger(destination: string | undefined, files: readonly LedgerFile[]): string[] {
  if (files.length === 0)
    return [destination ? `Nothing is loaded in ${destination}.` : 'Nothing is loaded yet.'];
  const loaded = files.filter((file) => file.status === 'loaded');
  const rows = loaded.reduce((sum, file) => sum + file.loaded, 0);
  const committed = ({ processedAt = '' }: LedgerFile): string => processedAt.slice(0, 19).replace('T', ' ');
  return [
    ...table(files, [...FILE_COLUMNS, { title: 'Committed (UTC)', cell: committed }]),
    '',
    ...files.flatMap(noteOn),
    loaded.some(({ ownsNoRows }) => ownsNoRows)
      ? `${plural(rows, 'row')} from ${plural(loaded.length, 'file')} went into ${destination}. \`tripline verify\` counts what it holds now.`
      : `${plural(rows, 'row')} from ${plural(loaded.length, 'file')} in ${destination}`,
  ];
}

export const statusCommand: Command = defineCommand({
  usage: 'status [pipeline]',
  summary: 'Show the ledger: what is loaded, and what failed',
  positionals: TABLE_WORD,
  flags: READ_FLAGS,
  examples: HELP.examples.status,
  async execute({ flags, words: [pipeline], signal }) {
    const ledger = await status({ ...flags, pipeline, signal }, logNotices);
    if (pipeline === undefined) await sayWhichTable('status', ledger, flags);
    if (flags.json) printJson(ledger);
    else print(eachTable(ledger, ({ destination, files }) => describeLedger(destination, files)));
    return EXIT.ok;
  },
});
