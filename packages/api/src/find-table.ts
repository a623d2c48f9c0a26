import { UsageError, messageOf } from '@tripline/core';
import { createStore } from '@tripline/destinations/choose-store';
import { resolveOutageMs, sourceContext, type Emit } from '@tripline/engine';
import { soleTable, suggestTables, tablesNamed } from '@tripline/history/tables/choose';
import { knownTables } from '@tripline/history/tables/list';
import { keyOf, type KnownTable } from '@tripline/history/tables/record';
import { aroundTable, hasLedger, holdsFiles } from '@tripline/sources';
import type { ReadOptions } from './options.ts';
import { PIPELINE_NAMES } from './pipelines.ts';
import { DESTINATIONS } from './registry.ts';
import { resolveCommandSettings } from './settings.ts';
import { keptIf, resolveTarget, type Target } from './target.ts';

/** A command wants a table's rows, whoever wrote them, or its ledger, or to take a file out. */
export type Purpose = 'rows' | 'ledger' | 'unload';

async function tablesAt(address: string, tables: KnownTable[], options: ReadOptions): Promise<KnownTable[]> {
  const settings = {
    ...resolveCommandSettings(options),
    outageMs: resolveOutageMs(options),
    clustered: true,
  };
  const store = await createStore(DESTINATIONS, address, options.from ? '--from' : '--to', settings);
  try {
    return tables.filter((table) => {
      const place = store.kind === table.kind && store.placeOf?.(table.storeName);
      return place && keyOf({ ...table, ...place }, settings.dataDir) === keyOf(table, settings.dataDir);
    });
  } finally {
    await store.close();
  }
}

async function targetOf(
  known: KnownTable,
  options: ReadOptions,
  purpose: Purpose,
  emit: Emit,
): Promise<Target> {
  const { name, pipeline, layer } = known;
  const to = options.to ?? known.address;
  const isBuiltIn = !known.isOwnPipeline && PIPELINE_NAMES.includes(pipeline);
  const asRun = layer
    ? { table: known.prefix, lake: options.lake ?? known.lake, to: layer === 'warehouse' ? to : undefined }
    : { table: name, to };
  const own = isBuiltIn && aroundTable(await resolveTarget({ ...options, pipeline, ...asRun }, emit), known);
  // The history does not tell a built-in from a user's pipeline that extends it.
  const isSure = own && !known.isFromHistory && !known.isAuxiliary && layer !== 'bronze';
  if (purpose === 'unload' && known.unloadsByPipeline && !isSure)
    throw new UsageError(
      `${name} is filled by the pipeline ${pipeline}, which has to take part in an unload. Name the pipeline or its module instead.`,
    );
  if (own) return purpose === 'unload' ? { ...own, tables: own.allTables!, named: undefined } : own;
  const plain = await resolveTarget({ ...options, pipeline: 'copy', table: name, to }, emit);
  return aroundTable(plain, { ...known, layer: undefined })!;
}

/** Opens a table at the address that the data folder remembers, which has no password. */
async function recall(
  known: KnownTable,
  options: ReadOptions,
  purpose: Purpose,
  emit: Emit,
): Promise<Target> {
  const { name, kind, address, where, lacks } = known;
  const advice = `${name} is in ${where}. The data folder keeps no ${lacks ?? 'password'}, so give the whole address with --from.`;
  if (lacks && !DESTINATIONS.find((type) => type.name === kind)?.findsLogin?.(known))
    throw new UsageError(advice);
  const target = await targetOf(known, { ...options, to: undefined }, purpose, emit);
  if (!DESTINATIONS.some((type) => type.isSharedServer?.(address))) return target;
  return keptIf(target, () =>
    hasLedger(target).catch((error: unknown) => {
      if (!/password|authenticat/i.test(messageOf(error))) throw error;
      throw new UsageError(`${messageOf(error)}\n${advice}`);
    }),
  );
}

/** The target for a word that names no pipeline. `options.to` is the address that the user gave, by either flag. */
export async function findTable(
  word: string,
  options: ReadOptions,
  purpose: Purpose,
  emit: Emit,
): Promise<Target> {
  const { to, isToInherited } = options;
  const all = await knownTables(resolveCommandSettings(options).dataDir);
  const named = tablesNamed(all, word);
  const there =
    to === undefined || named.length === 0 ? undefined : soleTable(await tablesAt(to, named, options));
  if (there) return targetOf(there, options, purpose, emit);

  // TRIPLINE_TO says where loads go, and may have been set since this table's. An unload takes no such guess.
  const known = to === undefined || (isToInherited && purpose !== 'unload') ? soleTable(named) : undefined;
  if (known) {
    const target = await recall(known, options, purpose, emit);
    if (to !== undefined)
      sourceContext(target).info(
        `Reading ${word} in ${known.where}, where it was loaded, and not at TRIPLINE_TO.`,
      );
    return target;
  }

  const unknown = new UsageError(
    `There is no pipeline "${word}", and no table of that name${to === undefined ? '' : ' at that address'}. ${suggestTables(all, word)} ` +
      `The pipelines are ${PIPELINE_NAMES.join(', ')}, or the path of a .ts or .js module. For a table elsewhere, give --from or its --data-dir.`,
  );
  if (word.includes(':')) throw unknown;
  const target = await resolveTarget({ ...options, pipeline: 'copy', table: word }, emit);
  return keptIf(target, async () => {
    // A user who may read only the table has no right to the ledger. The scanner says if a server has no such table.
    const exists =
      purpose === 'rows' && to !== undefined ? await holdsFiles(target.main) : await hasLedger(target);
    if (exists === false) throw unknown;
  });
}
