import { INSPECT_OPTIONS, inspect, type Inspection } from '@tripline/api/internal';
import { COMMON_FLAGS, EXIT, defineCommand, type Command, type CommonFlags } from '../command.ts';
import { number, type Flags } from '../flags.ts';
import { LOAD_FLAGS, LOAD_WORDS, type LoadFlags } from '../loading.ts';
import { fit, lineWidth, wrap } from '../terminal/fit.ts';
import { print, printJson, reportFailure } from '../terminal/output.ts';
import { table, type Column } from '../terminal/table.ts';
import { count, plural } from '../terminal/units.ts';

type ReadingFlags = Pick<LoadFlags, (typeof INSPECT_OPTIONS)[number]>;

interface InspectFlags extends ReadingFlags, CommonFlags {
  readonly limit?: number;
}

const MAX_FILES = 10;
const CELL_WIDTH = 28;
const TYPE_WIDTH = 32;
const MIN_WHY_WIDTH = 24;

function describeFile({
  name,
  format,
  compression = [],
  dialect = {},
  rows,
  skipped,
}: Inspection['files'][number]): string {
  if (rows === undefined)
    return `${name}: ${skipped === undefined ? 'cannot be read' : `skipped: ${skipped}`}`;
  const settings = Object.entries(dialect).map(([setting, value]) => {
    const words = setting.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    if (typeof value === 'boolean') return value ? words : `no ${words}`;
    return `${words} ${setting === 'delimiter' ? JSON.stringify(value) : value}`;
  });
  const packing = compression.length > 0 ? compression.join(' and ') : 'uncompressed';
  return `${name}: ${[format, packing, plural(rows, 'row'), ...settings].join(', ')}`;
}

/** A reason that is too long for the terminal goes on below its start. */
function describeColumns({ columns }: Inspection): string[] {
  const starts = table(columns, [
    { title: 'Column', cell: ({ name }) => name },
    { title: 'Type', cell: ({ type }) => fit(type, TYPE_WIDTH) },
  ]);
  const indent = starts.reduce((widest, { length }) => Math.max(widest, length), 0) + 2;
  const reasons = [
    'Why',
    ...columns.map(({ why, type }) => (type.length > TYPE_WIDTH ? `${why}: ${type}` : why)),
  ];
  return starts.flatMap((start, row) =>
    wrap(reasons[row], Math.max(lineWidth() - indent, MIN_WHY_WIDTH)).map(
      (line, i) => (i === 0 ? start : '').padEnd(indent) + line,
    ),
  );
}

/** As many columns as fit the terminal. */
function describeRows({ columns, firstRows }: Inspection): string[] {
  if (firstRows.length === 0) return [];
  const all = columns.map(({ name, type }): Column<Inspection['firstRows'][number]> => ({
    title: fit(name, CELL_WIDTH),
    numeric: /^(u?int|double|float|decimal)/.test(type),
    cell: (row) => fit((Object.hasOwn(row, name) && row[name]) || '', CELL_WIDTH),
  }));
  let used = -2;
  const fitting = all.filter(
    (column) =>
      (used += 2 + Math.max(...table(firstRows, [column]).map(({ length }) => length))) <= lineWidth(),
  );
  const hidden = all.length - fitting.length;
  return [
    '',
    ...table(firstRows, fitting),
    ...(hidden > 0 ? [`--json also has the other ${plural(hidden, 'column')}.`] : []),
  ];
}

function describeInspection(found: Inspection): string[] {
  const { files, columns, rows, warnings } = found;
  const described = files.slice(0, MAX_FILES).map(describeFile);
  if (files.length > MAX_FILES)
    described.push(`and ${count(files.length - MAX_FILES)} more, which --json lists`);
  if (columns.length === 0) return [...described, ...warnings.map((warning) => `warning: ${warning}`)];
  return [
    ...described,
    '',
    ...describeColumns(found),
    ...describeRows(found),
    '',
    ...warnings.map((warning) => `warning: ${warning}`),
    ...(files.some(({ format }) => format === 'json')
      ? ['These are the columns of a table. MongoDB takes JSON documents as they are.']
      : []),
    `${plural(rows, 'row')} and ${plural(columns.length, 'column')} in ${plural(files.length, 'file')}.`,
  ];
}

export const inspectCommand: Command = defineCommand<InspectFlags>({
  usage: 'inspect [input..]',
  summary: "Show files' format, columns, types and first rows, without loading",
  positionals: { input: `${LOAD_WORDS.input}. - is standard input` },
  flags: {
    ...(Object.fromEntries(INSPECT_OPTIONS.map((name) => [name, LOAD_FLAGS[name]])) as Flags<ReadingFlags>),
    limit: number('How many rows to show', '5'),
    ...COMMON_FLAGS,
  },
  examples: [
    ['tripline inspect orders.csv', 'Each column, with its type and the reason for it'],
    ['tripline inspect events/ --type zip=string', 'A folder, with the flags that its load would have'],
  ],
  async execute({ flags: { json, ...flags }, words: inputs, signal }) {
    const found = await inspect({ ...flags, inputs, signal });
    if (json) printJson(found);
    else print(describeInspection(found));
    const errors = found.files.flatMap(({ error }) => error ?? []);
    errors.forEach(reportFailure);
    return errors.length > 0 ? EXIT.failed : EXIT.ok;
  },
});
