import {
  isLoadId,
  type KnownRows,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import type { Dataset } from './dataset.ts';
import { LOAD_COLUMN, ledgerTable, loadNumber, quoteName } from './names.ts';
import { dayOf, withinDays } from './partitions.ts';

const SAMPLES = 3;

/** The client wraps dates and times, each in an object with its text as `value`. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Buffer.isBuffer(value)) return value.toString('base64');
  if (value.constructor?.name?.startsWith('BigQuery')) return (value as { value: unknown }).value;
  if ('toFixed' in value && typeof value.toFixed === 'function')
    return JSON.parse(JSON.stringify(value)) as unknown;
  return Object.fromEntries(Object.entries(value).map(([name, own]) => [name, plain(own)]));
}

/** How many rows each load has in the table. One query answers for all, and this run's commits keep it up to date. */
export class TableRows {
  readonly #dataset: Dataset;
  readonly #table: string;
  /** By `_load_id`, which is null for others' rows. */
  #census?: Promise<Map<string | null, number>>;

  constructor(dataset: Dataset, table: string) {
    this.#dataset = dataset;
    this.#table = table;
  }

  /** They are counted again at the next question. */
  forget(): void {
    this.#census = undefined;
  }

  async count(loadId: string): Promise<number> {
    return (await this.#counts()).get(loadNumber(loadId)) ?? 0;
  }

  async note(loadId: string, rows: number): Promise<void> {
    (await this.#counts()).set(loadNumber(loadId), rows);
  }

  async total(): Promise<number> {
    return [...(await this.#counts()).values()].reduce((sum, rows) => sum + rows, 0);
  }

  async findUnknown(known: KnownRows): Promise<UnknownRows | undefined> {
    const loadId = [...(await this.#counts())]
      .flatMap(([number, rows]) => (number !== null && rows > 0 ? BigInt(number).toString(16) : []))
      .find((id) => !known.loadIds.has(id) && isLoadId(id));
    if (loadId === undefined) return undefined;
    return {
      loadId,
      example: `such as those with ${LOAD_COLUMN} = ${loadNumber(loadId)}`,
      howToRestore: `restore its ledger, or copy that of its old name, as the table ${ledgerTable(this.#table)}`,
    };
  }

  /** The statement that deletes these loads' rows. None when they have none. */
  async deletion(loadIds: readonly string[]): Promise<string[]> {
    const counts = await this.#counts();
    const numbers = loadIds.map(loadNumber).filter((number) => counts.get(number));
    return numbers.length > 0 ? this.#deleteWhere(`${LOAD_COLUMN} IN (${numbers.join(', ')})`) : [];
  }

  /** The statement that deletes every row but those of these loads, whoever wrote it. None when there is no such row. */
  async deletionOfOthers(loadIds: readonly string[]): Promise<string[]> {
    if (!(await this.#dataset.table(this.#table))) return [];
    // It is not billed.
    if (loadIds.length === 0) return [`TRUNCATE TABLE ${this.#dataset.path(this.#table)}`];
    this.forget();
    const kept = new Set<string | null>(loadIds.map(loadNumber));
    if ([...(await this.#counts()).keys()].every((number) => kept.has(number))) return [];
    return this.#deleteWhere(`(${LOAD_COLUMN} IS NULL OR ${LOAD_COLUMN} NOT IN (${[...kept].join(',')}))`);
  }

  /** Runs no query. */
  async describe(): Promise<TableState> {
    const table = await this.#dataset.table(this.#table);
    const hasRows =
      table && (table.streamingBuffer !== undefined || (await this.#dataset.rows(this.#table, 1)).length > 0);
    return { exists: table !== undefined, isEmpty: !hasRows, hasPlainLists: true };
  }

  async inspect(): Promise<TableFacts> {
    const table = await this.#dataset.table(this.#table);
    if (!table) return { rows: 0, samples: [] };
    const samples = await this.#dataset.rows<Record<string, unknown>>(this.#table, SAMPLES);
    for (const sample of samples) delete sample[LOAD_COLUMN];
    const data = Number(table.numBytes ?? 0);
    return {
      rows: await this.total(),
      sizes: { data, storage: Number(table.numTotalPhysicalBytes ?? data), indexes: 0 },
      samples: samples.map((sample) => plain(sample) as Record<string, unknown>),
    };
  }

  async #deleteWhere(condition: string): Promise<string[]> {
    const table = await this.#dataset.table(this.#table);
    if (!table) return [];
    const rows = `FROM ${this.#dataset.path(this.#table)} WHERE ${condition}`;
    const time = table.timePartitioning?.field;
    if (!time) return [`DELETE ${rows}`];
    const found = await this.#dataset.select<{ day: string | null }>(
      `SELECT DISTINCT ${dayOf(quoteName(time))} AS day ${rows}`,
    );
    return [
      `DELETE ${rows} AND ${withinDays(
        quoteName(time),
        found.map(({ day }) => day),
      )}`,
    ];
  }

  #counts(): Promise<Map<string | null, number>> {
    return (this.#census ??= this.#countAll().catch((error: unknown) => {
      this.forget();
      throw error;
    }));
  }

  async #countAll(): Promise<Map<string | null, number>> {
    if (!(await this.#dataset.table(this.#table))) return new Map();
    const groups = await this.#dataset.select<{ id: string | null; n: number }>(
      `SELECT CAST(${LOAD_COLUMN} AS STRING) AS id, COUNT(*) AS n FROM ${this.#dataset.path(this.#table)} GROUP BY ${LOAD_COLUMN}`,
    );
    return new Map(groups.map(({ id, n }) => [id, n]));
  }
}
