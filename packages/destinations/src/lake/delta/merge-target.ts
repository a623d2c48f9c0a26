import { outputColumns, type BoundTable } from '@tripline/core';
import type { AddFile } from '@tripline/formats/delta/actions';
import type { CommitContext } from '../commit.ts';
import type { MergeTarget } from '../merge-target.ts';
import { changeByName, openLive, openStaged } from './open-files.ts';
import { monthOf } from './partitions.ts';
import { logDigest, type DeltaState } from './state.ts';
import { changeFor, currentLayout, nextLayout } from './table-layout.ts';

/** The log's live files, whoever wrote them. Their partition values are columns like any other. */
export function deltaMergeTarget(context: CommitContext, state: DeltaState, table: BoundTable): MergeTarget {
  const { manifest: before, files } = state;
  const held = currentLayout(state, table).columns;
  const layout = nextLayout(state, { tables: [table], staying: Object.values(before.loads) });
  const [{ columns }, own] = [layout, changeFor(table, layout)];
  const month = (path: string): string | undefined =>
    monthOf(layout, (files.get(path) as AddFile).partitionValues);
  // A merge names its key as the pipeline does.
  const from = outputColumns(table).map(({ name }, i) => ({ ...own.from[i], name }));
  return {
    before,
    logDigest: logDigest(state),
    schema: {
      columns,
      partitioned: layout.monthColumns.length > 0,
      older: changeByName(held, columns),
      own: { ...own, from },
    },
    paths: [...files.keys()].sort((a, b) => (month(a) ?? '').localeCompare(month(b) ?? '')),
    monthOf: month,
    open: async (path) => ({
      path,
      groups: await openLive(context, files.get(path) as AddFile, held, layout),
    }),
    openStaged: async (path) => ({ path, groups: await openStaged(context, path, own) }),
  };
}
