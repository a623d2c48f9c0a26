import { normalizeName } from './names.ts';
import { typePairs, type TypeOption } from './passthrough/declared-types.ts';
import { parseRenames, type NamesOption, type RenameOption } from './selection/name-lists.ts';
import type { SelectionFlags } from './selection/selection.ts';

/** The options of `run()` that a builder's steps can set, under the same names. */
export interface StepFlags extends SelectionFlags {
  readonly type?: TypeOption;
  readonly null?: string | readonly string[];
  readonly quote?: 'double' | 'none';
  readonly escape?: 'double' | 'backslash';
  readonly mode?: 'append' | 'replace' | 'merge';
  readonly key?: NamesOption;
  readonly orderBy?: string;
  readonly index?: string | readonly string[];
  readonly keepCopies?: boolean;
  readonly format?: 'delta' | 'parquet';
}

/** The later types, and the earlier ones of the columns that they do not name. `*` names every column. */
function overlayTypes(earlier: TypeOption, later: TypeOption): TypeOption {
  const pairs = typePairs(later);
  const named = new Set(pairs.map(([column]) => normalizeName(column)));
  const kept = typePairs(earlier).filter(([column]) => !named.has('*') && !named.has(normalizeName(column)));
  return [...kept, ...pairs].map((pair) => pair.join('='));
}

/** The later renames, and the earlier ones of the columns that they do not name. */
function overlayRenames(earlier: RenameOption, later: RenameOption): RenameOption {
  const pairs = parseRenames(later);
  const named = new Set(pairs.map(([from]) => normalizeName(from)));
  return Object.fromEntries([
    ...parseRenames(earlier).filter(([from]) => !named.has(normalizeName(from))),
    ...pairs,
  ]);
}

/** `--mode replace` sets a step's key aside, and `--key` a step's mode. */
function withoutOtherMode(steps: StepFlags, { mode, key }: StepFlags): StepFlags {
  if (key !== undefined) return { ...steps, mode: undefined };
  return mode === undefined || mode === 'merge' ? steps : { ...steps, key: undefined, orderBy: undefined };
}

/** Fills in the options that were not given from a pipeline's steps. `type` and `rename` are overridden column by column. */
export function withStepFlags<Options extends StepFlags>(given: Options, steps: StepFlags = {}): Options {
  const defaults = Object.entries(withoutOtherMode(steps, given)).filter(
    ([name]) => given[name as keyof StepFlags] === undefined,
  );
  return {
    ...given,
    ...Object.fromEntries(defaults),
    ...(given.type && steps.type ? { type: overlayTypes(steps.type, given.type) } : {}),
    ...(given.rename && steps.rename ? { rename: overlayRenames(steps.rename, given.rename) } : {}),
  };
}
