import { UsageError } from '@tripline/core';
import type { Inspection } from '@tripline/engine/inspect/inspect-files';
import type { TableListing } from '@tripline/history/tables/list';
import { INSPECT_OPTIONS, type InspectOptions, type TablesOptions } from './options.ts';
import { resolveCommandSettings } from './settings.ts';

export type { Inspection, TableListing };

function refuseOthers(caller: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new UsageError(`${caller}() takes an object of options: ${names.join(', ')}.`);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${caller}() has no option "${unknown}". Its options are ${names.join(', ')}.`);
}

/** Every table that was loaded from a data folder. It reaches no server. */
export async function tables(options: TablesOptions = {}): Promise<TableListing[]> {
  refuseOthers('tables', options, ['dataDir']);
  const { knownTables, listingOf } = await import('@tripline/history/tables/list');
  return (await knownTables(resolveCommandSettings(options).dataDir)).map(listingOf);
}

/** What `load` would find in some files. A file that cannot be read has an `error`. It needs no server, and keeps nothing. */
export async function inspect(options: InspectOptions): Promise<Inspection> {
  refuseOthers('inspect', options, [...INSPECT_OPTIONS, 'inputs', 'limit', 'dataDir', 'signal']);
  return (await import('./inspect.ts')).inspectInputs(options);
}
