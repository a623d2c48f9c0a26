import { setTimeout as sleep } from 'node:timers/promises';
import { TestCluster } from '../cluster/test-cluster.ts';
import type { Trial } from '../trial.ts';

/** A run into a table that has rows already. */
interface LaterRun {
  readonly table: string;
  hold(applied?: boolean): ReturnType<Trial['startUntilAnyStep']>;
}

// Each says whether its fault struck.

export async function wakeFrozenHolder(load: LaterRun, trial: Trial): Promise<boolean> {
  const { run, held } = (await load.hold(false)) ?? {};
  if (!run) return false;
  void run.kill('SIGSTOP');
  // Lets a renewal that was on its way arrive first.
  await sleep(100);
  await trial.table.expireLease(load.table);
  await trial.rerun();
  void run.kill('SIGCONT');
  await held.pass();
  await run.ended('any');
  return true;
}

export async function killWorker(_: LaterRun, trial: Trial): Promise<boolean> {
  const cluster = await TestCluster.start(trial, 1);
  const run = trial.start(cluster.flags);
  const worker = await cluster.firstToPause(run);
  await worker.process.kill('SIGKILL');
  await run.ended(0);
  await cluster.shutDown(worker);
  return true;
}

export async function cutConnection(load: LaterRun): Promise<boolean> {
  const { run, held } = (await load.hold()) ?? {};
  held?.cut();
  await run?.ended(0);
  return run !== undefined;
}

export async function landWriteLate(load: LaterRun, trial: Trial): Promise<boolean> {
  const { run, held } = (await load.hold(false)) ?? {};
  if (!run) return false;
  await run.kill('SIGKILL');
  // A server that still holds the dead run's transaction open would keep the next run waiting.
  await trial.table.expireLease(load.table);
  await trial.rerun();
  await held.pass();
  return true;
}
