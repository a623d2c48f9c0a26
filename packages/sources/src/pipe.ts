import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isatty } from 'node:tty';
import { messageOf, TriplineError, UsageError } from '@tripline/core';
import type { InputFile, Policy } from '@tripline/engine';
import { StagingFolder } from '@tripline/storage/staging';
import { schemeOf } from '@tripline/storage/storage';

const STANDARD_INPUT = '-';

const IDENTITY_PREFIX = 'stdin:';

const NAME_DIGITS = 12;

export interface PipeSettings extends Partial<Pick<Policy, 'keepCopies' | 'onChange'>> {
  readonly stagingDir: string;
}

/** Whether the ledger knows these bytes from a pipe, so that there is no place to look for them again. */
export function wasPiped(identity: string): boolean {
  return identity.startsWith(IDENTITY_PREFIX);
}

async function isPipe(input: string): Promise<boolean> {
  if (input === STANDARD_INPUT) return true;
  const stats = schemeOf(input) === undefined ? await stat(input).catch(() => undefined) : undefined;
  return stats !== undefined && (stats.isFIFO() || (stats.isSocket() && input === '/dev/stdin'));
}

/**
 * Standard input, or a named pipe. It is saved whole before any of it loads, and is known by its bytes: so the same
 * bytes load once, and a load that is cut short can be finished by piping them again.
 */
export class Pipe {
  /** As the user gave it. */
  readonly input: string;
  readonly #folder: StagingFolder;
  readonly #keepCopies: boolean;
  #saved?: Promise<InputFile>;

  private constructor(input: string, { stagingDir, keepCopies = false }: PipeSettings) {
    this.input = input;
    this.#folder = new StagingFolder(stagingDir);
    this.#keepCopies = keepCopies;
  }

  /** The pipe among a run's inputs, if there is one. It reads nothing. */
  static async among(inputs: readonly string[], settings: PipeSettings): Promise<Pipe | undefined> {
    const arePipes = await Promise.all(inputs.map(isPipe));
    const pipes = inputs.filter((_, i) => arePipes[i]);
    if (pipes.length === 0) return undefined;
    if (pipes.length > 1)
      throw new UsageError(
        `A run reads one pipe, and ${pipes.join(' and ')} are given. Load each in a run of its own.`,
      );
    if (settings.onChange === 'replace') {
      throw new UsageError(
        'A pipe has no earlier version for --on-change to replace. Give --mode replace to replace the whole table, or --key to merge.',
      );
    }
    if (pipes[0] === STANDARD_INPUT && isatty(0))
      throw new UsageError(
        '- is standard input, and nothing is piped into it. Write it as: cat FILE | tripline load - --table NAME',
      );
    return new Pipe(pipes[0], settings);
  }

  /** Reads the pipe to its end, the first time. */
  file(signal: AbortSignal): Promise<InputFile> {
    return (this.#saved ??= this.#save(signal));
  }

  close(): Promise<void> {
    return this.#folder.remove();
  }

  #open(): Readable {
    return this.input === STANDARD_INPUT || this.input === '/dev/stdin'
      ? process.stdin
      : createReadStream(this.input);
  }

  async #save(signal: AbortSignal): Promise<InputFile> {
    const path = await this.#folder.path('stdin');
    const hash = createHash('sha256');
    const source = this.#open();
    if (source.readableEnded) throw new TriplineError('Standard input has been read to its end already.');
    source.on('data', (chunk: Buffer) => hash.update(chunk));
    try {
      await pipeline(source, createWriteStream(path), { signal });
    } catch (error) {
      signal.throwIfAborted();
      const isWrite = (error as NodeJS.ErrnoException).syscall === 'write';
      const cause = isWrite
        ? this.#folder.cannotWrite(error).message
        : `it cannot be read: ${messageOf(error)}`;
      throw new TriplineError(`Standard input: ${cause}`);
    }
    const digest = hash.digest('hex');
    const copy = this.#keepCopies ? `-${randomBytes(3).toString('hex')}` : '';
    const name = `stdin-${digest.slice(0, NAME_DIGITS)}${copy}`;
    return {
      name,
      identity: IDENTITY_PREFIX + digest + copy,
      location: name,
      origin: 'user',
      isPiped: true,
      fetch: () => Promise.resolve({ kind: 'ready', path }),
    };
  }
}
