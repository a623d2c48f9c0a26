/** yargs drops an argument that is only a dash. No argument can hold a NUL, so this passes through in its place. */
const STAND_IN = '\0dash';

export function hideDashes(args: readonly string[]): string[] {
  return args.map((arg) => (arg === '-' ? STAND_IN : arg));
}

/** For what yargs has parsed, and for its messages. */
export function showDashes<T>(parsed: T): T {
  if (Array.isArray(parsed)) return parsed.map(showDashes) as T;
  return typeof parsed === 'string' ? (parsed.replaceAll(STAND_IN, '-') as T) : parsed;
}
