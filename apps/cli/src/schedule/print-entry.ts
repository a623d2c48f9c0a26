import { dirname } from 'node:path';
import { History, UsageError } from '@tripline/api/internal';
import { flagName } from '../flags.ts';
import { startServer } from '../server/server.ts';
import { log, print } from '../terminal/output.ts';
import { shellWord } from '../terminal/units.ts';
import { crontabEntry } from './crontab.ts';
import type { Schedule, System } from './flags.ts';
import { launchdEntry } from './launchd.ts';
import { systemdEntry } from './systemd.ts';
import { isSameZone, systemZone } from './time-zone.ts';
import { unattendedRun, type UnattendedRun } from './unattended-run.ts';

const ENTRIES = { crontab: crontabEntry, systemd: systemdEntry, launchd: launchdEntry };
const TEMPORARY_INSTALL = /[\\/](_npx|dlx)[\\/]/;

/** Only systemd can be told a zone. */
function checkZone({ timetable, options }: Schedule, system: System): void {
  const zone = systemZone();
  if (system === 'systemd' || isSameZone(timetable.timeZone, zone)) return;
  const mismatch = `${system} keeps the machine's time, which is ${zone} and not ${timetable.timeZone}`;
  if (options.timeZone === undefined) log(`warning: ${mismatch}, this shell's TZ.`);
  else throw new UsageError(`${mismatch}. Write --cron in the machine's time, and leave out --time-zone.`);
}

function secretsAdvice({ secrets, secretsFile }: UnattendedRun): string[] {
  if (secrets.size === 0) return [];
  return [
    `The entry holds no password or token. It reads them from ${secretsFile}, and fails until you make that file:`,
    `  (umask 077 && mkdir -p ${shellWord(dirname(secretsFile))} && touch ${shellWord(secretsFile)})`,
    'and write in it:',
    ...[...secrets].map(([name, meaning]) => `  ${name}='<${meaning}>'`),
  ];
}

/** The entry goes to stdout and all else to stderr. Nothing is installed or written. */
export async function printEntry(schedule: Schedule, system: System): Promise<void> {
  // A --port or --host that the entry's run would refuse must show now.
  await (await startServer(schedule.options, { history: new History(schedule.job.dataDir) })).close();
  checkZone(schedule, system);
  const run = await unattendedRun(schedule);
  const { lines, advice } = ENTRIES[system](schedule, run);
  print(lines);
  for (const line of [...advice, `Each run is added to ${run.logFile}`, ...secretsAdvice(run)]) log(line);

  for (const option of ['runNow', 'ui', ...(system === 'systemd' ? [] : (['retryWait'] as const))] as const)
    if (schedule.options[option])
      log(`warning: --${flagName(option)} has no effect on an entry for ${system}.`);
  if (TEMPORARY_INSTALL.test(run.cli)) {
    log(
      `warning: ${run.cli} lies in the cache of npx or dlx, and the entry stops working when that is cleared. ` +
        'Install tripline with npm install -g, and print the entry again.',
    );
  }
}
