import { DUPLICATE_RULE, SUPERSEDED_RULE } from '@tripline/core';
import { type RunEvent, type RunEventMap } from './events.ts';
import { NO_ROWS, addCounts } from './row-counts.ts';
import { workerName } from './executor.ts';
import { FileClocks } from './file-clocks.ts';
import type { FileSummary, RunSummary, TableSummary, Waits, WorkerSummary } from './summary.ts';

const MAX_WARNINGS = 200;

export function isUnsettled({ status }: FileSummary): boolean {
  return ['waiting', 'downloading', 'staging', 'loading', 'committing'].includes(status);
}

/** Folds a run's events into its summary. */
export class RunTracker {
  readonly #run: RunSummary;
  readonly #began = performance.now();
  readonly #open = new FileClocks();
  readonly #ended = new Map<FileSummary, FileSummary>();
  #table = emptyTable({ table: '', address: '', deduplicates: false });
  #isCounted = false;
  #concurrency = 0;
  /** Tasks that are encoded and not yet written. */
  #unwritten = 0;

  constructor() {
    const startedAt = new Date().toISOString();
    this.#run = {
      pipeline: '',
      state: 'running',
      startedAt,
      seconds: 0,
      files: [],
      tables: [],
      workers: [],
      waits: { download: 0, workers: 0, destination: 0 },
      warnings: [],
    };
  }

  /** A copy, as of now. Copies share the files that have ended, of which there may be thousands. */
  summary(): RunSummary {
    this.#advance();
    this.#open.chargeAll();
    const files = this.#run.files.map((file) => this.#ended.get(file) ?? roundedCopy(file));
    return { ...roundedCopy({ ...this.#run, files: [] }), files };
  }

  apply(event: RunEvent): void {
    this.#advance();
    const run = this.#run;
    switch (event.type) {
      case 'run-started':
        run.pipeline = event.pipeline;
        run.cluster = event.cluster;
        this.#concurrency = event.pool.concurrency;
        run.workers = Array.from({ length: event.pool.workers }, (_, i) =>
          idleWorker(workerName(i), event.pool.cores),
        );
        return;
      case 'workers-seen':
        for (const seen of event.workers) {
          const known = run.workers.find(({ id }) => id === seen.id);
          if (known) Object.assign(known, seen);
          else run.workers.push({ ...idleWorker(seen.id, seen.threads), ...seen });
        }
        this.#concurrency = run.workers.reduce(
          (sum, { state, threads }) => sum + (state === 'up' ? threads : 0),
          0,
        );
        return;
      case 'table-opened':
        this.#table = emptyTable(event);
        this.#isCounted = false;
        run.tables = [
          ...run.tables.filter(({ name, layer }) => name !== event.table || layer !== event.layer),
          this.#table,
        ];
        if (!event.isAuxiliary) run.destination = event.address;
        return;
      case 'table-counted':
        this.#table.total = event.rows;
        this.#isCounted = true;
        return;
      case 'table-replaced':
        this.#table.removed = event.removed;
        return;
      case 'ledger-seen':
        if (this.#isCounted) return;
        this.#table.total = event.files.reduce(
          (sum, { status, loaded }) => sum + (status === 'missing' ? 0 : loaded),
          0,
        );
        return;
      case 'notice':
        if (event.level === 'warning' && run.warnings.length < MAX_WARNINGS) run.warnings.push(event.message);
        return;
      case 'files-expected':
        run.expectedFiles = event.files;
        return;
      case 'file-found':
        this.#open.delete(run.files[event.file]);
        run.files[event.file] = waitingFile(event.name, this.#table, event.month);
        this.#open.add(run.files[event.file]);
        return;
      case 'run-ended': {
        const failed = event.error !== undefined || run.files.some(({ status }) => status === 'failed');
        run.state = event.interrupted ? 'interrupted' : failed ? 'failed' : 'succeeded';
        run.error = event.error;
        for (const worker of run.workers) worker.active = 0;
        return;
      }
      default:
        this.#applyToFile(run.files[event.file], event);
        if ('worker' in event) this.#applyToWorker(event);
    }
  }

  #applyToFile(file: FileSummary, event: Extract<RunEvent, { file: number }>): void {
    // A task may still report after its file has failed.
    if (!this.#open.has(file)) return;
    switch (event.type) {
      case 'file-downloading':
        this.#open.setStatus(file, 'downloading');
        file.download = { bytes: event.bytes, totalBytes: event.totalBytes };
        return;
      case 'file-scanning':
        this.#open.setStatus(file, 'staging');
        return;
      case 'file-staged':
      case 'file-fetched':
        this.#open.setStatus(file, 'waiting');
        return;
      case 'file-staging':
        this.#open.setStatus(file, 'staging');
        file.staging = { bytes: event.bytes, totalBytes: event.totalBytes };
        return;
      case 'header-guessed':
        file.header = [...event.names];
        return;
      case 'file-started':
        this.#open.setStatus(file, 'loading', event.groupSize ?? 1);
        Object.assign(file, NO_ROWS, { totalRows: event.rows });
        if (event.synthetic) file.synthetic = true;
        this.#unwritten = 0;
        return;
      case 'task-encoded':
        for (const stage of ['read', 'transform', 'encode'] as const)
          file.stages[stage] += event.stages[stage] / 1000;
        this.#unwritten++;
        this.#chargeRemoteWrite(file, event.writtenMs ?? 0);
        return;
      case 'task-written':
        Object.assign(file, addCounts(file, event));
        this.#unwritten--;
        return;
      case 'file-committing':
        this.#open.setStatus(file, 'committing');
        return;
      case 'file-ended':
        this.#open.delete(file);
        Object.assign(file, NO_ROWS, event.outcome);
        this.#ended.set(file, roundedCopy(file));
        addStages(this.#table, file);
        return;
      default:
    }
  }

  /** While a remote worker wrote, its task looked busy. That thread's share of the time was the destination's. */
  #chargeRemoteWrite(file: FileSummary, ms: number): void {
    const { waits } = this.#run;
    const seconds = ms / 1000 / Math.max(1, this.#concurrency);
    file.stages.write += seconds;
    waits.destination += seconds;
    waits.workers = Math.max(0, waits.workers - seconds);
  }

  #applyToWorker(event: Extract<RunEvent, { worker: string }>): void {
    const worker = this.#run.workers.find(({ id }) => id === event.worker);
    if (!worker || this.#run.state !== 'running') return;
    worker.active += event.type === 'task-started' ? 1 : -1;
    if (event.type === 'task-failed') {
      worker.failed++;
      worker.retried += Number(event.willRetry);
    } else if (event.type === 'task-encoded') {
      worker.tasks++;
      worker.rows += event.rows;
      worker.busyMs += Math.ceil(event.stages.read + event.stages.transform + event.stages.encode);
    }
  }

  /** Undefined when the workers and the destination are both as busy as they can be, or nothing is going on. */
  #waitingFor(): keyof Waits | undefined {
    if (this.#open.hasAny('committing')) return 'destination';
    if (this.#open.hasAny('staging')) return 'workers';
    if (!this.#open.hasAny('loading')) return this.#open.hasAny('downloading') ? 'download' : undefined;
    const active = this.#run.workers.reduce((sum, worker) => sum + worker.active, 0);
    if (this.#unwritten === 0) return 'workers';
    return active < this.#concurrency ? 'destination' : undefined;
  }

  /** Charges the time since the last event to whatever was going on. */
  #advance(): void {
    if (this.#run.state !== 'running') return;
    const elapsed = (performance.now() - this.#began) / 1000 - this.#run.seconds;
    this.#run.seconds += elapsed;
    const cause = this.#waitingFor();
    if (cause) this.#run.waits[cause] += elapsed;
    this.#open.advance(elapsed, this.#unwritten > 0);
  }
}

/** As JSON would give it back, with times to the millisecond. */
function roundedCopy<T>(value: T): T {
  if (typeof value === 'number') return (Math.round(value * 1000) / 1000) as T;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(roundedCopy) as T;
  // The spread keeps a rule that is called `__proto__` as a key of its own.
  const copy = { ...value };
  for (const key in copy) {
    if (copy[key] === undefined) delete copy[key];
    else copy[key] = roundedCopy(copy[key]);
  }
  return copy;
}

function idleWorker(id: string, threads: number): WorkerSummary {
  return { id, threads, active: 0, tasks: 0, failed: 0, retried: 0, rows: 0, busyMs: 0 };
}

function emptyTable({
  table,
  layer,
  address,
  deduplicates,
  isAuxiliary,
}: RunEventMap['table-opened']): TableSummary {
  const afterDeduplication = deduplicates ? 0 : undefined;
  return {
    name: table,
    layer,
    auxiliary: isAuxiliary,
    destination: address,
    input: 0,
    afterCleaning: 0,
    afterDeduplication,
    total: 0,
  };
}

function addStages(table: TableSummary, { read, loaded, rejected }: FileSummary): void {
  table.input += read;
  table.afterCleaning += loaded + (rejected[DUPLICATE_RULE] ?? 0) + (rejected[SUPERSEDED_RULE] ?? 0);
  if (table.afterDeduplication !== undefined) table.afterDeduplication += loaded;
}

function waitingFile(
  name: string,
  { name: table, layer }: TableSummary,
  month: string | undefined,
): FileSummary {
  const stages = { download: 0, stage: 0, read: 0, transform: 0, encode: 0, write: 0, commit: 0 };
  return { name, table, layer, status: 'waiting', ...NO_ROWS, month, seconds: 0, stages };
}
