import { tmpdir } from 'node:os';
import { DUPLICATE_RULE, describeExpression, type TableDefinition } from '@tripline/core';
import {
  LedgerView,
  previewJob,
  readLedger,
  refuseUnknownRows,
  retryFor,
  sourceContext,
  type Emit,
  type PlannedFile,
} from '@tripline/engine';
import {
  areReferencesOnDisk,
  resolveInputs,
  resolveReferences,
  sampleNotice,
  wantsSample,
} from '@tripline/sources';
import type { RunOptions } from './options.ts';
import { resolveTarget } from './target.ts';
import { resolveResources } from './resources.ts';

export interface Preview {
  readonly pipeline: string;
  readonly destination: string;
  /** Its workers are not asked, so tasks are still counted for `workers` and `cores`. */
  readonly cluster?: string;
  readonly workers: number;
  readonly cores: number;
  readonly rules: readonly { readonly name: string; readonly keeps: string }[];
  readonly fields: readonly { readonly name: string; readonly type: string; readonly value: string }[];
  readonly files: readonly PlannedFile[];
}

function describeRules({ rules, distinct }: TableDefinition): Preview['rules'] {
  const described = rules.map(({ name, keeps }) => ({ name, keeps: describeExpression(keeps) }));
  if (!distinct) return described;
  const key = distinct.key.map((part) => describeExpression(part)).join(', ');
  return [...described, { name: DUPLICATE_RULE, keeps: `one row for each ${key}` }];
}

/** The plan of a run. It loads and downloads nothing, and stages CSV outside the data folder. */
export async function preview(given: RunOptions, emit: Emit): Promise<Preview> {
  const target = await resolveTarget(given, emit);
  const { options } = target;
  const cluster =
    options.cluster === undefined
      ? undefined
      : (await import('./cluster/coordinator.ts')).clusterExecutor(options, target.signal, emit).address;
  const resources = await resolveResources(options, tmpdir(), undefined, target.declarations);
  const inputs = await resolveInputs(options, target, target.main.name, resources.stagingDir);
  // What becomes of a file is settled by the first table that it reaches.
  const [first] = target.tables;
  const { definition, sample, signal } = target;
  try {
    const references = (await areReferencesOnDisk(first.definition, target))
      ? await resolveReferences(first.definition, target, resources, sourceContext({ emit, signal }))
      : undefined;
    const jobConfig = resources.jobConfig(first, inputs.source, references);
    const access = await target.openExisting(first);
    const ledger = access ? await readLedger(access) : new LedgerView();
    if (access) await refuseUnknownRows(access.destination, ledger, retryFor(access));
    const previewer = { ...jobConfig, ledger, emit, signal };
    const planning = target.landing
      ? (await import('@tripline/sources/layers/preview')).previewLayers(
          previewer,
          inputs,
          target,
          options.until,
        )
      : previewJob(previewer, access);
    const files = await planning.catch(async (error: unknown) => {
      if (!sample || !(await wantsSample(error, inputs, access))) throw error;
      return [{ name: sample.fileName, action: 'load' as const, reason: sampleNotice(sample, error) }];
    });
    const { workers, cores } = jobConfig.executor.pool;
    const last = options.until ? target.tables.find(({ layer }) => layer === options.until) : target.main;
    const end = last === first ? access : last && (await target.openExisting(last));
    if (end && end !== access) await refuseUnknownRows(end.destination, await readLedger(end), retryFor(end));
    return {
      pipeline: definition.name,
      destination:
        end?.destination.address ?? `${definition.database}.${target.main.name} on a new local server`,
      cluster,
      workers,
      cores,
      rules: describeRules(definition),
      fields: definition.fields.map(({ name, type, value }) => ({
        name,
        type,
        value: describeExpression(value),
      })),
      files,
    };
  } finally {
    await Promise.all([target.close(), inputs.close()]);
  }
}
