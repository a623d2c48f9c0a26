import { UsageError, parseNames, type MergeKey, type NamesOption } from '@tripline/core';
import type { IndexSpec } from './modes.ts';
import type { OnChange } from './source.ts';

export type Mode = 'append' | 'replace' | 'merge';

/** What a run does with files and rows that the table has already. */
export interface Policy {
  readonly force: boolean;
  readonly onChange?: OnChange;
  /** Without one, a table that has a key merges by it, and any other appends. */
  readonly mode?: Mode;
  readonly merge?: Partial<MergeKey>;
  /** A file loads although another has the same bytes. */
  readonly keepCopies?: boolean;
  readonly indexes?: readonly IndexSpec[];
  /** A file's `_id` is the key, unless the run or the table has another. */
  readonly idIsKey?: boolean;
  /** A whole document keeps its `_id`, whatever the key. The engine fills this in, and `tableKey`. */
  readonly keepsDocumentIds?: boolean;
  /** The key that a table which is being replaced has had. */
  readonly tableKey?: readonly string[];
  /** The user has named the table, so it may be replaced although tripline did not make it. */
  readonly isTableExplicit?: boolean;
}

/** As the user gave them. Each is the flag of the same name. */
export interface PolicyOptions {
  readonly force?: boolean;
  readonly onChange?: OnChange;
  readonly mode?: Mode;
  readonly key?: NamesOption;
  readonly orderBy?: string;
  readonly keepCopies?: boolean;
  readonly index?: string | readonly string[];
}

function keyColumns(flag: string, given: NamesOption): string[] {
  const names = parseNames(flag, given);
  if (names.length === 0) throw new UsageError(`${flag} needs the name of a column.`);
  return names;
}

function parseIndex(given: string): IndexSpec {
  const unique = typeof given === 'string' && given.startsWith('unique:');
  return { columns: keyColumns('--index', unique ? given.slice('unique:'.length) : given), unique };
}

function parseMode({ mode, key, orderBy, onChange }: PolicyOptions): Mode | undefined {
  if (mode !== undefined && !['append', 'replace', 'merge'].includes(mode))
    throw new UsageError(`--mode must be append, replace or merge, not ${mode}.`);
  const mergeFlag = key !== undefined ? '--key' : orderBy !== undefined ? '--order-by' : undefined;
  if (mergeFlag && mode !== undefined && mode !== 'merge')
    throw new UsageError(`${mergeFlag} is for merging, so it cannot go with --mode ${mode}. Leave one out.`);
  if (mode === 'replace' && onChange === 'append')
    throw new UsageError('--mode replace keeps no old version of a file, so leave out --on-change append.');
  return key === undefined ? mode : 'merge';
}

export function parsePolicy(options: PolicyOptions): Policy {
  const { onChange, force = false, key, orderBy, keepCopies, index = [] } = options;
  if (onChange !== undefined && !['replace', 'append'].includes(onChange))
    throw new UsageError(`--on-change must be replace or append, not ${onChange}.`);
  const order = orderBy === undefined ? [] : keyColumns('--order-by', orderBy);
  if (order.length > 1) throw new UsageError(`--order-by takes one column, not ${order.join(', ')}.`);
  return {
    force,
    onChange,
    mode: parseMode(options),
    merge: { key: key === undefined ? undefined : keyColumns('--key', key), orderBy: order.at(0) },
    keepCopies,
    indexes: [index].flat().map(parseIndex),
  };
}
