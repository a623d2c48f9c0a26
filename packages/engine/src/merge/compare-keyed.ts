import type { Comparison } from '../comparison.ts';
import type { Load } from '../ledger/entry.ts';
import { isSameContent, versionsOf } from '../ledger/versions.ts';
import type { LedgerView } from '../ledger/view.ts';
import type { ListedFile } from '../listed-file.ts';

/**
 * In a merge, a file is compared only with its own last version. Bytes that another path had, or that this one had
 * earlier, are merged again, since a price can go from 10 to 12 and back.
 */
function compareFile({ identity, content }: ListedFile, ledger: LedgerView, force: boolean): Comparison {
  const entry = ledger.entry(identity);
  const loads = ledger.liveLoads(entry);
  const last = versionsOf(loads).at(-1)?.tip;
  const isSame = !content || (last !== undefined && isSameContent(last, content));
  if (!content || (isSame && !force && !entry?.isPartlyMerged))
    return { kind: 'unchanged', definition: last?.definition, isProvisional: false };
  return {
    kind: isSame ? 'reload' : last ? 'changed' : 'new',
    replaces: loads.map(({ id }) => id),
    needsOnChange: false,
    isProvisional: false,
  };
}

const isAfter = (a: Load, b: Load): boolean =>
  a.generation === b.generation ? a.id > b.id : (a.generation ?? 0) > (b.generation ?? 0);

/** Nothing has been written to the table since this file was. */
function isLatestInput({ identity }: ListedFile, ledger: LedgerView): boolean {
  const own = ledger.liveLoads(ledger.entry(identity)).at(-1);
  if (!own || ledger.entries.some(({ isPartlyMerged }) => isPartlyMerged)) return false;
  return !ledger.live.some((load) => isAfter(load, own));
}

/** A pipe's bytes have no path to be the last version of, so they are skipped only where they are the latest input. */
export function compareKeyed(
  listing: readonly ListedFile[],
  ledger: LedgerView,
  force: boolean,
): Comparison[] {
  let hasWritten = false;
  return listing.map((file) => {
    const isSuperseded = file.isPiped === true && (hasWritten || !isLatestInput(file, ledger));
    const found = compareFile(file, ledger, force || isSuperseded);
    hasWritten ||= found.kind !== 'unchanged';
    return found;
  });
}
