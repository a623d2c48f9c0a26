import type { BoundTable } from '@tripline/core';
import { checkName, postgresAddress, postgresPlace, type PostgresAddress } from './address.ts';
import { SERVER_TASK_BYTES } from '../task-buffer.ts';
import { copyRowBytes } from './copy/encoder.ts';
import {
  hasLocalPostgres,
  useLocalPostgres,
  type LocalPostgres,
} from '@tripline/servers/postgres/local-postgres';
import type {
  Destination,
  Scanner,
  SourceContext,
  Store,
  StoreOptions,
  TableName,
  TablePlace,
} from '@tripline/engine';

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

  placeOf({ database, table }: TableName): TablePlace {
    const { uri } = this.#options;
    if (uri === undefined) return { address: 'postgres', where: `local postgres/${database}` };
    return postgresPlace(postgresAddress(uri, database, table, process.env));
  }

  isBlank(): boolean {
    return this.#options.uri === undefined && !hasLocalPostgres(this.#options.dataDir);
  }

  encodedRowBytes(table: BoundTable): number {
    return copyRowBytes(table);
  }

  async openTable(name: TableName, context: SourceContext): Promise<Destination> {
    const options = this.#options;
    // The driver loads while the server starts.
    const [address, { openPostgres }] = await Promise.all([
      this.#address(name, context),
      import('./destination.ts'),
    ]);
    const opened = openPostgres(address, {
      ...options,
      warn: (message) => context.warn(message),
    });
    this.#tables.push(opened);
    return { ...opened, recover: async () => this.localServer?.revive() };
  }

  async openScanner(name: TableName, context: SourceContext): Promise<Scanner> {
    const [address, { PostgresScanner }] = await Promise.all([
      this.#address(name, context),
      import('./scan/scanner.ts'),
    ]);
    return new PostgresScanner(address, this.#options.outageMs);
  }

  async close(): Promise<void> {
    await Promise.all(this.#tables.map((table) => table.close()));
    const server = await this.#starting?.catch(() => undefined);
    await server?.release();
  }

  async #address({ database, table }: TableName, context: SourceContext): Promise<PostgresAddress> {
    // The user's PG* variables are meant for another server than the managed one.
    const env = this.#options.uri === undefined ? { PGSSLMODE: 'disable' } : process.env;
    return postgresAddress(await this.#uri(context), database, table, env);
  }

  async #uri(context: SourceContext): Promise<string> {
    if (this.#options.uri !== undefined) return this.#options.uri;
    this.localServer = await (this.#starting ??= useLocalPostgres({ ...this.#options, ...context }));
    return this.localServer.uri;
  }
}
