import { resolve } from 'node:path';

/** The options of a run that decide which values a file's rows have, apart from the files of lookups. */
export const VALUE_FLAGS = [
  'delimiter',
  'encoding',
  'header',
  'headerLine',
  'null',
  'quote',
  'escape',
  'dateFormat',
  'decimal',
  'type',
  'select',
  'exclude',
  'rename',
] as const;

export type LoadFlags = Readonly<Record<string, unknown>>;

/** An address loses its password and its query, and a path no longer depends on the working folder. */
function publicLocation(given: string): string {
  return given.includes('://')
    ? given.replace(/[?#].*/s, '').replace(/(?<=:\/\/)[^/]*@/, '')
    : resolve(given);
}

/** What the ledger records of a run's options, so that its files can be read again in the same way. Undefined for none. */
export function recordedFlags(options: object, lookupFlags: readonly string[]): string | undefined {
  const given = options as LoadFlags;
  const files = lookupFlags.flatMap((name) => {
    const file = given[name];
    return typeof file === 'string' ? [[name, publicLocation(file)]] : [];
  });
  const text = JSON.stringify(
    Object.fromEntries([...VALUE_FLAGS.map((name) => [name, given[name]]), ...files]),
  );
  return text === '{}' ? undefined : text;
}
