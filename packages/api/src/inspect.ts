import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '@tripline/core';
import { LedgerView } from '@tripline/engine';
import { inspectFiles, type Inspection } from '@tripline/engine/inspect/inspect-files';
import { threadReader } from '@tripline/formats/slice-readers';
import { resolveInputs } from '@tripline/sources';
import type { InspectOptions } from './options.ts';
import { FORMATS } from './registry.ts';
import { resolveResources } from './resources.ts';
import { resolveCommandSettings } from './settings.ts';
import { resolveTarget } from './target.ts';

/** Plans a load into a lake that is never made. Downloads and staged text go to a temporary folder. */
export async function inspectInputs({ limit = 5, ...options }: InspectOptions): Promise<Inspection> {
  if (!Array.isArray(options.inputs) || options.inputs.length === 0)
    throw new UsageError('inspect needs an input: a file, a folder, a glob, a URL, or - for standard input.');
  if (!Number.isInteger(limit) || limit < 0 || limit > 10_000)
    throw new UsageError(`--limit must be a whole number up to 10000, not ${limit}.`);
  const { dataDir } = resolveCommandSettings(options);
  const scratch = await mkdtemp(join(tmpdir(), 'tripline-inspect-'));
  const emit = (): void => {};
  try {
    const target = await resolveTarget({ ...options, pipeline: 'copy', to: scratch, dataDir: scratch }, emit);
    const resources = await resolveResources(options, scratch);
    // A folder's listing leaves out the data folder's own files, as a load's does.
    const settings = existsSync(dataDir) ? { ...target, dataDir } : target;
    const { source } = await resolveInputs(options, settings, 'copy', scratch);
    const config = resources.jobConfig(target.main, source);
    const job = {
      ...config,
      table: { ...config.table, keepsId: true },
      ledger: new LedgerView(),
      emit,
      signal: target.signal,
    };
    return await inspectFiles(job, threadReader(FORMATS), limit).finally(() => resources.executor.close());
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
