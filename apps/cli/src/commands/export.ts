import { UsageError, exportNamed, type ExportFormat } from '@tripline/api/internal';
import { EXIT, READ_FLAGS, defineCommand, type Command } from '../command.ts';
import { names, number, text, toggle, withoutVariable } from '../flags.ts';
import { log, logNotices, print, printJson } from '../terminal/output.ts';
import { bytes, duration, plural } from '../terminal/units.ts';

export const exportCommand: Command = defineCommand({
  usage: 'export <name> <out>',
  summary: 'Write a table to Parquet, CSV or JSON',
  positionals: {
    name: 'A table, collection or view, or a pipeline for its table',
    out: 'A .parquet, .csv, .tsv, .jsonl or .json file, also on s3:// or gs://; text may end in .gz. - is standard output',
  },
  flags: {
    // TRIPLINE_SELECT, TRIPLINE_FORMAT and TRIPLINE_FORCE are meant for loads.
    select: withoutVariable(names('Only these columns, in this order')),
    where: text("Only these rows: JSON for MongoDB, SQL for a server, DuckDB's SQL for a lake"),
    format: withoutVariable(
      text<ExportFormat>('parquet, csv, tsv, jsonl or json', "the file's ending, or csv"),
    ),
    force: withoutVariable(toggle('Replace the file if it exists')),
    allowFormulas: toggle('In CSV, leave text that a spreadsheet would run as a formula unchanged'),
    plain: toggle('In JSON, write bare numbers and strings in place of Extended JSON'),
    workers: number('Workers that read the table', '4'),
    cores: number('Threads in each worker', '2'),
    ...READ_FLAGS,
  },
  examples: [
    ['tripline export orders orders.parquet', 'A table that was loaded from this data folder'],
    [
      'tripline export users - --from mongodb://host/shop --format jsonl',
      'Any collection, to standard output',
    ],
    [
      'tripline export orders big.csv --from lake --select id,total --where "total > 100"',
      'Some columns of some rows',
    ],
  ],
  async execute({ flags, words: [pipeline, out, ...others], signal }) {
    if (others.length > 0) throw new UsageError('Write it as: tripline export <name> <out>');
    const summary = await exportNamed({ ...flags, pipeline, out, signal }, logNotices);
    if (out === '-') {
      if (flags.json) log(JSON.stringify(summary));
    } else if (flags.json) printJson(summary);
    else
      print(
        `Exported ${plural(summary.rows, 'row')} to ${out} (${bytes(summary.bytes)}) in ${duration(summary.seconds)}.`,
      );
    return EXIT.ok;
  },
});
