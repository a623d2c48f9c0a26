import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Outcome {
  /** Null when a signal ended it. */
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** stdout, parsed. */
  readonly json;
  /** The lines of stderr that start with `error:` or `warning:`, without that word. */
  readonly errors: string[];
  readonly warnings: string[];
}

const PATIENCE_MS = 60_000;

/** Polls until `check` gives something truthy, and returns that. */
export async function eventually<T>(what: string, check: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** A child process, and all that it has printed so far. */
export class Running {
  stdout = '';
  stderr = '';
  readonly #command: string;
  readonly #child;
  readonly #closed: Promise<unknown>;
  #over = false;

  constructor([program, ...args]: string[], options: { cwd: string; env: NodeJS.ProcessEnv }) {
    this.#command = args.join(' ');
    this.#child = spawn(program, args, options);
    this.#child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.#child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.#closed = once(this.#child, 'close').finally(() => (this.#over = true));
  }

  get stdin() {
    return this.#child.stdin;
  }

  /** Waits for a match on either stream. */
  printed(pattern: RegExp): Promise<RegExpExecArray> {
    return eventually(`${pattern} from ${this.#command}`, () => {
      const match = pattern.exec(this.stdout) ?? pattern.exec(this.stderr);
      if (!match && this.#over) throw this.#complaint(`ended without printing ${pattern}`);
      return match;
    });
  }

  /** Waits for the end. Another exit code, or a stack trace, fails the test with all that was printed. */
  async ended(exit: number | null | 'any' = 0): Promise<Outcome> {
    await this.#closed;
    const { stdout, stderr } = this;
    const code = this.#child.exitCode;
    if (exit !== 'any' && code !== exit) throw this.#complaint(`ended with ${code}, not ${exit}`);
    if (/^\s+at .*:\d+:\d+\)?$/m.test(stdout + stderr)) throw this.#complaint('printed a stack trace');
    const linesOf = (label) => [...stderr.matchAll(new RegExp(`^${label}: (.*)$`, 'gm'))].map((m) => m[1]);
    return {
      code,
      stdout,
      stderr,
      errors: linesOf('error'),
      warnings: linesOf('warning'),
      get json() {
        return JSON.parse(stdout);
      },
    };
  }

  /** Signals the process, if it still runs, and waits for its end. */
  async kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    this.#child.kill(signal);
    await this.#closed;
  }

  #complaint(what: string): Error {
    return new Error(`${this.#command} ${what}.\n\nstdout:\n${this.stdout}\nstderr:\n${this.stderr}`);
  }
}
