import { SUPERSEDED_RULE, TriplineError, UsageError, ruleNames, type TableDefinition } from '@tripline/core';
import { restoredRows } from '../duplicates/restored-rows.ts';
import type { TableAccess } from '../job.ts';
import type { LedgerEntry, Load } from '../ledger/entry.ts';
import { countLoads } from '../ledger/files.ts';
import type { LedgerView } from '../ledger/view.ts';
import { findEntry, type FileQuery } from '../unload.ts';
import type { RejectedRow } from './rejected-row.ts';

export interface RejectList {
  /** How many rows match, by the ledger. */
  readonly total: number;
  /** By file, then by row. They are read as they are asked for. */
  readonly rows: AsyncIterable<RejectedRow & { readonly file: string }>;
}

export interface RejectsOf {
  readonly definition: TableDefinition;
  readonly ledger: LedgerView;
  /** Absent when there is no local server yet. */
  readonly access?: TableAccess;
  readonly dataDir: string;
}

function countOf(loads: readonly Load[], rule: string | undefined): number {
  return Object.entries(countLoads(loads).rejected).reduce(
    (sum, [name, rows]) =>
      sum +
      ((rule ?? name) === name && (name !== SUPERSEDED_RULE || !loads.some(({ mode }) => mode)) ? rows : 0),
    0,
  );
}

interface RejectReader {
  readonly dataDir: string;
  read(loadId: string): Promise<Iterable<RejectedRow> | undefined>;
  isRestored(loadId: string, row: number): boolean;
}

async function* rowsOf(
  reader: RejectReader,
  entries: readonly LedgerEntry[],
  rule?: string,
): RejectList['rows'] {
  const elsewhere: string[] = [];
  for (const { filename: file, loads } of entries) {
    for (const load of loads.filter((candidate) => countOf([candidate], rule) > 0)) {
      const rows = await reader.read(load.id);
      if (!rows) elsewhere.push(file);
      for (const row of rows ?? [])
        if ((rule ?? row.rule) === row.rule && !reader.isRestored(load.id, row.row)) yield { file, ...row };
    }
  }
  if (elsewhere.length > 0) {
    throw new TriplineError(
      `The rejected rows of ${elsewhere.join(', ')} are not under ${reader.dataDir}. ` +
        'Give the --data-dir of the run that loaded them, or load them again with --force.',
    );
  }
}

/** A table's rejected rows: all of them, or those of one file or one rule. */
export async function listRejects(
  { definition, ledger, access, dataDir }: RejectsOf,
  { file, rule }: { readonly file?: FileQuery; readonly rule?: string },
): Promise<RejectList> {
  const entries = file ? [findEntry(ledger, file)] : ledger.entries;
  const loads = entries.flatMap((entry) => entry.loads);
  const rules = new Set([...ruleNames(definition), ...loads.flatMap((load) => Object.keys(load.rejected))]);
  if (rule !== undefined && !rules.has(rule))
    throw new UsageError(`There is no rule "${rule}". Choose from ${[...rules].join(', ')}.`);
  if (rule === SUPERSEDED_RULE && !definition.rules.some(({ name }) => name === rule))
    throw new UsageError(
      `Rows that lose a merge are counted as ${rule}, and are not kept. The table has the rows that won.`,
    );
  const reader: RejectReader = {
    dataDir,
    read: async (loadId) => access?.rejects.read(loadId),
    isRestored: access ? await restoredRows(access, entries) : () => false,
  };
  return { total: countOf(loads, rule), rows: rowsOf(reader, entries, rule) };
}
