import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, readdir, rename, rm, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { TriplineError, codeOf, messageOf, type RejectedRows, type TableDefinition } from '@tripline/core';
import type { RejectsEncoder } from './arrow-file.ts';
import type { RejectedRow } from './rejected-row.ts';

const DRAFTS = '.drafts';

/** Those that killed runs left of one load's file. */
async function removeDrafts(path: string): Promise<void> {
  const folder = join(dirname(path), DRAFTS);
  const drafts = (await readdir(folder)).filter((name) => name.startsWith(basename(path)));
  await Promise.all(drafts.map((name) => rm(join(folder, name), { force: true })));
}

/** Each load's rejected rows, as one Arrow stream in a folder. */
export class RejectStore {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Starts afresh, whatever an earlier attempt left. */
  create(loadId: string, table: TableDefinition): RejectWriter {
    return new RejectWriter(this.#path(loadId), table);
  }

  /** In row order. Undefined when this folder does not have them. */
  async read(loadId: string): Promise<Iterable<RejectedRow> | undefined> {
    const path = this.#path(loadId);
    const bytes = await readFile(path).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
    });
    return bytes ? (await import('./arrow-file.ts')).decodeRejects(bytes, path) : undefined;
  }

  /** A file that cannot be removed costs only space. */
  async remove(loadIds: readonly string[]): Promise<void> {
    const names = new Set(loadIds.map((id) => basename(this.#path(id))));
    for (const folder of [this.#folder, join(this.#folder, DRAFTS)]) {
      // A draft's name has a random ending after the file's.
      const found = (await readdir(folder).catch(() => [])).filter((name) =>
        names.has(name.split('.', 2).join('.')),
      );
      await Promise.allSettled(found.map((name) => rm(join(folder, name), { force: true })));
    }
  }

  #path(loadId: string): string {
    // The id comes from the ledger, which others can write to.
    if (!/^[0-9a-f]+$/.test(loadId)) throw new TriplineError(`The ledger holds a damaged load id: ${loadId}`);
    return join(this.#folder, `${loadId}.arrows`);
  }
}

export class RejectWriter {
  readonly #path: string;
  /** Its own, since a run that has lost its lease may still be writing this load's rows. */
  readonly #draft: string;
  readonly #table: TableDefinition;
  /** Tasks that ended before an earlier one. They wait, so that the file is in row order. */
  readonly #early = new Map<number, RejectedRows>();
  #nextTask = 0;
  #output?: { file: FileHandle; encoder: RejectsEncoder };
  #writing: Promise<void> = Promise.resolve();

  constructor(path: string, table: TableDefinition) {
    this.#path = path;
    this.#draft = join(dirname(path), DRAFTS, `${basename(path)}.${randomUUID()}`);
    this.#table = table;
  }

  add(task: number, rejected: RejectedRows): Promise<void> {
    this.#early.set(task, rejected);
    return this.#enqueue(async () => {
      for (let rows; (rows = this.#early.get(this.#nextTask)); this.#early.delete(this.#nextTask++)) {
        if (rows.rows.length > 0) await this.#append(rows);
      }
    });
  }

  /** The rows are durable when this returns. A load with none has no file. */
  async finish(): Promise<void> {
    await this.#enqueue(async () => {
      if (!this.#output) return;
      await this.#output.file.appendFile(this.#output.encoder.end());
      await this.#output.file.sync();
      await this.#output.file.close();
      await rename(this.#draft, this.#path);
      await removeDrafts(this.#path).catch(() => {});
    }).catch(async (error: unknown) => {
      await this.discard();
      throw error;
    });
  }

  async discard(): Promise<void> {
    await this.#writing.catch(() => {});
    await Promise.allSettled([this.#output?.file.close(), rm(this.#draft, { force: true })]);
  }

  async #append(rows: RejectedRows): Promise<void> {
    if (!this.#output) {
      const { RejectsEncoder } = await import('./arrow-file.ts');
      await mkdir(dirname(this.#draft), { recursive: true });
      this.#output = {
        file: await open(this.#draft, 'w'),
        encoder: new RejectsEncoder(this.#table),
      };
    }
    await this.#output.file.appendFile(this.#output.encoder.encode(rows));
  }

  #enqueue(step: () => Promise<void>): Promise<void> {
    this.#writing = this.#writing.then(() =>
      step().catch((error: unknown) => {
        const cause = codeOf(error) === 'ENOSPC' ? 'the disk is full' : messageOf(error);
        throw new TriplineError(
          `its rejected rows cannot be kept in ${dirname(this.#path)}: ${cause}. ` +
            'Make room there, or give another --data-dir.',
        );
      }),
    );
    return this.#writing;
  }
}
