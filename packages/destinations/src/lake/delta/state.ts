// A Delta table at one moment: its log, and the manifest that goes with it.
import { createHash } from 'node:crypto';
import { TriplineError } from '@tripline/core';
import { RunStoppedError, type LakeStorage, type LedgerEntry } from '@tripline/engine';
import { decodePath, parseLogEntry, type AddFile } from '@tripline/formats/delta/actions';
import { entryKey } from '@tripline/formats/delta/log-files';
import { nextSnapshot, readSnapshot, type Snapshot } from '@tripline/formats/delta/snapshot';
import { readManifest, type Manifest, type Proposal, type StoredManifest } from '../manifest.ts';

/** Tripline's name in the log's `txn` actions. */
export const APP_ID = 'tripline';

export interface DeltaState {
  /** Undefined until the first rows commit. */
  readonly snapshot?: Snapshot;
  /** As the log has decided it: with a proposal that has landed, and without one that has not. */
  readonly manifest: Manifest;
  readonly stored: StoredManifest;
  /** A stored proposal whose entry the log does not have. */
  readonly unlanded?: Proposal;
  /** The live files, by their keys. */
  readonly files: ReadonlyMap<string, AddFile>;
}

/** Adds the entries that were written after `last`, which saves reading the whole log again. */
async function catchUp(storage: LakeStorage, last: Snapshot | undefined): Promise<Snapshot | undefined> {
  // Without its entry, the log has been cleaned up or deleted.
  if (!last || !(await storage.stat(entryKey(last.version)))) return readSnapshot(storage);
  for (let snapshot = last; ;) {
    const key = entryKey(snapshot.version + 1);
    const entry = await storage.read(key);
    if (!entry) return snapshot;
    snapshot = nextSnapshot(snapshot, parseLogEntry(entry.bytes, key));
  }
}

/** The `txn` action outlives its entry, in every checkpoint, unless the table is set to let such actions expire. */
async function hasLanded(
  storage: LakeStorage,
  { txn, version }: Proposal,
  snapshot?: Snapshot,
): Promise<boolean> {
  if (!snapshot || snapshot.version < version) return false;
  const latest = snapshot.txns.get(APP_ID);
  if (latest || !('delta.setTransactionRetentionDuration' in snapshot.metadata.configuration))
    return latest?.version === txn;
  const entry = await storage.read(entryKey(version));
  if (entry)
    return parseLogEntry(entry.bytes, entryKey(version)).some((action) => action.txn?.appId === APP_ID);
  throw new RunStoppedError(
    `A commit to ${storage.address} was cut short, and the log no longer says whether version ${version} was that ` +
      'commit. Delete _manifest.json, and load the table with --mode replace.',
  );
}

/** `last` is an earlier state of the same table. It takes no lease and writes nothing. */
export async function readState(
  storage: LakeStorage,
  last?: Pick<DeltaState, 'snapshot' | 'stored'>,
): Promise<DeltaState> {
  let [stored, snapshot] = [await readManifest(storage, last?.stored), last?.snapshot];
  for (let before; before?.version !== stored.version || !before;) {
    snapshot = await catchUp(storage, snapshot);
    // Another run may have committed between the two readings.
    [before, stored] = [stored, await readManifest(storage, stored)];
  }
  const { proposal, ...delta } = stored.manifest.delta ?? {};
  const isLanded = proposal !== undefined && (await hasLanded(storage, proposal, snapshot));
  return {
    snapshot,
    stored,
    manifest: isLanded ? proposal.after : { ...stored.manifest, delta },
    unlanded: isLanded ? undefined : proposal,
    files: snapshot?.files ?? new Map(),
  };
}

/** The key of a live file that has to be opened. */
export function keyOf({ path }: AddFile): string {
  if (!/^([a-z][a-z0-9+.-]*:)?\//i.test(path)) return decodePath(path);
  throw new TriplineError(
    `The Delta log names a file by the absolute path ${path}, which tripline does not follow. Run OPTIMIZE, or copy the table.`,
  );
}

/** The loads with a file that another writer has removed. Their rows may now lie anywhere in the table, or nowhere. */
export function rewrittenLoads({ manifest, files }: DeltaState): Set<string> {
  const loads = Object.entries(manifest.loads).filter(([, { parts }]) =>
    parts.some(({ path }) => !files.has(path)),
  );
  return new Set(loads.map(([id]) => id));
}

/** The ledger, in which a rewritten load owns no rows. The engine then neither loads it again nor looks for its rows. */
export function ledgerOf(state: DeltaState): LedgerEntry[] {
  const rewritten = rewrittenLoads(state);
  return state.manifest.entries.map((entry) => ({
    ...entry,
    loads: entry.loads.map((load) =>
      rewritten.has(load.id) && !load.ownsNoRows ? { ...load, ownsNoRows: true, isRewritten: true } : load,
    ),
  }));
}

/** Equal for two versions with the same rows in the same files, and the same rules. */
export function logDigest({ snapshot, files }: DeltaState): string {
  const state = [snapshot?.protocol, snapshot?.metadata, [...files.keys()]];
  return createHash('sha256').update(JSON.stringify(state)).digest('hex');
}

/** The empty entry that ended a first commit has made the table, which is then tripline's. */
export function withoutProposal({ manifest, snapshot }: DeltaState, { after, creation }: Proposal): Manifest {
  if (creation === undefined || snapshot?.metadata.id !== after.delta?.madeId) return manifest;
  return {
    ...manifest,
    columns: after.columns,
    partitioned: after.partitioned,
    delta: { ...manifest.delta, madeId: after.delta?.madeId },
  };
}
