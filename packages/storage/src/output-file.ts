import { UsageError } from '@tripline/core';

/** One file that appears whole or not at all. Nothing is written before the first `write`. */
export interface OutputFile {
  /** Its full path with links resolved, or its address in a bucket. */
  readonly location: string;
  write(bytes: Uint8Array): Promise<void>;
  /** Makes the file appear. Without `replaces`, it throws if another has appeared there meanwhile. */
  commit(): Promise<void>;
  /** Removes what was written and not committed. */
  close(): Promise<void>;
}

export function alreadyExists(address: string): UsageError {
  return new UsageError(`${address} exists already. Give --force to replace it, or another name.`);
}
