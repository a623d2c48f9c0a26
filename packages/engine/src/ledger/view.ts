import { SUPERSEDED_RULE } from '@tripline/core';
import type { Destination } from '../destination.ts';
import { RunStoppedError } from '../errors.ts';
import { findLoadsWithRows } from '../load-queries.ts';
import type { Retry } from '../retry.ts';
import type { KnownFile } from '../source.ts';
import {
  LEDGER_FORMAT,
  isUnloaded,
  type LedgerEntry,
  type Load,
  type LoadRange,
  type TableRecord,
} from './entry.ts';
import { TABLE_IDENTITY, ownsRowsIn, tableEntry } from './table-record.ts';
import { versionsOf } from './versions.ts';

/** What is worked out from all the entries, when first needed. A run asks for it once for each file. */
interface Derived {
  entries?: readonly LedgerEntry[];
  live?: readonly Load[];
  standings?: ReadonlyMap<string, 'alive' | 'dead'>;
  byLayout?: readonly (readonly { readonly identity: string; readonly load: Load }[])[];
}

/** What the ledger says, and which of its loads are still in the table. */
export class LedgerView {
  readonly #entries: Map<string, LedgerEntry>;
  readonly #gone: ReadonlySet<string>;
  #derived: Derived = {};

  constructor(entries: readonly LedgerEntry[] = [], gone: ReadonlySet<string> = new Set()) {
    this.#entries = new Map(entries.map((entry) => [entry.identity, entry]));
    this.#gone = gone;
  }

  static async read(destination: Destination, retry: Retry): Promise<LedgerView> {
    const entries = await retry(() => destination.readLedger());
    const newer = entries.find(({ format }) => format > LEDGER_FORMAT);
    if (newer) {
      throw new RunStoppedError(
        `The ledger of ${destination.address} has format ${newer.format}, and this tripline reads up to ` +
          `${LEDGER_FORMAT}. Upgrade tripline.`,
      );
    }
    const stored = new LedgerView(entries);
    const all = entries.flatMap(({ loads }) => loads);
    const filled = all.filter((load) => load.loaded > 0 && stored.ownsRows(load));
    const present = await findLoadsWithRows(destination, filled, retry);
    const gone = new Set(filled.filter(({ id }) => !present.has(id)).map(({ id }) => id));
    // A load is only partly gone while restored rows of it are left.
    for (const { id, restores } of filled) if (restores && present.has(id)) gone.delete(restores.load);
    // The loads of a grown file are one version, which is gone only when all of them are.
    for (const { chain } of entries
      .flatMap(({ loads }) => versionsOf(loads))
      .filter(({ chain }) => chain.length > 1)) {
      const withRows = chain.filter(({ loaded }) => loaded > 0);
      const isGone = withRows.length > 0 && withRows.every(({ id }) => gone.has(id));
      for (const { id } of chain) gone[isGone ? 'add' : 'delete'](id);
    }
    // Nothing tells which rows a load that owns none has brought, so those loads are gone only with the whole table.
    const untracked = all.filter((load) => !stored.ownsRows(load));
    const hadRows = untracked.some(({ loaded, rejected }) => loaded > 0 || rejected[SUPERSEDED_RULE] > 0);
    if (hadRows && (await retry(async () => destination.describe?.()))?.isEmpty)
      for (const { id } of untracked) gone.add(id);
    return new LedgerView(entries, gone);
  }

  /** A copy, as it would be with these entries stored. */
  with(entries: readonly LedgerEntry[]): LedgerView {
    return new LedgerView([...this.#entries.values(), ...entries], this.#gone);
  }

  /** A copy that has no files but these. */
  only(entries: readonly LedgerEntry[]): LedgerView {
    return new LedgerView([tableEntry(this.table), ...entries], this.#gone);
  }

  /** No run has recorded anything. */
  get isBlank(): boolean {
    return this.#entries.size === 0;
  }

  get table(): TableRecord {
    return this.#entries.get(TABLE_IDENTITY)?.about ?? {};
  }

  /** Whether the rows that bear a load's id are that load's, to count and to remove. */
  ownsRows(load: LoadRange): boolean {
    return ownsRowsIn(this.table, load);
  }

  /** The table may hold rows of tripline's that no load owns. */
  get hasUntrackedRows(): boolean {
    return this.entries.some(
      ({ loads, isPartlyMerged }) => isPartlyMerged || loads.some((load) => !this.ownsRows(load)),
    );
  }

  /** For a message about a load that owns no rows. */
  get whyUntracked(): string {
    if (this.table.generation !== undefined) return 'the table has been merged';
    return this.live.some(({ isRewritten }) => isRewritten)
      ? "another program has rewritten or removed the table's files"
      : 'the table has no _load_id';
  }

  /** The files' entries, in order of identity, which for months is the calendar's. */
  get entries(): readonly LedgerEntry[] {
    return (this.#derived.entries ??= [...this.#entries.values()]
      .filter(({ identity }) => identity !== TABLE_IDENTITY)
      .sort((a, b) => (a.identity < b.identity ? -1 : 1)));
  }

  /** Every load that has rows, or never had any. */
  get live(): readonly Load[] {
    return (this.#derived.live ??= this.entries.flatMap((entry) => this.liveLoads(entry)));
  }

  /**
   * The live loads that shape how a file is read: its own, and of the other files' the earliest with each schema, way of
   * reading and origin. They stand for all of `live`, which may be thousands.
   */
  distinctLoads(identity: string): Load[] {
    this.#derived.byLayout ??= this.#groupByLayout();
    const others = this.#derived.byLayout.flatMap(
      (alike) => alike.find((one) => one.identity !== identity)?.load ?? [],
    );
    return [...others, ...this.liveLoads(this.entry(identity))];
  }

  #groupByLayout(): NonNullable<Derived['byLayout']> {
    const groups = new Map<string, { identity: string; load: Load }[]>();
    for (const entry of this.entries) {
      for (const load of this.liveLoads(entry)) {
        const [key, one] = [
          `${load.synthetic} ${load.readings} ${load.hasDocuments ?? load.schema}`,
          { identity: entry.identity, load },
        ];
        if (!groups.get(key)?.push(one)) groups.set(key, [one]);
      }
    }
    return [...groups.values()].map((alike) => alike.sort((a, b) => (a.load.id < b.load.id ? -1 : 1)));
  }

  get known(): KnownFile[] {
    return this.entries
      .filter((entry) => !isUnloaded(entry))
      .map((entry) => ({
        identity: entry.identity,
        origin: entry.origin,
        loaded: this.liveLoads(entry).length > 0,
        unfinished: !this.isSettled(entry),
      }));
  }

  entry(identity: string): LedgerEntry | undefined {
    return this.#entries.get(identity);
  }

  /** The entry's loads, less those that have no row left. */
  liveLoads(entry: LedgerEntry | undefined): Load[] {
    return entry?.loads.filter(({ id }) => !this.#gone.has(id)) ?? [];
  }

  /** A pending load counts as alive. */
  standing(range: LoadRange): 'alive' | 'dead' | 'unknown' {
    this.#derived.standings ??= new Map([
      ...this.entries.flatMap(({ dead }) => dead.map(({ id }) => [id, 'dead'] as const)),
      ...this.entries.flatMap(({ loads, pending }) =>
        (pending ? [...loads, pending] : loads).map(({ id }) => [id, 'alive'] as const),
      ),
    ]);
    return this.#derived.standings.get(range.id) ?? 'unknown';
  }

  /** Its last attempt committed, and the rows are there. */
  isSettled(entry: LedgerEntry): boolean {
    const newest = entry.loads.at(-1);
    return (
      newest !== undefined &&
      !this.#gone.has(newest.id) &&
      !entry.pending &&
      entry.error === undefined &&
      !entry.isPartlyMerged
    );
  }

  /** For the ledger, once the entry is stored. */
  set(entry: LedgerEntry): void {
    this.#entries.set(entry.identity, entry);
    this.#derived = {};
  }
}
