// Opens a Delta table's files, and those that are staged for it, in the columns that the table is to have.
import { TriplineError, type NamedType } from '@tripline/core';
import type { AddFile } from '@tripline/formats/delta/actions';
import { fitColumn } from '@tripline/formats/delta/fit-column';
import {
  openOtherFile,
  ownGroups,
  type SourceFile,
  type SourceGroup,
} from '@tripline/formats/parquet/merge/source-group';
import { readOwnFooter } from '@tripline/formats/parquet/writer/footer';
import type { SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import type { CommitContext } from '../commit.ts';
import { sourceOf } from '../merge-files.ts';
import { partitionCells } from './partitions.ts';
import { keyOf } from './state.ts';
import type { Layout } from './table-layout.ts';

/**
 * Marks the files that are known to have exactly the log's types. It is not `.parquet`, so that a reader which knows
 * nothing of the log, such as the queries of tripline 0.1.0, finds no files instead of the rows of every version.
 */
export const OWN_ENDING = '.delta.parq';

function deltaSource(context: CommitContext, key: string, refusal: (cause: string) => string): SourceFile {
  return { ...sourceOf(context, key, key), convert: fitColumn, refusal };
}

async function footerOf({ storage }: CommitContext, key: string): ReturnType<typeof readOwnFooter> {
  const stored = (await storage.ranges?.(key)) ?? (await storage.localPath(key));
  return stored === undefined ? undefined : readOwnFooter(stored);
}

export async function openStaged(
  context: CommitContext,
  key: string,
  change: SchemaChange,
): Promise<SourceGroup[]> {
  const footer = await footerOf(context, key);
  const source = deltaSource(
    context,
    key,
    (cause) => `${cause}. Correct the file, or load it into another --table.`,
  );
  const groups = footer && ownGroups(source, footer.groups, change);
  if (!groups) throw new TriplineError(`its staged file ${key} was deleted before the commit. Run again.`);
  return groups;
}

/** Matches columns by name, as the files of one Delta table do. */
export function changeByName(from: readonly NamedType[], to: readonly NamedType[]): SchemaChange {
  const indexes = new Map(from.map(({ name }, i) => [name, i]));
  return { from, to, sources: to.map(({ name }) => indexes.get(name) ?? null) };
}

function withPartitions(
  group: SourceGroup,
  { partitionValues }: AddFile,
  { columns, partitionColumns }: Layout,
): SourceGroup {
  const isPartition = (column: number): boolean => partitionColumns.includes(columns[column].name);
  return {
    ...group,
    bounds: (column) => (isPartition(column) ? undefined : group.bounds(column)),
    copy: async (column) => (isPartition(column) ? undefined : group.copy(column)),
    decode: (wanted, use) =>
      group.decode(wanted, (decoded) =>
        use(
          wanted.map((at, i) =>
            isPartition(at)
              ? partitionCells(partitionValues[columns[at].name], columns[at], group.rows)
              : decoded[i],
          ),
        ),
      ),
  };
}

/** A live file, whoever wrote it. `held` is the table's columns as the log has them now. */
export async function openLive(
  context: CommitContext,
  add: AddFile,
  held: readonly NamedType[],
  layout: Layout,
): Promise<SourceGroup[]> {
  const key = keyOf(add);
  const source = deltaSource(
    context,
    key,
    (cause) => `the table's file ${key} cannot be rewritten for it: ${cause}. Load it into another --table.`,
  );
  const footer = key.endsWith(OWN_ENDING) ? await footerOf(context, key) : undefined;
  const from = footer?.names.flatMap((name) => held.filter((column) => column.name === name)) ?? [];
  const own = footer && ownGroups(source, footer.groups, changeByName(from, layout.columns));
  const groups = own ?? (await openOtherFile(source, layout.columns)).groups;
  return groups.map((group) => withPartitions(group, add, layout));
}
