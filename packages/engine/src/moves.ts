import type { FileRecord, LedgerChange } from './ledger/changes.ts';
import type { LedgerEntry, Load } from './ledger/entry.ts';
import { contentKeys, hasWholeRow, versionsOf, type FileVersion } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import { sharedBytes, type FoundBytes, type ListedFile, type OldPaths } from './listed-file.ts';

/** Loads that pass from one entry of the ledger to another. No row changes. */
export interface Move {
  readonly from: LedgerEntry;
  readonly to: FileRecord;
  readonly loads: readonly Load[];
  /** A rename has written over the file. Its rows stay, under an identity that no path has. */
  readonly isOverwritten?: boolean;
}

export interface HeldVersion extends FileVersion {
  readonly entry: LedgerEntry;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The versions that the table holds, of files that are known by their path. A month is the same wherever it lies. */
export class HeldVersions {
  readonly #byIdentity = new Map<string, HeldVersion[]>();
  readonly #byContent = new Map<string, HeldVersion[]>();

  constructor(ledger: LedgerView) {
    for (const entry of ledger.entries.filter(({ month, partOf }) => month === undefined && !partOf)) {
      for (const version of versionsOf(ledger.liveLoads(entry))) {
        const held = { ...version, entry };
        append(this.#byIdentity, entry.identity, held);
        for (const key of contentKeys(version.tip)) append(this.#byContent, key, held);
      }
    }
  }

  of(identity: string): readonly HeldVersion[] {
    return this.#byIdentity.get(identity) ?? [];
  }

  /** The versions of other files that this file equals or begins with, the longest first. */
  foundIn(file: ListedFile): HeldVersion[] {
    const { content, prefixes = [], month, identity } = file;
    if (!content || month !== undefined || file.part) return [];
    const keys = [
      ...contentKeys(content),
      ...prefixes.toReversed().map((sha256) => sha256 + (content.folders ?? '')),
    ];
    return [...new Set(keys.flatMap((key) => this.#byContent.get(key) ?? []))].filter(
      (version) => version.entry.identity !== identity && evidence(file, version) >= 0,
    );
  }
}

/** How much of a file a version accounts for. A header, or a header and part of a line, begins many files, so it proves nothing. */
function evidence(found: FoundBytes, { tip, entry }: HeldVersion): number {
  if (!found.content) return tip === entry.loads.findLast(({ restores }) => !restores) ? Infinity : -1;
  const shared = sharedBytes(found, tip);
  return hasWholeRow(tip) || shared === Infinity ? shared : -1;
}

function recordOf({ identity, name, origin, location }: ListedFile): FileRecord {
  return { identity, filename: name, origin, location };
}

/**
 * Finds loaded bytes under a new path, where the old path is gone or holds other bytes. They may have been compressed
 * there, or have grown. It is pure.
 */
export function findMoves(listing: readonly ListedFile[], ledger: LedgerView, oldPaths: OldPaths): Move[] {
  const held = new HeldVersions(ledger);
  const listed = new Map<string, ListedFile[]>();
  for (const file of listing) append(listed, file.identity, file);

  const hasLeftItsPath = (version: HeldVersion): boolean => {
    const { identity, gone } = version.entry;
    const old = oldPaths.get(identity);
    const found = listed.get(identity) ?? (old === 'gone' || gone === 'overwritten' ? [] : old && [old]);
    return found?.every((bytes) => evidence(bytes, version) < 0) ?? false;
  };

  const targets = new Map<HeldVersion, ListedFile>();
  const matched = new Set<ListedFile>();
  // A file that equals a version has the better claim to it than one that only begins with it.
  for (const least of [Infinity, 0]) {
    for (const file of listing) {
      const own = Math.max(-1, ...held.of(file.identity).map((version) => evidence(file, version)));
      const source = held.foundIn(file).find((version) => !targets.has(version) && hasLeftItsPath(version));
      if (!source || matched.has(file) || evidence(file, source) <= own || evidence(file, source) < least)
        continue;
      targets.set(source, file);
      matched.add(file);
    }
  }

  const receivers = new Set([...matched].map(({ identity }) => identity));
  const involved = new Set([...[...targets.keys()].map(({ entry }) => entry.identity), ...receivers]);
  return [...involved].flatMap((identity) => {
    const versions = held.of(identity);
    const newest = versions.at(-1);
    // In a pipeline's later layers, one identity may be listed once for each version.
    const isStillThere = listed.get(identity)?.some((file) => !matched.has(file)) ?? false;
    return versions.flatMap((version): Move[] => {
      const { entry: from, ids } = version;
      const loads = from.loads.filter(({ id }) => ids.includes(id));
      // Versions that were appended earlier go where the file goes.
      const target =
        targets.get(version) ?? (hasLeftItsPath(version) ? newest && targets.get(newest) : undefined);
      if (target) return [{ from, to: recordOf(target), loads }];
      if (!receivers.has(identity) || isStillThere || version.tip.read === 0) return [];
      const { filename, origin, location } = from;
      const to = { identity: `${identity}#${newest?.tip.id}`, filename, origin, location };
      return [{ from, to, loads, isOverwritten: true }];
    });
  });
}

/** The changes that make these moves, in groups that must each be one commit: two files that swap names are one group. */
export function moveChanges(moves: readonly Move[]): LedgerChange[][] {
  const groups = new Map<string, Move[]>();
  for (const move of moves) {
    const [a = [], b = []] = [groups.get(move.from.identity), groups.get(move.to.identity)];
    const [larger, smaller] = a.length >= b.length ? [a, b] : [b, a];
    for (const member of larger === smaller ? [move] : [...smaller, move]) {
      larger.push(member);
      groups.set(member.from.identity, larger).set(member.to.identity, larger);
    }
  }
  return [...new Set(groups.values())].map((group) => [
    ...group.map(({ from, loads }): LedgerChange => ({ type: 'move-out', file: from, loads })),
    ...group.map(({ from, to, loads, isOverwritten }): LedgerChange => ({
      type: 'move-in',
      file: to,
      loads:
        from.filename === to.filename
          ? loads
          : loads.map((load) => ({ ...load, loadedAs: load.loadedAs ?? from.filename })),
      isOverwritten,
    })),
  ]);
}
