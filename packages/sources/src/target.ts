import type { PipelineDefinition, TableDefinition } from '@tripline/core';
import type { JobConfig, RunTable, Source, Store, TableAccess } from '@tripline/engine';
import type {
  Dimension,
  DimensionLookup,
  DownloadSettings,
  OfflineSample,
  SourceDeclarations,
} from './declarations.ts';
import type { InputContext } from './inputs.ts';
import type { ReadSettings } from './opener.ts';
import type { Layer } from './per-table.ts';

export type { Layer };

/** One of the tables that a pipeline writes. */
export interface TargetTable extends RunTable {
  /** What its store calls it: a lake's folder, a collection or a table. */
  readonly folder: string;
  readonly store: Store;
  readonly layer?: Layer;
  readonly dimension?: Dimension;
  /** It is the bronze copy of this lookup's file. */
  readonly lookup?: DimensionLookup;
}

export interface Tables {
  /** `--to`, or else the pipeline's own destination. */
  readonly to: string;
  /** In the order in which they load. */
  readonly tables: readonly TargetTable[];
  /** The table that holds the pipeline's result. */
  readonly main: TargetTable;
  /** Where a pipeline with layers keeps files as they came. */
  readonly landing?: Pick<TargetTable, 'store' | 'folder'>;
}

/** A pipeline, with what a command says of where its files are. */
export interface SourceSettings extends DownloadSettings, InputContext {
  readonly definition: PipelineDefinition;
  readonly declarations: SourceDeclarations;
}

/** A pipeline and its tables, as the code that feeds them needs them. */
export interface PipelineTarget extends SourceSettings, Tables {
  readonly signal: AbortSignal;
  /** Set where a table's name was given, and not a pipeline's. `tables` may then be only some of `allTables`. */
  readonly named?: TargetTable;
  readonly allTables?: readonly TargetTable[];
  /** What a run with no network loads. Only a local server has a database to keep it apart in. */
  readonly sample?: OfflineSample;
  open(table: TargetTable, database?: string): Promise<TableAccess>;
  /** Undefined when the table's local server was never set up. */
  openExisting(table: TargetTable): Promise<TableAccess | undefined>;
}

/** How a command reads files and loads them. */
export interface LoadResources extends ReadSettings {
  /** The user's read options apply to the inputs, and not to an auxiliary table's file. */
  jobConfig(table: TargetTable, source: Source, references?: TableDefinition['references']): JobConfig;
}
