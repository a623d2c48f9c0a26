import type { ToLoad } from './comparison.ts';
import type { ReadyFile } from './fetch-file.ts';
import { sourceContext, type Job } from './job.ts';
import type { Load } from './ledger/entry.ts';
import type { LedgerView } from './ledger/view.ts';
import type { InputFile } from './source.ts';

/** Another loaded file whose name begins with the same month's name, as `..._2024-01 (1).parquet` does. */
function namesake(file: InputFile, ledger: LedgerView, monthPrefix: string | undefined): string | undefined {
  if (monthPrefix === undefined) return undefined;
  const pattern = new RegExp(`^(?:${monthPrefix})\\d{4}-(?:0[1-9]|1[0-2])(?!\\d)`);
  const month = pattern.exec(file.name)?.[0];
  if (month === undefined) return undefined;
  return ledger.entries.find(
    (entry) =>
      entry.identity !== file.identity &&
      entry.filename.startsWith(month) &&
      ledger.liveLoads(entry).length > 0,
  )?.filename;
}

/** Warns of a load that did as it was told, and that the user is unlikely to have meant. */
export function warnOfSurprises(
  file: InputFile,
  load: Load,
  replaced: readonly Load[],
  ledger: LedgerView,
  job: Job,
): void {
  const context = sourceContext(job);
  const rows = replaced.reduce((sum, { loaded }) => sum + loaded, 0);
  if (load.read === 0 && rows > 0) {
    context.warn(
      `${file.name}: it has no rows, and has replaced a version that had ${rows.toLocaleString('en-US')}. ` +
        'If it was emptied by mistake, put it back and run again.',
    );
  }
  const other = load.continues ? undefined : namesake(file, ledger, job.table.monthPrefix);
  if (other !== undefined) {
    context.warn(
      `${file.name}: its name begins with the same month as ${other}, and both are loaded. If one repeats the ` +
        "other's rows, remove it with `tripline unload`.",
    );
  }
}

/** Warns of a file that is about to load whole, though some of its rows are, or may be, in the table already. */
export function warnOfRepeats(
  file: InputFile,
  fetched: ReadyFile,
  { kind, overlaps, replaces }: ToLoad,
  job: Pick<Job, 'table' | 'emit' | 'signal'> & { readonly ledger: LedgerView },
): void {
  // A duplicate key keeps each row once.
  if (job.table.distinct) return;
  const context = sourceContext(job);
  if (overlaps !== undefined) {
    context.warn(
      `${file.name}: it begins with all the rows of ${overlaps}, which is loaded too, so the table will have those ` +
        `twice. If one is an older copy of the other, remove it ${file.isPiped ? '' : 'from the folder and '}with \`tripline unload\`.`,
    );
  }
  const newest = job.ledger.liveLoads(job.ledger.entry(file.identity)).at(-1);
  const isUndigested = newest && newest.lastByte === undefined && newest.bytes > 0;
  if (kind === 'changed' && replaces.length === 0 && fetched.plain && isUndigested) {
    context.warn(
      `${file.name}: tripline 0.1.0 kept no digest of its contents, so all of its rows are appended. If it has only ` +
        'grown, the old rows are then there twice: `tripline unload` it, and load it again.',
    );
  }
}
