import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { ledgerStep, type Held, type Point, type Step } from '../destination.ts';

/** `assemble` is a write to a Parquet file, `show` moves one into sight, and `hide` out of it. */
export type LakeStep = Step | 'assemble' | 'show' | 'hide';

export interface LakePoint extends Omit<Point, 'step'> {
  readonly step: LakeStep;
}

export function readJson(path: string) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
  }
}

/** The empty entry that ends an interrupted commit has no `txn`. */
function isLogCommit({ call, from, path }): boolean {
  return (
    call === 'link' &&
    path.endsWith('.json') &&
    existsSync(from) &&
    readFileSync(from, 'utf8').includes('{"txn":')
  );
}

function stepOf({ call, from, path }): LakeStep | undefined {
  if (call === 'link') return isLogCommit({ call, from, path }) ? 'commit' : undefined;
  if (call === 'write') return path.endsWith('.spool') ? 'insert' : 'assemble';
  if (call === 'rm') return path.includes('/retired/') ? 'remove' : undefined;
  if (path.endsWith('.parquet')) return 'show';
  if (from.endsWith('.parquet')) return 'hide';
  if (basename(path) === '_lease.json')
    return readJson(from)?.epoch === readJson(path)?.epoch ? undefined : 'lease';
  if (basename(path) !== '_manifest.json') return undefined;
  // In a Delta table the log entry was the commit, and this write only follows it.
  if (readJson(path)?.delta?.proposal) return undefined;
  const before = readJson(path)?.files ?? [];
  const earlier = (entry) => before.find(({ identity }) => identity === entry.identity);
  const changed = readJson(from)?.files.find((entry) => entry.pending?.id !== earlier(entry)?.pending?.id);
  return changed && ledgerStep(changed);
}

/** A fence writes the same manifest again, and is no commit. */
function changesManifest({ call, from, path }): boolean {
  if (call !== 'rename' || basename(path) !== '_manifest.json') return isLogCommit({ call, from, path });
  if (readJson(from)?.delta?.proposal || readJson(path)?.delta?.proposal) return false;
  return JSON.stringify(readJson(from)) !== JSON.stringify(readJson(path));
}

/** Hears of a run's file operations from file-operations.cjs, and holds the one that a trial asks for. */
export class LakeWatch {
  steps = 0;
  /** Called before and after each operation, while the run waits. */
  onOperation?: () => void;
  readonly #listener = createServer((socket) => void this.#attend(socket));
  readonly #sockets = new Set<Socket>();
  /** Undefined until commits are to be answered with errors. */
  #spoiled?: number;
  #trap?: LakePoint & { left: number; sprung(held: Held): void };

  async listen(path: string): Promise<void> {
    await once(this.#listener.listen(path), 'listening');
  }

  hold(point: LakePoint): Promise<Held> {
    return new Promise((sprung) => (this.#trap = { ...point, left: point.nth ?? 1, sprung }));
  }

  spoilCommits(): () => number {
    this.#spoiled = 0;
    return () => this.#spoiled;
  }

  close(): void {
    this.#listener.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  async #attend(socket: Socket): Promise<void> {
    this.#sockets.add(socket);
    const closed = new Promise<void>((resolve) => socket.on('close', resolve).on('error', () => {}));
    let step: LakeStep | undefined;
    let isCommit = false;
    const lines = createInterface({ input: socket }).on('error', () => {});
    lines.on('line', (line) => {
      const message = JSON.parse(line);
      const applied = message === 'applied';
      if (!applied) [step, isCommit] = [stepOf(message), changesManifest(message)];
      if (!applied) this.steps++;
      if (applied && isCommit && this.#spoiled !== undefined) {
        this.#spoiled++;
        return void socket.write('!');
      }
      this.onOperation?.();
      const goOn = () => void socket.write('.');
      const sprung = this.#spring(step, applied);
      if (sprung) sprung({ pass: () => (goOn(), closed), cut: () => void socket.destroy() });
      else goOn();
    });
    await closed;
    this.#sockets.delete(socket);
  }

  #spring(step: LakeStep | undefined, applied: boolean) {
    const trap = this.#trap;
    if (!trap || (trap.step !== step && trap.step !== 'any') || trap.applied !== applied) return undefined;
    if (--trap.left > 0) return undefined;
    this.#trap = undefined;
    return trap.sprung;
  }
}
