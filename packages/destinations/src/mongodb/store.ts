import { join } from 'node:path';
import type { BoundTable } from '@tripline/core';
import {
  retryFor,
  type Destination,
  type Scanner,
  type SourceContext,
  type Store,
  type StoreOptions,
  type TableName,
  type TablePlace,
} from '@tripline/engine';
import { hasLocalMongo, useLocalMongo, type LocalMongo } from '@tripline/servers/mongodb/index';
import { SERVER_TASK_BYTES } from '../task-buffer.ts';
import { checkNames, mongoAddress, mongoPlace } from './address.ts';
import { documentBytes } from './bson-encoder.ts';

export interface MongoStoreOptions extends StoreOptions {
  /** Absent for the managed server. */
  readonly uri?: string;
}

export class MongoStore implements Store {
  readonly kind = 'mongodb';
  readonly hasOwnIds = true;
  readonly takesDocuments = true;
  readonly maxTaskBytes: number = SERVER_TASK_BYTES;
  localServer?: LocalMongo;
  readonly #options: MongoStoreOptions;
  readonly #tables: Destination[] = [];

  constructor(options: MongoStoreOptions) {
    this.#options = options;
  }

  checkName({ database, table }: TableName): void {
    const { uri } = this.#options;
    if (uri === undefined) checkNames(database, table);
    else mongoAddress(uri, database, table);
  }

  placeOf({ database }: TableName): TablePlace {
    const { uri } = this.#options;
    return uri === undefined
      ? { address: 'mongodb', where: `local mongodb/${database}` }
      : mongoPlace(uri, database);
  }

  isBlank(): boolean {
    return this.#options.uri === undefined && !hasLocalMongo(this.#options.dataDir);
  }

  encodedRowBytes(table: BoundTable): number {
    return documentBytes(table);
  }

  async openTable({ database, table }: TableName, context: SourceContext): Promise<Destination> {
    const options = this.#options;
    // The driver loads while the server starts.
    const [uri, { openMongo }] = await Promise.all([this.#uri(context), import('./destination.ts')]);
    const stagingDir = join(options.dataDir, 'staging');
    const address = mongoAddress(uri, database, table);
    const retry = retryFor({ ...options, emit: options.emit ?? (() => {}) });
    const opened = await retry(() => openMongo(address, { ...options, stagingDir }));
    this.#tables.push(opened);
    return { ...opened, recover: async () => this.localServer?.revive() };
  }

  async openScanner({ database, table }: TableName, context: SourceContext): Promise<Scanner> {
    const [uri, { openMongoScanner }] = await Promise.all([this.#uri(context), import('./scan/scanner.ts')]);
    const { dataDir, signal } = this.#options;
    return openMongoScanner(mongoAddress(uri, database, table), join(dataDir, 'staging'), signal);
  }

  async close(): Promise<void> {
    await Promise.all(this.#tables.map((table) => table.close()));
    await this.localServer?.release();
  }

  async #uri(context: SourceContext): Promise<string> {
    if (this.#options.uri !== undefined) return this.#options.uri;
    this.localServer ??= await useLocalMongo({ ...this.#options, ...context });
    return this.localServer.uri;
  }
}
