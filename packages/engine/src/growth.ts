import { TriplineError } from '@tripline/core';
import { bindFile } from './bind-file.ts';
import type { Binder, BoundFile } from './binder.ts';
import type { OpenFile } from './format.ts';
import type { Load } from './ledger/entry.ts';
import { plainBytes } from './ledger/versions.ts';

export interface GrownFile {
  readonly opened: OpenFile;
  /** The loads whose bytes it begins with, oldest first. */
  readonly chain: readonly Load[];
  /** The digest of the pipeline that loads it now. */
  readonly definition: string;
  /** Opens its first bytes as a file of their own. */
  openPrefix(bytes: number): Promise<OpenFile>;
}

export type Growth =
  /** The rows after `base` are to load, in place of `replaces`. With no base, that is all of them. */
  | { readonly base?: Load; readonly replaces: readonly string[]; readonly bound: BoundFile }
  /** Why the new rows cannot load by themselves. */
  | { readonly obstacle: string };

/** The last load that ends where a row does. A later one has read half of a line, or part of a quoted field. */
async function lastWholeLoad({ opened, chain }: GrownFile): Promise<Load | undefined> {
  for (const load of chain.toReversed())
    if (load.read > 0 && (await opened.rowsBefore?.(plainBytes(load).bytes)) === load.read) return load;
  return undefined;
}

function readsAlike({ prepared: before }: BoundFile, { prepared: now }: BoundFile): boolean {
  return (
    before.layout === now.layout &&
    before.columns.every(({ reading: old = {} }, i) => {
      const { dateOrder = old.dateOrder, decimal = old.decimal } = now.columns[i].reading ?? {};
      return (old.dateOrder ?? dateOrder) === dateOrder && (old.decimal ?? decimal) === decimal;
    })
  );
}

/** Binds the file beside its earlier rows. Undefined when those would be read another way now, or have other types. */
async function bindBeside(file: GrownFile, base: Load, binder: Binder): Promise<BoundFile | undefined> {
  const warnings: string[] = [];
  let prefix: OpenFile | undefined;
  try {
    const bound = await bindFile(file.opened, { ...binder, warn: (message) => warnings.push(message) });
    prefix = await file.openPrefix(plainBytes(base).bytes);
    if (!readsAlike(await bindFile(prefix, { ...binder, settleInRun: undefined, warn() {} }), bound))
      return undefined;
    for (const warning of warnings) binder.warn(warning);
    return bound;
  } catch (error) {
    // If the file itself is at fault, loading it whole fails in the same way.
    if (error instanceof TriplineError) return undefined;
    throw error;
  } finally {
    await prefix?.close();
  }
}

/** Finds which rows of a grown file are new. `binder.beside` includes the file's own loads. */
export async function planGrowth(file: GrownFile, binder: Binder): Promise<Growth> {
  const { chain, opened } = file;
  if (!opened.rowsBefore) return { obstacle: 'it is not a text file' };
  if (binder.table.distinct) return { obstacle: 'the pipeline compares all of its rows for duplicates' };
  const base = await lastWholeLoad(file);
  const replaces = chain.slice(base ? chain.indexOf(base) + 1 : 0).map(({ id }) => id);
  const beside = binder.beside.filter(({ id }) => !replaces.includes(id));
  if (!base) return { replaces, bound: await bindFile(opened, { ...binder, beside }) };
  if (base.definition !== file.definition)
    return { obstacle: 'it was loaded with other columns, rules, fields, lookups or read options' };
  const bound = await bindBeside(file, base, { ...binder, beside });
  return bound ? { base, replaces, bound } : { obstacle: 'the new rows change how the old ones are read' };
}
