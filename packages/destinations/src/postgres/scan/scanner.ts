import { TriplineError, UsageError, codeOf } from '@tripline/core';
import type { Scanner, ScanPlan, ScanRequest } from '@tripline/engine';
import { pickColumns } from '@tripline/engine/scan/pick-columns';
import type { PostgresAddress } from '../address.ts';
import { PostgresConnection, select, type Client } from '../connection.ts';
import { CODES, isServerError, wordsOf } from '../driver-errors.ts';
import { LOAD_COLUMN } from '../names.ts';
import { PIECE_BYTES, copyOut } from './copy-out.ts';
import { RANGE_DISK_BYTES, pageRanges, readHeaps } from './page-ranges.ts';
import { planColumns } from './plan-columns.ts';
import type { CopiedRange, QueriedRange } from './reader.ts';
import { findRelation, readColumns, type Relation } from './relation.ts';
import { beginSnapshot, filteredSource } from './snapshot.ts';

/** A pooler makes up the process id that it announces. Its other connections may never come free. */
async function isPooled(client: Client): Promise<boolean> {
  const [{ pid }] = await select<{ pid: number }>(client, 'SELECT pg_backend_pid() AS pid');
  return pid !== (client as Client & { processID?: number }).processID;
}

/**
 * Reads in one snapshot, which its own connection holds. Threads join that snapshot to read ranges of pages. Where
 * they cannot, that connection reads all the rows, and the threads only decode them.
 */
export class PostgresScanner implements Scanner {
  readonly address: string;
  readonly #connection: PostgresConnection;
  readonly #lockWaitMs: number;
  readonly #release: (() => void)[] = [];

  constructor(address: PostgresAddress, lockWaitMs: number) {
    this.address = `${address.server}/${address.database}.${address.table}`;
    this.#connection = new PostgresConnection(address);
    this.#lockWaitMs = lockWaitMs;
  }

  async plan(request: ScanRequest): Promise<ScanPlan> {
    try {
      if (!(await this.#connection.hasDatabase())) throw this.#missing();
      const client = await this.#connection.borrow();
      this.#release.push(() => client.release(true));
      return await this.#planIn(client, await this.#lock(client), request);
    } catch (error) {
      throw this.#explain(error);
    }
  }

  close(): Promise<void> {
    for (const release of this.#release.splice(0)) release();
    return this.#connection.close();
  }

  async #lock(client: Client): Promise<Relation> {
    const { table, settings } = this.#connection.address;
    const find = async (): Promise<Relation> =>
      (await findRelation(client, table, settings.schema)) ?? Promise.reject(this.#missing());
    const found = await find();
    await beginSnapshot(client, found, this.#lockWaitMs);
    // A load may have swapped another table in under that name meanwhile.
    const locked = await find();
    if (locked.sql !== found.sql) throw this.#missing();
    return locked;
  }

  async #planIn(
    client: Client,
    relation: Relation,
    { select: wanted, where, mentions }: ScanRequest,
  ): Promise<ScanPlan> {
    const picked = pickColumns(await readColumns(client, relation), wanted, [LOAD_COLUMN], mentions);
    const hidden = picked.filter(({ isReadable }) => !isReadable).map(({ name }) => `"${name}"`);
    const unreadable = `This user may not read ${hidden.join(', ')} in ${this.address}`;
    if (wanted && hidden.length > 0)
      throw new TriplineError(`${unreadable}. Grant SELECT on that, or leave it out.`);
    const from = await filteredSource(client, relation, where);
    const columns = await planColumns(
      client,
      picked.filter(({ isReadable }) => isReadable),
      from,
    );
    const list = `SELECT ${columns.map(({ sql }) => sql).join(', ')}`;
    const heaps = await readHeaps(client, relation);
    const isWhole = where === undefined && heaps.length > 0;
    const plan = {
      columns: columns.map(({ name, type }) => ({ name, type })),
      warnings: [
        ...(hidden.length > 0 ? [`${unreadable}, so the rows come without that.`] : []),
        ...columns.flatMap(({ warning }) => warning ?? []),
      ],
      estimatedRows: (isWhole && heaps.reduce((sum, { rows }) => sum + Math.max(rows, 0), 0)) || undefined,
      estimatedBytes: isWhole ? heaps.reduce((sum, { bytes }) => sum + bytes, 0) : undefined,
    };
    // A filter is left whole to the server, which may have an index for it, and gives now() one value.
    const pages = isWhole && heaps.every(({ isDivisible }) => isDivisible) ? pageRanges(heaps) : [];
    if (pages.length < 2 || (await isPooled(client)))
      return { ...plan, ranges: this.#copy(client, [`${list} ${from}`]) };

    const [{ snapshot }] = await select<{ snapshot: string }>(
      client,
      'SELECT pg_export_snapshot() AS snapshot',
    );
    const { address } = this.#connection;
    const ranges = pages.map(({ sources, bytes }): QueriedRange => {
      const queries = sources.map((source) => `${list} ${source}`);
      return { reader: 'postgres', bytes, address, snapshot, queries };
    });
    const resume = (done: number): AsyncGenerator<CopiedRange> =>
      this.#copy(
        client,
        ranges.slice(done).flatMap(({ queries }) => queries),
      );
    return { ...plan, ranges, resume };
  }

  async *#copy(client: Client, queries: readonly string[]): AsyncGenerator<CopiedRange> {
    let pieces: Uint8Array[] = [];
    let bytes = 0;
    try {
      for (const query of queries) {
        for await (const piece of copyOut(client, query)) {
          pieces.push(piece);
          // A piece goes to its thread with all of its buffer.
          if (pieces.length * PIECE_BYTES < RANGE_DISK_BYTES && (bytes += piece.length) < RANGE_DISK_BYTES)
            continue;
          yield { reader: 'postgres', bytes: RANGE_DISK_BYTES, pieces };
          [pieces, bytes] = [[], 0];
        }
      }
    } catch (error) {
      throw this.#explain(error);
    }
    yield { reader: 'postgres', bytes, pieces };
  }

  #missing(): Error {
    const { server, database, table, settings } = this.#connection.address;
    const schema = settings.schema === undefined ? 'on its search path' : `in the schema ${settings.schema}`;
    return new UsageError(
      `${server}/${database} has no table or view "${table}" ${schema}. Check the name, whose case counts, or write it as schema.table.`,
    );
  }

  /** The connection's own advice is about loading. */
  #explain(error: unknown): Error {
    const cannot = `${this.address} cannot be read: ${wordsOf(error)}.`;
    if (codeOf(error) === CODES.noPrivilege)
      return new TriplineError(`${cannot} The user needs USAGE on its schema and SELECT on it.`);
    if (codeOf(error) === CODES.lockTimeout)
      return new TriplineError(`${cannot} Another session has locked it. Try again when that has ended.`);
    return isServerError(error) ? new TriplineError(cannot) : this.#connection.translate(error);
  }
}
