import { containsKind, messageOf, type NamedType } from '@tripline/core';
import { RunStoppedError, type LakeStorage, type LedgerEntry } from '@tripline/engine';
import { MANIFEST } from './layout.ts';

/** These types are a stored format. A change to them needs a new version and a migration. */
const MANIFEST_FORMAT = 5;
/** Only a table with these types has format 2. A tripline that lacks them would damage its files by rewriting them. */
const FORMAT_2_KINDS = ['uuid', 'json'] as const;

export interface DataFile {
  /** Within the table's folder. */
  readonly path: string;
  readonly rows: number;
  /** Set where loads share the file: how many rows come before this one's. A manifest with these has format 4. */
  readonly offset?: number;
}

/** What a committed load put in the folder. */
export interface LoadFiles {
  readonly parts: readonly DataFile[];
  /** The table's columns that this load brought no values for. One that every load lacks is dropped. */
  readonly lacks: readonly string[];
}

export interface Move {
  readonly from: string;
  readonly to: string;
}

/** Another program's file that a replacement deletes, as the commit saw it. */
export interface Removal {
  readonly path: string;
  readonly bytes: number;
  readonly version?: string;
}

export interface Manifest {
  /** The ledger. */
  readonly entries: readonly LedgerEntry[];
  /** By load id. */
  readonly loads: Readonly<Record<string, LoadFiles>>;
  /** Those of every file. */
  readonly columns: readonly NamedType[];
  readonly partitioned: boolean;
  /** The renames that put the last commit into effect. One whose `from` is gone is done. */
  readonly moves: readonly Move[];
  /** Done after the renames. A manifest with these has format 3. */
  readonly removals?: readonly Removal[];
  /** A load's files may hold the rows of other loads, and lack some of its own. Such a manifest has format 3. */
  readonly merged?: true;
  /** Set for a Delta table, whose manifest has format 5. */
  readonly delta?: DeltaRecord;
}

/** Ties a manifest to a Delta log. */
export interface DeltaRecord {
  /** The id of the table that tripline made here. It changes the schema of no other. */
  readonly madeId?: string;
  /** The number, in the log's `txn` action, of the last entry that this manifest accounts for. */
  readonly txn?: number;
  readonly proposal?: Proposal;
}

/** A commit whose log entry may or may not have been written. It has happened if, and only if, the entry was. */
export interface Proposal {
  readonly version: number;
  readonly txn: number;
  /** The manifest once it has happened. */
  readonly after: Manifest;
  /** They give its files their names. No reader looks at those before the entry. */
  readonly moves: readonly Move[];
  /** For version 0: the actions that make the table, as lines of the log. */
  readonly creation?: string;
}

export interface StoredManifest {
  readonly manifest: Manifest;
  /** Undefined when there is none yet. */
  readonly version?: string;
}

const EMPTY: Manifest = { entries: [], loads: {}, columns: [], partitioned: false, moves: [] };

interface ManifestFile extends Omit<Manifest, 'entries'> {
  readonly format: number;
  /** `processed_at` repeats the newest load's, for people and scripts. */
  readonly files: readonly (LedgerEntry & { processed_at?: string })[];
}

/** How many rows each of the table's files should have, by its path. */
export function rowsByPath({ loads }: Pick<Manifest, 'loads'>): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { path, rows } of Object.values(loads).flatMap(({ parts }) => parts))
    totals.set(path, (totals.get(path) ?? 0) + rows);
  return totals;
}

/** The ledger after a commit, in order of identity. */
export function withEntries({ entries }: Manifest, changed: readonly LedgerEntry[]): LedgerEntry[] {
  const byIdentity = new Map([...entries, ...changed].map((entry) => [entry.identity, entry]));
  return [...byIdentity.values()].sort((a, b) => (a.identity < b.identity ? -1 : 1));
}

export function manifestBytes({ entries, ...rest }: Manifest): Uint8Array {
  const files = entries.map(({ filename, ...entry }) => ({
    filename,
    processed_at: entry.loads.at(-1)?.processed_at,
    ...entry,
  }));
  const hasNewKinds = rest.columns.some(({ type }) => containsKind(type, FORMAT_2_KINDS));
  const isShared = Object.values(rest.loads).some(({ parts }) =>
    parts.some(({ offset }) => offset !== undefined),
  );
  const format = rest.delta ? 5 : isShared ? 4 : rest.merged || rest.removals ? 3 : hasNewKinds ? 2 : 1;
  const file: ManifestFile = { format, files, ...rest };
  return Buffer.from(`${JSON.stringify(file, null, 2)}\n`);
}

function parseManifest(bytes: Uint8Array, where: string): Manifest {
  const unreadable = (why: string): Error =>
    new RunStoppedError(
      `${where} is not a manifest of tripline's (${why}). Restore it, or load into another --table. Without it, ` +
        'tripline cannot tell which files that folder was loaded from.',
    );
  let file: Partial<ManifestFile> | null;
  try {
    file = JSON.parse(new TextDecoder().decode(bytes)) as typeof file;
  } catch (error) {
    throw unreadable(messageOf(error));
  }
  const { format, files, loads, columns, partitioned = false, moves, removals, merged, delta } = file ?? {};
  if (typeof format !== 'number') throw unreadable('it has no format');
  if (format > MANIFEST_FORMAT)
    throw new RunStoppedError(
      `${where} has format ${format}, and this tripline reads up to ${MANIFEST_FORMAT}. Upgrade tripline.`,
    );
  if (!files || !loads || !columns || !moves || ![files, columns, moves].every(Array.isArray))
    throw unreadable('parts of it are missing');
  for (const entry of files) delete entry.processed_at;
  return { entries: files, loads, columns, partitioned, moves, removals, merged, delta };
}

/** With `last`, a manifest that has not changed since is not parsed again. */
export async function readManifest(storage: LakeStorage, last?: StoredManifest): Promise<StoredManifest> {
  const stored = await storage.read(MANIFEST);
  if (!stored) return { manifest: EMPTY };
  if (stored.version === last?.version) return last;
  return { manifest: parseManifest(stored.bytes, `${storage.address}/${MANIFEST}`), version: stored.version };
}
