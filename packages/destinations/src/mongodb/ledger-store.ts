import { TriplineError, codeOf } from '@tripline/core';
import { LeaseLostError, type Commit, type LedgerEntry } from '@tripline/engine';
import { BSON, MongoBulkWriteError, type Collection, type Filter } from 'mongodb';
import { LEASE_COLLECTION, LEDGER_COLLECTION } from './address.ts';
import type { MongoConnection } from './connection.ts';
import { CODES, isUnauthorized } from './driver-errors.ts';
import { BY_ID } from './ids.ts';
import { LEASE_FORMAT, SWAP_FORMAT } from './lease-store.ts';
import { isSwapped, makeSwap, type Swap } from './swap.ts';

/** Orders the writes to an entry: the epoch of the lease, and how many commits its run had made. */
interface Fence {
  readonly epoch: number;
  readonly write: number;
}

interface EntryDocument extends LedgerEntry {
  readonly _id: { table: string; identity: string };
  readonly table: string;
  readonly fence: Fence;
}

interface CommitRecord {
  readonly fence: Fence;
  readonly entries: readonly LedgerEntry[];
}

/** A commit that has landed if, and only if, its staging collection has become the table. */
interface SwapRecord extends CommitRecord, Swap {}

interface LeaseDocument {
  readonly _id: string;
  readonly format: number;
  readonly epoch: number;
  readonly commit?: CommitRecord;
  readonly swap?: SwapRecord;
}

/** A document has 16 MiB, and the lease needs a little of that. */
const MAX_RECORD_BYTES = 16_000_000;

function isEarlier(a: Fence, b: Fence): boolean {
  return (a.epoch - b.epoch || a.write - b.write) < 0;
}

function isOnlyDuplicateKeys(error: unknown): boolean {
  if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) return false;
  const refusals = [error.writeErrors].flat();
  return refusals.length > 0 && refusals.every((refusal) => codeOf(refusal) === CODES.duplicateKey);
}

/**
 * One table's ledger: a document for each file. A standalone server has no transactions, so a commit is one record in
 * the lease's document, written only if the epoch matches. The record is then rolled forward into the files' documents
 * and removed. After a crash in between, readers lay it over the documents, and the next holder rolls it forward.
 */
export class MongoLedgerStore {
  readonly #connection: MongoConnection;
  readonly #table: string;
  readonly #entries: Collection<EntryDocument>;
  readonly #leases: Collection<LeaseDocument>;
  #commits = 0;

  constructor(connection: MongoConnection) {
    this.#connection = connection;
    this.#table = connection.address.table;
    this.#entries = connection.db.collection(LEDGER_COLLECTION);
    this.#leases = connection.db.collection(LEASE_COLLECTION);
  }

  readEntries(): Promise<LedgerEntry[]> {
    return this.#connection.guard(async () => {
      // A login that may read only the ledger can still look at it.
      const record = await this.#readLanded().catch((error: unknown) => {
        if (!isUnauthorized(error)) throw error;
      });
      const documents = await this.#entries
        .find({ table: this.#table }, { ...BY_ID, projection: { _id: 0, table: 0 } })
        .toArray();
      const entries = new Map<string, LedgerEntry>(record?.entries.map((entry) => [entry.identity, entry]));
      for (const { fence, ...entry } of documents) {
        const isOutdated = record && entries.has(entry.identity) && isEarlier(fence, record.fence);
        if (!isOutdated) entries.set(entry.identity, entry);
      }
      return [...entries.values()];
    });
  }

  /** Rows are visible as they arrive and are swept once dead, so only the entries are stored. */
  async commit({ epoch, entries }: Commit): Promise<void> {
    this.checkSize({ entries });
    const commit = { fence: { epoch, write: ++this.#commits }, entries };
    await this.#connection.guard(async () => {
      const { matchedCount } = await this.#leases.updateOne(
        { _id: this.#table, epoch },
        { $set: { commit } },
      );
      if (matchedCount === 0) throw new LeaseLostError(this.#table);
      // An entry with a later fence shows a later holder, even if the lease has since been deleted and taken afresh.
      if (!(await this.#rollForward(commit))) throw new LeaseLostError(this.#table);
    });
  }

  /** Throws for a commit that is too large for its record. */
  checkSize({ entries }: Pick<Commit, 'entries'>): void {
    if (BSON.calculateObjectSize({ entries }) <= MAX_RECORD_BYTES) return;
    const advice = entries.some(({ partOf }) => partOf)
      ? "A Delta table's version is one commit, so give it fewer files with OPTIMIZE."
      : 'Join the files into fewer, or replace it with some of them and then append the rest.';
    throw new TriplineError(
      `The ledger's entries for ${entries.length} files do not fit one commit, which in MongoDB holds 16 MB. The table ` +
        `is as it was. ${advice}`,
    );
  }

  /** Commits the entries together with the swap of a staging collection for the table. */
  commitSwap({ epoch, entries }: Commit, staged: Swap): Promise<void> {
    const swap = { fence: { epoch, write: ++this.#commits }, entries, ...staged };
    return this.#connection.guard(async () => {
      const { matchedCount } = await this.#leases.updateOne(
        { _id: this.#table, epoch },
        { $set: { format: SWAP_FORMAT, swap } },
      );
      if (matchedCount === 0) throw new LeaseLostError(this.#table);
      const failure = await this.#finishSwap(swap);
      if (failure) throw failure;
    });
  }

  /** Removes the record whether or not the swap could be made, and returns why not. */
  async #finishSwap(record: SwapRecord): Promise<Error | undefined> {
    let failure = await makeSwap(this.#connection, record);
    if (!failure && !(await this.#rollForward(record))) failure = new LeaseLostError(this.#table);
    const { epoch, write } = record.fence;
    await this.#leases.updateOne(
      { _id: this.#table, 'swap.fence.epoch': epoch, 'swap.fence.write': write },
      { $set: { format: LEASE_FORMAT }, $unset: { swap: 1 } },
    );
    return failure;
  }

  /** Finishes a commit that was cut short. Then it shuts out tripline 0.1.0, whose runs write to entries directly. */
  fence(epoch: number): Promise<void> {
    return this.#connection.guard(async () => {
      const { commit, swap } = await this.#readRecords();
      if (commit) await this.#rollForward(commit);
      if (swap) await this.#finishSwap(swap);
      const older = { table: this.#table, 'fence.epoch': { $lt: epoch } };
      await this.#entries.updateMany(older, { $set: { fence: { epoch, write: 0 } } }, BY_ID);
    });
  }

  async #readRecords(): Promise<Pick<LeaseDocument, 'commit' | 'swap'>> {
    const lease = await this.#leases.findOne({ _id: this.#table });
    if (!lease || lease.format < LEASE_FORMAT) return {};
    return { commit: lease.commit, swap: lease.format >= SWAP_FORMAT ? lease.swap : undefined };
  }

  async #readLanded(): Promise<CommitRecord | undefined> {
    const { commit, swap } = await this.#readRecords();
    return swap && (await isSwapped(this.#connection, swap)) ? swap : commit;
  }

  /** Harmless to repeat, or to arrive late: an entry is replaced only by a later commit's. False if one was fenced. */
  async #rollForward({ fence, entries }: CommitRecord): Promise<boolean> {
    if (entries.length === 0) return true;
    const table = this.#table;
    const earlier: Filter<EntryDocument>[] = [
      { 'fence.epoch': { $lt: fence.epoch } },
      { 'fence.epoch': fence.epoch, 'fence.write': { $lt: fence.write } },
    ];
    const replaceAll = (upsert: boolean): Promise<unknown> =>
      this.#entries.bulkWrite(
        entries.map((entry) => ({
          replaceOne: {
            filter: { _id: { table, identity: entry.identity }, $or: earlier },
            replacement: { ...entry, table, fence },
            upsert,
          },
        })),
        { ordered: false },
      );
    const isWhole = await replaceAll(true).then(
      () => true,
      async (error: unknown) => {
        if (!isOnlyDuplicateKeys(error)) throw error;
        // An entry is up to date or fenced, or a late write of an earlier commit has just made it.
        await replaceAll(false);
        const written = { table, 'fence.epoch': fence.epoch, 'fence.write': fence.write };
        return (await this.#entries.countDocuments(written, BY_ID)) === entries.length;
      },
    );
    // It need not be durable: a record that comes back is only rolled forward again.
    await this.#leases.updateOne(
      { _id: table, 'commit.fence.epoch': fence.epoch, 'commit.fence.write': fence.write },
      { $unset: { commit: 1 } },
      { writeConcern: { w: 1 } },
    );
    return isWhole;
  }
}
