import { HELP, analyze, runQuery } from '@tripline/api/internal';
import { ANALYSIS_FLAGS, answerStyle } from '../analysis-flags.ts';
import { EXIT, defineCommand, type Command } from '../command.ts';
import { printAnswer } from '../terminal/answer.ts';
import { logNotices } from '../terminal/output.ts';

export const queryCommand: Command = defineCommand({
  usage: 'query <pipeline> <sql>',
  summary: "Run SQL over a table, or over a pipeline's tables",
  positionals: {
    pipeline: "A table's name, or a pipeline",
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
