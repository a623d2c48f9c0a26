import { UsageError, listNames } from '@tripline/core';
import { elementName, elementsOf } from '@tripline/core/bson';
import type { ScanPlan, ScanPool, ScanRequest, Scanner } from '@tripline/engine';
import { StagingFolder, sweepStaging } from '@tripline/storage/staging';
import { BSON, type Document } from 'mongodb';
import type { MongoAddress } from '../address.ts';
import { MongoConnection } from '../connection.ts';
import { isUnauthorized } from '../driver-errors.ts';
import { BY_ID } from '../ids.ts';
import { MongoLedgerStore } from '../ledger-store.ts';
import { CollectionSchema } from './collection-schema.ts';
import type { Query } from './cursor.ts';
import { ledgerFacts, type LedgerFacts } from './ledger-facts.ts';
import { orderedDocument } from './ordered-document.ts';
import { NO_OWN_IDS } from './own-ids.ts';
import type { ColumnsRange } from './read-columns.ts';
import type { LinesRange } from './read-lines.ts';
import { ScanSource, type CollectionFacts } from './source.ts';
import { splitById } from './split.ts';
import type { SpooledRows } from './spooled-rows.ts';
import type { Survey, SurveyStep } from './survey.ts';

/** Fewer documents than this are not worth a cursor of their own. */
const MIN_STEP_ROWS = 20_000;
const MAX_STEP_ROWS = 500_000;
const MAX_STEPS = 1000;
/** Only a guess, which tells a small collection from a large one. */
const DOCUMENT_BYTES = 400;
/** How many documents name the fields, where no row will be read. */
const SHOWN_DOCUMENTS = 1000;

/** What both kinds of plan start from. */
interface Reading {
  readonly facts: CollectionFacts;
  readonly ledger: LedgerFacts;
  readonly select?: readonly string[];
  readonly mentions?: ScanRequest['mentions'];
  readonly where?: Document;
  /** Every document, in the collection's order. */
  readonly everything: Query;
  /** Those that are asked for. With a hint, it can be cut into ranges of `_id`. */
  readonly query: Query;
  /** Of the whole collection. Absent for a view, which would have to be run. */
  readonly estimatedRows?: number;
}

class MongoScanner implements Scanner {
  readonly address: string;
  readonly #connection: MongoConnection;
  readonly #source: ScanSource;
  readonly #stagingDir: string;
  readonly #staging: StagingFolder;
  #steps = 0;

  constructor(connection: MongoConnection, stagingDir: string) {
    const { server, database, table } = connection.address;
    this.address = `${server}/${database}.${table}`;
    this.#connection = connection;
    this.#source = new ScanSource(connection);
    this.#stagingDir = stagingDir;
    this.#staging = new StagingFolder(stagingDir);
  }

  async plan(request: ScanRequest, pool: ScanPool): Promise<ScanPlan> {
    const reading = await this.#prepare(request);
    if (request.wantsDocuments) return this.#planLines(reading, 'mongodb-documents');
    return request.acceptsJsonLines
      ? this.#planLines(reading, 'mongodb-lines')
      : this.#planColumns(reading, pool);
  }

  async close(): Promise<void> {
    await Promise.all([this.#staging.remove(), this.#connection.close()]);
  }

  async #prepare(request: ScanRequest): Promise<Reading> {
    const source = this.#source;
    const none = BSON.serialize({});
    const filter =
      request.where === undefined ? none : (await import('./parse-filter.ts')).parseFilter(request.where);
    const where = request.where === undefined ? undefined : orderedDocument(filter);
    const facts = await source.describe();
    const count = (): Promise<number> => source.db.collection(source.name).estimatedDocumentCount();
    const [ledger, usesIndex, estimatedRows] = await Promise.all([
      this.#readLedger(),
      where && source.usesIndex(where),
      facts.isReadById ? source.guard(count) : undefined,
    ]);
    const everything: Query = { filter: none, isRouted: facts.isRouted, ...(facts.isReadById && BY_ID) };
    const { mentions } = request;
    const select =
      mentions && !mentions.needsAll
        ? await this.#mentioned(mentions.names, everything, ledger)
        : request.select && [...new Set(request.select)];
    const query = { ...everything, filter, fields: select, ...(usesIndex && { hint: undefined }) };
    return { facts, ledger, select, mentions, where, everything, query, estimatedRows };
  }

  /** A login that may not read the ledger gets the collection as anyone's. */
  async #readLedger(): Promise<LedgerFacts> {
    const entries = await new MongoLedgerStore(this.#connection).readEntries().catch((error: unknown) => {
      if (!isUnauthorized(error instanceof Error ? error.cause : error)) throw error;
      return [];
    });
    return ledgerFacts(entries);
  }

  /** Lines need no schema, so one cursor feeds the threads as fast as the consumer takes them. */
  async #planLines(reading: Reading, reader: string): Promise<ScanPlan> {
    const { select, query, ledger, where, estimatedRows } = reading;
    await this.#refuseUnknown(select ?? [], reading);
    const source = this.#source;
    async function* ranges(): AsyncGenerator<LinesRange> {
      for await (const documents of source.batches(query)) {
        const bytes = documents.bytes.length;
        yield { reader, bytes, documents, select, ownIds: ledger.ownIds };
      }
    }
    const rows = where ? undefined : estimatedRows;
    return {
      columns: [],
      ranges: ranges(),
      estimatedRows: rows,
      estimatedBytes: (rows ?? 0) * DOCUMENT_BYTES,
    };
  }

  async #planColumns(reading: Reading, pool: ScanPool): Promise<ScanPlan> {
    const { select, mentions, facts, ledger, where } = reading;
    const schema = new CollectionSchema(ledger);
    const survey = async (queries: readonly Query[], bytes: number): Promise<SpooledRows[]> => {
      const steps: SurveyStep[] = [];
      for (const query of queries) {
        const path = await this.#staging.path(`documents-${this.#steps++}`);
        const ownIds = select ? NO_OWN_IDS : ledger.ownIds;
        const { address } = this.#connection;
        steps.push({
          step: 'mongodb-survey',
          bytes,
          address,
          query,
          ownIds,
          path,
          maxStructFields: schema.maxStructFields,
        });
      }
      const spooled: SpooledRows[] = [];
      for await (const found of pool.runSteps<Survey>(steps)) {
        schema.add(found);
        spooled.push(...found.spooled);
      }
      return spooled;
    };

    await sweepStaging(this.#stagingDir);
    if (!mentions) await this.#refuseUnknown(select ?? [], reading);
    const queries = await this.#split(reading, pool.concurrency);
    // A view's size is unknown, so it goes to a thread.
    const spooled = await survey(queries, (reading.estimatedRows ?? Infinity) * DOCUMENT_BYTES);
    await this.#source.refuseIfReplaced(facts);
    // A filter that matches nothing still gives a table with columns.
    if (where && spooled.length === 0)
      await survey([{ ...reading.everything, fields: select, limit: SHOWN_DOCUMENTS }], 0);

    const { columns, warnings, plainJson } = schema.settle(mentions ? schema.found(mentions) : select);
    const ranges = spooled.map((rows): ColumnsRange => ({
      reader: 'mongodb-columns',
      bytes: rows.length,
      spooled: rows,
      plainJson,
    }));
    return {
      columns,
      ranges,
      warnings: spooled.length > 0 ? warnings : [],
      estimatedRows: spooled.reduce((sum, { rows }) => sum + rows, 0),
      estimatedBytes: spooled.reduce((sum, { length }) => sum + length, 0),
    };
  }

  async #split({ facts, query, where, estimatedRows = 0 }: Reading, threads: number): Promise<Query[]> {
    const wanted = Math.max(threads * 3, estimatedRows / MAX_STEP_ROWS);
    const steps = Math.floor(Math.min(wanted, estimatedRows / MIN_STEP_ROWS, MAX_STEPS));
    if (!query.hint || steps < 2) return [query];
    const ranges = await splitById(this.#source, facts, steps);
    return ranges.map((range) => ({
      ...query,
      filter: BSON.serialize(where ? { $and: [where, range] } : range),
    }));
  }

  async #firstNames(everything: Query, ledger: LedgerFacts): Promise<Set<string>> {
    const names = new Set(ledger.types.keys());
    for await (const { bytes, starts } of this.#source.batches({ ...everything, limit: SHOWN_DOCUMENTS }))
      for (const start of starts)
        for (const at of elementsOf(bytes, start)) names.add(elementName(bytes, at));
    return names;
  }

  /** A projection minds case, so it gets the words as they are, and as the first documents spell them. */
  async #mentioned(words: readonly string[], everything: Query, ledger: LedgerFacts): Promise<string[]> {
    const wanted = new Set(words.map((word) => word.toLowerCase()));
    const known = [...(await this.#firstNames(everything, ledger))];
    return [...new Set([...known.filter((name) => wanted.has(name.toLowerCase())), ...words])];
  }

  /** A name is known if the ledger or any document has it, whether or not that document matches the filter. */
  async #refuseUnknown(select: readonly string[], { everything, ledger }: Reading): Promise<void> {
    for (const wanted of select) {
      if (ledger.types.has(wanted) || (await this.#source.hasField(wanted, everything.hint))) continue;
      const names = await this.#firstNames(everything, ledger);
      // Nothing shows which fields an empty collection would have.
      if (names.size === 0 || wanted === '_id') continue;
      throw new UsageError(
        `--select: no document of "${this.#source.name}" has a top-level field "${wanted}". The first have ${listNames([...names])}.`,
      );
    }
  }
}

export async function openMongoScanner(
  address: MongoAddress,
  stagingDir: string,
  signal: AbortSignal,
): Promise<Scanner> {
  return new MongoScanner(await MongoConnection.open(address, signal), stagingDir);
}
