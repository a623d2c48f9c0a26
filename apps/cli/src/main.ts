import { constants } from 'node:os';
import { UsageError, packageVersion } from '@tripline/api/internal';
import yargs from 'yargs/yargs';
import { dbCommand } from './commands/db.ts';
import { exportCommand } from './commands/export.ts';
import { inspectCommand } from './commands/inspect.ts';
import { loadCommand } from './commands/load.ts';
import { queryCommand } from './commands/query.ts';
import { rejectsCommand } from './commands/rejects.ts';
import { reportCommand } from './commands/report.ts';
import { runCommand } from './commands/run.ts';
import { sampleCommand } from './commands/sample.ts';
import { scheduleCommand } from './commands/schedule.ts';
import { serveCommand } from './commands/serve.ts';
import { statusCommand } from './commands/status.ts';
import { tablesCommand } from './commands/tables.ts';
import { unloadCommand } from './commands/unload.ts';
import { verifyCommand } from './commands/verify.ts';
import { workerCommand } from './commands/worker.ts';
import { asRunOfFolder } from './folder-or-command.ts';
import { hideDashes, showDashes } from './lone-dash.ts';
import { reportFailure } from './terminal/output.ts';

const COMMANDS = [
  loadCommand,
  runCommand,
  inspectCommand,
  tablesCommand,
  statusCommand,
  verifyCommand,
  rejectsCommand,
  unloadCommand,
  queryCommand,
  reportCommand,
  exportCommand,
  sampleCommand,
  dbCommand,
  serveCommand,
  scheduleCommand,
  workerCommand,
];

/** Without this, `tripline --json status` would take the command for the switch's value. */
const BEFORE_THE_COMMAND = { type: 'boolean', global: false } as const;

/** A terminal and a package manager may each pass on the same Ctrl-C. */
const SAME_KEYPRESS_MS = 500;

/** The first signal asks for a clean stop. A second ends the process at once, which loses nothing either. */
function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  let firstAt: number | undefined;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > SAME_KEYPRESS_MS) process.exit(128 + constants.signals[name]);
      stop.abort(new Error('Interrupted.'));
    });
  }
  return stop.signal;
}

interface YargsInternals {
  getInternalMethods?(): { getUsageInstance(): { cacheHelpMessage(): void } };
}

/** As a command starts, yargs lays out its help in case it fails. That takes 0.1 s, and tripline never shows it then. */
function skipUnseenHelp(parser: object): void {
  const usage = (parser as YargsInternals).getInternalMethods?.().getUsageInstance();
  if (usage) usage.cacheHelpMessage = (): void => {};
}

async function main(args: string[], signal: AbortSignal): Promise<void> {
  const switches = COMMANDS.flatMap((command) => command.switches).filter((name) =>
    args.includes(`--${name}`),
  );
  const parser = yargs(hideDashes(asRunOfFolder(args[0] === '--' ? args.slice(1) : args, COMMANDS)));
  await parser
    .scriptName('tripline')
    .options(Object.fromEntries(switches.map((name) => [name, BEFORE_THE_COMMAND])))
    .command(COMMANDS.map((command) => command.module(signal)))
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
      'populate--': true,
    })
    .locale('en')
    .strict()
    .version(packageVersion())
    .alias('h', 'help')
    .updateStrings({ string: 'value' })
    .wrap(Math.min(process.stdout.columns ?? 110, 110))
    .epilogue('Every flag is also an environment variable: --data-dir is TRIPLINE_DATA_DIR.')
    .middleware(() => skipUnseenHelp(parser))
    .exitProcess(false)
    .fail((message: string | null, error?: Error) => {
      throw message === null
        ? (error as Error)
        : new UsageError(`${showDashes(message)}. See tripline --help.`);
    })
    .parseAsync();
}

// A library's exit hook would make a file-size limit fatal, where the write can fail with a message instead.
if (process.platform !== 'win32') process.on('SIGXFSZ', () => {});

const signal = stopOnSignals();
export const finished: Promise<void> = main(process.argv.slice(2), signal).catch((error: unknown) => {
  process.exitCode = reportFailure(signal.aborted ? signal.reason : error);
});
