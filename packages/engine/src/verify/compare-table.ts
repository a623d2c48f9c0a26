// `verify --deep`: both sides become records of digests, which are matched one part at a time.
import { setImmediate } from 'node:timers/promises';
import { TriplineError } from '@tripline/core';
import { readLedger, type Verification } from '../audit.ts';
import type { TableAccess } from '../job.ts';
import type { LedgerView } from '../ledger/view.ts';
import type { Scanner, ScanExecutor } from '../scan/contract.ts';
import { retryFor } from '../session.ts';
import type { DeepVerification, ParsedType, UncomparedFile } from './contract.ts';
import { FileSide, type FileSideContext, type LoadSources } from './file-side.ts';
import { Findings } from './findings.ts';
import { listLoads, type LoadState } from './loads.ts';
import { matchKeyed, type Replay } from './match-keyed.ts';
import { matchPlain } from './match-plain.ts';
import { nameRows } from './name-rows.ts';
import { planMatching, replayFor, type MatchPlan } from './plan-matching.ts';
import { RecordSpill } from './record-spill.ts';
import { readColumns, readTable, searchTable, type TableReading } from './table-side.ts';
import type { TableSinkSpec } from './table-sink.ts';

export interface TableComparison {
  readonly access: TableAccess;
  readonly ledger: LedgerView;
  readonly counts: Pick<Verification, 'rows'>;
  readonly sources: LoadSources;
  readonly executor: ScanExecutor;
  openScanner(): Promise<Scanner>;
  /** A path in a folder that the caller removes. */
  scratchPath(name: string): Promise<string>;
}

/** About how many rows of both sides are matched at a time. */
const PART_ROWS = { plain: 250_000, keyed: 50_000 };
const MAX_PARTS = 2048;

export const NOTHING_COMPARED: DeepVerification = {
  result: 'equal',
  equal: 0,
  differing: 0,
  extra: 0,
  others: 0,
  undecided: 0,
  differences: [],
  uncompared: [],
  warnings: [],
};

const UNREPLAYED =
  'Some rows differ from their files, but a later merge may have changed them: its file cannot be compared, or has been merged again with other bytes.';

function uncomparedFiles(loads: readonly LoadState[]): UncomparedFile[] {
  const byFile = loads.flatMap(({ entry, uncompared }) =>
    uncompared
      ? [[`${entry.identity} ${uncompared.reason}`, { file: entry.filename, ...uncompared }] as const]
      : [],
  );
  return [...new Map(byFile).values()];
}

async function match(
  sides: readonly RecordSpill[],
  parts: number,
  loads: readonly LoadState[],
  plan: MatchPlan,
  { access, ledger }: TableComparison,
  hasDefaults: boolean,
): Promise<Findings> {
  const matchAll = async (replay?: Replay): Promise<Findings> => {
    const findings = new Findings();
    for (let part = 0; part < parts; part++) {
      await setImmediate();
      access.signal.throwIfAborted();
      if (replay) matchKeyed(sides[0], sides[1], part, replay, findings);
      else matchPlain(sides[0], sides[1], part, loads, findings);
    }
    return findings;
  };
  if (!plan.matching.key) return matchAll();
  const first = replayFor(loads, ledger, plan, hasDefaults);
  const findings = await matchAll(first);
  return findings.differing + findings.undecided === 0
    ? findings
    : matchAll(replayFor(loads, ledger, plan, hasDefaults, first));
}

async function compare(
  comparison: TableComparison,
  reading: TableReading,
  context: FileSideContext,
): Promise<DeepVerification> {
  const { ledger, counts } = comparison;
  const { stored, tableState, ignored } = context;
  const isBson = stored.conversions.isBson === true;
  const loads = listLoads(ledger, isBson);
  const plan = await planMatching(loads, ledger, context);
  const rows = loads.reduce((sum, { load }) => sum + load.loaded, counts.rows);
  const parts = Math.min(MAX_PARTS, 1 + Math.floor(rows / PART_ROWS[plan.matching.key ? 'keyed' : 'plain']));
  const sides = [
    new RecordSpill(await comparison.scratchPath('files'), parts),
    new RecordSpill(await comparison.scratchPath('table'), parts),
  ];
  try {
    const files = new FileSide(loads, plan.matching, context);
    await files.read(sides[0]);
    const spec: TableSinkSpec = {
      sink: 'verify',
      conversions: stored.conversions,
      matching: plan.matching,
      columns: context.columns.filter(({ name }) => files.columns.has(name) && !ignored.includes(name)),
      loadColumn: stored.loadColumn,
      loadIds: loads.map(({ load }) => load.id),
    };
    const isScanned = counts.rows > 0 && loads.some(({ uncompared }) => !uncompared);
    if (isScanned) await readTable(reading, spec, sides[1]);
    const findings = await match(sides, parts, loads, plan, comparison, tableState?.columns !== undefined);
    const differences = await nameRows(findings, {
      loads,
      files,
      isBson,
      hasLoadIds: isBson || stored.loadColumn !== undefined,
      search: async (search) => (isScanned ? searchTable(reading, spec, search) : []),
    });
    const { equal, differing, undecided, doubled, ownUnmatched, foreignUnmatched } = findings;
    // A changed row is unmatched on both sides, unless its key paired it.
    const changed = plan.isUnique
      ? 0
      : differing - differences.filter(({ kind }) => kind === 'missing').length;
    const extra = doubled + Math.max(0, ownUnmatched - changed);
    const others = Math.max(0, foreignUnmatched - Math.max(0, changed - ownUnmatched));
    const uncompared = uncomparedFiles(loads);
    const result =
      differing + extra > 0 ? 'different' : uncompared.length + undecided > 0 ? 'incomplete' : 'equal';
    return {
      result,
      equal,
      differing,
      extra,
      others,
      undecided,
      differences,
      uncompared,
      warnings: undecided > 0 ? [UNREPLAYED] : [],
    };
  } finally {
    for (const side of sides) side.close();
  }
}

const isServersOwn = (parsed?: ParsedType): boolean =>
  parsed?.kind === 'array' ? isServersOwn(parsed.item) : parsed?.kind === 'other';

/** Compares a table's values with its files'. It takes no lease, and writes nothing to the table. */
export async function compareTable(comparison: TableComparison): Promise<DeepVerification> {
  const { access, ledger, counts, sources, executor } = comparison;
  const { destination, signal } = access;
  const loadIds = (view: LedgerView): string =>
    view.entries.flatMap(({ loads }) => loads.map(({ id }) => id)).join();
  if (loadIds(ledger) === '') return NOTHING_COMPARED;
  const retry = retryFor(access);
  const stored = await retry(async () => destination.storedValues?.());
  if (!stored)
    throw new TriplineError(`The values of ${destination.address} cannot be compared. Leave out --deep.`);
  const tableState = await retry(async () => destination.describe?.());
  // A scan's warnings are about exports.
  const reading = { executor, signal, stored, warn() {}, openScanner: () => comparison.openScanner() };
  const scanned = counts.rows > 0 ? await readColumns(reading) : [];
  const columns = scanned.map((column) => ({ ...column, parsed: stored.parsedTypes?.get(column.name) }));
  const context = { access, sources, stored, tableState, columns, ignored: [] };

  let found = await compare(comparison, reading, context);
  const respelled = columns.filter(({ parsed }) => isServersOwn(parsed)).map(({ name }) => name);
  if (found.result === 'different' && respelled.length > 0) {
    const rest = await compare(comparison, reading, { ...context, ignored: respelled });
    const warning = `Some rows differ only in the text of ${respelled.join(' or ')}, which the server spells in its own way.`;
    found =
      rest.result === 'different'
        ? rest
        : {
            ...found,
            result: 'incomplete',
            differing: 0,
            extra: 0,
            others: rest.others,
            undecided: found.differing + found.undecided,
            warnings: [...found.warnings, warning],
          };
  }
  if (found.result !== 'equal' && loadIds(await readLedger(access)) !== loadIds(ledger))
    throw new TriplineError(
      `A run changed ${destination.address} during the comparison. Verify it again once that has ended.`,
    );
  return found;
}
