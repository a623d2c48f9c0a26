import type { Row } from '../conformance/driver.ts';
import type { Sandbox } from '../support/sandbox.ts';
import type { Trial } from './trial.ts';

/** A kind of store, and the faults that it is put through. */
export interface Target {
  readonly name: string;
  readonly scenarios: Scenario[];
  create(): Destination;
}

/** All that the suite knows of a store. One trial at a time uses an instance, so it may crash its servers. */
export interface Destination {
  /** An empty table. A scenario of the store's own may ask for a kind of server. */
  open(box: Sandbox, server?: string): Promise<Table>;
  stop(): Promise<void>;
}

export interface Table {
  /** For `--to`. */
  readonly to: string | undefined;
  /** A `--to` of that worker's own. A store that workers cannot write to has none. */
  addressFor?(worker: string): Promise<string>;
  /** Whether readers see nothing of a load before its commit. */
  readonly hidesUnfinishedLoads: boolean;
  /** Adds rows as another program would, as close to tripline's own as it can. Returns how many there now are. */
  plant(): Promise<number>;
  /** Reads the table and its ledger back, with no code of tripline's. */
  read(): Promise<Contents>;
  /** The rows of any table beside it, as the conformance suite reads them. */
  rows(name: string): Promise<Row[]>;
  /** Reads bronze or gold, where those are not plain Parquet. */
  readonly readLayer?: (folder: string) => Promise<Record<string, unknown>[]>;
  /** Resolves when a run reaches the point, and keeps it there. */
  hold(point: Point): Promise<Held>;
  /** How many steps of any kind the runs have taken so far. */
  steps(): number;
  /** From now on each commit is applied, and then answered with an error. Returns a count of those answers. */
  spoilCommits(): () => number;
  /** Does to the lease what its time running out would. */
  expireLease(table?: string): Promise<void>;
}

export interface Contents {
  /** Tripline's rows, each as its exact bytes less its id, sorted. */
  readonly rows: string[];
  /** How many planted rows are there, unchanged. */
  readonly planted: number;
  /** By file name. */
  readonly ledger: { name: string; loads: object[]; pending: boolean; failed: boolean }[];
}

/** A ledger entry as a store keeps it, in the terms of `Contents`. */
export const summarise = ({ filename, loads, pending, error }) => ({
  name: filename,
  loads: loads.map(({ sha256, read, loaded, rejected }) => ({ sha256, read, loaded, rejected })),
  pending: pending !== undefined,
  failed: error !== undefined,
});

/** `any` is each write to MongoDB or a lake, and each transaction in PostgreSQL. */
export type Step = 'any' | 'lease' | 'begin' | 'insert' | 'update' | 'commit' | 'abandon' | 'remove';

/** The step that stores this entry, given that its pending load has changed. */
export const ledgerStep = ({ pending, error }): Step => (pending ? 'begin' : error ? 'abandon' : 'commit');

export interface Point {
  readonly step: Step;
  /** Whether the store has applied the step. The run has had no answer either way. */
  readonly applied: boolean;
  /** Which such step, from 1. */
  readonly nth?: number;
  /** Not before the store has acknowledged this many rows of a load. */
  readonly rows?: number;
}

export interface Held {
  /** The worker that sent it, unless the run itself did. */
  readonly sender?: string;
  /** Lets it go on, even if the run has ended. Resolves once the store has answered. */
  pass(): Promise<void>;
  /** Breaks the run's connection. If the store does not notice, the step can still be passed, as a late write. */
  cut(how?: { unnoticed: boolean }): void;
}

export interface Scenario {
  readonly kind: string;
  /** Passed to `Destination.open`. */
  readonly server?: string;
  /** The long run takes a costly kind only in every nth round. */
  readonly every?: number;
  /** It loads other tables than the trial's, and checks them itself. */
  readonly checksItself?: boolean;
  /** Brings the fault about, and the rerun if one is allowed. Returns whether there is proof that it struck. */
  strike(trial: Trial): Promise<boolean>;
}

/** A scenario in one kind of store, whose name its `kind` starts with. */
export interface Fault extends Scenario {
  readonly target: Target;
}
