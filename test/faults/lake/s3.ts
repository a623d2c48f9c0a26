import { join } from 'node:path';
import { folderOf, readFolder } from '../../conformance/drivers/lake.ts';
import { s3Error, startS3, startS3Front, type Exchange, type Reply, type S3 } from '../../support/s3.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { ledgerStep, type Destination, type Held, type Scenario, type Table } from '../destination.ts';
import { folderContents, watchFiles } from './destination.ts';
import type { LakePoint, LakeStep } from './watch.ts';

/** Sees each write of a run, and holds the one that a trial asks for. */
class S3Watch {
  steps = 0;
  /** Answers a request in the watch's place. */
  divert?: (exchange: Exchange) => Promise<Reply | void> | undefined;
  /** Undefined until commits are to be answered with errors. */
  spoiled?: number;
  /** What each manifest and lease held after its last write, by path. */
  readonly #stored = new Map<string, { epoch?: number; files?: { identity; pending; error }[] }>();
  #trap?: LakePoint & { left: number; sprung(held: Held): void };

  hold(point: LakePoint): Promise<Held> {
    return new Promise((sprung) => (this.#trap = { ...point, left: point.nth ?? 1, sprung }));
  }

  async handle(exchange: Exchange): Promise<Reply | void> {
    const diverted = this.divert?.(exchange);
    if (diverted) return diverted;
    const [, method, path] = /^(\w+) ([^?]*)/.exec(exchange.line);
    if (method === 'GET' || method === 'HEAD' || path.endsWith('_probe')) return exchange.pass();
    this.steps++;
    const isLedger = method === 'PUT' && /\/_(manifest|lease)\.json$/.test(path);
    const written = isLedger ? JSON.parse(exchange.body.toString()) : undefined;
    const step = this.#stepOf(method, path, exchange, written);
    // A fence writes the same manifest again, and is no commit.
    const isCommit = written?.files && JSON.stringify(written) !== JSON.stringify(this.#stored.get(path));
    let sent: Promise<Reply>;
    const send = () =>
      (sent ??= exchange.pass().then((reply) => {
        if (reply.status < 300) this.#stored.set(path, written);
        return reply;
      }));
    await this.#pause(step, false, exchange, send);
    const reply = await send();
    await this.#pause(step, true, exchange, send);
    if (!isCommit || reply.status !== 200 || this.spoiled === undefined) return reply;
    this.spoiled++;
    return s3Error(400, 'InvalidRequest');
  }

  #stepOf(method: string, path: string, { headers }: Exchange, written): LakeStep | undefined {
    const before = this.#stored.get(path);
    if (method === 'DELETE') return path.includes('/retired/') ? 'remove' : undefined;
    if (headers['x-amz-copy-source']) return path.endsWith('.parquet') ? 'show' : 'hide';
    if (!written) return 'insert';
    if (!written.files) return written.epoch === before?.epoch ? undefined : 'lease';
    const earlier = (entry) => before?.files.find(({ identity }) => identity === entry.identity);
    const changed = written.files.find((entry) => entry.pending?.id !== earlier(entry)?.pending?.id);
    return changed && ledgerStep(changed);
  }

  async #pause(step: LakeStep, applied: boolean, { response }: Exchange, send: () => Promise<Reply>) {
    const trap = this.#trap;
    if (!trap || (trap.step !== step && trap.step !== 'any') || trap.applied !== applied || --trap.left > 0)
      return;
    this.#trap = undefined;
    await new Promise<void>((goOn) =>
      trap.sprung({ pass: async () => (goOn(), void (await send())), cut: () => void response.destroy() }),
    );
  }
}

export class S3Destination implements Destination {
  #server?: S3;

  async open(box: Sandbox): Promise<Table> {
    const server = (this.#server ??= await startS3());
    const [bucket, front, watch] = [await server.bucket(), await startS3Front(server), new S3Watch()];
    box.defer(front.stop);
    front.handle = (exchange) => watch.handle(exchange);
    Object.assign(box.env, server.env, { AWS_ENDPOINT_URL: front.endpoint });
    const copy = box.path('copy-of-bucket');
    const folder = join(copy, 'processed_trips');
    let turn: Promise<unknown> = Promise.resolve();
    const inCopy = <T>(read: () => Promise<T>) =>
      (turn = turn.then(() => bucket.mirror('lake/', copy)).then(read));
    const contents = folderContents(folder, (path, bytes) =>
      bucket.put(`lake${path.slice(copy.length)}`, bytes),
    );
    // A batch goes to a local spool, so only the hook on file operations can hold one.
    const spools = await watchFiles(box, box.folder);
    return {
      ...{ to: `${bucket.address}/lake`, watch, bucket, hidesUnfinishedLoads: true },
      hold: (point) => (point.step === 'insert' ? spools : watch).hold(point),
      steps: () => watch.steps,
      spoilCommits: () => ((watch.spoiled = 0), () => watch.spoiled),
      rows: (name) => inCopy(() => readFolder(folderOf(copy, name))),
      plant: () => inCopy(contents.plant),
      read: () => inCopy(contents.read),
      async expireLease(table = 'processed_trips') {
        const name = `lake/${table}/_lease.json`;
        await bucket.put(name, JSON.stringify({ ...JSON.parse(String(await bucket.get(name))), expires: 0 }));
      },
    };
  }

  async stop(): Promise<void> {
    await this.#server?.stop();
    this.#server = undefined;
  }
}

/** A replacement of one month, beside two new ones, makes more writes than this. */
const WRITES = 20;

function killAt(kind: string, choose: (dice) => Omit<LakePoint, 'applied'>, isLate = false): Scenario {
  return {
    kind,
    async strike(trial) {
      await trial.prepare(true);
      const { run, held } = await trial.startUntil({
        ...choose(trial.dice),
        applied: !isLate && trial.dice.pick(true, false),
      });
      await run.kill('SIGKILL');
      held.cut();
      await trial.rerun();
      if (isLate) await held.pass();
      const others = (await trial.table.bucket.names()).filter((name) => !name.endsWith('.parquet'));
      expect(others).toEqual(['lake/processed_trips/_manifest.json']);
      return true;
    },
  };
}

function spoilSome(kind: string, spoil: (exchange: Exchange) => Promise<Reply | void>): Scenario {
  return {
    kind,
    async strike(trial) {
      await trial.prepare(true);
      let spoiled = 0;
      trial.table.watch.divert = (exchange) =>
        trial.dice.between(1, 6) === 1 ? (spoiled++, spoil(exchange)) : undefined;
      await trial.rerun();
      trial.table.watch.divert = undefined;
      return spoiled > 0;
    },
  };
}

export const S3_LAKE: Scenario[] = [
  killAt('kill -9 between a commit and its copies', (dice) =>
    dice.pick({ step: 'show', nth: dice.between(1, 3) }, { step: 'hide' }),
  ),
  killAt('kill -9 at any write', (dice) => ({ step: 'any', nth: dice.between(1, WRITES) })),
  killAt('kill -9, and its commit lands late', (dice) => ({ step: 'commit', nth: dice.between(1, 3) }), true),
  spoilSome('one request in six gets a 503', async () => s3Error(503, 'SlowDown')),
  spoilSome('one reply in six is lost', async ({ pass }) => void (await pass())),
];
