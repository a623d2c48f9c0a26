import { codeOf } from '@tripline/core';
import { compare, type RunComparison } from './compare.ts';
import type { Comparison } from './comparison.ts';
import {
  fetchBytes,
  hashFile,
  prefixLengths,
  type FetchJob,
  type FetchedFile,
  type ReadyFile,
} from './fetch-file.ts';
import { fingerprintDefinition } from './fingerprint.ts';
import { sourceContext, type Job } from './job.ts';
import type { FileContent, LedgerEntry } from './ledger/entry.ts';
import type { LedgerView } from './ledger/view.ts';
import { probeEach } from './load-queries.ts';
import type { FoundBytes, ListedFile, OldPaths } from './listed-file.ts';
import { HeldVersions } from './moves.ts';
import type { InputFile } from './source.ts';
import { findGoneTables, refuseTablesAsFiles } from './tables/departed-tables.ts';
import { expandTables, type TableChange } from './tables/table-changes.ts';

/** A file of the run, with what is known of it so far. */
export interface RunFile {
  readonly file: InputFile;
  /** Absent for a download that waits until the file before it is loading. */
  readonly fetched?: FetchedFile;
  /** Absent also where there are no bytes to compare, as for a month that is not published. */
  readonly comparison?: Comparison;
}

/** A run's files, compared with the ledger. */
export interface Listing extends Omit<RunComparison, 'files'> {
  /** In the order in which they load. */
  readonly files: readonly RunFile[];
  /** A host's catalogue chooses each file by how the last download went, so the rest of its files come one at a time. */
  readonly later: AsyncIterable<InputFile>;
  /** One for each input that is a table. Their files follow each other among `files`. */
  readonly tables: readonly TableChange[];
}

export type ListingJob = FetchJob & Pick<Job, 'source' | 'table' | 'readOptions' | 'tableState'>;

const SLOW_LISTING_MS = 3000;

const isRemote = ({ location }: InputFile): boolean => /^[a-z][a-z0-9+.-]+:\/\//i.test(location);

/** A web address cannot be listed, so a file there is never taken to have moved. */
const isOnWeb = ({ location }: InputFile): boolean => /^https?:\/\//i.test(location);

export function contentOf(
  file: InputFile,
  { fingerprint, plain }: ReadyFile,
  job: Pick<Job, 'table' | 'readOptions'>,
): FileContent {
  return {
    sha256: fingerprint.sha256,
    bytes: fingerprint.bytes,
    plain: plain && { sha256: plain.sha256, bytes: plain.bytes },
    lastByte: (plain ?? fingerprint).lastByte,
    definition: fingerprintDefinition(job.table, job.readOptions),
    folders: file.folders && JSON.stringify(file.folders),
  };
}

/** Undefined where there is nothing to compare with the ledger. */
function foundBytes({ file, fetched }: RunFile, job: ListingJob): FoundBytes | undefined {
  if (fetched?.kind !== 'ready') return fetched?.kind === 'unchanged' ? {} : undefined;
  return {
    content: contentOf(file, fetched, job),
    prefixes: (fetched.plain ?? fetched.fingerprint).prefixes,
  };
}

function listedFile(runFile: RunFile, job: ListingJob): ListedFile | undefined {
  const found = foundBytes(runFile, job);
  return found && { ...runFile.file, ...found };
}

/** Compares one file with the ledger as it is now. */
export function compareAlone(runFile: RunFile, ledger: LedgerView, job: ListingJob): Comparison | undefined {
  const listed = listedFile(runFile, job);
  return listed && compare([listed], ledger, job.policy).files[0];
}

/** Compares files that are all fetched with a ledger that has no file to move. */
export function compareTogether<File extends RunFile>(
  files: readonly File[],
  ledger: LedgerView,
  job: ListingJob,
): File[] {
  const listed = files.map((runFile) => listedFile(runFile, job));
  const found = compare(
    listed.filter((file) => file !== undefined),
    ledger,
    job.policy,
  ).files;
  let next = 0;
  return files.map((runFile, i) => ({ ...runFile, comparison: listed[i] && found[next++] }));
}

/** As when the lake lies in the input folder. A replacement refuses such an input instead, since it would delete it. */
function unlessOwn(file: InputFile, { tableState, policy }: ListingJob): InputFile {
  if (policy.mode === 'replace' || !tableState?.ownLocations?.has(file.location)) return file;
  const reason = "its rows are the destination table's own";
  return { ...file, readTable: undefined, fetch: () => Promise.resolve({ kind: 'skipped', reason }) };
}

async function findFiles(
  ledger: LedgerView,
  job: ListingJob,
): Promise<{ files: InputFile[]; later: Listing['later'] }> {
  const expect = (files: number): void => job.emit({ type: 'files-expected', files });
  const source = job.source.find({ ...sourceContext(job), known: ledger.known, expect });
  const found = source[Symbol.asyncIterator]();
  const files: InputFile[] = [];
  let next = found.next.bind(found);
  try {
    while (files.at(-1)?.origin !== 'host') {
      const result = await found.next();
      if (result.done) break;
      files.push(unlessOwn(result.value, job));
    }
  } catch (error) {
    // The files that a source found before it failed still load.
    next = () => Promise.reject(error as Error);
  }
  // The last file wins a merge, so the order of the arguments must not count.
  if (job.table.merge)
    files.sort(
      (a, b) =>
        Number(a.origin === 'host') - Number(b.origin === 'host') || (a.location < b.location ? -1 : 1),
    );
  return { files, later: { [Symbol.asyncIterator]: () => ({ next }) } };
}

/** Hashes the local files. Those in a bucket wait for their turn, unless one of them may be a loaded file that has moved. */
async function hashFiles(
  files: readonly InputFile[],
  ledger: LedgerView,
  job: ListingJob,
  fetchesAll: boolean,
): Promise<RunFile[]> {
  const fetchWhere = (wanted: (file: InputFile, i: number) => boolean): Promise<(Fetched | undefined)[]> =>
    probeEach([...files.entries()], async ([i, file]) =>
      wanted(file, i) ? fetchBytes(file, ledger, job) : undefined,
    );
  type Fetched = Awaited<ReturnType<typeof fetchBytes>>;

  const isLoaded = (file: InputFile): boolean => ledger.liveLoads(ledger.entry(file.identity)).length > 0;
  const first = await fetchWhere(
    (file) =>
      !isRemote(file) ||
      file.part !== undefined ||
      file.readTable !== undefined ||
      (!isOnWeb(file) && (fetchesAll || isLoaded(file))),
  );
  const inPlace = new Set(
    files.filter((_, i) => first[i]?.kind === 'unchanged').map(({ identity }) => identity),
  );
  const mayHaveMoved = ledger.entries.some(
    ({ identity, month, loads, partOf }) =>
      month === undefined && !partOf && loads.length > 0 && !inPlace.has(identity),
  );
  const lengths = prefixLengths(ledger.entries, ledger);
  const second = await fetchWhere(
    (file, i) => !first[i] && mayHaveMoved && !isOnWeb(file) && file.month === undefined,
  );
  return probeEach([...files.entries()], async ([i, file]) => {
    const fetched = first[i] ?? second[i];
    return { file, fetched: fetched && (await hashFile(file, fetched, lengths, job)) };
  });
}

/** With `wantsBytes`, a file that is still there is hashed. Without, only its absence is reported. */
async function checkOldPath(
  entry: LedgerEntry,
  wantsBytes: boolean,
  ledger: LedgerView,
  job: ListingJob,
): Promise<FoundBytes | 'gone' | undefined> {
  const there = await job.source.fileAt?.(entry);
  if (!there) return undefined;
  const file = { ...there, identity: entry.identity };
  const fetched = await fetchBytes(file, ledger, job);
  if (fetched.kind === 'failed')
    return ['ENOENT', 'ENOTDIR'].includes(String(codeOf(fetched.error))) ? 'gone' : undefined;
  if (!wantsBytes) return undefined;
  return foundBytes(
    { file, fetched: await hashFile(file, fetched, prefixLengths([entry], ledger), job) },
    job,
  );
}

/**
 * The loaded files that the run would be expected to list: those in its folders, and those with the name of a new file,
 * which may be the same file in a folder that has moved.
 */
function expectedEntries(files: readonly InputFile[], ledger: LedgerView, job: ListingJob): Set<LedgerEntry> {
  const named = new Set(files.map(({ identity }) => identity));
  const newNames = new Set(
    files
      .filter(
        ({ identity, month }) => month === undefined && ledger.liveLoads(ledger.entry(identity)).length === 0,
      )
      .map(({ name, folders }) => `${name}/${folders && JSON.stringify(folders)}`),
  );
  return new Set(
    ledger.entries.filter((entry) => {
      const newest = ledger.liveLoads(entry).at(-1);
      if (!newest || named.has(entry.identity) || entry.partOf) return false;
      // An inbox's file is known by another identity than its location, and is meant to be taken away.
      const hasNamesake =
        entry.identity === entry.location && newNames.has(`${entry.filename}/${newest.folders}`);
      return hasNamesake || (!entry.gone && job.source.covers?.(entry.location));
    }),
  );
}

/** Looks for the loaded files that the run should have listed, and for those whose bytes it has under another path. */
async function checkOldPaths(
  listed: readonly ListedFile[],
  expected: ReadonlySet<LedgerEntry>,
  ledger: LedgerView,
  job: ListingJob,
): Promise<OldPaths> {
  const held = new HeldVersions(ledger);
  const seen = new Set(listed.map(({ identity }) => identity));
  const originals = new Set(
    listed
      .flatMap((file) => held.foundIn(file).map(({ entry }) => entry))
      .filter(({ identity }) => !seen.has(identity)),
  );
  const found = await probeEach([...new Set([...originals, ...expected])], async (entry) => {
    const old = await checkOldPath(entry, originals.has(entry), ledger, job);
    return old ? [[entry.identity, old] as const] : [];
  });
  return new Map(found.flat());
}

/** Lists a run's files, and compares them with the ledger. It writes nothing. With `fetchesAll`, only web addresses wait. */
export async function listRun(
  ledger: LedgerView,
  job: ListingJob,
  { fetchesAll = false }: { readonly fetchesAll?: boolean } = {},
): Promise<Listing> {
  const { files: inputs, later } = await findFiles(ledger, job);
  const appends = (job.policy.mode ?? 'append') === 'append';
  if (appends) refuseTablesAsFiles(inputs, ledger);
  const { files, tables } = await expandTables(inputs, ledger, job);
  const notice = 'Reading the files, to compare them with the ledger.';
  const timer =
    files.length > 1 ? setTimeout(() => sourceContext(job).info(notice), SLOW_LISTING_MS) : undefined;
  try {
    // A table that takes its columns from its files needs all of them before the first loads.
    const sharesSchema = files.length > 1 && job.table.carriesAll === true && !job.table.mixesLayouts;
    const hashed = await hashFiles(files, ledger, job, fetchesAll || sharesSchema);
    const listed = hashed.map((runFile) => listedFile(runFile, job));
    const known = listed.filter((file) => file !== undefined);
    // Only an append follows files that have moved or gone.
    const expected = appends ? expectedEntries(files, ledger, job) : new Set<LedgerEntry>();
    const oldPaths = appends ? await checkOldPaths(known, expected, ledger, job) : undefined;
    job.signal.throwIfAborted();
    const comparison = compare(known, ledger, job.policy, oldPaths);
    let next = 0;
    const compared = hashed.map((runFile, i) => ({
      ...runFile,
      comparison: listed[i] && comparison.files[next++],
    }));
    const waits = ({ comparison: found }: RunFile): number =>
      Number(found?.kind === 'copy' && found.waits === true);
    const gone = comparison.gone
      .filter(({ identity }) => expected.has(ledger.entry(identity) as LedgerEntry))
      .concat(appends ? await findGoneTables(tables, ledger, job.source) : []);
    return { ...comparison, gone, files: compared.sort((a, b) => waits(a) - waits(b)), later, tables };
  } finally {
    clearTimeout(timer);
  }
}
