import { HELP, analyze, readReports, type PublishedTable } from '@tripline/api/internal';
import { ANALYSIS_FLAGS, answerStyle, type AnalysisFlags } from '../analysis-flags.ts';
import { EXIT, PUBLISH_FLAG, defineCommand, type Command } from '../command.ts';
import { text, toggle } from '../flags.ts';
import { saveReportsPage } from '../server/reports-page.ts';
import { log, logNotices } from '../terminal/output.ts';
import { ReportPrinter } from '../terminal/report-printer.ts';
import { describePublished } from '../terminal/reports.ts';

interface ReportFlags extends AnalysisFlags {
  readonly publish?: string;
  readonly force?: boolean;
  readonly html?: string;
}

export const reportCommand: Command = defineCommand<ReportFlags>({
  usage: 'report <pipeline> [name]',
  summary: "Print a table's named reports or its profile, or publish the reports",
  positionals: {
    pipeline: "A table's name, or a pipeline",
    name: `Such as ${HELP.reports} or profile (default: all but profile)`,
  },
  flags: {
    publish: PUBLISH_FLAG,
    force: toggle('Publish reports again though they have not changed'),
    html: text('Save the reports as one page of charts'),
    ...Object.fromEntries(
      Object.entries(HELP.chartLookups).map(([name, use]) => [name, text(use, "the run's")]),
    ),
    ...ANALYSIS_FLAGS,
  },
  examples: HELP.examples.report,
  async execute({ flags, words: [pipeline, name], signal }) {
    if (flags.html !== undefined) {
      await saveReportsPage(flags.html, name, { ...flags, pipeline, signal });
      return EXIT.ok;
    }
    const printer = new ReportPrinter(answerStyle(flags), flags.limit !== undefined);
    const published: PublishedTable[] = [];
    try {
      await analyze({ ...flags, pipeline, signal }, logNotices, (context) =>
        readReports(context, {
          name,
          published,
          check: (chosen) => printer.expect(chosen),
          read: (result, chosen) => printer.print(result, chosen),
        }),
      );
    } finally {
      describePublished(published).forEach(log);
    }
    return EXIT.ok;
  },
});
