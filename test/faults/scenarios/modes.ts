import { setTimeout as sleep } from 'node:timers/promises';
import type { Running } from '../../support/process.ts';
import type { Held, Scenario } from '../destination.ts';
import { expectSameRows, type Trial } from '../trial.ts';
import { cutConnection, killWorker, landWriteLate, wakeFrozenHolder } from './strikes.ts';

type Mode = 'merge' | 'replace';

/** Each file's columns, and its rows. A row's values tell which file and line it came from. */
type Day = Record<string, { columns: string[]; rows: Record<string, string | number>[] }>;

const ROWS = 3000;

function file(name: string, first: number, columns: string[], keys = ROWS) {
  const rows = Array.from({ length: ROWS }, (_, i) => ({
    id: first + (i % keys),
    ...Object.fromEntries(columns.map((column) => [column, `${name}${i}`])),
  }));
  return { columns: ['id', ...columns], rows };
}

const FIRST_DAY: Day = {
  'a.csv': file('a', 0, ['price', 'note']),
  'b.csv': file('b', ROWS, ['price', 'note']),
  'c.csv': file('c', 2 * ROWS, ['price', 'note']),
};

const SECOND_DAY: Record<Mode, Day> = {
  // Keys repeat within a file and across files. One column is new, and one is missing.
  merge: {
    'a.csv': file('x', 8000, ['price', 'note'], 2000),
    'd.csv': file('y', 7900, ['price', 'colour']),
  },
  // One file changes, one stays, one leaves and one is new.
  replace: {
    'a.csv': file('x', 0, ['price', 'note']),
    'b.csv': FIRST_DAY['b.csv'],
    'd.csv': file('y', 2.5 * ROWS, ['price', 'note', 'colour']),
  },
};

const lineOf = (row) => ['id', 'price', 'note', 'colour'].map((column) => row[column] ?? '').join();

function merged(...days: Day[]): string[] {
  const table = new Map();
  for (const { rows } of days.flatMap((day) => Object.values(day)))
    for (const row of rows) table.set(row.id, { ...table.get(row.id), ...row });
  return [...table.values()].map(lineOf).sort();
}

/** A table that has the first day's rows, and a trial whose runs merge the second day's, or replace it by them. */
class SecondLoad {
  readonly table = 'stock';
  readonly before = merged(FIRST_DAY);
  readonly after: string[];
  /** The first load took about as many steps as the second will. */
  #steps = 0;

  constructor(
    readonly trial: Trial,
    readonly mode: Mode,
  ) {
    this.after = merged(...(mode === 'merge' ? [FIRST_DAY] : []), SECOND_DAY[mode]);
  }

  #use(day: Day, flags: string[]): void {
    const paths = Object.entries(day).map(([name, { columns, rows }]) => {
      const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
      return this.trial.box.write(`stock/${name}`, lines.map((line) => `${line.join()}\n`).join(''));
    });
    this.trial.inputs = [...paths, '--table', 'stock', ...flags];
  }

  async prepare(): Promise<this> {
    const { trial, mode } = this;
    trial.pipeline = 'copy';
    this.#use(FIRST_DAY, trial.dice.pick([], ['--key', 'id']));
    await trial.rerun(['--workers', '1']);
    this.#steps = trial.table.steps();
    this.#use(SECOND_DAY[mode], mode === 'merge' ? ['--key', 'id'] : ['--mode', 'replace']);
    return this;
  }

  hold(applied?: boolean) {
    return this.trial.startUntilAnyStep(this.#steps, applied);
  }

  async lines(): Promise<string[]> {
    return (await this.trial.table.rows('stock')).map(lineOf).sort();
  }

  async expectDone(): Promise<void> {
    expectSameRows(await this.lines(), this.after);
    const { json } = await this.trial.box.tripline('verify copy --table stock --json');
    expect(json).toMatchObject({ ok: true, rows: this.after.length, foreign: 0 });
  }
}

/** `strike` says whether the fault struck. Either way, the table must end as the plain model's. */
function inBothModes(kind: string, strike: (load: SecondLoad, trial: Trial) => Promise<boolean>): Scenario[] {
  return (['merge', 'replace'] as const).map((mode) => ({
    kind: `${mode}: ${kind}`,
    checksItself: true,
    async strike(trial) {
      const load = await new SecondLoad(trial, mode).prepare();
      const struck = await strike(load, trial);
      await load.expectDone();
      return struck;
    },
  }));
}

const stoppedBy = (signal: NodeJS.Signals) => async (load: SecondLoad, trial: Trial) => {
  const { run, held } = (await load.hold()) ?? {};
  if (!run) return false;
  await sleep(trial.dice.between(0, 20));
  const ending = run.kill(signal);
  if (signal === 'SIGKILL') await ending.then(() => held.cut());
  else void held.pass();
  await run.ended('any');
  // A lake shows a commit by one rename after another.
  if (load.mode === 'replace' && trial.table.addressFor) {
    const lines = await load.lines();
    expectSameRows(lines, lines.includes(load.after[0]) ? load.after : load.before);
  }
  await trial.rerun();
  return true;
};

export const MODES: Scenario[] = [
  ...inBothModes('kill -9', stoppedBy('SIGKILL')),
  ...inBothModes('Ctrl-C', stoppedBy('SIGINT')),
  ...inBothModes('every commit is answered with an error', async (_, trial) => {
    const spoiled = trial.table.spoilCommits();
    await trial.rerun();
    return spoiled() >= 3;
  }),
  ...inBothModes('a thread dies in a task', async (_, trial) => {
    const { run, struck } = trial.startWithThreads({ mode: 'exit', from: trial.dice.between(1, 4) });
    await run.ended(0);
    return struck();
  }),
  ...inBothModes('a frozen holder wakes', wakeFrozenHolder),
  ...inBothModes('cluster: a worker killed in a task', killWorker),
];

export const MODES_ON_SERVERS: Scenario[] = [
  ...inBothModes('connection cut', cutConnection),
  ...inBothModes('kill -9, and its write lands late', landWriteLate),
];

/** Holds the first update of a merge in place. A later file changes all of its rows again. */
function heldUpdate(
  kind: string,
  strike: (trial: Trial, run: Running, held: Held) => Promise<void>,
): Scenario {
  return inBothModes(kind, async (_, trial) => {
    const { run, held } = await trial.startUntil({ step: 'update', applied: false });
    await strike(trial, run, held);
    return true;
  })[0];
}

export const MERGES_IN_PLACE: Scenario[] = [
  heldUpdate("a dead run's update lands after the next run", async (trial, run, held) => {
    await run.kill('SIGKILL');
    await trial.rerun();
    await held.pass();
  }),
  heldUpdate('an update that was cut off lands after its run', async (_, run, held) => {
    held.cut({ unnoticed: true });
    await run.ended(0);
    await held.pass();
  }),
  heldUpdate('an update misses its deadline', async (_, run, held) => {
    await sleep(2500);
    await held.pass();
    await run.ended(0);
  }),
];
