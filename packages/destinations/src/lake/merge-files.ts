// Opens the files that a merge reads, each in the schema that the table is to have.
import { TriplineError, type NamedType } from '@tripline/core';
import {
  openOtherFile,
  ownGroups,
  type SourceFile,
  type SourceGroup,
} from '@tripline/formats/parquet/merge/source-group';
import { readRowGroups } from '@tripline/formats/parquet/writer/footer';
import type { SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import type { CommitContext } from './commit.ts';
import { countRowsIn } from './contents.ts';

export interface OpenedFile {
  /** Within the table's folder. */
  readonly path: string;
  readonly groups: readonly SourceGroup[];
  /** A sentence, for a file that a merge may read but not rewrite. */
  readonly whyFixed?: string;
}

export function sourceOf({ storage, signal }: CommitContext, path: string, name: string): SourceFile {
  let found: string | undefined;
  return {
    name,
    signal,
    async localPath() {
      found ??= await storage.localPath(path);
      if (found === undefined) throw new TriplineError('that file was deleted during the merge');
      return found;
    },
  };
}

/** One of tripline's files, though another program may have rewritten it. Undefined if it is gone. */
export async function openDataFile(
  context: CommitContext,
  path: string,
  change: SchemaChange,
  name: string = path,
): Promise<OpenedFile | undefined> {
  const source = sourceOf(context, path, name);
  const stored = (await context.storage.ranges?.(path)) ?? (await context.storage.localPath(path));
  if (stored === undefined) return undefined;
  const footer = await readRowGroups(stored);
  const groups = footer && ownGroups(source, footer, change);
  if (groups) return { path, groups };
  const other = await openOtherFile(source, change.to);
  const whyFixed = other.extra.map((column) => `Another program has given it the column "${column}".`).at(0);
  return { path, groups: other.groups, whyFixed };
}

/** A file that others put in the folder. Undefined if it has no rows that a reader could see. */
export async function openForeignFile(
  context: CommitContext,
  path: string,
  columns: readonly NamedType[],
  key: readonly number[],
): Promise<OpenedFile | undefined> {
  if ((await countRowsIn(context.storage, [path])) === 0) return undefined;
  const other = await openOtherFile(sourceOf(context, path, path), columns);
  // Readers may take the column from the name of a folder.
  const missing = key.find((column) => !other.has(column));
  if (missing !== undefined) {
    throw new TriplineError(
      `another program's file, ${path}, lies in ${context.storage.address} and lacks the key's column ` +
        `"${columns[missing].name}". Move that file out, or load into another --table.`,
    );
  }
  return { path, groups: other.groups, whyFixed: "A merge does not rewrite another program's files." };
}
