import { RunStoppedError } from './errors.ts';
import type { FileOutcome } from './events.ts';
import { refuseChanged } from './fetch-file.ts';
import { describeFileError } from './file-error.ts';
import type { QueuedFile } from './file-queue.ts';
import type { LedgerChange } from './ledger/changes.ts';
import type { LedgerView } from './ledger/view.ts';
import { fileRecord } from './load-file.ts';
import { IdKeyFound } from './settle-mode.ts';

export interface Failure {
  readonly outcome: FileOutcome;
  /** Records the failure, and gives up the rows of the attempt. */
  readonly change?: LedgerChange;
}

/** Any other error fails only its file. */
export function stopsRun(error: unknown): error is RunStoppedError | IdKeyFound {
  return error instanceof RunStoppedError || error instanceof IdKeyFound;
}

export async function describeFailure(
  { file, fetched }: QueuedFile,
  thrown: unknown,
  ledger: LedgerView,
): Promise<Failure> {
  const record = fileRecord(file);
  // A file that is being rewritten fails in many ways, and only this message helps.
  const cause =
    fetched.kind === 'ready' ? await refuseChanged(fetched).catch((changed: unknown) => changed) : null;
  if (cause && file.mayGrow) {
    return {
      outcome: { status: 'deferred', reason: 'it changed while it was being read' },
      change: ledger.entry(file.identity)?.pending && { type: 'abandon', file: record },
    };
  }
  const error = describeFileError(file.name, cause ?? thrown);
  // A mistyped path is not worth remembering; a month that failed to download is tried again by the next run.
  const worthRecording = fetched.kind !== 'failed' || file.origin === 'host';
  return {
    outcome: { status: 'failed', error },
    change: worthRecording ? { type: 'abandon', file: record, error } : undefined,
  };
}
