import type { Emit, RunEvent } from '../events.ts';
import type { QueuedFile } from '../file-queue.ts';
import type { Job } from '../job.ts';
import { rowsRead } from '../ledger/versions.ts';
import type { RunFile } from '../listing.ts';
import { planFile, type FilePlan, type LoadPlan, type PlanContext } from '../plan-load.ts';

export interface DueFile {
  readonly queued: QueuedFile;
  readonly plan: LoadPlan;
}

export type Planned =
  | FilePlan
  /** It loads with the other files of its group. */
  | { readonly status: 'grouped' }
  | { readonly status: 'failed'; readonly error: unknown };

/** With fewer small files than this, a run gains too little to give up a lake file or a partition for each. */
const MIN_SMALL_FILES = 8;
/** Above these, a file's own commit costs less than its rows do. */
const SMALL_FILE_BYTES = 4 << 20;
const SMALL_LOAD_BYTES = 16 << 20;
/** Removing one file of a group rewrites or scans the others' rows, and a failed group is done again. */
const MAX_GROUP_FILES = 1000;
const MAX_GROUP_BYTES = 128 << 20;
/** The group's ledger entries are one document in MongoDB, which holds 16 MB. */
const MAX_ENTRY_BYTES = 4 << 20;
const BARE_ENTRY_BYTES = 1000;

function isDue({ comparison }: RunFile): boolean {
  return comparison !== undefined && 'replaces' in comparison;
}

/** A month is replaced whole, so it keeps a lake file or a partition of its own. */
function isSmall({ file, fetched }: RunFile): boolean {
  if (fetched?.kind !== 'ready' || file.month !== undefined) return false;
  return (fetched.plain ?? fetched.fingerprint).bytes <= SMALL_FILE_BYTES;
}

function bytesInFlight({ load, tasks }: LoadPlan): number {
  return rowsRead(load) * tasks.rowBytes;
}

function shapeOf({ binding: { table }, load }: LoadPlan): string {
  return `${load.synthetic} ${load.schema ?? JSON.stringify([table.passthrough, table.documents !== undefined])}`;
}

/** Holds events back until `release`, and passes later ones straight on. */
function holdEvents(emit: Emit): { readonly emit: Emit; release(): void } {
  let held: RunEvent[] | undefined = [];
  return {
    emit: (event) => void (held?.push(event) ?? emit(event)),
    release() {
      held?.forEach(emit);
      held = undefined;
    },
  };
}

/**
 * Plans a run's files in turn, and gathers the small ones that follow each other into groups. A file joins a group only
 * if it gives the table the same columns as the others, so its plan holds whether or not they load.
 */
export class FileGroups {
  readonly #job: Job;
  readonly #load: (files: readonly DueFile[]) => Promise<void>;
  readonly isEnabled: boolean;
  #files: DueFile[] = [];
  #rowBytes = 0;
  #entryBytes = 0;

  /** `load` is given each group. The files are closed after it. */
  constructor(files: readonly RunFile[], job: Job, load: (files: readonly DueFile[]) => Promise<void>) {
    const { destination, table, minSmallFiles = MIN_SMALL_FILES } = job;
    this.#job = job;
    this.#load = load;
    // With a key of either kind, a file's rows depend on those of the file before it.
    this.isEnabled =
      destination.openGroup !== undefined &&
      !table.merge &&
      !table.distinct &&
      files.filter((file) => isDue(file) && isSmall(file)).length >= minSmallFiles;
  }

  /** A file that comes back as `due` is the caller's to load, and every file before it has had its turn. */
  async plan(queued: QueuedFile, context: PlanContext): Promise<Planned> {
    const mayJoin = this.isEnabled && isSmall(queued);
    if (isDue(queued) && !mayJoin) await this.flush();
    const isTentative = isDue(queued) && this.#files.length > 0;
    const events = holdEvents(context.emit);
    if (!isTentative) events.release();
    const planned = await planFile(queued, { ...context, emit: events.emit }).catch(
      (error: unknown): Planned => ({ status: 'failed', error }),
    );
    if (planned.status !== 'due' || !mayJoin) {
      events.release();
      return planned;
    }

    const { plan } = planned;
    const fits = !plan.merge && bytesInFlight(plan) <= SMALL_LOAD_BYTES;
    if (isTentative && !(fits && shapeOf(plan) === shapeOf(this.#files[0].plan))) {
      // The group may change the table's columns, so this plan has to be made again after it.
      await plan.opened.close();
      await this.flush();
      return this.plan(queued, context);
    }
    events.release();
    if (!fits) return planned;
    this.#add({ queued, plan });
    if (this.#isFull) await this.flush();
    return { status: 'grouped' };
  }

  /** Loads the files that are waiting. */
  async flush(): Promise<void> {
    if (this.#files.length === 0) return;
    try {
      await this.#load(this.#files);
    } finally {
      await this.close();
    }
  }

  /** Gives up the files that are waiting. */
  async close(): Promise<void> {
    const files = this.#files;
    this.#files = [];
    this.#rowBytes = this.#entryBytes = 0;
    await Promise.all(files.map(({ plan }) => plan.opened.close()));
  }

  #add(file: DueFile): void {
    const { load } = file.plan;
    const loads =
      2 + (file.queued.comparison?.kind === 'grown' ? (file.queued.comparison.grownFrom?.length ?? 0) : 0);
    this.#files.push(file);
    this.#rowBytes += bytesInFlight(file.plan);
    this.#entryBytes += loads * (BARE_ENTRY_BYTES + (load.schema?.length ?? 0));
  }

  get #isFull(): boolean {
    return (
      this.#files.length >= MAX_GROUP_FILES ||
      this.#rowBytes >= Math.min(MAX_GROUP_BYTES, this.#job.memoryBytes / 2) ||
      this.#entryBytes >= MAX_ENTRY_BYTES
    );
  }
}
