/** A failure whose message is written for the user: what, where, why and what to do. It needs no stack trace. */
export class TriplineError extends Error {
  override name: string = 'TriplineError';
}

/** The command or its options are wrong, and nothing was done. The command line exits with 2. */
export class UsageError extends TriplineError {
  override name: string = 'UsageError';
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error) return String(error.message);
  return String(error);
}

/** The `code` that Node and drivers put on their errors. */
export function codeOf(error: unknown): string | number | undefined {
  if (typeof error !== 'object' || error === null || !('code' in error)) return undefined;
  return typeof error.code === 'string' || typeof error.code === 'number' ? error.code : undefined;
}

/** Taken for a name, an address would be stored and shown, password and all. */
export function refuseAddress(what: string, value: string | undefined): void {
  if (value?.includes('://'))
    throw new UsageError(`${what} takes no address. A destination's address goes in --to.`);
}

/** For a function of the library, where a misspelt option would otherwise be ignored. */
export function refuseOtherOptions(caller: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new UsageError(`${caller}() takes an object of options: ${names.join(', ')}.`);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${caller}() has no option "${unknown}". Its options are ${names.join(', ')}.`);
}
