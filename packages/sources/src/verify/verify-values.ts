import { TriplineError } from '@tripline/core';
import { sourceContext, type JobConfig, type Load, type Verification } from '@tripline/engine';
import { fingerprintDefinition } from '@tripline/engine/fingerprint';
import { NOTHING_COMPARED, compareTable } from '@tripline/engine/verify/compare-table';
import type { DeepVerification } from '@tripline/engine/verify/contract';
import { Uncomparable } from '@tripline/engine/verify/loads';
import { StagingFolder, sweepStaging } from '@tripline/storage/staging';
import { sourceOf } from '../inputs.ts';
import { VALUE_FLAGS, type LoadFlags } from '../load-flags.ts';
import { resolveReferences } from '../lookups/references.ts';
import type { LoadedTable } from '../table-ledgers.ts';
import { LoadedFiles } from './loaded-files.ts';
import type { Rereading } from './rereading.ts';

const NO_FLAGS: LoadFlags = Object.fromEntries(VALUE_FLAGS.map((name) => [name, undefined]));

/** Compares one table's values with its files', each read with the flags whose definition has its load's digest. */
export async function verifyValues(
  { table, access, ledger, isSample }: LoadedTable,
  counts: Verification,
  rereading: Rereading,
): Promise<DeepVerification> {
  if (!access) return NOTHING_COMPARED;
  const { target, executor, stagingDir } = rereading;
  const context = sourceContext(access);
  const recordedFor = ({ definition }: Load): LoadFlags =>
    JSON.parse(ledger.table.flags?.[definition] ?? '{}') as LoadFlags;

  async function configWith(flags: LoadFlags): Promise<JobConfig> {
    const [shaped, resources] = await rereading.withFlags(flags);
    const own =
      shaped.tables.find(({ name, layer }) => name === table.name && layer === table.layer) ?? table;
    const references = await resolveReferences(own.definition, shaped, resources, { ...context, warn() {} });
    return resources.jobConfig({ ...own, store: table.store }, sourceOf([]), references);
  }

  async function findConfig(load: Load): Promise<JobConfig> {
    const recorded = recordedFor(load);
    // The user's lookup may be a recorded one that has moved.
    const given = Object.keys(target.flags).filter((name) => target.flags[name] !== undefined);
    const moved = Object.fromEntries(Object.entries(recorded).filter(([name]) => !given.includes(name)));
    let failure: TriplineError | undefined;
    for (const flags of [{ ...NO_FLAGS, ...recorded }, { ...NO_FLAGS, ...moved }, {}]) {
      try {
        const config = await configWith(flags);
        if (fingerprintDefinition(config.table, config.readOptions) === load.definition) return config;
      } catch (error) {
        if (!(error instanceof TriplineError)) throw error;
        failure ??= error;
      }
    }
    throw new Uncomparable(
      'definition',
      failure?.message ??
        `it was loaded with other columns, rules, fields, lookups or read options than ${target.definition.name} has here. ` +
          'Give verify the pipeline of that load, and its flags such as --select, --type or --delimiter.',
    );
  }

  await sweepStaging(stagingDir);
  const folder = new StagingFolder(stagingDir);
  const files = new LoadedFiles(target, table, context);
  const configs = new Map<string, Promise<JobConfig>>();
  const name = {
    database: (isSample ? target.sample?.database : undefined) ?? target.definition.database,
    table: table.folder,
  };
  try {
    return await compareTable({
      access,
      ledger,
      counts,
      executor,
      scratchPath: (file) => folder.path(file),
      async openScanner() {
        if (table.store.openScanner) return table.store.openScanner(name, context);
        throw new TriplineError(
          `The values of ${access.destination.address} cannot be read. Leave out --deep.`,
        );
      },
      sources: {
        configOf(load) {
          const config = configs.get(load.definition) ?? findConfig(load);
          configs.set(load.definition, config);
          return config;
        },
        async fetch(entry, load) {
          if (!table.dimension) return files.fetch(entry, load);
          const [shaped, resources] = await rereading.withFlags(
            target.flags[table.dimension.lookup?.name ?? ''] ? {} : recordedFor(load),
          );
          return files.makeDimension(
            table.dimension,
            load,
            await folder.path('dimension.parquet'),
            resources,
            shaped,
          );
        },
      },
    });
  } finally {
    await folder.remove();
  }
}
