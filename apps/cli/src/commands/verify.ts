import { HELP, LOOKUP_FLAGS, REREADING_OPTIONS, verify, type VerifyOptions } from '@tripline/api/internal';
import { EXIT, TABLE_WORD, READ_FLAGS, defineCommand, type Command, type ReadFlags } from '../command.ts';
import { toggle, type Flags } from '../flags.ts';
import { LOAD_FLAGS } from '../loading.ts';
import { describeValues } from '../terminal/differences.ts';
import { eachTable } from '../terminal/layers.ts';
import { sayWhichTable } from '../terminal/looked-at.ts';
import { logNotices, print, printJson } from '../terminal/output.ts';
import { table } from '../terminal/table.ts';
import { bytes, count, plural } from '../terminal/units.ts';

type Report = Awaited<ReturnType<typeof verify>>;

function verdictOn(file: Report['files'][number]): string {
  const { ok, expected, found, stray, owesTwins, ownsNoRows, isPartlyMerged } = file;
  if (ok) return ownsNoRows ? 'not counted' : 'ok';
  if (isPartlyMerged) return 'MISMATCH: its merge stopped part of the way; load it again';
  if (stray > 0) return `MISMATCH: ${plural(stray, 'row')} of an unfinished or replaced load; run it again`;
  if (owesTwins && found === expected)
    return 'MISMATCH: some of its duplicates no longer are; any run loads them';
  const difference =
    found < expected ? `${count(expected - found)} missing` : `${count(found - expected)} too many`;
  return `MISMATCH: ${difference}; load it again with --force`;
}

function shown({ ownsNoRows, expected }: Report['files'][number], rows: number): string {
  return ownsNoRows && expected === 0 ? '' : count(rows);
}

function conclusion({ ok, files }: Pick<Report, 'ok' | 'files'>): string {
  if (!ok) return 'The table does not agree with its ledger.';
  const uncounted = files.filter(({ ownsNoRows }) => ownsNoRows).length;
  if (uncounted === 0) return 'The table agrees with its ledger.';
  return `No mismatch was found. The rows of ${plural(uncounted, 'file')} were not counted, since they were merged, were rewritten by another program, or bear no _load_id.`;
}

function describeReport({ destination, files, rows, foreign, sizes, samples, deep }: Report): string[] {
  if (files.length === 0)
    return [`The ledger of ${destination ?? 'the local server'} has no loads to verify.`];
  const ok = files.every((file) => file.ok);
  return [
    ...table(files, [
      { title: 'File', cell: ({ name }) => name },
      { title: 'In the ledger', numeric: true, cell: (file) => shown(file, file.expected) },
      { title: 'In the table', numeric: true, cell: (file) => shown(file, file.found) },
      { title: '', cell: verdictOn },
    ]),
    '',
    ...(samples.length > 0 ? ['Sample rows:', ...samples.map((sample) => JSON.stringify(sample)), ''] : []),
    `${destination} has ${plural(rows, 'row')}${foreign > 0 ? `, ${count(foreign)} of them written by others` : ''}.`,
    ...(sizes
      ? [`Data ${bytes(sizes.data)}, storage ${bytes(sizes.storage)}, indexes ${bytes(sizes.indexes)}.`]
      : []),
    ...(deep && ok ? [] : [conclusion({ ok, files })]),
    ...(deep ? describeValues(deep) : []),
  ];
}

function exitCode(report: Report): number {
  if (report.ok) return EXIT.ok;
  const isWrong = ({ files, deep }: Report): boolean =>
    files.some(({ ok }) => !ok) || deep?.result === 'different';
  return (report.tables ?? [report]).some(isWrong) ? EXIT.failed : EXIT.incomplete;
}

type Rereading = (typeof LOOKUP_FLAGS | typeof REREADING_OPTIONS)[number];
const REREADING: readonly Rereading[] = [...REREADING_OPTIONS, ...LOOKUP_FLAGS];

const FLAGS: Flags<ReadFlags & Pick<VerifyOptions, 'deep' | Rereading>> = {
  deep: toggle('Compare every value with the source files; exit 3 if some cannot be compared'),
  ...READ_FLAGS,
  ...(Object.fromEntries(
    REREADING.map((name) => [
      name,
      { ...LOAD_FLAGS[name], describe: `With --deep: ${LOAD_FLAGS[name].describe}` },
    ]),
  ) as Pick<typeof LOAD_FLAGS, Rereading>),
};

export const verifyCommand: Command = defineCommand({
  usage: 'verify [pipeline]',
  summary: 'Count the rows against the ledger, or --deep compare values; exit 1 on a mismatch',
  positionals: TABLE_WORD,
  flags: FLAGS,
  examples: HELP.examples.verify,
  async execute({ flags, words: [pipeline], signal }) {
    // Variables such as TRIPLINE_SELECT are meant for loads, and say nothing to a count.
    const unread = Object.fromEntries(flags.deep ? [] : REREADING.map((name) => [name, undefined]));
    const report = await verify({ ...flags, ...unread, pipeline, signal }, logNotices);
    if (pipeline === undefined) await sayWhichTable('verify', report, flags);
    const overall = `${report.ok ? 'Every' : 'Not every'} table ${flags.deep ? 'is proved to agree with its files' : 'agrees with its ledger'}.`;
    if (flags.json) printJson(report);
    else print(eachTable<Report>(report, describeReport), report.tables ? ['', overall] : []);
    return exitCode(report);
  },
});
