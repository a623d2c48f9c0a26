import type { ReportDeclarations } from '@tripline/analysis/context';
import { UsageError, loadsNothing, pipeline, type Pipeline, type PipelineDefinition } from '@tripline/core';
import type { SourceDeclarations } from '@tripline/sources';
import { TAXI_DEFAULTS, TAXI_PIPELINES } from '@tripline/taxi/built-ins';
import { TRIP_REPORTS } from '@tripline/taxi/reports/index';

export { LOOKUP_FLAGS, TAXI_FLAGS as PIPELINE_FLAGS } from '@tripline/taxi/flags';
export { TAXI_HELP as HELP } from '@tripline/taxi/help';

export const COPY: Pipeline = pipeline('copy').allColumns();
const BUILT_INS: readonly Pipeline[] = [...TAXI_PIPELINES, COPY];

/** What every pipeline has, unless it declares otherwise. */
const DEFAULTS: ReportDeclarations = {
  destination: 'mongodb',
  defaultReports: TRIP_REPORTS,
  ...TAXI_DEFAULTS,
};

export const PIPELINE_NAMES: readonly string[] = BUILT_INS.map(({ name }) => name);
export const DEFAULT_PIPELINE: string = PIPELINE_NAMES[0];

/** To suggest for a file that does not fit its pipeline. The others take the same files as these, or any file. */
export const ALTERNATIVES: readonly PipelineDefinition[] = BUILT_INS.filter(
  ({ definition, declarations }) => !declarations.inbox && !declarations.layers && !definition.carriesAll,
).map(({ definition }) => definition);

export interface ResolvedPipeline {
  readonly definition: PipelineDefinition;
  /** Its own, over those of the built-in that it extends, over the defaults. */
  readonly declarations: SourceDeclarations;
}

/** Whether its name stands for the same rules and fields, so that the data folder can find it again by that. */
export function isBuiltIn(definition: PipelineDefinition): boolean {
  const logic = ({ name, columns, rules, fields, distinct }: PipelineDefinition): string =>
    JSON.stringify([name, columns, rules, fields, distinct]);
  return BUILT_INS.some(
    (builtIn) => builtIn.name === definition.name && logic(builtIn.definition) === logic(definition),
  );
}

export function isModulePath(given: unknown): boolean {
  return typeof given === 'string' && /\.[cm]?[jt]s$/.test(given) && !given.includes('://');
}

async function findPipeline(given: string | Pipeline): Promise<ResolvedPipeline> {
  const builtIn = BUILT_INS.find(({ name }) => name === given);
  if (builtIn) return builtIn;
  const { pipelineIn, importPipeline } = await import('@tripline/sources/pipeline-module');
  const found =
    typeof given === 'string' && isModulePath(given) ? await importPipeline(given) : pipelineIn(given);
  if (found) return found;
  throw new UsageError(
    `${typeof given === 'string' ? `There is no pipeline "${given}"` : 'The pipeline is not one from the builder'}. ` +
      `Choose from ${PIPELINE_NAMES.join(', ')}, or give the path of a .ts or .js module.`,
  );
}

export async function resolvePipeline(
  given: string | Pipeline = DEFAULT_PIPELINE,
  table?: string,
): Promise<ResolvedPipeline> {
  const { definition, declarations: own } = await findPipeline(given);
  const { name, origin = name } = definition;
  if (loadsNothing(definition))
    throw new UsageError(`Pipeline ${name} loads nothing. Give it at least one .column() and one .field().`);
  // An older copy of tripline declares nothing, so the name tells which built-in a pipeline extends. One with layers
  // cannot be imported, so a pipeline of its name is the user's own.
  const builtIn = BUILT_INS.find((other) => other.name === origin && !other.declarations.layers);
  const base: SourceDeclarations | undefined = builtIn?.declarations;
  const hasBuiltInTable =
    (builtIn ?? BUILT_INS.find((other) => other.name === given))?.definition.table === definition.table;
  // The built-in's code is this copy's, since another copy would throw errors of its own classes.
  const declarations = {
    ...DEFAULTS,
    ...base,
    ...own,
    isTableExplicit: table !== undefined || (own.isTableExplicit === true && !hasBuiltInTable),
    catalog: base?.catalog ?? own.catalog,
    flags: { ...DEFAULTS.flags, ...own.flags, ...base?.flags },
    monthPrefix: [own.monthPrefix, DEFAULTS.monthPrefix].filter((prefix) => prefix !== undefined).join('|'),
  };
  return { definition, declarations };
}
