import type { RunSummary } from '../../packages/engine/src/summary.ts';
import { TriplineError } from '../../packages/core/src/errors.ts';
import type { InputFile } from './inputs.ts';
import { CLI } from './paths.ts';
import type { Stages } from './results.ts';
import type { Bench, Contender } from './suite.ts';

export interface TriplineRun {
  readonly id: string;
  readonly label: string;
  readonly pipeline: string;
  /** It runs `tripline load`, in place of `run` with the pipeline. */
  readonly isLoad?: boolean;
  readonly inputs: readonly InputFile[];
  /** Holds the inputs, and is named in their place. */
  readonly folder?: string;
  readonly to: string;
  readonly flags?: readonly string[];
  /** The one that the store counts, where the pipeline writes several. */
  readonly table?: string;
  /** What the store holds when the run starts. */
  readonly rowsBefore?: number;
  /** Another build's `cli.js`. */
  readonly cli?: string;
}

/** The built command, as a user runs it. */
export function tripline(bench: Bench, run: TriplineRun): Contender {
  const { id, label, pipeline, inputs, folder, to, flags = [], cli = CLI } = run;
  const paths = folder ? [folder] : inputs.map(({ path }) => path);
  const argv = [
    process.execPath,
    cli,
    ...(run.isLoad ? ['load'] : ['run', pipeline]),
    ...paths,
    '--json',
    ...flags,
  ];
  const env = { TRIPLINE_TO: to, TRIPLINE_DATA_DIR: bench.options.scratch };
  return {
    id,
    label,
    role: 'tripline',
    inputs,
    command: { argv, env },
    account: (stdout) => account(stdout, run),
  };
}

/** The same command on files that are loaded already. It fails unless it skips them all. */
export function rerun(bench: Bench, run: TriplineRun, rowsHeld: number): Contender {
  return {
    ...tripline(bench, run),
    writesNothing: true,
    account(stdout) {
      const worked = (JSON.parse(stdout) as RunSummary).files.find(({ status }) => status !== 'skipped');
      if (worked)
        throw new TriplineError(`${run.label} had nothing to do, but ${worked.name} was ${worked.status}.`);
      return { loaded: rowsHeld, stages: {} };
    },
  };
}

/** `tripline verify` of a run's table, which fails where the ledger and the rows disagree. */
export function verify(bench: Bench, run: TriplineRun): Contender {
  const { command, ...contender } = tripline(bench, run);
  const argv = [process.execPath, CLI, 'verify', run.pipeline, ...(run.flags ?? [])];
  return { ...contender, command: { ...command, argv }, writesNothing: true, account: undefined };
}

function account(stdout: string, { table, rowsBefore = 0 }: TriplineRun): { loaded: number; stages: Stages } {
  const { files } = JSON.parse(stdout) as RunSummary;
  // Layers may share a table's name, and the store is the last of them.
  const counted = table
    ? [...new Map(files.filter((file) => file.table === table).map((file) => [file.name, file])).values()]
    : files;
  const left = counted.find(({ status }) => status !== 'loaded');
  if (left)
    throw new TriplineError(`${left.name} was ${left.status} (${left.reason}). Give files that all differ.`);

  const stages: Record<string, number> = {};
  for (const [stage, seconds] of files.flatMap((file) => Object.entries<number>({ ...file.stages }))) {
    stages[stage] = (stages[stage] ?? 0) + seconds;
  }
  return { loaded: counted.reduce((sum, file) => sum + file.loaded, rowsBefore), stages };
}
