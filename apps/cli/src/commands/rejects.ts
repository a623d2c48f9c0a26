import { HELP, UsageError, rejects, type Rejects } from '@tripline/api/internal';
import { EXIT, TABLE_WORD, READ_FLAGS, defineCommand, type Command, type ReadFlags } from '../command.ts';
import { number, text } from '../flags.ts';
import { sayWhichTable } from '../terminal/looked-at.ts';
import { logNotices, print, printPaced } from '../terminal/output.ts';
import { table, type Column } from '../terminal/table.ts';
import { count, plural } from '../terminal/units.ts';

interface RejectsFlags extends ReadFlags {
  readonly rule?: string;
  readonly limit?: number;
}

type Row = Rejects['rows'] extends AsyncIterable<infer Item> ? Item : never;

const SHOWN_ROWS = 20;
const LINES_A_WRITE = 1000;
const LINE_COLUMN: Column<Row> = { title: 'Line', numeric: true, cell: ({ line }) => String(line ?? '') };

async function* first(limit: number, rows: Rejects['rows']): Rejects['rows'] {
  let left = limit;
  for await (const row of rows) {
    yield row;
    if (--left === 0) return;
  }
}

/** One array, written a row at a time, since there may be millions. */
async function printJsonRows(rows: Rejects['rows']): Promise<void> {
  const lines = ['['];
  let previous: string | undefined;
  try {
    for await (const row of rows) {
      if (previous !== undefined) lines.push(`${previous},`);
      previous = JSON.stringify(row);
      if (lines.length >= LINES_A_WRITE && !(await printPaced(lines.splice(0)))) return;
    }
  } finally {
    print(lines, previous ?? [], ']');
  }
}

async function printTable(rows: Rejects['rows'], { total, destination }: Rejects): Promise<void> {
  const shown: Row[] = [];
  try {
    for await (const row of rows) shown.push(row);
  } finally {
    const names = new Set(shown.flatMap(({ values }) => Object.keys(values)));
    const columns: Column<Row>[] = [
      { title: 'File', cell: ({ file }) => file },
      { title: 'Row', numeric: true, cell: ({ row }) => String(row) },
      ...(shown.some(({ line }) => line) ? [LINE_COLUMN] : []),
      { title: 'Rule', cell: ({ rule }) => rule },
      ...[...names].map((title): Column<Row> => ({
        title,
        numeric: true,
        cell: ({ values }) => String(values[title] ?? ''),
      })),
      { title: '', cell: ({ detail }) => detail ?? '' },
    ];
    for (const line of shown.length > 0 ? [...table(shown, columns), ''] : []) print(line);
  }
  const more = `Showing ${count(shown.length)} of ${plural(total, 'rejected row')}. --limit 0 shows all.`;
  print(
    shown.length < total
      ? more
      : `${plural(total, 'rejected row')}${destination ? ` for ${destination}` : ''}.`,
  );
}

export const rejectsCommand: Command = defineCommand<RejectsFlags>({
  usage: 'rejects [pipeline] [file]',
  summary: 'Show rejected rows, with their rule and row number',
  positionals: { ...TABLE_WORD, file: 'Only this file or month' },
  flags: {
    rule: text('Only the rows that this rule rejected'),
    limit: number('At most this many rows; 0 for all', `${SHOWN_ROWS}, and all with --json`),
    ...READ_FLAGS,
  },
  examples: HELP.examples.rejects,
  async execute({ flags, words: [pipeline, file], signal }) {
    const { json, rule, limit = json ? 0 : SHOWN_ROWS } = flags;
    if (!Number.isInteger(limit) || limit < 0)
      throw new UsageError(`--limit must be a whole number, not ${limit}.`);
    const found = await rejects({ ...flags, pipeline, signal }, { file, rule }, logNotices);
    if (pipeline === undefined) await sayWhichTable('rejects', found, flags);
    const rows = first(limit, found.rows);
    await (json ? printJsonRows(rows) : printTable(rows, found));
    return EXIT.ok;
  },
});
