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
import { areReferencesOnDisk, resolveReferences } from './lookups/references.ts';
import { sampleNotice, wantsSample } from './offline-sample.ts';
import type { Inputs } from './run-inputs.ts';
import type { LoadResources, PipelineTarget } from './target.ts';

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

/** What `loadTarget` would do. `cluster` is only shown. */
export async function previewTarget(
  target: PipelineTarget,
  inputs: Inputs,
  resources: LoadResources,
  {
    until,
    cluster,
    emit,
  }: { readonly until?: 'bronze' | 'gold'; readonly cluster?: string; readonly emit: Emit },
): Promise<Preview> {
  // What becomes of a file is settled by the first table that it reaches.
  const [first] = target.tables;
  const { definition, sample, signal } = target;
  const references = (await areReferencesOnDisk(first.definition, target))
    ? await resolveReferences(first.definition, target, resources, sourceContext({ emit, signal }))
    : undefined;
  const jobConfig = resources.jobConfig(first, inputs.source, references);
  const access = await target.openExisting(first);
  const ledger = access ? await readLedger(access) : new LedgerView();
  if (access) await refuseUnknownRows(access.destination, ledger, retryFor(access));
  const previewer = { ...jobConfig, ledger, emit, signal };
  const planning = target.landing
    ? (await import('./layers/preview.ts')).previewLayers(previewer, inputs, target, until)
    : previewJob(previewer, access);
  const files = await planning.catch(async (error: unknown) => {
    if (!sample || !(await wantsSample(error, inputs, access))) throw error;
    return [{ name: sample.fileName, action: 'load' as const, reason: sampleNotice(sample, error) }];
  });
  const { workers, cores } = jobConfig.executor.pool;
  const last = until ? target.tables.find(({ layer }) => layer === until) : target.main;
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
}
