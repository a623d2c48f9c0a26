import { callsIn, expressionsOf } from '@tripline/core';
import { sourceContext, type Job } from './job.ts';
import type { LedgerChange } from './ledger/changes.ts';
import type { LedgerEntry } from './ledger/entry.ts';
import type { Ledger } from './ledger/ledger.ts';
import type { Listing } from './listing.ts';
import { moveChanges } from './moves.ts';

const MAX_NAMED = 3;

function count(n: number, noun: string): string {
  return `${n.toLocaleString('en-US')} ${noun}${n === 1 ? '' : 's'}`;
}

function listSome(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return names.slice(0, MAX_NAMED).join(', ') + more;
}

function goneWarning(gone: readonly LedgerEntry[]): string {
  const rows = gone.flatMap(({ loads }) => loads).reduce((sum, { loaded }) => sum + loaded, 0);
  const nameOf = ({ gone: how, identity, location, partOf }: LedgerEntry): string =>
    how === 'overwritten' ? `${identity} (overwritten)` : (partOf?.location ?? location);
  const names = [...new Set(gone.map(nameOf))];
  const noun = gone.some(({ partOf }) => partOf) ? 'loaded input' : 'loaded file';
  const [are, their] = names.length === 1 ? ['is', 'Its'] : ['are', 'Their'];
  return (
    `${count(names.length, noun)} ${are} gone: ${listSome(names)}. ${their} ${count(rows, 'row')} ` +
    `${rows === 1 ? 'stays' : 'stay'} in the table. \`tripline unload\` with a file's path removes that file's rows, and with a folder or a glob those of every file in it. ` +
    "--mode replace would remove every row that is not from this run's inputs."
  );
}

/** Warns of what the listing found beside its files. Each file is warned of once, since the run then records it. */
export function warnOfFolderChanges(
  { moves, gone, ledger }: Listing,
  job: Pick<Job, 'table' | 'emit' | 'signal'>,
): void {
  const context = sourceContext(job);
  const overwritten = new Set(
    moves.flatMap(({ to, isOverwritten }) => (isOverwritten && ledger.entry(to.identity)) || []),
  );
  const newlyGone = [...gone.filter((entry) => !entry.gone), ...overwritten];
  if (newlyGone.length > 0) context.warn(goneWarning(newlyGone));

  const renames = moves.filter(({ from, to }) => from.filename !== to.filename);
  if (renames.length === 0 || !expressionsOf(job.table).some((node) => callsIn(node, 'fileName').length > 0))
    return;
  const names = new Set(renames.map(({ from, to }) => `${from.filename} is now ${to.filename}`));
  context.warn(
    `${listSome([...names])}. Fields that are made from a file's name keep the old name in the rows that are loaded. ` +
      'Add --force to load those files again.',
  );
}

/** Makes the ledger follow the folder, before any file loads. No row changes. */
export async function recordFolderChanges(
  { moves, gone, files, tables }: Listing,
  ledger: Ledger,
): Promise<void> {
  await ledger.commitGroups(moveChanges(moves));
  const back = files.flatMap(({ file, comparison }) => {
    const entry = ledger.view.entry(file.identity);
    return comparison && entry?.gone ? [entry] : [];
  });
  const listed = new Set(tables.map(({ table }) => table.identity));
  const tablesBack = ledger.view.entries.filter(
    (entry) => entry.gone && entry.partOf && listed.has(entry.partOf.identity),
  );
  await ledger.commitAndSweep([
    ...gone
      .filter((entry) => !entry.gone)
      .map((file): LedgerChange => ({ type: 'set-gone', file, gone: 'deleted' })),
    ...[...new Set([...back, ...tablesBack])].map((file): LedgerChange => ({ type: 'set-gone', file })),
  ]);
}
