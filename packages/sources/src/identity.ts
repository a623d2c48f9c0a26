/** Of several files that are the same month, the one whose ending comes first here is loaded. */
const PREFERRED_ENDINGS = ['.parquet', '.csv.gz', '.csv'];

export interface Identified {
  readonly identity: string;
  readonly month?: string;
}

/**
 * A file named `<prefix>YYYY-MM` and one of the endings is that month, wherever it lies. Undefined for any other
 * file, which is known by its location. `monthPrefix` is the source of a regular expression.
 */
export function monthIdentity(name: string, monthPrefix: string | undefined): Identified | undefined {
  const ending = PREFERRED_ENDINGS.find((known) => name.endsWith(known));
  if (monthPrefix === undefined || ending === undefined) return undefined;
  const identity = name.slice(0, -ending.length);
  const month = new RegExp(`^(?:${monthPrefix})(\\d{4}-(?:0[1-9]|1[0-2]))$`).exec(identity)?.[1];
  return month === undefined ? undefined : { identity, month };
}

/** Lower is better. */
export function formatRank(name: string): number {
  return PREFERRED_ENDINGS.findIndex((ending) => name.endsWith(ending));
}
