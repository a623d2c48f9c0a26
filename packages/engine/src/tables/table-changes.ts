// An input such as a Delta table lists its own data files. Each has an entry in the ledger, and they commit together.
import { RunStoppedError } from '../errors.ts';
import { OTHER_DEFINITION, fingerprintDefinition } from '../fingerprint.ts';
import { sourceContext, type Job } from '../job.ts';
import { isUnloaded, type LedgerEntry } from '../ledger/entry.ts';
import type { LedgerView } from '../ledger/view.ts';
import type { InputFile, SourceTable, TableFile, TableVersion } from '../source.ts';

/** What a run has to do so that an input table's rows are those of its current version. */
export interface TableChange {
  readonly table: SourceTable;
  readonly version: number;
  /** The run's files that stand for it: its data files that are due or, with none, the table itself. */
  readonly files: readonly InputFile[];
  /** The entries of data files that it no longer has. */
  readonly leaving: readonly LedgerEntry[];
}

type TableJob = Pick<Job, 'source' | 'policy' | 'table' | 'readOptions' | 'emit' | 'signal'>;

/** Whether a data file's rows are in the table as its log now describes them. */
export function isPartLoaded({ identity, part }: InputFile, ledger: LedgerView): boolean {
  const entry = ledger.entry(identity);
  return entry?.version !== undefined && ledger.isSettled(entry) && part?.isLoadedAs(entry.version) === true;
}

function dataFile(file: TableFile, table: SourceTable): InputFile {
  return {
    name: file.name,
    // Two tables may share a file, and the user may have loaded it by its own name too.
    identity: `${table.identity}#${file.path}`,
    origin: 'user',
    location: `${table.location}/${file.path}`,
    part: { ...file, table },
    fetch: file.fetch,
  };
}

/** The identities under which the ledger knows the table: its own, and those of the paths that it has moved from. */
async function identitiesOf(table: SourceTable, ledger: LedgerView, job: TableJob): Promise<Set<string>> {
  const identities = new Set([table.identity]);
  const others = ledger.entries.flatMap(({ partOf, loads }) =>
    partOf?.id === table.id && partOf.identity !== table.identity && loads.length > 0 ? partOf : [],
  );
  for (const other of new Map(others.map((one) => [one.identity, one])).values()) {
    if (await job.source.isTableGone?.(other.location)) identities.add(other.identity);
    else {
      sourceContext(job).warn(
        `${table.name}: it has the same id as the table ${other.location}, which is loaded too. If one is a copy of ` +
          'the other, remove its rows with `tripline unload`.',
      );
    }
  }
  return identities;
}

/** A merge removes no row, and an append removes only those that it can find. */
function refuseUntracked(
  { table, version, files, leaving }: TableChange,
  ledger: LedgerView,
  job: TableJob,
): void {
  const merges = job.policy.mode === 'merge';
  const reloaded = files.flatMap(({ identity, part }) => {
    const entry = ledger.entry(identity);
    return entry && part && !(merges && part.isLoadedAs(entry.version ?? '')) ? entry : [];
  });
  const going = [...leaving, ...reloaded]
    .flatMap((entry) => ledger.liveLoads(entry))
    .filter(({ read }) => read > 0);
  const isUntracked = going.some((load) => !ledger.ownsRows(load));
  if (!isUntracked && !(merges && going.length > 0 && files.some(({ part }) => part))) return;
  const cause = isUntracked
    ? `those cannot be found again, since ${ledger.whyUntracked}`
    : 'a merge removes no row';
  throw new RunStoppedError(
    `${table.location}: loading its version ${version} takes out the rows of data files that were loaded before, and ${cause}. ` +
      "Nothing was loaded. Use --mode replace, which leaves the table with only this run's inputs.",
  );
}

/** As when a folder of Parquet files was loaded, and has since been converted to a table in place. */
function refuseLoadedAsFiles(
  { location }: SourceTable,
  files: readonly InputFile[],
  ledger: LedgerView,
): void {
  const paths = new Set(files.map((file) => file.location));
  const plain = ledger.entries.find(
    (entry) =>
      !entry.partOf &&
      (paths.has(entry.location) ||
        (entry.location.startsWith(`${location}/`) && entry.location.endsWith('.parquet'))) &&
      ledger.liveLoads(entry).length > 0,
  );
  if (!plain) return;
  throw new RunStoppedError(
    `${location}: ${plain.filename} in its folder was loaded as a plain file, so its rows would load twice. Nothing was ` +
      'loaded. Remove such files with `tripline unload` and that folder, or use --mode replace.',
  );
}

async function changeOf(
  input: InputFile,
  current: TableVersion,
  ledger: LedgerView,
  job: TableJob,
): Promise<TableChange> {
  const { identity, name, location } = input;
  const { id, version } = current;
  const table = { identity, name, location, id };
  const all = current.files.map((file) => dataFile(file, table));
  const reason =
    all.length > 0 ? `already loaded, at version ${version}` : `its version ${version} has no rows to load`;
  const itself: InputFile = { ...input, fetch: () => Promise.resolve({ kind: 'skipped', reason }) };
  // A replacement chooses for itself what stays.
  if (job.policy.mode === 'replace')
    return { table, version, files: all.length > 0 ? all : [itself], leaving: [] };

  if (job.policy.mode !== 'merge') refuseLoadedAsFiles(table, all, ledger);
  const isDue = (file: InputFile): boolean => job.policy.force || !isPartLoaded(file, ledger);
  const definition = fingerprintDefinition(job.table, job.readOptions);
  if (all.some((file) => !isDue(file) && ledger.entry(file.identity)?.loads[0].definition !== definition))
    sourceContext(job).warn(`${name}: ${OTHER_DEFINITION}`);
  const [own, live] = [await identitiesOf(table, ledger, job), new Set(all.map((file) => file.identity))];
  const leaving = ledger.entries.filter(
    (entry) =>
      entry.partOf && own.has(entry.partOf.identity) && !live.has(entry.identity) && !isUnloaded(entry),
  );
  const due = all.filter(isDue);
  const change = { table, version, files: due.length > 0 ? due : [itself], leaving };
  refuseUntracked(change, ledger, job);
  return change;
}

/** Reads the logs of the inputs that are tables, and puts each one's files in its place. It writes nothing. */
export async function expandTables(
  inputs: readonly InputFile[],
  ledger: LedgerView,
  job: TableJob,
): Promise<{ files: InputFile[]; tables: TableChange[] }> {
  const files: (readonly InputFile[])[] = [];
  const tables: TableChange[] = [];
  for (const input of inputs) {
    const current = await input.readTable?.(sourceContext(job)).catch((error: unknown) => ({ error }));
    if (!current) files.push([input]);
    else if ('error' in current)
      files.push([{ ...input, fetch: () => Promise.reject(current.error as Error) }]);
    else {
      const change = await changeOf(input, current, ledger, job);
      tables.push(change);
      files.push(change.files);
    }
  }
  if (tables.length > 0) job.emit({ type: 'files-expected', files: files.flat().length });
  return { files: files.flat(), tables };
}

/** The ledger without the loads that these changes remove or load again. Those have no say in the new files' columns. */
export function withoutLeaving(ledger: LedgerView, changes: readonly TableChange[]): LedgerView {
  const going = changes.flatMap(({ leaving, files }) => [
    ...leaving,
    ...files.flatMap(({ identity }) => ledger.entry(identity) ?? []),
  ]);
  return ledger.with(going.map((entry) => ({ ...entry, loads: [] })));
}
