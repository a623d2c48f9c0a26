import type { BoundTable } from '@tripline/core';
import type {
  Destination,
  LakeStorage,
  OpenRowFilter,
  Scanner,
  SourceContext,
  Store,
  StoreOptions,
  TableFiles,
  TableName,
  TablePlace,
} from '@tripline/engine';
import { parquetRowBytes } from '@tripline/formats/parquet/writer/size';
import type { LakeRoot } from '@tripline/storage/storage';
import { checkTableFolder } from './layout.ts';
import { isDeltaTable } from './table-format.ts';

/** A lake in any storage. Each of its tables is a folder of Parquet files, with or without a Delta log. */
export class LakeStore implements Store {
  readonly kind = 'lake';
  readonly #root: LakeRoot;
  readonly #format: StoreOptions['format'];
  readonly #openFilter?: OpenRowFilter;
  readonly #tables: Destination[] = [];

  constructor(root: LakeRoot, format?: StoreOptions['format'], openFilter?: OpenRowFilter) {
    this.#openFilter = openFilter;
    this.#format = format;
    this.#root = root;
  }

  checkName({ table }: TableName): void {
    checkTableFolder(table);
  }

  placeOf({ table }: TableName): TablePlace {
    const { address } = this.#root;
    return { address, where: `${address.replace(/\/$/, '')}/${table}` };
  }

  isBlank(): boolean {
    return false;
  }

  encodedRowBytes(table: BoundTable): number {
    return parquetRowBytes(table);
  }

  storage(folder: string): LakeStorage {
    checkTableFolder(folder);
    return this.#root.folder(folder, 'write');
  }

  async openTable({ table }: TableName, context: SourceContext): Promise<Destination> {
    checkTableFolder(table);
    const Table = (await isDeltaTable(this.storage(table), this.#format))
      ? (await import('./delta/destination.ts')).DeltaTable
      : (await import('./destination.ts')).LakeTable;
    const opened = new Table(table, {
      storage: this.#root.table(table),
      openDecoder: async (path) =>
        (await import('@tripline/formats/parquet/reader/column-decoder')).openColumnDecoder(path),
      signal: context.signal,
      info: (message) => context.info(message),
    });
    this.#tables.push(opened);
    return opened;
  }

  async openScanner({ table }: TableName, context: SourceContext): Promise<Scanner> {
    checkTableFolder(table);
    const { LakeScanner } = await import('./scan/scanner.ts');
    return new LakeScanner(this.#root.folder(table, 'read'), context, this.#openFilter);
  }

  async parquetFiles(folder: string): Promise<TableFiles> {
    checkTableFolder(folder);
    const storage = this.#root.folder(folder, 'read');
    if (await isDeltaTable(storage)) return (await import('./delta/contents.ts')).liveFiles(storage);
    return { files: await (await import('./contents.ts')).parquetFiles(storage) };
  }

  async close(): Promise<void> {
    await Promise.all(this.#tables.map((table) => table.close()));
    await this.#root.close();
  }
}
