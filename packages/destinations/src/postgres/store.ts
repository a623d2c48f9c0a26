import type { BoundTable } from '@tripline/core';
import { checkName, postgresAddress } from './address.ts';
import { SERVER_TASK_BYTES } from '../task-buffer.ts';
import { copyRowBytes } from './copy/encoder.ts';
import {
  hasLocalPostgres,
  useLocalPostgres,
  type LocalPostgres,
} from '@tripline/servers/postgres/local-postgres';
import type { Destination, SourceContext, Store, StoreOptions, TableName } from '@tripline/engine';

export interface PostgresStoreOptions extends StoreOptions {
  /** Absent for the managed server. */
  readonly uri?: string;
}

export class PostgresStore implements Store {
  readonly kind = 'postgres';
  readonly maxTaskBytes: number = SERVER_TASK_BYTES;
  localServer?: LocalPostgres;
  readonly #options: PostgresStoreOptions;
  readonly #tables: Destination[] = [];
  #starting?: Promise<LocalPostgres>;

  constructor(options: PostgresStoreOptions) {
    this.#options = options;
  }

  checkName({ database, table }: TableName): void {
    const { uri } = this.#options;
    if (uri !== undefined) return void postgresAddress(uri, database, table, process.env);
    checkName('database', database);
    checkName('table', table);
  }

  isBlank(): boolean {
    return this.#options.uri === undefined && !hasLocalPostgres(this.#options.dataDir);
  }

  encodedRowBytes(table: BoundTable): number {
    return copyRowBytes(table);
  }

  async openTable({ database, table }: TableName, context: SourceContext): Promise<Destination> {
    const options = this.#options;
    // The driver loads while the server starts.
    const [uri, { openPostgres }] = await Promise.all([this.#uri(context), import('./destination.ts')]);
    // The user's PG* variables are meant for another server than the managed one.
    const env = options.uri === undefined ? { PGSSLMODE: 'disable' } : process.env;
    const opened = openPostgres(postgresAddress(uri, database, table, env), {
      ...options,
      warn: (message) => context.warn(message),
    });
    this.#tables.push(opened);
    return { ...opened, recover: async () => this.localServer?.revive() };
  }

  async close(): Promise<void> {
    await Promise.all(this.#tables.map((table) => table.close()));
    const server = await this.#starting?.catch(() => undefined);
    await server?.release();
  }

  async #uri(context: SourceContext): Promise<string> {
    if (this.#options.uri !== undefined) return this.#options.uri;
    this.localServer = await (this.#starting ??= useLocalPostgres({ ...this.#options, ...context }));
    return this.localServer.uri;
  }
}
