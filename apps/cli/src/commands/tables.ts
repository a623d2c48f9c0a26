import { isAbsolute, relative } from 'node:path';
import { tables, type TableListing } from '@tripline/api/internal';
import { COMMON_FLAGS, EXIT, defineCommand, type Command, type CommonFlags } from '../command.ts';
import { fit, lineWidth } from '../terminal/fit.ts';
import { print, printJson } from '../terminal/output.ts';
import { table, type Column } from '../terminal/table.ts';
import { count } from '../terminal/units.ts';

const MAX_NAME_WIDTH = 24;

function shownPlace(where: string): string {
  const near = isAbsolute(where) ? relative('.', where) : where;
  return near.length < where.length ? near : where;
}

function describeTables(listed: readonly TableListing[]): string[] {
  if (listed.length === 0)
    return ['No table was loaded from this data folder. Load one with: tripline load FILE'];
  const layout = (placeWidth: number): Column<TableListing>[] => [
    { title: 'Table', cell: ({ name }) => fit(name, MAX_NAME_WIDTH) },
    { title: 'Where', cell: ({ where }) => fit(shownPlace(where), placeWidth, 'end') },
    {
      title: 'Rows',
      numeric: true,
      cell: ({ rows, isFromHistory }) => (rows === null ? '?' : `${isFromHistory ? '*' : ''}${count(rows)}`),
    },
    { title: 'Files', numeric: true, cell: ({ files }) => (files === null ? '?' : count(files)) },
    { title: 'Last run (UTC)', cell: ({ lastRun }) => lastRun.slice(0, 16).replace('T', ' ') },
  ];
  const narrowest = table(listed, layout('Where'.length))[1].length;
  const lines = table(listed, layout('Where'.length + Math.max(0, lineWidth() - narrowest)));
  const notes = [
    listed.some(({ rows }) => rows === null) &&
      '? Its last run has not counted it. Run that again, or verify the table.',
    listed.some(({ isFromHistory }) => isFromHistory) &&
      "* From an earlier tripline's history of runs, which knows of no unload.",
    lines.some((line) => line.includes('…')) && '--json has the names and addresses in full.',
  ].filter((note) => note !== false);
  return [...lines, ...(notes.length > 0 ? ['', ...notes] : [])];
}

export const tablesCommand: Command = defineCommand<CommonFlags>({
  usage: 'tables',
  summary: 'List the tables that were loaded from this data folder',
  positionals: {},
  flags: COMMON_FLAGS,
  examples: [['tripline tables', "Each table's place, rows, files and last run. It needs no server"]],
  async execute({ flags: { dataDir, json } }) {
    const listed = await tables({ dataDir });
    if (json) printJson(listed);
    else print(describeTables(listed));
    return EXIT.ok;
  },
});
