import { HELP, analyze, runQuery } from '@tripline/api/internal';
import { ANALYSIS_FLAGS, answerStyle } from '../analysis-flags.ts';
import { EXIT, defineCommand, type Command } from '../command.ts';
import { printAnswer } from '../terminal/answer.ts';
import { logNotices } from '../terminal/output.ts';

export const queryCommand: Command = defineCommand({
  usage: 'query <pipeline> <sql>',
  summary: "Run SQL over a pipeline's Parquet tables",
  positionals: {
    pipeline: 'One that loads into a folder, s3:// or gs://, or a table that load has filled there',
    sql: "One query in DuckDB's SQL, in quotes",
  },
  flags: ANALYSIS_FLAGS,
  examples: HELP.examples.query,
  async execute({ flags, words: [pipeline, sql], signal }) {
    const style = answerStyle(flags);
    await analyze({ ...flags, pipeline, signal }, logNotices, (context) =>
      runQuery(context, sql, (result) => printAnswer(result, style)),
    );
    return EXIT.ok;
  },
});
