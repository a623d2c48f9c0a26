import type { DestinationType } from '@tripline/engine';

const isServerAddress = (address: string): boolean => /^postgres(ql)?:\/\//i.test(address);

export const postgres: DestinationType = {
  name: 'postgres',
  examples: ['postgres://host:5432/database', '"postgres" for a local server'],
  accepts: (address) => address === 'postgres' || address === 'postgresql' || isServerAddress(address),
  async createStore(address, _flag, options) {
    const { PostgresStore } = await import('./store.ts');
    return new PostgresStore({ ...options, uri: isServerAddress(address) ? address : undefined });
  },
  encoders: {
    async 'postgres-copy'({ table, range }, pooledBuffer) {
      const { CopyEncoder } = await import('./copy/encoder.ts');
      return new CopyEncoder(table, range.rows, pooledBuffer);
    },
    async 'postgres-text'(task, pooledBuffer) {
      const { TextCopyEncoder } = await import('./own-table/encoder.ts');
      return new TextCopyEncoder(task, pooledBuffer);
    },
  },
  scanReaders: {
    async *postgres(range, columns, thread) {
      yield* (await import('./scan/reader.ts')).readRange(range, columns, thread);
    },
  },
  // Where PGHOST names another server, PGPASSWORD is that one's.
  findsLogin({ lacks, where }) {
    const { PGHOST, PGPASSWORD } = process.env;
    const isForAnother = PGPASSWORD && PGHOST && !where.includes(`//${encodeURIComponent(PGHOST)}:`);
    return lacks === 'password' && !isForAnother;
  },
  isSharedServer: isServerAddress,
  useLocalServer: async (options) =>
    (await import('@tripline/servers/postgres/local-postgres')).useLocalPostgres(options),
};
