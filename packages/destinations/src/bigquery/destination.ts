import type { StoredValues } from '@tripline/engine/verify/contract';
import { LOAD_COLUMN, columnNames } from './names.ts';
import type { BoundTable } from '@tripline/core';
import {
  type Commit,
  type Destination,
  type KnownRows,
  type LedgerEntry,
  type LoadArtifacts,
  type LoadRange,
  type MergeSpec,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import type { BigQueryDataset } from './address.ts';
import { BigQueryArtifacts } from './artifacts.ts';
import { Dataset } from './dataset.ts';
import { TableExpiry } from './expiry.ts';
import { scriptJob } from './jobs.ts';
import { LargeCommit } from './large-commit.ts';
import { LedgerTable } from './ledger-table.ts';
import { BigQueryLoadWriter, type LoadPlace } from './load-writer.ts';
import { BigQueryMergeWriter } from './merge-writer.ts';
import { TableRows } from './rows.ts';
import { Staging } from './staging.ts';
import { checkTable, fieldsOf, prepareTable, refuseRoundedLoad } from './table-schema.ts';

export interface BigQueryOptions {
  /** Where Parquet files wait for their load jobs. */
  readonly stagingFolder: string;
  readonly signal: AbortSignal;
  warn(message: string): void;
}

/** Connects at the first call, and creates nothing until the lease is taken. */
export class BigQueryTable implements Destination<BigQueryLoadWriter> {
  readonly table: string;
  readonly address: string;
  readonly leases: LedgerTable;
  readonly artifacts: LoadArtifacts;
  /** A transaction for each file, only to note its new version token, would cost more than hashing it. */
  readonly skipNoopLedgerWrites = true;
  readonly #dataset: Dataset;
  readonly #options: BigQueryOptions;
  readonly #rows: TableRows;
  readonly #staging: Staging;
  readonly #expiry: TableExpiry;
  /** How many rows a commit took from each dead load, for the sweep to report. */
  readonly #departed = new Map<string, number>();
  readonly #renamed = new Set<string>();
  /** As the ledger was read. A staging table that one of these has left behind does not count as its rows. */
  #committed = new Set<string>();

  constructor(named: BigQueryDataset, table: string, options: BigQueryOptions) {
    const dataset = new Dataset(named);
    this.table = table;
    this.address = `${dataset.address}.${table}`;
    this.leases = new LedgerTable(dataset, table);
    this.artifacts = new BigQueryArtifacts(dataset, table);
    this.#dataset = dataset;
    this.#options = options;
    this.#rows = new TableRows(dataset, table);
    this.#staging = new Staging(dataset, options.stagingFolder, options.signal);
    this.#expiry = new TableExpiry(dataset, table, (message) => options.warn(message));
  }

  /** Every run begins with this, so nothing that is remembered of the table is older than the ledger. */
  async readLedger(): Promise<LedgerEntry[]> {
    const entries = await this.leases.entries();
    if (entries.length > 0) await this.#expiry.check();
    this.#rows.forget();
    this.#staging.forget();
    this.#committed = new Set(entries.flatMap(({ loads }) => loads.map(({ id }) => id)));
    await this.#dropStaged([...this.#committed].filter((id) => this.#staging.writer(id)));
    return entries;
  }

  async commit(commit: Commit<BigQueryLoadWriter>): Promise<void> {
    const { epoch, entries, add, remove, replacement } = commit;
    const { stagingFolder: folder, signal } = this.#options;
    const writers = add.map(({ writer }) => writer);
    await this.#prepareColumns(writers);
    await this.#expiry.check();
    const leaving = remove.map(({ id }) => id);
    const large = new LargeCommit({
      dataset: this.#dataset,
      id: replacement?.id ?? 'commit',
      folder,
      signal,
    });
    try {
      const arrivals = await this.#arrivals(writers, large);
      const storing = this.leases.storing(entries, await large.stageEntries(entries));
      const deletion = await (replacement
        ? this.#rows.deletionOfOthers(replacement.keep.map(({ id }) => id))
        : this.#rows.deletion(leaving));
      // Counted first, since the commit may land with no answer.
      for (const id of leaving) {
        const rows = await this.#rows.count(id);
        if (rows > 0) this.#departed.set(id, rows);
      }
      await this.leases.commit(epoch, [...deletion, ...arrivals, ...storing], signal);
    } finally {
      await large.drop();
    }
    if (replacement || writers.some((writer) => writer instanceof BigQueryMergeWriter)) this.#rows.forget();
    else {
      for (const id of leaving) await this.#rows.note(id, 0);
      for (const { id, writer } of add) await this.#rows.note(id, writer.rows);
    }
    await this.#dropStaged(add.map(({ id }) => id));
  }

  storedValues(): Promise<StoredValues> {
    return Promise.resolve({
      conversions: { hasNoNullLists: true },
      loadColumn: LOAD_COLUMN,
      storedNames: (columns) => columnNames(columns.map(({ name }) => name)),
      refusingEncoding: () => ({ codec: 'bigquery-parquet' }),
    });
  }

  describe(): Promise<TableState> {
    return this.#rows.describe();
  }

  openLoad({ id }: LoadRange, table: BoundTable): Promise<BigQueryLoadWriter> {
    return this.#open(id, table, (place) => new BigQueryLoadWriter(place));
  }

  openMerge({ id }: LoadRange, table: BoundTable, merge: MergeSpec): Promise<BigQueryMergeWriter> {
    return this.#open(id, table, (place) => new BigQueryMergeWriter(place, this.table, merge));
  }

  /** Every load is out of sight until it commits. No transaction can drop or retype a column, so the old ones stay. */
  openReplacement(load: LoadRange, table: BoundTable): Promise<BigQueryLoadWriter> {
    return this.openLoad(load, table);
  }

  async hasRows({ id }: LoadRange): Promise<boolean> {
    if (this.#departed.has(id) || (await this.#rows.count(id)) > 0) return true;
    // Rows that have expired are not missing, so their file does not load again.
    return this.#committed.has(id) ? this.#expiry.dropsOldRows : this.#staging.has(id);
  }

  countRows({ id }: LoadRange): Promise<number> {
    return this.#rows.count(id);
  }

  /** A dead load has visible rows only if someone has put them back, as by restoring the table. */
  async removeRows({ id }: LoadRange, signal: AbortSignal): Promise<number> {
    const removed = (this.#departed.get(id) ?? 0) + (await this.#rows.count(id));
    for (const deletion of await this.#rows.deletion([id]))
      await scriptJob(this.#dataset, deletion).run(signal);
    await this.#staging.remove(id);
    await this.#rows.note(id, 0);
    this.#departed.delete(id);
    return removed;
  }

  estimateRows(): Promise<number> {
    return this.#rows.total();
  }

  findUnknownRows(known: KnownRows): Promise<UnknownRows | undefined> {
    return this.#rows.findUnknown(known);
  }

  inspect(): Promise<TableFacts> {
    return this.#rows.inspect();
  }

  close(): Promise<void> {
    return this.#staging.close();
  }

  async #open<Writer extends BigQueryLoadWriter>(
    loadId: string,
    table: BoundTable,
    create: (place: LoadPlace) => Writer,
  ): Promise<Writer> {
    const writer = await this.#staging.open(loadId, table, create);
    await checkTable(this.#dataset, this.table, table, writer.layout);
    for (const [source, name] of writer.layout.renamed) {
      if (this.#renamed.has(source)) continue;
      this.#renamed.add(source);
      this.#options.warn(
        `BigQuery cannot give a column of ${this.table} the name "${source}", so it is kept as "${name}".`,
      );
    }
    return writer;
  }

  async #prepareColumns(writers: readonly BigQueryLoadWriter[]): Promise<void> {
    const distinct = [...new Map(writers.map((writer) => [writer.shape, writer])).values()];
    for (const { table, layout } of distinct) await prepareTable(this.#dataset, this.table, table, layout);
    // A later load may have given a struct a field that an earlier one lacks.
    for (const { table, layout } of distinct.slice(0, -1))
      await checkTable(this.#dataset, this.table, table, layout);
    for (const writer of writers) await refuseRoundedLoad(this.#dataset, this.table, writer);
  }

  /** The statements that bring the staged rows into the table. */
  async #arrivals(writers: readonly BigQueryLoadWriter[], large: LargeCommit): Promise<string[]> {
    if (writers.length === 0) return [];
    const fields = fieldsOf(await this.#dataset.table(this.table));
    const merge = writers[0] instanceof BigQueryMergeWriter && writers[0].statement(fields);
    return merge ? [merge] : large.insertions(this.table, fields, writers);
  }

  /** These loads have committed, whatever happens here. A staging table that is left expires. */
  async #dropStaged(loadIds: readonly string[]): Promise<void> {
    for (const id of loadIds) await this.#staging.remove(id).catch(() => {});
  }
}
