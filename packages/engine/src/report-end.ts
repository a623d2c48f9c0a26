import type { Emit } from './events.ts';
import type { RunSummary } from './summary.ts';
import { isUnsettled } from './tracker.ts';

/** Ends the files that the run's failure cut short, and then the run. */
export function reportEnd(
  summary: RunSummary,
  error: string | undefined,
  interrupted: boolean,
  emit: Emit,
): void {
  summary.files.forEach((unsettled, file) => {
    if (!isUnsettled(unsettled)) return;
    const { name } = unsettled;
    emit({
      type: 'file-ended',
      file,
      outcome: { status: 'failed', error: `${name}: the run stopped before it was loaded.` },
    });
  });
  emit({ type: 'run-ended', error, interrupted });
}
