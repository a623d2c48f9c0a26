import { join } from 'node:path';
import type { BoundTable } from '@tripline/core';
import { bigQueryDataset, checkTableName, type BigQueryDataset } from './address.ts';
import { parquetRowBytes } from '@tripline/formats/parquet/writer/size';
import type {
  Destination,
  Scanner,
  SourceContext,
  Store,
  StoreOptions,
  TableName,
  TablePlace,
} from '@tripline/engine';

export class BigQueryStore implements Store {
  readonly kind = 'bigquery';
  readonly #dataset: BigQueryDataset;
  readonly #dataDir: string;
  readonly #tables: Destination[] = [];

  constructor(address: string, flag: string, { location, dataDir }: StoreOptions) {
    this.#dataset = bigQueryDataset(address, flag, location);
    this.#dataDir = dataDir;
  }

  checkName({ table }: TableName): void {
    checkTableName(table);
  }

  placeOf(): TablePlace {
    const address = `bigquery://${this.#dataset.project}/${this.#dataset.dataset}`;
    return { address, where: address };
  }

  isBlank(): boolean {
    return false;
  }

  encodedRowBytes(table: BoundTable): number {
    return parquetRowBytes(table);
  }

  async openTable({ table }: TableName, context: SourceContext): Promise<Destination> {
    const { BigQueryTable } = await import('./destination.ts');
    const opened = new BigQueryTable(this.#dataset, table, {
      stagingFolder: join(this.#dataDir, 'bigquery'),
      signal: context.signal,
      warn: (message) => context.warn(message),
    });
    this.#tables.push(opened);
    return opened;
  }

  async openScanner({ table }: TableName, { signal }: SourceContext): Promise<Scanner> {
    const [{ Dataset }, { BigQueryScanner }] = await Promise.all([
      import('./dataset.ts'),
      import('./scan/scanner.ts'),
    ]);
    return new BigQueryScanner(new Dataset(this.#dataset), table, signal);
  }

  async close(): Promise<void> {
    await Promise.all(this.#tables.map((table) => table.close()));
  }
}
