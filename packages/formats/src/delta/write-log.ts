import type { LakeStorage } from '@tripline/engine';
import type { Action } from './actions.ts';
import { LOG_FOLDER, checkpointKey, entryKey } from './log-files.ts';
import type { Snapshot } from './snapshot.ts';
import { isEnabled } from './write-protocol.ts';

const CHECKPOINT_INTERVAL = 10;
const LAST_CHECKPOINT = `${LOG_FOLDER}/_last_checkpoint`;

function create(storage: LakeStorage, key: string, bytes: Uint8Array): Promise<boolean> {
  return storage.create?.(key, bytes) ?? storage.replace(key, bytes, undefined);
}

export function logLines(actions: readonly Action[]): string {
  return actions.map((action) => `${JSON.stringify(action)}\n`).join('');
}

/** Writes an entry only if no writer has that version, and returns whether it did. */
export function createEntry(storage: LakeStorage, version: number, lines: string): Promise<boolean> {
  return create(storage, entryKey(version), Buffer.from(lines));
}

/** A table that asks for parsed statistics in its checkpoints is left to a writer that makes those. */
export function needsCheckpoint(snapshot: Snapshot): boolean {
  const { configuration } = snapshot.metadata;
  if (isEnabled(snapshot, 'delta.checkpoint.writeStatsAsStruct')) return false;
  if (configuration['delta.checkpoint.writeStatsAsJson']?.toLowerCase() === 'false') return false;
  const interval = Number(configuration['delta.checkpointInterval']) || CHECKPOINT_INTERVAL;
  return snapshot.version - (snapshot.checkpointVersion ?? 0) >= interval;
}

/** Writes a checkpoint, and points `_last_checkpoint` at it. One that another writer has made meanwhile stays. */
export async function writeCheckpoint(storage: LakeStorage, snapshot: Snapshot): Promise<void> {
  const { version, files } = snapshot;
  const last = await storage.read(LAST_CHECKPOINT);
  const lastVersion = Number(/"version":\s*(\d+)/.exec(new TextDecoder().decode(last?.bytes))?.[1]);
  if (lastVersion >= version) return;
  const { bytes, size } = await (await import('./write-checkpoint.ts')).checkpointOf(snapshot);
  if (!(await create(storage, checkpointKey(version), bytes))) return;
  const pointer = { version, size, sizeInBytes: bytes.length, numOfAddFiles: files.size };
  await storage.replace(LAST_CHECKPOINT, Buffer.from(JSON.stringify(pointer)), last?.version);
}
