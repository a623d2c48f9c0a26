import { statSync } from 'node:fs';
import { TriplineError } from '@tripline/core';
import { digestOf, type Digest, type PrefixLength } from './digest.ts';
import { fingerprintFile, type HashedFile } from './fingerprint.ts';
import { sourceContext, type Job } from './job.ts';
import type { LedgerEntry } from './ledger/entry.ts';
import { plainBytes, versionsOf } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import type { FetchContext, FetchResult, InputFile } from './source.ts';
import { isPartLoaded } from './tables/table-changes.ts';

type Unhashed = Extract<FetchResult, { kind: 'ready' }>;

export type ReadyFile = Unhashed & HashedFile;

type Unavailable = Exclude<FetchResult, Unhashed> | { readonly kind: 'failed'; readonly error: unknown };

export type FetchedFile = ReadyFile | Unavailable;

export type FetchJob = Pick<Job, 'policy' | 'decompress' | 'emit' | 'signal'> &
  Partial<Pick<Job, 'executor'>>;

/** The lengths at which to hash a file, to see whether it begins with one of these entries' versions. */
export function prefixLengths(entries: readonly LedgerEntry[], ledger: LedgerView): PrefixLength[] {
  const lengths = new Map<string, PrefixLength>();
  for (const entry of entries.filter(({ month, partOf }) => month === undefined && !partOf)) {
    for (const { tip } of versionsOf(ledger.liveLoads(entry))) {
      const length = { bytes: plainBytes(tip).bytes, lastByte: tip.lastByte };
      lengths.set(`${length.bytes} ${length.lastByte}`, length);
    }
  }
  return [...lengths.values()].sort((a, b) => a.bytes - b.bytes);
}

/** Gets a file's bytes onto the disk, unless its version token shows that they are loaded. Never throws. */
export async function fetchBytes(
  file: InputFile,
  ledger: LedgerView,
  job: FetchJob,
  progress: FetchContext['progress'] = () => {},
): Promise<Unhashed | Unavailable> {
  if (file.part && !job.policy.force && isPartLoaded(file, ledger)) return { kind: 'unchanged' };
  const entry = ledger.entry(file.identity);
  const trusted = entry && !job.policy.force && ledger.isSettled(entry) && entry.origin === file.origin;
  try {
    job.signal.throwIfAborted();
    return await file.fetch({
      ...sourceContext(job),
      loadedVersion: trusted ? entry.version : undefined,
      progress,
    });
  } catch (error) {
    return { kind: 'failed', error };
  }
}

/** Damaged data has no digest. Opening the file reports it. */
async function digestDecompressed(
  path: string,
  lengths: readonly PrefixLength[],
  job: FetchJob,
): Promise<Digest | undefined> {
  try {
    const chunks = await job.decompress(path, job.signal);
    return chunks && (await digestOf(chunks, lengths));
  } catch {
    job.signal.throwIfAborted();
    return undefined;
  }
}

/** Never throws. */
export async function hashFile(
  file: InputFile,
  fetched: Unhashed | Unavailable,
  lengths: readonly PrefixLength[],
  job: FetchJob,
): Promise<FetchedFile> {
  if (fetched.kind !== 'ready') return fetched;
  // A month neither moves nor grows, and nor does a table's data file.
  const isFixed = file.month !== undefined || file.part !== undefined;
  try {
    job.executor?.expectInput?.(statSync(fetched.path, { throwIfNoEntry: false })?.size ?? 0);
    const fingerprint = await fingerprintFile(fetched.path, job.signal, isFixed ? [] : lengths);
    if ((fetched.sha256 ?? fingerprint.sha256) !== fingerprint.sha256)
      throw new TriplineError(
        `its copy ${fetched.path} has been changed. Delete that, and give the file again.`,
      );
    return {
      ...fetched,
      fingerprint,
      plain: isFixed ? undefined : await digestDecompressed(fetched.path, lengths, job),
    };
  } catch (error) {
    return { kind: 'failed', error };
  }
}

/** Fetches and hashes a file that is compared with its own entry alone. Never throws. */
export async function fetchFile(
  file: InputFile,
  ledger: LedgerView,
  job: FetchJob,
  progress?: FetchContext['progress'],
): Promise<FetchedFile> {
  const entry = ledger.entry(file.identity);
  const lengths = prefixLengths(entry ? [entry] : [], ledger);
  return hashFile(file, await fetchBytes(file, ledger, job, progress), lengths, job);
}

export async function refuseChanged({ fingerprint }: ReadyFile): Promise<void> {
  if (await fingerprint.hasChanged())
    throw new TriplineError('it changed while it was being read. Run again once nothing is writing to it.');
}
