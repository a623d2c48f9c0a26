import type {
  BoundTable,
  DateOrder,
  DeclaredTypes,
  PipelineDefinition,
  TableDefinition,
} from '@tripline/core';
import type { Destination } from './destination.ts';
import type { DedupStore } from './duplicates/dedup-store.ts';
import type { Emit } from './events.ts';
import type { Executor } from './executor.ts';
import type { HashedFile } from './fingerprint.ts';
import type { FileOpener } from './format.ts';
import type { LedgerView } from './ledger/view.ts';
import type { TableState } from './modes.ts';
import type { Policy } from './policy.ts';
import type { RejectStore } from './rejects/store.ts';
import type { InputFile, Source, SourceContext } from './source.ts';

/** What every command that works on a table needs. */
export interface TableAccess {
  readonly destination: Destination;
  readonly rejects: RejectStore;
  /** How long the destination may be away before the command gives up. */
  readonly outageMs: number;
  readonly signal: AbortSignal;
  readonly emit: Emit;
}

/** What to load, and how. */
export interface JobConfig {
  readonly table: TableDefinition;
  readonly source: Source;
  readonly open: FileOpener;
  /** A compressed file's own bytes. Undefined for a file that is not compressed. */
  decompress(path: string, signal: AbortSignal): Promise<AsyncIterable<Uint8Array> | undefined>;
  readonly executor: Executor;
  readonly policy: Policy;
  /** What the destination said of its table as the run began. The engine fills this in. */
  readonly tableState?: TableState;
  /** The user's options on how to read files. A change to them counts as one to the definition. */
  readonly readOptions: { readonly types?: DeclaredTypes; readonly dateOrder?: DateOrder };
  /** The flags that shaped `table` and `readOptions`, as JSON, for the ledger to record. */
  readonly flags?: string;
  /** Other pipelines, to suggest for a file that does not fit this one. */
  readonly alternatives: readonly PipelineDefinition[];
  /** Roughly what one row takes once encoded for the destination, less the text in it. */
  encodedRowBytes(table: BoundTable): number;
  /** The store's limit on one task, if it has one. */
  readonly maxTaskBytes?: number;
  /** Bounds the tasks and batches in flight. */
  readonly memoryBytes: number;
  /** How many small files a run needs before it loads them in groups. */
  readonly minSmallFiles?: number;
  /** Asked for only by a table with a duplicate key. Whoever gets one closes it. */
  dedupStore(signal: AbortSignal): Promise<DedupStore>;
  /** Called under the lease for each file that was fetched and whose bytes the table now holds. */
  onHeld?(file: InputFile, fetched: HashedFile, ledger: LedgerView): Promise<void>;
}

export interface Job extends TableAccess, JobConfig {}

export function sourceContext({ emit, signal }: Pick<TableAccess, 'emit' | 'signal'>): SourceContext {
  return {
    signal,
    info: (message) => emit({ type: 'notice', level: 'info', message }),
    warn: (message) => emit({ type: 'notice', level: 'warning', message }),
  };
}
