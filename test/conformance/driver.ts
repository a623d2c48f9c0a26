import type { DestinationType } from '@tripline/engine';
import type { Sandbox } from '../support/sandbox.ts';
import type { CaseName } from './suite.ts';

/** Numbers of any width are numbers, and dates and clock times are `Date`s in UTC. */
export type Row = Record<string, unknown>;

/** All that the suite knows of a destination. */
export interface Driver {
  readonly name: string;
  /** Cases that cannot apply to it, each with the reason. */
  readonly exempt?: Partial<Record<CaseName, string>>;
  /** Its registry entry, where the product's registry lacks it. */
  readonly type?: DestinationType;
  /** It has no `openGroup`, so many small files would only repeat the other cases, slowly. */
  readonly lacksGroups?: boolean;
  /** How many random histories of a folder to try. Default: 12. `TEST_HISTORIES` overrides it. */
  readonly histories?: number;
  start?(): Promise<void>;
  stop?(): Promise<void>;
  /** An empty place for tables, which lasts as long as the sandbox. */
  open(box: Sandbox): Promise<Store>;
}

/** A place for tables, as another program reaches it: with no code of tripline's. */
export interface Store {
  /** For `--to`. */
  readonly to: string;
  /** Whether readers see nothing of a load before its commit. */
  readonly hidesUnfinishedLoads: boolean;
  /** Set for an emulator that gives every table a size of 0. */
  readonly lacksSizes?: boolean;
  /** In any order, and without the store's own columns. None where there is no such table. */
  rows(table: string): Promise<Row[]>;
  /** Changes whenever a table or its loads do. Empty while nothing has been created. */
  fingerprint(): Promise<string[]>;
  dropTable(table: string): Promise<void>;
  /** Takes the table's ledger away, and leaves its rows. Returns a function that puts it back. */
  loseLedger(table: string): Promise<() => Promise<unknown>>;
  /** Deletes the rows that have all of these whole numbers. */
  deleteRows(table: string, where: Record<string, number>): Promise<void>;
  /** Adds three rows of that vendor, as close to tripline's own as it can. */
  addForeignRows(table: string, vendor: number): Promise<void>;
}
