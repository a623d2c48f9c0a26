import type { AnalysisContext } from '@tripline/analysis/context';
import { resolveRunSettings, type Emit } from '@tripline/engine';
import { resolveLoadedTarget } from './loaded-table.ts';
import type { RunOptions } from './options.ts';
import { FORMATS } from './registry.ts';
import { stagingDirOf } from './settings.ts';
import type { Target } from './target.ts';
import { threadExecutor } from './threads.ts';
import { resolveResources } from './resources.ts';

export function analysisContext(target: Target, { memory = '1GB', force }: RunOptions): AnalysisContext {
  const stagingDir = stagingDirOf(target);
  return {
    ...target,
    formats: FORMATS,
    stagingDir,
    memoryBytes: resolveRunSettings({ memory }).memoryBytes,
    prefersServer: 'from' in target.options && target.options.from !== undefined,
    openScanPool: () => threadExecutor(resolveRunSettings({})),
    openLoader: () => resolveResources({ force, workers: 1, cores: 1 }, stagingDir),
  };
}

/** Opens a pipeline's tables for `runQuery`, `readReports` or `makeCharts`, until `use` settles. */
export async function analyze<T>(
  options: RunOptions,
  emit: Emit,
  use: (context: AnalysisContext) => Promise<T>,
): Promise<T> {
  const target = await resolveLoadedTarget(options, emit);
  try {
    return await use(analysisContext(target, options));
  } finally {
    await target.close();
  }
}
