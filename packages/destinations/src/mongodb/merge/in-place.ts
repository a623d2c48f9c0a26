import { probeEach, type MergeContext, type MergeCounts, type MergeSpec } from '@tripline/engine';
import type { Document } from 'mongodb';
import { DURABLE } from '../connection.ts';
import { CODES } from '../driver-errors.ts';
import { rowNumber, type RowLayout, type Rows } from '../encoded-rows.ts';
import type { Index } from '../indexes.ts';
import { refusedRow, type MongoTable } from '../load-writer.ts';
import { insertRaw, updateRaw, type WriteError, type WriteReply } from '../raw-insert.ts';
import { planDocumentUpdates, type DocumentUpdate } from './document-updates.ts';
import { MergeStatements } from './statements.ts';

/** An update finds each document's row by a linear search, so a longer statement costs more than the planning it saves. */
const STATEMENT_ROWS = 128;

function pick({ bytes, starts }: Rows, isWanted: (position: number) => boolean): Rows {
  return { bytes, starts: starts.filter((_, position) => isWanted(position)) };
}

/**
 * Merges rows into the collection itself: it asks the index which keys exist, inserts the other rows as they are, and
 * updates these. Each step is harmless to repeat. No count follows that would notice a lost write, so all are durable.
 */
export class InPlaceMerge {
  readonly #table: MongoTable;
  readonly #layout: RowLayout;
  readonly #spec: MergeSpec;
  readonly #statements: MergeStatements;
  readonly #context: MergeContext;
  /** MongoDB 6.0 scans a clustered collection for a list of ids, and seeks only for a single one. */
  readonly #isOneByOne: boolean;
  #fileFields?: Promise<ReadonlySet<string>>;

  constructor(table: MongoTable, layout: RowLayout, spec: MergeSpec, index: Index, context: MergeContext) {
    this.#table = table;
    this.#layout = layout;
    this.#spec = spec;
    this.#statements = new MergeStatements(layout, spec, index);
    this.#context = context;
    this.#isOneByOne = index.clustered === true;
  }

  /** With `expectNew`, it does not look for the keys first. The result is the same. */
  async merge(rows: Rows, expectNew: boolean): Promise<MergeCounts> {
    const found = expectNew || this.#isOneByOne ? new Set<number>() : await this.#lookUp(rows);
    const fresh = pick(rows, (position) => !found.has(position));
    const { taken, wasRepeated } = await this.#insert(fresh);
    const existing = pick(rows, (position) => found.has(position));
    const matched = await this.#update(existing);
    const matchedLate = await this.#update(taken);
    // After a lost reply, a key that is taken was most likely taken by this very insert.
    const known = existing.starts.length + (wasRepeated ? 0 : taken.starts.length);
    const updated = this.#spec.orderBy === undefined ? known : matched + (wasRepeated ? 0 : matchedLate);
    return { inserted: rows.starts.length - known, updated, superseded: known - updated };
  }

  /** The positions of the rows whose keys the collection has. */
  async #lookUp(rows: Rows): Promise<Set<number>> {
    const simple = this.#statements.simpleLookup(rows);
    if (simple) {
      const positions = new Map<unknown, number>();
      simple.values.forEach((value, position) => positions.set(value, position));
      const found = new Set((await this.#found(simple.stages)).map((key) => positions.get(key) ?? -1));
      // Only the server can tell which row's key equals a decimal, say.
      if (!found.has(-1)) return found;
    }
    return new Set((await this.#found(this.#statements.lookup(rows))) as number[]);
  }

  async #found(stages: Document[]): Promise<unknown[]> {
    const { connection, collection } = this.#table;
    const [answer] = await this.#context.retry(() =>
      connection.guard(() =>
        connection.db
          .collection(collection.name)
          .aggregate<{ found: unknown[] }>(stages, this.#statements.options)
          .toArray(),
      ),
    );
    return answer?.found ?? [];
  }

  /** Returns the rows whose keys turned out to be taken. */
  async #insert(rows: Rows): Promise<{ taken: Rows; wasRepeated: boolean }> {
    if (rows.starts.length === 0) return { taken: rows, wasRepeated: false };
    const { writeErrors = [], wasRepeated } = await this.#sendInserts(this.#layout.documents(rows));
    const refused = { bytes: rows.bytes, starts: writeErrors.map(({ index }) => rows.starts[index]) };
    const isTaken = await this.#whichAreTaken(refused, writeErrors);
    const unexplained = isTaken.indexOf(false);
    if (unexplained >= 0)
      throw refusedRow(
        rowNumber(refused, unexplained),
        writeErrors[unexplained],
        this.#table.collection.name,
      );
    return { taken: refused, wasRepeated };
  }

  /** The error names only the first index that objected, which need not be the key's. */
  async #whichAreTaken(refused: Rows, errors: readonly WriteError[]): Promise<boolean[]> {
    if (errors.length === 0) return [];
    if (!this.#isOneByOne) {
      const found = await this.#lookUp(refused);
      return errors.map((_, position) => found.has(position));
    }
    const isTaken: boolean[] = [];
    for (const [position, { code, keyPattern = {} }] of errors.entries()) {
      const isIdTaken =
        code === CODES.duplicateKey && Object.keys(keyPattern).every((field) => field === '_id');
      // A validator may refuse a row as a new document, and take it as an update.
      isTaken.push(
        isIdTaken ||
          (await this.#lookUp({ bytes: refused.bytes, starts: [refused.starts[position]] })).has(0),
      );
      if (!isTaken[position]) break;
    }
    return isTaken;
  }

  /** Returns how many documents took their row's values. */
  async #update(rows: Rows, isOneByOne: boolean = this.#isOneByOne): Promise<number> {
    const { bytes, starts } = rows;
    if (starts.length === 0) return 0;
    const { connection, collection, leases } = this.#table;
    const size = isOneByOne ? 1 : STATEMENT_ROWS;
    // A first load never gets here, so it is spared reading the file's names.
    const inFile = await (this.#fileFields ??= this.#context.allFields?.().then((names) => new Set(names)));
    const updates = await this.#planUpdates(rows, inFile, isOneByOne);
    const isReplaced = (start: number): boolean => updates.get(start)?.replacement !== undefined;
    const ordinary = starts.filter((start) => !isReplaced(start));
    const parts = [
      ...Array.from({ length: Math.ceil(ordinary.length / size) }, (_, i) =>
        ordinary.slice(i * size, (i + 1) * size),
      ),
      ...starts.filter(isReplaced).map((start) => [start]),
    ];
    const statementOf = (part: number[], deadline: Date): Buffer => {
      const replacement = updates.get(part[0])?.replacement;
      if (replacement) return this.#statements.replace({ bytes, starts: part }, deadline, replacement);
      const lists = inFile && new Set(part.map((start) => updates.get(start)?.fields ?? []));
      return this.#statements.update(
        { bytes, starts: part },
        deadline,
        lists && [...new Set([...lists].flat())],
      );
    };
    const statements = (deadline: Date): Buffer =>
      Buffer.concat(parts.map((part) => statementOf(part, deadline)));
    const { n, writeErrors: [refusal] = [] } = await this.#context.retry(() =>
      leases.window.send(
        leases.epoch,
        (deadline) => {
          this.#context.signal.throwIfAborted();
          return connection.write(() =>
            updateRaw(connection.db, collection.name, statements(deadline), DURABLE),
          );
        },
        (reply) => reply.n === starts.length,
      ),
    );
    if (!refusal) return n;
    // Only a statement for each row tells which one is at fault.
    if (!isOneByOne) return this.#update(rows, true);
    throw refusedRow(
      rowNumber({ bytes, starts: parts[refusal.index] }, 0),
      refusal,
      this.#table.collection.name,
    );
  }

  async #planUpdates(
    rows: Rows,
    inFile: ReadonlySet<string> | undefined,
    isOneByOne: boolean,
  ): Promise<Map<number, DocumentUpdate>> {
    // Reading the stored documents takes half as long as updating them, so it is left out where no name can repeat.
    if (!inFile && !this.#context.mayHoldDocuments && !this.#layout.hasFreeNames) return new Map();
    const parts = isOneByOne ? rows.starts.map((start) => ({ bytes: rows.bytes, starts: [start] })) : [rows];
    const plans = await probeEach(parts, (part) =>
      planDocumentUpdates(this.#table, this.#statements, part, inFile, this.#context),
    );
    return new Map(plans.flatMap((plan) => [...plan]));
  }

  #sendInserts(bytes: Buffer): Promise<WriteReply & { wasRepeated: boolean }> {
    const { connection, collection, leases } = this.#table;
    let attempts = 0;
    return this.#context.retry(async () => {
      await leases.confirm();
      this.#context.signal.throwIfAborted();
      const wasRepeated = attempts++ > 0;
      return {
        ...(await connection.write(() => insertRaw(connection.db, collection.name, bytes, DURABLE))),
        wasRepeated,
      };
    });
  }
}
