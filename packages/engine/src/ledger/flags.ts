import type { LedgerChange } from './changes.ts';
import type { TableRecord } from './entry.ts';
import type { LedgerView } from './view.ts';

/** The changes, with a run's flags added to the table's record if they begin a load. Flags that no load needs are dropped then. */
export function withFlags(
  view: LedgerView,
  changes: readonly LedgerChange[],
  own: TableRecord['flags'] = {},
): readonly LedgerChange[] {
  const held = view.table.flags;
  const set = changes.findLast((change) => change.type === 'set-table')?.table;
  const isNew = (definition: string): boolean =>
    Object.hasOwn(own, definition) && held?.[definition] !== own[definition];
  if (!changes.some((change) => change.type === 'begin' && isNew(change.pending.definition)))
    return set && held ? [...changes, { type: 'set-table', table: { ...set, flags: held } }] : changes;
  const used = new Set(
    view.entries.flatMap(({ loads, pending }) => [...loads, pending].map((load) => load?.definition)),
  );
  const kept = Object.entries(held ?? {}).filter(([definition]) => used.has(definition));
  return [
    ...changes,
    { type: 'set-table', table: { ...(set ?? view.table), flags: { ...Object.fromEntries(kept), ...own } } },
  ];
}
