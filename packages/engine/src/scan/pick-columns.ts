import { UsageError } from '@tripline/core';
import type { ScanRequest } from './contract.ts';

const MAX_NAMES_SHOWN = 40;

/** The columns that a scan reads: those of `select`, in its order, or else all but the ones that tripline added. */
export function pickColumns<Column extends { readonly name: string }>(
  columns: readonly Column[],
  select: readonly string[] | undefined,
  ownNames: readonly string[],
  mentions?: ScanRequest['mentions'],
): Column[] {
  if (mentions) {
    const words = new Set(mentions.names.map((name) => name.toLowerCase()));
    return columns.filter(
      ({ name }) => words.has(name.toLowerCase()) || (mentions.needsAll && !ownNames.includes(name)),
    );
  }
  if (!select) return columns.filter(({ name }) => !ownNames.includes(name));
  return [...new Set(select)].map((wanted) => {
    const found = columns.find(({ name }) => name === wanted);
    if (found) return found;
    const names = columns.slice(0, MAX_NAMES_SHOWN).map(({ name }) => name);
    const more = columns.length > names.length ? ` and ${columns.length - names.length} more` : '';
    throw new UsageError(
      `--select: the table has no column "${wanted}". It has ${names.join(', ') || 'none'}${more}.`,
    );
  });
}
