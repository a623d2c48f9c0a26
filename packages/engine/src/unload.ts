import { TriplineError } from '@tripline/core';
import { restoreSuppressedRows } from './duplicates/restore.ts';
import type { Job } from './job.ts';
import { isUnloaded, type LedgerEntry } from './ledger/entry.ts';
import type { LedgerView } from './ledger/view.ts';
import { Loader } from './loader.ts';
import { withSession } from './session.ts';

/** A file as the user names it. */
export interface FileQuery {
  /** A month, a file's name, a path or a URL. */
  readonly text: string;
  /** The identity that `text` would have as an input. */
  readonly identity: string;
  /** Whether a file lies in the folder, or matches the glob, that `text` would be. */
  readonly within?: (entry: LedgerEntry) => boolean;
}

export interface Unloaded {
  /** The file's name, or the folder or glob as it was given. */
  readonly name: string;
  /** Of a folder or a glob: where each file was. */
  readonly files?: readonly string[];
  readonly removed: number;
  /** Rows of other files that were rejected as its duplicates, and are now loaded. */
  readonly restored: number;
}

export function findEntries(ledger: LedgerView, { text, identity }: FileQuery): LedgerEntry[] {
  const entries = ledger.entries.filter((entry) => !isUnloaded(entry));
  const exact = entries.find((entry) => entry.identity === identity || entry.identity === text);
  return exact ? [exact] : entries.filter(({ month, filename }) => month === text || filename === text);
}

/** Throws when the ledger has no such file, or several. */
export function findEntry(ledger: LedgerView, query: FileQuery): LedgerEntry {
  const { text } = query;
  const matches = findEntries(ledger, query);
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) {
    throw new TriplineError(
      `The ledger has no file or month ${text}. \`tripline status\` lists what it has.`,
    );
  }
  throw new TriplineError(
    `${text} could be ${matches.map((entry) => entry.identity).join(' or ')}. Give one of those.`,
  );
}

/** The one file that a query names or, where it names none, the files of its folder or glob. Throws when there are none. */
export function filesToUnload(ledger: LedgerView, query: FileQuery): LedgerEntry[] {
  const isWithin = (entry: LedgerEntry): boolean | undefined =>
    entry.partOf?.identity === query.identity || query.within?.(entry);
  const within = ledger.entries.filter((entry) => !isUnloaded(entry) && isWithin(entry));
  return within.length > 0 && findEntries(ledger, query).length === 0 ? within : [findEntry(ledger, query)];
}

/** Throws for a file whose rows are in the table, and cannot be found again. */
function refuseUntracked(files: readonly LedgerEntry[], ledger: LedgerView): void {
  const file = files.find((entry) => ledger.liveLoads(entry).some((load) => !ledger.ownsRows(load)));
  if (!file) return;
  throw new TriplineError(
    `${file.filename} cannot be unloaded: its rows cannot be found again, since ${ledger.whyUntracked}. Nothing was removed. ` +
      'Correct rows with --key, or load the files that should stay with --mode replace.',
  );
}

/** Removes files in one commit. `choose` sees the ledger under the table's lease. */
export function unloadFiles(
  request: Job,
  choose: (ledger: LedgerView) => readonly LedgerEntry[],
): Promise<Pick<Unloaded, 'removed' | 'restored'> & { readonly files: readonly LedgerEntry[] }> {
  return withSession(request, async (session) => {
    const { ledger, signal } = session;
    const job = { ...request, signal };
    // An unload that was interrupted has left its rows in a dead range.
    await ledger.sweep();
    const files = choose(ledger.view);
    refuseUntracked(files, ledger.view);
    const dying = await ledger.commit(files.map((file) => ({ type: 'unload', file })));
    const restored = await restoreSuppressedRows({ job, session, loader: new Loader(job, session) });
    return { files, removed: await ledger.sweep([...files.flatMap(({ dead }) => dead), ...dying]), restored };
  });
}
