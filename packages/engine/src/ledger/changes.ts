import type { Commit, LoadWriter, SealedLoad } from '../destination.ts';
import {
  formatOf,
  type FileContent,
  type LedgerEntry,
  type Load,
  type LoadRange,
  type PendingLoad,
  type TableRecord,
} from './entry.ts';
import { ownsRowsIn, tableEntry } from './table-record.ts';
import { isSameContent } from './versions.ts';
import type { LedgerView } from './view.ts';

/** What an entry records of its file. */
export type FileRecord = Pick<
  LedgerEntry,
  'identity' | 'filename' | 'month' | 'origin' | 'location' | 'partOf'
>;

/** A commit is a list of these. */
export type LedgerChange = FileChange | { readonly type: 'set-table'; readonly table: TableRecord };

/** One thing that happens to one file. */
export type FileChange = { readonly file: FileRecord } &
  /** Records a load before its first row is written. Any other pending load of the file dies. */
  (
    | { readonly type: 'begin'; readonly pending: PendingLoad; readonly keepsError?: boolean }
    /** The pending load joins the table, and the loads that it `replaces` die. */
    | {
        readonly type: 'finish';
        readonly load: Load;
        readonly replaces: readonly string[];
        readonly writer: LoadWriter;
        readonly version?: string;
      }
    /** The pending load dies, if there is one. Earlier versions of the file stay. */
    | { readonly type: 'abandon'; readonly error?: string }
    /** All of the file's loads die. */
    | { readonly type: 'unload' }
    /** The source has a new version token for bytes that are loaded already. */
    | { readonly type: 'set-version'; readonly content: FileContent; readonly version: string }
    /** Loads leave the entry, for a `move-in` of the same commit. */
    | { readonly type: 'move-out'; readonly loads: readonly Load[] }
    /** Loads of no rows that the entry had die. */
    | { readonly type: 'move-in'; readonly loads: readonly Load[]; readonly isOverwritten?: boolean }
    | { readonly type: 'set-partly-merged' }
    | { readonly type: 'set-gone'; readonly gone?: LedgerEntry['gone'] }
  );

export interface PlannedCommit extends Omit<Commit, 'epoch'> {
  /** The loads that die in it, pending ones too. Their rows are yet to be swept. */
  readonly dead: readonly LoadRange[];
}

function describeFile({ identity, filename, month, origin, location, partOf }: FileRecord): FileRecord {
  return { identity, filename, month, origin, location, ...(partOf && { partOf }) };
}

/** An entry goes on describing the file whose rows the table holds, until another version commits. */
function startingEntry(file: FileRecord, stored: LedgerEntry | undefined): LedgerEntry {
  if (stored && stored.loads.length > 0) return stored;
  return {
    format: 1,
    ...describeFile(file),
    loads: [],
    dead: [],
    ...stored,
    ...describeFile(file),
  };
}

function finish(entry: LedgerEntry, change: FileChange & { type: 'finish' }, view: LedgerView): LedgerEntry {
  const { load, replaces, file, version } = change;
  if (entry.pending?.id !== load.id)
    throw new Error(`The load ${load.id} of ${file.filename} is not pending`);
  if (!load.restores) {
    const staying = view.liveLoads(entry).filter(({ id }) => !replaces.includes(id));
    return {
      ...entry,
      ...describeFile(file),
      version,
      loads: [...staying, load],
      pending: undefined,
      gone: undefined,
      isPartlyMerged: undefined,
    };
  }
  // Restored rows follow the load that suppressed them, in place of any that were restored before.
  const base = load.restores.load;
  const loads = entry.loads.flatMap((old) =>
    old.id === base ? [old, load] : old.restores?.load === base ? [] : [old],
  );
  return { ...entry, loads, pending: undefined };
}

/** Once the file has left its path, an interrupted or failed attempt at that path means nothing. */
function moveOut(entry: LedgerEntry, leaving: readonly Load[]): LedgerEntry {
  const loads = without(entry.loads, leaving);
  if (loads.at(-1) === entry.loads.at(-1)) return { ...entry, loads };
  return { ...entry, loads, version: undefined, pending: undefined, error: undefined, gone: undefined };
}

function applyChange(entry: LedgerEntry, change: FileChange, view: LedgerView): LedgerEntry {
  switch (change.type) {
    case 'begin':
      return { ...entry, pending: change.pending, error: change.keepsError ? entry.error : undefined };
    case 'finish':
      return finish(entry, change, view);
    case 'abandon':
      return { ...entry, pending: undefined, error: change.error };
    case 'unload':
      return {
        ...entry,
        loads: [],
        pending: undefined,
        version: undefined,
        error: undefined,
        gone: undefined,
        isPartlyMerged: undefined,
      };
    case 'move-out':
      return moveOut(entry, change.loads);
    case 'move-in':
      return {
        ...entry,
        ...describeFile(change.file),
        loads: [...view.liveLoads(entry).filter(({ read }) => read > 0), ...change.loads],
        version: undefined,
        error: undefined,
        gone: change.isOverwritten ? 'overwritten' : undefined,
      };
    case 'set-partly-merged':
      return { ...entry, isPartlyMerged: true };
    case 'set-gone':
      return { ...entry, gone: change.gone };
    case 'set-version':
      return describesNewestLoad(entry, change) ? { ...entry, version: change.version } : entry;
  }
}

/** A version token is only good for the newest load, and only to the kind of source that gave it. */
export function describesNewestLoad(
  entry: LedgerEntry,
  seen: { file: FileRecord; content: FileContent },
): boolean {
  const newest = entry.loads.at(-1);
  return entry.origin === seen.file.origin && newest !== undefined && isSameContent(newest, seen.content);
}

function rangeOf({ id, read, generation }: LoadRange): LoadRange {
  return generation === undefined ? { id, read } : { id, read, generation };
}

function livingLoads({ loads, pending }: LedgerEntry): readonly LoadRange[] {
  return pending ? [...loads, pending] : loads;
}

function without<T extends LoadRange>(loads: readonly T[], others: readonly LoadRange[]): T[] {
  const ids = new Set(others.map(({ id }) => id));
  return loads.filter(({ id }) => !ids.has(id));
}

/** Works out the commit that makes these changes, in order. It does no I/O, and leaves `view` as it is. */
export function planCommit(view: LedgerView, changes: readonly LedgerChange[]): PlannedCommit {
  const changed = new Map<string, LedgerEntry>();
  const sealed: SealedLoad[] = [];
  const dead: LoadRange[] = [];
  const table = changes.findLast((change) => change.type === 'set-table')?.table;
  const ownsRows = (load: LoadRange): boolean => ownsRowsIn(table ?? view.table, load);
  for (const change of changes) {
    if (change.type === 'set-table') continue;
    const { identity, filename } = change.file;
    const before = startingEntry(change.file, changed.get(identity) ?? view.entry(identity));
    const after = applyChange(before, change, view);
    const moved = change.type === 'move-out' ? change.loads : [];
    const dying = without(livingLoads(before), [...livingLoads(after), ...moved]);
    const toSweep = [...after.dead, ...dying].filter(ownsRows).map(rangeOf);
    changed.set(identity, { ...after, format: formatOf(after), dead: toSweep });
    dead.push(
      ...dying.map((load) => (ownsRows(load) ? rangeOf(load) : { ...rangeOf(load), ownsNoRows: true })),
    );
    if (change.type === 'finish') sealed.push({ ...rangeOf(change.load), filename, writer: change.writer });
  }
  const entries = [...changed.values()];
  const loadsBefore = entries.flatMap(({ identity }) => view.entry(identity)?.loads ?? []);
  const loadsAfter = entries.flatMap(({ loads }) => loads);
  return {
    entries: table ? [...entries, tableEntry(table)] : entries,
    add: without(sealed, dead),
    remove: without(loadsBefore, loadsAfter).filter(ownsRows).map(rangeOf),
    dead,
  };
}
