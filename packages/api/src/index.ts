// All of this is a promise to users' programs. What only the command line needs is in internal.ts.

export {
  TriplineError,
  UsageError,
  areaAt,
  coalesce,
  col,
  concat,
  daysBetween,
  fileHas,
  fileMonth,
  fileName,
  greatest,
  least,
  lit,
  loadTime,
  pipeline,
  secondsBetween,
  when,
} from '@tripline/core';
export type { Expression, Pipeline } from '@tripline/core';
export type { FileSummary, WorkerSummary } from '@tripline/engine';
export { boroughs, enriched, fhvhv, green, yellow } from '@tripline/taxi';
export type { ArrowBatch, ExportOptions, ExportSummary, ScanOptions } from '@tripline/formats/export/options';
export { exportTable, scan } from './export.ts';
export { load } from './load.ts';
export type { LoadOptions, RunOptions } from './options.ts';
export type { ReportedRun as RunSummary } from '@tripline/analysis/reports/reported-run';
export { run } from './run.ts';
export { inspect, query, report, tables, type Inspection, type TableListing } from './looking.ts';
export type { InspectOptions, TablesOptions } from './options.ts';
export type * from '@tripline/analysis/query/library-types';
export type { VerifyResult } from '@tripline/sources/verify/result';
export { verify, type VerifyOptions } from './verify.ts';
