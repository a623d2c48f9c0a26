import type { DocumentsBatch, DestinationType } from '@tripline/engine';
import type { BsonEncoding } from './bson-encoder.ts';

const isServerAddress = (address: string): boolean => /^mongodb(\+srv)?:\/\//.test(address);

export const mongodb: DestinationType = {
  name: 'mongodb',
  examples: ['mongodb://host:27017/database', '"mongodb" for a local server'],
  accepts: (address) => address === 'mongodb' || isServerAddress(address),
  async createStore(address, _flag, options) {
    const { MongoStore } = await import('./store.ts');
    return new MongoStore({ ...options, uri: isServerAddress(address) ? address : undefined });
  },
  encoders: {
    async bson({ table, encoding, range, rowFilter }, pooledBuffer) {
      const { BsonEncoder } = await import('./bson-encoder.ts');
      return new BsonEncoder(
        table,
        encoding as BsonEncoding,
        range.rows,
        pooledBuffer,
        rowFilter?.superseded,
      );
    },
  },
  scanSteps: {
    'mongodb-survey': async (step, thread) =>
      (await import('./scan/survey.ts')).surveyDocuments(step, thread),
  },
  scanReaders: {
    async *'mongodb-columns'(range, columns, thread) {
      yield* (await import('./scan/read-columns.ts')).readColumns(range, columns, thread);
    },
    async *'mongodb-documents'({ documents }: Pick<DocumentsBatch, 'documents'>) {
      yield await Promise.resolve({ rows: documents.starts.length, documents });
    },
    async *'mongodb-lines'(range, _columns, thread) {
      yield (await import('./scan/read-lines.ts')).readLines(range, thread);
    },
  },
  isSharedServer: isServerAddress,
  useLocalServer: async (options) => (await import('@tripline/servers/mongodb/index')).useLocalMongo(options),
};
