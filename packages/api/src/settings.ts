import { refuseOtherOptions } from '@tripline/sources';
import type { RunOptions } from './options.ts';
import { DEFAULT_PIPELINE, PIPELINE_FLAGS } from './pipelines.ts';

export { resolveCommandSettings, stagingDirOf, type CommandSettings } from '@tripline/sources';

const RUN_OPTIONS = Object.keys({
  pipeline: 0,
  inputs: 0,
  ...PIPELINE_FLAGS,
  until: 0,
  publish: 0,
  to: 0,
  lake: 0,
  location: 0,
  table: 0,
  dataDir: 0,
  offline: 0,
  workers: 0,
  cores: 0,
  memory: 0,
  cluster: 0,
  advertise: 0,
  minWorkers: 0,
  workerWait: 0,
  mode: 0,
  key: 0,
  orderBy: 0,
  index: 0,
  keepCopies: 0,
  format: 0,
  force: 0,
  onChange: 0,
  delimiter: 0,
  encoding: 0,
  header: 0,
  headerLine: 0,
  null: 0,
  quote: 0,
  escape: 0,
  dateFormat: 0,
  decimal: 0,
  type: 0,
  select: 0,
  exclude: 0,
  rename: 0,
  clustered: 0,
  outageTimeout: 0,
  taskTimeout: 0,
  signal: 0,
  onProgress: 0,
} satisfies Record<keyof RunOptions, unknown>);

/** With `input` for `inputs`, or `uri` for `to`, a run would quietly load something else, or somewhere else. */
export function refuseUnknownOptions(options: unknown, caller: 'run' | 'load' = 'run'): void {
  const example = caller === 'run' ? `pipeline: '${DEFAULT_PIPELINE}'` : "inputs: ['orders.csv']";
  refuseOtherOptions(options, RUN_OPTIONS, caller, example);
}
