import type { FileSummary, StageSeconds } from './summary.ts';

type Status = FileSummary['status'];

/** What the clocks showed when the file was last charged. */
interface Reading {
  seconds: number;
  writing: number;
  /** The files of a group share their time. */
  groupSize: number;
}

const STAGE_OF_STATUS: Partial<Record<Status, keyof StageSeconds>> = {
  downloading: 'download',
  staging: 'stage',
  committing: 'commit',
};

/** The files that have not ended, and the time that each spends in each status. No event has to visit them all. */
export class FileClocks {
  readonly #readings = new Map<FileSummary, Reading>();
  readonly #counts = new Map<Status, number>();
  #seconds = 0;
  /** The part of that during which encoded rows were waiting for the destination. */
  #writing = 0;

  advance(seconds: number, isWriting: boolean): void {
    this.#seconds += seconds;
    if (isWriting) this.#writing += seconds;
  }

  has(file: FileSummary): boolean {
    return this.#readings.has(file);
  }

  hasAny(status: Status): boolean {
    return (this.#counts.get(status) ?? 0) > 0;
  }

  add(file: FileSummary, groupSize: number = 1): void {
    this.#readings.set(file, { seconds: this.#seconds, writing: this.#writing, groupSize });
    this.#count(file, 1);
  }

  delete(file: FileSummary): void {
    const reading = this.#readings.get(file);
    if (!reading) return;
    this.#charge(file, reading);
    this.#readings.delete(file);
    this.#count(file, -1);
  }

  setStatus(
    file: FileSummary,
    status: Status,
    groupSize: number | undefined = this.#readings.get(file)?.groupSize,
  ): void {
    this.delete(file);
    file.status = status;
    this.add(file, groupSize);
  }

  /** Brings every file's figures up to now. */
  chargeAll(): void {
    for (const [file, reading] of this.#readings) this.#charge(file, reading);
  }

  #charge(file: FileSummary, reading: Reading): void {
    const seconds = (this.#seconds - reading.seconds) / reading.groupSize;
    const stage = STAGE_OF_STATUS[file.status];
    if (stage) file.stages[stage] += seconds;
    if (file.status === 'loading') file.stages.write += (this.#writing - reading.writing) / reading.groupSize;
    if (file.status !== 'waiting' && file.status !== 'downloading') file.seconds += seconds;
    reading.seconds = this.#seconds;
    reading.writing = this.#writing;
  }

  #count({ status }: FileSummary, change: number): void {
    this.#counts.set(status, (this.#counts.get(status) ?? 0) + change);
  }
}
