import type { DestinationType } from '@tripline/engine';

export const bigquery: DestinationType = {
  name: 'bigquery',
  examples: ['bigquery://project/dataset'],
  accepts: (address) => /^bigquery:/i.test(address),
  async createStore(address, flag, options) {
    const { BigQueryStore } = await import('./store.ts');
    return new BigQueryStore(address, flag, options);
  },
  scanReaders: {
    async *bigquery(range, columns) {
      yield (await import('./scan/decode-rows.ts')).decodeRows(range, columns);
    },
  },
  encoders: {
    'bigquery-parquet': async ({ table }, pooledBuffer) =>
      (await import('./encoder.ts')).bigQueryEncoder(table, pooledBuffer),
  },
};
