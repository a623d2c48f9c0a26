import { outputColumns, type NamedType } from '@tripline/core';
import type { LedgerView } from '../ledger/view.ts';
import { heldSchema } from '../settle-schema.ts';
import { storedColumns, type FileSideContext } from './file-side.ts';
import type { LoadState } from './loads.ts';
import type { Doubts, Replay } from './match-keyed.ts';
import type { Matching } from './records.ts';
import { nameCode } from './values/digest.ts';

export interface MatchPlan extends Pick<Replay, 'orders' | 'isUnique'> {
  readonly matching: Matching;
}

/** The columns that all loads have, where some have others, which a table that the user made fills with its defaults. */
async function commonColumns(
  loads: readonly LoadState[],
  context: FileSideContext,
): Promise<string[] | undefined> {
  const layouts: string[][] = [];
  for (const { load } of new Map(
    loads.map((state) => [`${state.load.definition} ${state.load.schema}`, state]),
  ).values()) {
    const config = await context.sources.configOf(load).catch(() => undefined);
    const own = config && outputColumns({ ...config.table, passthrough: heldSchema([load]) });
    if (own && load.loaded > 0) layouts.push(storedColumns(own, context).map(({ name }) => name));
  }
  const common = layouts.at(0)?.filter((name) => layouts.every((names) => names.includes(name))) ?? [];
  return layouts.some((names) => names.length > common.length)
    ? common.filter((name) => !context.ignored.includes(name))
    : undefined;
}

/** Chooses how rows are matched. It marks the loads that were merged by another key than the last. */
export async function planMatching(
  loads: readonly LoadState[],
  ledger: LedgerView,
  context: FileSideContext,
): Promise<MatchPlan> {
  const idColumn = context.stored.conversions.isBson ? '_id' : undefined;
  const isDisowned = loads.some(({ load }) => load.generation !== ledger.table.generation);
  const key = loads.findLast(({ merge }) => merge)?.merge?.key ?? (isDisowned ? ledger.table.key : undefined);
  if (!key) {
    const common = context.tableState?.columns && (await commonColumns(loads, context));
    return { matching: { key: common, orders: [], idColumn }, orders: loads.map(() => -1), isUnique: false };
  }
  for (const state of loads.filter(
    ({ merge }) => merge && merge.key.toSorted().join() !== key.toSorted().join(),
  )) {
    const reason = `it was merged by ${state.merge?.key.join(', ')}, and the table has since been merged by ${key.join(', ')}.`;
    state.uncompared = { cause: 'definition', reason };
  }
  const held = heldSchema(loads.map(({ load }) => load));
  const storedName = (name: string): string => {
    const all: NamedType[] = held.some((column) => column.name === name)
      ? [...held]
      : [...held, { name, type: { kind: 'null' } }];
    return storedColumns(all, context)[all.findIndex((column) => column.name === name)].name;
  };
  const orders = [...new Set(loads.flatMap(({ merge }) => merge?.orderBy ?? []))];
  return {
    matching: { key: key.map(storedName), orders: orders.map(storedName), idColumn },
    orders: loads.map(({ merge }) => orders.findIndex((name) => name === merge?.orderBy)),
    isUnique: true,
  };
}

/** The index of the first load after the last merge that cannot be replayed. The ledger drops a merge when its file merges again. */
function lastGap(loads: readonly LoadState[], ledger: LedgerView): number {
  const replayed = new Set(
    loads.flatMap(({ load, uncompared }) =>
      load.mode === 'merge' && !uncompared ? (load.generation ?? 0) : [],
    ),
  );
  let gap = (ledger.table.generation ?? 0) - 1;
  while (replayed.has(gap)) gap--;
  // A replacement that has a key ends its generation too, with no merge.
  const isBefore = ({ load }: LoadState): boolean =>
    (load.generation ?? 0) < gap ||
    ((load.generation ?? 0) === gap && !(load.mode === 'replace' && load.mergedBy));
  return loads.findLastIndex(isBefore) + 1;
}

/** `last` is a replay that assumed that the ledger accounts for every row. Where its counts are not the ledger's, it does not. */
export function replayFor(
  loads: readonly LoadState[],
  ledger: LedgerView,
  plan: MatchPlan,
  hasDefaults: boolean,
  last?: Replay,
): Replay {
  const hadOtherRows = ({ load, index, uncompared }: LoadState): boolean =>
    uncompared !== undefined || (last !== undefined && (load.inserted ?? Infinity) < last.inserted[index]);
  const doubts: Doubts = {
    lastGap: plan.isUnique ? lastGap(loads, ledger) : 0,
    hasOtherValues: hasDefaults || loads.some(hadOtherRows),
    outranked: loads.map(({ load, index }) => Math.max(0, (last?.applied[index] ?? 0) - load.loaded)),
  };
  const zeros = (): number[] => loads.map(() => 0);
  return {
    ...plan,
    loads,
    doubts,
    orderCodes: plan.matching.orders.map(nameCode),
    inserted: zeros(),
    applied: zeros(),
  };
}
