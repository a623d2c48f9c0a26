import type { Cluster } from './cluster/cluster.ts';
import type { InputFile } from './inputs.ts';
import type { Command } from './measure/measure.ts';
import type { MongoStore } from './mongodb/store.ts';
import type { Options } from './options.ts';
import type { Entry, HeatResult, Role, Stages } from './results.ts';
import type { Totals } from './totals.ts';
import type { Target } from './targets.ts';

/** What a suite has to work with. */
export interface Bench {
  readonly options: Options;
  readonly signal: AbortSignal;
  /** Of whatever takes part. Saved with the results. */
  readonly versions: Record<string, string>;
  readonly say: (message: string) => void;
  /** Started on first use. */
  mongo(): Promise<MongoStore>;
}

/** Where contenders put their rows. None of this is timed. */
export interface Store {
  /** Removes all that was loaded, and waits until no work is left over from it. */
  reset(): Promise<void>;
  /** Waits until no work is left over from a load. */
  settle?(): Promise<void>;
  totals(): Promise<Totals>;
  /** Where `totals` is slow. It then checks a contender's first turn, and this count checks the others. */
  count?(): Promise<number>;
  /** How many data files a lake's table has. */
  outputFiles?(): Promise<number>;
  /** The server's CPU seconds so far, if it tells. */
  cpuSeconds(): Promise<number | undefined>;
}

export interface Contender {
  readonly id: string;
  readonly label: string;
  readonly role: Role;
  /** Contenders with the same inputs must leave the same totals. */
  readonly inputs: readonly InputFile[];
  readonly command: Command;
  /** In place of `--repeats`. */
  readonly repeats?: number;
  /** Runs on the empty store, before the clock starts. */
  readonly prepare?: () => Promise<void>;
  /** Starts a cluster for one turn, before the clock starts. */
  readonly cluster?: () => Promise<Cluster>;
  /** The totals of its input, by an independent reader. Without them, the first contender's count as right. */
  readonly expected?: Totals;
  /** Timed one after another on what this contender left in the store, as a rerun is. */
  readonly sequels?: readonly Contender[];
  /** It must leave the store as it was, so a count of the rows is check enough. */
  readonly writesNothing?: boolean;
  /** What the process says of itself on stdout. */
  readonly account?: (stdout: string) => { loaded: number; stages: Stages };
}

/** Contenders that take turns, and are compared with each other. */
export interface Heat {
  /** Tells a suite's heats apart, also across result files. */
  readonly title: string;
  readonly store: Store;
  readonly contenders: readonly Contender[];
  readonly notes?: readonly string[];
  /** Contenders that are chosen by the first round's results, and join at its end. */
  readonly latecomers?: (firstRound: readonly Entry[]) => Contender[] | Promise<Contender[]>;
}

export interface Suite {
  readonly name: string;
  /** Whether its heats go into the chart. */
  readonly charted?: boolean;
  /** Whether its targets are reported as rows of one shared table, in place of tables for each heat. */
  readonly sharesTable?: boolean;
  /** How many rows its targets are set for, if not a month's. */
  readonly targetRows?: number;
  /** Each heat is run before the next is asked for, so a heat's work files can be removed in a `finally`. */
  heats(bench: Bench): AsyncIterable<Heat>;
  /** Pure, since saved results are judged again. */
  targets(heat: HeatResult): Target[];
  /** Sentences on what follows from the results, such as for sizes that were not run. Pure too. */
  estimates?(heat: HeatResult): string[];
}
