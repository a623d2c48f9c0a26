import { tmpdir } from 'node:os';
import type { Emit } from '@tripline/engine';
import { previewTarget, resolveInputs, type Preview } from '@tripline/sources';
import type { RunOptions } from './options.ts';
import { resolveTarget } from './target.ts';
import { resolveResources } from './resources.ts';

export type { Preview };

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
  try {
    return await previewTarget(target, inputs, resources, { until: options.until, cluster, emit });
  } finally {
    await Promise.all([target.close(), inputs.close()]);
  }
}
