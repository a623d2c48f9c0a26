import { resolveRunSettings, type Executor } from '@tripline/engine';
import { parseReadFlags } from '@tripline/formats/read-options';
import {
  openerFor,
  policyFor,
  recordedFlags,
  type LoadResources,
  type SourceDeclarations,
} from '@tripline/sources';
import type { RunOptions } from './options.ts';
import { ALTERNATIVES } from './pipelines.ts';
import { FORMATS } from './registry.ts';
import { threadExecutor } from './threads.ts';

/** What all the tables of a command share: the pool, and how files are read. Whoever uses one closes `executor`. */
export interface RunResources extends LoadResources {
  readonly executor: Executor;
}

/** Checks how files are to be loaded. It starts nothing. Without `cluster`, tasks run on threads. */
export async function resolveResources(
  options: RunOptions,
  stagingDir: string,
  cluster?: Executor,
  declarations: SourceDeclarations = {},
): Promise<RunResources> {
  const settings = resolveRunSettings(options);
  const { memoryBytes, policy } = settings;
  const userOptions = parseReadFlags(options);
  for (const format of FORMATS) await format.checkOptions?.(userOptions);
  const executor = cluster ?? threadExecutor(settings);
  return {
    executor,
    stagingDir,
    formats: FORMATS,
    jobConfig(table, source, references) {
      const { definition, store, isAuxiliary } = table;
      const readOptions = isAuxiliary ? {} : userOptions;
      return {
        table: { ...definition, references },
        readOptions,
        flags: recordedFlags(options, Object.keys(declarations.defaultLookups ?? {})),
        alternatives: ALTERNATIVES,
        source,
        open: openerFor(definition, { formats: FORMATS, stagingDir }, readOptions, store.takesDocuments),
        decompress: async (...file) =>
          (await import('@tripline/formats/compression/contents')).decompress(...file),
        executor,
        policy: policyFor(table, policy, declarations),
        memoryBytes,
        maxTaskBytes: store.maxTaskBytes,
        encodedRowBytes: (bound) => store.encodedRowBytes(bound),
        dedupStore: async (signal) =>
          (await import('@tripline/analysis/duplicates/dedup-store')).openDedupStore(
            stagingDir,
            memoryBytes,
            signal,
          ),
      };
    },
  };
}
