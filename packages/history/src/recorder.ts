import { appendFile, mkdir } from 'node:fs/promises';
import { messageOf } from '@tripline/core';
import {
  identifyProcess,
  type Emit,
  type RejectedRow,
  type RunEvent,
  type RunSummary,
} from '@tripline/engine';
import { HISTORY_FORMAT, HistoryFolder, newRunId, writeRecord, type RunRecord } from './layout.ts';
import { pruneHistory } from './prune.ts';
import { Timeline } from './timeline.ts';
import type { TaskRecord } from './view.ts';

export interface RecorderOptions extends Pick<RunRecord, 'concurrency' | 'rules'> {
  readonly dataDir: string;
  readonly emit: Emit;
  summary(): RunSummary;
  /** The name of the record of the table that is being loaded. */
  table(): string | undefined;
  reported?(): RunRecord['reported'];
}

const WRITE_EVERY_MS = 250;
/** Keeps one run within the history's size. The summary counts every task regardless. */
const MAX_TASKS = 100_000;
const MAX_FILES_WITH_EXAMPLES = 200;

/** Keeps a run on disk as it goes on, which is how the dashboard sees it, from this process or another. */
export class RunRecorder {
  readonly id: string;
  readonly #options: RecorderOptions;
  readonly #folder: HistoryFolder;
  readonly #process = identifyProcess();
  readonly #began = performance.now();
  readonly #timeline = new Timeline();
  readonly #examples = new Map<number, RejectedRow[]>();
  readonly #unwritten: TaskRecord[] = [];
  #tasks = 0;
  #writing: Promise<void> = Promise.resolve();
  #timer?: NodeJS.Timeout;
  #closing = false;
  #warned = false;

  constructor(options: RecorderOptions) {
    this.#options = options;
    this.#folder = new HistoryFolder(options.dataDir);
    this.id = newRunId(options.summary().startedAt);
  }

  apply(event: RunEvent): void {
    for (const task of this.#timeline.apply(event, performance.now() - this.#began)) {
      if (++this.#tasks <= MAX_TASKS) this.#unwritten.push(task);
    }
    if (event.type === 'run-started') this.#writeAgain();
    if (event.type === 'file-started') this.#examples.delete(event.file);
    if (
      event.type === 'rows-rejected' &&
      (this.#examples.has(event.file) || this.#examples.size < MAX_FILES_WITH_EXAMPLES)
    ) {
      this.#examples.set(event.file, [...(this.#examples.get(event.file) ?? []), ...event.examples]);
    }
  }

  /** Writes the run as it ended, and makes room in the history. */
  async close(): Promise<void> {
    this.#closing = true;
    clearTimeout(this.#timer);
    await this.#writing;
    await this.#write();
    await pruneHistory(this.#folder, this.id);
  }

  #writeAgain(): void {
    const began = performance.now();
    const written = this.#write();
    // A summary of thousands of files is slow to make, and the history must not take the run's time. Waiting for a
    // disk that the database keeps busy costs nothing, so it is not counted.
    const waitMs = Math.min(Math.max(WRITE_EVERY_MS, 30 * (performance.now() - began)), 5000);
    this.#writing = written.then(() => {
      if (!this.#closing) this.#timer = setTimeout(() => this.#writeAgain(), waitMs);
    });
  }

  async #write(): Promise<void> {
    const options = this.#options;
    const { id } = this;
    // Tasks go first, so that whoever reads a run as ended finds them all.
    const lines = this.#unwritten.splice(0).map((task) => `${JSON.stringify(task)}\n`);
    const record: RunRecord = {
      format: HISTORY_FORMAT,
      id,
      summary: options.summary(),
      concurrency: options.concurrency,
      rules: options.rules,
      examples: Object.fromEntries(this.#examples),
      table: options.table(),
      reported: options.reported?.(),
      remembersTables: true,
      process: this.#process,
      updatedAt: new Date().toISOString(),
    };
    try {
      await mkdir(this.#folder.folderOf(id), { recursive: true });
      if (lines.length > 0) await appendFile(this.#folder.tasksOf(id), lines.join(''));
      await writeRecord(this.#folder.recordOf(id), record);
    } catch (error) {
      const message = `This run's history cannot be kept in ${this.#folder.path} (${messageOf(error)}), so the dashboard will not show it.`;
      if (!this.#warned) options.emit({ type: 'notice', level: 'warning', message });
      this.#warned = true;
    }
  }
}
