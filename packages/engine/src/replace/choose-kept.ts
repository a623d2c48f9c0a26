import { fetchFile } from '../fetch-file.ts';
import { fingerprintDefinition } from '../fingerprint.ts';
import type { LedgerEntry, LoadRange } from '../ledger/entry.ts';
import { versionsOf } from '../ledger/versions.ts';
import type { LedgerView } from '../ledger/view.ts';
import { compareTogether, type ListingJob, type RunFile } from '../listing.ts';
import { probeEach } from '../load-queries.ts';

export interface ReplacementInputs<File extends RunFile> {
  /** The ledger with only the files that stay as they are. */
  readonly kept: LedgerView;
  /** Compared with that ledger, so each is unchanged, new or a copy. */
  readonly files: readonly File[];
}

/** Counts each load's rows in the table, by id. */
export type CountRows = (loads: readonly LoadRange[]) => Promise<ReadonlyMap<string, number>>;

function mayStay(entry: LedgerEntry, ledger: LedgerView, definition: string): boolean {
  const { loads } = entry;
  if (ledger.liveLoads(entry).length < loads.length || versionsOf(loads).length !== 1) return false;
  return loads.every((load) => ledger.ownsRows(load) && load.definition === definition);
}

/** Finds the inputs of `--mode replace` that need not load again: unchanged, and with all their rows in the table. */
export async function chooseKept<File extends RunFile>(
  inputs: readonly File[],
  ledger: LedgerView,
  job: ListingJob,
  countRows: CountRows,
): Promise<ReplacementInputs<File>> {
  const unchanged = inputs.flatMap(({ file, comparison }) =>
    comparison?.kind === 'unchanged' && !job.table.merge ? (ledger.entry(file.identity) ?? []) : [],
  );
  const definition = fingerprintDefinition(job.table, job.readOptions);
  const candidates = unchanged.filter((entry) => mayStay(entry, ledger, definition));
  const counts = await countRows(candidates.flatMap(({ loads }) => loads));
  const whole = candidates.filter(({ loads }) =>
    loads.every(({ id, loaded }) => (counts.get(id) ?? 0) === loaded),
  );
  // With a duplicate key, a file's rows depend on the other files, so either all stay or none does.
  const held = ledger.entries.filter(({ loads }) => loads.length > 0);
  const isAllSame = whole.length === inputs.length && whole.length === held.length;
  const kept = ledger.only(job.table.distinct && !isAllSame ? [] : whole);

  const files = await probeEach(inputs, async (input) =>
    input.fetched?.kind === 'unchanged' && !kept.entry(input.file.identity)
      ? { ...input, fetched: await fetchFile(input.file, kept, job) }
      : input,
  );
  return { kept, files: compareTogether(files, kept, job) };
}
