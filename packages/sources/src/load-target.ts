import { TableLoader, sourceContext, type Emit } from '@tripline/engine';
import { sweepStaging } from '@tripline/storage/staging';
import { resolveReferences } from './lookups/references.ts';
import { sampleNotice, sampleSource, wantsSample } from './offline-sample.ts';
import { offerInbox, type Inputs } from './run-inputs.ts';
import type { LoadResources, PipelineTarget } from './target.ts';

/** Loads the inputs into a pipeline's tables. Says whether it took the synthetic sample. */
export async function loadTarget(
  options: { readonly until?: 'bronze' | 'gold'; readonly mode?: string },
  target: PipelineTarget,
  inputs: Inputs,
  resources: LoadResources,
  emit: Emit,
): Promise<boolean> {
  const { main, sample, signal } = target;
  const context = sourceContext({ emit, signal });
  await sweepStaging(resources.stagingDir);
  await offerInbox(inputs, target, context);
  if (target.landing) {
    const { loadLayers } = await import('./layers/load.ts');
    await loadLayers({
      target,
      inputs,
      resources,
      context,
      until: options.until,
      replaces: options.mode === 'replace',
    });
    return false;
  }

  const references =
    inputs.emptyInbox === undefined
      ? await resolveReferences(main.definition, target, resources, context)
      : undefined;
  const jobConfig = resources.jobConfig(main, inputs.source, references);
  const access = await target.open(main);
  const tables = new TableLoader();
  try {
    await tables.load(main, access, jobConfig);
    return false;
  } catch (error) {
    if (!sample || !(await wantsSample(error, inputs, access))) throw error;
    context.warn(sampleNotice(sample, error));
    const apart = await target.open(main, sample.database);
    const source = await sampleSource(sample, target, context);
    // A later version of tripline may generate other bytes.
    await tables.load(main, apart, {
      ...jobConfig,
      source,
      policy: { ...jobConfig.policy, onChange: 'replace' },
    });
    return true;
  }
}
