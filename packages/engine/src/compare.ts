import type { Comparison, Copy, ToLoad, Unchanged } from './comparison.ts';
import { compareKeyed } from './merge/compare-keyed.ts';
import type { Policy } from './policy.ts';
import { planCommit } from './ledger/changes.ts';
import type { FileContent, LedgerEntry, Load, PendingLoad } from './ledger/entry.ts';
import { contentKeys, hasWholeRow, isSameContent, plainBytes, versionsOf } from './ledger/versions.ts';
import type { LedgerView } from './ledger/view.ts';
import { sharedBytes, type ListedFile, type OldPaths } from './listed-file.ts';
import { findMoves, moveChanges, type Move } from './moves.ts';
import type { OnChange } from './source.ts';

export interface RunComparison {
  /** One for each file of the listing, as of after the moves. */
  readonly files: readonly Comparison[];
  /** To commit before any file loads. */
  readonly moves: readonly Move[];
  /** Loaded files whose paths are gone, and whose bytes are nowhere in the listing. */
  readonly gone: readonly LedgerEntry[];
  /** The ledger as it will be after the moves. */
  readonly ledger: LedgerView;
}

/** A version that the table holds, or will hold once an earlier file of the run has loaded. */
interface Held {
  readonly ids: readonly string[];
  readonly tip: FileContent & { readonly read?: number };
  /** Empty for a version that is yet to load. */
  readonly chain: readonly Load[];
}

interface Holder {
  readonly location: string;
  readonly version: Held;
}

/** A version answers for every state that its file had as it grew. */
function keysOf({ tip, chain }: Held): string[] {
  return [tip, ...chain].flatMap(contentKeys);
}

/** The table's versions by file and by content, as they will be after each file of the run. */
class Holdings {
  readonly #byIdentity = new Map<string, readonly Held[]>();
  readonly #byContent = new Map<string, Map<string, Holder>>();
  /** The identities and contents that earlier files of the run change. */
  readonly #touched = new Set<string>();

  constructor(ledger: LedgerView) {
    for (const entry of ledger.entries)
      if (!entry.partOf) this.#set(entry, versionsOf(ledger.liveLoads(entry)));
  }

  of(identity: string): readonly Held[] {
    return this.#byIdentity.get(identity) ?? [];
  }

  /** Another file that holds this content. */
  holderOf(content: FileContent, own: string): Holder | undefined {
    const holders = contentKeys(content).flatMap((key) => [...(this.#byContent.get(key) ?? [])]);
    return holders.find(([identity]) => identity !== own)?.[1];
  }

  /** The location of a loaded file that this one begins with. */
  prefixOf({ prefixes = [] }: ListedFile, { folders = '' }: FileContent): string | undefined {
    const holders = prefixes.flatMap((sha256) =>
      [...(this.#byContent.get(sha256 + folders) ?? [])].map(([, holder]) => ({ sha256, ...holder })),
    );
    return holders.findLast(({ sha256, version }) =>
      version.chain.some((load) => plainBytes(load).sha256 === sha256 && hasWholeRow(load)),
    )?.location;
  }

  isTouched({ identity, content }: ListedFile): boolean {
    return [identity, ...(content ? contentKeys(content) : [])].some((key) => this.#touched.has(key));
  }

  /** A file that may or may not load makes later files provisional just the same. */
  touch({ identity }: ListedFile, content: FileContent): void {
    for (const key of [identity, ...contentKeys(content), ...this.of(identity).flatMap(keysOf)])
      this.#touched.add(key);
  }

  assumeLoaded(file: ListedFile, content: FileContent, found: ToLoad): void {
    const grown = found.kind === 'grown' ? (found.grownFrom ?? []) : [];
    const leaving = grown.length > 0 ? [grown[0].id] : (found.resumes?.replaces ?? found.replaces);
    const staying = this.of(file.identity).filter(({ ids }) => !leaving.includes(ids[0]));
    this.#set(file, [...staying, { ids: [`assumed ${content.sha256}`], tip: content, chain: grown }]);
  }

  #set({ identity, location }: Pick<ListedFile, 'identity' | 'location'>, versions: readonly Held[]): void {
    for (const key of this.of(identity).flatMap(keysOf)) this.#byContent.get(key)?.delete(identity);
    for (const version of versions) {
      for (const key of keysOf(version))
        this.#byContent.set(
          key,
          (this.#byContent.get(key) ?? new Map<string, Holder>()).set(identity, { location, version }),
        );
    }
    this.#byIdentity.set(identity, versions);
  }
}

const idsOf = (versions: readonly Held[]): string[] => versions.flatMap(({ ids }) => ids);

/** The longest of a file's own versions that it begins with. A month is replaced whole. */
function grownVersion(file: ListedFile, own: readonly Held[]): Held | undefined {
  const prefixes = own.filter(({ tip }) => file.month === undefined && sharedBytes(file, tip) >= 0);
  return prefixes.sort((a, b) => sharedBytes(file, a.tip) - sharedBytes(file, b.tip)).at(-1);
}

function compareFile(
  file: ListedFile,
  holdings: Holdings,
  interrupted: PendingLoad | undefined,
  policy: Policy,
): Unchanged | Copy | ToLoad {
  const { content } = file;
  const own = holdings.of(file.identity);
  if (!content) return { kind: 'unchanged', definition: own.at(-1)?.tip.definition };

  const asked = file.onChange ?? policy.onChange;
  const onChange = file.month === undefined ? asked : 'replace';
  const isSameLoad =
    interrupted && isSameContent(interrupted, content) && interrupted.definition === content.definition;
  const pending = isSameLoad ? interrupted : undefined;
  const same = own.filter(({ tip }) => isSameContent(tip, content));
  if (same.length > 0 && !policy.force && !pending?.replaces.includes(same[0].ids[0]))
    return { kind: 'unchanged', definition: same[0].tip.definition };
  // It has been cut back to what it was before it grew, so appending it would only repeat rows.
  if (
    same.length === 0 &&
    onChange === 'append' &&
    own.some(({ chain }) => chain.some((load) => isSameContent(load, content)))
  )
    return { kind: 'unchanged' };

  const holder = same.length > 0 || policy.keepCopies ? undefined : holdings.holderOf(content, file.identity);
  // A file that is emptied may well equal another empty one.
  if (holder && (own.length === 0 || holder.version.tip.read !== 0))
    return { kind: 'copy', original: holder.location, hasOwnRows: own.length > 0 };

  const grown = same.length > 0 ? undefined : grownVersion(file, own);
  const kind =
    same.length > 0 ? 'reload' : own.length === 0 ? 'new' : grown && !policy.force ? 'grown' : 'changed';
  // A file that begins with a version has all of its rows, so that version never stays beside it.
  const replaces = idsOf(kind === 'reload' ? same : onChange !== 'append' ? own : grown ? [grown] : []);

  // A load that had no rows when the pending one began may have some again, as after a restore. Both must not stay.
  const mustGo = idsOf(file.month === undefined ? same : own);
  const meant: OnChange = pending?.replaces.length ? 'replace' : 'append';
  const canResume =
    mustGo.every((id) => pending?.replaces.includes(id)) &&
    (kind !== 'changed' || (asked ?? meant) === meant);
  return {
    kind,
    replaces,
    needsOnChange: own.length > 0 && kind !== 'reload' && onChange === undefined,
    grownFrom: grown?.chain,
    overlaps: kind === 'new' && !policy.keepCopies ? holdings.prefixOf(file, content) : undefined,
    resumes: canResume ? pending : undefined,
  };
}

/** A table's log says which of its data files count, so none is a copy of another file, or a move, or has grown. */
function comparePart({ identity, content }: ListedFile, ledger: LedgerView): Comparison {
  if (!content) return { kind: 'unchanged', isProvisional: false };
  const replaces = ledger.liveLoads(ledger.entry(identity)).map(({ id }) => id);
  return {
    kind: replaces.length > 0 ? 'reload' : 'new',
    replaces,
    needsOnChange: false,
    isProvisional: false,
  };
}

function compareFiles(listing: readonly ListedFile[], ledger: LedgerView, policy: Policy): Comparison[] {
  const holdings = new Holdings(ledger);
  // A file that has grown has the first claim to its new bytes, though a copy of it may come first by name.
  const grown = listing.filter(
    (file) =>
      file.content &&
      holdings
        .of(file.identity)
        .some(({ tip }) => Number.isFinite(sharedBytes(file, tip)) && sharedBytes(file, tip) >= 0),
  );
  const claims = new Map(
    grown.flatMap(({ content, location }) =>
      content ? contentKeys(content).map((key) => [key, location] as const) : [],
    ),
  );
  const comparisons = listing.map((file): Comparison => {
    if (file.part) return comparePart(file, ledger);
    const isUnknown = file.content && !policy.keepCopies && holdings.of(file.identity).length === 0;
    const original = isUnknown
      ? contentKeys(file.content)
          .map((key) => claims.get(key))
          .find(Boolean)
      : undefined;
    if (original) return { kind: 'copy', original, hasOwnRows: false, isProvisional: true, waits: true };
    const isProvisional = holdings.isTouched(file);
    const found = compareFile(file, holdings, ledger.entry(file.identity)?.pending, policy);
    // A provisional file may turn out to load after all.
    if (file.content && (isProvisional || 'replaces' in found)) holdings.touch(file, file.content);
    if (
      file.content &&
      'replaces' in found &&
      (!found.needsOnChange || found.resumes || found.kind === 'grown')
    )
      holdings.assumeLoaded(file, file.content, found);
    return { ...found, isProvisional };
  });
  return comparisons.map((found, i) => {
    const { content, identity } = listing[i];
    const losesOriginal = found.kind === 'copy' && content && !holdings.holderOf(content, identity);
    return losesOriginal ? { ...found, isProvisional: true, waits: true } : found;
  });
}

/**
 * Says what each file of a run is to the table, in the order in which they load. It is pure, and is made before anything
 * is written, so a dry run gives the same answers as the run.
 */
export function compare(
  listing: readonly ListedFile[],
  before: LedgerView,
  policy: Policy,
  oldPaths: OldPaths = new Map(),
): RunComparison {
  if (policy.mode === 'merge') {
    return { files: compareKeyed(listing, before, policy.force), moves: [], gone: [], ledger: before };
  }
  const moves = policy.mode === 'replace' ? [] : findMoves(listing, before, oldPaths);
  const ledger = before.with(planCommit(before, moveChanges(moves).flat()).entries);
  const origins = new Map(moves.map(({ from, to }) => [to.identity, from.location]));
  const files = compareFiles(listing, ledger, policy).map((found, i): Comparison => {
    const from = origins.get(listing[i].identity);
    return found.kind === 'unchanged' && from !== undefined ? { ...found, kind: 'moved', from } : found;
  });
  const gone = ledger.entries.filter(
    (entry) => oldPaths.get(entry.identity) === 'gone' && ledger.liveLoads(entry).length > 0,
  );
  return { files, moves, gone, ledger };
}
