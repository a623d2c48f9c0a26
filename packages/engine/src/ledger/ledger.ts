import { withFlags } from './flags.ts';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '@tripline/core';
import type { Destination } from '../destination.ts';
import { LeaseLostError, RunStoppedError, TransientError } from '../errors.ts';
import { findLoadsWithRows, removeLoads } from '../load-queries.ts';
import type { Replacement } from '../modes.ts';
import type { Retry } from '../retry.ts';
import { planCommit, type LedgerChange, type PlannedCommit } from './changes.ts';
import type { LedgerEntry, LoadRange, TableRecord } from './entry.ts';
import { Lease } from './lease.ts';
import { LedgerView } from './view.ts';

export interface LedgerOptions {
  readonly destination: Destination;
  readonly retry: Retry;
  readonly signal: AbortSignal;
  onLeaseLost(error: Error): void;
  /** Called when loads have died, to drop what this machine keeps of them. */
  forget(loadIds: readonly string[]): Promise<void>;
}

/** A commit is one document in MongoDB, and in BigQuery one query of at most 1 MB with its entries in base64. */
const MAX_COMMIT_BYTES = 300_000;

/** Another program can rewrite a load's files at any time, which says nothing about a commit. */
function withoutRewrites(entry: LedgerEntry): LedgerEntry {
  const loads = entry.loads.map((load) =>
    load.isRewritten ? { ...load, isRewritten: undefined, ownsNoRows: undefined } : load,
  );
  return { ...entry, loads };
}

/** A store may reorder an entry's keys, and drops those that are undefined. */
function isSameEntry(a: LedgerEntry | undefined, b: LedgerEntry | undefined): boolean {
  const asStored = (entry: LedgerEntry | undefined): unknown =>
    JSON.parse(JSON.stringify(entry ? withoutRewrites(entry) : null));
  return isDeepStrictEqual(asStored(a), asStored(b));
}

/**
 * The ledger of one table, under its lease. Rows are removed only from a load that a stored entry calls dead, and a
 * dead load never comes back. So a run that has lost its lease cannot harm the run that took over.
 */
export class Ledger {
  readonly view: LedgerView;
  readonly #lease: Lease;
  readonly #options: LedgerOptions;
  #hasCommitted = false;
  #tableExists = false;
  #flags: TableRecord['flags'] = {};
  /** Set when nobody could tell whether a commit landed. The view may be stale, so nothing more is committed from it. */
  #doubt?: Error;

  private constructor(view: LedgerView, lease: Lease, options: LedgerOptions) {
    this.view = view;
    this.#lease = lease;
    this.#options = options;
  }

  static async open(options: LedgerOptions): Promise<Ledger> {
    const { destination, retry } = options;
    const lease = await Lease.acquire(destination.leases, destination.address, retry, (error) =>
      options.onLeaseLost(error),
    );
    try {
      return new Ledger(await LedgerView.read(destination, retry), lease, options);
    } catch (error) {
      await lease.release();
      throw error;
    }
  }

  /** Whether this run has written to the ledger. */
  get hasCommitted(): boolean {
    return this.#hasCommitted;
  }

  /** If the ledger is still blank, its first entries will record that tripline did not make the table. */
  noteExistingTable(): void {
    this.#tableExists = true;
  }

  /** The commit that begins this run's first load will record its flags, once for all the loads with that digest. */
  noteFlags(definition: string, flags: string): void {
    this.#flags = { [definition]: flags };
  }

  close(): Promise<void> {
    return this.#lease.release();
  }

  /**
   * Makes all of the changes or none, and returns the loads that died, for `sweep`. An error that only fails a file
   * means that the commit did not land and never will.
   */
  async commit(changes: readonly LedgerChange[], replacement?: Replacement): Promise<readonly LoadRange[]> {
    if (this.#doubt) throw this.#doubt;
    if (changes.length === 0) return [];
    const planned = planCommit(this.view, withFlags(this.view, changes, this.#flags));
    const tableWasThere = this.#tableExists && this.view.isBlank;
    const entries = planned.entries.map((entry) => (tableWasThere ? { ...entry, tableWasThere } : entry));
    await this.#send({ ...planned, entries, replacement });
    this.#hasCommitted = true;
    for (const entry of entries) this.view.set(entry);
    return planned.dead;
  }

  /** Commits changes that do not depend on each other, and removes the rows of the loads that die. */
  async commitAndSweep(changes: readonly LedgerChange[]): Promise<void> {
    await this.commitGroups(changes.map((change) => [change]));
  }

  /** Commits each group whole, with as many groups at a time as fit, and removes the rows of the loads that die. */
  async commitGroups(groups: readonly (readonly LedgerChange[])[]): Promise<void> {
    let batch: LedgerChange[] = [];
    let bytes = 0;
    for (const group of groups) {
      const size = JSON.stringify(planCommit(this.view, group).entries).length;
      if (bytes + size > MAX_COMMIT_BYTES) {
        await this.sweep(await this.commit(batch));
        [batch, bytes] = [[], 0];
      }
      batch.push(...group);
      bytes += size;
    }
    await this.sweep(await this.commit(batch));
  }

  /** Removes what is left of dead loads, by default all of them, and returns how many rows that was. */
  async sweep(
    dead: readonly LoadRange[] = this.view.entries.flatMap((entry) => entry.dead),
  ): Promise<number> {
    const { destination, retry, signal } = this.#options;
    if (dead.length === 0) return 0;
    const filled = await findLoadsWithRows(
      destination,
      dead.filter((load) => this.view.ownsRows(load)),
      retry,
    );
    const removed = await removeLoads(
      destination,
      dead.filter(({ id }) => filled.has(id)),
      retry,
      signal,
    );
    const ids = dead.map(({ id }) => id);
    await this.#options.forget(ids);
    await retry(async () => destination.artifacts?.remove(ids));
    return removed;
  }

  /** No error proves that a commit failed: a pooler or a proxy may answer with one after the store has applied it. */
  async #send({ entries, add, remove, replacement }: PlannedCommit): Promise<void> {
    const { destination, retry, signal } = this.#options;
    let failure: unknown;
    let hasLanded: boolean;
    try {
      hasLanded = await retry(async (repeated) => {
        if (repeated && (await this.#hasLanded(entries))) return true;
        if (failure !== undefined) return false;
        try {
          await destination.commit({ epoch: this.#lease.epoch, entries, add, remove, replacement });
          return true;
        } catch (error) {
          if (error instanceof TransientError || error instanceof LeaseLostError) throw error;
          failure = error;
          return this.#hasLanded(entries);
        }
      });
    } catch (error) {
      const mustStop = signal.aborted || error instanceof RunStoppedError;
      this.#doubt = mustStop ? (error as Error) : this.#unknownOutcome(messageOf(error));
      throw this.#doubt;
    }
    if (!hasLanded) throw failure;
  }

  /** The new epoch comes first: without it, a commit that is stuck in a cut connection could land after this read. */
  async #hasLanded(entries: readonly LedgerEntry[]): Promise<boolean> {
    await this.#lease.advance();
    const stored = new LedgerView(await this.#options.destination.readLedger());
    if (entries.every((entry) => isSameEntry(stored.entry(entry.identity), entry))) return true;
    if (entries.every(({ identity }) => isSameEntry(stored.entry(identity), this.view.entry(identity))))
      return false;
    throw this.#unknownOutcome('The ledger is neither as it was before, nor as the commit would leave it.');
  }

  #unknownOutcome(cause: string): RunStoppedError {
    return new RunStoppedError(
      `A commit to ${this.#options.destination.address} had no clear answer, so the run has stopped. ${cause} ` +
        'Run the same command again: it reads the ledger, and carries on from there.',
    );
  }
}
