import { widerType, type DataType, type NamedType } from '@tripline/core';
import type { LedgerEntry } from '@tripline/engine';
import type { OwnIdRule } from './own-ids.ts';

/** What a table's ledger adds to its documents. A collection that tripline never loaded has none of it. */
export interface LedgerFacts {
  /** The types that the loaded files had. One is used only where every document agrees with it. */
  readonly types: ReadonlyMap<string, DataType>;
  /** A pipeline with declared columns loaded the table, and such columns hold clock times. */
  readonly hasClockTimes: boolean;
  readonly ownIds: OwnIdRule;
}

export function ledgerFacts(entries: readonly LedgerEntry[]): LedgerFacts {
  const loads = entries
    .flatMap((entry) => [...entry.loads, ...(entry.pending ? [entry.pending] : [])])
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  const types = new Map<string, DataType>();
  for (const schema of new Set(loads.flatMap((load) => load.schema ?? []))) {
    for (const { name, type } of JSON.parse(schema) as NamedType[])
      types.set(name, widerType(types.get(name) ?? type, type) ?? type);
  }
  const about = entries.find((entry) => entry.about)?.about;
  const filesHaveIds =
    types.has('_id') || loads.some(({ hasIds }) => hasIds) || about?.key?.includes('_id') === true;
  const dead = entries.flatMap((entry) => entry.dead);
  return {
    types,
    hasClockTimes: loads.length > 0 && loads.every(({ hasDocuments }) => !hasDocuments),
    ownIds: {
      loads: filesHaveIds ? [] : [...loads, ...dead].map(({ id }) => id),
      isMerged: !filesHaveIds && about?.generation !== undefined,
    },
  };
}
