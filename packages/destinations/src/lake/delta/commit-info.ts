import type { Commit } from '@tripline/engine';
import type { Action } from '@tripline/formats/delta/actions';
import { LakeMergeWriter } from '../merge-writer.ts';
import type { PlannedCommit } from './plan-commit.ts';

export function commitInfo(operation: string, operationParameters: object, isBlindAppend: boolean): Action {
  return {
    commitInfo: {
      timestamp: Date.now(),
      operation,
      operationParameters,
      isBlindAppend,
      engineInfo: 'tripline',
    },
  };
}

/** What a table's history shows of a commit. */
export function describeCommit({ add, replacement }: Commit, { changes }: PlannedCommit): Action {
  if (replacement) return commitInfo('WRITE', { mode: 'Overwrite' }, false);
  if (add.some(({ writer }) => writer instanceof LakeMergeWriter)) return commitInfo('MERGE', {}, false);
  if (add.length === 0) return commitInfo('DELETE', {}, false);
  const removes = changes.some(({ remove }) => remove);
  return commitInfo('WRITE', { mode: removes ? 'Overwrite' : 'Append' }, !removes);
}
