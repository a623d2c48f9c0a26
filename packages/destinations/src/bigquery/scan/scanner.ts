import { setTimeout as sleep } from 'node:timers/promises';
import type { TableMetadata } from '@google-cloud/bigquery';
import { TriplineError, UsageError, messageOf } from '@tripline/core';
import { TransientError, type Scanner, type ScanPlan, type ScanRequest } from '@tripline/engine';
import { pickColumns } from '@tripline/engine/scan/pick-columns';
import type { Field } from '../columns.ts';
import { unlessMissing, type Dataset } from '../dataset.ts';
import { LOAD_COLUMN, quoteName } from '../names.ts';
import { columnOf, type ApiRow, type PageRange } from './decode-rows.ts';

/** An answer of `tabledata.list`, `jobs.query` or `jobs.getQueryResults`. */
interface Page {
  readonly rows?: readonly ApiRow[];
  readonly pageToken?: string;
  readonly jobComplete?: boolean;
  readonly jobReference?: { readonly jobId: string; readonly location?: string };
}

/** BigQuery also ends a page at 10 MB. */
const PAGE_ROWS = 100_000;
const CELL_BYTES = 16;
const EXACT_TIMES = { 'formatOptions.useInt64Timestamp': true };
const RETRY_WAITS_MS = [500, 2000, 8000];

/** Reads a table's pages in turn, which runs no job. A view or a filter needs a query, whose result is read so. */
export class BigQueryScanner implements Scanner {
  readonly address: string;
  readonly #dataset: Dataset;
  readonly #table: string;
  readonly #signal: AbortSignal;

  constructor(dataset: Dataset, table: string, signal: AbortSignal) {
    this.address = `${dataset.address}.${table}`;
    this.#dataset = dataset;
    this.#table = table;
    this.#signal = signal;
  }

  async plan({ select, mentions, where }: ScanRequest): Promise<ScanPlan> {
    const table = await this.#describe();
    const all = (table.schema as { fields?: Field[] } | undefined)?.fields ?? [];
    const picked = pickColumns(all, select, [LOAD_COLUMN], mentions);
    // In the table's order, as its pages have them. A row needs a column, though the scan may want none.
    const fetched = all.filter((field, i) => picked.includes(field) || (picked.length === 0 && i === 0));
    const isPlain = where === undefined && (table.type ?? 'TABLE') === 'TABLE';
    const pages = isPlain
      ? this.#tablePages(fetched, table)
      : this.#resultPages(await this.#query(fetched, where));
    async function* ranges(): AsyncGenerator<PageRange> {
      for await (const { rows = [] } of pages) {
        // The emulator sends every column, whichever are asked for.
        const sent = rows.at(0)?.f.length === all.length ? all : fetched;
        const positions = picked.map((field) => sent.indexOf(field));
        yield { reader: 'bigquery', bytes: rows.length * sent.length * CELL_BYTES, rows, positions };
      }
    }
    const estimatedRows = (isPlain && Number(table.numRows)) || undefined;
    return { columns: picked.map(columnOf), ranges: ranges(), estimatedRows };
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  async #describe(): Promise<TableMetadata> {
    const answer = await this.#dataset.use((dataset) =>
      unlessMissing(dataset.table(this.#table).getMetadata()),
    );
    if (answer) return answer[0] as TableMetadata;
    throw new UsageError(`${this.#dataset.address} has no table or view "${this.#table}".`);
  }

  /** Pages have no snapshot, so the table must be the same after the last as before the first. */
  async *#tablePages(fields: readonly Field[], before: TableMetadata): AsyncGenerator<Page> {
    const uri = `/datasets/${before.tableReference?.datasetId}/tables/${encodeURIComponent(this.#table)}/data`;
    const selectedFields = fields.map(({ name }) => name).join();
    let page: Page = {};
    let count = 0;
    do {
      const qs = { ...EXACT_TIMES, selectedFields, maxResults: PAGE_ROWS, pageToken: page.pageToken };
      yield (page = await this.#request({ uri, qs }));
      count++;
    } while (page.pageToken);
    if (count > 1 && (await this.#describe()).lastModifiedTime !== before.lastModifiedTime)
      throw new TriplineError(
        `${this.address} changed while it was read. Try again, or read one snapshot with --where true.`,
      );
  }

  async #query(fields: readonly Field[], where = 'true'): Promise<Page> {
    // A second statement could write.
    if (where.includes(';'))
      throw new UsageError('--where takes one condition, with no semicolon. In text, write it as \\x3b.');
    const list = fields.map(({ name }) => quoteName(name)).join(', ');
    const query = `SELECT ${list} FROM ${this.#dataset.path(this.#table)} WHERE (${where}\n)`;
    const json = {
      query,
      useLegacySql: false,
      maxResults: PAGE_ROWS,
      formatOptions: { useInt64Timestamp: true },
    };
    return this.#request({ method: 'POST', uri: '/queries', json }).catch((error: unknown) => {
      const isWrong = /syntax error|unrecognized name|no matching signature/i.test(messageOf(error));
      throw isWrong ? new UsageError(`--where: ${messageOf(error)}`) : error;
    });
  }

  async *#resultPages(first: Page): AsyncGenerator<Page> {
    const { jobId = '', location } = first.jobReference ?? {};
    for (let page = first; ;) {
      if (page.jobComplete !== false) yield page;
      if (page.jobComplete !== false && !page.pageToken) return;
      const qs = { ...EXACT_TIMES, location, maxResults: PAGE_ROWS, pageToken: page.pageToken };
      page = await this.#request({ uri: `/queries/${jobId}`, qs });
    }
  }

  /** The client's own methods would round a timestamp and make an object of each value. */
  async #request(request: { uri: string; method?: 'POST'; qs?: object; json?: object }): Promise<Page> {
    for (let tries = 0; ; tries++) {
      this.#signal.throwIfAborted();
      try {
        return await this.#dataset.use(
          (_, client) =>
            new Promise<Page>((resolve, reject) =>
              client.request(request, (error, page) => (error ? reject(error) : resolve(page as Page))),
            ),
        );
      } catch (error) {
        if (!(error instanceof TransientError) || tries === RETRY_WAITS_MS.length) throw error;
        await sleep(RETRY_WAITS_MS[tries], undefined, { signal: this.#signal });
      }
    }
  }
}
