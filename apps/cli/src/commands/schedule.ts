import { HELP, UsageError, jobOf, prepareRun } from '@tripline/api/internal';
import { EXIT, defineCommand, type Command } from '../command.ts';
import { LOAD_WORDS, splitWords } from '../loading.ts';
import { DEFAULT_CRON, SCHEDULE_FLAGS, type ScheduleFlags } from '../schedule/flags.ts';

const DAY_SECONDS = 86_400;

export const scheduleCommand: Command = defineCommand<ScheduleFlags>({
  usage: 'schedule [pipeline] [input..]',
  summary: 'Run on a timetable, or print an entry for cron, systemd or launchd',
  positionals: LOAD_WORDS,
  flags: SCHEDULE_FLAGS,
  examples: HELP.examples.schedule,
  async execute({ flags, words, signal }) {
    const { Timetable } = await import('../schedule/timetable.ts');
    const timetable = new Timetable(flags.cron ?? DEFAULT_CRON, flags.timeZone);
    const { retryWait } = flags;
    if (retryWait !== undefined && !(retryWait >= 0.1 && retryWait <= DAY_SECONDS))
      throw new UsageError(
        `--retry-wait must be a number of seconds from 0.1 to ${DAY_SECONDS}, not ${retryWait}.`,
      );
    const options = { ...flags, ...splitWords(words) };
    if (words.includes('-'))
      throw new UsageError('A scheduled run has no standard input. Give it a file, a folder or a URL.');
    // A wrong flag must show now, and not on the 15th.
    await prepareRun(options);
    const schedule = { job: await jobOf(options), timetable, options };

    if (flags.print === undefined)
      await (await import('../schedule/foreground.ts')).runInForeground(schedule, signal);
    else await (await import('../schedule/print-entry.ts')).printEntry(schedule, flags.print);
    return EXIT.ok;
  },
});
