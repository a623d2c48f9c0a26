import type { Commit } from '@tripline/engine';
import type { ArrivingLoad } from './commit.ts';
import { SharedFilesWriter } from './group-writer.ts';
import type { LakeLoadWriter } from './load-writer.ts';
import { LakeMergeWriter } from './merge-writer.ts';

/** The loads of a group arrive as one, under the id of the first that commits. */
export function arrivingLoads(add: Commit<LakeLoadWriter>['add']): ArrivingLoad[] {
  const byWriter = new Map<LakeLoadWriter, ArrivingLoad & { members?: string[] }>();
  for (const { id, filename, writer } of add) {
    if (!writer.sealed) throw new Error(`The load ${id} of ${filename} is not sealed`);
    if (byWriter.get(writer)?.members?.push(id)) continue;
    const merged = writer instanceof LakeMergeWriter ? writer.merged : undefined;
    const shared = writer instanceof SharedFilesWriter && { files: writer.sharedFiles, members: [id] };
    byWriter.set(writer, { id, filename, merged, ...writer.sealed, ...shared });
  }
  return [...byWriter.values()];
}
