import type { Scenario } from '../destination.ts';
import { expectSameRows, type Trial } from '../trial.ts';
import { killWorker } from './strikes.ts';

const ROWS = 6000;
const rowsFrom = (first: number) =>
  Array.from({ length: ROWS }, (_, i) => ({ id: first + i, note: `é${first + i}` }));
const isCut = ({ id }) => id % 500 === 250;
const linesOf = (rows) =>
  rows.map((row) => `${JSON.stringify(row).slice(0, isCut(row) ? -3 : undefined)}\n`).join('');

/** A table of JSON Lines, some of them cut short. The trial's run finds that the file has grown, and adds an array. */
class JsonFiles {
  readonly table = 'events';
  readonly #lines = [...rowsFrom(0), ...rowsFrom(ROWS)];
  readonly #items = rowsFrom(2 * ROWS);
  #steps = 0;

  constructor(readonly trial: Trial) {}

  async prepare(): Promise<this> {
    const { trial } = this;
    trial.pipeline = 'copy';
    trial.inputs = ['events', '--table', 'events'];
    trial.box.write('events/a.jsonl', linesOf(this.#lines.slice(0, ROWS)));
    await trial.rerun();
    this.#steps = trial.table.steps();
    trial.box.write('events/a.jsonl', linesOf(this.#lines));
    trial.box.write('events/b.json', JSON.stringify(this.#items, null, 2));
    return this;
  }

  hold(applied?: boolean) {
    return this.trial.startUntilAnyStep(this.#steps, applied);
  }

  async expectDone(): Promise<void> {
    const texts = (rows) => rows.map(({ id, note }) => `${id},${note}`).sort();
    const expected = [...this.#lines.filter((row) => !isCut(row)), ...this.#items];
    expectSameRows(texts(await this.trial.table.rows('events')), texts(expected));
    const { json } = await this.trial.box.tripline('verify copy --table events --json');
    expect(json).toMatchObject({ ok: true, rows: expected.length, foreign: 0 });
  }
}

function scenario(kind: string, strike: (files: JsonFiles, trial: Trial) => Promise<boolean>): Scenario {
  return {
    kind: `JSON: ${kind}`,
    checksItself: true,
    async strike(trial) {
      const files = await new JsonFiles(trial).prepare();
      const struck = await strike(files, trial);
      await files.expectDone();
      return struck;
    },
  };
}

export const JSON_FILES: Scenario[] = [
  scenario('kill -9', async (files, trial) => {
    const stopped = await files.hold();
    await stopped?.run.kill('SIGKILL');
    stopped?.held.cut();
    await trial.rerun();
    return stopped !== undefined;
  }),
  scenario('cluster: a worker killed in a task', killWorker),
];
