import type { PipelineDefinition } from '@tripline/core';
import type { Emit, Executor, ScanExecutor } from '@tripline/engine';
import type { TableRecorder } from '@tripline/history/table-recorder';
import type {
  LoadResources,
  PipelineTarget,
  ReadSettings,
  SourceDeclarations,
  Tables,
  TargetTable,
} from '@tripline/sources';
import type { DefaultReports, ReportDefinition } from './reports/definition.ts';

// What queries, reports and charts need from their caller.

export interface ReportDeclarations extends SourceDeclarations {
  readonly defaultReports?: DefaultReports;
}

/** Enough to tell which reports a pipeline has, before anything is opened. */
export interface ReportedPipeline extends Pick<Tables, 'tables' | 'main'> {
  readonly definition: PipelineDefinition;
  readonly declarations: ReportDeclarations;
}

/** The table that holds a copy of a report. */
export interface Publication extends TargetTable {
  readonly report: ReportDefinition;
}

/** Loads the files of published reports. Whoever opens one closes its executor. */
export interface ReportLoader extends LoadResources {
  readonly executor: Executor;
}

export interface AnalysisContext extends PipelineTarget, ReadSettings {
  readonly declarations: ReportDeclarations;
  /** What DuckDB may hold before it spills to disk. */
  readonly memoryBytes: number;
  readonly signal: AbortSignal;
  readonly emit: Emit;
  /** The tables that `--publish` replaces. Empty without it. */
  readonly publications: readonly Publication[];
  readonly tableRecorder: TableRecorder;
  /** `--from` was given, so a pipeline with layers is read in its warehouse. */
  readonly prefersServer: boolean;
  openLoader(): Promise<ReportLoader>;
  /** The threads that scan a server's tables. The caller closes it. */
  openScanPool(): ScanExecutor;
}
