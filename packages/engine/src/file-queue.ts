import type { Comparison } from './comparison.ts';
import { fetchFile, type FetchedFile } from './fetch-file.ts';
import { isSameContent } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import { compareAlone, contentOf, type Listing, type ListingJob, type RunFile } from './listing.ts';
import type { FetchContext, InputFile } from './source.ts';

/** A file whose turn has come. */
export interface QueuedFile {
  /** Its index in the run. */
  readonly index: number;
  readonly file: InputFile;
  readonly fetched: FetchedFile;
  readonly comparison?: Comparison;
}

const PROGRESS_EVERY_MS = 100;

function downloadProgress(index: number, { emit }: ListingJob): FetchContext['progress'] {
  let reportedAt = -Infinity;
  return (bytes, totalBytes) => {
    if (performance.now() - reportedAt < PROGRESS_EVERY_MS && bytes !== totalBytes) return;
    reportedAt = performance.now();
    emit({ type: 'file-downloading', file: index, bytes, totalBytes });
  };
}

async function* allFiles({ files, later }: Listing): AsyncGenerator<RunFile> {
  yield* files;
  for await (const file of later) yield { file };
}

/** The run's files in turn, and whether what the run's comparison said of each still holds when its turn comes. */
export class FileQueue {
  readonly #listing: Listing;
  readonly #ledger: LedgerView;
  readonly #asCompared: LedgerView;
  readonly #job: ListingJob;
  /** A file has had its turn that the run's comparison did not foresee, so later comparisons may not hold. */
  #isStale = false;

  constructor(listing: Listing, ledger: LedgerView, job: ListingJob) {
    this.#listing = listing;
    this.#ledger = ledger;
    this.#asCompared = ledger.with([]);
    this.#job = job;
  }

  /** The next file downloads while the caller loads this one. `atEnd` comes after the last, also if the source fails. */
  async *files(atEnd?: () => Promise<void>): AsyncGenerator<QueuedFile> {
    const job = this.#job;
    const files = allFiles(this.#listing);
    const fetchNext = async (index: number): Promise<QueuedFile | undefined> => {
      const next = await files.next();
      job.signal.throwIfAborted();
      if (next.done) return undefined;
      const { file, comparison } = next.value;
      job.emit({ type: 'file-found', file: index, name: file.name, month: file.month });
      const fetched =
        next.value.fetched ?? (await fetchFile(file, this.#ledger, job, downloadProgress(index, job)));
      if (fetched.kind !== 'failed') job.emit({ type: 'file-fetched', file: index });
      return { index, file, fetched, comparison };
    };
    for (let ahead = fetchNext(0); ;) {
      const queued = await ahead.catch(() => undefined);
      if (!queued) {
        job.signal.throwIfAborted();
        await atEnd?.();
        return void (await ahead);
      }
      ahead = fetchNext(queued.index + 1);
      // It is awaited above, unless the caller has stopped by then.
      ahead.catch(() => {});
      yield queued;
    }
  }

  /** Whether its comparison holds, whatever becomes of the files before it. */
  async isCurrent(queued: QueuedFile): Promise<boolean> {
    const { comparison } = queued;
    if (!comparison) return queued.fetched.kind !== 'ready' && queued.fetched.kind !== 'unchanged';
    const holds = !comparison.isProvisional && (!this.#isStale || comparison.kind === 'moved');
    return holds && this.#hasSameEntry(queued) && !(await isOutdated(queued));
  }

  /** Compares it with the ledger as it is now. Every file before it must have had its turn. */
  async compareAgain(queued: QueuedFile): Promise<QueuedFile> {
    if (this.#isStillCopy(queued)) return queued;
    const { file, comparison } = queued;
    const mustFetch = await isOutdated(queued);
    const fetched = mustFetch ? await fetchFile(file, this.#ledger, this.#job) : queued.fetched;
    this.#isStale ||= mustFetch || (!comparison && fetched.kind === 'ready');
    return { ...queued, fetched, comparison: compareAlone({ file, fetched }, this.#ledger, this.#job) };
  }

  /** Restoring suppressed rows adds a load to the entry of a file whose turn has not come. */
  #hasSameEntry({ file }: QueuedFile): boolean {
    return this.#ledger.entry(file.identity) === this.#asCompared.entry(file.identity);
  }

  /** Spares a comparison with the whole ledger, for each of a folder's many equal files. */
  #isStillCopy(queued: QueuedFile): boolean {
    const { file, fetched, comparison } = queued;
    if (comparison?.kind !== 'copy' || fetched.kind !== 'ready' || this.#ledger.entry(file.identity))
      return false;
    const content = contentOf(file, fetched, this.#job);
    return this.#ledger
      .liveLoads(this.#ledger.entry(comparison.original))
      .some((load) => isSameContent(load, content));
  }
}

/** It may have been hashed long ago, or been trusted by the version token of a load that has since been replaced. */
async function isOutdated({ fetched, comparison }: QueuedFile): Promise<boolean> {
  if (fetched.kind !== 'ready') return fetched.kind === 'unchanged' && comparison?.isProvisional === true;
  return (
    comparison !== undefined && 'replaces' in comparison && fetched.fingerprint.hasChanged().catch(() => true)
  );
}
