import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { faultyThreads, startPaused, type ThreadFault } from '../support/faulty-threads.ts';
import type { Outcome, Running } from '../support/process.ts';
import { CLI, node, type Invocation, type Sandbox } from '../support/sandbox.ts';
import { startTlcHost } from '../support/tlc-host.ts';
import type { Contents, Held, Point, Table } from './destination.ts';
import type { Dice } from './dice.ts';
import { FEBRUARY, JANUARY, MARCH, TASKS, type Months } from './months.ts';

/** What clean runs leave: of the three months, and of those with February's earlier version or none. */
export type Clean = Record<'whole' | 'earlier' | 'without', Contents> & { rejects: string };

/** Three months on their way into one table, of which February is the one that faults aim at. */
export class Trial {
  /** Whether February has an earlier version in the table. */
  replacing = false;
  /** The `rejects` command is slow beside the rest, so only some trials ask it. */
  checksRejects: boolean;
  pipeline = 'yellow';
  /** What the next run is told to load. */
  inputs = ['in'];
  #planted = 0;

  constructor(
    readonly box: Sandbox,
    readonly table: Table,
    readonly dice: Dice,
    readonly months: Months,
    readonly clean?: Clean,
  ) {
    Object.assign(box.env, { TRIPLINE_TO: table.to, TRIPLINE_MEMORY: '16MB', TRIPLINE_WORKERS: '2' });
    this.checksRejects = dice.between(1, 5) === 1;
    box.write(`in/${JANUARY}`, months.january);
    box.write(`in/${MARCH}`, months.march);
    this.writeFebruary(months.february);
  }

  writeFebruary(bytes: Uint8Array): void {
    this.box.write(`in/${FEBRUARY}`, bytes);
  }

  /** Plants foreign rows, after loading February's earlier version if `replacing`. */
  async prepare(replacing = this.dice.pick(true, false)): Promise<void> {
    this.replacing = replacing;
    if (replacing) {
      const earlier = this.box.write(`earlier/${FEBRUARY}`, this.months.earlier);
      await this.box.tripline(['run', 'yellow', earlier, '--workers', '1']);
    }
    await this.plant();
  }

  async plant(): Promise<void> {
    this.#planted = await this.table.plant();
  }

  /** From now on the months come from a stand-in for TLC's host. */
  async download() {
    const host = await startTlcHost();
    this.box.defer(() => host.close());
    for (const name of [JANUARY, FEBRUARY, MARCH]) host.publish(name, this.box.read(`in/${name}`));
    this.inputs = ['--months', '2024-01..2024-03', '--source-url', host.url];
    return host;
  }

  /** `through` is a command that ends by running its arguments. */
  start(flags: string[] = [], { through = [], ...invocation }: Invocation & { through?: string[] } = {}) {
    const command = [...node(), CLI, 'run', this.pipeline, ...this.inputs, '--json', ...flags];
    return this.box.spawn([...through, ...command], invocation);
  }

  /** Starts a run, and returns once it is held at the point. */
  async startUntil(point: Point, flags?: string[]): Promise<{ run: Running; held: Held }> {
    const holding = this.table.hold(point);
    const run = this.start(flags);
    const held = await Promise.race([holding, run.ended('any').then(() => undefined)]);
    if (!held) throw new Error(`The run ended before ${JSON.stringify(point)}:\n${run.stderr}`);
    return { run, held };
  }

  /** Starts a run, and holds it at a seeded one of its first `steps`. Undefined if it has ended before that. */
  async startUntilAnyStep(steps: number, applied = this.dice.pick(true, false)) {
    const point: Point = { step: 'any', applied, nth: this.dice.between(3, steps) };
    const holding = this.table.hold(point);
    const run = this.start();
    const held = await Promise.race([holding, run.ended('any').then(() => undefined)]);
    // A trap that is left would hold the next command.
    if (!held) void this.table.hold({ ...point, nth: Infinity });
    return held && { run, held };
  }

  /** Starts a run, and kills it while it is held at the point. */
  async killAt(point: Point): Promise<Outcome> {
    const { run, held } = await this.startUntil(point);
    // Its other work goes on meanwhile.
    await sleep(this.dice.between(0, 20));
    await run.kill('SIGKILL');
    held.cut();
    return run.ended(null);
  }

  /** Starts a run whose threads misbehave. `struck` says whether that has happened. */
  startWithThreads(fault: ThreadFault, flags?: string[]) {
    const { env, struck } = faultyThreads(this.box, fault);
    return { run: this.start(flags, { env }), struck };
  }

  /** Starts a run, and returns once its threads wait in the middle of February. */
  startPaused(flags?: string[]) {
    return startPaused(this.box, TASKS.january + this.dice.between(3, 6), (env) =>
      this.start(flags, { env }),
    );
  }

  /** A seeded batch of any month, on either side of the store. */
  anyInsert(): Point {
    return { step: 'insert', applied: this.dice.pick(true, false), nth: this.dice.between(1, TASKS.all) };
  }

  februaryInsert(): Point {
    return { ...this.anyInsert(), nth: TASKS.january + this.dice.between(2, 6) };
  }

  /** What a run's /status says. */
  async status(run: Running) {
    const [url] = await run.printed(/http:\/\/127.0.0.1:\d+\/status/);
    return (await fetch(url)).json();
  }

  rerun(flags?: string[]): Promise<Outcome> {
    return this.start(flags).ended(0);
  }

  /** February failed by name and left none of its rows, its earlier version is whole, and the others loaded. */
  async expectOnlyFebruaryFailed({ json }: Outcome, cause: RegExp): Promise<void> {
    expect(json.files.map(({ status }) => status)).toEqual(['loaded', 'failed', 'loaded']);
    expect(json.files[1].error).toContain(FEBRUARY);
    expect(json.files[1].error).toMatch(cause);
    const { rows, ledger } = await this.table.read();
    expectSameRows(rows, this.clean[this.replacing ? 'earlier' : 'without'].rows);
    expect(ledger[1]).toMatchObject({ pending: false, failed: true });
  }

  async rejects(): Promise<string> {
    const { stdout } = await this.box.tripline('rejects yellow --json');
    return createHash('sha256').update(stdout).digest('hex');
  }

  /** The check that ends every trial. */
  async expectClean(): Promise<void> {
    const { rows, planted, ledger } = await this.table.read();
    expectSameRows(rows, this.clean.whole.rows);
    expect({ planted, ledger }).toEqual({ planted: this.#planted, ledger: this.clean.whole.ledger });
    expect(planted).toBeGreaterThan(0);
    const { json } = await this.box.tripline('verify yellow --json');
    expect(json).toMatchObject({ ok: true, rows: rows.length + planted, foreign: planted });
    if (this.checksRejects) expect(await this.rejects()).toBe(this.clean.rejects);
  }
}

/** Jest would take minutes to print the difference of two such lists. */
export function expectSameRows(rows: string[], clean: string[]): void {
  if (rows.length === clean.length && rows.every((row, i) => row === clean[i])) return;
  const [found, wanted] = [new Set(rows), new Set(clean)];
  throw new Error(
    `The table differs from a clean run's: ${clean.filter((row) => !found.has(row)).length} rows lost, ` +
      `${rows.length - found.size} repeated, ${[...found].filter((row) => !wanted.has(row)).length} that do not belong.`,
  );
}
