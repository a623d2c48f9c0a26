import type { ScanExecutor } from '@tripline/engine';
import type { LoadFlags } from '../load-flags.ts';
import type { LoadResources, PipelineTarget } from '../target.ts';

/** What it takes to read a table's files again. */
export interface Rereading {
  readonly target: PipelineTarget;
  readonly executor: ScanExecutor;
  readonly stagingDir: string;
  /** The pipeline as these flags shape it, in place of those that the user gave. */
  withFlags(flags: LoadFlags): Promise<[PipelineTarget, LoadResources]>;
}
