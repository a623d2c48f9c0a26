import { resolveRunSettings, type Emit } from '@tripline/engine';
import { checkVerifyOptions, verifyTables, type Rereading } from '@tripline/sources';
import type { RereadingOption, VerifyResult } from '@tripline/sources/verify/result';
import { withLoadedTables } from './loaded-table.ts';
import type { LookupFlag, ReadOptions, RunOptions } from './options.ts';
import { LOOKUP_FLAGS } from './pipelines.ts';
import { resolveResources } from './resources.ts';
import { stagingDirOf } from './settings.ts';
import { resolveTarget, type Target } from './target.ts';
import { threadExecutor } from './threads.ts';

export interface VerifyOptions extends ReadOptions, Pick<RunOptions, RereadingOption | LookupFlag> {
  /** Compares every value with the source files, which it reads again. */
  readonly deep?: boolean;
}

function rereading(target: Target): Rereading {
  const [executor, stagingDir] = [threadExecutor(resolveRunSettings(target.options)), stagingDirOf(target)];
  const withFlags: Rereading['withFlags'] = async (flags) => {
    const own = await resolveTarget({ ...target.options, ...flags }, () => {});
    await own.close();
    return [own, await resolveResources(own.options, stagingDir, executor, own.declarations)];
  };
  return { target, executor, stagingDir, withFlags };
}

/** @internal */
export const verifyWith = (options: VerifyOptions, emit: Emit): Promise<VerifyResult> =>
  withLoadedTables(options, emit, (all) => verifyTables(all, options.deep && rereading(all.target)));

/** Checks a table against its ledger and, with `deep`, its files. It resolves with what `verify --json` prints. */
export const verify = async (options: VerifyOptions = {}): Promise<VerifyResult> =>
  verifyWith(checkVerifyOptions(options, LOOKUP_FLAGS), () => {});
