import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, type Running } from './process.ts';
import { ROOT, type Sandbox } from './sandbox.ts';

/** See thread-faults.cjs. */
export interface ThreadFault {
  mode: string;
  from: number;
  times?: number;
}

/** The sandbox's NODE_OPTIONS, with one more of the repository's files loaded first. */
export const preloading = (box: Sandbox, file: string) =>
  `${box.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(join(ROOT, file))}`;

/** Makes the threads of a command that is given `env` misbehave. `struck` says whether that has happened. */
export function faultyThreads(box: Sandbox, fault: ThreadFault) {
  const folder = mkdtempSync(box.path('threads-'));
  return {
    env: {
      NODE_OPTIONS: preloading(box, 'test/support/thread-faults.cjs'),
      // With a timeout given, even a small run uses threads.
      TRIPLINE_TASK_TIMEOUT: '120',
      THREAD_FAULT: JSON.stringify({ times: 1, ...fault, folder }),
    },
    struck: () => existsSync(join(folder, 'struck')),
    resume: () => writeFileSync(join(folder, 'resume'), ''),
  };
}

/** Starts a run, and returns once its threads keep their answers back, from task number `from` on. */
export async function startPaused(box: Sandbox, from: number, start: (env) => Running) {
  const { env, struck, resume } = faultyThreads(box, { mode: 'pause', from, times: 1000 });
  const run = start(env);
  let over = false;
  void run.ended('any').then(
    () => (over = true),
    () => (over = true),
  );
  await eventually('a thread to pause', () => struck() || over);
  if (!struck()) throw new Error(`The run ended before task ${from}:\n${run.stderr}`);
  return { run, resume };
}
