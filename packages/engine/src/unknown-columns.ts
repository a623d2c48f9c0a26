import { isSameName, listNames, normalizeName, type SelectionName } from '@tripline/core';
import { RunStoppedError } from './errors.ts';
import { fingerprintDefinition } from './fingerprint.ts';
import type { JobConfig } from './job.ts';
import type { PassthroughColumns } from './passthrough-columns.ts';
import type { TableEvidence } from './settle-schema.ts';

type Flags = Pick<JobConfig, 'table' | 'readOptions'>;

/** A misspelt `--type` would leave its column to a guess. */
export function refuseUnknownTypes(
  files: readonly PassthroughColumns[],
  { held }: TableEvidence,
  { readOptions }: Flags,
): void {
  const names = [...new Set([...held.map(({ name }) => name), ...files.flatMap((file) => file.names)])];
  const known = new Set(['*', ...names, ...files.flatMap((file) => file.givenNames)].map(normalizeName));
  const unknown = readOptions.types?.find(([column]) => !known.has(normalizeName(column)));
  if (!unknown || names.length === 0) return;
  throw new RunStoppedError(
    `--type names the column "${unknown[0]}", which no file has. The columns are ${listNames(names)}.`,
  );
}

/**
 * A misspelt `--exclude` would load the very column that was to stay out, so this check does not wait for files that are
 * yet to be downloaded. Flags that have loaded rows before are right, though today's files lack a column that they name.
 */
export function refuseUnknownSelection(
  files: readonly PassthroughColumns[],
  { held, earlier }: TableEvidence,
  { table, readOptions }: Flags,
  hasUnseen: boolean,
): void {
  const isUnknown = ({ flag, name }: SelectionName): boolean =>
    files.every(({ unmatched }) => unmatched.some((other) => other.flag === flag && other.name === name)) &&
    (flag === 'rename' || !held.some((column) => isSameName(column.name, name)));
  const unknown = files.at(0)?.unmatched.find(isUnknown);
  const names = [...new Set(files.flatMap((file) => file.names))];
  if (!unknown || names.length === 0) return;
  const digest = fingerprintDefinition(table, readOptions);
  if (earlier.some(({ definition, read }) => definition === digest && read > 0)) return;
  throw new RunStoppedError(
    `--${unknown.flag} names the column "${unknown.name}", which no file has${hasUnseen ? ' so far' : ''}. ` +
      `The columns are ${listNames(names)}.` +
      (hasUnseen
        ? ' If a file that is yet to be downloaded has it, load that file first, with the same flags.'
        : ''),
  );
}

/** Whole documents have no schema to check `--index` against, so the run's files must have its fields, by their exact names. */
export function refuseUnknownIndexes(
  files: readonly PassthroughColumns[],
  { held, earlier }: TableEvidence,
  { policy: { indexes = [] } }: Pick<JobConfig, 'policy'>,
): void {
  if (!files.some(({ isOfDocuments }) => isOfDocuments) || earlier.some(({ hasDocuments }) => hasDocuments))
    return;
  const names = new Set([
    ...held.map(({ name }) => name),
    ...files.flatMap((file) => file.kept.map((at) => file.names[at])),
  ]);
  const unknown = indexes.flatMap(({ columns }) => columns).find((path) => !names.has(path.split('.')[0]));
  if (unknown === undefined) return;
  throw new RunStoppedError(
    `--index names the field "${unknown}", which no document has. The fields are ${listNames([...names])}.`,
  );
}
