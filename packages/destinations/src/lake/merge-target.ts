import type { BoundTable } from '@tripline/core';
import type { Month } from '@tripline/formats/parquet/writer/months';
import type { CommitContext, MergedFiles } from './commit.ts';
import { monthOfFile, tableFiles } from './layout.ts';
import { readManifest, rowsByPath } from './manifest.ts';
import type { OpenedFile } from './merge-files.ts';
import { mergeSchemas } from './table-schema.ts';

/** The table that a load is merged into, at one moment. Every file is opened in `schema`. */
export interface MergeTarget extends Omit<MergedFiles, 'rewritten'> {
  /** The table's files, others' included. A month's are together. */
  readonly paths: readonly string[];
  readonly monthOf: (path: string) => Month;
  /** `key` is the indexes of the key's columns. */
  open(path: string, key: readonly number[]): Promise<OpenedFile | undefined>;
  openStaged(key: string): Promise<OpenedFile | undefined>;
}

/** For a table with no log, whose files are those that its folder shows. */
export async function plainMergeTarget(context: CommitContext, table: BoundTable): Promise<MergeTarget> {
  const { manifest: before } = await readManifest(context.storage);
  const paths = tableFiles(await context.storage.list()).map(({ key }) => key);
  const [visible, own] = [new Set(paths), rowsByPath(before)];
  const present = Object.values(before.loads).filter(({ parts }) =>
    parts.some(({ path }) => visible.has(path)),
  );
  const schema = mergeSchemas(before, present, table, { keepsColumns: true });
  return {
    before,
    schema,
    paths,
    monthOf: monthOfFile,
    async open(path, key) {
      const { openDataFile, openForeignFile } = await import('./merge-files.ts');
      return own.has(path)
        ? openDataFile(context, path, schema.older)
        : openForeignFile(context, path, schema.columns, key);
    },
    openStaged: async (key) =>
      (await import('./merge-files.ts')).openDataFile(context, key, schema.own, 'its own rows'),
  };
}
