import { createHash } from 'node:crypto';
import { readFileSync, type BigIntStats } from 'node:fs';
import type { TableDefinition } from '@tripline/core';
import { digestOf, type Digest, type PrefixLength } from './digest.ts';
import { readChunks } from './read-chunks.ts';
import { statFile } from './stat-file.ts';

/** A file whose bytes are on disk, and hashed. */
export interface HashedFile {
  readonly path: string;
  readonly fingerprint: Fingerprint;
  /** Of its decompressed bytes, where it is compressed. */
  readonly plain?: Digest;
}

export interface Fingerprint extends Digest {
  /** Whether the file has been written, replaced or removed since. */
  hasChanged(): Promise<boolean>;
}

/** A file up to this size is read at once, which costs less than handing its reading to another thread. */
const SMALL_BYTES = 64 << 10;

function digest(path: string, signal: AbortSignal, lengths: readonly PrefixLength[] = []): Promise<Digest> {
  return digestOf(readChunks(path, signal), lengths);
}

function sameFile(a: BigIntStats, b: BigIntStats): boolean {
  return a.size === b.size && a.mtimeNs === b.mtimeNs && a.ino === b.ino;
}

export async function fingerprintFile(
  path: string,
  signal: AbortSignal,
  lengths?: readonly PrefixLength[],
): Promise<Fingerprint> {
  signal.throwIfAborted();
  const before = await statFile(path);
  const found =
    before.size <= SMALL_BYTES
      ? await digestOf([readFileSync(path)], lengths ?? [])
      : await digest(path, signal, lengths);
  return {
    ...found,
    async hasChanged() {
      const now = await statFile(path).catch(() => undefined);
      if (!now || !sameFile(before, now)) return true;
      // Backup and sync tools touch a file's attributes without changing its bytes.
      return now.ctimeNs !== before.ctimeNs && (await digest(path, signal)).sha256 !== found.sha256;
    },
  };
}

export const OTHER_DEFINITION =
  'it was loaded with other columns, rules, fields, lookups or read options than these. Add --force to load it again.';

/** A run asks once or more for each of its files. */
let last: { table: TableDefinition; readOptions: object; digest: string } | undefined;

/** Covers what decides the rows that are stored, and not where columns are found or what the pipeline is called. */
export function fingerprintDefinition(table: TableDefinition, readOptions: object): string {
  if (last?.table !== table || last.readOptions !== readOptions)
    last = { table, readOptions, digest: digestDefinition(table, readOptions) };
  return last.digest;
}

function digestDefinition(table: TableDefinition, readOptions: object): string {
  const { columns, rules, fields, carriesAll = false, distinct, references, selection } = table;
  const essence = [
    columns.map(({ name, type, codes }) => [name, type, codes]),
    rules,
    fields,
    carriesAll,
    readOptions,
    ...[distinct, references, selection].filter((part) => part !== undefined),
  ];
  return createHash('sha256').update(JSON.stringify(essence)).digest('hex').slice(0, 16);
}
