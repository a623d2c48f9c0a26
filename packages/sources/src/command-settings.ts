import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UsageError, refuseAddress } from '@tripline/core';

export interface CommandSettings {
  readonly dataDir: string;
  readonly offline: boolean;
  readonly signal: AbortSignal;
}

export function resolveCommandSettings(options: Partial<CommandSettings>): CommandSettings {
  refuseAddress('--data-dir', options.dataDir);
  const dataDir = resolve(options.dataDir ?? 'data');
  let isFile = true;
  try {
    isFile = statSync(dataDir, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    // Part of the path is a file, or may not be entered.
  }
  if (isFile) throw new UsageError(`--data-dir must be a folder that you can use, and ${dataDir} is not.`);
  return {
    dataDir,
    offline: options.offline ?? /^(1|true|yes|on)$/i.test(process.env.TRIPLINE_OFFLINE ?? ''),
    // A signal of our own, since many operations listen to it.
    signal: AbortSignal.any(options.signal ? [options.signal] : []),
  };
}

export function stagingDirOf({ dataDir }: Pick<CommandSettings, 'dataDir'>): string {
  return join(dataDir, 'staging');
}

/** `caller` is a function of the library, and `example` one of its options as it is written. */
export function refuseOtherOptions(
  options: unknown,
  known: readonly string[],
  caller: string,
  example: string,
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new UsageError(`${caller}() takes options, such as { ${example} }.`);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${caller}() has no option "${unknown}". Its options are ${known.join(', ')}.`);
}
