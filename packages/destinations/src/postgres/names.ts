import { createHash } from 'node:crypto';
import { UsageError } from '@tripline/core';

/** The server cuts a longer name short, with no more than a notice. */
const MAX_NAME_BYTES = 63;
const DIGEST_LENGTH = 8;

/** Tells which load wrote a row. Null in rows that others wrote. */
export const LOAD_COLUMN = '_load_id';
const RESERVED_COLUMNS = [LOAD_COLUMN, 'tableoid', 'xmin', 'cmin', 'xmax', 'cmax', 'ctid'];
const RESERVED_TABLES =
  /^tripline_(ledger|leases|tables|batches|attachments|[0-9a-f]{14}(_\w+)?|others_\w+)$/;

export function quoteName(...parts: string[]): string {
  return parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.');
}

/** A literal that reads the same whatever `standard_conforming_strings` is. */
export function quoteText(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}

/** A load's id as `_load_id` holds it. */
export function loadNumber(loadId: string): string {
  return BigInt(`0x${loadId}`).toString();
}

/** SQL for an array of these loads' `_load_id`. */
export function loadArray(loadIds: readonly string[]): string {
  return `'{${loadIds.map(loadNumber).join()}}'::bigint[]`;
}

/** The name itself if it fits, or else its beginning and a digest of the whole. */
export function fitName(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const room = new Uint8Array(MAX_NAME_BYTES - DIGEST_LENGTH - 1);
  const digest = createHash('sha256').update(name).digest('hex').slice(0, DIGEST_LENGTH);
  return `${name.slice(0, new TextEncoder().encodeInto(name, room).read)}_${digest}`;
}

export function isColumnName(name: string): boolean {
  return !RESERVED_COLUMNS.includes(name) && fitName(name) === name;
}

/** A name for a column that cannot have its own. */
export function standInName(name: string, taken: ReadonlySet<string>): string {
  const base = RESERVED_COLUMNS.includes(name) ? `source_${name.replace(/^_/, '')}` : name;
  let free = fitName(base);
  for (let copy = 2; taken.has(free); copy++) free = fitName(`${base}_${copy}`);
  return free;
}

export function checkName(what: 'database' | 'schema' | 'table', name: string): void {
  const advice = what === 'table' ? 'Give another --table.' : 'Name another in --to.';
  if (name === '' || name.includes('\0') || fitName(name) !== name) {
    throw new UsageError(
      `${JSON.stringify(name)} cannot name a PostgreSQL ${what}, which takes 1 to ${MAX_NAME_BYTES} bytes and no NUL. ${advice}`,
    );
  }
  if (what === 'table' && RESERVED_TABLES.test(name))
    throw new UsageError(`tripline keeps the name "${name}" for a table of its own. ${advice}`);
}
