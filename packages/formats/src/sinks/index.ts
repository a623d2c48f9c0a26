import type { CreateSink } from '@tripline/engine';

/** What a scan's rows can become, by the name in a `SinkSpec`. Every thread loads this, so each imports its own code. */
export const SINKS: Readonly<Record<string, CreateSink>> = {
  columns: async () => (await import('@tripline/engine/scan/columns-sink')).columnsSink(),
  parquet: async (_, columns, thread) => (await import('./parquet-sink.ts')).parquetSink(columns, thread),
  csv: async (...given) => (await import('./csv-sink.ts')).csvSink(...given),
  json: async (...given) => (await import('./json-sink.ts')).jsonSink(...given),
  verify: async (spec, columns) =>
    (await import('@tripline/engine/verify/table-sink')).tableSink(spec, columns),
};
