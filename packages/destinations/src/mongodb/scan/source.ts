import { TriplineError, UsageError, codeOf, messageOf } from '@tripline/core';
import { TransientError } from '@tripline/engine';
import type { CollectionInfo, Db, Document } from 'mongodb';
import type { MongoConnection } from '../connection.ts';
import { isRefusal, isUnauthorized, translate } from '../driver-errors.ts';
import { isPlainName, rawBatches, type DocumentBatch, type Query } from './cursor.ts';

/** What a server that runs with `notablescan` says of a filter that no index serves. */
const NO_QUERY_PLAN = 291;

export interface CollectionFacts {
  /** False for a view, a time series and a capped collection, which are read in their own order by one cursor. */
  readonly isReadById: boolean;
  readonly isClustered: boolean;
  readonly hasCollation: boolean;
  readonly isRouted: boolean;
  /** It changes when another collection takes the name. */
  readonly uuid?: string;
}

/** The collection or view that a scan reads. Nothing here needs more than the right to find. */
export class ScanSource {
  readonly name: string;
  readonly #connection: MongoConnection;

  constructor(connection: MongoConnection) {
    this.name = connection.address.table;
    this.#connection = connection;
  }

  /** A filter may keep the server silent for as long as the collection takes to read. */
  get db(): Db {
    return this.#connection.patientDb;
  }

  async guard<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (error) {
      throw this.#translate(error);
    }
  }

  async *batches(query: Query): AsyncGenerator<DocumentBatch> {
    try {
      yield* rawBatches(this.db, this.name, query);
    } catch (error) {
      throw this.#translate(error);
    }
  }

  describe(): Promise<CollectionFacts> {
    return this.guard(async () => {
      const [found, hello] = await Promise.all([this.#definition(), this.db.command({ isMaster: 1 })]);
      const { server, database } = this.#connection.address;
      if (!found) {
        throw new UsageError(
          `MongoDB at ${server} has no collection or view "${this.name}" in the database "${database}". ` +
            'Check the name, and the database in the address.',
        );
      }
      const { options } = found;
      const isClustered = Boolean(options?.clusteredIndex);
      return {
        isReadById: found.type === 'collection' && !options?.capped && (isClustered || 'idIndex' in found),
        isClustered,
        hasCollation: options?.collation !== undefined,
        isRouted: hello.msg === 'isdbgrid',
        uuid: found.info?.uuid?.toString('hex'),
      };
    });
  }

  /** Each range has a cursor of its own, so some could have read the old collection and some the new. */
  async refuseIfReplaced({ uuid }: CollectionFacts): Promise<void> {
    if (uuid === (await this.guard(() => this.#definition()))?.info?.uuid?.toString('hex')) return;
    throw new TriplineError(`"${this.name}" was dropped or replaced while it was being read. Run again.`);
  }

  /** Whether the server would answer a filter from an index. Throws for a filter that it refuses. */
  usesIndex(filter: Document): Promise<boolean> {
    return this.guard(async () => {
      try {
        const command = { explain: { find: this.name, filter }, verbosity: 'queryPlanner' };
        const { queryPlanner } = await this.db.command(command);
        return !/"stage":"(COLLSCAN|CLUSTERED_IXSCAN)"/.test(JSON.stringify(queryPlanner ?? {}));
      } catch (error) {
        if (codeOf(error) === NO_QUERY_PLAN && !/\$text|\$geoNear/.test(messageOf(error))) return false;
        if (!isRefusal(error) || isUnauthorized(error)) throw error;
        throw new UsageError(`MongoDB refuses the filter in --where: ${error.message.replace(/\.$/, '')}.`);
      }
    });
  }

  /** Reads until it finds a document with this top-level field. */
  async hasField(name: string, hint: Query['hint']): Promise<boolean> {
    const names = { $map: { input: { $objectToArray: '$$ROOT' }, in: '$$this.k' } };
    const filter = isPlainName(name)
      ? { [name]: { $exists: true } }
      : { $expr: { $in: [{ $literal: name }, names] } };
    const finding = (): Promise<unknown> =>
      this.db.collection(this.name).findOne(filter, { hint, raw: true });
    return (await this.guard(finding)) !== null;
  }

  /** A login that may read only this collection gets its name and type, and no options. */
  async #definition(): Promise<CollectionInfo | undefined> {
    const list = (options: Document): Promise<CollectionInfo[]> =>
      this.db.listCollections<CollectionInfo>({ name: this.name }, options).toArray();
    const found = await list({ nameOnly: false, bsonRegExp: true }).catch((error: unknown) => {
      if (!isUnauthorized(error)) throw error;
      return list({ nameOnly: true, authorizedCollections: true });
    });
    return found.at(0);
  }

  #translate(error: unknown): Error {
    const { server, database } = this.#connection.address;
    if (isUnauthorized(error)) {
      return new TriplineError(
        `MongoDB at ${server} does not let this user read ${database}.${this.name}. ` +
          'Put a user with the read role on this database in the address.',
      );
    }
    const translated = translate(error, server);
    return translated instanceof TransientError
      ? new TriplineError(`Reading "${this.name}" stopped. ${translated.message} Run again.`)
      : translated;
  }
}
