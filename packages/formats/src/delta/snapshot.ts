import type { LakeStorage } from '@tripline/engine';
import {
  damagedLog,
  decodePath,
  logicalFileId,
  parseLogEntry,
  type Action,
  type AddFile,
  type DomainMetadata,
  type Metadata,
  type Protocol,
  type RemoveFile,
  type Txn,
} from './actions.ts';
import { LOG_FOLDER, entryKey, logFiles } from './log-files.ts';

/** A table's folder. Keys are relative to it. */
export interface LogStorage extends Pick<LakeStorage, 'localPath'> {
  list(prefix: string): Promise<readonly { readonly key: string }[]>;
  read(key: string): Promise<{ readonly bytes: Uint8Array } | undefined>;
}

/** A table at one version. Nothing here says that tripline supports its protocol. */
export interface Snapshot {
  readonly version: number;
  readonly protocol: Protocol;
  readonly metadata: Metadata;
  /** The live files, by `logicalFileId`, in the order in which they were added. */
  readonly files: ReadonlyMap<string, AddFile>;
  /** By `logicalFileId`. Expired ones stay until a checkpoint leaves them out. */
  readonly tombstones: ReadonlyMap<string, RemoveFile>;
  /** By `appId`. */
  readonly txns: ReadonlyMap<string, Txn>;
  /** By `domain`, without the removed ones. */
  readonly domains: ReadonlyMap<string, DomainMetadata>;
  /** The version of the checkpoint that the reading began at. */
  readonly checkpointVersion?: number;
}

/** How many entries are requested at once. */
const READ_AHEAD = 16;

/** Applies actions in the order of their versions, by the protocol's rules of reconciliation. */
class Replay {
  #protocol: Protocol | undefined;
  #metadata: Metadata | undefined;
  readonly #files: Map<string, AddFile>;
  readonly #tombstones: Map<string, RemoveFile>;
  readonly #txns: Map<string, Txn>;
  readonly #domains: Map<string, DomainMetadata>;

  constructor(base?: Snapshot) {
    this.#protocol = base?.protocol;
    this.#metadata = base?.metadata;
    this.#files = new Map(base?.files);
    this.#tombstones = new Map(base?.tombstones);
    this.#txns = new Map(base?.txns);
    this.#domains = new Map(base?.domains);
  }

  /** The actions of one version have no order. If it both adds and removes a file, the file stays. */
  apply(actions: readonly Action[]): void {
    for (const { remove } of actions) {
      if (!remove) continue;
      this.#files.delete(logicalFileId(remove));
      this.#tombstones.set(logicalFileId(remove), remove);
    }
    for (const { protocol, metaData, add, txn, domainMetadata: domain } of actions) {
      this.#protocol = protocol ?? this.#protocol;
      this.#metadata = metaData ?? this.#metadata;
      if (txn) this.#txns.set(txn.appId, txn);
      if (domain?.removed) this.#domains.delete(domain.domain);
      else if (domain) this.#domains.set(domain.domain, domain);
      if (!add) continue;
      this.#tombstones.delete(logicalFileId(add));
      this.#files.set(logicalFileId(add), add);
    }
  }

  snapshot(version: number, checkpointVersion: number | undefined): Snapshot {
    const [protocol, metadata] = [this.#protocol, this.#metadata];
    if (!protocol || !metadata)
      throw damagedLog(`version ${version}`, `has no ${protocol ? 'metaData' : 'protocol'} action`);
    const [files, tombstones, txns, domains] = [this.#files, this.#tombstones, this.#txns, this.#domains];
    return { version, protocol, metadata, files, tombstones, txns, domains, checkpointVersion };
  }
}

async function readLogFile(storage: LogStorage, key: string): Promise<Action[]> {
  if (key.endsWith('.json')) {
    const entry = await storage.read(key);
    if (entry) return parseLogEntry(entry.bytes, key);
  } else {
    const path = await storage.localPath(key);
    if (path !== undefined) return (await import('./read-checkpoint.ts')).readCheckpointFile(path, key);
  }
  throw damagedLog(key, 'is missing');
}

async function readCheckpoint(storage: LogStorage, keys: readonly string[]): Promise<Action[]> {
  const parts: Action[][] = [];
  for (const key of keys) parts.push(await readLogFile(storage, key));
  for (const { sidecar } of parts.flat()) {
    // A sidecar's path may be absolute, but the file always lies in the table's own folder.
    const name = sidecar && decodePath(sidecar.path).split('/').at(-1);
    if (name) parts.push(await readLogFile(storage, `${LOG_FOLDER}/_sidecars/${name}`));
  }
  return parts.flat();
}

/** The snapshot after one more entry. With no `base`, the entry is version 0. */
export function nextSnapshot(base: Snapshot | undefined, actions: readonly Action[]): Snapshot {
  const replay = new Replay(base);
  replay.apply(actions);
  return replay.snapshot(base ? base.version + 1 : 0, base?.checkpointVersion);
}

/**
 * The table's newest version, from its newest whole checkpoint and the entries after that. Undefined if the log has
 * neither. `_last_checkpoint` is only a hint that may be stale, so the listing is used instead.
 */
export async function readSnapshot(storage: LogStorage): Promise<Snapshot | undefined> {
  const { entries, checkpoints } = logFiles((await storage.list(LOG_FOLDER)).map(({ key }) => key));
  const checkpoint = checkpoints.at(0);
  const start = checkpoint?.version ?? -1;
  const version = Math.max(entries.at(-1) ?? -1, start);
  if (version < 0) return undefined;

  const replay = new Replay();
  if (checkpoint) replay.apply(await readCheckpoint(storage, checkpoint.keys));
  // Each version is requested by name, since a listing can miss an entry that is written while it runs.
  for (let first = start + 1; first <= version; first += READ_AHEAD) {
    const length = Math.min(READ_AHEAD, version - first + 1);
    const reads = Array.from({ length }, (_, index) => readLogFile(storage, entryKey(first + index)));
    for (const read of await Promise.allSettled(reads)) {
      if (read.status === 'rejected') throw read.reason;
      replay.apply(read.value);
    }
  }
  return replay.snapshot(version, checkpoint?.version);
}
