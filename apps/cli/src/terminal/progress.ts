import type { FileSummary, PreparedRun, RunEvent } from '@tripline/api/internal';
import { log, logNotices, printable } from './output.ts';
import { bytes, count, duration, plural } from './units.ts';

const BAR_WIDTH = 20;
const TERMINAL_EVERY_MS = 100;
const LOG_EVERY_MS = 5000;
/** A smaller file is staged at once, and then only waits for the run's other files to be read. */
const MIN_STAGED_BYTES = 64 << 10;

interface Measure {
  readonly verb: string;
  readonly done: number;
  readonly total?: number;
  readonly seconds: number;
  readonly format: (value: number) => string;
  readonly unit: string;
}

function measure(file: FileSummary): Measure | undefined {
  if (file.status === 'downloading' && file.download) {
    const { bytes: done, totalBytes: total } = file.download;
    return { verb: 'downloading', done, total, seconds: file.stages.download, format: bytes, unit: '' };
  }
  if (file.status === 'staging' && file.staging && file.staging.totalBytes >= MIN_STAGED_BYTES) {
    const { bytes: done, totalBytes: total } = file.staging;
    return { verb: 'staging', done, total, seconds: file.stages.stage, format: bytes, unit: '' };
  }
  if (file.status !== 'loading' && file.status !== 'committing') return undefined;
  return {
    verb: file.status,
    done: file.read,
    total: file.totalRows,
    seconds: file.seconds - file.stages.stage,
    format: count,
    unit: ' rows',
  };
}

/** `from` is where a resumed download began, which must not count towards its rate. */
function progressLine(
  name: string,
  { verb, done, total, seconds, format, unit }: Measure,
  from: number,
  bar: boolean,
): string {
  const share = total ? Math.min(1, done / total) : 0;
  const filled = Math.round(share * BAR_WIDTH);
  const rate = seconds > 0 ? Math.max(0, done - from) / seconds : 0;
  return [
    bar ? '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled) : '',
    total ? `${Math.floor(share * 100)}%`.padStart(bar ? 4 : 0) : format(done) + unit,
    rate > 0 && share < 1 ? `${format(rate)}${unit}/s` : '',
    total && rate > 0 && share < 1 ? `${duration((total - done) / rate)} left` : '',
    `${verb} ${name}`,
  ]
    .filter(Boolean)
    .join('  ');
}

function milestone(event: RunEvent, run: PreparedRun): string | undefined {
  if (event.type === 'task-failed' && event.willRetry) {
    return `warning: ${event.worker} ${run.summary().cluster ? 'did not finish a task' : 'lost a thread'} (${event.error}). Its task is tried again.`;
  }
  if (event.type !== 'file-started' && (event.type !== 'file-ended' || event.outcome.status !== 'loaded'))
    return undefined;
  const { files, tables } = run.summary();
  if (tables.at(-1)?.auxiliary) return undefined;
  const { name, layer, loaded, seconds } = files[event.file];
  const what = layer === undefined ? name : `${name} into ${layer}`;
  if (event.type === 'file-started')
    return `Loading ${what}: ${plural(event.rows, 'row')} in ${plural(event.tasks, 'task')}`;
  return `Loaded ${what}: ${plural(loaded, 'row')} in ${duration(seconds)}`;
}

/** Small files that load together get one line between them. */
class GroupLines {
  /** The files that are loading in a group. */
  readonly files = new Set<number>();
  #starting = { files: 0, rows: 0 };

  /** Undefined for an event that is not about a file of a group. */
  take(event: RunEvent): { line?: string } | undefined {
    if (event.type === 'file-ended') return this.files.delete(event.file) ? {} : undefined;
    if (event.type !== 'file-started') return undefined;
    if (event.groupSize === undefined) return void this.files.delete(event.file);
    this.files.add(event.file);
    const { files, rows } = (this.#starting = {
      files: this.#starting.files + 1,
      rows: this.#starting.rows + event.rows,
    });
    if (files < event.groupSize) return {};
    this.#starting = { files: 0, rows: 0 };
    return { line: `Loading ${plural(files, 'small file')} together: ${plural(rows, 'row')}` };
  }
}

/** Shows a run on stderr until it ends: bars on a terminal, and plain lines in a log. */
export async function showProgress(run: PreparedRun): Promise<void> {
  const live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const bars = live
    ? (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true })
    : undefined;
  const groups = new GroupLines();
  const downloadedBefore = new Map<number, number>();

  const timer = setInterval(
    () => {
      const lines = run.summary().files.flatMap((file, index) => {
        const progress = groups.files.has(index) ? undefined : measure(file);
        const from = file.status === 'downloading' ? (downloadedBefore.get(index) ?? 0) : 0;
        return progress ? progressLine(printable(file.name), progress, from, live) : [];
      });
      if (!bars) lines.forEach(log);
      else if (lines.length > 0)
        bars(lines.map((line) => line.slice(0, (process.stderr.columns || 80) - 1)).join('\n'));
      else bars.clear();
    },
    live ? TERMINAL_EVERY_MS : LOG_EVERY_MS,
  );

  run.subscribe((event) => {
    const grouped = groups.take(event);
    let line = grouped ? grouped.line : milestone(event, run);
    if (event.type === 'file-downloading' && !downloadedBefore.has(event.file)) {
      downloadedBefore.set(event.file, event.bytes);
      line = `Downloading ${run.summary().files[event.file].name}${event.totalBytes ? `: ${bytes(event.totalBytes)}` : ''}`;
    }
    if (line !== undefined || event.type === 'notice' || event.type === 'run-ended') bars?.clear();
    if (line !== undefined) log(line);
    logNotices(event);
    if (event.type === 'run-ended') clearInterval(timer);
  });
}
