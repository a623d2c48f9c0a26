import type { Scenario } from '../destination.ts';
import { expectSameRows, type Trial } from '../trial.ts';
import { cutConnection, killWorker, landWriteLate, wakeFrozenHolder } from './strikes.ts';

const ROWS = 200;
const range = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + i);

/** A table of 30 small files. The trial's run replaces half of them, so it cuts their group in two, and adds 15. */
class SmallFiles {
  readonly table = 'parts';
  readonly #lines = new Map<number, string[]>();
  #steps = 0;

  constructor(readonly trial: Trial) {}

  #write(file: number, note: string): void {
    const lines = range(ROWS, file * ROWS).map((id) => `${id},${note}${id}`);
    this.trial.box.write(`parts/${100 + file}.csv`, `id,note\n${lines.join('\n')}\n`);
    this.#lines.set(file, lines);
  }

  async prepare(): Promise<this> {
    const { trial } = this;
    trial.pipeline = 'copy';
    trial.inputs = ['parts', '--table', 'parts'];
    for (const file of range(30)) this.#write(file, 'old');
    await trial.rerun();
    this.#steps = trial.table.steps();
    for (const file of range(45).filter((n) => n % 2 === 0 || n >= 30)) this.#write(file, 'new');
    trial.inputs.push(...trial.dice.pick(['--on-change', 'replace'], ['--mode', 'replace']));
    return this;
  }

  hold(applied?: boolean) {
    return this.trial.startUntilAnyStep(this.#steps, applied);
  }

  async expectDone(): Promise<void> {
    const rows = await this.trial.table.rows('parts');
    expectSameRows(
      rows.map(({ id, note }) => `${id},${note}`).sort(),
      [...this.#lines.values()].flat().sort(),
    );
    const { json } = await this.trial.box.tripline('verify copy --table parts --json');
    expect(json).toMatchObject({ ok: true, rows: rows.length, foreign: 0 });
  }
}

function scenario(kind: string, strike: (files: SmallFiles, trial: Trial) => Promise<boolean>): Scenario {
  return {
    kind: `small files: ${kind}`,
    checksItself: true,
    async strike(trial) {
      const files = await new SmallFiles(trial).prepare();
      const struck = await strike(files, trial);
      await files.expectDone();
      return struck;
    },
  };
}

export const SMALL_FILES: Scenario[] = [
  scenario('kill -9', async (files, trial) => {
    const { run, held } = (await files.hold()) ?? {};
    if (!run) return false;
    await run.kill('SIGKILL');
    held.cut();
    await trial.rerun();
    return true;
  }),
  scenario('every commit is answered with an error', async (_, trial) => {
    const spoiled = trial.table.spoilCommits();
    await trial.rerun();
    return spoiled() >= 2;
  }),
  scenario('a thread dies in a task', async (_, trial) => {
    const { run, struck } = trial.startWithThreads({ mode: 'exit', from: trial.dice.between(1, 2) });
    await run.ended(0);
    return struck();
  }),
  scenario('a frozen holder wakes', wakeFrozenHolder),
  scenario('cluster: a worker killed in a task', killWorker),
];

export const SMALL_FILES_ON_SERVERS: Scenario[] = [
  scenario('connection cut', cutConnection),
  scenario('kill -9, and its write lands late', landWriteLate),
];
